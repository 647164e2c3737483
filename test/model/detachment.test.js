import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulate, TileType } from "../../src/index.ts";
import { flood } from "../../src/model/lattice/flood.ts";
import { Lattice } from "../../src/model/lattice/lattice.ts";
import { findPieces } from "../../src/model/lattice/pieces.ts";
import { uniform } from "../../src/model/lattice/random.ts";
import { detach } from "../../src/model/lattice/rules/detach.ts";
import { COSTLY_BACKENDS, drawn, expectSound, RICH, rowAt, startEngine } from "../support.js";

/** Cells that neither divide nor die, so that only detachment changes the film. */
const STILL = { rules: { division: false }, initial: { hazard: 0 }, oxygen: { frozen: true }, step: 0.25 };

/** For each of five sectors about (centre, 0), the mean of `measure(x, y)` over the film's tiles on its surface. */
function aroundSurface({ width, types, left_um }, centre, measure) {
  const sectors = Array.from({ length: 5 }, () => []);
  types.forEach((type, place) => {
    if (type === TileType.fluid || [1, -1, width].every((step) => types[place + step] !== TileType.fluid)) return;
    const [x, y] = [(place % width) + left_um + 0.5 - centre, Math.floor(place / width) + 0.5];
    sectors[Math.round(Math.atan2(y, x) / (Math.PI / 4))].push(measure(x, y));
  });
  return sectors.map((values) => values.reduce((sum, value) => sum + value) / values.length);
}

/** The curve that a half circle becomes, by moving points along their normals in small steps. */
function erodedHalfCircle(radius, erosion, hours) {
  const count = 200;
  let points = Array.from({ length: count + 1 }, (_, at) =>
    [Math.cos, Math.sin].map((wave) => radius * wave((Math.PI * at) / count)),
  );
  for (let step = 0; step < 400; step++) {
    points = points.map(([x, y], at, all) => {
      if (at === 0 || at === count) return [x, y];
      const [alongX, alongY] = [0, 1].map((axis) => all[at + 1][axis] - all[at - 1][axis]);
      const move = (erosion * y * y * hours) / 400 / Math.hypot(alongX, alongY);
      return [x - move * alongY, y + move * alongX];
    });
  }
  return points;
}

