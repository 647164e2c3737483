// Builds the scalar core and the benchmark, and runs it with the arguments given.
import { spawnSync } from "node:child_process";
import { build } from "esbuild";
import { buildCore } from "./core.mjs";
import { esbuildInline } from "./inline.mjs";

await buildCore("scalar");
await build({
  entryPoints: ["bench/main.ts"],
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  packages: "external",
  outdir: "build/bench",
  plugins: [esbuildInline()],
});
const { status } = spawnSync(process.execPath, ["--expose-gc", "build/bench/main.js", ...process.argv.slice(2)], {
  stdio: "inherit",
});
process.exitCode = status ?? 1;
