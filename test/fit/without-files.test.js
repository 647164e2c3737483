// The fit and its questions in the library's entry for browsers.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { assay, fitStudy, InputError, optimize, predict, readStudy } from "../../src/index.ts";
import * as node from "../../src/node.ts";
import { scratch } from "../cli.js";

const TEXT = "conc (mg/l),0 h,2 h,4 h,8 h\n0,1e6,5e6,2e7,4e8\n1,9e5,1e6,1e6,1e6\n4,1e6,1e4,200,<100";
const levelsOf = async (text, options) =>
  (await readStudy(text, options)).curves.map(({ dosing }) => dosing.drug?.constant ?? 0);

let fit;
beforeAll(async () => {
  fit = await fitStudy(await readStudy(TEXT, { drug: "mine" }), { model: "broth" });
  fit.ensemble.members.splice(4);
});

test("text and bytes are read as the file is", async () => {
  const path = join(scratch(), "counts.csv");
  writeFileSync(path, TEXT);
  const { name, curves } = await node.loadStudy(path, { culture: "starved" });
  for (const content of [TEXT, new TextEncoder().encode(TEXT).buffer])
    expect(await readStudy(content, { name: "counts.csv", culture: "starved" })).toMatchObject({ name, curves });
});

test("a fit in memory answers as its folder does", async () => {
  const folder = scratch();
  node.writeFit(fit, folder);
  const options = {
    scenario: { duration: 3, film: { height: 40 }, drugs: [{ name: "mine", dosing: { constant: 3 } }] },
  };
  expect((await predict(fit, options)).rows).toEqual((await node.predict(folder, { ...options, jobs: 1 })).rows);
  const problem = { scenario: { system: "broth", duration: 4 }, drugs: { mine: { halfLife: 2, auc: 9, doses: 1 } } };
  expect((await optimize({ fit, ...problem })).summary).toEqual(
    (await node.optimize({ fit: folder, ...problem }, { jobs: 1 })).summary,
  );
});

test("a file's name, or a fit with no ensemble, is refused", async () => {
  const drugs = { mine: { halfLife: 2, auc: 9 } };
  for (const ask of [
    () => predict("fit"),
    () => predict(fit, { scenario: "film.yaml" }),
    () => assay("film.yaml"),
    () => optimize({ fit: "fit", drugs }),
  ])
    await expect(ask()).rejects.toThrow(/(fit|film\.yaml): names a file/);
  for (const ask of [predict, assay]) await expect(ask({ scenario: fit.scenario })).rejects.toThrow(/has no ensemble/);
});

test("concentrationUnit is that of bare levels, in a column or in headers, and not of those with a unit", async () => {
  expect(await levelsOf(TEXT, { concentrationUnit: "ng/ml" })).toEqual([0, 0.001, 0.004]);
  expect(await levelsOf(TEXT, { concentrationUnit: "xMIC", mic: 0.5 })).toEqual([0, 0.5, 2]);
  const wide = "time (h),0,500,2 mg/l\n0,1e6,1e6,1e6\n2,1e7,1e5,1e4";
  expect(await levelsOf(wide, { concentrationUnit: "ng/ml" })).toEqual([0, 0.5, 2]);
  await expect(readStudy(TEXT, { concentrationUnit: "µM" })).rejects.toThrow(/"µM" is not a mass per volume/);
  const withUnits = "conc,unit,time (h),CFU/ml\n1,mg/l,0,1e6\n1,mg/l,2,1e4";
  await expect(readStudy(withUnits, { concentrationUnit: "ng/ml" })).rejects.toThrow(InputError);
});
