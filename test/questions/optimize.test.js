// The best regimen, on problems whose answer is known. It runs from dist/, where it has its threads.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate, simulateBroths } from "../../dist/index.js";
import { optimize } from "../../dist/node.js";
import { bulkCurve } from "../../src/model/common/dosing.ts";
import { dosingsAt } from "../../src/questions/optimize/regimen.ts";
import { biofilm, readCsv, scratch } from "../cli.js";

const broth = (kill, more) => ({
  defaults: "laboratory",
  system: "broth",
  drugs: [{ name: "drug", kill: { restingRate: kill.rate, ...kill } }],
  ...more,
});
const NO_GROWTH = { parameters: { conductance: 0 } };
const dosesOf = ({ summary }) => summary.best.drugs[0].dosing;
const endOf = ({ summary }) => summary.best.log10_survival.value;

test("every position keeps every limit exactly, summed doses included", () => {
  const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((at) => low * (high / low) ** (at / 1000));
  const limits = fc.record({
    halfLife: between(0.1, 30),
    infusion: fc.constantFrom(0, 0.1, 2),
    shortestGap: fc.constantFrom(0, 1 / 3, 8),
    doses: fc.constant(6),
    auc: between(1, 1000),
    peak: between(0.5, 100),
  });
  const position = fc.array(
    fc.integer({ min: 0, max: 40 }).map((at) => at / 40),
    { minLength: 13, maxLength: 13 },
  );
  fc.assert(
    fc.property(limits, position, fc.constantFrom(6, 72), (given, place, duration) => {
      const [dosing] = dosingsAt([given], duration, place, Number.POSITIVE_INFINITY);
      const { area, level, corners } = bulkCurve(dosing);
      expect(area(0, duration)).toBeLessThanOrEqual(given.auc);
      for (const time of corners(duration)) expect(level(time)).toBeLessThanOrEqual(given.peak);
      const times = [dosing].flat().map(({ from }) => from);
      for (const [at, time] of times.slice(1).entries())
        expect(time - times[at]).toBeGreaterThanOrEqual(given.shortestGap);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("with no growth, even exposure wins under a saturating kill, and few large doses under a steep one", async () => {
  const drugs = { drug: { halfLife: 1, auc: 48, doses: 6 } };
  const even = await optimize({ scenario: broth({ rate: 0.5, halfMax: 1, hill: 1 }, NO_GROWTH), drugs });
  expect(dosesOf(even)).toHaveLength(6);
  for (const [at, { from, peak }] of dosesOf(even).entries()) {
    expect(Math.abs(from - 4 * at)).toBeLessThan(0.7);
    expect(Math.abs(peak / dosesOf(even)[2].peak - 1)).toBeLessThan(0.25);
  }
  expect(even.summary.best_plain).toBe("continuous");
  const steep = await optimize({ scenario: broth({ rate: 20, halfMax: 60, hill: 3 }, NO_GROWTH), drugs });
  expect(steep.summary.best.drugs[0].peak_mg_l).toBeGreaterThan(30);
  expect(steep.summary.gain.value).toBeGreaterThanOrEqual(0);
  const kills = steep.summary.budgets.map(({ log10_survival }) => log10_survival.value);
  expect(kills).toEqual(kills.toSorted((a, b) => b - a));
});

test("no regimen on a grid beats the answer, which is the same on any number of threads", async () => {
  const scenario = { defaults: "laboratory", system: "broth", drugs: [{ name: "colistin" }] };
  const problem = { scenario, drugs: { colistin: { halfLife: 2, auc: 150, doses: 3, shortestGap: 2 } } };
  const grid = [];
  const hours = Array.from({ length: 12 }, (_, at) => 2 * at);
  const triples = hours.flatMap((a) => hours.flatMap((b) => hours.flatMap((c) => (a < b && b < c ? [[a, b, c]] : []))));
  for (const times of triples)
    for (const weights of [
      [1, 1, 1],
      [2, 1, 1],
      [1, 2, 1],
      [1, 1, 2],
      [4, 1, 1],
      [1, 1, 4],
      [1, 0, 0],
      [0, 0, 1],
      [1, 1, 0],
    ]) {
      const doses = (scale) => times.map((from, at) => ({ from, peak: scale * weights[at], halfLife: 2, infusion: 0 }));
      grid.push({ ...scenario, drugs: [{ name: "colistin", dosing: doses(150 / bulkCurve(doses(1)).area(0, 24)) }] });
    }
  const answer = await optimize(problem, { jobs: 2 });
  expect(endOf(answer)).toBeLessThanOrEqual(Math.min(...(await simulateBroths(grid, [24])).map(([end]) => end)) + 1e-3);
  expect(await optimize(problem, { jobs: 1 })).toEqual(answer);
});

test("the least AUC for a linear kill is that of the formula, and a target out of reach is named", async () => {
  const scenario = broth({ rate: 100, halfMax: 1e5, hill: 1 }, NO_GROWTH);
  const problem = (limits) => ({
    scenario,
    drugs: { drug: { halfLife: 3, doses: 2, ...limits } },
    minimize: "auc",
    target: -3,
  });
  const { summary } = await optimize(problem({ peak: 1000 }));
  expect(summary.target_reached).toBe(true);
  expect(summary.best.log10_survival.value).toBeLessThanOrEqual(-3);
  expect(summary.best.drugs[0].auc_mg_h_l / (3000 * Math.LN10)).toBeCloseTo(1, 1);
  expect(summary.notes.join()).toMatch(/too small to matter/);
  const short = (await optimize(problem({ auc: 1000 }))).summary;
  expect([short.target_reached, short.notes.join()]).toEqual([false, expect.stringMatching(/cannot be reached/)]);
});

test("for a target, a strong drug is used up to its limit beside a weak one that has none", async () => {
  const drug = (name, halfMax) => ({ name, kill: { rate: 5, restingRate: 5, halfMax, hill: 1 } });
  const leastWith = async (limit) => {
    const { summary } = await optimize(
      {
        scenario: { defaults: "laboratory", system: "broth", duration: 12, drugs: [drug("a", 1), drug("b", 10)] },
        drugs: { a: { halfLife: 3, doses: 1, auc: 3 }, b: { halfLife: 3, doses: 1, ...limit } },
        ...{ minimize: "auc", target: -4 },
      },
      { jobs: 1 },
    );
    return summary.best.drugs.map(({ auc_mg_h_l }) => auc_mg_h_l);
  };
  const [free, limited] = [await leastWith({}), await leastWith({ auc: 30 })];
  expect(Math.min(free[0], limited[0])).toBeGreaterThan(2.99);
  expect(free[1] / limited[1]).toBeCloseTo(1, 2);
});

test("a resistant strain is kept lowest by leaving it its rivals", async () => {
  const strains = [{ name: "resistant", fraction: 1e-4, drugs: { drug: { influx: 1e-4 } } }];
  const scenario = broth({ rate: 5, halfMax: 1 }, { strains });
  const answer = await optimize({
    scenario,
    drugs: { drug: { halfLife: 4, auc: 100, doses: 2 } },
    minimize: "live_resistant",
  });
  const [found, untreated, steady] = await Promise.all(
    [answer.scenario.drugs[0].dosing, { constant: 0 }, { constant: 4 }].map(async (dosing) => {
      const { timeseries } = await simulate({ ...scenario, drugs: [{ ...scenario.drugs[0], dosing }] });
      return Math.log10(timeseries.at(-1).live_resistant / timeseries[0].live);
    }),
  );
  expect(endOf(answer)).toBeCloseTo(found, 2);
  expect(found).toBeLessThanOrEqual(untreated + 1e-6);
  expect(found).toBeLessThan(steady - 2);
});

test("two drugs on a lattice are searched in layers, checked on the lattice, and repeated by run", () => {
  const folder = scratch();
  writeFileSync(
    join(folder, "film.yaml"),
    "{ defaults: laboratory, duration: 4, film: { shape: flat, width: 20, height: 80, tile: 2 } }",
  );
  const limits = "{ halfLife: 2 h, auc: 6, peak: 5x, doses: 2, infusion: 30 min }";
  writeFileSync(
    join(folder, "p.yaml"),
    `{ scenario: film.yaml, drugs: { tobramycin: ${limits}, Colistin: ${limits} } }`,
  );
  const summary = JSON.parse(biofilm(folder, "optimize", "p.yaml", "--json", "--out", "out").stdout);
  expect(summary.notes.join()).toMatch(/search ran in layers/);
  expect(readFileSync(join(folder, "out/best.yaml"), "utf8")).toContain("no guide to treating patients");
  expect(biofilm(folder, "run", "out/best.yaml", "--out", "run").status).toBe(0);
  expect(readCsv(join(folder, "run/timeseries.csv")).at(-1).log10_survival).toBe(summary.lattice_log10_survival);
  expect(Math.abs(summary.lattice_log10_survival - summary.best.log10_survival.value)).toBeLessThan(0.2);
});

test.each([
  [{ drugs: { drg: { halfLife: 1, auc: 1 } } }, /drugs\.drg: is not a drug.*"drug"/],
  [{ drugs: { drug: { halfLife: 1 } } }, /drugs\.drug: needs a limit/],
  [{ drugs: { drug: { auc: 1 } } }, /drugs\.drug\.halfLife: is missing/],
  [{ drugs: { drug: { halfLife: 1, auc: 1, gap: 2 } } }, /drugs\.drug\.gap: unknown key/],
  [{ drugs: { drug: { halfLife: 1, auc: 1, infusion: 30 } } }, /does not end within/],
  [{ drugs: {} }, /at least one drug/],
  [{ minimize: "live_mutant" }, /minimize: "live_mutant" is not known/],
  [{ minimize: "auc" }, /target: goes with/],
  [{ target: -3 }, /target: goes with/],
  [{ scenario: undefined }, /scenario: is missing/],
])("refuses %j", async (change, message) => {
  const problem = { scenario: broth({ rate: 1, halfMax: 1 }), drugs: { drug: { halfLife: 1, auc: 1 } }, ...change };
  await expect(optimize(problem)).rejects.toThrow(message);
});
