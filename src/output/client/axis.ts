// The axes of maps, keys and the turning view. They run along any line, which Plot's cannot.
import type { MapAxis } from "../map.ts";
import { formatNumber, roundLength } from "./numbers.ts";
import { svgElement } from "./svg.ts";

export type Point = readonly [x: number, y: number];

export interface Axis extends MapAxis {
  readonly ends: readonly [Point, Point];
  /** A unit vector, toward the labels. */
  readonly outward: Point;
  /** A corner whose room another axis has for its labels. */
  readonly taken?: Point;
}

/** Round numbers in the span, no more than about `room` of them. */
function ticksIn(low: number, high: number, room: number, least = 0): number[] {
  const step = Math.max(least, roundLength((2.5 * (high - low)) / Math.max(2.5, room)));
  const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)];
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step + 0);
}

export const line = ([x1, y1]: Point, [x2, y2]: Point, style: Record<string, string | number> = {}): SVGElement =>
  svgElement("line", { x1, y1, x2, y2, stroke: "currentColor", ...style });

export const text = ([x, y]: Point, words: string, anchor: string): SVGElement =>
  svgElement("text", { x, y: y + 4, fill: "currentColor", "text-anchor": anchor }, words);

/** An upright axis has its label on top, and any other beside its middle. */
export function drawAxis({ ends: [from, to], span, log, root = 1, outward, label, taken }: Axis): SVGElement {
  const [start, end] = span.map((value) => (log ? Math.log10(value) : value ** (1 / root)));
  const at = (share: number, away: number): Point => [
    from[0] + share * (to[0] - from[0]) + away * outward[0],
    from[1] + share * (to[1] - from[1]) + away * outward[1],
  ];
  const [across, down] = [Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1])];
  const anchor = Math.abs(outward[0]) < 0.4 ? "middle" : outward[0] < 0 ? "end" : "start";
  const room = Math.max(across / 55, down / 28);
  // Of an axis seen end on, the labels would lie on each other.
  const ticks = room < 0.6 ? [] : ticksIn(Math.min(start, end), Math.max(start, end), room, log ? 1 : 0);
  const marks = ticks.flatMap((tick) => {
    const share = (tick - start) / (end - start);
    const [x, y] = at(share, 0);
    if (taken && Math.hypot(x - taken[0], y - taken[1]) < 14) return [];
    const words = formatNumber(log ? 10 ** tick : tick ** root);
    return [line([x, y], at(share, 4)), text(at(share, anchor === "middle" ? 14 : 9), words, anchor)];
  });
  const name =
    outward[0] === -1 && to[1] < from[1]
      ? text([Math.max(4, to[0] - 66), to[1] - 16], label, "start")
      : text(at(0.5, 32 + 8 * Math.abs(outward[0])), label, anchor);
  return svgElement("g", { class: "axis" }, line(from, to), ...marks, name);
}
