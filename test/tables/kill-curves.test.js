import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseDosingTable } from "../../src/input/dosing-table.ts";
import { readNumber, tidy } from "../../src/input/table/cells/numbers.ts";
import { gridFrom } from "../../src/input/table/formats/bytes.ts";
import { parseGrid } from "../../src/input/table/formats/text.ts";
import { parseKillCurves } from "../../src/input/table/kill-curves.ts";
import { InputError } from "../../src/scenario/errors.ts";
import { flat } from "./flat.js";
import { workbook } from "./workbook.js";

const read = (text, options) => parseKillCurves(parseGrid(text), options);

const SAME = ["0@0=6", "0@0.5=6", "0@2=7", "2.5@0=6", "2.5@0.5=5", "2.5@2=3"];
const long = (header, row) =>
  [
    header,
    ...[
      [0, 0, 6],
      [0, 0.5, 6],
      [0, 2, 7],
      [2.5, 0, 6],
      [2.5, 0.5, 5],
      [2.5, 2, 3],
    ].map((values, at) => row(...values, at)),
  ].join("\n");
const comma = (number) => String(number).replace(".", ",");

describe("the same data", () => {
  test.each([
    ["long", long("conc,time_h,cfu", (c, t, y) => `${c},${t},${10 ** y}`)],
    ["with the spread first", long("Concentration,time,cfu_sd,se,mean cfu", (c, t, y) => `${c},${t},9,9,${10 ** y}`)],
    [
      "with colonies beside the count",
      long("count \tdilution\tCFU.per.ml\tdrug.conc\thours", (c, t, y) => `10\t100\t1.00E+0${y}\t${c}\t${t}`),
    ],
    [
      "as log10, in minutes and ng/ml",
      long("Dose (ng/mL),Time (min),Log10CFU", (c, t, y) => `${1000 * c},${60 * t},${y}`),
    ],
    [
      "as natural logs by multiples of the MIC",
      long("ID,MIC,XMIC,TIME,LNDV", (c, t, y) => `${c + 1},0.5,${2 * c},${t},${y * Math.LN10}`),
    ],
    ["in millions", long("conc,t,CFU/ml (x10^6)", (c, t, y) => `${c},${t},${10 ** (y - 6)}`)],
    [
      "German",
      long(
        "Versuch 3;;\n;;\nKonzentration;Zeit [h];KBE/ml",
        (c, t, y) => `${comma(c)};${comma(t)};${(10 ** y).toLocaleString("de")}`,
      ),
    ],
    ["with grouped thousands", long("conc,time,cfu", (c, t, y) => `${c},${t},"${(10 ** y).toLocaleString("en")}"`)],
    ["from R, with row names", long('"conc" "time" "cfu"', (c, t, y, at) => `"${at + 1}" ${c} ${t} 1e+0${y}`)],
    ["from pandas, with an index", long(",conc,time,cfu", (c, t, y, at) => `${at},${c},${t},${10 ** y}`)],
    ["with a name for each sample", long("sample,conc,time,cfu", (c, t, y, at) => `S${at},${c},${t},${10 ** y}`)],
    [
      "with doses in the groups' names",
      long("Treatment,Time,CFU", (c, t, y) => `${c ? `TOB ${c} µg/mL` : "Growth control"},${t} h,1×10^${y}`),
    ],
    [
      "under a title that speaks of time",
      long("Time-kill assay,2024\nconc,time,cfu", (c, t, y) => `${c},${t},${10 ** y}`),
    ],
    ["wide", "Time (h),Control,2.5 mg/L\n0,1e6,1e6\n0.5,1e6,1e5\n2,1e7,1000"],
    ["wide, with a blank corner", ",0,2.5\n0,1e6,1e6\n0.5,1e6,1e5\n2,1e7,1000"],
    ["wide, behind # and in spaces", "# 0.0 2.5\n0 1e6 1e6\n0.5 1e6 1e5\n2 1e7 1000"],
    [
      "wide, with decimal commas and spaces",
      "Zeit  0  2,5\n0  1000000  1000000\n0,5  1000000  100000\n2  10000000  1000",
    ],
    ["wide, with the scale in the title", "Log10 CFU/ml\ntime\tuntreated\tconc_2.5\n0\t6\t6\n0.5\t6\t5\n2\t7\t3"],
    ["wide, with a row of units", "time,control,2.5 mg/l\nmin,log10 CFU,log10 CFU\n0,6,6\n30,6,5\n120,7,3"],
    ["with the times across", "conc (mg/l),0 h,30 min,2 h\n0,1e6,1e6,1e7\n2.5,1e6,1e5,1e3"],
    ["with bare times across", "Time (h),0,0.5,2\ncontrol,1e6,1e6,1e7\n2.5 mg/l,1e6,1e5,1e3"],
    ["with numbered times across", "treatment,T0,T0.5,T2\ncontrol,1e6,1e6,1e7\n2.5 mg/l,1e6,1e5,1e3"],
  ])("%s", (_, text) => expect(flat(read(text))).toEqual(SAME));

  test("in a workbook, beside a sheet of notes", () => {
    const data = [
      ["Kill curves"],
      ["time (h)", 0, 2.5],
      [0, 1e6, 1e6],
      [0.5, 1e6, "100000"],
      [1, "#DIV/0!", "#N/A"],
      [2, 1e7, 1000],
    ];
    const table = parseKillCurves(gridFrom(workbook({ notes: [["By AB"]], data }), undefined, ""));
    expect(flat(table)).toEqual(SAME);
    expect(table.notes.join()).toMatch(/Left out line 5/);
    const two = workbook({
      first: [
        ["t", "y"],
        [0, 1],
        [1, 2],
      ],
      data,
    });
    expect(() => gridFrom(two, undefined, "Choose.")).toThrow(/several sheets with data: "first", "data". Choose/);
    expect(flat(parseKillCurves(gridFrom(two, "Data", "")))).toEqual(SAME);
  });
});

