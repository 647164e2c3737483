// The run under way in a folder. Earlier results stay until it ends, scenario.yaml among them, so it has a note of its own.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readBytes } from "../../input/files.ts";
import type { BackendName } from "../../model/backends.ts";
import type { Result } from "../../model/results.ts";
import { makeFolder, type OutputFile, writeFiles } from "../../output/files.ts";
import { scenarioFiles } from "../../output/run-files.ts";
import { SCENARIO_FILE, storedScenario, takenName, writeRun } from "../../output/run-folder.ts";
import { InputError, withPlace } from "../../scenario/errors.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import type { Scenario } from "../../scenario/types.ts";

export const CHECKPOINT_FILE = "checkpoint.bin";
const STARTED_FILE = "started.json";
const FORMAT = 1;

export interface Start {
  readonly scenario: Scenario;
  /** Undefined where a folder does not say. */
  readonly backend: BackendName | undefined;
}

/** Makes this the folder's run, so that it can be resumed from the folder alone, even before a checkpoint. */
export function startRun(folder: string, { scenario, backend = "wasm" }: Start): void {
  makeFolder(folder);
  const files: OutputFile[] = [[STARTED_FILE, `${JSON.stringify({ format: FORMAT, backend, scenario })}\n`]];
  if (takenName(folder) === undefined) files.push(...scenarioFiles(scenario));
  // First, or a kill in between would leave the note of one run with the checkpoint of another.
  rmSync(join(folder, CHECKPOINT_FILE), { force: true });
  writeFiles(folder, files, { durable: true });
}

/** The means to resume go only when the results are on the disk. */
export async function endRun(folder: string, result: Result): Promise<void> {
  const viewer = result.snapshots[0]?.space && (await import("../../output/space/view.ts"));
  await writeRun(result, folder, viewer?.showSpace);
  for (const name of [CHECKPOINT_FILE, `${CHECKPOINT_FILE}.partial`, STARTED_FILE])
    rmSync(join(folder, name), { force: true });
}

function jsonIn(read: () => Uint8Array): Record<string, unknown> {
  try {
    return { ...JSON.parse(new TextDecoder().decode(read())) };
  } catch {
    return {};
  }
}

const backendIn = ({ backend }: Record<string, unknown>): BackendName | undefined =>
  backend === "wasm" || backend === "ts" ? backend : undefined;

/** With no note, the run has ended, or the first release started it, which wrote scenario.yaml alone. */
export function lastStarted(folder: string): Start {
  const path = join(folder, STARTED_FILE);
  if (existsSync(path)) {
    const bytes = readBytes(path, 4 * LIMITS.scenarioBytes);
    const note = jsonIn(() => bytes);
    if (typeof note.format === "number" && note.format > FORMAT)
      throw new InputError(
        `${path}: has format version ${note.format}, from a later release. This one reads ${FORMAT}.`,
      );
    if (note.format !== FORMAT) throw new InputError(`${path}: is damaged. Start the run again, without --resume.`);
    return { scenario: withPlace(path, () => resolveScenario(note.scenario ?? null)), backend: backendIn(note) };
  }
  const scenario = storedScenario(folder);
  if (scenario) return { scenario, backend: backendIn(jsonIn(() => readFileSync(join(folder, "summary.json")))) };
  const cause = !existsSync(folder)
    ? ": there is no such folder"
    : existsSync(join(folder, SCENARIO_FILE))
      ? `: its ${SCENARIO_FILE} is not as a run wrote it`
      : "";
  throw new InputError(`${folder}: holds no run to resume${cause}. Check --out, or leave out --resume to start one.`);
}
