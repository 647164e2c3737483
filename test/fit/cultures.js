// Simulated studies of living cultures, and what their fits must hold.
import { expect } from "vitest";
import { constant, countStudy, normals, runWith, TIMES } from "./simulated.js";

export const KILL = { rate: 4, halfMax: 2, hill: 1.5, restingRate: 0.15 };
export const estimateOf = ({ summary }, wanted) =>
  [...summary.parameters, ...summary.derived].find(({ name }) => name === wanted);

export function expectHolds(fit, name, truth, widestFactor) {
  const [low, high] = estimateOf(fit, name).interval;
  expect([low <= truth, truth <= high, high / low < widestFactor], `${name}: ${low} to ${high}`).toEqual([
    true,
    true,
    true,
  ]);
}

export async function curvesOf(levels, scenario, { setting, times = TIMES, seed = 1 } = {}) {
  const cells = { defaults: "laboratory", system: "broth", drugs: [{ name: "drug", kill: KILL }], ...scenario };
  const dosings = levels.map((level) => constant(level, "drug"));
  const truth = await Promise.all(dosings.map(async (dosing) => ({ dosing, survival: await runWith(cells, dosing) })));
  const { curves } = countStudy(truth, { draw: normals(seed), noise: 0.05, limit: 1, replicates: 1, times });
  return curves.map((curve) => ({ ...curve, ...setting }));
}

export const studyOf = (...curves) => ({ name: "simulated", scale: "cfu", notes: [], curves: curves.flat() });
