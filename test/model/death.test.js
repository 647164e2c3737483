import { describe, expect, test } from "vitest";
import { createSimulation, simulate } from "../../src/index.ts";
import { COSTLY_BACKENDS, expectSound, LONG, rowAt } from "../support.js";

describe.each(COSTLY_BACKENDS)("death (%s)", (backend) => {
  test.each(LONG ? ["2 min", "10 min"] : ["10 min"])(
    "individual agrees with expected within sampling error at a step of %s",
    async (step) => {
      const scenario = {
        step,
        duration: 8,
        film: { shape: "flat", width: 300, height: 60 },
        drugs: [{ name: "levofloxacin" }],
      };
      const [drawn, expected] = await Promise.all(
        ["individual", "expected"].map((death) =>
          simulate({ ...scenario, rules: { death, division: false } }, { backend }),
        ),
      );
      expectSound(drawn);
      for (const hours of [1, 3, 8]) {
        const share = rowAt(expected, hours).live / 18000;
        expect(Math.abs(rowAt(drawn, hours).live - 18000 * share)).toBeLessThan(
          3.5 * Math.sqrt(18000 * share * (1 - share)),
        );
      }
    },
  );

  test("relative death kills a cell if p < n N_a/N", async () => {
    // With no oxygen every cell keeps h = 0.4, so p = exp(−0.4 t).
    const scenario = {
      step: 0.1,
      duration: 1,
      film: { shape: "flat", width: 400, height: 100 },
      oxygen: { bulk: 0 },
      rules: { death: "relative" },
    };
    const { timeseries } = await simulate({ ...scenario, output: { every: 0.1 } }, { backend });
    for (const [index, { time_h, live }] of timeseries.slice(1).entries()) {
      const before = timeseries[index].live;
      const chance = Math.min(1, Math.exp(-0.4 * time_h) / (before / 40000));
      expect(Math.abs(live - before * chance)).toBeLessThan(4 * Math.sqrt(before * chance * (1 - chance)));
    }
  });

  test("expected death shows kills far below one cell, and no division", async () => {
    const scenario = {
      duration: 10,
      film: { shape: "flat", width: 2, height: 2 },
      oxygen: { bulk: 0 },
      initial: { hazard: 20 },
      rules: { death: "expected" },
    };
    const { summary } = await simulate(scenario, { backend });
    expect(summary.log10_survival).toBeCloseTo(-200 * Math.LOG10E, 2);
    expect(summary).toMatchObject({ births: 0, extinct_at_h: null });
  });

  test("a film that dies out ends cleanly and says when", async () => {
    const scenario = {
      film: { width: 40, height: 12 },
      drugs: [{ name: "levofloxacin", dosing: { constant: "100x" } }],
      output: { every: "2 min" },
    };
    const result = await simulate(scenario, { backend });
    expectSound(result);
    expect(result.summary).toMatchObject({ live: 0, log10_survival: null, complete: true, time_h: 24 });
    expect(result.summary.extinct_at_h).toBe(result.timeseries.find((row) => row.live === 0).time_h);
  });

  test("one seed gives every regimen the same cells", async () => {
    const survivors = async (constant) => {
      const drugs = [{ name: "levofloxacin", dosing: { constant } }];
      const scenario = {
        duration: 6,
        film: { width: 80, height: 20 },
        initial: { hazard: 0 },
        rules: { division: false },
        drugs,
      };
      const simulation = await createSimulation(scenario, { backend });
      while (simulation.step());
      const { x, y } = simulation.cells;
      return new Set(Array.from(x, (column, cell) => `${column},${y[cell]}`));
    };
    const [mild, strong] = [await survivors("2x"), await survivors("8x")];
    expect(strong.size).toBeLessThan(0.8 * mild.size);
    expect([...strong].filter((place) => !mild.has(place))).toEqual([]);
  });
});
