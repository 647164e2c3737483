import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createSimulation, finishSimulation, restoreSimulation, simulate } from "../../src/model/simulate.ts";
import { thin } from "../../src/output/curves.ts";
import { MapSet } from "../../src/output/map.ts";
import { halve, quantise, scaleFor } from "../../src/output/raster.ts";
import { survivalChart } from "../../src/output/report/over-time.ts";
import { runReport } from "../../src/output/report/run-report.ts";
import { ROOT } from "../cli.js";
import { SCENARIOS } from "./scenarios.js";

const embedded = (page, kind) =>
  Array.from(page.matchAll(new RegExp(`class="${kind}">(.*?)</script>`, "g")), ([, json]) => JSON.parse(json));
const codesOf = ({ data }) => inflateSync(Buffer.from(data, "base64"));
const dosingPoints = (result) => survivalChart(result).panels[1].marks[0].data;

test("a code is within one step of its value, on either kind of scale", () => {
  const powers = fc.array(fc.double({ min: -9, max: 3, noNaN: true }), { minLength: 1 });
  fc.assert(
    fc.property(powers, fc.boolean(), (exponents, mayBeLog) => {
      const values = Float32Array.from([0, ...exponents.map((power) => 10 ** power)]);
      const scale = scaleFor([values], mayBeLog);
      const { low, high, log } = scale;
      expect(high).toBe(Math.max(...values));
      quantise(values, scale).forEach((code, at) => {
        const share = log ? Math.log(Math.max(low, values[at]) / low) / Math.log(high / low) : values[at] / high;
        expect(Math.abs(code - 255 * share)).toBeLessThanOrEqual(log ? 2 : 0.501);
      });
    }),
    { seed: 1 },
  );
});

test("halving keeps a lone value, also on an odd edge", () => {
  const values = Float32Array.of(0, 0, 0, 0, 2, 0, 0, 0, 5);
  expect(halve({ block: 1, columns: 3, values })).toEqual({
    block: 2,
    columns: 2,
    values: Float32Array.of(2, 0, 0, 5),
  });
});

test("a uniform field gets its value in place of a map, and one that varies keeps its map", async () => {
  const result = await simulate(SCENARIOS.living);
  const page = runReport(result, "");
  const titles = embedded(page, "map-data").map(({ title }) => title);
  expect(titles).toEqual(expect.arrayContaining(["tobramycin", "Bound tobramycin", "Persisters"]));
  expect(titles).not.toContain("colistin");
  expect(page).toMatch(/<dt>colistin \(mg\/l\)<\/dt><dd [^>]*>1.5</);
});

test("in layers, a drug has a picture only if it differs with depth", async () => {
  const page = runReport(await simulate({ ...SCENARIOS.living, system: "layers" }), "");
  expect(embedded(page, "map-data").map(({ title }) => title)).toEqual(["Live share", "Oxygen", "tobramycin"]);
  expect(page).toContain("The level of colistin is the same at every depth");
});

test("a curve of 100,000 rows is thinned without losing its ends, a spike or a gap", () => {
  const points = Array.from({ length: 100_000 }, (_, row) => [row, Math.sin(row / 50)]);
  [points[31_337][1], points[70_001][1]] = [9, null];
  const kept = thin(points);
  expect(kept.length).toBeLessThan(1300);
  expect(kept).toEqual(expect.arrayContaining([points[0], points[31_337], points[70_001], points.at(-1)]));
  expect(kept).toEqual(kept.toSorted((one, other) => one[0] - other[0]));
});

test("the map of four million tiles is of a size that a page can draw", () => {
  const [width, height] = [4001, 1001];
  const types = new Uint8Array(width * height).fill(1, 0, 400 * width);
  const page = new MapSet([{ width, height, types, tile_um: 1, left_um: 0, time_h: 0 }]).render([]).markup;
  const [[{ types: picture }]] = embedded(page, "map-frames");
  expect(picture).toMatchObject({ step: 4, columns: 1001 });
  expect(codesOf(picture).indexOf(0)).toBe(100 * 1001);
});

test("the dosing shows a pulse that falls between two rows", async () => {
  const drugs = [{ name: "colistin", dosing: { constant: 50, from: 0.501, until: 0.502 } }];
  const result = await simulate({ ...SCENARIOS.starved, drugs });
  expect(result.timeseries.every((row) => row.colistin_bulk_mg_l === 0)).toBe(true);
  expect(dosingPoints(result)).toContainEqual([0.501, 50]);
});

test("the dosing of a branched run is what was given, not its new scenario", async () => {
  const first = await createSimulation(SCENARIOS.starved);
  while (first.step());
  const changes = { duration: 2, drugs: [{ name: "colistin" }] };
  const points = dosingPoints(await finishSimulation(await restoreSimulation(first.save(), { changes })));
  expect([points[0][1], points.at(-1)[1]]).toEqual([0, 2]);
});

test("a film that is gone at its only snapshot has no depth profiles", async () => {
  const page = runReport(await simulate({ ...SCENARIOS.gone, output: { snapshots: [1] } }), "");
  expect(embedded(page, "chart-data").filter(({ title }) => title.endsWith("by depth"))).toEqual([]);
});

test("an unfinished run says so", async () => {
  const simulation = await createSimulation(SCENARIOS.starved);
  expect(runReport(simulation.result(), "")).toContain("not complete: it reached 0 of 1 h");
});

test("docs/output.md names every column and key", async () => {
  const { timeseries, profile, summary } = await simulate({
    ...SCENARIOS.starved,
    drugs: [{ name: "NAME", target: "all", toxicity: 0, referenceConcentration: 1 }],
    strains: [{ name: "NAME" }],
  });
  const manual = readFileSync(join(ROOT, "docs/output.md"), "utf8");
  const names = [timeseries[0], profile[0], summary, summary.drugs[0]].flatMap(Object.keys);
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
