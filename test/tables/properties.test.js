// What must hold of any table, tried on simulated experiments in many layouts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseGrid } from "../../src/input/table/formats/text.ts";
import { parseKillCurves } from "../../src/input/table/kill-curves.ts";
import { flat } from "./flat.js";

const LEVELS = [0, 2, 16];
const TIMES = [0, 2, 8, 24];
const label = (level) => (level === 0 ? "control" : `${level} mg/l`);

/** For each level and time, colonies at a tenfold step. */
const experiments = fc
  .array(fc.tuple(fc.integer({ min: 20, max: 300 }), fc.integer({ min: 0, max: 5 })), { minLength: 12, maxLength: 12 })
  .map((plates) =>
    plates.map(([colonies, given], at) => {
      const [level, time] = [LEVELS[at >> 2], TIMES[at % 4]];
      const step = time === 0 ? 5 : given;
      return { level, time, colonies, step, count: colonies * 10 ** step };
    }),
  );

const pivot = (samples, down, across, corner, heads, first, cells) => [
  [corner, ...[...new Set(samples.map(across))].flatMap(heads)],
  ...[...new Set(samples.map(down))].map((key) => [
    first(key),
    ...samples.filter((one) => down(one) === key).flatMap(cells),
  ]),
];
const [timeOf, levelOf] = [({ time }) => time, ({ level }) => level];
const long = (header, row) => (samples) => [header.split(","), ...samples.map(row)];
const shareOf = ({ colonies, step }) => colonies / 300 / 10 ** (5 - step);
const asCount = ({ count }) => Math.log10(count);

/** [name, the table of an experiment, the log10 value of a sample] */
const LAYOUTS = [
  ["long", long("conc,time_h,CFU/ml,sd,notes", (s) => [s.level, s.time, s.count, 9, "ok"]), asCount],
  ["labelled", long("strain,Treatment,time_h,log10 CFU", (s) => ["PAO1", label(s.level), s.time, asCount(s)]), asCount],
  ["factors", long("conc,time_h,CFU,dilution", (s) => [s.level, s.time, s.colonies, 10 ** s.step]), asCount],
  [
    "exponents",
    long("conc,time_h,count,dilution,plated (ul)", (s) => [s.level, s.time, s.colonies, -s.step, 100]),
    (s) => asCount(s) + 1,
  ],
  ["wide", (all) => pivot(all, timeOf, levelOf, "time_h", label, String, (s) => s.count), asCount],
  [
    "wide summaries",
    (all) =>
      pivot(
        all,
        timeOf,
        levelOf,
        "time_h",
        (c) => ["mean", "SD", "N"].map((part) => `${label(c)} ${part}`),
        String,
        (s) => [s.count, 9, 3],
      ),
    asCount,
  ],
  [
    "pairs across",
    (all) =>
      pivot(
        all,
        levelOf,
        timeOf,
        "conc",
        (t) => [`${t}_n`, `${t}_dil`],
        String,
        (s) => [s.colonies, s.step],
      ),
    asCount,
  ],
  [
    "powers in headers",
    (all) =>
      pivot(
        all,
        levelOf,
        timeOf,
        "conc",
        (t) => `CFU/ml ${t} h (x10^${t / 2})`,
        String,
        (s) => s.count / 10 ** (s.time / 2),
      ),
    asCount,
  ],
  [
    "bare percentages",
    long("conc,time_h,survival", (s) => [s.level, s.time, 100 * shareOf(s)]),
    (s) => Math.log10(shareOf(s)),
  ],
  [
    "reductions",
    long("conc,time_h,LR", (s) => [s.level, s.time, -Math.log10(shareOf(s))]),
    (s) => Math.log10(shareOf(s)),
  ],
  [
    "NONMEM",
    long("ID,TIME,EVID,LNDV,CONC", (s) => [s.level + 1, s.time, 0, Math.log(s.count), s.time === 0 ? s.level : "."]),
    asCount,
  ],
];

