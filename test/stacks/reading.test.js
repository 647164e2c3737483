import fc from "fast-check";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { boxOf, resample } from "../../src/input/image/stack/resample.ts";
import { resolveScenario } from "../../src/scenario/resolve.ts";
import { randomFrom, read, stackOf, tilesOf } from "./support.js";

const voxel = [1, 1, 1];
const SIZE = [24, 20, 10];
const inDome = (x, y, z) => Math.hypot(x - 11.5, y - 9.5, z + 0.5) < 8;
const DOME = tilesOf([24, 20, 8], inDome);
const dome = (x, y, z) => (inDome(x, y, z) ? 300 : 100);
const count = (tiles, content) => tiles.flat().filter((tile) => tile === content).length;

/** Adds bell-shaped noise of at most 45 either way. */
function noisy(valueAt) {
  const random = randomFrom(7);
  return (...at) => valueAt(...at) + Math.round(30 * (random() + random() + random() - 1.5));
}

describe("the threshold", () => {
  test("is Otsu's: the one with the least variance within the classes", async () => {
    const random = randomFrom(2);
    const values = tilesOf(SIZE, (x, _, z) => Math.round(2000 / (3 + z) + 9 * x + 60 * random())).flat();
    const squares = (some) =>
      some.reduce((sum, v) => sum + v * v, 0) - some.reduce((a, b) => a + b, 0) ** 2 / some.length;
    const within = (level) => squares(values.filter((v) => v > level)) + squares(values.filter((v) => v <= level));
    const levels = [...new Set(values)].map((level) => [within(level) || Infinity, level]);
    const [[, best]] = levels.sort(([a], [b]) => a - b);
    const { told, tiles } = await read(
      stackOf(SIZE, (x, y, z) => values[(z * 20 + y) * 24 + x]),
      { voxel },
    );
    expect(told).toContain(`above ${best} (Otsu's threshold)`);
    expect(count(tiles, 1)).toBe(values.filter((value) => value > best).length);
  });

  test.each([
    ["one hot pixel", Uint16Array, (x, y, z) => x === 2 && y === 3 && z === 9 && 65535],
    ["a camera's hot pixel in every slice", Uint16Array, (x, y) => x === 11 && y === 9 && 65535],
    ["hot pixels of two heights", Float32Array, (x, y, z) => z === 9 && x === y && [1e30, 1e6][x]],
    ["voxels with no value", Float32Array, (x, y, z) => z === 9 && x === y && ["NaN", "-Infinity", "Infinity"][x]],
  ])("is not decided by %s", async (_, type, hotAt) => {
    const film = noisy(dome);
    const file = stackOf(SIZE, (...at) => Number(hotAt(...at) || film(...at)), { type });
    expect((await read(file, { voxel })).tiles).toEqual(DOME);
  });

  test("keeps scattered single cells, which look like hot pixels on noise", async () => {
    const isCell = (x, y, z) => z === 0 && y === 5 && x % 8 === 1;
    const file = stackOf(
      SIZE,
      noisy((...at) => (isCell(...at) ? 5000 : 100)),
    );
    expect((await read(file, { voxel })).tiles).toEqual(tilesOf([24, 20, 1], isCell));
  });

  test("finds dark cells when told to, and warns when not", async () => {
    const file = stackOf(SIZE, (...at) => 400 - dome(...at));
    expect((await read(file, { voxel, cells: "dark" })).tiles).toEqual(DOME);
    expect((await read(file, { voxel })).told).toContain("Cells fill most of the top slice");
  });

  test("points out a stack of numbered cells, of which it drops half", async () => {
    const labels = stackOf(SIZE, (x, y, z) => inDome(x, y, z) * (1 + (x >> 3) + 3 * (y >> 2)));
    expect((await read(labels, { voxel })).told).toContain("set film.threshold to 0");
    expect((await read(labels, { voxel, threshold: 0 })).tiles).toEqual(DOME);
    expect((await read(stackOf(SIZE, dome), { voxel })).told).not.toContain("film.threshold");
  });

  test("says when there is only noise, or nothing", async () => {
    expect(
      (
        await read(
          stackOf(
            SIZE,
            noisy(() => 100),
          ),
          { voxel },
        )
      ).told,
    ).toContain("looks like noise");
    await expect(
      read(
        stackOf(SIZE, () => 7),
        { voxel },
      ),
    ).rejects.toThrow("has 7 in every voxel");
    await expect(read(stackOf(SIZE, dome), { voxel, threshold: 300 })).rejects.toThrow("no live cell");
  });
});

