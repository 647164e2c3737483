import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { interpolate } from "../../src/fit/data/study.ts";
import { biofilm, ROOT, readCsv, scratch } from "../cli.js";
import { workbook } from "../tables/workbook.js";
import { truthOf } from "./simulated.js";

const EXAMPLE = join(ROOT, "examples/kill-curves.csv");
const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, "fit.json"), "utf8"));

test("the example gives back the values it was simulated with", () => {
  const folder = scratch();
  expect(biofilm(folder, "fit", EXAMPLE).stdout).toMatch(/levofloxacin: toxicity/);
  const { parameters } = summaryIn(join(folder, "results/kill-curves"));
  const [toxicity, tolerant] = ["drugs.0.toxicity", "tolerantFraction"].map((wanted) =>
    parameters.find(({ name }) => name === wanted),
  );
  expect(toxicity.value).toBeCloseTo(0.05, 2);
  expect(Math.log10(tolerant.value)).toBeCloseTo(-3, 0);
});

test("a study of dead fractions under two drugs gives a scenario that reproduces each curve", async () => {
  const folder = scratch();
  const dosings = [
    { "<b>": { constant: 5, from: 0 } },
    { "<b>": { constant: 20, from: 0, until: 4 } },
    {
      colistin: {
        table: [
          [0, 10],
          [6, 0],
        ],
      },
    },
  ];
  const truth = await truthOf({ "drugs.0.toxicity": 0.01, "drugs.1.toxicity": 1, tolerantFraction: 0.15 }, dosings);
  const times = Array.from({ length: 20 }, (_, at) => 0.3 + 1.1 * at);
  for (const [at, { survival }] of truth.entries())
    writeFileSync(
      join(folder, `${at}.xlsx`),
      workbook({ data: [["Hour", "Data"], ...times.map((time) => [time, 1 - 10 ** survival(time)])] }),
    );
  writeFileSync(join(folder, "levels.csv"), "time_min,mg/l\n0,10\n360,0\n");
  const curves = dosings.map((dosing, at) => ({
    file: `${at}.xlsx`,
    dosing: at < 2 ? dosing : { Colistin: { table: "levels.csv" } },
  }));
  writeFileSync(join(folder, "study.yaml"), JSON.stringify({ scale: "dead-fraction", curves }));
  expect(biofilm(folder, "fit", "study.yaml", "--out", "fit").status).toBe(0);
  const summary = summaryIn(join(folder, "fit"));
  expect(summary.rmse).toBeLessThan(0.002);
  expect(readFileSync(join(folder, "fit/report.html"), "utf8")).not.toContain("<b>: toxicity");
  for (const [at, { dosing, points, rmse }] of summary.curves.entries()) {
    const settings = ["<b>", "colistin"].flatMap((drug, index) => [
      "--set",
      `drugs.${index}.dosing=${JSON.stringify(dosing[drug] ?? { constant: 0 })}`,
    ]);
    // The scenario is dosed as the first curve already.
    expect(
      biofilm(folder, "run", "fit/fitted.yaml", "--out", `run${at}`, "--quiet", ...(at > 0 ? settings : [])).status,
    ).toBe(0);
    const dead = readCsv(join(folder, `run${at}/timeseries.csv`)).map((row) => [
      row.time_h,
      1 - 10 ** row.log10_survival,
    ]);
    for (const { time_h, fitted } of points) expect(interpolate(dead, time_h)).toBeCloseTo(fitted, 2);
    expect(rmse).toBeLessThan(0.002);
  }
});
