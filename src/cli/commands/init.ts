import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Command } from "commander";
import bestRegimen from "../../../examples/best-regimen.yaml?raw";
import brothAgainstFilm from "../../../examples/broth-against-film.yaml?raw";
import doseResponse from "../../../examples/dose-response.yaml?raw";
import killCurves from "../../../examples/kill-curves.csv?raw";
import timeKill from "../../../examples/time-kill.csv?raw";
import { shellWords } from "../../batch/slurm/scripts.ts";
import { checkNotThere, type OutputFile, writeFiles } from "../../output/files.ts";
import { InputError, quote, suggest } from "../../scenario/errors.ts";
import { EXAMPLES, type Example, toExample } from "../../scenario/examples.ts";
import { SCHEMA_TITLE, scenarioJsonSchema } from "../../scenario/json-schema.ts";
import { schemaLine } from "../../scenario/text.ts";
import { printLines } from "../terminal.ts";

const SCHEMA_FILE = "scenario.schema.json";

interface Starter extends Example {
  readonly command: "run" | "sweep" | "fit" | "optimize";
  readonly extension: string;
}

const STARTERS: readonly Starter[] = [
  ...EXAMPLES.map((example): Starter => ({ ...example, command: "run", extension: "yaml" })),
  { ...toExample("broth-against-film", brothAgainstFilm), command: "sweep", extension: "yaml" },
  { ...toExample("dose-response", doseResponse), command: "sweep", extension: "yaml" },
  { ...toExample("kill-curves", killCurves), command: "fit", extension: "csv" },
  { ...toExample("time-kill", timeKill), command: "fit", extension: "csv" },
  { ...toExample("best-regimen", bestRegimen), command: "optimize", extension: "yaml" },
];

function list(): void {
  console.log('Examples, for "biofilm init NAME":');
  printLines(STARTERS.map(({ name, title }) => [name, title]));
}

/** A scenario names the JSON Schema in its first line, and gets a copy beside it, so editors need no network. */
function filesOf({ text, command }: Starter, path: string): OutputFile[] {
  const schema = join(dirname(path), SCHEMA_FILE);
  if (command !== "run" || (existsSync(schema) && !readFileSync(schema, "utf8").includes(SCHEMA_TITLE)))
    return [[basename(path), text]];
  return [
    [SCHEMA_FILE, `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`],
    [basename(path), schemaLine(`./${SCHEMA_FILE}`) + text],
  ];
}

function init(name: string | undefined, flags: { out?: string; list?: boolean; force?: boolean }): void {
  if (flags.list || (name === undefined && flags.out !== "-")) list();
  if (flags.list) return;
  const starter = name === undefined ? STARTERS[0] : STARTERS.find((example) => example.name === name.toLowerCase());
  if (!starter)
    throw new InputError(
      `${quote(name)} is not an example. ${suggest(
        name ?? "",
        STARTERS.map((example) => example.name),
      )}`,
    );
  const path = flags.out ?? `${starter.name}.${starter.extension}`;
  if (path === "-") {
    process.stdout.write(starter.text);
    return;
  }
  if (name === undefined && flags.out === undefined && existsSync(path) && !flags.force) {
    console.log(`${path} is there already, and is left as it is.`);
    return;
  }
  checkNotThere([path], flags.force);
  writeFiles(dirname(path), filesOf(starter, path));
  console.log(`Wrote ${path}. Next: biofilm ${starter.command} ${shellWords(path)}`);
}

export function define(command: Command): void {
  command
    .description("write a commented example to start from, and list the others")
    .argument("[example]", `the example's name (default: ${STARTERS[0].name})`)
    .option("--out <file>", "file to write, or - for standard output (default: the example's name)")
    .option("--list", "only list the examples")
    .option("--force", "replace the file if it is there")
    .action(init);
}
