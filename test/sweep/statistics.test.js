import fc from "fast-check";
import { sampleRankCorrelation } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { partialRankCorrelations, Tally } from "../../src/batch/merge/statistics.ts";
import { SurvivalTally } from "../../src/batch/merge/survival.ts";
import { drawColumn } from "../../src/batch/plan/sample.ts";

const column = (points, seed, index) => [...drawColumn({ low: 0, high: 1, unit: "", log: false }, points, seed, index)];

it("gives Student's interval, and none for one value", () => {
  const tally = new Tally();
  tally.add(1);
  expect(tally.estimate()).toEqual({ mean: 1, low: null, high: null });
  tally.add(2);
  tally.add(3);
  // With two degrees of freedom, t = p·√(2/(1 − p²)) for a two-sided p.
  const half = (0.95 * Math.sqrt(2 / (1 - 0.95 ** 2))) / Math.sqrt(3);
  expect(tally.estimate()).toEqual({ mean: 2, low: expect.closeTo(2 - half, 7), high: expect.closeTo(2 + half, 7) });
});

describe("partial rank correlation", () => {
  it("matches the closed form for two inputs, with ties", () => {
    const property = fc.property(fc.nat(), (seed) => {
      const [x, z, noise] = [0, 1, 2].map((index) => column(30, seed, index));
      const y = x.map((value, at) => Math.round(4 * (value - z[at] + noise[at])));
      const [xy, xz, zy] = [sampleRankCorrelation(x, y), sampleRankCorrelation(x, z), sampleRankCorrelation(z, y)];
      const expected = (xy - xz * zy) / Math.sqrt((1 - xz ** 2) * (1 - zy ** 2));
      expect(partialRankCorrelations([x, z], y).values[0]).toBeCloseTo(expected, 9);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("says when there is nothing to rank", () => {
    const [x, z] = [0, 1].map((index) => column(10, 1, index));
    expect(partialRankCorrelations([x, z], x.map(Math.exp)).values).toEqual([expect.closeTo(1), null]);
    expect(partialRankCorrelations([x, z], Array(10).fill(-Infinity))).toBeUndefined();
    expect(partialRankCorrelations([x.slice(0, 3), z.slice(0, 3)], [1, 2, 3])).toBeUndefined();
  });
});

describe("survival and log reduction", () => {
  function tallyOf(treated, control) {
    const outcome = (value) => (value === "failed" ? { error: "" } : { figures: { log10_survival: value }, floor: -4 });
    const tally = new SurvivalTally();
    for (const [index, value] of treated.entries()) tally.add(outcome(value), outcome(control[index]));
    return tally;
  }

  it("pairs each replicate with its control", () => {
    expect(tallyOf([-2, -3, -1], [0, -1, "failed"]).reduction()).toEqual({ mean: 2, low: 2, high: 2, bound: "" });
  });

  it("counts a film that died out at its floor, and gives a bound without an interval", () => {
    const tally = tallyOf([-2, null], [0, 0]);
    expect(tally.survival()).toEqual({ mean: -3, low: null, high: null, bound: "at most" });
    expect(tally.reduction()).toEqual({ mean: 3, low: null, high: null, bound: "at least" });
    expect(tallyOf([-2], [null]).reduction()).toMatchObject({ mean: -2, bound: "at most" });
    expect(tallyOf([-2, null], [null, 0]).reduction()).toMatchObject({ mean: null, bound: "unknown" });
  });
});
