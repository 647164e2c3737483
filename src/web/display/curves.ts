// The two charts of a run: survival, and the drug in the fluid.

import { bulkCurve } from "../../model/common/dosing.ts";
import type { FirstFigures } from "../../model/results.ts";
import type { Chart, Mark } from "../../output/chart.ts";
import { areaMark, type Curve, legendOf, linearPanel, type Point, positiveRange, thin } from "../../output/curves.ts";
import { INK, seriesColour, strainColour } from "../../output/palette.ts";
import { levelPoints } from "../../output/report/dosing.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { ShownRun } from "../run/protocol.ts";

/** A row of any release, so it may lack the later columns. */
interface Row extends FirstFigures {
  [column: string]: number | null;
}

/** An earlier run, drawn under the present one. */
export interface PinnedRun {
  readonly label: string;
  readonly timeseries: readonly Row[];
}

/** Places in the palette. Strains count up from its start, so these begin elsewhere. */
const PIN_COLOURS = [3, 6, 4, 7, 5, 1];
/** Of a level that is yet to come. */
const PLANNED_OPACITY = 0.35;

export const pinColour = (index: number): string => seriesColour(PIN_COLOURS[index % PIN_COLOURS.length]);

const trace = (rows: readonly Row[], read: (row: Row) => number | null): readonly Point[] =>
  thin(rows.map((row) => [row.time_h, Number.isFinite(read(row)) ? read(row) : null]));

/** Each strain over all cells at the start, so that the strains' curves add up to the whole. */
function strainCurves({ scenario: { strains }, timeseries }: ShownRun): Curve[] {
  if (strains.length === 0) return [];
  return ["wild_type", ...strains.map(({ name }) => `live_${name}`)].map((column, index) => ({
    label: strains[index - 1]?.name ?? "wild type",
    colour: strainColour(index),
    points: trace(timeseries, (row) => Math.log10((row[column] ?? 0) / timeseries[0].live)),
  }));
}

export function survivalChart(state: ShownRun, pinned: readonly PinnedRun[]): Chart {
  const survival = (rows: readonly Row[]): readonly Point[] => trace(rows, (row) => row.log10_survival);
  const curves: Curve[] = [
    { label: "all cells", colour: INK, points: survival(state.timeseries) },
    ...strainCurves(state),
    ...pinned.map(
      ({ label, timeseries }, at): Curve => ({
        label,
        colour: pinColour(at),
        style: "dashed",
        points: survival(timeseries),
      }),
    ),
  ];
  const values = curves.flatMap(({ points }) => points.map(([, value]) => value ?? 0));
  const end = Math.max(state.scenario.duration, ...pinned.map(({ timeseries }) => timeseries.at(-1)?.time_h ?? 0));
  // The axis takes in at least a tenfold kill, so that it seldom moves.
  const y = { label: "log₁₀ survival", domain: [Math.min(-1, ...values), Math.max(0, ...values)] };
  const { marks, plot } = linearPanel(curves.toReversed(), { label: "Time (h)", domain: [0, end] }, y);
  const present: Mark = { mark: "dot", data: curves[0].points.slice(-1), options: { fill: INK } };
  return { title: y.label, panels: [{ marks: [...marks, present], plot }], legend: legendOf(curves) };
}

const knownLevels = new WeakMap<Scenario, Curve[]>();

/** Each drug's level in the fluid over the whole run. */
export function levelsOf(scenario: Scenario): Curve[] {
  const levels =
    knownLevels.get(scenario) ??
    scenario.drugs.map(({ name, dosing }, index) => ({
      label: name,
      colour: seriesColour(index),
      points: thin(levelPoints(dosing, scenario.duration)),
    }));
  knownLevels.set(scenario, levels);
  return levels;
}

export function drugChart({ scenario, snapshot: { time_h } }: ShownRun): Chart {
  const planned = levelsOf(scenario);
  const given = planned.map((curve, index): Curve => {
    const now: Point = [time_h, bulkCurve(scenario.drugs[index].dosing).level(time_h)];
    return { ...curve, points: [...curve.points.filter(([time]) => time < time_h), now] };
  });
  const x = { label: "Time (h)", domain: [0, scenario.duration] };
  const y = { label: "Drug in the fluid (mg/l)", domain: [0, 1.05 * positiveRange(planned)[1] || 1] };
  const { marks, plot } = linearPanel(given, x, y);
  const faint = linearPanel(planned, x, y).marks.map((mark) => ({
    ...mark,
    options: { ...mark.options, opacity: PLANNED_OPACITY },
  }));
  const legend = planned.length > 0 ? legendOf(planned) : [{ label: "no drug", colour: "transparent" }];
  return { title: y.label, panels: [{ marks: [...faint, ...given.map(areaMark), ...marks], plot }], legend };
}
