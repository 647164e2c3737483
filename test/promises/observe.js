// What a user sees of a built checkout. record.mjs stores it for a release, and the tests take it again of today's.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import Papa from "papaparse";
import { parse } from "yaml";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const RELEASES = here("../fixtures/releases");
const MOST_ROWS = 16;

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const setOf = (names) => Object.fromEntries(Array.from(names, (name) => [name, true]));

/** [release, content] for each release that has this part. */
export const recorded = (part) =>
  readdirSync(RELEASES)
    .filter((release) => existsSync(join(RELEASES, release, `${part}.json`)))
    .map((release) => [release, readJson(join(RELEASES, release, `${part}.json`))]);

/** Makes `folder` a user's: the checkout is installed in it, beside the inputs and the files of the release. */
export function furnish(folder, checkout, release) {
  for (const source of [join(RELEASES, "inputs"), join(RELEASES, release, "files")])
    if (existsSync(source)) cpSync(source, folder, { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(checkout, join(folder, "node_modules/biofilm-deb"));
  symlinkSync(here("../../node_modules/zod"), join(folder, "node_modules/zod"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  return folder;
}

const PROGRAMS = {
  biofilm: ["node_modules/biofilm-deb/dist/cli.js"],
  node: [],
  tsc: [here("../../node_modules/typescript/bin/tsc"), ..."--strict --module nodenext --target es2023".split(" ")],
};

/** A command line, whose words hold no space. */
export function execute(cwd, line, env = {}) {
  const [program, ...words] = line.split(" ");
  const options = { cwd, encoding: "utf8", maxBuffer: 2 ** 24, env: { ...process.env, ...env } };
  return spawnSync(process.execPath, [...PROGRAMS[program], ...words], options);
}

function tableIn(text) {
  const { data, meta } = Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true });
  const some = data.filter((_, row) => row % Math.ceil(data.length / MOST_ROWS) === 0 || row === data.length - 1);
  const columns = Object.fromEntries(meta.fields.map((name) => [name, some.map((row) => row[name])]));
  return { header: meta.fields.join(), rows: data.length, columns };
}

function contentOf(path) {
  const text = readFileSync(path, "utf8");
  if (path.endsWith(".csv")) return tableIn(text);
  if (path.endsWith(".vti")) return setOf(text.match(/(?<=Name=")\w+/g));
  return /(?<!schema)\.(json|yaml)$/.test(path) ? parse(text) : true;
}

function filesIn(folder, below = "") {
  return readdirSync(join(folder, below), { withFileTypes: true }).flatMap((entry) => {
    const name = `${below}${entry.name}`;
    if (["node_modules", "records"].includes(entry.name)) return [];
    return entry.isDirectory() ? filesIn(folder, `${name}/`) : [[name, statSync(join(folder, name)).mtimeMs]];
  });
}

/** Each line's exit status and any data that it prints, and the files that all of them write. */
export function session(folder, lines) {
  const before = new Map(filesIn(folder));
  const ends = lines.map((line) => {
    const { status, stdout, stderr } = execute(folder, line);
    const printed = /^{/.test(stdout) ? JSON.parse(stdout) : /^\w+,\w/.test(stdout) ? tableIn(stdout) : undefined;
    const simulated = /\d+ simulated now|Resuming from [\d.]+ h/.exec(stdout + stderr)?.[0];
    // The words of a failure are compared with nothing, but show why a status differs.
    return {
      status,
      printed,
      simulated,
      ...(status !== 0 && { said: `${stderr}${line.startsWith("tsc") ? stdout : ""}` }),
    };
  });
  const written = filesIn(folder).filter(([name, time]) => before.get(name) !== time);
  return { ends, files: Object.fromEntries(written.map(([name]) => [name, contentOf(join(folder, name))])) };
}

/** By command, each flag with whether it takes a value, and the words that it takes. */
function flagsOf(folder, commands) {
  const flags = (help) =>
    Array.from(help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?.*(?:\n {4}.*)*/gm), ([text, short, long, value]) => [
      long,
      { short, takesValue: value !== undefined, choices: setOf(text.match(/(?<=choices:[^)]*")[\w-]+(?=")/g) ?? []) },
    ]);
  return Object.fromEntries(
    commands.map((name) => [name, Object.fromEntries(flags(execute(folder, `biofilm help ${name}`.trim()).stdout))]),
  );
}

export const commandsOf = (folder) =>
  execute(folder, "biofilm --help").stdout.match(/(?<=Commands:.*^ {2})(?!help)\w+/gms);

/** The paths of a JSON Schema's keys, and of the words that they take. */
const keysOf = ({ properties = {}, enum: words = [], items, additionalProperties, anyOf = [] }, path) => [
  ...words.map((word) => `${path}=${word}`),
  ...Object.entries(properties).flatMap(([key, inner]) => [`${path}.${key}`, ...keysOf(inner, `${path}.${key}`)]),
  ...[items, additionalProperties, ...anyOf].flatMap((inner) => (inner instanceof Object ? keysOf(inner, path) : [])),
];

const ELEMENT = `
  globalThis.customElements = { get() {}, define(tag, { observedAttributes, prototype }) {
    const members = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { get, set }]) =>
      [get ? "get " + name : name + "()", set ? "set " + name : []].flat());
    console.log(JSON.stringify([tag, ...observedAttributes.map((name) => "[" + name + "]"), ...members]));
  } };
  await import("biofilm-deb/element");`;

export const entryOf = (checkout, name) =>
  import(pathToFileURL(join(checkout, readJson(join(checkout, "package.json")).exports[name].default)).href);

export async function namesOf(folder, checkout, commands) {
  const { exports, bin } = readJson(join(checkout, "package.json"));
  const kinds = async (name) =>
    Object.fromEntries(Object.entries(await entryOf(checkout, name)).map(([key, value]) => [key, typeof value]));
  writeFileSync(join(folder, "element.js"), ELEMENT);
  return {
    package: setOf([...Object.keys(exports), ...Object.keys(bin)]),
    exports: { ".": await kinds("."), "./node": await kinds("./node") },
    element: setOf(JSON.parse(execute(folder, "node element.js").stdout)),
    flags: flagsOf(folder, commands),
    examples: setOf(execute(folder, "biofilm init --list").stdout.match(/(?<=^ {2})[\w-]+/gm)),
    keys: setOf(keysOf(readJson(join(checkout, exports["./scenario.schema.json"])), "")),
  };
}

/** Compiles a comparison of each exported name in the stored `declarations` with that of the installed checkout. */
export function compareTypes(folder, { declarations, entries }) {
  for (const [path, text] of Object.entries(declarations)) {
    mkdirSync(dirname(join(folder, "was", path)), { recursive: true });
    writeFileSync(join(folder, "was", path), text);
  }
  cpSync(here("lost.d.ts"), join(folder, "lost.d.ts"));
  const lines = Object.entries(entries).flatMap(([entry, { file, names }], at) => [
    `import type * as was${at} from "./was/${file.replace(/d\.ts$/, "js")}";`,
    `import type * as now${at} from "biofilm-deb${entry.slice(1)}";`,
    ...names.map((name, place) => {
      const [was, now] = ["was", "now"].map((side) => name.replace(/\w+$/, `${side}${at}.$&`));
      const way = /(Options|Input|Rates|PinnedRun)$/.test(name) ? "takes" : "gives";
      return `export type T${at}_${place} = None<Lost<${was}, ${now}, "${way}", Made, "${name}">>;`;
    }),
  ]);
  const made = "was0.Result | was0.Simulation | was0.Snapshot | was1.Fit";
  const head = ['import type { Lost, None } from "./lost.js";', `type Made = ${made};`];
  writeFileSync(join(folder, "compare.ts"), [...head, ...lines].join("\n"));
  const { status, stdout } = execute(folder, "tsc --noEmit --skipLibCheck --noErrorTruncation compare.ts");
  return { status, stdout };
}

/** A page's use of the element: the events that it hears, and what it then reads. */
export const embedding = (page, scenario) =>
  page.evaluate(async (text) => {
    const sim = document.createElement("biofilm-sim");
    const defaults = { view: sim.view, speed: sim.speed, time: sim.time, summary: sim.summary, error: sim.error };
    const events = {};
    const heard = (name) => new Promise((resolve) => sim.addEventListener(name, resolve));
    for (const name of ["ready", "play", "pause", "progress", "dose", "ended", "error"])
      heard(name).then(({ bubbles, detail }) => {
        events[name] = { bubbles, detail: Object.fromEntries(Object.keys(detail).map((key) => [key, true])) };
      });
    for (const [name, value] of Object.entries({ scenario: text, view: "drug:colistin", speed: "max", paused: "" }))
      sim.setAttribute(name, value);
    document.body.append(sim);
    await sim.ready;
    const waits = sim.paused;
    await sim.addDose("gentamicin", { peak: "4x", halfLife: 2, from: 1 });
    const end = heard("ended");
    sim.play();
    const { detail } = await end;
    const { view, time, ended, summary, timeseries, resolvedScenario } = sim;
    await sim.reset();
    const afterReset = [sim.time, sim.paused, sim.ended];
    const failure = heard("error");
    sim.scenario = { duration: -1 };
    await Promise.all([failure, sim.ready.catch(() => {})]);
    return {
      defaults,
      events,
      waits,
      detail,
      view,
      time,
      ended,
      summary,
      resolvedScenario,
      afterReset,
      rows: timeseries.length,
    };
  }, scenario);
