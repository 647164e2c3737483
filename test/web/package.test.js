import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { biofilm, ROOT, scratch } from "../cli.js";

test("the element is at most 140 kB gzipped, and does not carry the fitter", () => {
  const element = readFileSync(join(ROOT, "dist/biofilm-element.js"), "utf8");
  expect(gzipSync(element).length).toBeLessThanOrEqual(140_000);
  expect(element.includes("cross_validated_rmse")).toBe(false);
});

test("the element can be imported where there is no DOM", () => {
  const script = 'await import("biofilm-deb/element"); console.log("loaded")';
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, encoding: "utf8" });
  expect([run.stderr, run.stdout]).toEqual(["", "loaded\n"]);
});

test("playground writes its page, and replaces a file only with --force", () => {
  const folder = scratch();
  const path = join(folder, "playground.html");
  writeFileSync(path, "mine");
  expect(biofilm(folder, "playground")).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(readFileSync(path, "utf8")).toBe("mine");
  expect(biofilm(folder, "playground", "--force", "--quiet")).toMatchObject({ status: 0, stdout: "" });
  const page = readFileSync(path, "utf8");
  // The fitter is packed, or the browser would parse it before the film moves.
  expect([page.length < 1.4e6, page.includes("cross_validated_rmse")]).toEqual([true, false]);
});
