// The best regimen, on problems whose answer is known.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate } from "../../dist/index.js";
import { loadScenario, optimize as optimizeOn } from "../../dist/node.js";
import { bulkCurve } from "../../src/model/common/dosing.ts";
import { dosingsAt } from "../../src/questions/optimize/regimen.ts";
import { biofilm, scratch } from "../cli.js";
import { broth, endOf, NO_GROWTH } from "./support.js";

const optimize = (problem) => optimizeOn(problem, { jobs: 1 });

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
    { seed: 1, numRuns: 150 },
  );
});

test("under a steep kill the doses go together, and a larger budget never does worse", async () => {
  const scenario = broth({ rate: 20, halfMax: 60, hill: 3 }, { ...NO_GROWTH, duration: 6 });
  const { summary } = await optimize({ scenario, drugs: { drug: { halfLife: 1, auc: 48, doses: 2 } } });
  expect(summary.best.drugs[0].peak_mg_l).toBeGreaterThan(30);
  const kills = summary.budgets.map(({ log10_survival }) => log10_survival.value);
  expect(kills).toEqual(kills.toSorted((a, b) => b - a));
});

test("the command searches a lattice in layers, and writes a scenario that repeats its check on the lattice", async () => {
  const folder = scratch();
  const scenario = "{ defaults: laboratory, duration: 1, film: { shape: flat, width: 20, height: 40, tile: 2 } }";
  writeFileSync(join(folder, "p.yaml"), `{ scenario: ${scenario}, drugs: { colistin: { halfLife: 2, auc: 3 } } }`);
  const summary = JSON.parse(biofilm(folder, "optimize", "p.yaml", "--json", "--jobs", "1", "--out", "out").stdout);
  expect(summary.notes.join()).toMatch(/search ran in layers/);
  const again = await simulate(await loadScenario(join(folder, "out/best.yaml")));
  expect(again.summary.log10_survival).toBe(summary.lattice_log10_survival);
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

test("a resistant strain is kept lowest by leaving it its rivals", async () => {
  const strains = [{ name: "resistant", fraction: 1e-4, drugs: { drug: { influx: 1e-4 } } }];
  const scenario = broth({ rate: 5, halfMax: 1 }, { strains });
  const answer = await optimize({
    scenario,
    drugs: { drug: { halfLife: 4, auc: "100 mg·h/l", doses: 2 } },
    minimize: "Live_Resistant",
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

const sameFor = (names) => Object.fromEntries(names.map((name) => [name, { halfLife: 1, auc: 1, doses: 40 }]));

test.each([
  [{ drugs: { drg: { halfLife: 1, auc: 1 } } }, /drugs\.drg: is not a drug.*"drug"/],
  [{ drugs: { drug: { halfLife: 1 } } }, /drugs\.drug: needs a limit/],
  [{ drugs: { drug: { auc: 1 } } }, /drugs\.drug\.halfLife: is missing/],
  [{ drugs: { drug: { halfLife: 1, auc: 1, gap: 2 } } }, /drugs\.drug\.gap: unknown key/],
  [{ drugs: { drug: { halfLife: 1, auc: 1, infusion: 30 } } }, /does not end within/],
  [{ minimize: "AUC", target: "0.1%" }, /^target: /],
  [{ drugs: { colistin: { halfLife: 1, auc: 1 }, other: { halfLife: 1, auc: 1 } } }, /drugs\.other: is not a drug/],
  [{ drugs: sameFor([..."abcdefghi"]) }, /9 drugs is over the limit of 8/],
  [{ drugs: sameFor(["drug", "colistin", "tobramycin"]) }, /120 doses in all is over the limit of 96/],
  [{ fit: { scenario: {}, ensemble: {} } }, /fit\.ensemble: is not the ensemble/],
  [{ drugs: {} }, /at least one drug/],
  [{ minimize: "live_mutant" }, /minimize: "live_mutant" is not known/],
  [{ minimize: "auc" }, /target: goes with/],
  [{ target: -3 }, /target: goes with/],
  [{ scenario: undefined }, /scenario: is missing/],
])("refuses %j", async (change, message) => {
  const problem = { scenario: broth({ rate: 1, halfMax: 1 }), drugs: { drug: { halfLife: 1, auc: 1 } }, ...change };
  await expect(optimize(problem)).rejects.toThrow(message);
});
