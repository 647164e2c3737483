// The best regimen in words, and its report.
import { percent } from "../../fit/output/text.ts";
import { LOWEST_SHOWN } from "../../fit/result.ts";
import { type Chart, charts, type LegendEntry, type Mark } from "../../output/chart.ts";
import { savedScenario } from "../../output/film-file.ts";
import { figures, type Html, html, table } from "../../output/html.ts";
import { renderPage } from "../../output/page.ts";
import { INK, seriesColour } from "../../output/palette.ts";
import { dosingPanels } from "../../output/report/dosing.ts";
import { significant } from "../../output/summary-text.ts";
import { bandedMarks, bandedText, survivalAxis } from "../figures.ts";
import type { DrugRegimen, Optimum, OptimumSummary } from "./optimize.ts";

const BEST: LegendEntry = { label: "best", colour: INK };

const measureOf = ({ minimize }: OptimumSummary): string =>
  minimize.startsWith("live_") ? `log10 ${minimize}, over all cells at the start` : "log10 survival";

/** The answer's own end is always in view. */
const floorOf = ({ best }: OptimumSummary): number => Math.min(LOWEST_SHOWN, 1.5 * (best.log10_survival.value ?? 0));

const dosesOf = ({ dosing }: DrugRegimen): { from: number; peak: number }[] =>
  [dosing].flat().filter((regimen) => "peak" in regimen);

const exposureText = ({ auc_mg_h_l, peak_mg_l }: DrugRegimen): string =>
  `AUC ${significant(auc_mg_h_l, 4)} mg·h/l; peak ${significant(peak_mg_l)} mg/l`;

function figureLines(summary: OptimumSummary): [label: string, value: string][] {
  const { best, gain, best_plain, share_beating_plain: beating, share_reaching_target: reaching } = summary;
  const lines: ([string, string] | false)[] = [
    [measureOf(summary), bandedText(best.log10_survival)],
    [`Gain over ${best_plain}`, bandedText(gain, " log10")],
    beating !== undefined && ["Better than that in", `${percent(beating)} of the members`],
    reaching !== undefined && ["The target is reached in", `${percent(reaching)} of the members`],
  ];
  return lines.filter((line) => line !== false);
}

export const optimumLines = (summary: OptimumSummary): [label: string, value: string][] => [
  ...summary.best.drugs.flatMap((drug): [string, string][] => [
    [
      drug.name,
      dosesOf(drug)
        .map(({ from, peak }) => `${significant(peak)} mg/l at ${from} h`)
        .join(", ") || "none",
    ],
    ["", exposureText(drug)],
  ]),
  ...figureLines(summary),
];

function courseChart({ summary, scenario, curves }: Optimum): Chart {
  const time = { label: "Time (h)", domain: [0, scenario.duration] };
  const legend = [BEST, ...summary.plain.map(({ name }, at) => ({ label: name, colour: seriesColour(at + 1) }))];
  // Only the answer has its band, or the four would hide each other.
  const marks = curves.flatMap((points, at) => bandedMarks(points, legend[at]).slice(at > 0 ? 1 : 0, 2));
  const shown = curves.flatMap((points, at) => points.map(([, figure]) => (at > 0 ? { value: figure.value } : figure)));
  const dosing = dosingPanels({ scenario, timeseries: [] }, time);
  return {
    title: "The answer, and plain regimens of the same AUC",
    caption: "The levels are those of the answer.",
    wide: true,
    legend: [...legend, ...dosing.legend],
    panels: [
      {
        marks,
        plot: { x: { ...time, label: "" }, y: survivalAxis(shown, measureOf(summary), floorOf(summary)), height: 320 },
      },
      ...dosing.panels,
    ],
  };
}

function budgetChart(summary: OptimumSummary): Chart {
  const { budgets, target } = summary;
  const rule: Mark = {
    mark: "ruleY",
    data: target === undefined ? [] : [target],
    options: { stroke: "#8c8c8c", strokeDasharray: "4 3", clip: true },
  };
  const points = budgets.map(({ auc_mg_h_l, log10_survival }) => [auc_mg_h_l, log10_survival] as const);
  const x = {
    label: "AUC allowed (mg·h/l)",
    type: "log",
    ticks: points.map(([auc]) => auc),
    tickFormat: ".3~g",
    inset: 8,
  };
  return {
    title: "The best kill against the budget",
    caption: `The other limits stay as they are. Each point but the answer's is from a shorter search.${summary.share_beating_plain === undefined ? "" : " It is the best for the members on average, so the line, which is that of fitted.yaml, may rise."}`,
    panels: [
      {
        marks: [rule, ...bandedMarks(points, BEST)],
        plot: {
          x,
          y: survivalAxis(
            points.map(([, y]) => y),
            measureOf(summary),
            3 * floorOf(summary),
          ),
        },
      },
    ],
  };
}

export function optimumBody(optimum: Optimum): Html {
  const { summary } = optimum;
  const { best, plain, budgets } = summary;
  const doses = best.drugs.flatMap((drug) => dosesOf(drug).map((dose) => ({ ...dose, name: drug.name })));
  return html`${figures(figureLines(summary))}
${charts([courseChart(optimum)])}
<h2>The doses</h2>
${table(
  ["Time, h", "Drug", "What this dose alone reaches, mg/l"],
  doses.sort((one, other) => one.from - other.from).map(({ from, name, peak }) => [from, name, significant(peak, 4)]),
)}
<h2>Beside plain regimens</h2>
${table(
  ["Regimen", "Exposure", `${measureOf(summary)} at the end`, "Breaks the limit on"],
  [best, ...plain].map(({ name, drugs, log10_survival, breaks }) => [
    name,
    drugs.map((drug) => html`<div>${drug.name}: ${exposureText(drug)}</div>`),
    bandedText(log10_survival),
    breaks.join(", ") || "none",
  ]),
)}
${budgets.length > 0 && charts([budgetChart(summary)])}`;
}

export function renderOptimumReport(optimum: Optimum): string {
  const { summary, scenario } = optimum;
  return renderPage({
    kind: "best regimen",
    title: summary.name,
    notes: summary.notes,
    body: html`${optimumBody(optimum)}
<h2>The scenario</h2>
<details><summary>best.yaml</summary><pre>${savedScenario(scenario)}</pre></details>`,
  });
}
