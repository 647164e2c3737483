// The best regimen, on problems whose answer is known. It runs from dist/, where it has its threads.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulateBroths } from "../../dist/index.js";
import { optimize } from "../../dist/node.js";
import { bulkCurve } from "../../src/model/common/dosing.ts";
import { biofilm, readCsv, scratch } from "../cli.js";
import { broth, endOf, NO_GROWTH } from "./support.js";

const dosesOf = ({ summary }) => summary.best.drugs[0].dosing;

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
