// The paper's survival of one cell whose rates stay constant:
//   dq/dt = c + s + (d − b) q,  dh/dt = q − b h,  dp/dt = −h p,  from q = 0, h = a and p = 1.
import { InputError, quote } from "../scenario/errors.ts";

export interface ClosedFormRates {
  /** h(0), the initial hazard, /h. */
  readonly a: number;
  /** Dilution of damage by growth and EPS, /h. */
  readonly b: number;
  /** Ageing from respiration, /h³. */
  readonly c: number;
  /** Damage that breeds damage, /h. */
  readonly d: number;
  /** The drug's toxicity at its level in the cell, /h³. */
  readonly s: number;
}

/** Enough for 16 digits with nodes no more than 1 apart. */
const SERIES_TERMS = 20;

/** exp[x₀ … xₙ] = exp(x₀) Σₖ hₖ(x − x₀)/(n + k)!, where hₖ sums all monomials of degree k. No term is negative. */
function closeNodes(nodes: readonly number[]): number {
  const sums = new Float64Array(SERIES_TERMS);
  sums[0] = 1;
  for (const node of nodes) for (let k = 1; k < SERIES_TERMS; k++) sums[k] += (node - nodes[0]) * sums[k - 1];
  let series = 0;
  for (let k = SERIES_TERMS - 1; k >= 0; k--) series = sums[k] + series / (nodes.length + k);
  for (let order = 2; order < nodes.length; order++) series /= order;
  return Math.exp(nodes[0]) * series;
}

/** The divided difference of exp over ascending nodes. It divides only by a gap above 1, so little cancels. */
function dividedExp(nodes: readonly number[]): number {
  const spread = nodes[nodes.length - 1] - nodes[0];
  if (spread <= 1) return closeNodes(nodes);
  const upper = dividedExp(nodes.slice(1));
  return upper === Number.POSITIVE_INFINITY ? upper : (upper - dividedExp(nodes.slice(0, -1))) / spread;
}

const term = (factor: number, ...nodes: number[]): number =>
  factor === 0 ? 0 : factor * dividedExp(nodes.sort((one, other) => one - other));

/**
 * H = −ln p = a t exp[0, −b t] + (c + s) t³ exp[0, 0, −b t, (d − b) t].
 * This is the printed formula as divided differences, which stay finite where b, d or d − b is zero.
 */
function cumulativeHazard({ a, b, c, d, s }: ClosedFormRates, hours: number): number {
  for (const [name, value] of Object.entries({ a, b, c, d, s, hours }))
    if (!Number.isFinite(value)) throw new InputError(`${name}: expected a finite number, but found ${quote(value)}.`);
  if (hours < 0) throw new InputError("hours: cannot be negative.");
  return term(a * hours, 0, -b * hours) + term((c + s) * hours ** 3, 0, 0, -b * hours, (d - b) * hours);
}

/** The paper's p(t): the chance that a cell is alive after `hours`. */
export const closedForm = (rates: ClosedFormRates, hours: number): number => Math.exp(-cumulativeHazard(rates, hours));

/** log10 of `closedForm`, which keeps its digits where p itself would underflow to 0. */
export const closedFormLog10 = (rates: ClosedFormRates, hours: number): number =>
  0 - cumulativeHazard(rates, hours) / Math.LN10;
