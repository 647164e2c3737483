// What a table says outside its cells of data, and labels with more than one number.
import { describe, expect, test } from "vitest";
import { parseDosingTable } from "../../src/input/dosing-table.ts";
import { parseGrid } from "../../src/input/table/formats/text.ts";
import { parseKillCurves } from "../../src/input/table/kill-curves.ts";
import { checkTableOptions } from "../../src/input/table/options.ts";
import { flat, said } from "./flat.js";

const gridOf = (rows) => parseGrid(rows.replaceAll(" | ", "\n"));
const read = (rows, options = {}) => parseKillCurves(gridOf(rows), checkTableOptions(options));

function reads(rows, points, note = /./, options = {}) {
  const table = read(rows, options);
  expect(flat(table).join(" ")).toBe(points);
  expect(said(table)).toMatch(note);
}
const refuses = (rows, message) => expect(() => read(rows)).toThrow(message);

const COUNTS = "time_h,conc,cfu | 0,4,1e6 | 2,4,50 | 4,4,0";
const noted = (note, count = 120) => `time_h,conc,cfu,notes | 0,4,250, | 2,4,${count},${note}`;

describe("a detection limit", () => {
  test.each([
    ["# LOD = 100 CFU/ml"],
    ["Limit of detection: 2 log10 CFU/ml"],
    ["The detection limit was 10^2."],
    ["LOD,100"],
  ])("is taken from %s", (line) => {
    reads(`${line} | ${COUNTS}`, "4@0=6 4@2<2 4@4<2", /Line 1 says .* a count of 100/);
    reads(`${line} | ${COUNTS}`, "4@0=6 4@2=1.699 4@4<1", /That is 10\./, { lod: 10 });
  });

  test.each([
    [`${COUNTS} | # LOD 100`, "4@0=6 4@2<2 4@4<2", /Line 5/],
    ["# LOD 1.3 | time_h,log cfu | 0,6 | 2,ND", "?@0=6 ?@2<1.3"],
    [`# LOD 5 colonies a plate | ${COUNTS}`, "4@0=6 4@2=1.699 4@4<1.699", /no detection limit is taken/],
    [`# LOD 10 | # LOQ 100 | ${COUNTS}`, "4@0=6 4@2=1.699 4@4<1.699", /no detection limit is taken/],
    [`# LOD 1,000 | ${COUNTS}`, "4@0=6 4@2=1.699 4@4<1.699", /no detection limit is taken/],
    ["time_h,log cfu,LOD | 0,6,100 | 2,ND,1", "?@0=6 ?@2<0"],
    ["time_h,% survival | 0,100 | 2,0", "?@0=0 ?@2<-2", /That is 0.01/, { lod: "1%" }],
    ["time_h,survival | 0,1 | 2,0", "?@0=0 ?@2<-2", /That is 0.01/, { lod: "1%" }],
    [noted("below LOD", "<10"), "4@0=2.398 4@2<1"],
    ["time_h,cfu,BLQ | 0,1e6,FALSCH | 2,100,WAHR | 4,100,<LOQ", "?@0=6 ?@2<2 ?@4<2"],
    ["time_h,cfu,BLQ | 0,1e6,0 | 2,100,maybe", "?@0=6 ?@2=2", /"maybe" under "BLQ" is not taken as a mark/],
    ["time_h,cfu,CENS | 0,1e6,0 | 2,1e9,-1", "?@0=6", /line 3: the value is ">/],
  ])("is read in %s", reads);

  test.each([
    [noted("below LOD"), /line 3: "below LOD" speaks of a value below the limit.*--ignore notes/],
    [noted("LOD 100"), /line 3: .*Give it with --lod/],
    ["time_h,log cfu | 0,6 | 2,<10", /line 3: "<10" looks like a count/],
  ])("is asked about in %s", refuses);
});

describe("a remark", () => {
  test.each(["diluted 1:100", "1/1000", "10^-3 plate", "100x", "-2", "neat"])(
    "%s beside colonies stops the reading",
    (note) => {
      refuses(noted(note), /line 3: .* speaks of a dilution.*--ignore notes/);
      reads(noted(note), "4@0=2.398 4@2=2.079", /unused: --ignore/, { ignore: "notes" });
    },
  );

  test.each([
    ["time_h,conc,cfu | 0,4,250,1:1000 | 2,4,120", /line 2: "1:1000" speaks of a dilution.*delete it/],
    ["time_h,conc,cfu | 0,4,250 | # from here undiluted | 2,4,120", /line 3: .*speaks of a dilution/],
    [`# concentrations in ng/ml | ${COUNTS}`, /line 1: .*Write the unit in the header "conc"/],
    [`${COUNTS} | levels are multiples of the MIC`, /line 5: .*may give the unit/],
    ["# times in days | time,cfu | 0,1e6 | 2,1e4", /line 1: .*--time-unit/],
  ])("stops %s", refuses);

  test.each([
    [noted("counted 1/10/2024 at 11:10"), "4@0=2.398 4@2=2.079"],
    [noted("diluted 1:100", 12000), "4@0=2.398 4@2=4.079", /Line 3 says .* No dilution is taken/],
    ["time_h,cfu,notes | 0,1e6, | 2,500,plated neat", "?@0=6 ?@2=2.699", /No dilution is taken/],
    [noted("contaminated"), "4@0=2.398 4@2=2.079", /Line 3 says "contaminated". Such a row is read/],
    ["Stock of 10 mg/ml at 4x MIC | time_h,conc,cfu | 0,4,1e6", "4@0=6"],
    ["# in ng/ml | time_h,conc,cfu | 0,4,1e6", "0.004@0=6", /in ng\/ml/, { concentrationUnit: "ng/ml" }],
  ])("lets %s be read", reads);

  test.each([
    ["Levels in ng/ml | time_h,conc | 0,100 | 2,300", /header "conc"/],
    ["# time in days | time,conc | 0,1 | 2,3", /header "time"/],
  ])("stops the dosing table %s", (rows, message) => expect(() => parseDosingTable(gridOf(rows))).toThrow(message));

  test.each([
    ["time,tobramycin (mg/l) | 0,1 | 2,3", /names another drug/],
    ["time_h,time_min,conc | 0,0,1 | 2,30,3", /and not from "time_min"/],
  ])("is made on the dosing table %s", (rows, note) =>
    expect(parseDosingTable(gridOf(rows), "colistin").notes.join()).toMatch(note),
  );
});

test.each([
  ["time_h,rep,cfu | 0,1,1e6 | 0,2,1e6 | 0,All,2e6", "?@0=6 ?@0=6", /line 4: a total/],
  ["time_h,strain,conc,cfu | 0,A,4,1e6 | 0,B,4,1e6 | 0,pooled,4,2e6", "4@0=6 4@0=6", /line 4: a total/],
  ["drug,conc,time_h,cfu | X,4,0,1e6 | X,4,2,1e4 | Total,8,2,1010000", "4@0=6 4@2=4", /line 4: a total/],
  ["drug,conc,time_h,cfu | colistin,4,0,1e6 | tobramycin,4,0,1e6 | all,4,0,1e5", "4@0=6 4@0=6 4@0=5"],
])("totals are told from data in %s", reads);

describe("a number", () => {
  test.each([
    ["PA14 cipro 2 mg/l", "2"],
    ["ATCC 27853 colistin 0.5x MIC", "0.5"],
    ["tobramycin 4 mg/l and colistin 2 mg/l", "4+2"],
    ["2 mg/l (4x MIC)", "2"],
    ["cip_0p5", "?"],
    ["cip 0p5 mg/l", "0.5"],
    ["1/2 mg/l", "0.5"],
    ["TOB 4 mg/l / CST 2 mg/l", "?"],
    ["pip/tazo 16/4 mg/l", "?"],
    ["0.5-1 mg/l", "?"],
    ["cip_0_25_mg_l", "?"],
  ])("in the label %s is the dose %s", (label, dose) =>
    reads(`time_h,control,${label} | 0,1e6,1e5`, `0@0=6 ${dose}@0=5`),
  );

  test.each([
    ["time_h,conc_ngmL,cfu | 0,500,1e6", "0.5@0=6"],
    ["time_h,conc,MIC (ng/ml),cfu | 0,4x MIC,500,1e6", "2@0=6"],
    ["time_h,CFU/ml (x1000) | 0,100", "?@0=5"],
    ["time_h,CFU/ml (x106) | 0,100", "?@0=8"],
    ["conc,0 h,.5 h | 4,1e6,1e5", "4@0=6 4@0.5=5"],
    ["time_h,log cfu | 0,6 | 2,-99.0", "?@0=6", /a code for a missing one/],
    ["time_h,conc,cfu | 0,<0.5,1e6", "0@0=6", /"<0.5" is below the limit of its assay/],
    [COUNTS, "4@0=6", /no row has "3"/, { where: ["time_h=0", "time_h=3"] }],
  ])("is read in %s", reads);

  test.each(["1/2 h", "½ h", "1:30 h", "1h30", "1 h 30 min", "0p5h", "0_5h"])(
    "in the header %s is not half read",
    (time) => refuses(`conc,0 h,${time},4 h | 4,1e6,1e5,1e4`, /is not one number/),
  );

  test.each([
    ["time_h,cfu | 0,12000²", /"12000\^2" is not a number/],
    ["time_h,conc,cfu | 0,1½x MIC,1e6", /not a concentration/],
    ["time_h,conc,cfu | 0,16/4,1e6", /not a concentration/],
    ["time_h,conc_nanograms,cfu | 0,16,1e6", /not a mass per volume/],
    ["time_h,conc (mg/l x 10^-3),cfu | 0,16,1e6", /power of ten/],
    ["time_h,cfu | 0,1e6 | 2,4.2 log", /line 3: .*not on the scale/],
    ["time_h,cfu | 0,1e6 | 2,10%", /line 3: .*not on the scale/],
    ["time_h,log cfu | 0,6 | 2,10 CFU/ml", /line 3: .*not on the scale/],
  ])("is refused in %s", refuses);
});
