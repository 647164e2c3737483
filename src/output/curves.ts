// Curves for charts, cut down to what a page can show.
import type { LegendEntry, Mark, Panel } from "./chart.ts";

/** A null leaves a gap in the curve. */
export type Point = readonly [x: number, y: number | null];

export interface Curve extends LegendEntry {
  readonly points: readonly Point[];
}

/** Stretches of a long curve, each about a pixel wide. */
const STRETCHES = 600;

/** At most some 1,200 points: the ends, and the lowest and highest of each stretch, so that no peak is lost. */
export function thin(points: readonly Point[]): readonly Point[] {
  if (points.length <= 2 * STRETCHES) return points;
  const last = points.length - 1;
  const width = (points[last][0] - points[0][0]) / STRETCHES;
  const height = (at: number): number => points[at][1] ?? Number.NaN;
  const kept = new Set([0]);
  for (let at = 0; at <= last; ) {
    const end = points[at][0] + width;
    let [lowest, highest] = [at, at];
    for (; at <= last && points[at][0] <= end; at++) {
      if (height(at) < height(lowest)) lowest = at;
      if (height(at) > height(highest)) highest = at;
    }
    kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
  }
  return [...kept.add(last)].map((at) => points[at]);
}

const short = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));

/** Points as a mark's data. */
export const drawable = (points: readonly Point[]): Point[] => thin(points).map(([x, y]) => [short(x), y && short(y)]);

/** A point with no neighbour would be no line at all, so a curve of few points is drawn with its dots. */
export function curveMarks({ points, colour, style }: Curve): Mark[] {
  const data = drawable(points);
  const dashes = style === "dashed" && { strokeDasharray: "5 3" };
  const line: Mark = { mark: "line", data, options: { stroke: colour, strokeWidth: 2, ...dashes } };
  const few = data.filter(([, y]) => y !== null).length <= 3;
  return few ? [line, { mark: "dot", data, options: { fill: colour } }] : [line];
}

export const legendOf = (curves: readonly Curve[]): LegendEntry[] => curves.map(({ points: _, ...entry }) => entry);

export interface Axis {
  readonly label: string;
  readonly [option: string]: unknown;
}

const heights = (curves: readonly Curve[]): number[] =>
  curves.flatMap(({ points }) => points.flatMap(([, y]) => (y === null ? [] : [y])));

const thinned = (curves: readonly Curve[]): Curve[] =>
  curves.map((curve) => ({ ...curve, points: thin(curve.points) }));

/** The y axis starts at 0, unless it has a domain. */
export function linearPanel(curves: readonly Curve[], x: Axis, y: Axis, plot: object = {}): Panel {
  const shown = thinned(curves);
  const domain = [0, Math.max(0, ...heights(shown)) || 1];
  return { marks: shown.flatMap(curveMarks), plot: { x, y: { domain, nice: true, ...y }, ...plot } };
}

/** The y axis starts at a power of ten and spans at least one decade. Zero has no place on it, and leaves a gap. */
export function logPanel(curves: readonly Curve[], x: Axis, y: Axis, plot: object = {}): Panel {
  const shown = thinned(
    curves.map((curve) => ({
      ...curve,
      points: curve.points.map(([at, value]): Point => [at, value !== null && value > 1e-300 ? value : null]),
    })),
  );
  const values = heights(shown);
  const high = values.length > 0 ? Math.max(...values) : 1;
  const low = 10 ** Math.floor(Math.log10(Math.min(high / 10, ...values)));
  return { marks: shown.flatMap(curveMarks), plot: { x, y: { type: "log", domain: [low, high], ...y }, ...plot } };
}
