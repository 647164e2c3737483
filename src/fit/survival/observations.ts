// The data as the fit sees them: on one scale, from a known start, and relative to the control where that grows.
import { mean } from "simple-statistics";
import { isFraction } from "../../input/table/options.ts";
import { InputError, quote } from "../../scenario/errors.ts";
import {
  checkCurves,
  type DosedCurve,
  drugsOf,
  isLinear,
  type Observation,
  observationOf,
  startNote,
  startsIn,
} from "../data/curves.ts";
import {
  type Dosing,
  interpolate,
  isControl,
  type KillCurve,
  lastTime,
  meansByTime,
  peakOf,
  type Study,
} from "../data/study.ts";

export interface Series {
  readonly name: string;
  readonly dosing: Dosing;
  /** Less the control's growth, where the fit is relative. */
  readonly points: readonly Observation[];
  /** log10 of the measured count at time 0; 0 for fractions. */
  readonly start: number;
}

export interface Observations {
  readonly series: readonly Series[];
  /** Residuals are taken between shares, not between logs. */
  readonly linear: boolean;
  /** Each curve's count at time 0 is fitted too. Fractions start at 1. */
  readonly counts: boolean;
  /** Where the fit is relative: the controls, and their mean log10 growth since time 0. */
  readonly reference?: { readonly controls: readonly KillCurve[]; readonly growth: readonly [number, number][] };
  /** In order of first mention. */
  readonly drugs: readonly string[];
  readonly mics?: Study["mics"];
  readonly notes: readonly string[];
}

/** A control grows if it ends this many log10 above its start, or is ever three times as far above. */
const GROWTH = 0.3;

function meanChange(curves: readonly DosedCurve[], startOf: (curve: KillCurve) => number): [number, number][] {
  const changes = curves.flatMap((curve) => {
    const start = startOf(curve);
    return curve.points.filter(({ time }) => time > 0).map(({ time, log10 }) => ({ time, change: log10 - start }));
  });
  return [[0, 0], ...meansByTime(changes, ({ change }) => change)];
}

function grows(change: readonly [number, number][]): boolean {
  const late = change.slice(Math.ceil(change.length / 2)).map(([, rise]) => rise);
  return late.length > 0 && (mean(late) > GROWTH || change.some(([, rise]) => rise > 3 * GROWTH));
}

/** The untreated curves; or, without any, those at the lowest of several levels of one drug. */
function findControls(curves: readonly DosedCurve[], drugs: readonly string[]): DosedCurve[] {
  const controls = curves.filter(isControl);
  if (controls.length > 0 || drugs.length > 1) return controls;
  const peaks = curves.map(({ dosing }) => peakOf(dosing[drugs[0]], lastTime(curves)));
  return new Set(peaks).size > 2 ? curves.filter((_, at) => peaks[at] === Math.min(...peaks)) : [];
}

function relativeNotes(
  controls: readonly DosedCurve[],
  growth: readonly [number, number][],
  curves: readonly DosedCurve[],
): string[] {
  const most = growth.reduce((highest, [, rise]) => Math.max(highest, rise), 0);
  return [
    !isControl(controls[0]) &&
      `There is no untreated curve, so ${quote(controls[0].name)}, at the lowest level, stands in for one.`,
    `The control grows by up to ${most.toFixed(1)} log10, which a survival curve cannot. The fit is relative to the control: its survival is the treated count over the control's, so it counts growth that was prevented as kill.`,
    lastTime(controls) < lastTime(curves) &&
      `The control ends at ${lastTime(controls)} h, and is taken as level after that.`,
  ].filter((note) => note !== false);
}

export function observe(study: Study): Observations {
  const curves = checkCurves(study);
  const drugs = drugsOf(curves);
  const counts = !isFraction(study.scale);
  const startOf = startsIn(study);
  const controls = findControls(curves, drugs);
  const growth = meanChange(controls, startOf);
  const relative = grows(growth);
  const fitted = relative ? curves.filter((curve) => !controls.includes(curve)) : curves;
  if (fitted.length === 0)
    throw new InputError("There are only controls, and they grow, which a survival curve cannot.");
  const linear = !relative && isLinear(study);
  const series = fitted.map((curve) => ({
    name: curve.name,
    dosing: curve.dosing,
    start: startOf(curve),
    points: curve.points.map((point) =>
      observationOf({ ...point, log10: point.log10 - (relative ? interpolate(growth, point.time) : 0) }, linear),
    ),
  }));
  const notes = [
    startNote(study, curves),
    !counts && !linear && "The fractions are fitted as their logs, so that the small ones count too.",
    ...(relative ? relativeNotes(controls, growth, fitted) : []),
  ].filter((note) => note !== false);
  return {
    series,
    linear,
    counts,
    drugs,
    mics: study.mics,
    notes,
    ...(relative && { reference: { controls, growth } }),
  };
}
