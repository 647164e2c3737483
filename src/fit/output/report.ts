// The report of a fit: parameters, then each drug's data, curves and residuals.

import { sum } from "simple-statistics";
import { groupBy } from "../../input/table/lists.ts";
import { type Chart, charts, type Mark } from "../../output/chart.ts";
import { savedScenario } from "../../output/film-file.ts";
import { type Content, type Html, html, table } from "../../output/html.ts";
import { renderPage } from "../../output/page.ts";
import { SERIES_COLOURS, seriesColour } from "../../output/palette.ts";
import { significant } from "../../output/summary-text.ts";
import type { TableColumns } from "../data/study.ts";
import type { Estimate, Fit, FitSummary, FittedCurve } from "../result.ts";
import { dosingText, intervalText, MODEL_LABELS, percent, rmseText, SCALE_LABELS, valueText } from "./text.ts";

type Dosed = Pick<FittedCurve, "dosing" | "experiment">;

interface ChartGroup {
  readonly title: string;
  readonly drugs: string;
  readonly experiment: string | undefined;
  readonly dosings: readonly string[];
}

/** Curves of one dosing share a colour, and a chart holds no more dosings than there are colours. */
export function chartGroups(curves: readonly Dosed[]): ChartGroup[] {
  const experiments = groupBy(curves, ({ experiment }) => experiment);
  return [...experiments].flatMap(([experiment, some]) => {
    const byDrugs = groupBy(some, ({ dosing }) => Object.keys(dosing).join(" + "));
    const dosingsOf = (list: readonly Dosed[] = []): string[] => [
      ...new Set(list.map(({ dosing }) => dosingText(dosing))),
    ];
    const controls = dosingsOf(byDrugs.get(""));
    if (byDrugs.size > 1) byDrugs.delete("");
    return [...byDrugs].flatMap(([drugs, list]) => {
      const dosings = dosingsOf(list);
      const parts = Math.ceil(dosings.length / (SERIES_COLOURS.length - controls.length));
      const size = Math.ceil(dosings.length / parts);
      return Array.from({ length: parts }, (_, part) => ({
        ...{ drugs, experiment },
        title: [experiment, (drugs || "untreated") + (parts > 1 ? `, ${part + 1} of ${parts}` : "")]
          .filter(Boolean)
          .join(": "),
        dosings: [...new Set([...controls, ...dosings.slice(part * size, (part + 1) * size)])],
      }));
    });
  });
}

function chartOf({ summary, lines }: Fit, { title, drugs, experiment, dosings }: ChartGroup): Chart {
  const shown = summary.curves.flatMap((curve, index) => {
    const place = dosings.indexOf(dosingText(curve.dosing));
    return place < 0 || curve.experiment !== experiment
      ? []
      : { ...curve, line: lines[index], colour: seriesColour(place) };
  });
  const observed = shown.flatMap(({ points }) => points.map((point) => point.observed));
  const lowest = observed.reduce((a, b) => Math.min(a, b));
  const logAxis = summary.scale === "survival" && lowest > 0 && lowest < 0.01;
  // A fitted kill can run on for hundreds of decades below the data.
  const floor = summary.scale === "log10" ? lowest - 1 : logAxis ? lowest / 10 : Number.NEGATIVE_INFINITY;
  const dots = (y: "observed" | "residual"): Mark[] =>
    shown.flatMap(({ points, colour }) =>
      [false, true].map(
        (censored): Mark => ({
          mark: "dot",
          data: points
            .filter((point) => point.censored === censored && point[y] !== null)
            .map((point) => ({ x: point.time_h, y: point[y] })),
          options: {
            x: "x",
            y: "y",
            r: censored ? 3.5 : 2.5,
            ...(censored ? { stroke: colour } : { fill: colour, fillOpacity: 0.75 }),
          },
        }),
      ),
    );
  const curves = shown.map(
    ({ line, colour, role }): Mark => ({
      mark: "line",
      data: line.filter(([, y]) => y >= floor),
      options: { stroke: colour, strokeWidth: 1.75, ...(role === "reference" && { strokeDasharray: "5 3" }) },
    }),
  );
  const x = { label: "time (h)", domain: [0, Math.max(...shown.map(({ points }) => points.at(-1)?.time_h ?? 0))] };
  const censored = shown.some(({ points }) => points.some((point) => point.censored));
  return {
    title,
    caption: `Dots are the data and lines the fit.${censored ? " A ring is a value beyond the detection limit, drawn at the limit." : ""}${summary.relative_to_control ? " A line is the fitted survival times the control's growth, which is dashed." : ""}`,
    legend: dosings.map((label, at) => ({
      label: label.replace(`${drugs} `, ""),
      colour: seriesColour(at),
    })),
    panels: [
      {
        marks: [...curves, ...dots("observed")],
        plot: { x, y: { label: SCALE_LABELS[summary.scale], ...(logAxis && { type: "log" }) }, height: 320 },
      },
      {
        marks: [{ mark: "ruleY", data: [0] }, ...dots("residual")],
        plot: { x, y: { label: "residual: data less fit", nice: true }, height: 170 },
      },
    ],
  };
}

