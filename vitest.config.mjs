import { defineConfig } from "vitest/config";
import { viteInline } from "./scripts/inline.mjs";

// These need a browser, a Slurm daemon or the package registry, so each has its own npm script.
const APART = ["browser", "slurm", "install"];
// Whole studies and full-size films, which take minutes together.
const LONG = "test/**/*.long.test.js";

const project = (name, include, exclude, isolate = true) => ({
  plugins: [viteInline()],
  test: { name, include: [include], exclude, isolate, testTimeout: 180_000, hookTimeout: 180_000 },
});

export default defineConfig({
  test: {
    // Vitest would leave a core idle, which on a small machine is half of it.
    maxWorkers: "100%",
    projects: [
      // These share their workers, since loading the source anew for each file would take a third of the time.
      project("unit", "test/**/*.test.{js,ts}", [LONG, ...APART.map((name) => `test/${name}/**`)], false),
      project("long", LONG, []),
      ...APART.map((name) => project(name, `test/${name}/**/*.test.{js,ts}`, [])),
    ],
  },
});
