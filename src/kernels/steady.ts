// When to stop iterating on a steady field.
import type { Kernels, OpenProblem } from "./interface.ts";

/** The numbers went wrong. The run stops; the command exits with 1. */
export class SolverError extends Error {
  override name = "SolverError";
}

/** What the solves of one field have learnt, and hand on. */
export interface Convergence {
  /** The factor by which a cycle shrinks the change, at worst of late. */
  contraction: number;
  /** Solves since that was measured. */
  age: number;
}

/** No cycle is trusted to do better than this, or measured as worse than that. */
const BEST_CONTRACTION = 0.1;
const WORST_CONTRACTION = 0.9;
/** Cycles take out the easiest errors first, so the next would contract less than the last one did. */
const LATER_MARGIN = 2;
/** The contraction varies from solve to solve, so a poor one is remembered, and fades by this with each new one. */
const FADING = 0.95;
const REMEASURE_AFTER = 16;
/** After so many, plain cycles give way to conjugate gradients, with their seven more arrays, unless each halves the change. */
const PLAIN_CYCLES = 10;
/**
 * Conjugate gradients judge a step by its largest part. Near the end that is the rounding at the surface, and what is
 * left unsolved of it can outweigh the far smaller values deep down. So a small change that stalls gets a tighter solve.
 */
const FIRST_SHARE = 0.01;
const LEAST_SHARE = 1e-8;
const ROUNDING_LEAK = 0.1;
const MOST_ITERATIONS = 400;
/** Changes this small are the rounding of f32, and say nothing of the contraction. */
const ROUNDING = 1e-6;

export const unknownConvergence = (): Convergence => ({ contraction: WORST_CONTRACTION, age: REMEASURE_AFTER });

/** For a problem that has changed in kind: the next solve measures the contraction again. */
export function forget(known: Convergence): void {
  known.age = REMEASURE_AFTER;
}

/**
 * Iterates from the field's present values until its error at every tile, estimated from the last change δ
 * and the contraction ρ as δ ρ/(1 − ρ), is within `tolerance` of the tile's own value. Returns the iterations.
 */
export function solveSteady(
  kernels: Kernels,
  problem: OpenProblem,
  tolerance: number,
  known: Convergence,
  name: string,
): number {
  let previous = 0;
  let change = 0;
  let plain = true;
  let share = FIRST_SHARE;
  known.age++;
  // The sharp front of a drug that binds may cross the whole film in a step, at a tile in two iterations or so.
  const most = MOST_ITERATIONS + (problem.storage ? 3 * kernels.arrays.levels[0].grid.rows : 0);
  for (let iteration = 1; iteration <= most; iteration++) {
    change = plain ? kernels.cycleOpen(problem, iteration === 1) : kernels.krylovOpen(problem, share);
    if (Number.isNaN(change)) throw new SolverError(`The ${name} field is no longer a number (NaN).`);
    if (change < ROUNDING) return iteration;
    const margin = iteration > 1 ? LATER_MARGIN : 1;
    let contraction = known.age > REMEASURE_AFTER ? WORST_CONTRACTION : known.contraction;
    if (iteration > 1) {
      contraction = Math.min(WORST_CONTRACTION, Math.max(BEST_CONTRACTION, change / previous));
      if (plain) Object.assign(known, { contraction: Math.max(contraction, FADING * known.contraction), age: 0 });
    }
    if ((margin * change * contraction) / (1 - contraction) <= tolerance) return iteration;
    if (!plain && change < ROUNDING_LEAK && change > previous / 2) share = Math.max(LEAST_SHARE, share * FIRST_SHARE);
    plain &&= iteration < PLAIN_CYCLES || change < previous / 2;
    previous = change;
  }
  throw new SolverError(
    `The ${name} field did not converge: after ${most} iterations it still changed by ${change.toPrecision(2)} of its value.`,
  );
}