const parameterTable = (parameters: readonly Estimate[]): Html =>
  table(
    ["Parameter", "Value", "95% interval", "Name"],
    parameters.map((estimate) => [
      estimate.label,
      valueText(estimate),
      intervalText(estimate),
      html`<code>${estimate.name}</code>`,
    ]),
  );

const curveTable = ({ curves }: FitSummary): ReturnType<typeof table> =>
  table(
    ["Curve", "Dosing", "Values", "Censored", "RMSE"],
    curves.map(({ name, dosing, points, rmse, role }) => [
      name,
      dosingText(dosing),
      points.length,
      points.filter(({ censored }) => censored).length,
      role === "fitted" ? significant(rmse) : "the reference",
    ]),
  );

const columnTable = ({ files, columns }: TableColumns): Html =>
  html`<p>${files.join(", ")}</p>
${table(
  ["Column", "Header", "Read as"],
  columns.map(({ column, name, role }) => [column, name, role]),
)}`;

const MODELS_SHOWN = 6;

function trustSections({ left_out = [], cross_validated_rmse, ensemble }: FitSummary): Content {
  const rare = ensemble?.slice(MODELS_SHOWN) ?? [];
  return [
    cross_validated_rmse !== null &&
      html`<h2>Each level, left out</h2>
<p>The chosen model is fitted again without a level, and then predicts it. Over all levels the RMSE is ${significant(cross_validated_rmse)}.</p>
${table(
  ["Dosing", "RMSE when left out"],
  left_out.map(({ dosing, rmse }) => [
    dosingText(dosing),
    rmse === 0 ? "beyond the detection limit, as measured" : significant(rmse),
  ]),
)}`,
    ensemble &&
      html`<h2>Models that the data do not rule out</h2>
<p><code>biofilm predict</code> runs all of these, each with the uncertainty of its parameters.</p>
${table(
  ["Model", "Share of the ensemble"],
  [
    ...ensemble.slice(0, MODELS_SHOWN),
    ...(rare.length > 0
      ? [{ features: `${rare.length} more, in fit.json`, share: sum(rare.map(({ share }) => share)) }]
      : []),
  ].map(({ features, share }) => [features, percent(share)]),
)}`,
  ];
}

export function fitCharts(fit: Fit): Html {
  const groups = chartGroups(fit.summary.curves);
  return charts(groups.map((group) => ({ ...chartOf(fit, group), wide: groups.length === 1 })));
}

const parameterSection = (summary: FitSummary): Html => html`<h2>Parameters</h2>
<p>The model is ${MODEL_LABELS[summary.model]}${summary.features && ` (${summary.features})`}. Its RMSE is ${rmseText(summary)}. What is not listed here was not fitted.${summary.ensemble && " Each interval is over all members of the ensemble that have the parameter, so it allows for the choice of model."}</p>
${parameterTable([...(summary.derived ?? []), ...summary.parameters])}`;

export const fitTables = ({ summary }: Fit): Content => [
  parameterSection(summary),
  curveTable(summary),
  trustSections(summary),
];

export const readingSection = ({ tables, reading }: FitSummary): Html => html`<h2>How the data were read</h2>
${tables.map(columnTable)}
<ul>${reading.map((note) => html`<li>${note}</li>`)}</ul>`;

export function renderFitReport(fit: Fit): string {
  const { summary, scenario } = fit;
  return renderPage({
    kind: "fit",
    title: summary.name,
    notes: summary.notes,
    body: html`${parameterSection(summary)}
<h2>Data, curves and residuals</h2>
${fitCharts(fit)}
${curveTable(summary)}
${trustSections(summary)}
${readingSection(summary)}
<h2>The fitted scenario</h2>
<details><summary>fitted.yaml</summary><pre>${savedScenario(scenario)}</pre></details>`,
  });
}
