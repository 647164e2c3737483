import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fitStudy, loadStudy } from "../../dist/node.js";
import { biofilm, folderContents, scratch } from "../cli.js";
import { workbook } from "../tables/workbook.js";

const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, "fit.json"), "utf8"));

test("--check prints the table, writes nothing, and keeps names as text", () => {
  const folder = scratch();
  writeFileSync(
    join(folder, "t.csv"),
    Buffer.from("group;µg/ml;min;cfu\n=A1;0,5;0;1000\n=A1;0,5;30;<10\n=B;0;0;100\n=B;0;30;\n", "latin1"),
  );
  const { stdout, stderr } = biofilm(folder, "fit", "t.csv", "--check", "--group", "group");
  expect(stdout).toBe(
    `group,concentration_mg_l,time_h,log10_value,censored\n"'=A1",0.5,0,3,false\n"'=A1",0.5,0.5,1,true\n"'=B",0,0,2,false\n`,
  );
  expect(stderr).toMatch(/Left out line 5: no value/);
  expect(existsSync(join(folder, "results"))).toBe(false);
});

test("colonies and their dilutions fit as a kill, the report lists every column, and a second fit replaces nothing", () => {
  const folder = scratch();
  writeFileSync(join(folder, "t.csv"), "time_h,conc,CFU,dilution,<b>\n0,4,44,1e5,x\n2,4,62,1000,x\n6,4,85,10,x\n");
  const { status, stderr } = biofilm(
    folder,
    "fit",
    "t.csv",
    "--out",
    "fit",
    "--fit",
    "drugs.0.toxicity,tolerantFraction",
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/4 +dilution +dilution\n +5 +<b> +unused/)]);
  const { curves, tables } = summaryIn(join(folder, "fit"));
  expect(curves[0].points.at(-1).log10_survival).toBeLessThan(-3);
  expect(tables[0].columns).toHaveLength(5);
  expect(readFileSync(join(folder, "fit/report.html"), "utf8")).toContain("<td>&#60;b&#62;</td><td>unused</td>");
  const before = folderContents(folder);
  expect(biofilm(folder, "fit", "t.csv", "--out", "fit", "--model", "closed-form")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--force/),
  });
  expect(folderContents(folder)).toEqual(before);
});

test("a study file of dead shares is fitted as cells that do not grow, on threads", () => {
  const folder = scratch();
  const rows = [0.5, 1, 2, 3].map((time) => [time, 1 - Math.exp(-time / 2)]);
  writeFileSync(join(folder, "t.xlsx"), workbook({ data: [["Hour", "Data"], ...rows] }));
  writeFileSync(join(folder, "study.yaml"), "{ scale: dead-fraction, curves: [{ file: t.xlsx, dosing: { a: 5 } }] }");
  const { stdout } = biofilm(folder, "fit", "study.yaml", "--model", "broth", "--jobs", "2", "--json");
  const { rmse, notes } = JSON.parse(stdout);
  expect(rmse).toBeLessThan(0.005);
  expect(notes.join()).toMatch(/cells that do not grow/);
});

test.each([
  ["curves: [{ file: none.csv }]", /curves\.0: .*none\.csv: no such file/],
  ["curves: [{ file: t.csv, dosng: {} }]", /curves\.0\.dosng: unknown key. Did you mean "dosing"/],
  [
    "curves: [{ file: t.csv, dosing: { new: { constant: -1 } } }]",
    /curves\.0: dosing\.new\.constant: -1 mg\/l is out of range/,
  ],
  ["curves: [{ file: t.csv, dosing: { new: { constant: 4x } } }]", /dosing\.new: needs its level in mg\/l/],
  ["curves: [{ file: t.csv, dosing: { New: 4, new: 8 } }]", /dosing\.new: is given twice/],
  ["curves: [{ file: t.csv, dosing: { colistin: } }]", /dosing\.colistin: has no level/],
  ["curves: [{ file: t.csv, dosing: { colistin: { until: 2 } } }]", /dosing\.colistin: has no level/],
  ["curves: [{ file: t.csv }]", /concentration of "t" is not known/],
])("refuses the study %j", async (text, message) => {
  const folder = scratch();
  writeFileSync(join(folder, "t.csv"), "hours,cfu\n0,1e6\n2,1e4\n");
  writeFileSync(join(folder, "study.yaml"), text);
  await expect(loadStudy(join(folder, "study.yaml")).then(fitStudy)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