describe("the dead channel", () => {
  const stained = (isDead, level = 300) =>
    stackOf(
      SIZE,
      noisy((x, y, z, c) => (c === 1 ? dome(x, y, z) : isDead(x, y, z) ? level : 100)),
      { channels: 2 },
    );
  const keys = { voxel, channel: 2, deadChannel: 1 };
  const inCore = (x, y, z) => inDome(x, y, z + 4);

  test("outranks the live one", async () => {
    const { tiles } = await read(stained(inCore), keys);
    expect(tiles).toEqual(tilesOf([24, 20, 8], (...at) => inDome(...at) + inCore(...at)));
  });

  test("marks nothing if it is only noise, and finds a few cells that Otsu's method alone would miss", async () => {
    const { tiles, told } = await read(
      stained(() => false),
      keys,
    );
    expect(tiles).toEqual(DOME);
    expect(told).toContain("so none is dead");
    const few = stained((x, y, z) => z === 0 && y === 9 && x > 7 && x < 16);
    expect(count((await read(few, keys)).tiles, 2)).toBe(8);
  });

  test("takes film.threshold, unless it has its own", async () => {
    const file = stained(inCore, 195);
    const shared = await read(file, { ...keys, threshold: 250 });
    expect(shared.tiles).toEqual(DOME);
    expect(shared.told).toContain("film.deadThreshold");
    const own = await read(file, { ...keys, threshold: 250, deadThreshold: 147 });
    expect(count(own.tiles, 2)).toBe(count(tilesOf(SIZE, inCore), 1));
  });
});

describe("the substratum", () => {
  test("is under the last slice with flip, and a stack that needs it is pointed out", async () => {
    const file = stackOf(SIZE, (x, y, z) => dome(x, y, 9 - z));
    expect((await read(file, { voxel })).told).toContain("set film.flip to true");
    const { tiles, told } = await read(file, { voxel, flip: true });
    expect(tiles).toEqual(DOME);
    expect(told).not.toContain("film.flip");
  });

  test("is under the first slice even if that is empty, unless dropEmpty is set", async () => {
    const file = stackOf(SIZE, (x, y, z) => (z > 1 ? dome(x, y, z - 2) : x + y + z === 0 ? 300 : 100));
    const asItLies = await read(file, { voxel });
    expect(asItLies.tiles.slice(2)).toEqual(DOME);
    expect(asItLies.told).toMatch(/in 1 loose piece,.*film.dropEmpty/s);
    expect((await read(file, { voxel, dropEmpty: true })).tiles).toEqual(DOME);
  });
});

