import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { replicateSeed } from "../../src/batch/plan/design.ts";
import { planSweep } from "../../src/batch/plan/plan.ts";
import { drawColumn, readRange } from "../../src/batch/plan/sample.ts";
import { DOSE, DOSES, folderWith, TINY } from "./helpers.js";

async function scenariosOf(sweep) {
  const { design, scenarios } = await planSweep({ scenario: TINY, ...sweep });
  return Promise.all(Array.from({ length: design.conditions }, (_, condition) => scenarios.full(condition)));
}

const levels = async (sweep) => (await scenariosOf(sweep)).map(({ drugs }) => drugs[0]?.dosing.constant);

describe("the order of overrides", () => {
  const grid = { [DOSE]: [1, 2] };

  it.each([
    ["removes the drug", { drugs: [] }, [undefined, undefined]],
    ["leaves the drugs blank", { drugs: null }, [undefined, undefined]],
    ["sets the same path", { [DOSE]: 0 }, [0, 0]],
    ["sets it within a shorter path", { "drugs.0.dosing": { constant: 7 } }, [7, 7]],
    ["swaps the drug and leaves its level open", { drugs: [{ name: "colistin" }] }, [1, 2]],
  ])("when a variant %s", async (_, variant, expected) => {
    expect(await levels({ variants: { variant, plain: {} }, grid })).toEqual([...expected, 1, 2]);
  });

  it("keeps a variant's key within a value of the grid", async () => {
    const sweep = { variants: { late: { "drugs.0.dosing.from": 1 } }, grid: { "drugs.0.dosing": [{ constant: 3 }] } };
    expect((await scenariosOf(sweep))[0].drugs[0].dosing).toEqual({ constant: 3, from: 1 });
  });

  it("varies the last path of the grid fastest", async () => {
    const scenarios = await scenariosOf({ grid: { "film.width": [4, 5], "film.height": [6, 7] } });
    expect(scenarios.map(({ film }) => `${film.width}x${film.height}`)).toEqual(["4x6", "4x7", "5x6", "5x7"]);
  });

  it("shares a run only between conditions with the same scenario", async () => {
    const sample = { runs: 3, ranges: { "drugs.0.toxicity": [1, 2] } };
    const sweep = { ...DOSES, grid: { ...DOSES.grid, "film.width": [4, 5] }, sample };
    const [{ design, distinct }, scenarios] = [await planSweep(sweep), await scenariosOf(sweep)];
    expect(scenarios.map((_, condition) => scenarios[design.firstAlike(condition)])).toEqual(scenarios);
    expect(distinct).toHaveLength(3 * new Set(scenarios.map((scenario) => JSON.stringify(scenario))).size);
  });

  it("warns that a variant's film replaces the whole film", async () => {
    const { notes } = await planSweep({ scenario: TINY, variants: { tall: { film: { height: 50 } } } });
    expect(notes.join()).toContain("replaces all of film, so the scenario's shape, width no longer apply");
  });
});

describe("a sample", () => {
  it("uses each stratum once, on either scale", () => {
    const property = fc.property(fc.integer({ min: 1, max: 300 }), fc.nat(), fc.boolean(), (points, seed, log) => {
      const values = drawColumn({ low: 1, high: 100, unit: "", log }, points, seed, 0);
      const strata = values.map((value) => Math.floor(points * (log ? Math.log10(value) / 2 : (value - 1) / 99)));
      expect([...strata.sort()]).toEqual([...strata.keys()]);
    });
    fc.assert(property, { seed: 1 });
  });

  it("orders each range differently, and follows the scenario's seed", async () => {
    const sample = { runs: 20, ranges: { "drugs.0.toxicity": [1, 2], [DOSE]: [1, 2] } };
    const scenarios = await scenariosOf({ sample });
    expect(scenarios.map(({ drugs }) => drugs[0].toxicity)).not.toEqual(await levels({ sample }));
    expect(await levels({ sample, scenario: { ...TINY, seed: 2 } })).not.toEqual(await levels({ sample }));
  });

  it("takes units", async () => {
    expect(readRange(["30 min", "2 h"])).toMatchObject({ low: 30, high: 120, unit: "min" });
    const [low, high] = (await levels({ sample: { runs: 2, ranges: { [DOSE]: { log: ["1x", "100x"] } } } })).sort(
      (a, b) => a - b,
    );
    expect([0.2 < low, low < 2, 2 < high, high < 20]).toEqual([true, true, true, true]);
  });
});

