// Curves for charts, cut down to what a page can show.
import type { LegendEntry, Mark, Panel } from "./chart.ts";

/** A null leaves a gap in the curve. */
export type Point = readonly [x: number, y: number | null];

export interface Curve extends LegendEntry {
  readonly points: readonly Point[];
}

/** Stretches of a long curve, each about a pixel wide. */
const STRETCHES = 600;
/** Below this the span of a log axis would overflow. */
const FLOOR = 1e-290;

/** At most some 1,200 points: the ends, and the lowest and highest of each stretch, so that no peak is lost. */
export function thin(points: readonly Point[]): readonly Point[] {
  if (points.length <= 2 * STRETCHES) return points;
  const last = points.length - 1;
  const width = (points[last][0] - points[0][0]) / STRETCHES;
  const height = (at: number): number => points[at][1] ?? Number.NEGATIVE_INFINITY;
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

/** A point with no neighbour would be no line at all, so a curve of few points is drawn with its dots. */
function curveMarks({ points, colour, style }: Curve): Mark[] {
  const data = thin(points);
  const dashes = style === "dashed" && { strokeDasharray: "5 3" };
  const line: Mark = { mark: "line", data, options: { stroke: colour, strokeWidth: 2, ...dashes } };
  const few = !dashes && data.filter((point) => point[1] !== null).length <= 3;
  return few ? [line, { mark: "dot", data, options: { fill: colour } }] : [line];
}

/** The area under a curve. */
export const areaMark = ({ points, colour }: Curve): Mark => ({
  mark: "areaY",
  data: points,
  options: { x: "0", y1: 0, y2: "1", fill: colour, opacity: 0.2 },
});

export const legendOf = (curves: readonly Curve[]): LegendEntry[] => curves.map(({ points: _, ...entry }) => entry);

export interface Axis {
  readonly label: string;
  readonly [option: string]: unknown;
}

/** The least and the greatest of the heights above `FLOOR`; infinity and 0 if there is none. */
export function positiveRange(curves: readonly Curve[]): [least: number, most: number] {
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (const { points } of curves) {
    for (let at = 0; at < points.length; at++) {
      const height = points[at][1] ?? 0;
      if (height > most && height > FLOOR) most = height;
      if (height < least && height > FLOOR) least = height;
    }
  }
  return [least, most];
}

/** The y axis starts at 0, unless it has a domain. */
export function linearPanel(curves: readonly Curve[], x: Axis, y: Axis, plot: object = {}): Panel {
  const domain = [0, positiveRange(curves)[1] || 1];
  return { marks: curves.flatMap(curveMarks), plot: { x, y: { domain, nice: true, ...y }, ...plot } };
}

/** The y axis starts at a power of ten and spans at least one decade. Zero has no place on it, and leaves a gap. */
export function logPanel(curves: readonly Curve[], x: Axis, y: Axis, plot: object = {}): Panel {
  const [least, most] = positiveRange(curves);
  const high = most || 1;
  const domain = [10 ** Math.floor(Math.log10(Math.min(high / 10, least))), high];
  const marks = curves.flatMap((curve) =>
    curveMarks({ ...curve, points: curve.points.map((point) => ((point[1] ?? 0) > FLOOR ? point : [point[0], null])) }),
  );
  return { marks, plot: { x, y: { type: "log", domain, ...y }, ...plot } };
}

/** At most `most` of a list, evenly spread, with the first and the last. */
export const spread = <Item>(list: readonly Item[], most: number): readonly Item[] =>
  most >= list.length
    ? list
    : Array.from({ length: most }, (_, index) => list[Math.round((index * (list.length - 1)) / (most - 1))]);
