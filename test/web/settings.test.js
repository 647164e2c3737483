import fc from "fast-check";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../src/scenario/examples.ts";
import { LABORATORY_PRESETS, PRESETS } from "../../src/scenario/presets.ts";
import { resolveScenario } from "../../src/scenario/resolve.ts";
import { parseScenario } from "../../src/scenario/text.ts";
import { changeScenario, settingsOf } from "../../src/web/playground/settings.ts";

const amount = fc.integer({ min: 2, max: 40 });
const change = fc.oneof(
  fc.record({ drug: fc.constantFrom("", ...Object.keys(PRESETS)) }),
  fc.record({ schedule: fc.constantFrom("continuous", "course", "single", "repeated") }),
  fc.record({ system: fc.constantFrom("lattice", "layers", "broth") }),
  fc.record({ hazard: fc.boolean() }),
  ...["dose", "oxygen", "thickness", "duration"].map((key) => fc.record({ [key]: amount })),
);

/** Whether the page offers this change. */
function offered(scenario, { drug, dose, schedule, thickness }) {
  if (drug !== undefined) return scenario.drugs.length < 2 || (drug !== "" && drug !== scenario.drugs[1].name);
  if (thickness !== undefined) return !Number.isNaN(settingsOf(scenario, 0).thickness);
  return scenario.drugs.length > 0 || (dose === undefined && schedule === undefined);
}

test("from any example, each control shows what it was last set to", () =>
  fc.assert(
    fc.property(fc.constantFrom(...EXAMPLES), fc.array(change, { maxLength: 5 }), ({ text }, changes) => {
      let [present, scenario] = [text, parseScenario(text)];
      const { defaults } = scenario;
      for (const next of changes) {
        if (!offered(scenario, next)) continue;
        present = changeScenario(present, 0, next, true);
        scenario = parseScenario(present);
        expect(settingsOf(scenario, 0)).toMatchObject({ ...next, defaults });
      }
    }),
    { seed: 1, numRuns: 120 },
  ));

test("another drug keeps the schedule, the multiple of its reference and the strains' responses", () => {
  const text = `drugs: [{ name: gentamicin, toxicity: 1, dosing: { peak: 4x, halfLife: 3, infusion: 1, from: 2 } }]
strains: [{ name: pump, drugs: { gentamicin: { efflux: 9 } } }]`;
  const { name, drugs, strains } = parseScenario(changeScenario(text, 0, { drug: "colistin" }, true));
  expect(drugs[0].dosing).toEqual({ peak: 8, halfLife: 3, infusion: 1, from: 2 });
  expect([name, drugs[0].toxicity]).toEqual(["colistin 8 mg/l once from 2 h", PRESETS.colistin.toxicity]);
  expect(strains[0].drugs.colistin.efflux).toBe(9);
});

test("a laboratory scenario takes its own presets, and its ceiling follows its thickness", () => {
  const { text } = EXAMPLES.find(({ name }) => name === "mutant");
  const after = (change) => parseScenario(changeScenario(text, 0, change, true));
  const { name, drugs } = after({ drug: "tobramycin" });
  expect(drugs[0]).toMatchObject({ kill: LABORATORY_PRESETS.tobramycin.kill, toxicity: 0, dosing: { peak: 10 } });
  expect(name).toBe("tobramycin 10 mg/l every 12 h from 12 h");
  expect(after({ thickness: 300 })).toMatchObject({ film: { height: 300 }, detachment: { maxHeight: 300 } });
  expect(after({ schedule: "course" }).drugs[0].dosing).toEqual({ constant: 2, from: 12, until: 16 });
});

test("other cells replace what the text said of the old ones, and keep the rest", () => {
  const text = changeScenario(EXAMPLES[0].text, 0, { defaults: "laboratory" }, false);
  const drugs = [{ name: "ceftazidime", dosing: { constant: 3.13 } }];
  const { oxygen, initial, parameters, drugs: lab } = resolveScenario({ defaults: "laboratory", drugs });
  expect(parseScenario(text)).toMatchObject({ oxygen, initial, parameters, drugs: lab, film: { width: 1000 } });
  expect(parseScenario(changeScenario(text, 0, { defaults: "paper" }, false))).toEqual(parseScenario(EXAMPLES[0].text));
  const tobramycin = "{ defaults: laboratory, drugs: [{ name: tobramycin }] }";
  expect(() => changeScenario(tobramycin, 0, { defaults: "paper" }, false)).toThrow(/paper has no tobramycin/);
});
