// Hands the runs that a sweep's folder lacks to Slurm.
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { writeFiles } from "../../output/files.ts";
import { checkLimit } from "../../scenario/limits.ts";
import { Status } from "../store/journal.ts";
import { type OpenSweep, shardOf } from "../sweep.ts";
import { type Resources, shellWords, slurmScripts } from "./scripts.ts";

/** Slurm did not take the jobs. */
class SlurmError extends Error {
  override name = "CommandError";
}

export interface SlurmOptions extends Resources {
  /** Shards into which the runs are divided. */
  tasks?: number;
  /** Cores for each task. */
  jobs?: number;
}

export interface Submitted {
  readonly arrayJob: string;
  readonly mergeJob: string;
  readonly tasks: number;
  readonly logs: string;
}

const DEFAULT_TASKS = 100;
/** slurm.conf(5): the largest index is one less than this. */
const DEFAULT_MAX_ARRAY_SIZE = 1001;
const SCONTROL_TIMEOUT = 20_000;

/** The most tasks that an array counted from 1 may have on this cluster. */
function arrayLimit(): number {
  const config =
    spawnSync("scontrol", ["show", "config"], { encoding: "utf8", timeout: SCONTROL_TIMEOUT }).stdout ?? "";
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size < 2)
    throw new SlurmError(`This cluster has no job arrays (MaxArraySize is ${size}). Submit jobs with --shard.`);
  return Math.min(size - 1, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
}

function runSubmitScript(path: string): string[] {
  const { status, stdout, stderr, error } = spawnSync("/bin/sh", [resolve(path)], { encoding: "utf8" });
  const jobs = stdout?.match(/\d+/g) ?? [];
  if (status === 0 && jobs.length === 2) return jobs;
  const reply = error?.message ?? stderr.trim();
  if (jobs.length === 1)
    throw new SlurmError(
      `The array is job ${jobs[0]}, but its merge job was refused. Its last task merges, or use --merge.\n${reply}`,
    );
  const cause = status === 127 ? "sbatch is not on PATH, so nothing was submitted." : `sbatch failed:\n${reply}`;
  throw new SlurmError(`${cause}\nThe scripts are written. To submit them: sh ${shellWords(path)}`);
}

/** `command` runs the whole sweep from any folder. Only shards with runs to do are submitted. */
export function submitSweep(
  { plan, folder, records }: OpenSweep,
  command: readonly string[],
  options: SlurmOptions,
): Submitted {
  const limit = arrayLimit();
  const shardCount = Math.min(plan.distinct.length, options.tasks ?? Math.min(DEFAULT_TASKS, limit));
  checkLimit("--tasks", shardCount, limit, "tasks", "That is the size of the largest job array on this cluster.");
  const lacking = plan.distinct.flatMap((run, place) =>
    records.status[run] === Status.ok ? [] : shardOf(place, shardCount),
  );
  const shards = [...new Set(lacking)].sort((a, b) => a - b);
  const logs = join(folder, "slurm");
  const submission = {
    command,
    folder: resolve(logs),
    shardCount,
    shards,
    jobs: options.jobs ?? 1,
    resources: options,
  };
  writeFiles(logs, slurmScripts(submission));
  const [arrayJob, mergeJob] = runSubmitScript(join(logs, "submit.sh"));
  return { arrayJob, mergeJob, tasks: shards.length, logs };
}
