import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { Matrix, solve } from "ml-matrix";
import { sampleCorrelation } from "simple-statistics";
import { rounded } from "../../model/results.ts";

/** A mean and its 95% interval; null where there are too few values. */
export interface Estimate {
  readonly mean: number | null;
  readonly low: number | null;
  readonly high: number | null;
}

export const NO_ESTIMATE: Estimate = { mean: null, low: null, high: null };

const DIGITS = 9;
const criticalValues = new Map<number, number>();

/** The two-sided 95% point of Student's t. */
function criticalT(degrees: number): number {
  const value = criticalValues.get(degrees) ?? tQuantile(0.975, degrees);
  criticalValues.set(degrees, value);
  return value;
}

/** Welford's running mean and sum of squares, so that no value need be kept. */
export class Tally {
  count = 0;
  private mean = 0;
  private squares = 0;

  add(value: number): void {
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
  }

  /** mean ± t·s/√n */
  estimate(): Estimate {
    const { count, mean, squares } = this;
    if (count < 2) return count === 0 ? NO_ESTIMATE : { ...NO_ESTIMATE, mean: rounded(mean, DIGITS) };
    const half = criticalT(count - 1) * Math.sqrt(squares / (count - 1) / count);
    return { mean: rounded(mean, DIGITS), low: rounded(mean - half, DIGITS), high: rounded(mean + half, DIGITS) };
  }
}

/** Equal values share the mean of their ranks. */
function ranks(values: readonly number[]): number[] {
  const order = Array.from(values.keys()).sort((a, b) => (values[a] === values[b] ? 0 : values[a] - values[b]));
  const result = new Array<number>(values.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let at = start; at < end; at++) result[order[at]] = (start + end - 1) / 2;
  }
  return result;
}

export interface RankCorrelations {
  /** For each input; null where the other inputs leave nothing to explain. */
  readonly values: readonly (number | null)[];
  /** The size that chance alone exceeds one time in twenty. */
  readonly threshold: number;
}

/**
 * The correlation between the ranks of each input x and of the output y, with the other inputs z held fixed:
 * C_xy/√(C_xx·C_yy), where C = R_aa − R_az·R_zz⁻¹·R_za for a = (x, y).
 * Undefined if there are too few points, or the output never changes.
 */
export function partialRankCorrelations(
  inputs: readonly (readonly number[])[],
  output: readonly number[],
): RankCorrelations | undefined {
  const degrees = output.length - 1 - inputs.length;
  const columns = [...inputs, output];
  if (degrees < 1 || columns.some((column) => column.every((value) => value === column[0]))) return undefined;
  const ranked = columns.map(ranks);
  const correlations = new Matrix(ranked.map((one) => ranked.map((other) => sampleCorrelation(one, other))));
  const values = inputs.map((_, input) => {
    const pair = [input, inputs.length];
    const others = Array.from(inputs.keys()).filter((other) => other !== input);
    const left = correlations.selection(pair, pair);
    if (others.length > 0) {
      const across = correlations.selection(others, pair);
      left.sub(across.transpose().mmul(solve(correlations.selection(others, others), across, true)));
    }
    if (Math.min(left.get(0, 0), left.get(1, 1)) < 1e-10) return null;
    return Math.max(-1, Math.min(1, left.get(0, 1) / Math.sqrt(left.get(0, 0) * left.get(1, 1))));
  });
  const t = criticalT(degrees);
  return { values, threshold: t / Math.sqrt(degrees + t * t) };
}
