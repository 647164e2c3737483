import type { Result } from "../model/results.ts";
import { makeFolder, writeFiles } from "./files.ts";
import { runFiles } from "./run-files.ts";
import { checkRunFolder, removeStale } from "./run-folder.ts";
import { showSpace } from "./space/view.ts";

/** Writes all that `biofilm run` does. A folder that holds other results is refused, unless `force` is set. */
export function writeResults(result: Result, folder: string, { force = false }: { force?: boolean } = {}): void {
  if (!force) checkRunFolder(folder, result.scenario);
  makeFolder(folder);
  removeStale(folder, writeFiles(folder, runFiles(result, showSpace), { durable: true }));
}