describe.each(COSTLY_BACKENDS)("detachment (%s)", (backend) => {
  const run = async (scenario) => {
    const result = await simulate(scenario, { backend });
    expectSound(result);
    return result;
  };

  test.each([0.25, 5])("a flat film erodes as L₀/(1 + k L₀ t), and stays flat, at a step of %s h", async (step) => {
    const film = { shape: "flat", width: 200, height: 200, tile: 2 };
    const result = await run({
      ...STILL,
      step,
      duration: 10,
      film,
      detachment: { erosion: 1e-3 },
      output: { every: 5 },
    });
    for (const hours of [5, 10]) {
      expect(Math.abs(rowAt(result, hours).mean_height_um * (1 + 0.2 * hours) - 200)).toBeLessThan(4);
      expect(rowAt(result, hours).roughness).toBeLessThan(0.03);
    }
  });

  test.each([
    [0, 0],
    [0, 3],
    [0.3, 0],
    [1, 0],
    [1, 3],
    [2, 0],
  ])("a surface of slope %s with bumps of %s tiles recedes at k z² along its normal", async (slope, bumps) => {
    const heights = Array.from({ length: 100 }, (_, x) => 150 + slope * (x + 0.5));
    const film = drawn(100, 352, (x, y) => y + 0.5 < heights[x] + bumps * (uniform(1, x) - 0.5));
    const erosion = 3 / 200 ** 2;
    const { summary } = await run({ ...STILL, duration: 1, film, detachment: { erosion } });
    const loss = heights.reduce((sum, z) => sum + z - z / (1 + erosion * Math.hypot(1, slope) * z), 0);
    // The walls mirror a slope into a sharp ridge, which the smoothing blunts.
    expect(Math.abs(summary.detached / loss - 1)).toBeLessThan(0.025 + 0.015 * slope);
  });

  test("an eroding mound stays round: it is within a tile of the exact curve in every direction", async () => {
    const { snapshots } = await run({
      ...STILL,
      duration: 3,
      film: { width: 160, height: 80 },
      detachment: { erosion: 1e-3 },
    });
    const curve = erodedHalfCircle(80, 1e-3, 3);
    const distance = (x, y) => Math.min(...curve.map(([otherX, otherY]) => Math.hypot(x - otherX, y - otherY)));
    expect(curve[100][1]).toBeCloseTo(80 / 1.24, 1);
    // A surface tile's centre is about half a tile inside.
    expect(Math.max(...aroundSurface(snapshots.at(-1), 80, distance))).toBeLessThan(1);
  });

  test("a mound that grows against erosion keeps its symmetry and a smooth top", async () => {
    const scenario = { defaults: "laboratory", duration: 5, film: { width: 20, height: 10 } };
    const { snapshots, summary } = await run({ ...scenario, detachment: { erosion: 0.004 } });
    const [right, upperRight, top, upperLeft, left] = aroundSurface(snapshots.at(-1), 10, Math.hypot);
    expect(summary.detached).toBeGreaterThan(500);
    expect(Math.max(Math.abs(right / left - 1), Math.abs(upperRight / upperLeft - 1))).toBeLessThan(0.08);
    expect(top < upperRight && upperRight < right).toBe(true);
  });

  test("nothing stays above maxHeight, and what is cut is counted", async () => {
    const film = { shape: "flat", width: 20, height: 12 };
    const { timeseries } = await run({ ...RICH, duration: 5, film, detachment: { maxHeight: 9.5 } });
    expect(timeseries[1]).toMatchObject({ detached: 60, biomass_um: 9, roughness: 0, log10_cfu: 8.95424251 });
    expect(new Set(timeseries.slice(1).map((row) => row.height_um))).toEqual(new Set([9]));
    expect(timeseries.at(-1).detached).toBe(60 + 2 * 180);
  });

  test.each(["individual", "relative", "expected"])("a piece that is cut off leaves, under %s death", async (death) => {
    // A post, a beam along the top, and a weight that hangs from its far end.
    const film = drawn(31, 20, (x, y) => x < 4 || (x < 30 && (y >= 17 || (x >= 20 && y >= 5))));
    const scenario = { ...STILL, rules: { death }, duration: 0.25, film };
    const cut = await run({ ...scenario, detachment: { maxHeight: 17 } });
    expect(cut.summary).toMatchObject({
      biomass_um: expect.closeTo((4 * 17) / 31, 6),
      coverage: expect.closeTo(4 / 31, 6),
    });
    expect(cut.summary.detached).toBeCloseTo(3 * 30 + 10 * 12, 1);
    expect(cut.summary.live).toBeCloseTo(4 * 17, 1);
    expect((await run({ ...scenario, detachment: { maxHeight: 18 } })).summary.detached).toBeCloseTo(2 * 30, 1);
  });

  test("colonies that part each keep their own degradation", async () => {
    const film = { shape: "flat", width: 44, height: 20 };
    const strains = [{ name: "idle", fraction: 0, growth: 0 }];
    const engine = await startEngine(
      { ...RICH, film, strains, rules: STILL.rules, detachment: { maxHeight: 20 } },
      backend,
    );
    // A slit through the middle of a coarse node, with cells that respire little on its right.
    const {
      lattice,
      arrays: { cells },
      depth,
    } = engine.world;
    expect(depth).toBe(4);
    for (let y = 0; y < 20; y++) {
      detach(engine, 39, y, 0);
      for (let x = 40; x < 44; x++) cells.strain[lattice.cellAt[44 * y + x]] = 1;
    }
    for (let step = 1; step <= 30; step++) engine.advanceTo(step / 30);
    const { nodes, arrays } = engine.world;
    const at = (x) => arrays.shared.degradation[engine.world.nodeAt(x, 0, 0)];
    expect([nodes.colonyCount, nodes.isShared]).toEqual([2, false]);
    expect(at(38) / at(40)).toBeGreaterThan(5);
  });

  test("a film that leaves altogether ends cleanly and says so", async () => {
    const film = drawn(9, 9, (x, y) => y > 2 && y < 7 && x > 2 && x < 7);
    const drugs = [{ name: "gentamicin", binding: { capacity: 10, halfMax: 1 } }, { name: "colistin" }];
    const { summary } = await run({ ...STILL, oxygen: {}, duration: 1, film, drugs, detachment: { maxHeight: 50 } });
    expect(summary).toMatchObject({ live: 0, detached: 16, height_um: 0, log10_cfu: null, extinct_at_h: 0.25 });
    expect(summary.notes.join()).toMatch(/16 of the image's tiles.*whole film has detached/);
  });
});

test("the pieces found from runs are those that a flood finds", () => {
  const property = fc.property(
    fc.nat(),
    fc.constantFrom(1, 31, 32, 64, 70),
    fc.constantFrom(1, 4),
    (key, columns, slices) => {
      const rows = 12 * slices;
      const isFilm = (place) => place < columns * (rows - slices) && uniform(key, place) < (slices > 1 ? 0.35 : 0.58);
      const contents = Uint8Array.from({ length: columns * rows }, (_, place) => isFilm(place));
      const expected = new Int32Array(contents.length).fill(-1);
      let count = 0;
      for (let start = 0; start < contents.length; start++) {
        if (!contents[start] || expected[start] >= 0) continue;
        const piece = count++;
        expected[start] = piece;
        const claim = (x, y) => {
          const isNew = contents[y * columns + x] === 1 && expected[y * columns + x] < 0;
          if (isNew) expected[y * columns + x] = piece;
          return isNew;
        };
        flood(columns, rows, start, claim, slices);
      }
      const { runs, ...counts } = findPieces(new Lattice({ columns, rows: rows / slices, slices, contents }, 5));
      const found = new Int32Array(contents.length).fill(-1);
      for (const { y, z, left, right, piece } of runs)
        found.fill(piece, (y * slices + z) * columns + left, (y * slices + z) * columns + right);
      expect(found).toEqual(expected);
      expect(counts).toEqual({ count, anchored: 1 + Math.max(...expected.subarray(0, columns * slices)) });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});
