// The fit's cell against the real simulator.
import fc from "fast-check";
import { expect, test } from "vitest";
import { inWholeCells } from "../../src/fit/survival/bath-scenario.ts";
import { wellMixedModel } from "../../src/fit/survival/well-mixed.ts";
import { loadBackend } from "../../src/model/backends.ts";
import { bath, runWith } from "./simulated.js";

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((at) => low * (high / low) ** (at / 1000));
const regimen = fc.oneof(
  fc.record({ constant: between(1, 100), from: fc.constantFrom(0, 1.3), until: fc.constantFrom(2, 30) }),
  fc.record({
    peak: between(1, 100),
    every: fc.constant(8),
    halfLife: between(0.5, 5),
    infusion: fc.constantFrom(0, 0.5),
    from: fc.constant(0),
  }),
  fc.constant({
    table: [
      [0, 0],
      [1, 20],
      [7, 2],
    ],
  }),
);
const values = fc.record(
  {
    "drugs.0.toxicity": between(1e-4, 1),
    "drugs.1.toxicity": between(1e-4, 1),
    "drugs.0.equilibrationRate": between(0.04, 100),
    "drugs.1.saturation.halfMax": between(0.5, 50),
    "drugs.1.saturation.hill": between(0.5, 4),
    "initial.hazard": between(1e-3, 1),
    "parameters.epsBaseRate": between(0.04, 20),
    tolerantFraction: between(5e-3, 0.9),
    "drugs.1.tolerantFraction": between(5e-3, 0.9),
  },
  { requiredKeys: ["drugs.0.toxicity", "drugs.1.toxicity", "drugs.1.saturation.halfMax"] },
);
const TIMES = [0, 0.25, 0.5, 1, 2, 3.3, 6, 12, 24];

test("a run of the fitted scenario is within 0.02 log10 of the fitted curve, for any values and dosing", async () => {
  const model = wellMixedModel(bath(["ceftazidime", "colistin"]), await loadBackend("wasm"));
  await fc.assert(
    fc.asyncProperty(values, regimen, regimen, async (fitted, ceftazidime, colistin) => {
      const dosing = { ceftazidime, colistin };
      const curve = model.curve(dosing, TIMES)(inWholeCells(fitted, 2));
      // In broth a strain is one cell, so the run is quick. The next test has the film.
      const scenario = model.scenario(inWholeCells(fitted, 2), {});
      const run = await runWith({ ...scenario, system: "broth", broth: { inoculum: 1, capacity: 1e25 } }, dosing);
      // No assay sees a kill of more than eight decades.
      for (const [at, time] of TIMES.entries())
        if (curve[at] > -8) expect(Math.abs(run(time) - curve[at])).toBeLessThan(0.02);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test("a rare tolerant fraction is a whole cell, and two drugs leave the smaller share alive", async () => {
  const model = wellMixedModel(bath(["one", "other"]), await loadBackend("wasm"));
  const fitted = {
    "drugs.0.toxicity": 5,
    "drugs.1.toxicity": 5,
    tolerantFraction: 3.3e-5,
    "drugs.1.tolerantFraction": 0.2,
  };
  const scenario = { ...model.scenario(fitted, {}), step: 0.5, output: { every: 12 } };
  const level = { constant: 1 };
  expect((await runWith(scenario, { one: level }))(24)).toBeCloseTo(Math.log10(3.3e-5), 2);
  expect((await runWith(scenario, { other: level }))(24)).toBeCloseTo(Math.log10(0.2), 2);
  expect((await runWith(scenario, { one: level, other: level }))(24)).toBeCloseTo(Math.log10(3.3e-5), 2);
});

test("fast decay gets a step short enough for a kill of many decades", async () => {
  const model = wellMixedModel(bath(["one"]), await loadBackend("wasm"));
  const [fitted, dosing] = [
    { "drugs.0.toxicity": 2000, "parameters.epsBaseRate": 20 },
    { one: { constant: 1, from: 0 } },
  ];
  const [end] = model.curve(dosing, [24])(fitted);
  expect(end).toBeLessThan(-30);
  expect(Math.abs((await runWith(model.scenario(fitted, {}), dosing))(24) - end)).toBeLessThan(0.02);
});
