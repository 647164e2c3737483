import { areaY, barX, cell, dot, line, type Markish, ruleX, ruleY, text } from "@observablehq/plot";
import type { Chart, MarkName } from "../chart.ts";
import { mountDrawing } from "./figure.ts";
import { drawLegend } from "./legend.ts";
import { drawPlot } from "./plot.ts";
import { svgElement, svgRoot } from "./svg.ts";

const MARKS = { line, dot, areaY, barX, cell, text, ruleX, ruleY } as Record<
  MarkName,
  (data: readonly unknown[], options?: object) => Markish
>;

const FRAME = { height: 280, marginLeft: 64, marginTop: 28, marginBottom: 38, grid: true };

/** Pixels that the letters of the lowest label reach below their panel. */
const DESCENDER = 4;

function draw({ panels, legend = [] }: Chart, width: number): SVGElement {
  const key = drawLegend(legend, width);
  let height = key.height;
  const drawn = panels.map((panel) => {
    const marks = panel.marks.map(({ mark, data, options }) => MARKS[mark](data, options));
    const svg = drawPlot({ width, ...FRAME, ...panel.plot, marks });
    svg.setAttribute("overflow", "visible");
    const placed = svgElement("g", { transform: `translate(0 ${height})` }, svg);
    height += Number(svg.getAttribute("height"));
    return placed;
  });
  return svgRoot(width, height + DESCENDER, key.element, ...drawn);
}

/** Draws the chart that a script element holds as data. */
export function showChart(data: Element): void {
  const chart: Chart = JSON.parse(data.textContent ?? "");
  mountDrawing(
    data,
    () => chart.title,
    (width) => draw(chart, width),
  );
}
