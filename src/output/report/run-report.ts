// report.html of a run.
import type { Result } from "../../model/results.ts";
import type { Drug } from "../../scenario/types.ts";
import { charts } from "../chart.ts";
import { type Content, figures, html, table } from "../html.ts";
import { renderPage } from "../page.ts";
import { COUNT_UNITS, countIn, significant, summaryLines } from "../summary-text.ts";
import { depthAgainstTime } from "./depth-time.ts";
import { runMaps } from "./maps.ts";
import { survivalChart, timeCharts } from "./over-time.ts";
import { profileCharts } from "./profiles.ts";
import { stackNotes, stackSection } from "./stack.ts";

/** Draws a film in three dimensions. It is passed in, so that the command loads it only for such a film. */
export type ShowSpace = (result: Result) => Content;

/** What is shown of the scenario from each end, where a long table or picture would make the page slow to open. */
const SCENARIO_LINES = 5000;
const SCENARIO_CHARACTERS = 400_000;

function endFigures({ summary }: Result): Content {
  const lines = summaryLines({ ...summary, drugs: [], strains: [] });
  lines.push([
    "Run",
    `${summary.system === "lattice" ? `seed ${summary.seed}` : summary.system}; ${summary.backend} backend`,
  ]);
  return figures(lines);
}

function actionOf({ target, toxicity, kill, adaptation, inhibition }: Drug): string {
  const figure = (value: number): string => significant(value, 4);
  const actions = [
    kill &&
      `kills active cells at up to ${figure(kill.rate)} /h and resting ones at ${figure(kill.restingRate)} /h, half that at ${figure(kill.halfMax)} mg/l`,
    adaptation && `cells adapt ${figure(adaptation.fold)}-fold`,
    toxicity > 0 && `ages ${target} cells, with a toxicity of ${figure(toxicity)} /h³`,
  ];
  return actions.filter(Boolean).join("; ") || `halves the conductance at ${figure(inhibition)} mg/l`;
}

function drugTable({ summary, scenario }: Result): Content {
  if (summary.drugs.length === 0) return null;
  return table(
    ["Drug", "AUC (mg·h/l)", "Peak (mg/l)", "Reference (mg/l)", "At or above it (h)", "Action"],
    summary.drugs.map(({ name, auc_mg_h_l, peak_mg_l, time_above_reference_h, illustrative_toxicity }, index) => {
      const drug = scenario.drugs[index];
      const amounts = [auc_mg_h_l, peak_mg_l, drug.referenceConcentration, time_above_reference_h];
      const action = `${actionOf(drug)}${illustrative_toxicity ? " (illustrative)" : ""}`;
      return [name, ...amounts.map((figure) => significant(figure, 4)), action];
    }),
  );
}

function filmSections(result: Result, showSpace?: ShowSpace): Content {
  const { snapshots, profile, layers = [], scenario } = result;
  const when = snapshots.length === 1 && ` at ${significant(snapshots[0].time_h, 5)} h`;
  const maps = (snapshots[0]?.space && showSpace) || runMaps;
  return [
    layers.length > 1 && html`<h2>Depth against time</h2>${depthAgainstTime(layers, scenario)}`,
    snapshots.length > 0 && scenario.system === "lattice" && html`<h2>Maps${when}</h2>${maps(result)}`,
    profile.length > 0 && html`<h2>Depth profiles</h2>${charts(profileCharts(result))}`,
  ];
}

function strainTable({ summary, timeseries }: Result): Content {
  if (summary.strains.length === 0) return null;
  const count = countIn(summary.system);
  const unit = COUNT_UNITS[summary.system];
  return table(
    ["Strain", `Live at the start (${unit})`, `Live at the end (${unit})`, "Share of the live at the end"],
    summary.strains.map(({ name, live }) => [
      name,
      count(timeseries[0][`live_${name}`] ?? 0),
      count(live),
      summary.live > 0 ? `${significant((100 * live) / summary.live)}%` : "none left",
    ]),
  );
}

function abridged(text: string): string {
  const lines = text.split("\n");
  const skipped = lines.length - 2 * SCENARIO_LINES;
  if (skipped > 0) lines.splice(SCENARIO_LINES, skipped, `… ${skipped} more lines are in scenario.yaml …`);
  const shown = lines.join("\n");
  if (shown.length <= 2 * SCENARIO_CHARACTERS) return shown;
  return `${shown.slice(0, SCENARIO_CHARACTERS)}\n… more is in scenario.yaml …\n${shown.slice(-SCENARIO_CHARACTERS)}`;
}

/** `scenarioText` is what scenario.yaml holds. */
export function runReport(result: Result, scenarioText: string, showSpace?: ShowSpace): string {
  const { summary, scenario } = result;
  const unfinished = `This run is not complete: it reached ${significant(summary.time_h, 5)} of ${significant(scenario.duration, 5)} h.`;
  return renderPage({
    kind: "run report",
    title: summary.name,
    notes: [...(summary.complete ? [] : [unfinished]), ...summary.notes, ...stackNotes(scenario)],
    body: html`${endFigures(result)}
<h2>Over time</h2>
${charts([survivalChart(result)])}${drugTable(result)}${charts(timeCharts(result))}${strainTable(result)}
${filmSections(result, showSpace)}
${stackSection(scenario)}<h2>Scenario</h2>
<pre>${abridged(scenarioText)}</pre>`,
  });
}
