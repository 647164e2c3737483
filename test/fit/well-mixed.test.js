import { expect, test } from "vitest";
import { fitStudy } from "../../src/fit/index.ts";
import { closedFormLog10 } from "../../src/model/closed-form.ts";
import { resolveScenario } from "../../src/scenario/resolve.ts";
import { constant, countStudy, normals, runWith, truthOf, valuesOf } from "./simulated.js";
import { expectNear, fitCell, LEVELS, TOXICITY } from "./well-mixed.js";

test("chooses the true parameters and no others, each with a narrow interval", async () => {
  const truth = { [TOXICITY]: 0.05, tolerantFraction: 1e-3 };
  const fit = await fitCell(
    countStudy(await truthOf(truth, LEVELS.slice(1, 3)), { draw: normals(7), noise: 0.05, limit: 0 }),
  );
  expectNear(valuesOf(fit), truth, 0.15);
  for (const {
    name,
    value,
    interval: [low, high],
  } of fit.summary.parameters)
    expect([low < value, value < high, high / low < 3], name).toEqual([true, true, true]);
});

test("two levels never get a saturation curve, however well it would fit", async () => {
  const truth = await truthOf({ [TOXICITY]: 0.03, "drugs.0.saturation.halfMax": 1 }, [constant(1), constant(10)]);
  const fit = await fitCell(countStudy(truth));
  expect(fit.scenario.drugs[0].saturation).toBeUndefined();
  expect(fit.summary.notes.join()).toMatch(/two levels, too few to show saturation/);
});

test("censored counts bound the kill from below, where taking them as counts would flatten it", async () => {
  const study = countStudy(await truthOf({ [TOXICITY]: 0.05 }, LEVELS), { draw: normals(3), limit: 3 });
  expectNear(valuesOf(await fitCell(study, { fit: [TOXICITY] })), { [TOXICITY]: 0.05 }, 0.05);
  const uncensored = study.curves.map((curve) => ({
    ...curve,
    points: curve.points.map((point) => ({ ...point, censored: false })),
  }));
  expect(
    valuesOf(await fitCell({ ...study, curves: uncensored }, { fit: ["tolerantFraction"] })).tolerantFraction,
  ).toBeCloseTo(1e-3, 3);
});

test("a growing control is divided out, and said to be", async () => {
  const truth = await truthOf({ [TOXICITY]: 0.01 }, LEVELS);
  const growing = truth.map(({ dosing, survival }) => ({
    dosing,
    survival: (time) => survival(time) + 3 * Math.tanh(time / 5),
  }));
  const fit = await fitCell(countStudy(growing), { fit: [TOXICITY] });
  expectNear(valuesOf(fit), { [TOXICITY]: 0.01 }, 0.01);
  expect(fit.summary).toMatchObject({
    relative_to_control: true,
    notes: [expect.stringMatching(/control grows by up to 3.0/)],
  });
  expect(fit.summary.curves.map(({ role }) => role)).toEqual(["reference", "fitted", "fitted", "fitted"]);
});

test("regrowth is reported as beyond the model", async () => {
  const regrowing = [{ dosing: constant(1), survival: (time) => Math.max(-time / 2, time / 4 - 6) }];
  expect((await fitCell(countStudy(regrowing))).summary.notes.join()).toMatch(
    /cannot follow growth or regrowth.*"curve 0"/,
  );
});

test("parameters that the data cannot show are flagged", async () => {
  const study = countStudy(await truthOf({ [TOXICITY]: 0.001 }, [constant(1)]), { draw: normals(5) });
  const { summary } = await fitCell(study, {
    fit: ["drugs.0.saturation.halfMax", "drugs.0.saturation.hill", "tolerantFraction"],
  });
  expect(summary.parameters.find(({ name }) => name.endsWith("halfMax")).status).not.toBe("determined");
  expect(summary.notes.join()).toMatch(/do not determine|bound of the search/);
});

test("the paper's procedure finds the control's hazard and decay, then the toxicity", async () => {
  const paper = (level) => ({
    dosing: constant(level),
    survival: (time) => closedFormLog10({ a: 0.5, b: 0.2, c: 3.61e-7, d: 5.3e-4, s: (0.015 * level) / 0.78 }, time),
  });
  const fit = await fitCell(countStudy([0, 0.78, 1.56].map(paper)), { model: "closed-form" });
  expectNear(valuesOf(fit), { "initial.hazard": 0.5, "parameters.epsBaseRate": 0.2, [TOXICITY]: 0.015 }, 0.01);
  const run = await runWith(fit.scenario, constant(1.56));
  for (const point of fit.summary.curves[2].points) expect(run(point.time_h)).toBeCloseTo(point.log10_survival, 2);
  const pulsed = countStudy([{ ...paper(1), dosing: { levofloxacin: { constant: 1, from: 0, until: 2 } } }]);
  await expect(fitCell(pulsed, { model: "closed-form" })).rejects.toThrow(/needs a constant level/);
});

test("named parameters of a spatial film are recovered from a start ten times off", async () => {
  const film = (toxicity, hazard) => ({
    step: "1 h",
    film: { shape: "flat", width: 8, height: 80, tile: 8 },
    initial: { hazard },
    drugs: [{ name: "ceftazidime", toxicity }],
  });
  const scenario = resolveScenario({ ...film(0.01, 0.1), rules: { death: "expected" } });
  const study = countStudy(
    await truthOf(
      scenario,
      [0, 1, 3].map((level) => constant(level, "ceftazidime")),
    ),
    { limit: 0 },
  );
  const fit = await fitStudy(study, { scenario: film(0.001, 0), fit: [TOXICITY, "initial.hazard=1"] });
  expectNear(valuesOf(fit), { [TOXICITY]: 0.01, "initial.hazard": 0.1 }, 0.02);
  const run = await runWith(fit.scenario, study.curves[2].dosing);
  for (const point of fit.summary.curves[2].points) expect(run(point.time_h)).toBeCloseTo(point.log10_survival, 4);
  await expect(fitStudy(study, { scenario: film(0.001, 0), fit: ["initial.hazard"] })).rejects.toThrow(/start above 0/);
  await expect(fitStudy(study, { scenario: film(0.001, 0), fit: ["drugs.0.toxcity"] })).rejects.toThrow(
    /Did you mean "drugs.0.toxicity"/,
  );
});
