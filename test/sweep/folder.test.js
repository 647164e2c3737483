import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI, folderContents, readCsv } from "../cli.js";
import { folderWith, journals, sweep, TINY, words } from "./helpers.js";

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
  expect(readCsv(join(cwd, "out/results.csv")).map(({ status }) => status)).toEqual(["ok", "ok", "ok"]);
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
});
