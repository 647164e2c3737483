// The assays against their formulas and their definitions.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate } from "../../dist/index.js";
import { assay as assayOn } from "../../dist/node.js";
import { biofilm, folderContents, scratch } from "../cli.js";

const assay = (scenario) => assayOn(scenario, { jobs: 1 });
const KILL = { rate: 5, halfMax: 3, hill: 1.5, restingRate: 5 };
const drugOf = (name, kill = KILL) => ({ name, kill, equilibrationRate: 1e5 });
const cells = (drugs, more) => ({
  defaults: "laboratory",
  system: "broth",
  broth: { capacity: 1e25 },
  film: { height: 60 },
  step: "15 min",
  solver: { tolerance: 1e-2 },
  drugs,
  ...more,
});
const endOf = async (scenario) => (await simulate(scenario)).timeseries.at(-1).log10_survival;

test("MIC, MBC and MDK99 are those of the formulas, and the MBEC kills 3 log10 of the film", async () => {
  const growth = (Math.LN10 * (await endOf(cells([], { duration: 10 })))) / 10;
  const levelFor = (log10, hours) => {
    const kill = growth - (Math.LN10 * log10) / hours;
    return KILL.halfMax * (kill / (KILL.rate - kill)) ** (1 / KILL.hill);
  };
  const [drug] = (await assay(cells([drugOf("one")]))).drugs;
  expect(drug.mic_mg_l / levelFor(Math.log10(20), 20)).toBeCloseTo(1, 2);
  expect(drug.mbc_mg_l / levelFor(-3, 24)).toBeCloseTo(1, 2);
  const fastest = KILL.rate / (1 + (KILL.halfMax / (10 * drug.mic_mg_l)) ** KILL.hill);
  expect(drug.mdk99_h / ((2 * Math.LN10) / (fastest - growth))).toBeCloseTo(1, 2);
  const dosed = [{ ...drugOf("one"), dosing: { constant: drug.mbec_mg_l } }];
  expect(await endOf(cells(dosed, { system: "layers" }))).toBeCloseTo(-3, 2);
  expect(drug.tolerance).toBeCloseTo(drug.mbec_mg_l / drug.mbc_mg_l, 3);
});

test("a saturating kill goes with time above the MIC, a linear one with AUC, and the two are independent", async () => {
  const saturating = drugOf("saturating", { rate: 2, halfMax: 1, hill: 6, restingRate: 2 });
  const linear = drugOf("linear", { rate: 300, halfMax: 300, hill: 1, restingRate: 300 });
  const { drugs, checkerboard } = await assay(cells([saturating, linear]));
  expect(drugs.map(({ fractionation }) => fractionation.best)).toEqual(["share_above_mic", "auc_over_mic_h"]);
  expect(checkerboard).toHaveLength(36);
  for (const well of checkerboard) expect(Math.abs(well.excess_over_bliss.value)).toBeLessThan(0.02);
});

test("the command gives null for a film that no level clears, a rising MBEC, and replaces nothing", () => {
  const folder = scratch();
  writeFileSync(
    join(folder, "s.yaml"),
    "{ name: <b>, defaults: laboratory, step: 15 min, drugs: [{ name: tobramycin }] }",
  );
  const { stdout, stderr } = biofilm(folder, "assay", "s.yaml", "--json", "--jobs", "1", "--out", "out");
  expect(stdout).toBe(readFileSync(join(folder, "out/assay.json"), "utf8"));
  expect(stderr).toMatch(/assayed as layers[\s\S]*no guide to treating patients/);
  const [{ mbec_mg_l, tolerance, thicknesses }] = JSON.parse(stdout).drugs;
  expect([mbec_mg_l, tolerance]).toEqual([null, null]);
  const levels = thicknesses.map(({ mbec_mg_l }) => mbec_mg_l.value ?? 1e9);
  expect(levels).toEqual(levels.toSorted((a, b) => a - b));
  expect(levels[0]).toBeLessThan(10);
  expect(readFileSync(join(folder, "out/report.html"), "utf8")).not.toContain("<h1><b>");
  const before = folderContents(folder);
  expect(biofilm(folder, "assay", "s.yaml", "--out", "out")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--force/),
  });
  expect(folderContents(folder)).toEqual(before);
});

test("a broth that does not grow, a drug that does nothing and no drug at all are each named", async () => {
  const still = await assay({ drugs: [{ name: "colistin" }], film: { height: 20 }, step: "30 min" });
  expect([still.drugs[0].mic_mg_l, still.notes.join()]).toEqual([0, expect.stringMatching(/does not grow/)]);
  const idle = await assay(cells([drugOf("idle", { rate: 0.01, halfMax: 1 })]));
  expect(idle.drugs[0]).toMatchObject({ mic_mg_l: null, mbc_mg_l: null, mdk99_h: null });
  await expect(assay({})).rejects.toThrow(/none to assay/);
});
