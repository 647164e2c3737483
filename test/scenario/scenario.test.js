import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatScenario, InputError, parseScenario, resolveScenario } from "../../src/index.ts";
import { loadScenario } from "../../src/input/scenario-file.ts";
import { EXAMPLES } from "../../src/scenario/examples.ts";
import { scenarioJsonSchema } from "../../src/scenario/json-schema.ts";
import { applyOverrides } from "../../src/scenario/overrides.ts";
import { packPicture, unpackPicture } from "../../src/scenario/picture.ts";
import { parseYaml } from "../../src/scenario/text.ts";
import { scratch } from "../cli.js";

test("an empty scenario is the paper's film", () => {
  expect(parseScenario("")).toMatchObject({
    version: 1,
    seed: 1,
    duration: 24,
    film: { shape: "mound", width: 1000, height: 200, tile: 1 },
    drugs: [],
  });
  expect(parseScenario("film:\ndrugs:\n")).toEqual(parseScenario("{}"));
});

test("a preset's name, in any case, fills in the rest, and 4x is of its reference", () => {
  const { drugs, strains } = parseScenario(
    "drugs: [{name: CEFTAZIDIME, dosing: {constant: 4x}}, {name: Colistin}]\nstrains: [{name: s, drugs: {Ceftazidime: {efflux: 2}}}]",
  );
  expect(drugs[0]).toMatchObject({
    name: "ceftazidime",
    target: "active",
    toxicity: 0.001,
    referenceEnergy: 0.0042,
    dosing: { constant: 12.52, from: 0 },
  });
  expect(drugs[1]).toMatchObject({ referenceEnergy: 0.02, dosing: { constant: 2 } });
  expect(strains[0].drugs).toEqual({ ceftazidime: { efflux: 2, influx: 1, toxicity: 1, enzyme: 0 } });
});

test.each([
  ["duraton: 3", /^duraton: unknown key. Did you mean "duration"/],
  ["parameters: {cell_density: 3}", /^parameters.cell_density: .*"cellDensity"/],
  ["film: {shape: mund}", /^film.shape: .*"mound"/],
  ["film: {height: 3 h}", /^film.height: the unit "h"/],
  ["film: {height: 0.2}", /^film.height: is less than half a tile/],
  ["film: {count: 3}", /^film.count: needs "shape: scattered"/],
  ["film: {shape: image, image: a.png}", /^film.image: names a file/],
  ["film: {shape: image, image: {rows: ['##', '#']}}", /^film.image.rows.1: has 1 tiles/],
  ["duration: -1", /^duration: -1 h is out of range/],
  ["duration:", /^duration: expected a number, but found nothing/],
  ["seed: 1.5", /^seed: .*whole/],
  ["version: 2", /^version: 2 is not a version/],
  ["oxygen: {bulk: 0,035}", /^oxygen.35: .*decimal comma/],
  ["initial: {diffusedEps: 0}", /^initial.diffusedEps: .*out of range/],
  ["rules: {divisionVolume: 1.1}", /^rules.divisionVolume: .*out of range/],
  ["drugs: [{name: ceftazidim}]", /^drugs.0.name: .*needs target.*"ceftazidime"/],
  ["drugs: [{name: colistin}, {name: Colistin}]", /^drugs.1.name: .*twice/],
  ["drugs: [{name: colistin, dosing: {peak: 3}}]", /^drugs.0.dosing.halfLife: is missing/],
  ["drugs: [{name: colistin, dosing: [{constant: -3}]}]", /^drugs.0.dosing.0.constant: .*out of range/],
  ["drugs: [{name: colistin, dosing: {constant: 1, peak: 3}}]", /^drugs.0.dosing.constant: does not go with "peak"/],
  ["drugs: [{name: colistin, dosing: {from: 3, until: 2}}]", /^drugs.0.dosing.until: /],
  ["drugs: [{name: colistin}]\nstrains: [{name: a, drugs: {colistn: {}}}]", /^strains.0.drugs.colistn: .*"colistin"/],
  ["strains: [{name: a, fraction: 0.6}, {name: b, fraction: 0.6}]", /^strains: .*1.2/],
  ["output: {snapshots: [0, 25]}", /^output.snapshots.1: .*after the end/],
  ["seed: 1\nseed: 2", /^line 2, column 1: .*unique/],
  ["film:\n\twidth: 3", /^line 2.*[Tt]ab/],
])("refuses %j", (text, message) => {
  expect(() => parseScenario(text)).toThrow(message);
});

test.each([
  ["tiles", "film: {width: 1e5, height: 1e5}"],
  ["tiles along a side", "film: {shape: flat, width: 1e6, height: 1}"],
  ["tiles along a side", "film: {shape: image, image: {rows: ['99999999999#']}}"],
  ["steps", "step: 0.05 s"],
  ["output rows", "{step: 0.5 s, output: {every: 0.5 s}}"],
  ["doses", "drugs: [{name: colistin, dosing: {peak: 1, halfLife: 1, every: 1 s}}]"],
  ["entries", `drugs: [${"{name: a},".repeat(9)}]`],
  ["entries", `strains: [${"{name: a},".repeat(17)}]`],
  ["levels of nesting", "[".repeat(100000)],
  ["aliases", `a: &a 1\nb: [${"*a,".repeat(101)}]`],
])("refuses too many %s", (what, text) => {
  expect(() => parseScenario(text)).toThrow(`${what} is over the limit`);
});

