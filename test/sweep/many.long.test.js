// Sweeps of a hundred runs and more.
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { startBiofilm, watchBiofilm } from "../cli.js";
import { folderWith, journals, merged, sweep, TINY, words } from "./helpers.js";

it("gives the same bytes after SIGINT, SIGTERM and SIGKILL", async () => {
  const cwd = folderWith({ scenario: { ...TINY, duration: 24, step: "5 min" }, replicates: 100 });
  const out = join(cwd, "out");
  const written = () => journals(out).reduce((bytes, path) => bytes + statSync(path).size, 0);
  for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"]) {
    const before = existsSync(out) ? written() : 0;
    const { child, ended } = startBiofilm(cwd, ...words("out"));
    await vi.waitFor(() => expect(written()).toBeGreaterThan(before), { timeout: 60_000, interval: 2 });
    child.kill(signal);
    const { status, stderr } = await ended;
    if (signal !== "SIGKILL") expect([status, stderr]).toEqual([1, expect.stringContaining(`Stopped by ${signal}`)]);
  }
  expect(sweep(cwd, "out").stderr).toMatch(/Resuming, with \d\d? of 100 runs left/);
  sweep(cwd, "unbroken");
  expect(merged(out)).toEqual(merged(join(cwd, "unbroken")));
});

it("merging opens each journal once, however many there are", () => {
  const cwd = folderWith({ scenario: { ...TINY, duration: "10 min" }, replicates: 150 });
  sweep(cwd, "out");
  const expected = merged(join(cwd, "out"));
  const [whole] = journals(join(cwd, "out"));
  for (const [index, line] of readFileSync(whole, "utf8").trim().split("\n").entries())
    writeFileSync(whole.replace(/journal$/, `${index}.journal`), `${line}\n`);
  rmSync(whole);
  const calls = watchBiofilm(cwd, "sweep", "sweep.json", "--out", "out", "--merge");
  expect(calls.filter((call) => /^open .*journal$/.test(call))).toHaveLength(150);
  expect(calls).toContain("rename out/results.csv");
  expect(merged(join(cwd, "out"))).toEqual(expected);
});
