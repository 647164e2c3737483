// Each example runs as shipped, and shows what its title says.
import { expect, test } from "vitest";
import { parseScenario, simulate } from "../../src/index.ts";
import { EXAMPLES } from "../../src/scenario/examples.ts";
import { applyOverrides } from "../../src/scenario/overrides.ts";
import { expectSound } from "../support.js";

const scenarioOf = (name) => parseScenario(EXAMPLES.find((example) => example.name === name).text);
const changed = async (name, changes) =>
  (await simulate(applyOverrides(scenarioOf(name), Object.entries(changes)), { snapshots: false })).summary;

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
};

test.each(EXAMPLES)("$name", async ({ name }) => {
  const result = await simulate(scenarioOf(name));
  expectSound(result);
  expect(result.summary.notes.join()).not.toMatch(/degradation/);
  await CLAIMS[name](result);
});
