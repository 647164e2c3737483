import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { biofilm, CLI, folderContents, ROOT, scratch, watchBiofilm } from "../cli.js";

const SCENARIO =
  "{duration: 60, film: {width: 40, height: 20}, initial: {hazard: 0.05}, parameters: {degradationWashout: 1}, output: {every: 6, snapshots: [0, 60]}}";

/** Starts a run, which gets `signal` once `file` is in its folder. */
function interrupted(signal, file, ...flags) {
  const folder = scratch();
  const end = interruptIn(folder, signal, file, ...flags);
  expect(existsSync(join(folder, "broken/summary.json"))).toBe(false);
  return { folder, ...end };
}

function interruptIn(cwd, signal, file, ...flags) {
  writeFileSync(join(cwd, "s.yaml"), SCENARIO);
  const words = ["--import", new URL("../signal-at.js", import.meta.url).href, CLI, "run", "s.yaml", "--out", "broken"];
  const env = { ...process.env, SIGNAL_AT: `${signal} ${file}` };
  return spawnSync(process.execPath, [...words, ...flags], { cwd, env, encoding: "utf8" });
}

let unbroken;
function expectAsUnbroken(folder) {
  if (!unbroken) {
    biofilm(folder, "run", "s.yaml", "--out", "whole");
    unbroken = folderContents(join(folder, "whole"));
  }
  expect(folderContents(join(folder, "broken"))).toEqual(unbroken);
}

test.each(["SIGINT", "SIGTERM"])("%s saves a checkpoint, and --resume gives the bytes of an unbroken run", (signal) => {
  const { folder, status, stderr } = interrupted(signal, "scenario.yaml");
  expect({ status, stderr }).toMatchObject({ status: 1, stderr: expect.stringContaining("--resume") });
  expect(biofilm(folder, "run", "s.yaml", "--out", "broken", "--resume").stderr).toMatch(/Resuming from/);
  expectAsUnbroken(folder);
});

test("after kill -9, --resume carries on from the last checkpoint", () => {
  const { folder } = interrupted("SIGKILL", "checkpoint.bin", "--checkpoint-every", "0");
  expect(biofilm(folder, "run", "--out", "broken", "--resume").stderr).toMatch(/Resuming from [1-9]/);
  expectAsUnbroken(folder);
});

test("after kill -9 with no checkpoint, --resume starts again", () => {
  const { folder } = interrupted("SIGKILL", "scenario.yaml");
  expect(biofilm(folder, "run", "--out", "broken", "--resume").stderr).toMatch(/no checkpoint/);
  expectAsUnbroken(folder);
});

test("a checkpoint is not overwritten unasked, nor used if damaged or from another scenario", () => {
  const { folder } = interrupted("SIGTERM", "scenario.yaml");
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

const BRIEF = ["--set", "duration=1", "--set", "film={width: 20, height: 10}"];
const refused = (text) => ({ status: 2, stderr: expect.stringMatching(text) });

test("--resume carries on with the run last started, though the folder still holds another's results", () => {
  const folder = scratch();
  biofilm(folder, "run", ...BRIEF, "--out", "broken");
  const before = folderContents(join(folder, "broken"));
  interruptIn(folder, "SIGKILL", "started.json", "--force");
  expect(folderContents(join(folder, "broken"))).toMatchObject(before);
  const resume = (...flags) => biofilm(folder, "run", "--out", "broken", "--resume", ...flags);
  expect(resume(...BRIEF)).toMatchObject(refused(/last started here has another scenario: duration is 60 there/));
  expect(resume("--backend", "ts")).toMatchObject(refused(/backend is "wasm" there/));
  expect(resume().status).toBe(0);
  expectAsUnbroken(folder);
});

test("a scenario that is refused only as its film is built leaves the folder as it was", () => {
  const { folder } = interrupted("SIGTERM", "scenario.yaml");
  const before = folderContents(folder);
  for (const flags of [["new"], ["broken", "--force"]])
    expect(biofilm(folder, "run", "--set", "film={width: 2, height: 0.55}", "--out", ...flags)).toMatchObject(
      refused(/no tile has its centre/),
    );
  expect(folderContents(folder)).toEqual(before);
});

test("--resume keeps the backend of a run that has ended", () => {
  const folder = scratch();
  biofilm(folder, "run", ...BRIEF, "--out", "a", "--backend", "ts");
  const before = folderContents(join(folder, "a"));
  expect(biofilm(folder, "run", "--out", "a", "--resume").status).toBe(0);
  expect(folderContents(join(folder, "a"))).toEqual(before);
});

test("--resume refuses a folder with no run, unless it is forced and told what to run", () => {
  const folder = scratch();
  mkdirSync(join(folder, "empty"));
  for (const flags of [["--out", "empty"], ["--force"], ["--out", "typo", ...BRIEF]])
    expect(biofilm(folder, "run", "--resume", ...flags)).toMatchObject(refused(/holds no run to resume/));
  expect([folderContents(folder), existsSync(join(folder, "typo"))]).toEqual([{}, false]);
  expect(biofilm(folder, "run", "--resume", "--force", ...BRIEF).status).toBe(0);
});

test("a folder of the first release is known by what its scenario means", () => {
  const folder = scratch();
  for (const out of ["a", "b"]) cpSync(join(ROOT, "test/fixtures/run-v1"), join(folder, out), { recursive: true });
  const path = join(folder, "a/scenario.yaml");
  // As if the key were added later.
  writeFileSync(path, readFileSync(path, "utf8").replace(/ {2}frozen: .*\n/, ""));
  expect(biofilm(folder, "run", ...BRIEF, "--out", "a", "--seed", "2")).toMatchObject(refused(/seed is 1 there/));
  expect(biofilm(folder, "run", ...BRIEF, "--out", "a").status).toBe(0);
  expect(biofilm(folder, "run", "--out", "b", "--resume").status).toBe(0);
  expect(folderContents(join(folder, "b"))).toEqual(folderContents(join(folder, "a")));
});

test.each([
  ["short", "duration: 1\nfilm: {width: 20, height: 10}\n"],
  ["commented", `${readFileSync(join(ROOT, "test/fixtures/run-v1/scenario.yaml"))}# Mine.\n`],
])("a user's own %s scenario.yaml is not overwritten", (_, text) => {
  const folder = scratch();
  writeFileSync(join(folder, "scenario.yaml"), text);
  for (const word of ["scenario.yaml", "--resume"])
    expect(biofilm(folder, "run", word, "--out", ".")).toMatchObject(refused(/not as a run wrote it/));
  expect(folderContents(folder)).toEqual({ "scenario.yaml": btoa(text) });
});

test("every result and folder is flushed before the checkpoint is deleted", () => {
  const folder = scratch();
  const calls = watchBiofilm(folder, "run", ...BRIEF, "--out", "new/out", "--checkpoint-every", "0");
  const [saved, deleted] = ["rename", "rm"].map((call) => calls.lastIndexOf(`${call} new/out/checkpoint.bin`));
  const results = Object.keys(folderContents(join(folder, "new/out")));
  expect(saved).toBeGreaterThan(calls.indexOf("fsync new"));
  expect(calls).toContain("fsync new");
  expect(calls.slice(saved, deleted)).toEqual(
    expect.arrayContaining(results.map((name) => `fsync new/out/${name}.partial`)),
  );
  expect(calls.slice(calls.indexOf("rename new/out/summary.json"), deleted)).toEqual(
    expect.arrayContaining(["fsync new/out", "fsync new/out/snapshots"]),
  );
});
