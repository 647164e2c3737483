// The panels under the survival curve: one for each drug, since their levels may be far apart.

import { bulkCurve } from "../../model/common/dosing.ts";
import type { Result, TimeseriesRow } from "../../model/results.ts";
import type { Drug } from "../../scenario/types.ts";
import type { LegendEntry, Panel } from "../chart.ts";
import { type Axis, areaMark, type Curve, linearPanel, type Point, thin } from "../curves.ts";
import { INK, seriesColour } from "../palette.ts";

const SAMPLES = 300;
const IN_FILM: LegendEntry = { label: "mean in the film", colour: INK, style: "dashed" };
const REFERENCE: LegendEntry = { label: "reference concentration", colour: "#8c8c8c", style: "dashed" };

export const column = (rows: readonly TimeseriesRow[], name: string): Point[] =>
  rows.map((row) => [row.time_h, row[name]]);

/** The level in the fluid, with a point just before each corner too, so that a bolus is upright. */
export function levelPoints(dosing: Drug["dosing"], end: number): Point[] {
  const { level, corners } = bulkCurve(dosing);
  const jumps = corners(end).flatMap((time) => [Math.max(0, time - 1e-7), time]);
  const even = Array.from({ length: SAMPLES + 1 }, (_, sample) => (end * sample) / SAMPLES);
  return Array.from(Float64Array.from([...even, ...jumps]).sort(), (time) => [time, level(time)]);
}

/** The regimen itself, as rows can miss a short pulse. A branched run's rows tell of another regimen, and are used. */
function bulkPoints({ name, dosing }: Drug, rows: readonly TimeseriesRow[], duration: number): readonly Point[] {
  const { level } = bulkCurve(dosing);
  const recorded = column(rows, `${name}_bulk_mg_l`);
  if (recorded.some(([time, bulk]) => Math.abs(level(time) - (bulk ?? 0)) > 1e-6 * (bulk ?? 0) + 1e-30))
    return recorded;
  return levelPoints(dosing, rows.at(-1)?.time_h ?? duration);
}

/** Whether the film holds back enough of the drug for a second curve to show. */
const isDepleted = ({ name }: Drug, rows: readonly TimeseriesRow[]): boolean =>
  rows.some((row) => (row[`${name}_mean_mg_l`] ?? 0) < 0.98 * (row[`${name}_bulk_mg_l`] ?? 0));

export function dosingPanels(
  { scenario, timeseries }: Pick<Result, "scenario" | "timeseries">,
  time: Axis,
): { panels: Panel[]; legend: LegendEntry[] } {
  const { drugs } = scenario;
  const panels = drugs.map((drug, index): Panel => {
    const colour = seriesColour(index);
    const bulk = thin(bulkPoints(drug, timeseries, scenario.duration));
    const curves: Curve[] = [
      { label: drug.name, colour, points: bulk },
      {
        ...REFERENCE,
        points: [0, scenario.duration].map((end) => [end, drug.referenceConcentration]),
      },
    ];
    if (isDepleted(drug, timeseries)) curves.push({ ...IN_FILM, points: column(timeseries, `${drug.name}_mean_mg_l`) });
    const isLast = index === drugs.length - 1;
    const size = isLast ? { height: 130 } : { height: 116, marginBottom: 24 };
    const y = { label: `${drug.name} in the fluid (mg/l)`, ticks: 3 };
    const { marks, plot } = linearPanel(curves, isLast ? time : { ...time, label: "" }, y, size);
    return { marks: [areaMark(curves[0]), ...marks], plot };
  });
  const depleted = drugs.some((drug) => isDepleted(drug, timeseries));
  return { panels, legend: drugs.length === 0 ? [] : [REFERENCE, ...(depleted ? [IN_FILM] : [])] };
}
