// Records what a built release promises, in test/fixtures/releases/VERSION. A part that is there is never made again.
//   node test/promises/record.mjs CHECKOUT [PART...]
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../browser/chromium.js";
import { COMMANDS, GROWING, SCENARIOS, STILL, STORED, STORING, TRIED } from "./cases.js";
import {
  commandsOf,
  compareTypes,
  embedding,
  entryOf,
  execute,
  furnish,
  namesOf,
  RELEASES,
  readJson,
  session,
} from "./observe.js";

const checkout = resolve(process.argv[2]);
const { version, exports } = readJson(join(checkout, "package.json"));
const home = join(RELEASES, version);
const scratch = mkdtempSync(join(tmpdir(), "biofilm-record-"));
const fresh = () => furnish(mkdtempSync(join(scratch, "user-")), checkout, version);
const applies = ({ since = 1 }) => since <= Number.parseInt(version, 10);

const SIGNALLER = new URL("../signal-at.js", import.meta.url).href;
const surprises = [];

function play({ since, ...what }) {
  const { ends, files } = session(fresh(), what.lines);
  for (const [at, end] of ends.entries()) {
    if (end.status !== (what.statuses?.[at] ?? 0)) surprises.push(`${what.lines[at]}: ${end.status}\n${end.said}`);
    delete end.said;
  }
  const grew = Object.values(files).some(({ births }) => births > 0);
  // The layers of a film that grew are as many as chance made it deep.
  for (const name in files) if (grew && name.endsWith("profile.csv")) files[name] = { header: files[name].header };
  return { tolerance: grew ? GROWING : STILL, ...what, statuses: undefined, seen: { ends, files } };
}

function declarationsFrom(file, found) {
  if (file in found) return found;
  found[file] = readFileSync(join(checkout, file), "utf8").replace(/^\s*\/\*\*.*?\*\/\n/gms, "");
  for (const [, path] of found[file].matchAll(/"(\.[^"]+)\.ts"/g))
    declarationsFrom(posix.join(file, "..", `${path}.d.ts`), found);
  return found;
}

/** A value is named as `typeof NAME`. */
function namesIn(file, declarations, values) {
  const text = declarations[file];
  const listed = Array.from(
    text.matchAll(/^export (?:type )?{(.*?)}/gm),
    ([, names]) => names.match(/\w+(?=,| *$)/g) ?? [],
  );
  const own = [...listed.flat(), ...(text.match(/(?<=^export (?:declare )?\w+ )\w+/gm) ?? [])];
  const passed = Array.from(text.matchAll(/^export \* from "(.*)\.ts"/gm), ([, path]) =>
    namesIn(posix.join(file, "..", `${path}.d.ts`), declarations, values),
  );
  return [...own.map((name) => (name in values ? `typeof ${name}` : name)), ...passed.flat()];
}

const numbersIn = (value, path) =>
  value instanceof Object
    ? Object.keys(value).flatMap((key) => numbersIn(value[key], [...path, key]))
    : typeof value === "number"
      ? [path]
      : [];

