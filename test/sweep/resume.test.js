import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { biofilm, CLI, folderContents, ROOT, readCsv, scratch, startBiofilm } from "../cli.js";
import { DOSES, folderWith, journals, merged, sweep, TINY, words } from "./helpers.js";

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

it("records a run that fails, does the rest, and tries it again", () => {
  const cwd = folderWith({ scenario: { ...TINY, duration: "10 min" }, grid: { "film.width": [8, 10_000, 9] } });
  // With 2 MB for each core, the wide film runs out of memory.
  const flags = ["--wasm-max-mem-pages=32", CLI, ...words("out")];
  const { status, stderr } = spawnSync(process.execPath, flags, { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/1 of 3 runs failed.*\n {2}run 2: /)]);
  const rows = readCsv(join(cwd, "out/results.csv"));
  expect(rows.map((row) => [row.status, row.live, row.error])).toEqual([
    ["ok", expect.any(Number), null],
    ["failed", null, expect.stringMatching(/memory/i)],
    ["ok", expect.any(Number), null],
  ]);
  expect(sweep(cwd, "out")).toMatchObject({ status: 0, stdout: expect.stringContaining("1 simulated now") });
  expect(merged(join(cwd, "out"))).toEqual(reference(cwd));
});

describe("a folder", () => {
  const refused = (text) => ({ status: 2, stderr: expect.stringContaining(text) });

  it("of another sweep is refused, unless forced", () => {
    const cwd = folderWith({ scenario: TINY, replicates: 2 });
    sweep(cwd, "out");
    const before = folderContents(join(cwd, "out"));
    writeFileSync(join(cwd, "sweep.json"), JSON.stringify({ scenario: { ...TINY, duration: 1 }, replicates: 2 }));
    expect(sweep(cwd, "out")).toMatchObject(refused("another sweep: scenario.duration is 2 there and 1 here"));
    expect(folderContents(join(cwd, "out"))).toEqual(before);
    expect(sweep(cwd, "out", "--force").stdout).toContain("2 simulated now");
    expect(journals(join(cwd, "out"))).toHaveLength(1);
  });

  it.each([
    ["results.csv", "mine", "holds other results"],
    ["records/sweep.json", '{"format":', "is damaged"],
    ["records/sweep.json", '{"format":3}', "later release"],
  ])("is left alone if its %s holds %s", (name, content, reason) => {
    const cwd = folderWith({ scenario: TINY });
    mkdirSync(join(cwd, "out/records"), { recursive: true });
    writeFileSync(join(cwd, "out", name), content);
    expect(sweep(cwd, "out")).toMatchObject(refused(reason));
    expect(readFileSync(join(cwd, "out", name), "utf8")).toBe(content);
  });

  it("is not made for bad input", () => {
    const cwd = folderWith({ scenario: TINY, grid: { "film.height": [10, 0] } });
    expect(sweep(cwd, "out")).toMatchObject(refused("film.height = 0"));
    expect(sweep(cwd, "out", "--shard", "0/2")).toMatchObject(refused("from 1 to N"));
    expect(sweep(cwd, "out", "--jobs", "two")).toMatchObject(refused("--jobs"));
    expect(sweep(cwd, "out", "--mem", "1G")).toMatchObject(refused("goes with --slurm"));
    expect(existsSync(join(cwd, "out"))).toBe(false);
  });

  it("in format 1 is resumed, with the same seeds and sample", () => {
    const cwd = scratch();
    cpSync(join(ROOT, "test/fixtures/sweep-v1"), cwd, { recursive: true });
    expect(biofilm(cwd, "sweep", "sweep.yaml", "--out", "half-done", "--jobs", "1").stdout).toContain(
      "16 of 16 done; 5 simulated now",
    );
    const rows = readCsv(join(cwd, "half-done/results.csv"));
    expect(rows).toMatchObject(readCsv(join(cwd, "expected.csv")));
  });
});