test.each([
  ["replicates in columns", "time,conc,rep1,rep2\n0,1,1e6,1e5\n2,1,1e4,1e3", {}, ["1@0=6", "1@0=5", "1@2=4", "1@2=3"]],
  [
    "replicates under merged headers",
    ",Control,,4 mg/l,\ntime,rep 1,rep 2,rep 1,rep 2\n0,1e6,1e5,1e4,1e3",
    {},
    ["0@0=6", "0@0=5", "4@0=4", "4@0=3"],
  ],
  ["replicates without names", "time,Control,,4 mg/l,\n0,1e6,1e5,1e4,1e3", {}, ["0@0=6", "0@0=5", "4@0=4", "4@0=3"]],
  ["fractions of the MIC", "time,1/4 MIC,MIC,4xMIC\n0,1e6,1e5,1e4", { mic: 2 }, ["0.5@0=6", "2@0=5", "8@0=4"]],
  ["limits", "time,cfu\n0,1e6\n1,<100\n2,0\n3,ND\n4,<LOD", {}, ["?@0=6", "?@1<2", "?@2<2", "?@3<2", "?@4<2"]],
  ["columns by their places", "1,0,1e6\n1,2,1e4", { concentration: "1", time: "2", value: "3" }, ["1@0=6", "1@2=4"]],
  ["a given limit", "time,cfu\n0,1e6\n1,50\n2,0\n3,100", { lod: 100 }, ["?@0=6", "?@1<2", "?@2<2", "?@3=2"]],
  ["a limit for logs, as a log", "time,log cfu\n0,6\n1,1.5\n2,0", { lod: 2 }, ["?@0=6", "?@1<2", "?@2<2"]],
  ["a limit for logs, as a count", "time,log cfu\n0,6\n1,1.5", { lod: 100 }, ["?@0=6", "?@1<2"]],
  [
    "a flag on the lowest values",
    "TIME,LNDV,F\n0,9.21034,0\n1,0.1,1\n2,0.1,1\n3,0.1,1",
    { lod: 10 },
    ["?@0=4", "?@1<1", "?@2<1", "?@3<1"],
  ],
  ["percent survival", "time,survival (%)\n0,100\n1,0.1", { concentration: "2" }, ["2@0=0", "2@1=-3"]],
  ["small percentages", "time,% dead\n0,0\n1,90", {}, ["?@0=0", "?@1=-1"]],
  ["log reductions", "time,log reduction\n0,0\n1,3", {}, ["?@0=0", "?@1=-3"]],
  [
    "two drugs, absent at time 0",
    "group,d1,d2,time,cfu\n1,0,0,0,1\n1,4,1,2,0.01",
    { concentration: ["a=d1", "b=d2"], multiplier: 1e6 },
    ["4+1@0=6", "4+1@2=4"],
  ],
  [
    "chosen rows",
    "day,conc,time,cfu\n1,1,0,1e6\n2.0,1,0,1e5\n3,1,0,1e4",
    { where: ["day=2", "day=3"] },
    ["1@0=5", "1@0=4"],
  ],
])("reads %s", (_, text, options, expected) => expect(flat(read(text, options))).toEqual(expected));

test("keeps strains apart, and names the drug", () => {
  const { curves } = read("strain,Tobramycin (mg/l),time,cfu\nA,1,0,1e6\nA,1,2,1e5\nB,1,0,1e6\nB,1,2,1e3");
  expect(curves.map(({ group, doses }) => [group, doses])).toEqual(
    ["A", "B"].map((group) => [group, [{ drug: "tobramycin", level: 1 }]]),
  );
});

test("reports every row that it leaves out", () => {
  const { notes } = read(
    "time_h,conc,cfu\n-4,1,1e5\n0,1,1e6\n1,1,\n2,1,#DIV/0!\n3,1,TNTC\n4,,1e3\n#5,1,1e3\nMean,1,5e5\n6,1,>300\nby AB",
  );
  expect(notes.map((note) => Number(/^Left out line (\d+): /.exec(note)[1])).sort((a, b) => a - b)).toEqual([
    2, 4, 5, 6, 7, 8, 9, 10, 11,
  ]);
});

