import fc from "fast-check";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../src/scenario/examples.ts";
import { PRESETS } from "../../src/scenario/presets.ts";
import { parseScenario } from "../../src/scenario/text.ts";
import { changeScenario, settingsOf } from "../../src/web/playground/settings.ts";

const amount = fc.integer({ min: 2, max: 40 });
const change = fc.oneof(
  fc.record({ drug: fc.constantFrom("", ...Object.keys(PRESETS)) }),
  fc.record({ schedule: fc.constantFrom("continuous", "course", "single", "repeated") }),
  fc.record({ hazard: fc.boolean() }),
  ...["dose", "oxygen", "thickness", "duration"].map((key) => fc.record({ [key]: amount })),
);

/** Whether the page offers this change. */
function offered(scenario, { drug, dose, schedule, thickness }) {
  if (drug !== undefined) return scenario.drugs.length < 2 || (drug !== "" && drug !== scenario.drugs[1].name);
  if (thickness !== undefined) return "height" in scenario.film;
  return scenario.drugs.length > 0 || (dose === undefined && schedule === undefined);
}

test("from any example, each control shows what it was last set to", () =>
  fc.assert(
    fc.property(fc.constantFrom(...EXAMPLES), fc.array(change, { maxLength: 5 }), ({ text }, changes) => {
      let present = text;
      for (const next of changes) {
        if (!offered(parseScenario(present), next)) continue;
        present = changeScenario(present, 0, next, true);
        expect(settingsOf(parseScenario(present), 0)).toMatchObject(next);
      }
    }),
    { seed: 1, numRuns: 60 },
  ));

test("another drug keeps the schedule, the multiple of its reference and the strains' responses", () => {
  const text = `drugs: [{ name: gentamicin, toxicity: 1, dosing: { peak: 4x, halfLife: 3, infusion: 1, from: 2 } }]
strains: [{ name: pump, drugs: { gentamicin: { efflux: 9 } } }]`;
  const { name, drugs, strains } = parseScenario(changeScenario(text, 0, { drug: "colistin" }, true));
  expect(drugs[0].dosing).toEqual({ peak: 8, halfLife: 3, infusion: 1, from: 2 });
  expect([name, drugs[0].toxicity]).toEqual(["colistin 8 mg/l once", PRESETS.colistin.toxicity]);
  expect(strains[0].drugs.colistin.efflux).toBe(9);
});
