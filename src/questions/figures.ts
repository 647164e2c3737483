// Banded figures in words and in charts.
import { LOWEST_SHOWN } from "../fit/result.ts";
import type { LegendEntry, Mark } from "../output/chart.ts";
import { significant } from "../output/summary-text.ts";
import type { Banded } from "./subject.ts";

export function bandedText({ value, band }: Banded, unit = "", beyond = "not reached"): string {
  const show = (one: number | null): string => (one === null ? beyond : significant(one));
  return `${show(value)}${value === null ? "" : unit}${band ? ` (90%: ${band.map(show).join(" to ")})` : ""}`;
}

/** A line with its band. What is beyond reach leaves a gap in the line, and takes the band to `top`. */
export function bandedMarks(
  points: readonly (readonly [x: number, y: Banded])[],
  { colour }: LegendEntry,
  top = 0,
): Mark[] {
  const line = points.map(([x, { value }]) => [x, value]);
  const area = points.flatMap(([x, { band }]) => (band ? { x, y1: band[0] ?? top, y2: band[1] ?? top } : []));
  return [
    { mark: "areaY", data: area, options: { x: "x", y1: "y1", y2: "y2", fill: colour, fillOpacity: 0.2, clip: true } },
    { mark: "line", data: line, options: { stroke: colour, strokeWidth: 2, clip: true } },
    { mark: "dot", data: line, options: { r: 2.5, fill: colour, clip: true } },
  ];
}

export function survivalAxis(figures: readonly Banded[], label: string, floor = LOWEST_SHOWN): object {
  const values = figures.flatMap(({ value, band = [] }) => [value, ...band]).filter((value) => value !== null);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return { label, nice: true, domain: [Math.max(least, Math.min(floor, most + floor)), most] };
}
