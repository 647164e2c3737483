// Parts of a fit that can be tried without a search.
import { expect, test } from "vitest";
import { parametersOf } from "../../src/fit/candidates/parameters.ts";
import { cellsOf, tidied } from "../../src/fit/candidates/scenario.ts";
import { sortStudy } from "../../src/fit/data/experiments.ts";
import { misfitNotes } from "../../src/fit/notes.ts";
import { Graft } from "../../src/fit/predict/graft.ts";
import { comparePoint } from "../../src/fit/result.ts";
import { Problem } from "../../src/fit/search/problem.ts";
import { derivedOf } from "../../src/fit/uncertainty/estimates.ts";
import { leaveOutJobs } from "../../src/fit/uncertainty/leave-out.ts";
import { workHere } from "../../src/fit/work.ts";
import { loadBackend } from "../../src/model/backends.ts";
import { applyOverrides } from "../../src/scenario/overrides.ts";
import { LABORATORY_PRESETS } from "../../src/scenario/presets.ts";
import { KILL, studyOf } from "./cultures.js";
import { constant, runWith } from "./simulated.js";

const curve = (dosing, more, log10 = 6) => ({
  ...{ name: "", dosing, ...more },
  points: [0, 6].map((time) => ({ time, log10, censored: false })),
});
const dataOf = (...curves) => sortStudy(studyOf(curves), true);
const DATA = dataOf(...[0, 0.5, 8].map((level) => curve(constant(level, "drug"))));

const CELLS = { "parameters.maxGrowthRate": 0.8 };
const KILLING = {
  ...CELLS,
  ...{ "drugs.0.kill.rate": KILL.rate, "drugs.0.kill.halfMax": KILL.halfMax, "drugs.0.kill.hill": KILL.hill },
  "drugs.0.kill.restingShare": KILL.restingRate / KILL.rate,
};

test("the priors hold the rates of every laboratory preset in their middle 90%", () => {
  const priors = parametersOf(["0.kill", "persisters"], DATA);
  for (const [drug, { kill }] of Object.entries(LABORATORY_PRESETS)) {
    // Where the resting rate is 0, which has no logarithm, it is left out.
    const resting = kill.restingRate > 0 && { "kill.restingShare": kill.restingRate / kill.rate };
    for (const [key, value] of Object.entries({ "kill.rate": kill.rate, "kill.hill": kill.hill, ...resting })) {
      const { centre, spread } = priors.find(({ name }) => name === `drugs.0.${key}`);
      expect(Math.abs(Math.log(value) - centre) / spread, `${drug} ${key}`).toBeLessThan(1.645);
    }
  }
});

test("a film's counts do not move the prior of a broth's capacity", () => {
  const capacityIn = (...films) => parametersOf([], dataOf(curve({}), ...films))[1];
  expect(capacityIn(curve({}, { thickness: 200 }, 11))).toEqual({ ...capacityIn(), name: "broth.capacity" });
});

test("a starved culture and a film are each fitted as the simulator runs them", async () => {
  const dosing = constant(8, "drug");
  const data = dataOf(curve(dosing, { culture: "starved" }), curve(dosing, { thickness: 150 }));
  const problem = new Problem(data, ["0.kill"], await loadBackend("wasm"));
  const position = problem.positionOf(KILLING);
  problem.correct(position);
  const [[, starved, , film]] = problem.fitted([position]);
  const cells = { defaults: "laboratory", duration: 6, drugs: [{ name: "drug", kill: KILL }] };
  const layers = await runWith({ ...cells, system: "layers", film: { shape: "flat", height: 150 } }, dosing);
  expect(starved).toBeCloseTo(6 - (6 * KILL.restingRate) / (1 + (KILL.halfMax / 8) ** KILL.hill) / Math.LN10, 2);
  expect(film).toBeCloseTo(6 + layers(6), 2);
});

test("where one dosing can be left out, only its curves are hidden", () => {
  const data = dataOf(curve({}), curve(constant(1, "a")), curve({ ...constant(1, "a"), ...constant(1, "b") }));
  expect(leaveOutJobs(data, {}).map(({ hidden }) => hidden)).toEqual([[1]]);
});

test("members that no level holds leave the MIC undetermined", async () => {
  const micWith = async (...members) =>
    (
      await derivedOf(
        DATA,
        KILLING,
        members.map((values) => ({ values })),
        workHere({}),
      )
    )[1];
  expect((await micWith(KILLING)).status).toBe("determined");
  expect((await micWith(KILLING, { ...KILLING, "drugs.0.kill.rate": 0.1 })).status).toBe("undetermined");
});

function grafted(fitted, set, member) {
  const scenario = applyOverrides(tidied(cellsOf(DATA, fitted)), Object.entries(set));
  return new Graft({ ensemble: { ...DATA, values: fitted }, scenario, set: Object.keys(set) }).onto(scenario, member);
}

test("a held resting rate scales each member's kill of persisters as it does that of fitted.yaml", () => {
  const persisters = { tolerantFraction: 1e-4, "persisters.switchOut": 0.1, "persisters.inflow": 1 };
  const fitted = { ...KILLING, ...persisters, "drugs.0.persisterRate": 0.02 };
  const member = { ...fitted, "drugs.0.persisterRate": 0.03, "drugs.0.kill.restingShare": 1e-5 };
  for (const factor of [1, 2]) {
    const { drugs, strains } = grafted(fitted, { "drugs.0.kill.restingRate": factor * KILL.restingRate }, member);
    expect(drugs[0].kill.restingRate * strains[0].drugs.drug.toxicity).toBeCloseTo(factor * 0.03, 6);
  }
});

test("a held kill is not added to a member that ages its cells instead, nor the other way round", () => {
  const ageing = { ...CELLS, "drugs.0.toxicity": 0.1 };
  expect(grafted(KILLING, { "drugs.0.kill.hill": 2 }, ageing).drugs[0].kill).toBeUndefined();
  expect(grafted(ageing, { "drugs.0.toxicity": 0.2 }, KILLING).drugs[0].toxicity).toBe(0);
});

test("a count below its limit stays censored beside a fit of fractions", () => {
  expect(comparePoint({ time: 1, log10: -2, censored: true }, 0, 0, "survival", true).censored).toBe(true);
});

test("a miss of several logs in a small surviving share is called poor", () => {
  const point = comparePoint({ time: 1, log10: -6, survival: 1e-6, censored: false }, -3, 0, "survival", false);
  const curves = [{ name: "deep", role: "fitted", rmse: 1e-3, points: [point] }];
  expect(misfitNotes({ converged: true, curves, scale: "survival" }, false).join()).toMatch(/poor for "deep"/);
});
