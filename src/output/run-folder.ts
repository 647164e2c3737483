// A run's folder: whose it is, and putting results in it.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Lexer } from "yaml";
import type { Result } from "../model/results.ts";
import { isMapping } from "../scenario/builders.ts";
import { firstDifference } from "../scenario/compare.ts";
import { InputError, quote } from "../scenario/errors.ts";
import { resolveScenario } from "../scenario/resolve.ts";
import { parseYaml } from "../scenario/text.ts";
import type { Scenario } from "../scenario/types.ts";
import { makeFolder, writeFilesInBackground } from "./files.ts";
import { FILM_FILE } from "./film-file.ts";
import type { ShowSpace } from "./report/run-report.ts";
import { runFiles } from "./run-files.ts";
import { withSavedFilm } from "./saved-film.ts";
import { isSnapshotFile } from "./snapshots/files.ts";

export const SCENARIO_FILE = "scenario.yaml";
const RUN_NAMES = [
  SCENARIO_FILE,
  "timeseries.csv",
  "profile.csv",
  "summary.json",
  "report.html",
  "snapshots",
  FILM_FILE,
];
/** Every release fills these in, and a user seldom writes them all. */
const FILLED_IN = ["version", "name", "seed", "duration", "step", "parameters", "output", "solver"];

/** The first of a run's files that the folder holds. */
export const takenName = (folder: string): string | undefined =>
  RUN_NAMES.find((name) => existsSync(join(folder, name)));

/**
 * The scenario that a run wrote to the folder, with the defaults of any keys added since. A scenario.yaml that is not
 * filled in, or has comments, is the user's own work, and gives nothing.
 */
export function storedScenario(folder: string): Scenario | undefined {
  try {
    const text = readFileSync(join(folder, SCENARIO_FILE), "utf8");
    const document = parseYaml(text);
    if (!isMapping(document) || !FILLED_IN.every((key) => key in document)) return undefined;
    for (const token of new Lexer().lex(text)) if (token.startsWith("#")) return undefined;
    return resolveScenario(withSavedFilm(document, folder));
  } catch {
    return undefined;
  }
}

/** Refuses a folder in which a run of this scenario would replace anything but its own results. */
export function checkRunFolder(folder: string, scenario: Scenario): void {
  const taken = takenName(folder);
  if (taken === undefined) return;
  const stored = storedScenario(folder);
  const other = stored && firstDifference(stored, scenario);
  if (stored && !other) return;
  const cause = other
    ? `${other.path} is ${quote(other.one)} there and ${quote(other.other)} here`
    : `${taken}${taken === SCENARIO_FILE ? " is not as a run wrote it" : ""}`;
  throw new InputError(
    `${folder}: holds other results (${cause}). Choose another --out, or add --force to replace them.`,
  );
}

/** Removes what only an earlier run wrote. */
export function removeStale(folder: string, written: readonly string[]): void {
  if (!written.includes(FILM_FILE)) rmSync(join(folder, FILM_FILE), { force: true });
  const snapshots = join(folder, "snapshots");
  for (const name of existsSync(snapshots) ? readdirSync(snapshots) : []) {
    if (isSnapshotFile(name) && !written.includes(`snapshots/${name}`)) rmSync(join(snapshots, name));
  }
}

/** Writes a run's files over any that the folder holds. */
export async function writeRun(result: Result, folder: string, showSpace: ShowSpace | undefined): Promise<void> {
  makeFolder(folder);
  removeStale(folder, await writeFilesInBackground(folder, runFiles(result, showSpace)));
}
