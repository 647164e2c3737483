import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { TileType } from "../../src/model/results.ts";
import { simulate } from "../../src/model/simulate.ts";
import { typeColour } from "../../src/output/classes.ts";
import { rampColour, strainColour, toRgb } from "../../src/output/palette.ts";
import { encodeSpace } from "../../src/output/space/encode.ts";
import { showSpace } from "../../src/output/space/view.ts";
import { writeResults } from "../../src/output/write-results.ts";
import { biofilm, scratch } from "../cli.js";
import { cellCentres, readVti } from "./read-vti.js";
import { MARKUP, SCENARIOS } from "./scenarios.js";
import { crooked, crookedSpaces, drugAt, oxygenAt, resultWith, spaceOf, strainAt, TILE } from "./space.js";

async function written(spaces) {
  const folder = scratch();
  writeResults(await resultWith(spaces), folder);
  return { folder, read: (name) => readFileSync(join(folder, "snapshots", name)) };
}

/** Each sample's code, with the place of its tile from the starting film's corner. */
function samplesOf({ grid: { origin_um, counts, steps } }, layer, frame) {
  let code = 0;
  return Array.from(inflateSync(Buffer.from(layer.frames[frame], "base64")), (difference, at) => {
    code = (code + difference) % 256;
    const indices = [at % counts[0], Math.floor(at / counts[0]) % counts[1], Math.floor(at / counts[0] / counts[1])];
    return { code, place: indices.map((index, axis) => origin_um[axis] / TILE + index * steps[axis]) };
  });
}

const layerOf = ({ layers }, name) => layers.find(({ title }) => title === name);
const valueIn = ({ key }, code) => (key.high * (code - 2)) / 253;

test.each([0, 1])("the volume at time %s has every tile at its place, with z up", async (time) => {
  const { read } = await written(crookedSpaces());
  const volume = readVti(read(`film-00${time}.vti`));
  expect(volume).toMatchObject({ extent: [0, 35, 0, 30, 0, 13], origin: [-16, -24, 0], spacing: [2, 2, 2] });
  const places = cellCentres(volume).map((centre) => centre.map((microns) => Math.floor(microns / TILE)));
  expect([...volume.arrays.type]).toEqual(places.map((place) => crooked(...place, time)));
  const inFilm = (values) => [...values].filter((_, at) => volume.arrays.type[at] !== TileType.fluid);
  for (const [name, valueAt] of [
    ["oxygen_mg_l", oxygenAt],
    [`${MARKUP}_mg_l`, drugAt],
    ["persister", strainAt],
  ])
    expect(inFilm(volume.arrays[name])).toEqual(inFilm(places).map((place) => valueAt(...place)));
});

test("pictures from above have the front at the bottom, and one scale of height", async () => {
  const { read } = await written(crookedSpaces());
  const colourAt = (name, x, y) => {
    const { width, height, data } = PNG.sync.read(read(`${name}.png`));
    expect([width, height]).toEqual([35, 30]);
    const at = 4 * ((height - 1 - (y + 12)) * width + x + 8);
    return data[at + 3] === 0 ? "clear" : [...data.subarray(at, at + 3)];
  };
  expect(colourAt("top-types-001", 19, 0)).toEqual(toRgb(typeColour(TileType.dormant)));
  expect(colourAt("top-types-000", 0, 0)).toEqual(toRgb(typeColour(TileType.producer)));
  expect(colourAt("top-types-001", -5, 13)).toEqual(toRgb(typeColour(TileType.dead)));
  expect(colourAt("top-strains-000", 17, 1)).toEqual(toRgb(strainColour(1)));
  expect(colourAt("height-001", 19, 0)).toEqual(rampColour(1));
  expect(colourAt("height-000", 19, 0)).toEqual(rampColour(Math.round(0.9 * 254) / 254));
  expect(colourAt("height-000", -5, 13)).toBe("clear");
});

test("the command offers all of a film's quantities in its report", () => {
  const scenario = {
    ...SCENARIOS.living,
    duration: 0.1,
    film: { shape: "flat", width: 8, length: 8, height: 8, tile: 2 },
  };
  const folder = scratch();
  writeFileSync(join(folder, "film.json"), JSON.stringify(scenario));
  expect(biofilm(folder, "run", "film.json", "--out", "out").status).toBe(0);
  const report = readFileSync(join(folder, "out", "report.html"), "utf8");
  expect(Array.from(report.matchAll(/<option value="\d+">(.*?)</g), ([, title]) => title)).toEqual([
    ...["Cell types", "Strains", "Persisters", "Oxygen", "Energy"],
    ...["colistin", "Adaptation to colistin", "tobramycin", "Bound tobramycin", "Diffused EPS"],
  ]);
});

