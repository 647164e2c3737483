import { expect } from "vitest";
import { fitStudy } from "../../src/fit/index.ts";
import { constant } from "./simulated.js";

export const fitCell = (study, options) => fitStudy(study, { model: "well-mixed", ...options });
export const TOXICITY = "drugs.0.toxicity";
export const LEVELS = [0, 0.78, 3.12, 12.5].map((level) => constant(level));

export function expectNear(found, truth, share) {
  expect(Object.keys(found).sort()).toEqual(Object.keys(truth).sort());
  for (const [name, value] of Object.entries(truth))
    expect(Math.abs(found[name] / value - 1), name).toBeLessThan(share);
}
