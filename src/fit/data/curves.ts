// What every fit asks of a study's curves: a dosing, a start, and the scale on which they are compared.
import { mean } from "simple-statistics";
import type { Point } from "../../input/table/kill-curves.ts";
import { isFraction } from "../../input/table/options.ts";
import { InputError, quote } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import {
  type Dosing,
  dosingOf,
  isControl,
  type KillCurve,
  lastTime,
  meansByTime,
  peakOf,
  type Study,
} from "./study.ts";

export type DosedCurve = KillCurve & { readonly dosing: Dosing };

export interface Observation {
  readonly time: number;
  /** A surviving share if the fit is linear, and otherwise log10. The limit, if censored. */
  readonly value: number;
  readonly censored: boolean;
}

/** The curves that have a value after time 0. */
export function checkCurves({ curves }: Study): DosedCurve[] {
  const undosed = curves.find(({ dosing }) => dosing === undefined);
  if (undosed)
    throw new InputError(
      `The concentration of ${quote(undosed.name)} is not known. ${
        curves.some(({ dosing = {} }) => !isControl({ dosing }))
          ? 'Write its level in its label, as in "colistin 2 mg/l". If it is untreated, give --control with its label'
          : "Give --concentration with a column or a level"
      }, or its "dosing" in a study file ({} for a control).`,
    );
  const timed = curves.filter((curve) => lastTime([curve]) > 0);
  if (timed.length === 0) throw new InputError("There is no value after time 0, so there is nothing to fit.");
  return timed as DosedCurve[];
}

export const countsAtZero = (curves: readonly KillCurve[]): number[] =>
  curves.flatMap(({ points }) =>
    points.filter(({ time, censored }) => time === 0 && !censored).map(({ log10 }) => log10),
  );

/** The start of a curve that has no count at time 0. */
function commonStart({ curves, scale }: Study): { start: number; source: string } {
  const counts = countsAtZero(curves);
  if (counts.length > 0) return { start: mean(counts), source: "the mean of the others at time 0" };
  const firsts = curves.map(({ points }) => meansByTime(points, ({ log10 }) => log10)[0][1]);
  if (scale === "log-reduction" || (scale !== "cfu" && firsts.every((first) => first < 1)))
    return { start: 0, source: "0, as logs of survival do" };
  return { start: Math.max(...firsts), source: "the highest first count, which understates any kill before that" };
}

/** Gives log10 of the mean count at time 0 in some curves of the study; 0 for fractions. */
export function startsIn(study: Study): (...curves: KillCurve[]) => number {
  if (isFraction(study.scale)) return () => 0;
  const { start } = commonStart(study);
  return (...curves) => {
    const counts = countsAtZero(curves);
    return counts.length > 0 ? mean(counts) : start;
  };
}

/** The different peak levels at which a drug was tested, ascending. */
export function testedLevels(
  curves: readonly { dosing: Dosing; points: readonly { time: number }[] }[],
  drug: string,
): number[] {
  const peaks = curves.map((curve) => peakOf(dosingOf(curve.dosing, drug), lastTime([curve])));
  return [...new Set(peaks)].filter((peak) => peak > 0).sort((a, b) => a - b);
}

export function checkMeasured(series: readonly { points: readonly Observation[] }[]): void {
  if (series.flatMap(({ points }) => points).filter(({ censored }) => !censored).length < 2)
    throw new InputError("A fit needs at least two values above the detection limit.");
}

/** In order of first mention. */
export function drugsOf(curves: readonly DosedCurve[]): string[] {
  const drugs = [...new Set(curves.flatMap(({ dosing }) => Object.keys(dosing)))];
  checkLimit(
    "The study",
    drugs.length,
    LIMITS.drugs,
    "drugs",
    "Choose some with --where, or name the drug with --drug.",
  );
  return drugs;
}

/** Whether residuals are taken between shares. Survival that falls below 0.01 is fitted as its logarithm. */
export const isLinear = ({ scale, curves }: Study): boolean =>
  isFraction(scale) &&
  (scale === "dead-fraction" ||
    !curves.some(({ points }) => points.some(({ survival = 1 }) => survival > 0 && survival < 0.01)));

/** Between shares, "none left" is a value like any other. */
export const observationOf = ({ time, log10, censored, survival = 0 }: Point, linear: boolean): Observation =>
  linear
    ? { time, value: censored && survival > 0 ? 10 ** log10 : survival, censored: censored && survival > 0 }
    : { time, value: log10, censored };

/** Says how many curves have no count at time 0. */
export function startNote(study: Study, curves: readonly KillCurve[]): string | false {
  const unanchored = isFraction(study.scale) ? 0 : curves.filter((curve) => countsAtZero([curve]).length === 0).length;
  return (
    unanchored > 0 &&
    `${unanchored} of ${curves.length} curves have no count at time 0, and start from ${commonStart(study).source}.`
  );
}
