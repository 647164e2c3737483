// One fit of a simulated study, and all that is asked of it.

import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { simulateBroths } from "../../dist/index.js";
import { assay, fitStudy, loadStudy, optimize, predict, writeFit, writePrediction } from "../../dist/node.js";
import { assayLines } from "../../src/questions/assay/report.ts";
import { biofilm, folderContents, readCsv, scratch } from "../cli.js";
import { curvesOf, estimateOf, expectHolds, KILL, studyOf } from "./cultures.js";
import { constant, runWith } from "./simulated.js";

const FIT = mkdtempSync(join(tmpdir(), "biofilm test-"));
const HERE = { jobs: 1 };
let [study, fit] = [];

/** With only `count` of its members, which makes its questions quick. */
const thinned = (count) => ({
  ...fit,
  ensemble: { ...fit.ensemble, members: fit.ensemble.members.filter((_, at) => at % (120 / count) === 0) },
});

beforeAll(async () => {
  study = studyOf(await curvesOf([0, 0.5, 1, 2, 8]));
  fit = await fitStudy(study, HERE);
  writeFit(thinned(20), FIT);
});
afterAll(() => rmSync(FIT, { recursive: true }));

const ask = async (options, source = FIT) => (await predict(source, { ...HERE, ...options })).summary;

async function tableOf(rows, options) {
  const path = join(scratch(), "new.csv");
  writeFileSync(path, rows.join("\n"));
  return loadStudy(path, options);
}

test("growth and kill are recovered with no other feature", async () => {
  expect(fit.summary.features).toBe("drug: kill");
  for (const key of ["rate", "halfMax", "hill"]) expectHolds(fit, `drugs.0.kill.${key}`, KILL[key], 3);
  expect(estimateOf(fit, "drugs.0.toxicity").value).toBe(0);
  expect(estimateOf(fit, "parameters.deadRespirationHalfLife").status).toBe("undetermined");
  expect(fit.summary.left_out).toHaveLength(4);
  expect(fit.summary.cross_validated_rmse).toBeGreaterThan(fit.summary.rmse);

  // The derived figures are what their definitions give in a run of fitted.yaml.
  const at = (level) => ({
    ...fit.scenario,
    broth: { ...fit.scenario.broth, inoculum: 5e5 },
    drugs: [{ ...fit.scenario.drugs[0], dosing: { constant: level } }],
  });
  const [free, held] = await simulateBroths([at(0), at(estimateOf(fit, "drugs.0.mic_mg_l").value)], [2, 3, 20]);
  expect(Math.log10(2) / (free[1] - free[0])).toBeCloseTo(estimateOf(fit, "doubling_time_h").value, 1);
  expect(held[2]).toBeCloseTo(Math.log10(20), 1);

  const dosing = constant(8, "drug");
  const [broth, film] = await Promise.all(
    ["broth", "layers"].map((system) => runWith({ ...fit.scenario, system }, dosing)),
  );
  expect(film(6)).toBeLessThan(0);
  expect(film(6)).toBeGreaterThan(broth(6) + 3);
});

test("prediction.csv has nested bands from time 0, and a second prediction replaces nothing", () => {
  const folder = scratch();
  const command = (...flags) => biofilm(folder, "predict", FIT, "--out", "out", ...flags);
  expect(JSON.parse(command("--json", "--set", "drugs.0.dosing.constant=1.5").stdout).notes).toEqual([]);
  const rows = readCsv(join(folder, "out/prediction.csv"));
  expect(Object.keys(rows[0]).join()).toBe("time_h,median,lower,upper,lower_observed,upper_observed");
  expect(rows[0]).toMatchObject({ time_h: 0, median: 0, lower: 0, upper: 0 });
  for (const { lower_observed, lower, median, upper, upper_observed } of rows) {
    const ends = [lower_observed, lower, median, upper, upper_observed];
    expect(ends).toEqual(ends.toSorted((a, b) => a - b));
  }
  const before = folderContents(folder);
  expect(command()).toMatchObject({ status: 2, stderr: expect.stringMatching(/--force/) });
  expect(command("--force", "--concentration", "8")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--concentration: describes the table of --data/),
  });
  expect(folderContents(folder)).toEqual(before);
});