const PARTS = {
  async names() {
    const folder = fresh();
    return namesOf(folder, checkout, ["", ...commandsOf(folder)]);
  },

  async types() {
    const types = { declarations: {}, entries: {} };
    for (const entry of [".", "./node", "./element"]) {
      const file = posix.normalize(exports[entry].types);
      const declarations = declarationsFrom(file, types.declarations);
      types.entries[entry] = { file, names: namesIn(file, declarations, await entryOf(checkout, entry)) };
    }
    const { status, stdout } = compareTypes(fresh(), types);
    if (status !== 0) throw new Error(stdout);
    return types;
  },

  /** Scenarios filled in, and for each number of the last one, those of `TRIED` that it may be. */
  async scenarios() {
    const { resolveScenario } = await entryOf(checkout, ".");
    const filled = SCENARIOS.map((written) => ({ written, filled: resolveScenario(written) }));
    const accepts = (path) => (value) => {
      const scenario = structuredClone(filled.at(-1).filled);
      path.slice(0, -1).reduce((inner, key) => inner[key], scenario)[path.at(-1)] = value;
      try {
        return resolveScenario(scenario);
      } catch {
        return false;
      }
    };
    const ranges = numbersIn(filled.at(-1).filled, []).map((path) => [path.join("."), TRIED.filter(accepts(path))]);
    return { filled, ranges: Object.fromEntries(ranges) };
  },

  commands: () => COMMANDS.filter(applies).map(play),

  examples() {
    const folder = fresh();
    const names = execute(folder, "biofilm init --list").stdout.match(/(?<=^ {2})[\w-]+/gm);
    mkdirSync(join(home, "files/examples"), { recursive: true });
    return names.map((name) => {
      const [, command, file] = /Next: biofilm (\w+) (\S+)/.exec(execute(folder, `biofilm init ${name}`).stdout);
      cpSync(join(folder, file), join(home, "files/examples", file));
      const model = command === "fit" ? " --model well-mixed" : "";
      return play({ title: name, lines: [`biofilm ${command} examples/${file} --out out${model}`] });
    });
  },

  stored() {
    const folder = fresh();
    for (const { line, dies } of STORING.filter(applies)) {
      const { status, stderr } = execute(
        folder,
        line,
        dies && { NODE_OPTIONS: `--import=${SIGNALLER}`, SIGNAL_AT: `SIGKILL ${dies}` },
      );
      if (status !== (dies ? null : 0)) throw new Error(`${line}: ${status}\n${stderr}`);
    }
    cpSync(join(folder, "stored"), join(home, "files/stored"), {
      recursive: true,
      filter: (path) => !/\.html$|snapshots$/.test(path),
    });
    return STORED.filter(applies).map(play);
  },

  async page() {
    const folder = fresh();
    const scenario = readFileSync(join(folder, "still.yaml"), "utf8").replace("levels.csv", "[[0, 0], [2, 4]]");
    execute(folder, "biofilm playground");
    const browser = await launchChromium();
    try {
      const page = await browser.newPage({ reducedMotion: "reduce" });
      await page.addScriptTag({ path: join(checkout, exports["./element"].default) });
      const embedded = await embedding(page, scenario);
      await page.goto(`${pathToFileURL(join(folder, "playground.html"))}#example=efflux`);
      await page.waitForFunction(() => sim.resolvedScenario?.strains.length > 0);
      await page.getByRole("button", { name: "Give dose" }).click();
      await page.waitForFunction(() => sim.resolvedScenario.drugs.flatMap(({ dosing }) => dosing).length > 1);
      await page.getByRole("button", { name: "Share link" }).click();
      await page.waitForURL(/#scenario=/);
      const [link, linked] = await page.evaluate(() => [location.hash, sim.resolvedScenario]);
      return { scenario, embedded, link, linked };
    } finally {
      await browser.close();
    }
  },
};

/** JSON with a line for each entry, down to those that are short. */
function format(value, indent = "") {
  const text = JSON.stringify(value);
  if (text.length <= 300 || !(value instanceof Object)) return text;
  const isList = Array.isArray(value);
  const lines = Object.entries(JSON.parse(text)).map(
    ([key, entry]) => `${indent} ${isList ? "" : `${JSON.stringify(key)}: `}${format(entry, `${indent} `)}`,
  );
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

try {
  mkdirSync(home, { recursive: true });
  for (const part of process.argv.length > 3 ? process.argv.slice(3) : Object.keys(PARTS)) {
    const path = join(home, `${part}.json`);
    if (existsSync(path)) continue;
    const content = await PARTS[part]();
    if (surprises.length > 0) throw new Error(`Not the status that cases.js expects:\n${surprises.join("\n")}`);
    writeFileSync(path, `${format(content)}\n`);
  }
  console.log(`${home}: ${readdirSync(home).join(" ")}`);
} finally {
  rmSync(scratch, { recursive: true });
}
