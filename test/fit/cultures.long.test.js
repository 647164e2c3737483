// The fit of living cultures, on simulated studies. It runs from dist/, where it has its threads.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NEW_TIMES, simulatedStudy } from "../../bench/simulated-study.ts";
import { simulate, simulateBroths } from "../../dist/index.js";
import { fitStudy, loadStudy, predict } from "../../dist/node.js";
import { scratch } from "../cli.js";
import { curvesOf, estimateOf, expectHolds, KILL, studyOf } from "./cultures.js";
import { constant, runWith } from "./simulated.js";

async function fitTable(text, options) {
  const path = join(scratch(), "t.csv");
  writeFileSync(path, text);
  return fitStudy(await loadStudy(path, options));
}

test("a fit is the same on any number of threads", async () => {
  const study = studyOf(await curvesOf([0, 0.5, 1, 2, 8]));
  expect(await fitStudy(study, { jobs: 1 })).toEqual(await fitStudy(study, { jobs: 2 }));
});

test("a starved culture measures the resting rate, and a film the breathing of the dead", async () => {
  const parameters = { deadRespirationHalfLife: 3 };
  const film = { parameters, system: "layers", film: { shape: "flat", height: 150 } };
  const study = studyOf(
    await curvesOf([0, 1, 2, 8]),
    await curvesOf([8], { broth: { capacity: 1e-6 } }, { setting: { culture: "starved" }, seed: 2 }),
    await curvesOf([8], film, { setting: { thickness: 150 }, seed: 3 }),
  );
  const fit = await fitStudy(study);
  expectHolds(fit, "drugs.0.kill.restingRate", KILL.restingRate, 8);
  expect(estimateOf(fit, "drugs.0.kill.restingRate").value).toBeCloseTo(KILL.restingRate, 1);
  expectHolds(fit, "parameters.deadRespirationHalfLife", 3, 10);
  expect(fit.summary.rmse).toBeLessThan(0.08);
  await expect(fitStudy(study, { model: "well-mixed" })).rejects.toThrow(/need --model auto or broth/);
});

test("each experiment is judged against its own control", async () => {
  const curves = [
    ["A", "control", 0, 3],
    ["A", "alpha", 4, 1],
    ["B", "control", 0, 1],
    ["B", "beta", 4, 1],
  ];
  const rows = curves.flatMap(([day, drug, level, rise]) =>
    [0, 3, 6, 12, 24].map((time) => [day, drug, level, time, Math.round(10 ** (5 + (rise * time) / 24))]),
  );
  const fit = await fitTable(["day,drug,conc,time_h,cfu", ...rows].join("\n"), { group: ["day"] });
  const ends = await Promise.all(
    [{}, constant(4, "alpha"), constant(4, "beta")].map(async (dosing) => (await runWith(fit.scenario, dosing))(24)),
  );
  expect(ends[0] - ends[1]).toBeCloseTo(2, 0);
  expect(Math.abs(ends[0] - ends[2])).toBeLessThan(0.15);
  expect(estimateOf(fit, "drugs.1.mic_mg_l")?.status).not.toBe("determined");
});

test("plateaus that fall with the dose are followed, and multiples in fitted.yaml are of the given MIC", async () => {
  const table =
    "h,0x MIC,2x MIC,8x MIC,32x MIC\n0,8,8,8,8\n2,8,7.3,6.6,5.9\n4,8,7,6.1,5\n8,8.1,6.8,5.6,4.3\n24,8.1,6.6,5.2,3.6";
  const fit = await fitTable(table, { scale: "log10", mic: 0.25, drug: "tobramycin" });
  for (const { points } of fit.summary.curves) expect(Math.abs(points.at(-1).residual)).toBeLessThan(0.15);
  const drugs = [{ ...fit.scenario.drugs[0], dosing: { constant: "8x" } }];
  const { timeseries } = await simulate({ ...fit.scenario, drugs });
  expect(timeseries.at(-1).log10_survival).toBeCloseTo(fit.summary.curves[2].points.at(-1).log10_survival, 1);
});

test("one biphasic curve is fitted, and what it cannot fix is kept and named", async () => {
  const { summary } = await fitTable("h,mg/l,log10 CFU\n0,5,8\n2,5,6.3\n4,5,5.4\n8,5,5\n24,5,4.4");
  expect(summary.rmse).toBeLessThan(0.15);
  expect(summary.notes.join()).toMatch(/do not determine these, so the bands/);
  expect(summary.cross_validated_rmse).toBeNull();
});

test("the bands hold most of a new regimen's true curve, and are narrow enough to be of use", async () => {
  const rows = [];
  for (const seed of [500, 501, 502, 503]) {
    const { study, dosing, truth } = await simulatedStudy(seed, simulateBroths, 2);
    const prediction = await predict(await fitStudy(study), { set: { "drugs.0.dosing": dosing } });
    const shown = prediction.rows.filter(({ time_h }) => NEW_TIMES.includes(time_h));
    rows.push(...shown.map((row, at) => ({ ...row, truth: truth[at] })));
  }
  expect(rows).toHaveLength(4 * NEW_TIMES.length);
  expect(rows.filter(({ lower, truth, upper }) => lower <= truth && truth <= upper).length).toBeGreaterThanOrEqual(17);
  expect(rows.filter(({ lower, upper }) => upper - lower < 3).length).toBeGreaterThan(rows.length / 2);
}, 400_000);
