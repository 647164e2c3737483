// The oxygen equation's constants, and how far oxygen is said to reach, for any film.
import type { OpenProblem } from "../../kernels/interface.ts";
import type { Scenario } from "../../scenario/types.ts";

export const SECONDS_PER_HOUR = 3600;

export type Uptake = Pick<OpenProblem, "firstRate" | "firstSaturation" | "secondRate" | "secondSaturation">;

/**
 * d_o ΔC = X μ f/Y, or X [μ f/Y_x + (k μ f + k′ C/(C + K/1000))/Y_p], with X = ρ v w and f = C/(C + K),
 * as Δu = v w Σ rate u/(1 + saturation u) for u = C/C_bulk, with lengths in units of `length` µm.
 */
export function oxygenUptake({ oxygen, parameters }: Scenario, length: number): Uptake {
  const { oxygenHalfSaturation: half, maxGrowthRate, overallYield, cellYield, epsYield, epsPerGrowth } = parameters;
  const scale = (parameters.cellDensity * (length ** 2 / (parameters.oxygenDiffusivity * SECONDS_PER_HOUR))) / half;
  const withEps = oxygen.uptake === "growth-and-eps";
  return {
    firstRate: scale * maxGrowthRate * (withEps ? 1 / cellYield + epsPerGrowth / epsYield : 1 / overallYield),
    firstSaturation: oxygen.bulk / half,
    secondRate: withEps ? (1000 * scale * parameters.epsBaseRate) / epsYield : 0,
    secondSaturation: (1000 * oxygen.bulk) / half,
  };
}

/** The paper's rule: oxygen has penetrated to where its gradient is this share of the largest. */
const PENETRATION_SHARE = 0.05;
/** With this much of it left at the base, its gradient is too slight to judge, and it has reached all the way. */
const UNDEPLETED_SHARE = 0.99;

/**
 * How many faces down oxygen reaches, with a fraction. `gradients` has one for each face, from the surface to the
 * closed base, and `top` and `base` are the levels between the first two and between the last two.
 */
export function facesReached(gradients: readonly number[], top: number, base: number): number {
  if (base > UNDEPLETED_SHARE * top) return gradients.length - 1;
  const steepest = gradients.reduce((best, gradient, face) => (gradient > gradients[best] ? face : best), 0);
  const limit = PENETRATION_SHARE * gradients[steepest];
  const face = gradients.findIndex((gradient, index) => index > steepest && gradient <= limit);
  return face - (limit - gradients[face]) / (gradients[face - 1] - gradients[face]);
}
