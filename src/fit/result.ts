// A fit's curves and errors, on the data's own scale.
import type { Point } from "../input/table/kill-curves.ts";
import type { Scale } from "../input/table/options.ts";
import { rounded } from "../model/results.ts";
import type { Scenario } from "../scenario/types.ts";

import type { Dosing, TableColumns } from "./data/study.ts";
import type { Ensemble } from "./predict/ensemble.ts";

export interface Estimate {
  /** Its path in fitted.yaml, but for what becomes a strain there, or belongs to an experiment. */
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  readonly value: number;
  /** The 95% interval, cut at the bounds of the search. Null for a value at a bound, or not used. */
  readonly interval: readonly [low: number, high: number] | null;
  readonly status: "determined" | "undetermined" | "at lower bound" | "at upper bound" | "not used";
}

export type ModelName = "broth" | "well-mixed" | "closed-form" | "scenario";
/** log10 of a count, or a fraction of 1. */
export type FitScale = "log10" | "survival" | "dead-fraction";

export interface FittedPoint {
  readonly time_h: number;
  /** The detection limit, if censored. */
  readonly observed: number;
  readonly fitted: number;
  readonly censored: boolean;
  /** Observed less fitted; null where both the value and the curve are beyond the limit. */
  readonly residual: number | null;
  /** The model's own value, as a run of fitted.yaml gives it. */
  readonly log10_survival: number;
}

export interface FittedCurve {
  readonly name: string;
  readonly dosing: Dosing;
  /** A growing control is the `reference` for the others, and its own "fit" is the mean of the controls. */
  readonly role: "fitted" | "reference";
  /** Its name, where the study has several. */
  readonly experiment?: string;
  readonly rmse: number;
  /** log10 of the fitted count at time 0; 0 for fractions. */
  readonly log10_start: number;
  readonly points: readonly FittedPoint[];
}

/** fit.json */
export interface FitSummary {
  readonly name: string;
  readonly version: string;
  readonly model: ModelName;
  readonly scale: FitScale;
  /** Over the points of the fitted curves. */
  readonly rmse: number;
  /** Over the treated points after time 0, each level by a fit that did not see it. Null if none can be left out. */
  readonly cross_validated_rmse: number | null;
  readonly converged: boolean;
  readonly relative_to_control: boolean;
  readonly parameters: readonly Estimate[];
  /** These five are for `model: broth`. */
  readonly features?: string;
  readonly experiments?: readonly string[];
  /** The doubling time in h and each drug's MIC in mg/l. One that the fitted cells do not have is left out. */
  readonly derived?: readonly Estimate[];
  readonly left_out?: readonly { readonly dosing: Dosing; readonly rmse: number }[];
  /** The models in the ensemble, with their shares of its members. */
  readonly ensemble?: readonly { readonly features: string; readonly share: number }[];
  /** Sentences that must be shown with the figures. */
  readonly notes: readonly string[];
  /** How the files were read, and every row that was left out. */
  readonly reading: readonly string[];
  readonly tables: readonly TableColumns[];
  readonly curves: readonly FittedCurve[];
}

export interface Fit {
  readonly summary: FitSummary;
  /** fitted.yaml */
  readonly scenario: Scenario;
  /** ensemble.json, for `model: broth`. */
  readonly ensemble?: Ensemble;
  /** For each curve, [hours, fitted value] at times close enough to draw. */
  readonly lines: readonly (readonly [number, number][])[];
}

const LINE_POINTS = 120;

/** Times close enough to draw a curve by, and closest at its start. */
export const lineTimes = (hours: number): number[] =>
  Array.from({ length: LINE_POINTS + 1 }, (_, at) => hours * (at / LINE_POINTS) ** 1.5);

export const fitScaleOf = (scale: Scale): FitScale =>
  scale === "survival" || scale === "dead-fraction" ? scale : "log10";

const fromShare = (share: number, scale: FitScale): number => (scale === "dead-fraction" ? 1 - share : share);
export const fromLog = (log10: number, scale: FitScale): number =>
  scale === "log10" ? log10 : fromShare(10 ** log10, scale);

/** log10 survival that stands for none left. */
export const NONE_LEFT = -308;
/** log10 survival. No count can show a deeper kill, and in a chart it would flatten the rest. */
export const LOWEST_SHOWN = -12;

export function rmseOf(points: readonly FittedPoint[]): number {
  const residuals = points.flatMap(({ residual }) => residual ?? []);
  return rounded(
    Math.sqrt(residuals.reduce((sum, residual) => sum + residual ** 2, 0) / Math.max(1, residuals.length)),
    6,
  );
}

export function comparePoint(
  { time, log10, censored, survival }: Point,
  model: number,
  baseline: number,
  scale: FitScale,
  linear: boolean,
): FittedPoint {
  const share = scale === "log10" ? undefined : survival;
  // Between shares, "none left" is a value like any other.
  const limited = censored && !(linear && share !== undefined && share <= 0);
  const observed = share === undefined || limited ? fromLog(log10, scale) : fromShare(share, scale);
  const fitted = fromLog(baseline + model, scale);
  return {
    time_h: time,
    observed: rounded(observed, 6),
    fitted: rounded(fitted, 6),
    censored: limited,
    residual: limited && baseline + model <= log10 ? null : rounded(observed - fitted, 6),
    log10_survival: rounded(model, 6),
  };
}
