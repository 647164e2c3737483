import fc from "fast-check";
import { expect, test } from "vitest";
import { bulkCurve } from "../../src/model/common/dosing.ts";
import { exposureOf } from "../../src/model/common/exposure.ts";

const exposure = (dosing, referenceConcentration, end) =>
  exposureOf({ name: "a", toxicity: 1, dosing, referenceConcentration }, 0, end);
const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);

test("one dose reaches its peak at the end of its infusion, and halves in a half-life", () => {
  const { level } = bulkCurve({ peak: 20, halfLife: 2, infusion: 0.5, from: 1 });
  expect([0.9, 1, 1.5, 3.5].map((time) => Number(level(time).toFixed(9)))).toEqual([0, 0, 20, 10]);
});

test("a window starts at its start and is over at its end", () => {
  const { level, area } = bulkCurve({ constant: 3, from: 0.3, until: 2 });
  expect([0.29, 0.1 * 3, 1.99, 2].map(level)).toEqual([0, 3, 3, 0]);
  expect(area(0, 24)).toBeCloseTo(5.1, 12);
});

test("a table is linear between its points, may jump, and is zero outside", () => {
  const { level, area } = bulkCurve({
    table: [
      [1, 2],
      [3, 6],
      [3, 1],
      [5, 1],
    ],
  });
  expect([0, 1, 2, 3, 5, 5.1].map(level)).toEqual([0, 2, 4, 1, 1, 0]);
  expect(area(0, 9)).toBe(10);
});

test("repeated doses are the sum of single ones, and the area is the integral of the level", () => {
  const regimens = fc.record({
    every: between(1, 12),
    halfLife: between(0.1, 20),
    share: fc.constantFrom(0, 0.1, 1),
    from: between(0, 5),
    doses: fc.integer({ min: 1, max: 6 }),
  });
  const property = fc.property(
    regimens,
    between(0, 30),
    between(0.01, 10),
    ({ share, doses, every, ...rest }, start, length) => {
      const dose = { ...rest, peak: 10, infusion: share * every };
      const curve = bulkCurve({ ...dose, every, doses });
      const singles = bulkCurve(
        Array.from({ length: doses }, (_, index) => ({ ...dose, from: dose.from + index * every })),
      );
      expect(curve.level(start)).toBeCloseTo(singles.level(start), 7);
      const edges = [start, ...curve.corners(start + length).filter((time) => time > start), start + length];
      let integral = 0;
      for (let edge = 1; edge < edges.length; edge++) {
        const width = (edges[edge] - edges[edge - 1]) / 2000;
        for (let slice = 0.5; slice < 2000; slice++) integral += width * curve.level(edges[edge - 1] + slice * width);
      }
      expect(curve.area(start, start + length)).toBeCloseTo(integral, 3);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("AUC, peak and time above the reference of a bolus are the textbook's", () => {
  const { auc_mg_h_l, peak_mg_l, time_above_reference_h } = exposure(
    { peak: 16, halfLife: 2, infusion: 0, from: 1 },
    2,
    200,
  );
  expect(auc_mg_h_l).toBeCloseTo(32 / Math.LN2, 8);
  expect([peak_mg_l, time_above_reference_h]).toEqual([16, 6]);
});

test("doses and regimens add up", () => {
  expect(exposure({ peak: 8, every: 2, halfLife: 2, infusion: 0, from: 0, doses: 3 }, 1, 24).peak_mg_l).toBe(14);
  const windows = [
    { constant: 2, from: 0, until: 10 },
    { constant: 2, from: 7 },
  ];
  expect(exposure(windows, 3, 24)).toMatchObject({ auc_mg_h_l: 54, peak_mg_l: 4, time_above_reference_h: 3 });
});
