// A run's folder: whose it is, and putting results in it.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Result } from "../model/results.ts";
import { InputError } from "../scenario/errors.ts";
import { formatScenario } from "../scenario/text.ts";
import type { Scenario } from "../scenario/types.ts";
import { makeFolder, writeFiles } from "./files.ts";
import { isSnapshotFile, runFiles } from "./run-files.ts";

export const CHECKPOINT_FILE = "checkpoint.bin";
const RUN_NAMES = ["scenario.yaml", "timeseries.csv", "profile.csv", "summary.json", "report.html", "snapshots"];

/** Refuses a folder in which a run of this scenario would replace anything but its own results. */
export function checkRunFolder(folder: string, scenario: Scenario): void {
  const taken = RUN_NAMES.find((name) => existsSync(join(folder, name)));
  if (taken === undefined) return;
  if (taken === "scenario.yaml" && readFileSync(join(folder, taken), "utf8") === formatScenario(scenario)) return;
  throw new InputError(
    `${folder}: holds other results (${taken}). Choose another --out, or add --force to replace them.`,
  );
}

/** Marks an empty folder as this scenario's, so that a run killed at any moment can be resumed from it alone. */
export function claimRunFolder(folder: string, scenario: Scenario): void {
  makeFolder(folder);
  if (!RUN_NAMES.some((name) => existsSync(join(folder, name))))
    writeFiles(folder, [["scenario.yaml", formatScenario(scenario)]]);
}

/** Writes all that `biofilm run` does. A folder that holds other results is refused, unless `force` is set. */
export function writeResults(result: Result, folder: string, { force = false }: { force?: boolean } = {}): void {
  if (!force) checkRunFolder(folder, result.scenario);
  makeFolder(folder);
  const written = writeFiles(folder, runFiles(result));
  const snapshots = join(folder, "snapshots");
  for (const name of existsSync(snapshots) ? readdirSync(snapshots) : []) {
    if (isSnapshotFile(name) && !written.includes(`snapshots/${name}`)) rmSync(join(snapshots, name));
  }
}
