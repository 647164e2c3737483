// Installs and builds whatever is missing or stale, so that every npm script works on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { isBuilt } from "./stamp.mjs";

function run(notice, command) {
  console.error(notice);
  // Standard output is kept for results, such as the benchmark's JSON.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const installed = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  existsSync(`node_modules/${name}/package.json`),
);
if (!installed) run("Installing dependencies…", "npm ci --include=dev --ignore-scripts --loglevel=error");
if (!isBuilt()) run("Building…", "npm run --silent build");
