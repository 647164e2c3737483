// Each example runs as shipped, and shows what its title says.
import { expect } from "vitest";
import { parseScenario, simulate } from "../../src/index.ts";
import { EXAMPLES } from "../../src/scenario/examples.ts";
import { applyOverrides } from "../../src/scenario/overrides.ts";
import { expectSound, rowAt } from "../support.js";
import { expectSoundAmounts } from "../systems/support.js";

const scenarioOf = (name) => parseScenario(EXAMPLES.find((example) => example.name === name).text);
const changed = async (name, changes) =>
  (await simulate(applyOverrides(scenarioOf(name), Object.entries(changes)), { snapshots: false })).summary;

/** The mean of a profile's column between two depths. */
function between({ profile }, hours, column, [top, bottom]) {
  const rows = profile.filter(({ time_h, depth_um }) => time_h === hours && depth_um > top && depth_um < bottom);
  return rows.reduce((sum, row) => sum + row[column], 0) / rows.length;
}
const [SURFACE, CORE] = [
  [0, 20],
  [100, 300],
];

const CLAIMS = {
  ceftazidime: ({ summary }) => expect(summary.log10_survival).toBeLessThan(-0.75),
  continuous: ({ summary }) => expect(summary.drugs[0].time_above_reference_h).toBe(24),
  async "every-8h"({ summary }) {
    const steady = await changed("continuous", { "film.tile": 50 });
    expect(summary.drugs[0].auc_mg_h_l / steady.drugs[0].auc_mg_h_l).toBeCloseTo(1, 4);
  },
  async combination({ summary }) {
    for (const drug of [0, 1]) {
      const alone = await changed("combination", { "film.tile": 4, [`drugs.${drug}.dosing.peak`]: 0 });
      expect(summary.log10_survival).toBeLessThan(alone.log10_survival - 0.2);
    }
  },
  efflux: ({ summary }) => expect(summary.strains[0].live / summary.live).toBeGreaterThan(0.9),
  async enzyme({ summary }) {
    const bare = await changed("enzyme", { "strains.0.drugs.ceftazidime.enzyme": 0 });
    expect(summary.live - summary.strains[0].live).toBeGreaterThan(2 * bare.live + 1000);
  },
  regrowth({ timeseries, summary }) {
    expect(Math.min(...timeseries.map((row) => row.log10_survival))).toBeLessThan(-0.5);
    expect(summary.log10_survival).toBeGreaterThan(0);
  },
  colonies: ({ summary }) => expect(summary.live / summary.initial_cells).toBeGreaterThan(100),
  "in-broth": ({ summary }) => expect(summary.log10_survival).toBeLessThan(-5),
  "in-film"(result) {
    const { drugs, duration } = scenarioOf("in-broth");
    expect(result.scenario).toMatchObject({ drugs, duration });
    expect(between(result, 4, "live_fraction", SURFACE)).toBeLessThan(1e-3);
    expect(between(result, 4, "live_fraction", CORE)).toBeGreaterThan(0.99);
    expect(between(result, 4, "tobramycin_mg_l", CORE)).toBeGreaterThan(9.9);
  },
  course(result) {
    expect(rowAt(result, 72).log10_survival).toBeLessThan(-3);
    expect(result.summary.log10_survival).toBeGreaterThan(-0.1);
    expect(result.summary.notes.join()).not.toMatch(/less than one cell/);
  },
  async persisters(result) {
    const fall = (from, to) => (rowAt(result, from).log10_survival - rowAt(result, to).log10_survival) / (to - from);
    expect(fall(0, 2)).toBeGreaterThan(10 * fall(6, 12));
    expect(rowAt(result, 12).live_persister).toBeGreaterThan(100);
    expect(result.summary.log10_survival).toBeGreaterThan(0);
    expect((await changed("persisters", { strains: [], duration: 12 })).live).toBeLessThan(1);
  },
  async "colistin-ciprofloxacin"(result) {
    expect(between(result, 10, "live_fraction", SURFACE)).toBeGreaterThan(0.3);
    expect(between(result, 10, "live_fraction", CORE)).toBeLessThan(0.01);
    expect(result.summary.live).toBeLessThan(10);
    for (const drug of [0, 1]) {
      const alone = await changed("colistin-ciprofloxacin", { "film.width": 20, [`drugs.${drug}.dosing.constant`]: 0 });
      expect(alone.log10_survival).toBeGreaterThan(-1);
    }
  },
  binding(result) {
    expect(between(result, 2, "tobramycin_mg_l", SURFACE)).toBeGreaterThan(5);
    expect(between(result, 2, "tobramycin_mg_l", CORE)).toBeLessThan(0.5);
    expect(rowAt(result, 6).tobramycin_bulk_mg_l).toBe(0);
    expect(rowAt(result, 6).tobramycin_mean_mg_l).toBeGreaterThan(0.5);
  },
  "living-film"(result) {
    const [before, after] = [3, 12].map((time) => rowAt(result, time).log10_survival);
    expect(before).toBeGreaterThan(0.1);
    expect(after).toBeLessThan(before - 0.3);
    expect(result.summary.log10_survival).toBeGreaterThan(after + 0.2);
  },
  mutant({ timeseries, summary }) {
    expect(timeseries[0].live_mutant).toBe(0);
    expect(summary.strains[0].live / summary.live).toBeGreaterThan(0.9);
    expect(summary.notes.join()).not.toMatch(/less than one cell/);
  },
};

/** The examples on the lattice, or the others. */
export const examplesOf = (isLattice) =>
  EXAMPLES.filter(({ name }) => (scenarioOf(name).system === "lattice") === isLattice);

export async function expectClaim({ name }) {
  const result = await simulate(scenarioOf(name));
  (result.scenario.system === "lattice" ? expectSound : expectSoundAmounts)(result);
  expect(result.summary.notes.join()).not.toMatch(/degradation/);
  await CLAIMS[name](result);
}