it("gives every replicate a seed of its own, the first being the scenario's", () => {
  const seeds = Array.from({ length: 10_000 }, (_, replicate) => replicateSeed(7, replicate));
  expect(seeds[0]).toBe(7);
  expect(new Set(seeds).size).toBe(seeds.length);
});

it.each([
  [{ grid: { "film.height": [10, -1] } }, /film\.height = -1: film\.height: -1 µm is out of range/],
  [{ variants: { a: {}, b: { "film.hieght": 3 } } }, /variant b: film\.hieght: unknown key\. Did you mean "height"/],
  [{ replicate: 3 }, /replicate: unknown key\. Did you mean "replicates"/],
  [{ replicates: 0 }, /replicates: 0 is out of range/],
  [{ film: {} }, /film: belongs in a scenario/],
  [{ scenario: "absent.yaml" }, /scenario: absent\.yaml: no such file/],
  [{ grid: { film: { height: [1] } } }, /grid\.film: expected a list.*one key/],
  [{ grid: { step: [] } }, /grid\.step: the list has no value/],
  [{ grid: { "__proto__.x": [1] } }, /is not a path/],
  [{ variants: ["a"] }, /variants: expected names as keys/],
  [{ variants: { a: {}, A: {} } }, /"A" is used twice/],
  [{ variants: { a: { seed: 2 } } }, /variants\.a\.seed: all variants/],
  [{ variants: { control: { drugs: [] } }, grid: { [DOSE]: [1] } }, /cannot be varied.*treated: \{\}/],
  [{ sample: { runs: 5 } }, /sample\.ranges: is missing/],
  [{ sample: { runs: 5, ranges: { step: [2, 1] } } }, /sample\.ranges\.step: the range must go from low to high/],
  [{ sample: { runs: 5, ranges: { step: { log: [0, 1] } } } }, /must start above 0/],
  [{ sample: { runs: 5, ranges: { [DOSE]: [1, "4x"] } } }, /same unit/],
  [{ grid: { step: [1] }, sample: { runs: 5, ranges: { step: [1, 2] } } }, /step: is varied twice/],
  [{ grid: { step: [1, 2] }, replicates: 100_000 }, /200,000 runs is over the limit of 100,000/],
])("refuses %j", async (sweep, message) => {
  await expect(planSweep({ scenario: TINY, ...sweep })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

it("checks an image and a table once, but runs with the whole of both", async () => {
  const image = { rows: ["4#", "4#"] };
  const table = [0, 1, 2].map((time) => [time, 1]);
  const cwd = folderWith({ scenario: "base.json", grid: { "oxygen.bulk": [1, 2] } });
  const base = { film: { shape: "image", image }, drugs: [{ name: "colistin", dosing: { table } }] };
  writeFileSync(join(cwd, "base.json"), JSON.stringify(base));
  const { scenarios } = await planSweep(join(cwd, "sweep.json"));
  expect((await scenarios.outline(1)).scenario.drugs[0].dosing.table).toHaveLength(2);
  expect(await scenarios.full(1)).toMatchObject({ ...base, oxygen: { bulk: 2 } });
  await expect(planSweep({ scenario: base, grid: { "drugs.0.dosing.table.2.0": [3, 0.5] } })).rejects.toThrow(
    /before the one above/,
  );
});

it.each([
  ["", /s.yaml: is empty/],
  ["film: { width: 9 µm }", /s.yaml: .*Windows-1252/],
])("says what it assumed of a scenario's file that holds %j", async (text, note) => {
  const cwd = folderWith({ scenario: "s.yaml" });
  writeFileSync(join(cwd, "s.yaml"), text, "latin1");
  const notes = [];
  for (const source of [join(cwd, "sweep.json"), { scenario: join(cwd, "s.yaml") }])
    await planSweep(source, { onNote: (said) => notes.push(said) });
  expect(notes).toEqual([expect.stringMatching(note), expect.stringMatching(note)]);
});
