import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, ROOT, scratch } from "./cli.js";

test("the README's three commands lead from the table to a regimen", () => {
  const folder = scratch();
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  const [commands] = readFileSync(join(ROOT, "README.md"), "utf8").match(/^biofilm fit [^`]*/m);
  const script = `set -e; biofilm() { "$NODE" "$CLI" "$@"; }\n${commands}`;
  const env = { ...process.env, NODE: process.execPath, CLI };
  const { status, stderr } = spawnSync("sh", ["-c", script], { cwd: folder, env, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  expect(existsSync(join(folder, "results/time-kill-prediction/prediction.csv"))).toBe(true);
  const { best, plain } = JSON.parse(readFileSync(join(folder, "results/time-kill-regimen/optimize.json"), "utf8"));
  expect(best.breaks).toEqual([]);
  expect(best.log10_survival.value).toBeLessThan(Math.min(...plain.map((regimen) => regimen.log10_survival.value)));
});
