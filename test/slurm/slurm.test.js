// On a real Slurm: .ci/slurm npm run test:slurm
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, vi } from "vitest";
import { biofilm } from "../cli.js";
import { AWKWARD_NAME, DOSES, folderWith, merged } from "../sweep/helpers.js";

const slurm = (command, ...words) => execFileSync(command, words, { encoding: "utf8" }).trim();
const emptyQueue = () =>
  vi.waitFor(() => expect(slurm("squeue", "--noheader")).toBe(""), { timeout: 120_000, interval: 250 });

function submit(cwd, out, ...flags) {
  const { status, stdout, stderr } = biofilm(cwd, "sweep", "sweep.json", "--out", out, "--slurm", ...flags);
  expect(status, stderr).toBe(0);
  const [, array, tasks, merge] = /Array job +(\d+), with (\d+).*\n +Merge job +(\d+)/.exec(stdout);
  return { array, tasks: Number(tasks), merge };
}

beforeAll(() => {
  // The tests stop and start a partition, which must never happen on a cluster that is in use.
  if (!process.env.SLURM_CONF?.includes("biofilm-slurm"))
    throw new Error("These tests need their own Slurm. As root: .ci/slurm npm run test:slurm");
});

it("makes up for a cancelled task, and gives the bytes of a local sweep", async () => {
  const cwd = folderWith(DOSES);
  const out = join(cwd, AWKWARD_NAME);
  const flags = ["--tasks", "3", "--partition", "other", "--account", "lab", "--time", "5", "--mem", "400M"];
  slurm("scontrol", "update", "PartitionName=other", "State=DOWN");
  const first = submit(cwd, out, ...flags);
  for (const job of [first.array, first.merge])
    expect(slurm("squeue", "--noheader", `--jobs=${job}`, "--format=%P %a %l %m")).toBe("other lab 5:00 400M");
  slurm("scancel", `${first.array}_2`);
  slurm("scontrol", "update", "PartitionName=other", "State=UP");
  await emptyQueue();
  expect(existsSync(join(out, "results.csv"))).toBe(false);
  const log = readFileSync(join(out, `slurm/merge-${first.merge}.log`), "utf8");
  expect(log).toContain("6 of 18 runs are missing: 2, 5, 8, 11, 14, 17");
  expect(log).toContain("repeat your --slurm command");
  expect(slurm("scontrol", "show", "job", first.merge)).toContain("JobState=FAILED");

  const second = submit(cwd, out, ...flags);
  expect(second.tasks).toBe(1);
  await emptyQueue();
  expect(readFileSync(join(out, `slurm/task-${second.array}_2.log`), "utf8")).toContain("4 simulated now");
  expect(slurm("scontrol", "show", "job", second.merge)).toContain("JobState=COMPLETED");
  biofilm(cwd, "sweep", "sweep.json", "--out", "local");
  expect(merged(out)).toEqual(merged(join(cwd, "local")));
});

it("keeps to the largest array that the cluster allows, under a path with a backslash", async () => {
  const cwd = folderWith(DOSES);
  const out = join(cwd, "a\\b %j");
  expect(submit(cwd, out).tasks).toBe(8);
  await emptyQueue();
  expect(readFileSync(join(out, "slurm/merge.log"), "utf8")).toContain("18 of 18 done");
});

it("passes on what sbatch says of a partition that does not exist", () => {
  const { status, stderr } = biofilm(folderWith(DOSES), "sweep", "sweep.json", "--slurm", "--partition", "absent");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/invalid partition/i)]);
});
