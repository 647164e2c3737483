import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Command, Option } from "commander";
import { listSome } from "../../batch/plan/plan.ts";
import { checkResources, ranges, shellWords } from "../../batch/slurm/scripts.ts";
import { type SlurmOptions, submitSweep } from "../../batch/slurm/submit.ts";
import { Status } from "../../batch/store/journal.ts";
import { conclude, openSweep, type SweepOptions, type SweepResult, sweep } from "../../batch/sweep.ts";
import { InputError, quote } from "../../scenario/errors.ts";
import { formatCount } from "../../scenario/limits.ts";
import { keepHeapSmall } from "../heap.ts";
import { defaultFolder, parseCount } from "../options.ts";
import { CommandError, interruptible, printLines, printNote, progressBar } from "../terminal.ts";

interface Flags extends SlurmOptions, Pick<SweepOptions, "shard" | "force"> {
  out?: string;
  merge?: boolean;
  slurm?: boolean;
  quiet?: boolean;
}

const SLURM_FLAGS = ["tasks", "partition", "account", "time", "mem"] as const;
const MOST_ERRORS_SHOWN = 5;
const RUNS_BETWEEN_COLLECTIONS = 256;

/** Each run leaves some 2 kB of garbage in this thread's old space, and V8 would let 8 MB of it gather. */
function collectGarbage(): void {
  // Again, since V8 undoes it when a thread starts.
  keepHeapSmall();
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

function parseShard(text: string): SweepOptions["shard"] {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split("/").map(Number) : [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard ${quote(text)}: write it as I/N with I from 1 to N, such as 1/4.`);
}

function report({ runs, simulated, missing, failed, notes }: SweepResult, folder: string): void {
  const finished = formatCount(runs - missing.length);
  printLines([
    ["Runs", `${finished} of ${formatCount(runs)} done; ${formatCount(simulated)} simulated now`],
    missing.length > 0
      ? ["Results", "are written when the last shard finishes"]
      : ["Results", ["results.csv", "summary.csv", "report.html"].map((name) => join(folder, name)).join(", ")],
  ]);
  notes.forEach(printNote);
  if (failed.length === 0) return;
  const errors = failed.slice(0, MOST_ERRORS_SHOWN).map(({ run, error }) => `\n  run ${run}: ${error}`);
  throw new CommandError(
    `${formatCount(failed.length)} of ${formatCount(runs)} runs failed. The same command tries them again.${errors.join("")}`,
  );
}

async function runHere(file: string, folder: string, { jobs, shard, force, quiet }: Flags): Promise<void> {
  const bar = progressBar(quiet);
  const result = await interruptible((signal) =>
    sweep(file, folder, {
      ...{ jobs, shard, force, signal },
      onProgress({ done, total }) {
        if (done % RUNS_BETWEEN_COLLECTIONS === 1) collectGarbage();
        bar.update(done / total, `${formatCount(done)} of ${formatCount(total)} runs`);
      },
      onNote(note) {
        bar.stop();
        printNote(note);
      },
    }),
  ).finally(bar.stop);
  report(result, folder);
}

async function mergeOnly(file: string, folder: string): Promise<void> {
  const result = await conclude(await openSweep(file, folder, { onNote: printNote }));
  const { missing, runs } = result;
  if (missing.length > 0)
    throw new CommandError(
      `Nothing is merged, since ${formatCount(missing.length)} of ${formatCount(runs)} runs are missing: ${listSome(ranges(missing), 20)}.
Finished runs are kept. To do only the missing ones, and merge:
  biofilm sweep ${shellWords(file, "--out", folder)}
On a cluster, repeat your --slurm command instead, with more --time or --mem if a task ran out of either.`,
    );
  report(result, folder);
}

async function runOnSlurm(file: string, folder: string, flags: Flags): Promise<void> {
  checkResources(flags);
  const open = await openSweep(file, folder, { jobs: flags.jobs, force: flags.force, onNote: printNote });
  if (open.plan.distinct.every((run) => open.records.status[run] === Status.ok)) {
    printNote("Every run is done, so nothing is submitted.");
    return report(await conclude(open), folder);
  }
  const command = [process.execPath, realpathSync(process.argv[1]), "sweep", resolve(file), "--out", resolve(folder)];
  const { arrayJob, mergeJob, tasks, logs } = submitSweep(open, command, flags);
  printLines([
    ["Array job", `${arrayJob}, with ${tasks} ${tasks === 1 ? "task" : "tasks"}`],
    ["Merge job", mergeJob],
    ["Logs", logs],
  ]);
  open.plan.notes.forEach(printNote);
}

function run(file: string, flags: Flags): Promise<void> {
  const folder = flags.out ?? defaultFolder(file);
  const stray = SLURM_FLAGS.find((flag) => flags[flag] !== undefined);
  if (stray && !flags.slurm) throw new InputError(`--${stray}: goes with --slurm.`);
  return (flags.slurm ? runOnSlurm : flags.merge ? mergeOnly : runHere)(file, folder, flags);
}

export function define(command: Command): void {
  command
    .description("run variants, a grid or a sample of a scenario; run it again to do what is missing")
    .argument("<file>", "the sweep, as YAML or JSON")
    .option("--out <dir>", "folder for the results (default: results/ and the sweep's file name)")
    .option(
      "--jobs <n>",
      "runs at once (default: one for each core; with --slurm, 1 in each task)",
      parseCount("--jobs"),
    )
    .option("--shard <i/n>", "do only share i of n, counted from 1; the last to finish merges", parseShard)
    .addOption(
      new Option("--merge", "run nothing: merge, or say what is missing").conflicts(["shard", "slurm", "force"]),
    )
    .option("--force", "replace other results in the folder")
    .option("--quiet", "show no progress")
    .optionsGroup("On a cluster:")
    .addOption(new Option("--slurm", "submit a job array, and a job that merges").conflicts("shard"))
    .option("--tasks <n>", "size of the array (default: one for each run, up to 100)", parseCount("--tasks"))
    .option("--partition <name>", "passed to sbatch")
    .option("--account <name>", "passed to sbatch")
    .option("--time <limit>", "for each task, as in 2:00:00")
    .option("--mem <size>", "for each task, as in 4G")
    .action(run);
}
