// report.html of a run.
import type { Result } from "../../model/results.ts";
import { charts } from "../chart.ts";
import { type Content, html, table } from "../html.ts";
import { renderPage } from "../page.ts";
import { cellCount, significant, summaryLines } from "../summary-text.ts";
import { runMaps } from "./maps.ts";
import { survivalChart, timeCharts } from "./over-time.ts";
import { profileCharts } from "./profiles.ts";

/** Lines of the scenario shown from each end, where a long table would make the page slow to open. */
const SCENARIO_LINES = 5000;

function endFigures({ summary }: Result): Content {
  const lines = summaryLines({ ...summary, drugs: [], strains: [] });
  lines.push(["Run", `seed ${summary.seed}; ${summary.backend} backend`]);
  return html`<dl class="figures">${lines.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function drugTable({ summary, scenario }: Result): Content {
  if (summary.drugs.length === 0) return null;
  return table(
    ["Drug", "AUC (mg·h/l)", "Peak (mg/l)", "Reference (mg/l)", "At or above it (h)", "Target", "Toxicity (/h³)"],
    summary.drugs.map((exposure, index) => {
      const { referenceConcentration, target, toxicity } = scenario.drugs[index];
      const figures = [
        exposure.auc_mg_h_l,
        exposure.peak_mg_l,
        referenceConcentration,
        exposure.time_above_reference_h,
      ];
      const harm = `${significant(toxicity, 4)}${exposure.illustrative_toxicity ? " (illustrative)" : ""}`;
      return [exposure.name, ...figures.map((figure) => significant(figure, 4)), `${target} cells`, harm];
    }),
  );
}

function strainTable({ summary, timeseries }: Result): Content {
  if (summary.strains.length === 0) return null;
  return table(
    ["Strain", "Live at the start", "Live at the end", "Share of the live at the end"],
    summary.strains.map(({ name, live }) => [
      name,
      cellCount(timeseries[0][`live_${name}`] ?? 0),
      cellCount(live),
      summary.live > 0 ? `${significant((100 * live) / summary.live)}%` : "none left",
    ]),
  );
}

function abridged(text: string): string {
  const lines = text.split("\n");
  const skipped = lines.length - 2 * SCENARIO_LINES;
  if (skipped > 0) lines.splice(SCENARIO_LINES, skipped, `… ${skipped} more lines are in scenario.yaml …`);
  return lines.join("\n");
}

/** `scenarioText` is what scenario.yaml holds. */
export function runReport(result: Result, scenarioText: string): string {
  const { summary, scenario, snapshots } = result;
  const unfinished = `This run is not complete: it reached ${significant(summary.time_h, 5)} of ${significant(scenario.duration, 5)} h.`;
  return renderPage({
    kind: "run report",
    title: summary.name,
    notes: summary.complete ? summary.notes : [unfinished, ...summary.notes],
    body: html`${endFigures(result)}
<h2>Over time</h2>
${charts([survivalChart(result)])}${drugTable(result)}${charts(timeCharts(result))}${strainTable(result)}
${snapshots.length > 0 && html`<h2>Maps${snapshots.length === 1 && ` at ${significant(snapshots[0].time_h, 5)} h`}</h2>${runMaps(result)}<h2>Depth profiles</h2>${charts(profileCharts(result))}`}
<h2>Scenario</h2>
<pre>${abridged(scenarioText)}</pre>`,
  });
}
