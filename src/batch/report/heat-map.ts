// The response over two axes of a grid.
import type { Chart, LegendEntry, Panel } from "../../output/chart.ts";
import { rampColour } from "../../output/palette.ts";
import type { FinishedSweep } from "../merge/finished.ts";
import type { Bounded } from "../merge/survival.ts";
import { type Axis, levelOf } from "../plan/design.ts";
import { responseName, responseOf, SIGNS, showBounded } from "./end-values.ts";
import { groupLabel, levelLabel, otherAxes, thinning, titled } from "./groups.ts";

interface MapCell extends Bounded {
  readonly x: string;
  readonly y: string;
}

type Span = readonly [least: number, largest: number];

/** Along a side: cells drawn, and labels. Cells carry their figures while every one has a label. */
const MOST_CELLS = 40;
const MOST_LABELS = 8;

const colourAt = (share: number): string => `rgb(${rampColour(share).join(",")})`;

const legendOf = ([least, largest]: Span): LegendEntry[] =>
  (largest > least ? [0, 0.25, 0.5, 0.75, 1] : [0]).map((share) => ({
    label: (least + share * (largest - least)).toFixed(2),
    colour: colourAt(share),
    style: "fill",
  }));

const side = ({ path }: Axis, domain: readonly string[]): object => ({
  type: "band",
  label: path,
  domain,
  padding: 0.03,
  ticks: domain.filter((_, level) => level % Math.ceil(domain.length / MOST_LABELS) === 0),
});

function panelOf(cells: readonly MapCell[], [down, across]: readonly Axis[], [least, largest]: Span): Panel {
  const [xs, ys] = (["x", "y"] as const).map((key) => [...new Set(cells.map((cell) => cell[key]))]);
  const data = cells.map((cell) => {
    const share = cell.mean === null ? null : (cell.mean - least) / (largest - least || 1);
    return {
      x: cell.x,
      y: cell.y,
      text: xs.length <= MOST_LABELS ? showBounded(cell, 2) : SIGNS[cell.bound].trim(),
      fill: share === null ? "#eee" : colourAt(share),
      ink: share !== null && share < 0.6 ? "#fff" : "#000",
    };
  });
  return {
    marks: [
      { mark: "cell", data, options: { x: "x", y: "y", fill: "fill" } },
      { mark: "text", data, options: { x: "x", y: "y", text: "text", fill: "ink" } },
    ],
    plot: {
      grid: false,
      height: 320,
      marginLeft: 40 + 7 * Math.max(...ys.map((label) => label.length)),
      color: { type: "identity" },
      x: side(across, xs),
      y: side(down, ys.toReversed()),
    },
  };
}

/** One chart for each list of groups, all on one colour scale. `axes` are the vertical one, then the horizontal. */
export function heatMaps(sweep: FinishedSweep, axes: readonly Axis[], maps: readonly number[][]): Chart[] {
  const { design } = sweep;
  const cells = maps.map((groups) =>
    groups
      .filter((group) => axes.every((axis) => levelOf(axis, group) % thinning(axis, MOST_CELLS) === 0))
      .map((group) => ({ x: levelLabel(axes[1], group), y: levelLabel(axes[0], group), ...responseOf(sweep, group) })),
  );
  const means = cells.flat().flatMap(({ mean }) => mean ?? []);
  const span: Span = means.length > 0 ? [Math.min(...means), Math.max(...means)] : [0, 0];
  return maps.map(([group], index) => ({
    title: titled(responseName(design), groupLabel(design, group, otherAxes(design, axes))),
    legend: legendOf(span),
    panels: [panelOf(cells[index], axes, span)],
  }));
}
