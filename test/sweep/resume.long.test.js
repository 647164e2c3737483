import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { biofilm, CLI, folderContents, ROOT, readCsv, scratch, startBiofilm } from "../cli.js";
import { DOSES, folderWith, journals, merged, sweep, words } from "./helpers.js";

/** What an unbroken sweep on one thread gives. */
function reference(cwd) {
  expect(sweep(cwd, "reference").status).toBe(0);
  return merged(join(cwd, "reference"));
}

let unbroken;
/** A folder with DOSES, and in "reference" the files of its unbroken sweep, which runs once for all tests. */
function afterDoses() {
  const cwd = folderWith(DOSES);
  if (!unbroken) reference(cwd);
  unbroken ??= folderContents(join(cwd, "reference"));
  mkdirSync(join(cwd, "reference/records"), { recursive: true });
  for (const [name, content] of Object.entries(unbroken))
    writeFileSync(join(cwd, "reference", name), content, "base64");
  return { cwd, expected: merged(join(cwd, "reference")) };
}

describe("the same bytes", () => {
  it("for any threads and shards", async () => {
    const { cwd, expected } = afterDoses();
    sweep(cwd, "threads", "--jobs", "3");
    expect(merged(join(cwd, "threads"))).toEqual(expected);

    expect(sweep(cwd, "shards", "--shard", "2/5").stdout).toContain("when the last shard finishes");
    expect(sweep(cwd, "shards", "--merge")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("13 of 18 runs are missing: 1, 3-4, 6-7, 9-12, 14-17"),
    });
    expect(existsSync(join(cwd, "shards/results.csv"))).toBe(false);
    const shards = [1, 2, 3].map((index) => startBiofilm(cwd, ...words("shards", "--shard", `${index}/3`)).ended);
    expect((await Promise.all(shards)).map(({ status }) => status)).toEqual([0, 0, 0]);
    expect(merged(join(cwd, "shards"))).toEqual(expected);
    expect(sweep(cwd, "shards").stdout).toContain("18 of 18 done; 0 simulated now");
  });

  it("when one record is altered and another cut short", () => {
    const { cwd, expected } = afterDoses();
    const [journal] = journals(join(cwd, "reference"));
    writeFileSync(
      journal,
      readFileSync(journal, "utf8").replace('"initial_cells":80', '"initial_cells":81').slice(0, -20),
    );
    const { stdout, stderr } = sweep(cwd, "reference");
    expect(stdout).toContain("2 simulated now");
    expect(stderr).toContain("Damaged records are ignored");
    expect(merged(join(cwd, "reference"))).toEqual(expected);
  });

  it("after writes that fail, which leave earlier results whole", () => {
    const { cwd, expected } = afterDoses();
    const cramped = (out) =>
      spawnSync("sh", ["-c", 'ulimit -f 4; exec "$@"', "sh", process.execPath, CLI, ...words(out)], {
        cwd,
        encoding: "utf8",
      });
    const before = folderContents(join(cwd, "reference"));
    for (const out of ["out", "reference"])
      expect(cramped(out)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/error: Cannot write .*over the size/),
      });
    expect(folderContents(join(cwd, "reference"))).toEqual(before);
    expect(sweep(cwd, "out").stderr).toContain("Resuming");
    expect(merged(join(cwd, "out"))).toEqual(expected);
  });
});

it("a folder in format 1 is resumed, with the same seeds and sample", () => {
  const cwd = scratch();
  cpSync(join(ROOT, "test/fixtures/sweep-v1"), cwd, { recursive: true });
  expect(biofilm(cwd, "sweep", "sweep.yaml", "--out", "half-done", "--jobs", "1").stdout).toContain(
    "16 of 16 done; 5 simulated now",
  );
  const rows = readCsv(join(cwd, "half-done/results.csv"));
  expect(rows).toMatchObject(readCsv(join(cwd, "expected.csv")));
});
