import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { biofilm, folderContents, scratch, startBiofilm } from "../cli.js";

const SCENARIO =
  "{duration: 100, film: {width: 100, height: 40}, initial: {hazard: 0.05}, parameters: {degradationWashout: 1}, output: {every: 1}}";

/** Starts a run, and sends it `signal` once `file` is in its folder. */
async function interrupted(signal, file, ...flags) {
  const folder = scratch();
  writeFileSync(join(folder, "s.yaml"), SCENARIO);
  const { child, ended } = startBiofilm(folder, "run", "s.yaml", "--out", "broken", ...flags);
  await vi.waitUntil(() => existsSync(join(folder, "broken", file)), { timeout: 60_000, interval: 2 });
  child.kill(signal);
  const end = await ended;
  expect(existsSync(join(folder, "broken/summary.json"))).toBe(false);
  return { folder, ...end };
}

let unbroken;
function expectAsUnbroken(folder) {
  if (!unbroken) {
    biofilm(folder, "run", "s.yaml", "--out", "whole");
    unbroken = folderContents(join(folder, "whole"));
  }
  expect(folderContents(join(folder, "broken"))).toEqual(unbroken);
}

test.each(["SIGINT", "SIGTERM"])(
  "%s saves a checkpoint, and --resume gives the bytes of an unbroken run",
  async (signal) => {
    const { folder, status, stderr } = await interrupted(signal, "scenario.yaml");
    expect({ status, stderr }).toMatchObject({ status: 1, stderr: expect.stringContaining("--resume") });
    expect(biofilm(folder, "run", "s.yaml", "--out", "broken", "--resume").stderr).toMatch(/Resuming from/);
    expectAsUnbroken(folder);
  },
);

test("after kill -9, --resume carries on from the last checkpoint", async () => {
  const { folder } = await interrupted("SIGKILL", "checkpoint.bin", "--checkpoint-every", "0");
  expect(biofilm(folder, "run", "--out", "broken", "--resume").stderr).toMatch(/Resuming from [1-9]/);
  expectAsUnbroken(folder);
});

test("after kill -9 with no checkpoint, --resume starts again", async () => {
  const { folder } = await interrupted("SIGKILL", "scenario.yaml");
  expect(biofilm(folder, "run", "--out", "broken", "--resume").stderr).toMatch(/no checkpoint/);
  expectAsUnbroken(folder);
});

test("a checkpoint is not overwritten unasked, nor used if damaged or from another scenario", async () => {
  const { folder } = await interrupted("SIGTERM", "scenario.yaml");
  const before = folderContents(join(folder, "broken"));
  const refusal = (...flags) => {
    const { status, stderr } = biofilm(folder, "run", "s.yaml", "--out", "broken", ...flags);
    return `${status} ${stderr}`;
  };
  expect(refusal()).toMatch(/^2 .*unfinished run/);
  expect(refusal("--resume", "--seed", "4")).toMatch(/^2 .*another scenario: seed is 1 there and 4 here/);
  expect(refusal("--resume", "--backend", "ts")).toMatch(/^2 .*backend/);
  expect(folderContents(join(folder, "broken"))).toEqual(before);
  const path = join(folder, "broken/checkpoint.bin");
  writeFileSync(path, readFileSync(path).fill(7, 3000, 3010));
  expect(refusal("--resume")).toMatch(/^2 .*checkpoint.bin: .*checksum/);
});
