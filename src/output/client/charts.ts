import { areaY, barX, cell, dot, line, type Markish, plot, ruleX, ruleY, text } from "@observablehq/plot";
import type { Chart, MarkName } from "../chart.ts";
import { drawLegend } from "./legend.ts";
import { saveButton, svgElement, svgRoot } from "./svg.ts";

const MARKS = { line, dot, areaY, barX, cell, text, ruleX, ruleY } as Record<
  MarkName,
  (data: readonly unknown[], options?: object) => Markish
>;

function draw({ title, panels, legend = [] }: Chart, width: number): SVGElement {
  const key = drawLegend(legend, width);
  let height = key.height;
  const drawn = panels.map((panel) => {
    const marks = panel.marks.map(({ mark, data, options }) => MARKS[mark](data, options));
    const frame = {
      width,
      height: 280,
      marginLeft: 60,
      marginTop: 28,
      marginBottom: 38,
      grid: true,
      style: { fontSize: "12px" },
    };
    const svg = plot({ ...frame, ...panel.plot, marks, figure: false });
    const placed = svgElement("g", { transform: `translate(0 ${height})` }, svg);
    height += Number(svg.getAttribute("height"));
    return placed;
  });
  const root = svgRoot(width, height, key.element, ...drawn);
  root.setAttribute("role", "img");
  root.setAttribute("aria-label", title);
  return root;
}

/** Draws the chart that a figure carries as data, and again whenever its width changes. */
export function showChart(figure: HTMLElement, data: Element): void {
  const chart: Chart = JSON.parse(data.textContent ?? "");
  let width = figure.clientWidth;
  let drawing = draw(chart, width);
  data.after(
    drawing,
    saveButton(
      () => chart.title,
      () => drawing,
    ),
  );
  addEventListener("resize", () => {
    if (figure.clientWidth === width) return;
    width = figure.clientWidth;
    const redrawn = draw(chart, width);
    drawing.replaceWith(redrawn);
    drawing = redrawn;
  });
}
