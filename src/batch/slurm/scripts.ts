// The shell scripts of a sweep on Slurm. Paths go only where a shell reads them, and quoted: sbatch reads #SBATCH
// lines by rules of its own.
import type { OutputFile } from "../../output/files.ts";
import { InputError, quote } from "../../scenario/errors.ts";

export interface Resources {
  partition?: string;
  account?: string;
  time?: string;
  mem?: string;
}

export interface Submission {
  /** The words of the command that runs the whole sweep, with absolute paths. */
  readonly command: readonly string[];
  /** Absolute path of the folder for the scripts and the logs. */
  readonly folder: string;
  readonly shardCount: number;
  /** Those with runs to do, in order. */
  readonly shards: readonly number[];
  readonly jobs: number;
  readonly resources: Resources;
}

const NAME = /^[\p{L}\p{N}_.,:@+/=-]+$/u;

/** The forms in sbatch(1), and the variable of the environment that would outrank each #SBATCH line. */
const RESOURCES: Record<keyof Resources, { form: RegExp; example: string; variable: string }> = {
  partition: { form: NAME, example: "a partition's name", variable: "SBATCH_PARTITION" },
  account: { form: NAME, example: "an account's name", variable: "SBATCH_ACCOUNT" },
  time: {
    form: /^((\d+-)?\d+(:\d+){0,2}|infinite|unlimited)$/i,
    example: "a time such as 30 (minutes), 2:00:00 or 1-12 (days and hours)",
    variable: "SBATCH_TIMELIMIT",
  },
  mem: { form: /^\d+([KMGT]B?)?$/i, example: "a size such as 500M or 4G", variable: "SBATCH_MEM_PER_NODE" },
};

const given = (resources: Resources): (keyof Resources)[] =>
  (Object.keys(RESOURCES) as (keyof Resources)[]).filter((name) => resources[name] !== undefined);

export function checkResources(resources: Resources): void {
  for (const name of given(resources)) {
    const { form, example } = RESOURCES[name];
    if (!form.test(resources[name] ?? ""))
      throw new InputError(`--${name}: expected ${example}, but found ${quote(resources[name])}.`);
  }
}

/** Words as a POSIX shell reads them back. */
export const shellWords = (...words: readonly string[]): string =>
  words.map((word) => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");

/** Ascending numbers as ranges, such as "1-3" and "7". */
export function ranges(numbers: readonly number[]): string[] {
  const firsts = numbers.filter((number, index) => numbers[index - 1] !== number - 1);
  const lasts = numbers.filter((number, index) => numbers[index + 1] !== number + 1);
  return firsts.map((first, index) => (first === lasts[index] ? `${first}` : `${first}-${lasts[index]}`));
}

/**
 * Slurm expands % in the whole of a log's path, the working folder included, and %% stands for %. A backslash turns
 * all expansion off and must be doubled, so under such a path the jobs append to one log.
 */
function logOption(folder: string, kind: string, jobPattern: string): string {
  const pattern = folder.includes("\\")
    ? `${folder.replaceAll("\\", "\\\\")}/${kind}.log`
    : `${folder.replaceAll("%", "%%")}/${kind}-${jobPattern}.log`;
  return shellWords(`--output=${pattern}`);
}

const script = (...lines: readonly string[]): string => `#!/bin/sh\n${lines.join("\n")}\n`;

export function slurmScripts({ command, folder, shardCount, shards, jobs, resources }: Submission): OutputFile[] {
  const asked = given(resources).map((name) => `${name}=${resources[name]}`);
  const directives = (...options: string[]): string[] =>
    [...options, "nodes=1", "ntasks=1", "open-mode=append", ...asked].map((option) => `#SBATCH --${option}`);
  const outranking = ["SBATCH_ARRAY_INX", ...given(resources).map((name) => RESOURCES[name].variable)];
  const array = script(
    ...directives("job-name=biofilm-sweep", `array=${ranges(shards).join(",")}`, `cpus-per-task=${jobs}`),
    `exec ${shellWords(...command)} --jobs ${jobs} --shard "$SLURM_ARRAY_TASK_ID/${shardCount}"`,
  );
  const merge = script(...directives("job-name=biofilm-merge"), `exec ${shellWords(...command)} --merge`);
  const submit = script(
    "# Submits the array, and a job that merges however the array ends. Prints the two job numbers.",
    "set -e",
    `cd ${shellWords(folder)}`,
    `unset ${outranking.join(" ")}`,
    "submit() {",
    '  job=$(sbatch --parsable "$@")',
    `  job=\${job%%;*}`,
    `  job=\${job##*[!0-9]}`,
    '  echo "$job"',
    "}",
    `submit ${logOption(folder, "task", "%A_%a")} array.sh`,
    `submit ${logOption(folder, "merge", "%j")} --dependency="afterany:$job" merge.sh`,
  );
  return [
    ["array.sh", array],
    ["merge.sh", merge],
    ["submit.sh", submit],
  ];
}