describe("resampling", () => {
  test("to finer tiles repeats each voxel along each axis by its own size", async () => {
    const { tiles } = await read(stackOf(SIZE, dome), { voxel: [0.3, 0.1, 0.2], tile: 0.1 });
    expect(tiles).toEqual(tilesOf([72, 20, 16], (x, y, z) => inDome(Math.floor(x / 3), y, z >> 1)));
  });

  test("to coarser tiles keeps the shape", async () => {
    const file = stackOf([48, 60, 10], (x, y, z) => dome(x >> 1, Math.floor(y / 3), z));
    expect((await read(file, { voxel: [0.5, 1 / 3, 1] })).tiles).toEqual(DOME);
  });

  test("keeps the biomass beneath every height to half a tile, whatever the sizes and the density", () => {
    const [voxels, size] = [fc.integer({ min: 1, max: 14 }), fc.integer({ min: 10, max: 300 }).map((n) => n / 100)];
    const cases = [fc.tuple(voxels, voxels, voxels), fc.tuple(size, size, size), fc.nat(100), fc.nat()];
    fc.assert(
      fc.property(...cases, ([width, length, depth], sizes, density, seed) => {
        const random = randomFrom(seed);
        const slices = Array.from({ length: depth }, () =>
          Uint8Array.from({ length: width * length }, () => (100 * random() < density ? 1 + (random() < 0.3) : 0)),
        );
        const box = boxOf(
          [width, length, depth].map((side, axis) => side * sizes[axis]),
          1,
        );
        const { cells } = resample({ width, length, slices }, box, sizes[2]);
        const area = box.width * box.length;
        for (let top = 1; top <= box.height; top++) {
          const thickness = (z) => Math.max(0, Math.min(sizes[2], top - z * sizes[2]));
          const biomass = slices.reduce((sum, slice, z) => sum + slice.filter(Boolean).length * thickness(z), 0);
          const tiles = cells.slice(-top * area).filter(Boolean).length;
          expect(Math.abs(tiles - (biomass * area) / (width * length))).toBeLessThan(0.501);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test("keeps a share of dead cells that would lose every vote", async () => {
    const random = randomFrom(3);
    const file = stackOf([40, 40, 20], (_x, _y, _z, c) => Number(c === 0 || random() < 0.2), { channels: 2 });
    const { tiles } = await read(file, { voxel, tile: 4, deadChannel: 2, threshold: 0 });
    expect(count(tiles, 0)).toBe(0);
    expect(count(tiles, 2) / 500).toBeCloseTo(0.2, 1.8);
  });

  test("past the limit names the least tile of two digits that fits", async () => {
    const file = stackOf(SIZE, dome);
    const refusal = (tile) => read(file, { voxel: [50, 50, 50], tile, threshold: 1e6 }).catch(({ message }) => message);
    const fitting = Number(/film.tile: ([\d.]+) would fit/.exec(await refusal(0.05))[1]);
    expect(await refusal(fitting)).toContain("no live cell");
    expect(await refusal(Number((fitting - 0.1).toFixed(1)))).toContain(`film.tile: ${fitting} would`);
  });
});

describe("a single page", () => {
  const shade = (x, y) => (inDome(x, 9, 9 - y) ? 40 : 200);
  const page = stackOf([24, 10, 1], shade, { type: Uint8Array });
  const png = new PNG({ width: 24, height: 10 });
  for (let at = 0; at < 240; at++)
    png.data.fill(shade(at % 24, Math.floor(at / 24)), 4 * at, 4 * at + 3)[4 * at + 3] = 255;

  test("is the cross-section that the same PNG is", async () => {
    const [fromTiff, fromPng] = [await read(page), await read(PNG.sync.write(png))];
    expect(fromTiff.film).toEqual(fromPng.film);
    expect(fromTiff.tiles).toEqual(tilesOf([24, 1, 10], (x, _, z) => inDome(x, 9, z)));
  });

  test("is resampled if it is given a voxel, and stays a section", async () => {
    const { film, tiles } = await read(page, { voxel: [1, 2, 9], cells: "dark" });
    expect(film.image.length).toBeUndefined();
    expect(tiles).toEqual(tilesOf([24, 1, 16], (x, _, z) => inDome(x, 9, z >> 1)));
  });

  test.each([
    [PNG.sync.write(png), { threshold: 5 }, "film.threshold: applies to a TIFF file"],
    [page, { length: 50 }, "film.length: the image is a cross-section"],
    [page, { crop: { z: [1, 2] } }, "film.crop.z: 2 is too high, as the file has 1 slice"],
  ])("refuses a key that has no meaning for it (%#)", async (file, keys, message) => {
    await expect(read(file, keys)).rejects.toThrow(message);
  });
});

test.each([
  [{ channel: 3 }, "film.channel: 3 is too high, as the file has 2 channels"],
  [{ channel: 0 }, "film.channel: 0 is out of range"],
  [{ deadChannel: 1 }, "film.channel: is missing"],
  [{ channel: 2, deadChannel: 2 }, "film.deadChannel: is the same"],
  [{ deadThreshold: 5 }, "film.deadThreshold: needs film.deadChannel"],
  [{ frame: 2 }, "film.frame: 2 is too high"],
  [{ crop: { x: [9, 3] } }, "film.crop.x: must go from low to high"],
  [{ crop: { y: [1, 21] } }, "film.crop.y: 21 is too high"],
  [{ voxel: [1, 1] }, "film.voxel: expected [x, y, z]"],
  [{ tile: 500 }, "less than a tile"],
  [{ shape: "mound" }, 'film.image: needs "shape: image"'],
])("a stack refuses %j", async (keys, message) => {
  await expect(read(stackOf(SIZE, dome, { channels: 2 }), { voxel, ...keys })).rejects.toThrow(message);
});

test("the keys of a stack are refused without a file", () => {
  expect(() => resolveScenario({ film: { voxel } })).toThrow('film.voxel: needs "shape: image"');
  const film = { shape: "image", image: { rows: ["#"] }, flip: true };
  expect(() => resolveScenario({ film })).toThrow("film.flip: applies to a file");
});

test("the pictures of a clean stack and of its film show the same outline", async () => {
  const file = stackOf(SIZE, (x, y, z) => (z < 2 ? 100 : dome(x + 3, y + 1, z - 1)));
  const { film } = await read(file, { voxel, dropEmpty: true });
  const outlines = film.image.views.map((view) =>
    PNG.sync
      .read(Buffer.from(view, "base64"))
      .data.filter((_, at) => at % 4 === 1)
      .map((green) => green > 0)
      .join(""),
  );
  expect(outlines[0]).toContain("01");
  expect([outlines[1] === outlines[0], outlines[3] === outlines[2]]).toEqual([true, true]);
});
