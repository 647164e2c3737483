// Kill curves with their dosing: what a fit is made to.
import type { Point } from "../../input/table/kill-curves.ts";
import type { ColumnRole } from "../../input/table/mapping/describe.ts";
import type { Scale } from "../../input/table/options.ts";
import { exposureOf } from "../../model/common/exposure.ts";
import type { Drug, Scenario } from "../../scenario/types.ts";

/** By drug name. A drug that is not named is not given, so a control's is empty. */
export type Dosing = Readonly<Record<string, Drug["dosing"]>>;

export const CULTURES = ["growing", "stationary", "starved"] as const;

/** What the cells were kept in: a broth in one of these states, or a film. */
export interface Setting {
  readonly culture?: (typeof CULTURES)[number];
  /** µm at time 0. It makes the curve a film's. */
  readonly thickness?: number;
  readonly detachment?: Scenario["detachment"];
  /** Curves of one experiment share an inoculum and a control. Without it, their labels tell. */
  readonly experiment?: string;
}

export interface KillCurve extends Setting {
  readonly name: string;
  /** Undefined where the table does not tell. Such a curve can be shown, but not fitted. */
  readonly dosing?: Dosing;
  /** What the curve has under each column that tells curves apart, by the column's name. */
  readonly labels?: Readonly<Record<string, string>>;
  /** In order of time. */
  readonly points: readonly Point[];
}

/** What was made of each column, in files that were read alike. */
export interface TableColumns {
  readonly files: readonly string[];
  readonly columns: readonly ColumnRole[];
}

export interface Study {
  readonly name: string;
  readonly scale: Scale;
  readonly curves: readonly KillCurve[];
  /** mg/l by drug, where it was given. */
  readonly mics?: Readonly<Record<string, number>>;
  readonly tables?: readonly TableColumns[];
  /** How the files were read, and what was left out. */
  readonly notes: readonly string[];
}

/** The name of a drug that the table does not name. */
export const UNNAMED_DRUG = "drug";
export const NO_DOSE: Drug["dosing"] = { constant: 0, from: 0 };

export const isControl = ({ dosing }: { dosing: Dosing }): boolean => Object.keys(dosing).length === 0;

export const micOf = ({ mics = {} }: Pick<Study, "mics">, drug: string): number | undefined =>
  Object.hasOwn(mics, drug) ? mics[drug] : undefined;

export const dosingOf = (dosing: Dosing, drug: string): Drug["dosing"] =>
  Object.hasOwn(dosing, drug) ? dosing[drug] : NO_DOSE;

/** The highest level up to `hours`, in mg/l. */
export const peakOf = (dosing: Drug["dosing"], hours: number): number =>
  exposureOf({ name: "", dosing, referenceConcentration: 1 } as Drug, 0, hours).peak_mg_l;

export const lastTime = (curves: readonly { points: readonly { time: number }[] }[]): number =>
  curves.reduce((last, { points }) => Math.max(last, points.at(-1)?.time ?? 0), 0);

const DURATIONS = [1, 2, 3, 4, 6, 8, 12];

/** The data's last time, rounded up to a round number of hours or to whole days. */
export const durationFor = (hours: number): number =>
  DURATIONS.find((round) => round >= hours) ?? 24 * Math.ceil(hours / 24);

/** The mean of `value` at each time that has points. */
export function meansByTime<P extends { time: number }>(
  points: readonly P[],
  value: (point: P) => number,
): [time: number, mean: number][] {
  const sums = new Map<number, [number, number]>();
  for (const point of points) {
    const [sum, count] = sums.get(point.time) ?? [0, 0];
    sums.set(point.time, [sum + value(point), count + 1]);
  }
  return [...sums].map(([time, [sum, count]]): [number, number] => [time, sum / count]).sort((a, b) => a[0] - b[0]);
}

/** Linear between points in order of time, and level beyond them. */
export function interpolate(points: readonly (readonly [number, number])[], time: number): number {
  let [after, beyond] = [0, points.length];
  while (after < beyond) {
    const middle = (after + beyond) >> 1;
    if (points[middle][0] < time) after = middle + 1;
    else beyond = middle;
  }
  if (after === 0 || after === points.length) return points[Math.max(0, after - 1)][1];
  const [[start, first], [end, last]] = [points[after - 1], points[after]];
  return first + ((last - first) * (time - start)) / (end - start);
}
