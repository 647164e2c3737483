// The end result over a grid: a dose-response curve along one axis, or a heat map over two.
import { type Chart, charts, type Mark } from "../../output/chart.ts";
import { type Content, html } from "../../output/html.ts";
import type { FinishedSweep } from "../merge/finished.ts";
import type { Axis } from "../plan/design.ts";
import { hasControl, responseName, responseOf } from "./end-values.ts";
import {
  axesByLength,
  colourOf,
  distinctGroups,
  groupLabel,
  inBatches,
  isControl,
  leftOut,
  levelLabel,
  MOST_CHARTS,
  MOST_SERIES,
  otherAxes,
  slices,
  thinning,
} from "./groups.ts";
import { heatMaps } from "./heat-map.ts";

/** Values drawn along a curve; more are thinned out. */
const MOST_CURVE_LEVELS = 500;
/** Labels on a logarithmic axis are at least this factor apart. */
const TICK_RATIO = 1.3;

/** A logarithmic scale for a wide range such as a dilution series, bent at 0 if that is among the values. */
function numericScale(values: readonly number[]): object {
  const ticks = [...new Set(values)].sort((a, b) => a - b);
  const [least, next] = ticks.filter((value) => value > 0);
  const largest = ticks[ticks.length - 1];
  if (!(largest >= 8 * least) || (next - least) * ticks.length >= largest - least) return {};
  if (ticks.length > MOST_SERIES && ticks[0] > 0) return { type: "log", tickFormat: "~g" };
  const apart: number[] = [];
  for (const tick of ticks) if (tick >= TICK_RATIO * (apart.at(-1) ?? 0)) apart.push(tick);
  // With a small constant a symlog scale is logarithmic, and unlike a log scale it labels every tick.
  return { type: "symlog", constant: ticks[0] > 0 ? least / 1000 : least, ticks: apart, tickFormat: ".4~g" };
}

async function responseCurves(sweep: FinishedSweep, axis: Axis, series: readonly number[][]): Promise<Chart> {
  const { design } = sweep;
  const shown = series.map((groups) => groups.filter((_, level) => level % thinning(axis, MOST_CURVE_LEVELS) === 0));
  const cells = new Map<number, unknown>();
  for (const group of shown.flat()) cells.set(group, (await sweep.inputs(group)).values[axis.path]);
  const numeric = [...cells.values()].every((cell) => typeof cell === "number");
  const marks = shown.flatMap((groups, index): Mark[] => {
    const colour = colourOf(index, series.length);
    const data = groups.map((group) => ({
      x: numeric ? cells.get(group) : levelLabel(axis, group),
      ...responseOf(sweep, group),
    }));
    const at = { x: "x", y: "mean", stroke: colour };
    return [
      { mark: "line", data: numeric ? data : [], options: { ...at, sort: "x", strokeWidth: 2 } },
      {
        mark: "ruleX",
        data: data.filter(({ low }) => low !== null),
        options: { x: "x", y1: "low", y2: "high", stroke: colour },
      },
      { mark: "dot", data: data.filter(({ bound }) => bound === ""), options: { ...at, fill: colour } },
      { mark: "dot", data: data.filter(({ bound }) => bound !== ""), options: { ...at, fill: "#fff", r: 4 } },
    ];
  });
  const scale = numeric
    ? numericScale([...cells.values()] as number[])
    : { type: "point", domain: shown.flat().map((group) => levelLabel(axis, group)) };
  const legend = series.map(([group], index) => ({
    label: groupLabel(design, group, otherAxes(design, [axis])),
    colour: colourOf(index, series.length),
  }));
  return {
    title: `${responseName(design)} against ${axis.path}`,
    wide: true,
    legend: legend.filter(({ label }) => label !== ""),
    panels: [
      {
        marks,
        plot: {
          height: 320,
          x: { label: axis.path, inset: 12, ...scale },
          y: { label: responseName(design), nice: true, zero: true },
        },
      },
    ],
    caption: `${design.sample.length > 0 ? "Medians over the sample" : "Means, with 95% intervals where there are replicates"}. A ring is a bound, since some films died out. Quantities are in µm, hours and mg/l.`,
  };
}

/** The grid's longest axis gives curves, and its two longest give heat maps as well. */
export async function gridResponse(sweep: FinishedSweep): Promise<Content> {
  const { design } = sweep;
  const longest = axesByLength(design).slice(0, 2);
  if (longest.length === 0) return false;
  const groups = distinctGroups(design).filter((group) => !hasControl(design) || !isControl(design, group));
  const along = (axes: readonly Axis[]): number[][] =>
    slices(groups, axes).filter(([group]) => design.open(axes, group).length === axes.length);
  const maps = longest.length > 1 ? along(longest.toReversed()) : [];
  const batches = inBatches(along([longest[0]]), MOST_SERIES);
  const curves = maps.length > 0 && batches.length > 1 ? [] : batches;
  const list = heatMaps(sweep, longest.toReversed(), maps.slice(0, MOST_CHARTS));
  for (const series of curves.slice(0, MOST_CHARTS)) list.push(await responseCurves(sweep, longest[0], series));
  const meaning = hasControl(design)
    ? "The log reduction at the end of each run, against the control with the same seed at the same point."
    : "Survival at the end of each run.";
  const sampled = design.sample.length > 0 && " Each value is the median over the sample.";
  return (
    list.length > 0 &&
    html`<h2>Response over the grid</h2><p>${meaning}${sampled}${leftOut(Math.max(maps.length, curves.length))}</p>${charts(list)}`
  );
}