test("the band holds the true curve of a new regimen", async () => {
  const dosing = { peak: 6, every: 8, halfLife: 2 };
  const cells = { defaults: "laboratory", system: "broth", drugs: [{ name: "drug", kill: KILL }] };
  const truth = (await runWith(cells, { drug: dosing }))(8);
  const { end } = await ask({ set: { "drugs.0.dosing": dosing, duration: 8 } }, fit);
  expect([end.lower < truth, truth < end.upper, end.upper - end.lower < 1]).toEqual([true, true, true]);
});

test("a level, a time, a pulse and a combination beyond the data are each named", async () => {
  const set = {
    ...{ "drugs.0.dosing": { constant: 24, until: 4 }, duration: 30 },
    "drugs.1": { name: "colistin", dosing: { constant: 1 } },
  };
  const notes = (await ask({ set })).notes.join("\n");
  for (const beyond of [
    /A level of/,
    /after 24 h/,
    /Only constant levels/,
    /combination of drug and colistin/,
    /colistin was not in the fit/,
  ])
    expect(notes).toMatch(beyond);
});

test("broth alone gives a wide band for a film, and says why", async () => {
  const folder = scratch();
  const drugs = [{ name: "drug", dosing: { constant: 8 } }];
  writeFileSync(join(folder, "film.yaml"), JSON.stringify({ film: { shape: "flat", height: 150 }, drugs }));
  const prediction = await predict(FIT, { ...HERE, scenario: join(folder, "film.yaml") });
  const { system, end, sources, notes } = prediction.summary;
  expect(system).toBe("layers");
  expect(end.upper - end.lower).toBeGreaterThan(3);
  expect(sources[0].name).toMatch(/resting|deadRespiration/);
  expect(notes.join()).toMatch(/No film was measured/);
  writePrediction(prediction, folder);
  const report = readFileSync(join(folder, "report.html"), "utf8");
  expect([report.includes(sources[0].advice), report.includes("not known to within 3 log10")]).toEqual([true, true]);
});

test("new counts or fractions are scored: those of the same cells lie in the band, and those of others do not", async () => {
  const coverageOf = async (curve, scale, start) => {
    const rows = study.curves[curve].points.map(({ time, log10 }) => [2, time, 10 ** (log10 - start)]).slice(0, 6);
    const data = await tableOf(["conc,time_h,value", ...rows], { scale, value: ["value"] });
    return (await ask({ data })).data.coverage;
  };
  expect(await coverageOf(3, "cfu", 0)).toBeGreaterThanOrEqual(0.8);
  expect(await coverageOf(3, "survival", 6)).toBeGreaterThanOrEqual(0.8);
  expect(await coverageOf(4, "cfu", 0)).toBeLessThan(0.4);
});

test("from a fit, every assay has its band, and one that leaves members out says so", async () => {
  const few = thinned(3);
  const weak = { ...few.ensemble.members[0].values, "drugs.0.kill.rate": 0.9 };
  const members = [...few.ensemble.members, { ...few.ensemble.members[0], values: weak }];
  const set = { "film.height": 10, step: 0.25 };
  const { drugs, notes } = await assay({ ...few, ensemble: { ...few.ensemble, members } }, { ...HERE, set });
  expect(drugs[0].mic_mg_l / estimateOf(fit, "drugs.0.mic_mg_l").value).toBeCloseTo(1, 2);
  for (const key of ["mic_mg_l", "mbc_mg_l", "mdk99_h"]) {
    const [lower, upper] = drugs[0].bands[key];
    expect(lower, key).toBeLessThanOrEqual(drugs[0][key]);
    expect(upper ?? Number.POSITIVE_INFINITY, key).toBeGreaterThan(1.5 * drugs[0][key]);
  }
  expect([drugs[0].share_with_mbc, notes.join()]).toEqual([0.75, expect.stringMatching(/In 25% .* no MBC/)]);
  const lines = Object.fromEntries(assayLines({ drugs }));
  expect([lines["drug: MBC"], lines["drug: MIC"]].map((text) => text.startsWith("not known"))).toEqual([true, false]);
});

