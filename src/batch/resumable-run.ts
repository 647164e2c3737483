// One run into a folder, with checkpoints, so that an interruption loses nothing.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readBytes } from "../input/files.ts";
import type { BackendName } from "../model/backends.ts";
import { type Result, RunError } from "../model/results.ts";
import { createSimulation, finishSimulation, type RunOptions, restoreSimulation } from "../model/simulate.ts";
import type { Simulation } from "../model/simulation.ts";
import { writeFiles } from "../output/files.ts";
import { CHECKPOINT_FILE, checkRunFolder, claimRunFolder, writeResults } from "../output/run-folder.ts";
import { firstDifference } from "../scenario/compare.ts";
import { InputError, quote, withPlace } from "../scenario/errors.ts";
import { LIMITS } from "../scenario/limits.ts";
import type { Scenario } from "../scenario/types.ts";

export interface FolderRunOptions extends RunOptions {
  backend?: BackendName;
  /** Carry on from the folder's checkpoint, or from the start if it has none. */
  resume?: boolean;
  force?: boolean;
  /** Seconds of real time between checkpoints. */
  checkpointSeconds: number;
  onNote?: (note: string) => void;
}

async function restore(
  path: string,
  scenario: Scenario | undefined,
  backend: BackendName | undefined,
): Promise<Simulation> {
  const bytes = readBytes(path, LIMITS.checkpointBytes);
  const simulation = await withPlace(path, () => restoreSimulation(bytes));
  const other = firstDifference(
    { ...simulation.scenario, backend: simulation.backend },
    { ...(scenario ?? simulation.scenario), backend: backend ?? simulation.backend },
  );
  if (other)
    throw new InputError(
      `${path}: is from another scenario: ${other.path} is ${quote(other.one)} there and ${quote(other.other)} here.`,
    );
  return simulation;
}

/** `scenario` may be left out only to resume from a checkpoint, which holds its own. */
async function begin(
  scenario: Scenario | undefined,
  folder: string,
  { backend, resume, force, onNote }: FolderRunOptions,
): Promise<Simulation> {
  const checkpoint = join(folder, CHECKPOINT_FILE);
  if (existsSync(checkpoint) && resume) {
    const simulation = await restore(checkpoint, scenario, backend);
    onNote?.(`Resuming from ${simulation.time} h.`);
    return simulation;
  }
  if (!scenario) throw new InputError(`${folder}: holds no run to resume. Name the scenario.`);
  if (existsSync(checkpoint) && !force)
    throw new InputError(
      `${folder}: holds an unfinished run. Add --resume to carry on with it, or --force to start again.`,
    );
  if (!force) checkRunFolder(folder, scenario);
  if (resume) onNote?.("There is no checkpoint, so the run starts from the beginning.");
  claimRunFolder(folder, scenario);
  rmSync(checkpoint, { force: true });
  return createSimulation(scenario, { backend });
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
  const finish = (result: Result): Result => {
    writeResults(result, folder, { force: true });
    for (const name of [CHECKPOINT_FILE, `${CHECKPOINT_FILE}.partial`]) rmSync(join(folder, name), { force: true });
    return result;
  };
  try {
    return finish(
      await finishSimulation(simulation, {
        signal,
        onProgress(progress) {
          onProgress?.(progress);
          if (!simulation.done && performance.now() - savedAt >= 1000 * checkpointSeconds) save();
        },
      }),
    );
  } catch (error) {
    if (error instanceof RunError) {
      finish(error.result);
      onNote?.(`The results up to ${error.result.summary.time_h} h are in ${folder}.`);
    } else if (signal?.aborted && error === signal.reason) {
      save();
      onNote?.(`A checkpoint at ${simulation.time} h is saved. Run the same command with --resume to carry on.`);
    }
    throw error;
  }
}
