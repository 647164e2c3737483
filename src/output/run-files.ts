// The files of a run.
import type { Result } from "../model/results.ts";
import type { Scenario } from "../scenario/types.ts";
import { formatCsv } from "./csv.ts";
import type { OutputFile } from "./files.ts";
import { FILM_FILE, filmFile, savedScenario } from "./film-file.ts";
import { runReport, type ShowSpace } from "./report/run-report.ts";
import { snapshotFiles } from "./snapshots/files.ts";

/** A broth has no depth, and its file only the header. */
const profileColumns = ({ profile, scenario }: Result): string[] =>
  profile.length > 0
    ? Object.keys(profile[0])
    : [
        "time_h",
        "depth_um",
        "oxygen_mg_l",
        "energy",
        "live_fraction",
        ...scenario.drugs.map(({ name }) => `${name}_mg_l`),
      ];

/** What repeats a run. */
export function scenarioFiles(scenario: Scenario, yaml = savedScenario(scenario)): OutputFile[] {
  const [film, text] = [filmFile(scenario), ["scenario.yaml", yaml] as const];
  return film ? [[FILM_FILE, film], text] : [text];
}

/** One at a time, so that few are in memory, and the largest early. summary.json comes last: it marks the folder as whole. */
export function* runFiles(result: Result, showSpace?: ShowSpace): Generator<OutputFile> {
  const yaml = savedScenario(result.scenario);
  yield* scenarioFiles(result.scenario, yaml);
  if (result.scenario.system === "lattice") yield* snapshotFiles(result);
  yield ["timeseries.csv", formatCsv(result.timeseries)];
  yield ["profile.csv", formatCsv(result.profile, profileColumns(result))];
  yield ["report.html", runReport(result, yaml, showSpace)];
  yield ["summary.json", `${JSON.stringify(result.summary, null, 2)}\n`];
}
