// Any bytes give curves with finite numbers or an InputError, and a small file never grows without a bound.
import fc from "fast-check";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { decodeText } from "../../src/input/decode.ts";
import { parseDosingTable } from "../../src/input/dosing-table.ts";
import { gridFrom } from "../../src/input/table/formats/bytes.ts";
import { parseKillCurves } from "../../src/input/table/kill-curves.ts";
import { InputError } from "../../src/scenario/errors.ts";
import { flat } from "./flat.js";
import { formatted, workbook } from "./workbook.js";

const RUNS = { seed: 1, numRuns: 40 };
const gridOf = (bytes) => gridFrom(bytes, undefined, "");

function expectSound(bytes) {
  const numbers = [
    (grid) =>
      parseKillCurves(grid).curves.flatMap(({ doses = [], points }) => [
        ...doses.map(({ level }) => level),
        ...points.flatMap(({ time, log10 }) => [time, log10]),
      ]),
    (grid) => parseDosingTable(grid).points.flat(),
  ].flatMap((read) => {
    try {
      return read(gridOf(bytes));
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  expect(numbers.filter((number) => !Number.isFinite(number))).toEqual([]);
}

const PIECES = [
  ...'0919.,,;\t\n\n"<>-/#%*() e',
  "",
  "",
  "",
  "1e308",
  "1e-320",
  "10^",
  "ND",
  "mg/l",
  "x MIC",
  "LOD",
  "h",
];
const edits = fc.array(fc.tuple(fc.nat(9999), fc.nat(3), fc.constantFrom(...PIECES)), { minLength: 1, maxLength: 4 });
const edited = (text, changes) =>
  changes.reduce((all, [place, cut, piece]) => {
    const at = place % (all.length + 1);
    return all.slice(0, at) + piece + all.slice(at + cut);
  }, text);

const column = (tag, title, values) =>
  `<${tag}><Title>${title}</Title><Subcolumn>${values.map((value) => `<d>${value}</d>`).join("")}</Subcolumn></${tag}>`;
const prism = (tables) => `<GraphPadPrismFile>${tables}</GraphPadPrismFile>`;

test.each([
  "# LOD 10\ndrug,conc (mg/l),time (h),CFU/ml,notes\nX,0,0,1e6,\nX,0,2,1e7,ok\nX,4,0,1e6,\nX,4,2,<100,",
  "Zeit (h);Control;2 mg/l;4x MIC\n0;1,5e6;1e6;1e6\n0,5;2e6;1e5;0",
  "conc\t0 h count\t0 h dilution\t2 h count\t2 h dilution\n0\t50\t-4\t60\t-5\n4\t45\t-4\t0\t0",
  "ID,TIME,EVID,LNDV,CONC,BLQ\n1,0,0,14,4,0\n1,2,0,9,2,0\n1,4,0,3,.,1",
  "time_min,conc,% survival,LOD\n0,4,100,1\n30,4,12 ± 2,1\n60,4,0,1",
  prism(`<Table>${column("XColumn", "Time (h)", [0, 2])}${column("YColumn", "4 mg/l", [1e6, 1e4])}</Table>`),
])("edits to a text never crash its reader (%#)", (text) => {
  expect(flat(parseKillCurves(gridOf(strToU8(text)))).length).toBeGreaterThan(1);
  fc.assert(
    fc.property(edits, (changes) => expectSound(strToU8(edited(text, changes)))),
    RUNS,
  );
});

const BOOK = workbook({
  data: [
    ["time", "conc", "cfu"],
    [formatted(0, "h:mm"), formatted(500, '0" ng/ml"'), 1e6],
    [formatted(0.25, "h:mm"), 0.5, formatted(1e4, "[<100]0;#,##0")],
  ],
});

test("damage to a workbook's XML or its archive never crashes its reader", () => {
  const parts = Object.entries(unzipSync(BOOK)).map(([name, bytes]) => [name, decodeText(bytes).text]);
  fc.assert(
    fc.property(fc.constantFrom(...parts), edits, fc.nat(BOOK.length - 1), fc.nat(255), (part, changes, at, byte) => {
      const xml = parts.map((one) => [one[0], strToU8(one === part ? edited(one[1], changes) : one[1])]);
      expectSound(zipSync(Object.fromEntries(xml), { level: 0 }));
      expectSound(BOOK.with(at, byte));
    }),
    RUNS,
  );
});

test("a table gives the same curves in any encoding, with any separator, line end and way to write a number", () => {
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text}`),
    (text) => Buffer.from(text, "latin1"),
    (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    (text) => Buffer.from(text, "utf16le").swap16(),
    (text) => Buffer.concat([Buffer.from("# Müller\n", "latin1"), Buffer.from(text)]),
  ];
  const spellings = [String, (n) => n.toExponential(), (n) => n.toExponential().replace("e+", " × 10^")];
  const counts = fc.array(fc.integer({ min: 1e4, max: 1e9 }), { minLength: 3, maxLength: 3 });
  const choices = [encodings, [",", ";", "\t", "|"], ["\n", "\r\n", "\r"], spellings, [String, (t) => t.toUpperCase()]];
  fc.assert(
    fc.property(
      counts,
      ...choices.map((some) => fc.constantFrom(...some)),
      (values, encode, between, end, spell, cased) => {
        const rows = values.map((count, at) => [at / 2, 2.5, spell(count)].join(between));
        const body = rows.map((row) => (between === ";" ? row.replaceAll(".", ",") : row));
        const header = [cased("time (h)"), "conc (µg/ml)", cased("cfu/ml")].join(between);
        const [{ doses, points }] = parseKillCurves(gridOf(encode([header, ...body].join(end)))).curves;
        expect([doses[0].level, ...points.map(({ time, log10 }) => [time, Math.round(10 ** log10)])]).toEqual([
          2.5,
          ...values.map((count, at) => [at / 2, count]),
        ]);
      },
    ),
    RUNS,
  );
});

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1));
const claiming = (size) => {
  const file = Buffer.from(zipSync({ "xl/workbook.xml": new Uint8Array(2 ** 16).map((_, at) => at) }, { level: 0 }));
  file.writeUInt32LE(size, file.lastIndexOf("PK\x01\x02") + 24);
  return file;
};
const farCells = many(1000, (row) => `<row r="${row}"><c r="BXX${row}"><v>1</v></c></row>`).join("");

test.each([
  ["an archive that claims too much", () => claiming(2 ** 26), /unpacked workbook: .* over the limit/],
  [
    "sheets of cells far apart",
    () => workbook({ a: farCells, b: farCells, c: farCells }),
    /cells in all sheets is over/,
  ],
  ["too many tables", () => strToU8(prism("<Table/>".repeat(1001))), /1,001 sheets is over/],
  ["deep XML", () => strToU8(prism(`${"<a>".repeat(200)}${"</a>".repeat(200)}`)), /damaged Prism file/],
  [
    "short rows under a wide header",
    () => strToU8([`time,${many(1999, (at) => `c${at}`)}`, ...many(1100, (at) => `${at},1`)].join("\n")),
    /2,200,000 cells is over/,
  ],
])("%s is refused", (_, make, message) => expect(() => parseKillCurves(gridOf(make()))).toThrow(message));