const orders = fc.array(fc.nat(), { minLength: 20, maxLength: 20 });
const reorder = (items, keys) => [...items.keys()].sort((a, b) => keys[a] - keys[b]).map((at) => items[at]);
const shuffled = ([header, ...rows], rowKeys, columnKeys) =>
  [header, ...reorder(rows, rowKeys)].map((row) => reorder(row, columnKeys));
const read = (rows) => parseKillCurves(parseGrid(rows.map((row) => row.join(",")).join("\n")));

test.each(LAYOUTS)("%s: the order of rows and columns changes no value, scale or role", (_, tableOf, truthOf) => {
  const kindsOf = ({ columns }) =>
    columns.map(({ name, role }) => `${name}: ${role.replace(/column \d+/g, "")}`).sort();
  fc.assert(
    fc.property(experiments, orders, orders, (samples, rowKeys, columnKeys) => {
      const [plain, mixed] = [read(tableOf(samples)), read(shuffled(tableOf(samples), rowKeys, columnKeys))];
      const truth = samples.map((s) => `${s.level}@${s.time}=${Number(truthOf(s).toFixed(3)) + 0}`);
      expect(flat(mixed).sort()).toEqual(truth.sort());
      expect([mixed.scale, kindsOf(mixed)]).toEqual([plain.scale, kindsOf(plain)]);
    }),
    { seed: 1, numRuns: 8 },
  );
});

test("the order of rows and columns changes no measured course", () => {
  const levels = { 0: 20, 2: 11, 8: 2, 24: 0.5 };
  const tableOf = long("arm,time_h,conc,cfu", (s) => [`arm ${s.level}`, s.time, s.level * levels[s.time], s.count]);
  const curvesOf = (rows) => read(rows).curves.toSorted((a, b) => a.group.localeCompare(b.group));
  fc.assert(
    fc.property(experiments, orders, orders, (samples, rowKeys, columnKeys) => {
      const curves = curvesOf(shuffled(tableOf(samples), rowKeys, columnKeys));
      expect(curves).toEqual(curvesOf(tableOf(samples)));
      expect(curves[2].doses[0].table.join(" ")).toBe("0,40 2,22 8,4 24,1");
    }),
    { seed: 1, numRuns: 15 },
  );
});

test("every line gives a value or is reported, and every column has a role", () => {
  const strays = fc.constantFrom(
    "4,2,,",
    "4,,1e4,",
    ",2,1e4,",
    "4,-1,1e4,",
    "4,2,TNTC,",
    "4,2,>300,",
    "4,2,1e4*,",
    "Total,2,1e4,",
    "# 4,2,1e4,",
    "by AB",
  );
  fc.assert(
    fc.property(experiments, fc.array(strays, { maxLength: 8 }), orders, (samples, added, keys) => {
      const body = reorder([...samples.map((s) => `${s.level},${s.time},${s.count},x`), ...added], keys);
      const { curves, columns, notes } = read([
        ["Experiment 3"],
        ["conc,time_h,cfu,who"],
        [`0,0,1e6,x`],
        ...body.map((line) => [line]),
      ]);
      const reported = notes
        .flatMap((note) => /^Left out lines? (.*?):/.exec(note)?.[1].split(", ") ?? [])
        .flatMap((run) => {
          const [first, last = first] = run.split("-").map(Number);
          return Array.from({ length: last - first + 1 }, (_, at) => first + at);
        });
      expect(new Set(reported)).toEqual(
        new Set([1, ...body.flatMap((line, at) => (added.includes(line) ? at + 4 : []))]),
      );
      expect(curves.flatMap(({ points }) => points)).toHaveLength(samples.length + 1);
      expect(columns.map(({ role }) => role)).toEqual(["concentration", "time, in h", "counts", "unused"]);
    }),
    { seed: 1, numRuns: 50 },
  );
});
