// The charts of a run over time.
import { type Result, TileType } from "../../model/results.ts";
import type { Chart } from "../chart.ts";
import { typeColour } from "../classes.ts";
import { type Axis, type Curve, legendOf, linearPanel, logPanel, type Point } from "../curves.ts";
import { seriesColour, strainColour } from "../palette.ts";
import { significant } from "../summary-text.ts";
import { column, dosingPanels } from "./dosing.ts";

const timeAxis = ({ scenario }: Result): Axis => ({ label: "Time (h)", domain: [0, scenario.duration] });

export function survivalChart(result: Result): Chart {
  const { timeseries, summary } = result;
  const time = timeAxis(result);
  const points = timeseries.map(({ time_h, live }): Point => [time_h, live / summary.initial_cells]);
  const dosing = dosingPanels(result, time);
  const survival = logPanel(
    [{ label: "survival", colour: "#1c2430", points }],
    dosing.panels.length > 0 ? { ...time, label: "" } : time,
    { label: "Live cells / live cells at the start" },
    { height: 300, ...(dosing.panels.length > 0 && { marginBottom: 24 }) },
  );
  const end = summary.extinct_at_h;
  const extinction = end === null ? [] : [{ mark: "ruleX", data: [end], options: { stroke: "#d55e00" } } as const];
  return {
    title: dosing.panels.length > 0 ? "Survival and dosing" : "Survival, with no drug",
    wide: true,
    panels: [{ ...survival, marks: [...survival.marks, ...extinction] }, ...dosing.panels],
    legend: [
      ...(end === null ? [] : [{ label: `the last cell dies at ${significant(end, 4)} h`, colour: "#d55e00" }]),
      ...dosing.legend,
    ],
  };
}

function strainChart(result: Result): Chart {
  const { timeseries, scenario } = result;
  const columns = scenario.strains.map(({ name }) => `live_${name}`);
  const wild = timeseries.map((row): Point => {
    const rest = columns.reduce((left, name) => left - (row[name] ?? 0), row.live);
    // What rounding leaves of a difference is no cell.
    return [row.time_h, rest > 1e-10 * row.live ? rest : 0];
  });
  const curves: Curve[] = [
    { label: "wild type", colour: strainColour(0), points: wild },
    ...scenario.strains.map(({ name }, strain) => ({
      label: name,
      colour: strainColour(1 + strain),
      points: column(timeseries, columns[strain]),
    })),
  ];
  return {
    title: "Strains",
    panels: [logPanel(curves, timeAxis(result), { label: "Live cells" })],
    legend: legendOf(curves),
  };
}

export function timeCharts(result: Result): Chart[] {
  const plain = (title: string, label: string, series: [name: string, label: string, colour: string][]): Chart => {
    const curves = series.map(([name, label, colour]) => ({ label, colour, points: column(result.timeseries, name) }));
    return { title, panels: [linearPanel(curves, timeAxis(result), { label })], legend: legendOf(curves) };
  };
  return [
    plain("Cell types", "Cells", [
      ["active", "active", typeColour(TileType.active)],
      ["producers", "EPS producer", typeColour(TileType.producer)],
      ["dormant", "dormant", typeColour(TileType.dormant)],
      ["dead", "all who have died", typeColour(TileType.dead)],
    ]),
    ...(result.scenario.strains.length > 0 ? [strainChart(result)] : []),
    plain("Height and oxygen depth", "Length (µm)", [
      ["height_um", "height of the film", seriesColour(0)],
      ["oxygen_depth_um", "depth that oxygen reaches", seriesColour(1)],
    ]),
  ];
}
