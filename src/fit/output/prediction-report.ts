// The report of a prediction: the bands over the dosing, where their width comes from, and any new measurements.

import { type Chart, charts, type LegendEntry, type Mark, type Panel } from "../../output/chart.ts";
import { savedScenario } from "../../output/film-file.ts";
import { type Content, figures, html, table } from "../../output/html.ts";
import { renderPage } from "../../output/page.ts";
import { INK, seriesColour } from "../../output/palette.ts";
import { dosingPanels } from "../../output/report/dosing.ts";
import { significant } from "../../output/summary-text.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { BandRow } from "../predict/bands.ts";
import type { Prediction } from "../predict/predict.ts";
import type { Overlay, ScoredPoint } from "../predict/score.ts";
import { type FitScale, LOWEST_SHOWN } from "../result.ts";
import { dosingText, PREDICTION_LABELS, percent, predictionLines } from "./text.ts";

const MEDIAN: LegendEntry = { label: "median", colour: INK };
const TRUTH: LegendEntry = {
  label: "90% band of the true curve",
  colour: seriesColour(4),
  style: "fill",
  opacity: 0.6,
};
const ONE: LegendEntry = { label: "of one new measurement", colour: seriesColour(4), style: "fill", opacity: 0.22 };
const INSIDE: LegendEntry = { label: "measured", colour: INK, style: "dot" };
const OUTSIDE: LegendEntry = { label: "outside the band", colour: "#d55e00", style: "dot" };
const MOST_POINTS = 600;

function bandPanel(all: readonly BandRow[], points: readonly ScoredPoint[], scale: FitScale, x: object): Panel {
  const rows = all.filter((_, at) => at % Math.ceil(all.length / MOST_POINTS) === 0 || at === all.length - 1);
  const values = [
    ...rows.flatMap((row) => [row.lower_observed, row.upper_observed]),
    ...points.map(({ observed }) => observed),
  ];
  const logAxis = scale === "survival" && rows.every((row) => row.lower_observed > 0) && Math.min(...values) < 0.01;
  const floor = logAxis ? 10 ** LOWEST_SHOWN : LOWEST_SHOWN;
  const band = (low: keyof BandRow, high: keyof BandRow, { colour, opacity }: LegendEntry): Mark => ({
    mark: "areaY",
    data: rows.map((row) => ({ x: row.time_h, y1: row[low], y2: row[high] })),
    options: { x: "x", y1: "y1", y2: "y2", fill: colour, opacity, clip: true },
  });
  const dots = [INSIDE, OUTSIDE].flatMap((entry) =>
    [false, true].map(
      (censored): Mark => ({
        mark: "dot",
        data: points
          .filter((point) => point.inside === (entry === INSIDE) && point.censored === censored)
          .map((point) => [point.time_h, point.observed]),
        options: { r: 3, [censored ? "stroke" : "fill"]: entry.colour },
      }),
    ),
  );
  const median: Mark = {
    mark: "line",
    data: rows.map((row) => [row.time_h, row.median]),
    options: { stroke: MEDIAN.colour, strokeWidth: 2, clip: true },
  };
  const domain = [Math.max(floor, Math.min(...values)), Math.max(...values)];
  return {
    marks: [band("lower_observed", "upper_observed", ONE), band("lower", "upper", TRUTH), median, ...dots],
    plot: {
      x,
      y: { label: PREDICTION_LABELS[scale], domain, ...(logAxis ? { type: "log" } : { nice: true }) },
      height: 320,
    },
  };
}

const timeAxis = ({ duration }: Scenario): { label: string; domain: number[] } => ({
  label: "Time (h)",
  domain: [0, duration],
});
const dosingOf = ({ drugs }: Scenario): string =>
  dosingText(Object.fromEntries(drugs.map(({ name, dosing }) => [name, dosing])));

export function bandChart({ summary, rows, scenario }: Prediction): Chart {
  const time = timeAxis(scenario);
  const dosing = dosingPanels({ scenario, timeseries: [] }, time);
  const cut = summary.scale === "log10" && rows.some((row) => row.lower_observed < LOWEST_SHOWN);
  return {
    title: dosingOf(scenario),
    wide: true,
    caption: cut
      ? "The axis ends at 12 logs of kill, which is less than one cell in most samples. prediction.csv goes on."
      : undefined,
    panels: [
      bandPanel(rows, [], summary.scale, dosing.panels.length > 0 ? { ...time, label: "" } : time),
      ...dosing.panels,
    ],
    legend: [MEDIAN, TRUTH, ONE, ...dosing.legend],
  };
}

function overlayChart({ scenario, rows, curves }: Overlay, scale: FitScale): Chart {
  const points = curves.flatMap(({ values }) => values);
  return {
    title: dosingOf(scenario),
    caption: points.some(({ censored }) => censored)
      ? "A ring is a value beyond the detection limit, drawn at the limit."
      : undefined,
    panels: [bandPanel(rows, points, scale, timeAxis(scenario))],
    legend: [MEDIAN, TRUTH, ONE, INSIDE, OUTSIDE],
  };
}

export function sourcesSection({ summary: { sources, widest } }: Prediction): Content {
  const band = `At ${significant(widest.time_h, 4)} h the band of the true curve is at its widest, from ${significant(widest.lower)} to ${significant(widest.upper)}.`;
  if (sources.length === 0)
    return html`<p>${band} No one parameter stands out. Measuring this regimen itself would narrow it most.</p>`;
  return html`<p>${band} These explain most of how the members differ there. Parameters that go together each claim what they share, so the shares may add up to over 100%.</p>
${table(
  ["Parameter", "Name", "Share of the spread", "The experiment that would narrow it"],
  sources.map(({ label, name, share, advice }) => [label, html`<code>${name}</code>`, percent(share), advice]),
)}`;
}

function dataSection({ summary: { data, scale }, overlays }: Prediction): Content {
  if (!data) return null;
  return html`<h2>New measurements</h2>
<p>The band of one measurement holds ${percent(data.coverage)} of ${data.points} values, where 90% is to be expected. Their RMSE about the median is ${significant(data.rmse)}.</p>
${charts(overlays.map((overlay) => ({ ...overlayChart(overlay, scale), wide: overlays.length === 1 })))}
${table(
  ["Curve", "Dosing", "Values", "In the band", "RMSE"],
  data.curves.map(({ name, dosing, points, coverage, rmse }) => [
    name,
    dosingText(dosing),
    points,
    percent(coverage),
    significant(rmse),
  ]),
)}`;
}

export function renderPredictionReport(prediction: Prediction): string {
  const { summary, scenario } = prediction;
  return renderPage({
    kind: "prediction",
    title: summary.name,
    notes: summary.notes,
    body: html`${figures(predictionLines({ ...summary, sources: [] }))}
${charts([bandChart(prediction)])}
<h2>Where the width comes from</h2>
${sourcesSection(prediction)}
${dataSection(prediction)}
<h2>The scenario</h2>
<details><summary>With the cells of fitted.yaml</summary><pre>${savedScenario(scenario)}</pre></details>`,
  });
}