test("under expected death the report opens on each cell's survival", async () => {
  const result = await simulate({
    ...SCENARIOS.treated,
    film: { width: 30, length: 20, height: 10, tile: 2 },
    rules: { death: "expected" },
  });
  const data = encodeSpace(result);
  const [layer] = data.layers;
  const cells = samplesOf(data, layer, 4).filter(({ code }) => code > 1);
  expect(layer.title).toBe("Survival");
  expect(cells.reduce((sum, { code }) => sum + valueIn(layer, code), 0) / result.summary.live).toBeCloseTo(1, 1);
});

test("a later run in the folder leaves no picture from above behind", async () => {
  const { folder } = await written(crookedSpaces());
  writeResults(await simulate(SCENARIOS.starved), folder, { force: true });
  expect(readdirSync(join(folder, "snapshots"))).toEqual(["film-000.vti", "film.pvd", "types-000.png"]);
  expect(readFileSync(join(folder, "report.html"), "utf8")).not.toMatch(/space-data|webgl/);
});

test.each([0, 1])("the report holds every tile at time %s, in the box around the film", async (time) => {
  const data = encodeSpace(await resultWith(crookedSpaces()));
  expect(data.grid).toEqual({ tile_um: 2, origin_um: [-10, 0, 0], counts: [25, 14, 10], steps: [1, 1, 1] });
  for (const { code, place } of samplesOf(data, layerOf(data, "Cell types"), time))
    expect(code).toBe(crooked(...place, time));
  const energyAt = (x, y, z) => (crooked(x, y, z, time) === TileType.dead ? undefined : 0.5 + 0.01 * z);
  // The lattice's cubes start at its own corner, so the column of persisters at (17, 1) lies in different ones.
  const [left, front] = time === 0 ? [12, -4] : [16, -4];
  const persistersAt = (x, y, z) => (x >= left && x < left + 8 && y < front + 8 ? (z < 8 ? 8 : 1 + time) : 0);
  for (const [name, valueAt] of [
    ["Oxygen", oxygenAt],
    [MARKUP, drugAt],
    ["Energy", energyAt],
    ["Persisters", persistersAt],
  ]) {
    const layer = layerOf(data, name);
    const isRight = ({ code, place }) => {
      if (crooked(...place, time) === TileType.fluid) return code === 0;
      if (valueAt(...place) === undefined) return code === 1;
      return Math.abs(valueIn(layer, code) - valueAt(...place)) < layer.key.high / 253;
    };
    expect(
      samplesOf(data, layer, time).filter((sample) => !isRight(sample)),
      name,
    ).toEqual([]);
  }
});

test("the sections start in the thick of the film, not under a loose speck, even if the film is gone by the end", async () => {
  const typeAt = (x, y, z, time) => Number(time === 0 && (x + y === 0 ? z === 11 : x === 5 && y === 3 && z < 6));
  const spaces = [0, 1].map((time) => spaceOf(time, [0, 0], [8, 8, 13], typeAt));
  expect(encodeSpace(await resultWith(spaces)).start).toEqual([5, 3, 2]);
});

test("a long film skips tiles along its length alone, says so, and keeps every colony on the map of height", async () => {
  const typeAt = (x, y, z) => (z === 0 ? 1 + ((x + y) % 5) : Number(x === 1001 && y === 2));
  const result = await resultWith([spaceOf(0, [0, 0], [2500, 4, 6], typeAt)]);
  const data = encodeSpace(result);
  expect(data.grid.steps).toEqual([3, 1, 1]);
  const types = samplesOf(data, layerOf(data, "Cell types"), 0);
  expect(types.filter(({ code, place }) => code !== typeAt(...place))).toEqual([]);
  const tall = samplesOf(data, data.heights, 0).filter(({ code }) => code === 255);
  expect(tall.map(({ place }) => place)).toEqual([[999, 2, 0]]);
  expect(showSpace(result).markup).toContain("show one tile in 3 along x.");
});
