import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  createSimulation,
  InputError,
  resolveScenario,
  restoreSimulation,
  simulate,
  simulateBroths,
} from "../../src/index.ts";
import { COSTLY_BACKENDS, LONG } from "../support.js";
import { expectSoundAmounts } from "./support.js";

const oneOf = fc.constantFrom;
const some = (shape, requiredKeys = []) => fc.record(shape, { requiredKeys });

const dosing = fc.oneof(
  fc.record({ constant: oneOf(0, 1e-9, "0.5x", 1e7), from: oneOf(0, 0.31) }),
  fc.record({ peak: oneOf(1, 1e7), halfLife: oneOf(1e-5, 2, 1e5), every: oneOf(0.5, 8), infusion: oneOf(0, 0.5) }),
  fc.constant({
    table: [
      [0.1, 0],
      [0.2, 1e6],
      [0.2, 1],
      [5, 3],
    ],
  }),
);

const drug = (name) =>
  some(
    {
      name: fc.constant(name),
      dosing,
      kill: some(
        { rate: oneOf(0, 5, 300, 1e4), halfMax: oneOf(1e-9, 2, 1e7), hill: oneOf(0.1, 10), restingRate: oneOf(0, 1e4) },
        ["rate", "halfMax"],
      ),
      adaptation: fc.record({ rate: oneOf(0, 0.6, 1e4), fold: oneOf(1, 10, 1e6), reversal: oneOf(0, 1e4) }),
      binding: fc.record({ capacity: oneOf(0, 1000, 1e7), halfMax: oneOf(1e-9, 1, 1e7) }),
      toxicity: oneOf(0, 1e-3, 1e6),
      saturation: fc.record({ halfMax: oneOf(1e-9, 2, 1e7), hill: oneOf(0.1, 10) }),
      diffusivity: oneOf(1e-2, 100, 1e8),
      equilibrationRate: oneOf(0, 1e6),
      inhibition: oneOf(1e-6, 1e15),
    },
    ["name", "kill"],
  );

const strain = (name) =>
  some(
    {
      name: fc.constant(name),
      fraction: oneOf(1e-12, 0.5),
      mutationRate: oneOf(1e-12, 0.5),
      growth: oneOf(0, 0.5, 10),
      switchIn: oneOf(1e-4, 1e4),
      switchOut: oneOf(0.5, 1e4),
      maintenance: oneOf(0, 1e6),
      drugs: fc.record({
        colistin: some({
          efflux: oneOf(1e-9, 1e6),
          influx: oneOf(0, 1e6),
          toxicity: oneOf(0, 1e6),
          enzyme: oneOf(1, 1e9),
        }),
      }),
    },
    ["name"],
  );

const scenarios = (systems) =>
  some(
    {
      system: oneOf(...systems),
      defaults: oneOf("paper", "laboratory", "laboratory"),
      duration: oneOf(1e-5, 0.77, 3),
      step: oneOf("2 min", "17 min", 48),
      film: some({ height: oneOf(1e-3, 3, 200, 1e9), boundaryLayer: oneOf(5, 1e4) }),
      broth: some({ inoculum: oneOf(1e-6, 1e15), capacity: oneOf(1e-6, 1e30), dilution: oneOf(0.1, 1e4) }),
      detachment: some({ erosion: oneOf(1e-3, 1e3), maxHeight: oneOf(1e-3, 50) }),
      oxygen: some({ bulk: oneOf(0, 1e-12, 1000), uptake: oneOf("growth-and-eps"), frozen: fc.boolean() }),
      initial: some({
        volume: oneOf(0.001, 1),
        energyScale: oneOf(0, 100),
        hazard: oneOf(0, 1000),
        aging: oneOf(1e6),
        acclimation: oneOf(0, 5),
        diffusedEps: oneOf(1e-9, 1e6),
        drugLoad: oneOf("equilibrium"),
      }),
      parameters: some({
        cellDensity: oneOf(1, 2e6),
        oxygenHalfSaturation: oneOf(1e-5, 1e4),
        oxygenDiffusivity: oneOf(1e-2, 1e8),
        conductance: oneOf(0, 4),
        maintenanceRate: oneOf(0, 100),
        epsBaseRate: oneOf(0, 100),
        stressCoefficient: oneOf(0),
        degradationCoefficient: oneOf(0, 1),
        degradationEffect: oneOf(0, 1000),
        degradationWashout: oneOf(1e4),
        deadRespirationHalfLife: oneOf(0, 1e-9, 1e9),
      }),
      drugs: fc.tuple(drug("colistin"), drug("mine")),
      strains: fc.tuple(strain("s"), strain("t")),
    },
    ["system", "defaults", "duration"],
  );

describe.each(COSTLY_BACKENDS)("any scenario, however extreme (%s)", (backend) => {
  test("ends finite and non-negative, with every cell counted", async () => {
    const property = fc.asyncProperty(scenarios(["broth", "layers", "layers"]), async (scenario) => {
      const result = await simulate(scenario, { backend });
      expectSoundAmounts(result);
      expect(result.summary).toMatchObject({ complete: true, time_h: scenario.duration });
    });
    await fc.assert(property, { seed: 1, numRuns: LONG ? 200 : 15 });
  });

  test("restored at every step, ends exactly as an unbroken run", async () => {
    const property = fc.asyncProperty(scenarios(["broth", "layers"]), async (given) => {
      const scenario = { ...given, duration: 0.6 };
      let simulation = await createSimulation(scenario, { backend });
      while (simulation.step()) simulation = await restoreSimulation(simulation.save());
      expect(simulation.result()).toEqual(await simulate(scenario, { backend }));
    });
    await fc.assert(property, { seed: 2, numRuns: LONG ? 12 : 4 });
  });

  test("gives the same in a batch as alone, whatever its neighbours", async () => {
    const lists = fc.array(scenarios(["broth"]), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(lists, async (list) => {
      // Cultures that differ only in their rates share the kernels' lanes.
      const family = list.flatMap((given) =>
        [1e5, 3e6].map((inoculum) => ({
          ...given,
          step: 0.05,
          duration: 1,
          broth: { inoculum },
          output: { every: 0.5 },
        })),
      );
      const curves = await simulateBroths(family, [1, 0, 0.5], { backend });
      for (const [index, scenario] of family.entries()) {
        const rows = (await simulate(scenario, { backend })).timeseries;
        for (const [at, row] of [rows[2], rows[0], rows[1]].entries()) {
          if (row.live === 0) expect(curves[index][at]).toBe(Number.NEGATIVE_INFINITY);
          else expect(curves[index][at]).toBeCloseTo(row.log10_survival, 5);
        }
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 10 });
  });
});

test("a filled-in scenario fills in to itself", () => {
  const property = fc.property(scenarios(["broth", "layers"]), (given) => {
    const scenario = resolveScenario(given);
    expect(resolveScenario(JSON.parse(JSON.stringify(scenario)))).toEqual(scenario);
  });
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test("rates too fast to follow for so long are refused", async () => {
  const scenario = { system: "broth", duration: 1e4, step: 1, output: { every: 1 }, parameters: { conductance: 100 } };
  await expect(simulate(scenario)).rejects.toThrow(InputError);
  await expect(simulate(scenario)).rejects.toThrow(/^duration: .* steps, which is over the limit/);
});