/** A copy of the fit with one file changed. */
function changedFit(name, change) {
  const folder = join(scratch(), "fit");
  cpSync(FIT, folder, { recursive: true });
  writeFileSync(join(folder, name), change(readFileSync(join(FIT, name), "utf8")));
  return folder;
}

test("a value that is set is held even where it is the fitted one, and every command says so", async () => {
  const notesOf = async (set) => (await ask({ set })).notes.join();
  expect(await notesOf({ "parameters.deadRespirationHalfLife": 10 })).toMatch(/held.*deadRespirationHalfLife/);
  expect(await notesOf({ "drugs.0.kill.hill": fit.scenario.drugs[0].kill.hill })).toMatch(/held.*"drug"\.kill/);
  const edited = changedFit("fitted.yaml", (text) => text.replace(/ hill: .*/, " hill: 1.25"));
  const { summary } = await optimize({ fit: edited, drugs: { drug: { halfLife: 2, auc: 12, doses: 1 } } }, HERE);
  expect(summary.notes.join()).toMatch(/held.*"drug"\.kill/);
  expect(summary.best.log10_survival.band[0]).toBeLessThan(summary.best.log10_survival.band[1]);
  expect(summary.share_beating_plain > 0.5).toBe(summary.gain.value > 0);
});

test("a fit whose first curve is starved says so, and still has a growing broth for new curves and assays", async () => {
  const starved = { ...thinned(2), scenario: { ...fit.scenario, broth: { ...fit.scenario.broth, capacity: 1e-6 } } };
  const [control, treated] = study.curves;
  const curves = [control, { ...treated, culture: "starved" }];
  const { notes, data } = await ask({ data: { ...study, curves } }, starved);
  expect(notes.join()).toMatch(/stationary or starved/);
  expect(data.curves[0].rmse).toBeLessThan(0.2);
  const { drugs } = await assay(starved, { ...HERE, set: { "film.height": 5, step: 0.5 } });
  expect(drugs[0].bands.mic_mg_l[0]).toBeGreaterThan(0);
});

test("a film's only drug stands for the fit's unnamed one, unless the limits tell them apart", async () => {
  const scenario = { system: "broth", duration: 4, drugs: [{ name: "colistin", dosing: { constant: 0.5 } }] };
  expect((await ask({ scenario })).notes.join()).toMatch(/taken to be the film's colistin/);
  const best = await optimize({ fit: thinned(1), scenario, drugs: { drug: { halfLife: 2, auc: 10, doses: 1 } } }, HERE);
  expect(best.scenario.drugs[1]).toMatchObject({ name: "colistin", dosing: { constant: 0.5 } });
});

test("an ensemble saved as UTF-16 gives the same prediction", async () => {
  expect(
    await ask(
      {},
      changedFit("ensemble.json", (text) => Buffer.from(`\ufeff${text}`, "utf16le")),
    ),
  ).toEqual(await ask());
});

test.each([
  ["has a name misspelt", (text) => text.replace(/("repeat":\{"[^"]*)/, "$1s"), /is not among its parameters/],
  ["has lost its drugs", (text) => JSON.stringify({ ...JSON.parse(text), drugs: [] }), /is of none of its drugs/],
  ["has an empty member", (text) => text.replace(/"repeat":\{[^}]*/, '"repeat":{'), /has no value for/],
  ["has a huge value", (text) => text.replace(/("repeat":\{[^:]*:)[^,]*/, "$11e308"), /members\.0\.repeat/],
  [
    "has too many members",
    (text) => JSON.stringify({ ...JSON.parse(text), members: Array(10_001).fill(0) }),
    /10,001 members is over the limit of 10,000/,
  ],
  ["is cut short", (text) => text.slice(0, 500), /ensemble\.json: is damaged/],
  ["is from a later release", (text) => text.replace(/"version": ?1/, '"version":2'), /format version 2/],
  ["has a value below 0", (text) => text.replace(/"noise": ?/, '"noise":-'), /members\.0\.noise/],
  ["has lost a value", (text) => text.replaceAll("kill.hill", "kill.hil"), /ensemble\.json: is damaged/],
])("an ensemble that %s is refused", async (_, change, message) => {
  await expect(ask({}, changedFit("ensemble.json", change))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
