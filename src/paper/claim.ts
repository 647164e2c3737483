// A claim of the paper, and how it is judged.
import type { Result } from "../model/results.ts";
import type { Content } from "../output/html.ts";
import type { Recipe } from "./scenarios.ts";

/** A known difference is one from the paper that is documented, and of the documented kind. Any other is a failure. */
export type Verdict = "holds" | "known difference" | "fails";

export interface Claim {
  readonly id: string;
  readonly claim: string;
  readonly paper: string;
  readonly ours: string;
  /** What a separate implementation of the same equations gave, where it was asked. */
  readonly separate: string | null;
  /** The condition that the verdict is computed from. */
  readonly test: string;
  readonly verdict: Verdict;
  /** The numbers in `ours`, in order and with more digits. */
  readonly values: readonly number[];
}

export interface Findings {
  readonly claims: readonly Claim[];
  /** The figures, and what is said about them. */
  readonly body: Content;
}

/** A part of the paper: the runs that it needs, and what they show. */
export interface Section<Name extends string = string> {
  readonly title: string;
  readonly runs: Readonly<Record<Name, Recipe>>;
  assess(results: Readonly<Record<Name, Result>>): Findings;
}

/** Every comparison is false for NaN, so a figure that could not be measured fails. */
export const judge = (...conditions: boolean[]): Verdict => (conditions.every(Boolean) ? "holds" : "fails");

export const near = (values: readonly number[], wanted: readonly number[], within: number): boolean =>
  values.every((value, index) => Math.abs(value - wanted[index]) <= within);

export const rises = (values: readonly number[]): boolean =>
  values.every((value, index) => index === 0 || value > values[index - 1]);

export const listed = (values: readonly number[], decimals: number): string =>
  values.map((value) => value.toFixed(decimals).replace("-", "−")).join(", ");