test.each([
  ["a,b,cfu\n0,1,1e6\n1,1,1e5", /--time\.\nColumns found: "a", "b", "cfu"/],
  ["time,conc,x,z\n0,1,1e6,3\n1,1,1e5,4", /--value/],
  ["time,data\n0,0\n1,0.5", /--scale/],
  ["time,cfu\n0,6.1\n1,4.2", /--scale/],
  ["time,cfu\n0,1e6\n60,1e4", /--time-unit/],
  ["time,conc,dose,cfu\n0,1,2,1e6", /--concentration/],
  ["time,conc (µM),cfu\n0,1,1e6", /molar/],
  ["time,cfu\n0,1e6\n1,1O0", /line 3: "1O0" is not a number/],
  ['time,cfu\n0,"1e6\n1,1e5\n2,1e4\n3,1e3', /line 2: a quote is opened/],
  ["time,1 mg/l,2 mg/l\n0,1e6,1e6\n1,1e5,1e4\ntime,4 mg/l,8 mg/l\n0,1e6,1e6\n1,1e3,1e2", /line 4: .*another table/],
  ["", /holds no table/],
])("refuses %j, and says what would settle it", (text, message) => expect(() => read(text)).toThrow(message));

test("refuses a workbook that unpacks hugely, reaches far, or is damaged", () => {
  const refusal = (bytes, message) => expect(() => gridFrom(bytes, undefined, "")).toThrow(message);
  refusal(workbook({ data: " ".repeat(34e6) }), /unpacked workbook.*over the limit/);
  refusal(workbook({ data: '<row r="1048576"><c r="ZZ1048576"><v>1</v></c></row>' }), /cells is over the limit/);
  refusal(workbook({ data: [[1, 2]] }).slice(0, 200), /damaged/);
});

test("a number reads back from any locale's spelling", () => {
  const spelled = fc.tuple(
    fc.integer({ min: -1e9, max: 1e9 }),
    fc.constantFrom(["en", "."], ["de", ","], ["fr", ","], ["de-CH", "."], ["sv", ","], ["en-IN", "."]),
  );
  fc.assert(
    fc.property(spelled, ([whole, [locale, mark]]) => {
      expect(readNumber(tidy((whole / 1000).toLocaleString(locale)), mark)).toEqual({ amount: whole / 1000, unit: "" });
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("any text gives finite values or an InputError", () => {
  const names = [
    "time",
    "Time (min)",
    "conc",
    "cfu",
    "log cfu",
    "survival",
    "% dead",
    "group",
    "drug",
    "MIC",
    "2 h",
    "4x MIC",
    "control",
    "blq",
    "dilution",
    "10^-2",
    "LR",
    "DV",
    "DVID",
    "SD",
    "",
    "0",
    "__proto__",
  ];
  const cells = [
    "0",
    "1",
    "2",
    "2.5",
    "1e6",
    "1,200",
    "-3",
    "<100",
    "ND",
    "",
    "NA",
    "1e400",
    "1e-400",
    "1:30",
    '"',
    "#",
    "50%",
    "1/0",
    ".",
    ">5",
    "Total",
    "control",
  ];
  const row = (words, width) =>
    fc.array(
      fc.oneof(
        { weight: 20, arbitrary: fc.constantFrom(...words) },
        { weight: 1, arbitrary: fc.string({ unit: "binary" }) },
      ),
      { minLength: width, maxLength: width + 1 },
    );
  const table = fc
    .tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(",", ";", "\t", " "))
    .chain(([width, separator]) =>
      fc
        .tuple(
          row(names, width),
          fc.array(row([...cells, ...cells.slice(0, 5), ...cells.slice(0, 5)], width), { maxLength: 5 }),
        )
        .map(([header, rows]) => [header, ...rows].map((line) => line.join(separator)).join("\n")),
    );
  const options = fc.record(
    {
      scale: fc.constantFrom("cfu", "log10", "ln", "survival", "dead-fraction", "log-reduction"),
      at: fc.constant("24"),
      lod: fc.constantFrom(0, 2, 100),
      time: fc.constant("1"),
    },
    { requiredKeys: [] },
  );
  const readers = [
    (text, given) =>
      read(text, given).curves.flatMap(({ points, doses = [] }) => [
        ...points.flatMap(({ time, log10 }) => [time, log10]),
        ...doses.map(({ level }) => level),
      ]),
    (text) => parseDosingTable(parseGrid(text)).points.flat(),
  ];
  let accepted = 0;
  fc.assert(
    fc.property(
      fc.oneof({ weight: 9, arbitrary: table }, { weight: 1, arbitrary: fc.string({ unit: "binary" }) }),
      options,
      (text, given) => {
        for (const reader of readers) {
          try {
            expect(reader(text, given).every(Number.isFinite)).toBe(true);
            accepted++;
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        }
      },
    ),
    { seed: 1, numRuns: 400 },
  );
  expect(accepted).toBeGreaterThan(8);
});