test("refuses aliases that multiply", () => {
  const lines = Array.from({ length: 9 }, (_, level) => `k${level + 1}: &k${level + 1} [${`*k${level},`.repeat(9)}]`);
  expect(() => parseYaml(`k0: &k0 [1]\n${lines.join("\n")}`)).toThrow(/alias/);
  expect(() => parseYaml("a: &a [*a]")).toThrow(/alias/);
});

test("four million tiles are allowed", () => {
  expect(parseScenario("film: {width: 4000, height: 1000}").film.width).toBe(4000);
});

const validate = new Ajv({ allowUnionTypes: true, strictTuples: false }).compile(scenarioJsonSchema());

test.each(EXAMPLES)("the example $name reads back the same once filled in, and fits the JSON Schema", ({ text }) => {
  const scenario = parseScenario(text);
  expect(parseScenario(formatScenario(scenario))).toEqual(scenario);
  expect(parseScenario(JSON.stringify(scenario, null, "\t"))).toEqual(scenario);
  expect([validate(parseYaml(text)), validate(scenario), validate({ ...scenario, film: { widht: 3 } })]).toEqual([
    true,
    true,
    false,
  ]);
});

test("overrides follow dotted paths, and leave the original alone", () => {
  const original = { drugs: [{ name: "colistin" }] };
  expect(
    applyOverrides(original, [
      ["drugs.0.dosing.constant", 6],
      ["drugs.1.name", "b"],
    ]),
  ).toEqual({ drugs: [{ name: "colistin", dosing: { constant: 6 } }, { name: "b" }] });
  expect(original).toEqual({ drugs: [{ name: "colistin" }] });
  for (const path of ["drugs.2.name", "drugs.name", "drugs.0.name.x", "__proto__.x", "a..b"])
    expect(() => applyOverrides(original, [[path, 1]])).toThrow(InputError);
});

test("any value at any key gives a scenario or a clear error", () => {
  const paths = [
    "name",
    "film",
    "film.image",
    "film.image.rows",
    "initial.volume",
    "drugs",
    "drugs.0.dosing",
    "drugs.0.dosing.table",
    "drugs.0.saturation",
    "drugs.0.target",
    ...["defaults", "system", "broth", "detachment", "film.length", "film.voxel", "film.crop", "parameters"],
    ...["drugs.0.kill", "drugs.0.kill.halfMax", "drugs.0.adaptation", "drugs.0.binding", "drugs.0.dosing.column"],
    "strains",
    "strains.0.drugs",
    "output.snapshots",
  ];
  const base = { drugs: [{ name: "colistin" }], strains: [{ name: "s" }] };
  const defaults = fc.constantFrom("paper", "Laboratory");
  const property = fc.property(fc.constantFrom(...paths), fc.jsonValue(), defaults, (path, value, defaults) => {
    try {
      return resolveScenario(applyOverrides({ ...base, defaults }, [[path, value]])).version === 1;
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("a picture packs and unpacks to the same mask", () => {
  const property = fc.property(
    fc.array(fc.constantFrom(0, 1), { minLength: 47, maxLength: 47 }),
    fc.constantFrom(1, 4, 48),
    (bits, width) => {
      const mask = { width, height: 48 / width, cells: Uint8Array.from([1, ...bits]) };
      expect(unpackPicture(packPicture(mask))).toEqual(mask);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("a section that is too large gets a tile that fits, but rows written out do not, as no tile would help", () => {
  const film = { width: 1e4, height: 1e4 };
  expect(() => resolveScenario({ film })).toThrow("film.tile: 4.5 would fit");
  expect(resolveScenario({ film: { ...film, tile: 4.5 } }).film.tile).toBe(4.5);
  const image = { rows: Array(2000).fill("4000#"), length: 2000 };
  expect(() => resolveScenario({ film: { shape: "image", image } })).toThrow(/^film.image: .* fluid .*26,000,000.$/);
});

test("a file that differs only in letter case is named", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "Levels.CSV"), "time_h,conc\n0,1\n2,3");
  const load = (table) => loadScenario(undefined, { set: { drugs: [{ name: "Colistin", dosing: { table } }] } });
  expect((await load(join(folder, "Levels.CSV"))).drugs[0].dosing.table.flat()).toEqual([0, 1, 2, 3]);
  if (!existsSync(join(folder, "levels.csv")))
    await expect(load(join(folder, "levels.csv"))).rejects.toThrow('no such file. Did you mean "Levels.CSV"?');
});

test("the limits count the fluid around a thin film in space", () => {
  expect(() => resolveScenario({ film: { width: 4000, length: 1, height: 1000 } })).toThrow(/would fit/);
  const snapshots = (count) => ({ snapshots: Array.from({ length: count }, (_, at) => at / 10) });
  const film = { shape: "scattered", width: 2000, length: 2000, count: 1 };
  expect(() => resolveScenario({ film, output: snapshots(20) })).toThrow(/tiles in all snapshots/);
  expect(() => resolveScenario({ film, output: snapshots(5) })).not.toThrow();
});
