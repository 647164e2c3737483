import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TileType, tileValues } from "../../src/model/results.ts";
import { simulate } from "../../src/model/simulate.ts";
import { runReport } from "../../src/output/report/run-report.ts";
import { showSpace } from "../../src/output/space/view.ts";
import { biofilm, scratch } from "../cli.js";
import { cellCentres, readVti } from "./read-vti.js";
import { SCENARIOS } from "./scenarios.js";
import { crookedSpaces, resultWith } from "./space.js";

test("a hundred snapshots of 16 million tiles of noise, with a long scenario, make a report under 15 MB", async () => {
  const [width, length, height] = [320, 320, 160];
  const [types, values] = [new Uint8Array(width * length * height), new Float32Array(width * length * height)];
  for (let at = 0; at < types.length; at++) [types[at], values[at]] = [1 + 3 * Math.random(), Math.random()];
  const noise = { block: 1, columns: width, slices: length, values };
  const space = { ...crookedSpaces()[0], width, length, height, types, strains: null };
  const fields = { oxygen: noise, energy: noise, eps: noise, drugs: [noise] };
  const spaces = Array.from({ length: 100 }, (_, time_h) => ({ ...space, ...fields, time_h }));
  const report = runReport(await resultWith(spaces, { strains: [] }), `${"#.".repeat(1000)}\n`.repeat(9000), showSpace);
  expect(Buffer.byteLength(report)).toBeLessThan(15e6);
  expect(Buffer.byteLength(report)).toBeGreaterThan(5e6);
  expect(report).toMatch(/show \d+ of the 100 snapshots, one tile in \d+ along x, .* upward\./);
  expect(report).toMatch(/"times_h":\[0,[\d,]+,99\]/);
});

test("the command writes a growing film's volumes with every tile at its place", async () => {
  const drugs = SCENARIOS.living.drugs.map((drug) => ({ ...drug, dosing: { constant: 1, from: 6.5 } }));
  const film = { width: 24, length: 16, height: 8, tile: 2 };
  const scenario = { ...SCENARIOS.living, duration: 7, step: 0.25, drugs, film };
  const folder = scratch();
  writeFileSync(join(folder, "film.json"), JSON.stringify(scenario));
  expect(biofilm(folder, "run", "film.json", "--out", "out").status).toBe(0);
  const { snapshots } = await simulate(scenario);
  expect(snapshots[4].space.front_um).toBeLessThan(snapshots[0].space.front_um);
  snapshots.forEach(({ space }, index) => {
    const volume = readVti(readFileSync(join(folder, "out", "snapshots", `film-00${index}.vti`)));
    const tiles = [...space.types.keys()].filter((at) => space.types[at] !== TileType.fluid);
    const inFilm = (values) => values.filter((_, at) => volume.arrays.type[at] !== TileType.fluid);
    const own = { extent: [0, space.width, 0, space.length, 0, space.height], spacing: [2, 2, 2] };
    const centres = cellCentres({ ...own, origin: [space.left_um, space.front_um, 0] });
    expect(inFilm(cellCentres(volume)).join(" ")).toBe(tiles.map((at) => centres[at]).join(" "));
    const eps = tileValues(space, space.eps);
    expect(inFilm(volume.arrays.eps_diffused_mg_l).join()).toBe(tiles.map((at) => eps[at]).join());
  });
});
