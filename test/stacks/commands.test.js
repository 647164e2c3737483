import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { expect, test, vi } from "vitest";
import { biofilm, folderContents, ROOT, readCsv, scratch, startBiofilm } from "../cli.js";
import { stackOf } from "./support.js";

const NAME = "<b>day 2.tif";
const FILM = { shape: "image", image: NAME, voxel: [1, 1, 1], deadChannel: 2 };

/** 8 × 6 voxels: two bright slices, two dimmer ones up to `top`, and in the second channel the lowest. */
const slab = (top = 4) =>
  stackOf([8, 6, 6], (_x, _y, z, c) => (c === 1 ? 900 * (z === 0) : z < 2 ? 900 : z < top ? 700 : 0), { channels: 2 });

function folderWith(name, document) {
  const cwd = scratch();
  writeFileSync(join(cwd, NAME), slab());
  writeFileSync(join(cwd, name), JSON.stringify(document));
  return cwd;
}

test("a run says how its stack was read, and its folder alone repeats it", () => {
  const cwd = folderWith("s.json", { duration: 0.1, film: FILM });
  const account = "8 × 6 × 4 tiles of 1 µm, with 144 live and 48 dead cells";
  expect(biofilm(cwd, "run", "s.json", "--out", "first").stderr).toContain(account);
  expect(readCsv(join(cwd, "first/timeseries.csv"))[0]).toMatchObject({ live: 144, biomass_um: 4 });
  const report = readFileSync(join(cwd, "first/report.html"), "utf8");
  expect(report).toContain(account);
  expect(report).not.toContain(NAME);
  expect(readFileSync(join(cwd, "first/scenario.yaml"), "utf8")).toContain("image: film.json.gz");

  expect(biofilm(cwd, "run", "s.json", "--out", "first").status).toBe(0);
  writeFileSync(join(cwd, NAME), slab(3));
  expect(biofilm(cwd, "run", "s.json", "--out", "first").stderr).toContain("holds other results (film.image");

  rmSync(join(cwd, NAME));
  renameSync(join(cwd, "first"), join(cwd, "moved"));
  const again = (...flags) => biofilm(cwd, "run", "moved/scenario.yaml", "--out", "second", ...flags);
  expect(again("--set", "film.tile=2").stderr).toContain("was resampled to tiles of 1 µm");
  expect(again("--set", "film.threshold=2").stderr).toContain("film.threshold: applies to a TIFF");
  again();
  expect(folderContents(join(cwd, "second"))).toEqual(folderContents(join(cwd, "moved")));

  again("--force", "--set", "film={shape: flat, width: 4, height: 4}");
  expect(readdirSync(join(cwd, "second"))).not.toContain("film.json.gz");
  writeFileSync(join(cwd, "moved/film.json.gz"), readFileSync(join(cwd, "moved/film.json.gz")).subarray(0, 99));
  expect(again().stderr).toContain("film.json.gz: is no film that a run saved");
});

test("cells that start dead are not counted as deaths, on the lattice and in layers", () => {
  const cwd = folderWith("s.json", { duration: 0.1, film: FILM, initial: { hazard: 0 } });
  expect(biofilm(cwd, "run", "s.json").stdout).toMatch(/Deaths, births +0; 0\n +Dead at the start +48\n/);
  const { stdout, stderr } = biofilm(cwd, "run", "s.json", "--set", "system=layers", "--out", "layers");
  expect(stdout).toMatch(/Deaths, births +0; .*\n +Dead at the start +1.00e8\n/);
  expect(stderr).toContain("the live and the dead cells of film.shape: image are spread evenly");
});

test("an interrupted run resumes without its stack, and gives the bytes of an unbroken one", async () => {
  const cwd = folderWith("s.json", { duration: 300, film: FILM, rules: { death: "expected" }, output: { every: 10 } });
  biofilm(cwd, "run", "s.json", "--out", "whole");
  const { child, ended } = startBiofilm(cwd, "run", "s.json", "--out", "broken");
  await vi.waitUntil(() => existsSync(join(cwd, "broken/scenario.yaml")), { timeout: 60_000, interval: 2 });
  child.kill("SIGTERM");
  await ended;
  rmSync(join(cwd, NAME));
  expect(biofilm(cwd, "run", "--out", "broken", "--resume").stderr).toContain("Resuming from");
  expect(folderContents(join(cwd, "broken"))).toEqual(folderContents(join(cwd, "whole")));
});

test("a sweep varies the tile and the threshold, and does again just the runs whose film has changed", () => {
  const scenario = { duration: 0.1, film: { ...FILM, deadChannel: null, channel: 1 }, rules: { death: "expected" } };
  const cwd = folderWith("sweep.json", { scenario, grid: { "film.tile": [1, 2], "film.threshold": [500, 800] } });
  const sweep = () => biofilm(cwd, "sweep", "sweep.json", "--quiet", "--out", "out").stdout;
  const cells = () =>
    readCsv(join(cwd, "out/results.csv")).map((row) => Math.round(row.live / 10 ** row.log10_survival));
  expect(sweep()).toContain("4 simulated now");
  expect(cells()).toEqual([192, 96, 24, 12]);
  writeFileSync(join(cwd, NAME), slab(6));
  expect(sweep()).toContain("2 simulated now");
  expect(cells()).toEqual([288, 96, 36, 12]);
});

test("the TIFF library is in no bundle that is loaded without a TIFF", () => {
  const text = (name) => readFileSync(join(ROOT, "dist", name), "utf8");
  const loaded = new Set(["cli.js", "index.js", "node.js", "biofilm-element.js"]);
  for (const name of readdirSync(join(ROOT, "dist"))) if (name.startsWith("cli-run-")) loaded.add(name);
  for (const name of loaded)
    for (const [, chunk] of text(name).matchAll(/(?:from|import) ?"\.\/([^"]+)"/g)) loaded.add(chunk);
  expect([...loaded].filter((name) => /"geotiff"|parseFileDirectoryAt/.test(text(name)))).toEqual([]);
});

test("the built library reads a stack, even in a worker thread", async () => {
  const film = { ...FILM, image: join(folderWith("s.json", {}), NAME) };
  const script = `import(${JSON.stringify(pathToFileURL(join(ROOT, "dist/node.js")))})
    .then(({ loadScenario }) => loadScenario(undefined, { set: ${JSON.stringify({ film })} }))
    .then(({ film }) => require("node:worker_threads").parentPort.postMessage(film.image.length))`;
  expect(await once(new Worker(script, { eval: true }), "message")).toEqual([6]);
});
