// Diffusion down the depth of a stack: cell-centred finite volumes with a closed base, as in a flat lattice.
import { SolverError } from "../../kernels/steady.ts";
import { columns } from "../amounts/columns.ts";
import type { Stack } from "./stack.ts";

/** From a cold start, a sharp front moves only a layer in every few iterations. */
const ITERATIONS_PER_LAYER = 50;

export class Diffusion {
  /** Each layer takes up slope × u − source, in units of u over a length. */
  readonly slope: Float64Array;
  readonly source: Float64Array;
  private readonly stack: Stack;
  private readonly passed: Float64Array;
  private readonly own: Float64Array;

  constructor(stack: Stack) {
    this.stack = stack;
    [this.slope, this.source, this.passed, this.own] = columns(4, stack.most);
  }

  /**
   * Solves Σ_faces (u_neighbour − u)/distance = slope u − source, with the bulk at `outside`. All below a face is folded
   * into one slope and one source, and nothing is subtracted, so the smallest values are as exact as the largest.
   * A value below 0 becomes 0. Returns the largest change, over the new value plus `scale`.
   */
  private solve(outside: number, values: Float64Array, scale: number): number {
    const { slope, source, passed, own } = this;
    const { thickness, count, boundaryLayer } = this.stack;
    let slopeBelow = 0;
    let sourceBelow = 0;
    for (let layer = 0; layer < count; layer++) {
      const distance = 0.5 * thickness[layer] + (layer + 1 < count ? 0.5 * thickness[layer + 1] : boundaryLayer);
      const share = 1 / (1 + (slopeBelow + slope[layer]) * distance);
      slopeBelow = (slopeBelow + slope[layer]) * share;
      sourceBelow = (sourceBelow + source[layer]) * share;
      passed[layer] = share;
      own[layer] = sourceBelow * distance;
    }
    let change = 0;
    let value = outside;
    for (let layer = count - 1; layer >= 0; layer--) {
      value = own[layer] + passed[layer] * value;
      // Values too small to matter become 0 too, before they become subnormal.
      if (Math.abs(value) < 1e-100) value = 0;
      const next = value > 0 ? value : 0;
      const moved = Math.abs(next - values[layer]);
      if (moved > change * (next + scale)) change = moved / (next + scale);
      values[layer] = next;
    }
    return change + 0 * value;
  }

  /**
   * Newton's method, for an uptake that saturates at about `scale`. `linearise` sets the slopes and sources from the
   * values. The error left after a relative change δ is about δ².
   */
  iterate(
    name: string,
    outside: number,
    values: Float64Array,
    scale: number,
    tolerance: number,
    linearise: () => void,
  ): void {
    for (let left = ITERATIONS_PER_LAYER * this.stack.count; left > 0; left--) {
      linearise();
      const change = this.solve(outside, values, scale);
      if (Number.isNaN(change)) throw new SolverError(`The ${name} field is no longer a number (NaN).`);
      if (change * change <= tolerance) return;
    }
    throw new SolverError(`The ${name} field did not converge.`);
  }
}
