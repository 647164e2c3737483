// With stand-ins for Slurm's commands, alone on PATH. test/slurm has the real thing.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { shellWords } from "../../src/batch/slurm/scripts.ts";
import { CLI, readCsv } from "../cli.js";
import { AWKWARD_NAME, DOSES, folderWith } from "./helpers.js";

function cluster(commands) {
  const cwd = folderWith(DOSES);
  const env = { PATH: join(cwd, "bin"), SBATCH_PARTITION: "from-environment" };
  mkdirSync(env.PATH);
  for (const [name, text] of Object.entries(commands))
    writeFileSync(join(env.PATH, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  const words = [CLI, "sweep", "sweep.json", "--out", AWKWARD_NAME, "--slurm"];
  return {
    out: join(cwd, AWKWARD_NAME),
    submit: (...flags) => spawnSync(process.execPath, [...words, ...flags], { cwd, env, encoding: "utf8" }),
    read: (name) => readFileSync(join(cwd, AWKWARD_NAME, "slurm", name), "utf8"),
  };
}

it("quotes any words so that a shell gives them back", () => {
  const word = fc.string({ unit: fc.constantFrom(..."a '\"$`\\\n%*~#;é") });
  const words = fc.sample(word, { seed: 1, numRuns: 300 });
  const { stdout } = spawnSync("/bin/sh", ["-c", `printf '%s\\0' ${shellWords(...words)}`], { encoding: "utf8" });
  expect(stdout.split("\0").slice(0, -1)).toEqual(words);
});

it("submits an array within the cluster's limit, then only the tasks that are missing", () => {
  const { out, submit, read } = cluster({
    sbatch: 'echo "$SBATCH_PARTITION$1 $3 $4" >> calls; echo "41;cluster2"',
    scontrol: "echo 'MaxArraySize            = 4'",
  });
  expect(submit("--tasks", "4")).toMatchObject({ status: 2, stderr: expect.stringContaining("over the limit of 3") });
  expect(submit("--partition", "long", "--account", "lab", "--time", "1-12", "--mem", "4G").status).toBe(0);
  expect(read("calls")).toBe("--parsable array.sh \n--parsable --dependency=afterany:41 merge.sh\n");
  for (const option of ["array=1-3", "partition=long", "account=lab", "time=1-12", "mem=4G"])
    expect(read("array.sh")).toContain(`\n#SBATCH --${option}\n`);
  const task = (index) => spawnSync("/bin/sh", [join(out, "slurm/array.sh")], { env: { SLURM_ARRAY_TASK_ID: index } });
  expect(task("2").status).toBe(0);
  submit();
  expect(read("array.sh")).toContain("--array=1,3\n");
  for (const index of ["1", "3"]) task(index);
  expect(readCsv(join(out, "results.csv"))).toHaveLength(18);
  expect(submit().stderr).toContain("nothing is submitted");
});

it.each([
  [{}, /sbatch is not on PATH.*\nThe scripts are written/],
  [{ sbatch: "echo 'invalid partition' >&2; exit 1" }, /sbatch failed:\ninvalid partition/],
  [{ sbatch: '[ "$3" = array.sh ] && echo 7' }, /array is job 7, but its merge job was refused/],
])("explains a submission that fails, with %j", (commands, message) => {
  const { submit, read } = cluster(commands);
  expect(submit()).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(read("array.sh")).toContain("--array=1-12\n");
});

it.each([
  ["--partition", "main\ntouch x"],
  ["--time", "2 hours"],
  ["--mem", "lots"],
])("refuses %s %j", (flag, value) => {
  expect(cluster({}).submit(flag, value)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${flag}: expected`),
  });
});
