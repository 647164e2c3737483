// The package as a stranger gets it: from a tarball or a git URL, in an empty folder outside the checkout.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../cli.js";

// Without what `npm run` sets, which would point the inner npm at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

const PROGRAM = `
import { createSimulation, InputError, type Result, simulate } from "biofilm-deb";
import { loadScenario, sweep, writeResults } from "biofilm-deb/node";
import "biofilm-deb/element";

const result: Result = await simulate({ duration: "1 h", film: { tile: 20 }, drugs: [{ name: "colistin", dosing: { constant: "4x" } }] });
const survival: number | null = result.timeseries[1].log10_survival;
const oxygen: Float32Array = (await createSimulation(result.scenario)).fields.oxygen;
writeResults(result, "library");
const refused = await loadScenario("missing.yaml").catch((error) => error instanceof InputError);
console.log(survival !== null && oxygen.length > 0 && refused, typeof sweep);

// @ts-expect-error A misspelt key is a type error.
export const misspelt = () => simulate({ duraton: 1 });
export const element = () => document.createElement("biofilm-sim").play();
`;

function checkInstall(folder, source) {
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  succeed(folder, "npm", "install", "--no-audit", "--no-fund", source);
  const biofilm = (...args) => succeed(folder, join(folder, "node_modules/.bin/biofilm"), ...args);
  biofilm("init", "ceftazidime");
  expect(biofilm("run", "ceftazidime.yaml", "--set", "film.tile=10")).toMatch(/log10 survival/);
  writeFileSync(join(folder, "sweep.yaml"), "scenario: {duration: 1, film: {tile: 20}}\nreplicates: 3\n");
  biofilm("sweep", "sweep.yaml", "--out", "swept", "--jobs", "2");
  expect(readFileSync(join(folder, "swept/results.csv"), "utf8").trim().split("\n").length).toBe(4);
  biofilm("init", "kill-curves");
  biofilm("fit", "kill-curves.csv", "--out", "fitted");
  biofilm("playground", "--out", "page.html");
  expect(["fitted/fitted.yaml", "page.html"].filter((name) => !existsSync(join(folder, name)))).toEqual([]);

  writeFileSync(join(folder, "program.ts"), PROGRAM);
  succeed(
    folder,
    process.execPath,
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "program.ts",
  );
  expect(succeed(folder, process.execPath, "program.js")).toBe("true function\n");
}

test("the tarball passes publint, installs and works", { timeout: 600_000 }, () => {
  const folder = scratch();
  const tarball = join(
    folder,
    succeed(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder).trim().split("\n").at(-1),
  );
  succeed(ROOT, "npx", "publint", "run", "--strict", tarball);
  checkInstall(folder, tarball);
});

test("the last commit installs from a git URL and works", { timeout: 600_000 }, () => {
  checkInstall(scratch(), `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
});
