// One run into a folder, with checkpoints, so that an interruption loses nothing.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readBytes } from "../input/files.ts";
import type { BackendName } from "../model/backends.ts";
import { type Result, RunError } from "../model/results.ts";
import { createSimulation, finishSimulation, type RunOptions, restoreSimulation } from "../model/simulate.ts";
import type { Simulation } from "../model/simulation.ts";
import { writeFiles } from "../output/files.ts";
import { checkRunFolder } from "../output/run-folder.ts";
import { firstDifference } from "../scenario/compare.ts";
import { InputError, quote, withPlace } from "../scenario/errors.ts";
import { LIMITS } from "../scenario/limits.ts";
import type { Scenario } from "../scenario/types.ts";
import { CHECKPOINT_FILE, endRun, lastStarted, type Start, startRun } from "./store/started-run.ts";

export interface FolderRunOptions extends RunOptions {
  backend?: BackendName;
  /** Carry on with the run last started in the folder: from its checkpoint, or else from its beginning. */
  resume?: boolean;
  force?: boolean;
  threads?: number;
  /** Seconds of real time between checkpoints. */
  checkpointSeconds: number;
  onNote?: (note: string) => void;
}

/** Refuses to resume a run if the command states another scenario or backend. */
function checkSame(place: string, started: Start, stated: Partial<Start>): void {
  const other = firstDifference(
    { ...started.scenario, backend: started.backend },
    { ...(stated.scenario ?? started.scenario), backend: stated.backend ?? started.backend },
  );
  if (other)
    throw new InputError(
      `${place} another scenario: ${other.path} is ${quote(other.one)} there and ${quote(other.other)} here.`,
    );
}

/** `scenario` may be left out only to resume. */
async function begin(
  scenario: Scenario | undefined,
  folder: string,
  { backend, resume, force, threads, onNote }: FolderRunOptions,
): Promise<Simulation> {
  const checkpoint = join(folder, CHECKPOINT_FILE);
  if (existsSync(checkpoint) && resume) {
    const bytes = readBytes(checkpoint, LIMITS.checkpointBytes);
    const simulation = await withPlace(checkpoint, () => restoreSimulation(bytes, { threads }));
    checkSame(`${checkpoint}: is from`, simulation, { scenario, backend });
    onNote?.(`Resuming from ${simulation.time} h.`);
    return simulation;
  }
  let start: Start;
  if (scenario && (force || !resume)) {
    if (existsSync(checkpoint) && !force)
      throw new InputError(
        `${folder}: holds an unfinished run. Add --resume to carry on with it, or --force to start again.`,
      );
    if (!force) checkRunFolder(folder, scenario);
    start = { scenario, backend };
  } else {
    const last = lastStarted(folder);
    start = { scenario: last.scenario, backend: last.backend ?? backend };
    checkSame(`${folder}: the run last started here has`, start, { scenario, backend });
  }
  if (resume) onNote?.("There is no checkpoint, so the run starts from the beginning.");
  // First, since some scenarios are refused only here, and bad input must leave the folder as it is.
  const simulation = await createSimulation(start.scenario, { backend: start.backend, threads });
  startRun(folder, start);
  return simulation;
}

/** An abort saves a checkpoint, and a run that cannot go on saves its results so far; both then throw. */
export async function runInFolder(
  scenario: Scenario | undefined,
  folder: string,
  options: FolderRunOptions,
): Promise<Result> {
  const { signal, onProgress, onNote, checkpointSeconds } = options;
  const simulation = await begin(scenario, folder, options);
  let savedAt = performance.now();
  const save = (): void => {
    writeFiles(folder, [[CHECKPOINT_FILE, simulation.save()]], { durable: true });
    savedAt = performance.now();
  };
  try {
    const result = await finishSimulation(simulation, {
      signal,
      onProgress(progress) {
        onProgress?.(progress);
        if (!simulation.done && performance.now() - savedAt >= 1000 * checkpointSeconds) save();
      },
    });
    await endRun(folder, result);
    return result;
  } catch (error) {
    if (error instanceof RunError) {
      await endRun(folder, error.result);
      onNote?.(`The results up to ${error.result.summary.time_h} h are in ${folder}.`);
    } else if (signal?.aborted && error === signal.reason) {
      save();
      onNote?.(`A checkpoint at ${simulation.time} h is saved. Run the same command with --resume to carry on.`);
    }
    throw error;
  }
}
