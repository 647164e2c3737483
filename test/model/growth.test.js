import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSimulation, simulate, TileType } from "../../src/index.ts";
import { filmMean } from "../../src/model/lattice/census.ts";
import { Content, Lattice } from "../../src/model/lattice/lattice.ts";
import { uniform } from "../../src/model/lattice/random.ts";
import { FreePlace } from "../../src/model/lattice/rules/free-place.ts";
import { World } from "../../src/model/lattice/world.ts";
import { COSTLY_BACKENDS, drawn, expectSound, LONG, largest, RICH, rowAt, startEngine } from "../support.js";

describe.each(COSTLY_BACKENDS)("growth (%s)", (backend) => {
  test("a flat film one cell thick doubles every 1.91 h", async () => {
    const result = await simulate(
      { ...RICH, duration: 6.5, film: { shape: "flat", width: 200, height: 1 }, output: { every: "2 min" } },
      { backend },
    );
    expectSound(result);
    expect(rowAt(result, 1.9).births).toBe(0);
    expect(rowAt(result, 2).births).toBe(200);
    expect(result.summary.live / 200).toBeCloseTo(8, 1);
    expect(result.summary.height_um).toBeLessThan(12);
  });

  test("a small mound grows round, and the lattice makes room", async () => {
    const result = await simulate({ ...RICH, duration: 17, film: { width: 8, height: 4 } }, { backend });
    expectSound(result);
    const { width, height, types, left_um } = result.snapshots.at(-1);
    expect(height).toBeGreaterThan(3 * result.snapshots[0].height);
    // A sector's area gives its radius. Across and upward, a square would be 0.8 of its diagonals, a diamond 1.25.
    const sectors = new Array(5).fill(0);
    types.forEach((type, place) => {
      const angle = Math.atan2(Math.floor(place / width) + 0.5, (place % width) + left_um + 0.5 - 4);
      if (type !== TileType.fluid) sectors[Math.round(angle / (Math.PI / 4))]++;
    });
    const radii = sectors.map((area, sector) => Math.sqrt(area * (sector % 4 === 0 ? 2 : 1)));
    expect(Math.max(...radii) / Math.min(...radii)).toBeLessThan(1.08);
    expect(
      types.some(
        (type, place) => type && (place % width === 0 || place % width === width - 1 || place >= width * (height - 1)),
      ),
    ).toBe(false);
  });

  test("live + dead + detached = initial + births at every step, with the cells counted where they stand", async () => {
    const scenario = {
      ...RICH,
      duration: 8,
      film: { width: 30, height: 10 },
      initial: { ...RICH.initial, hazard: 0.4 },
      detachment: { erosion: 0.01, maxHeight: 11 },
    };
    const engine = await startEngine(scenario, backend);
    for (let step = 1; step <= 240; step++) {
      engine.advanceTo(step / 30);
      const { initial, births, deaths, detached } = engine.tally;
      const live = engine.world.lattice.contents.filter((content) => content === Content.live).length;
      expect(live + deaths + detached).toBe(initial + births);
      expect(engine.census()).toMatchObject({ live, dead: deaths, detached });
    }
    expect(Math.min(engine.tally.births, engine.tally.deaths, engine.tally.detached)).toBeGreaterThan(50);
  });

  test("division halves v and v_e, and the newborn starts immature with its mother's state", async () => {
    const scenario = {
      ...RICH,
      film: { shape: "flat", width: 1, height: 1 },
      parameters: { ...RICH.parameters, epsEnergyMax: 1 },
      drugs: [{ name: "ceftazidime", toxicity: 1e-6 }],
    };
    const simulation = await createSimulation(scenario, { backend });
    let before;
    while (simulation.cells.count === 1) {
      before = simulation.cells;
      simulation.step();
    }
    const { cells } = simulation;
    const newborn = cells.aging.indexOf(0);
    expect([...cells.volume]).toEqual([0.5, 0.5]);
    expect((2 * cells.attachedEps[0]) / before.attachedEps[0]).toBeCloseTo(1, 1);
    for (const column of [cells.energy, cells.acclimation, cells.hazard, cells.attachedEps, cells.drugs[0]])
      expect(column[0]).toBe(column[1]);
    expect([cells.cumulativeHazard[newborn], cells.type[newborn], cells.type[1 - newborn]]).toEqual([
      0,
      TileType.active,
      TileType.producer,
    ]);
  });

  test("dead cells are reabsorbed only among enough live ones", async () => {
    const necrotic = async (reabsorbNeighbours) => {
      const scenario = {
        ...RICH,
        duration: 5,
        film: { width: 60, height: 30 },
        initial: { ...RICH.initial, hazard: 0.1 },
        rules: { reabsorbNeighbours },
      };
      const { snapshots, summary } = await simulate(scenario, { backend });
      return snapshots.at(-1).types.filter((type) => type === TileType.dead).length / summary.dead;
    };
    expect(await necrotic(9)).toBe(1);
    expect(await necrotic(5)).toBeLessThan(0.5);
  });

  test.each([
    ["merge", { oxygen: { bulk: 0.1 }, film: drawn(300, 60, (x, y) => x % 100 < 97 && y < 50) }],
    ["part", { rules: { division: false }, detachment: { erosion: 0.5 }, film: { width: 300, height: 60 } }],
    ["grow and erode", { detachment: { erosion: 0.002 }, film: { width: 150, height: 40 } }],
    ["grow and erode in space", { detachment: { erosion: 0.01 }, film: { width: 50, length: 21, height: 14 } }],
  ])("the stencil kept up tile by tile is the one measured afresh, as colonies %s", async (change, keys) => {
    const engine = await startEngine({ ...RICH, initial: { ...RICH.initial, volume: [0.5, 1] }, ...keys }, backend);
    const first = engine.world.nodes.colonyCount;
    for (let step = 1; step <= 60; step++) {
      engine.advanceTo(step / 30);
      if (step % (LONG ? 12 : 30) > 0) continue;
      const { scenario, lattice, arrays } = engine.world;
      const fresh = new World(scenario, engine.world.backend, lattice.shape).arrays.levels;
      for (const name of ["volume", "east", "north", "back", "tie", "spans"]) {
        const differences = arrays.levels.map((level, depth) =>
          largest(level[name].map((value, at) => Math.abs(value - fresh[depth][name][at]))),
        );
        expect(largest(differences)).toBe(0);
      }
    }
    expect(Math.sign(engine.world.nodes.colonyCount - first)).toBe({ merge: -1, part: 1 }[change] ?? 0);
  });

  test("a tile that joins the film takes the fields of the tile that its cell came from", async () => {
    const engine = await startEngine({ ...RICH, film: { width: 20, height: 10 } }, backend);
    for (let step = 1; step <= 240; step++) engine.advanceTo(step / 30);
    const { arrays, nodeTiles } = engine.world;
    expect(engine.tally.births).toBeGreaterThan(1000);
    // No cell here makes EPS, so its level must stay as it began.
    expect(filmMean(nodeTiles, arrays.shared.diffusedEps)).toBeCloseTo(0.05 * 47000 * 0.5, 6);
  });

  test("a run whose growth is being stopped by degradation says so", async () => {
    const notes = async (parameters) =>
      (
        await simulate({ ...RICH, parameters, duration: 8, film: { width: 8, height: 4 } }, { backend })
      ).summary.notes.join();
    expect(await notes({})).toMatch(/stopped by degradation.*degradationWashout/);
    expect(await notes({ degradationWashout: 5 })).toBe("");
  });
});

function nearestFreePlace(lattice, [x, y, z], key) {
  const free = new FreePlace();
  free.findNearest(lattice, { x, y, z }, key);
  return free;
}

test("the nearest free place is the one that a search of every tile finds", () => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 0, max: 20 }).map((twentieths) => twentieths / 20),
    fc.integer({ min: 0, max: 9 }),
    fc.constantFrom([100, 40, 1], [40, 12, 9]),
    (key, deadShare, ofEight, [columns, rows, slices]) => {
      const lattice = new Lattice(
        { columns, rows, slices, contents: new Uint8Array(columns * rows * slices) },
        ofEight,
      );
      const tileAt = (place) => [
        place % columns,
        Math.floor(place / columns / slices),
        Math.floor(place / columns) % slices,
      ];
      for (let place = 0; place < columns * slices * (rows - 1); place++)
        lattice.put(...tileAt(place), uniform(key, place) < deadShare ** 3 ? Content.dead : Content.live);
      const from = [key % columns, key % (rows >> 1), key % slices];
      lattice.put(...from, Content.live);
      const distance = (tile) => tile.reduce((sum, at, axis) => sum + (at - from[axis]) ** 2, 0);
      const isLive = (x, y, z) =>
        x >= 0 && x < columns && z >= 0 && z < slices && lattice.contents[lattice.placeOf(x, y, z)] === Content.live;
      const steps = [-1, 0, 1];
      const liveAround = ([x, y, z]) =>
        steps.flatMap((dx) => steps.flatMap((dy) => steps.filter((dz) => isLive(x + dx, y + dy, z + dz)))).length;
      const needed = slices > 1 ? [0, 3, 7, 10, 13, 16, 20, 23, 26, 27][ofEight] : ofEight;
      const free = [...lattice.contents.entries()]
        .filter(
          ([place, content]) =>
            content === Content.fluid || (content === Content.dead && liveAround(tileAt(place)) >= needed),
        )
        .map(([place]) => distance(tileAt(place)));
      const { x, y, z } = nearestFreePlace(lattice, from, key);
      expect(distance([x, y, z])).toBe(Math.min(...free));
    },
  );
  fc.assert(property, { seed: 1, numRuns: LONG ? 200 : 60 });
});

test("ties between free places are drawn evenly", () => {
  const lattice = new Lattice({ columns: 3, rows: 3, slices: 1, contents: new Uint8Array(9) }, 5);
  lattice.put(1, 1, 0, Content.live);
  const counts = new Array(9).fill(0);
  for (let key = 0; key < 4000; key++) {
    const { x, y } = nearestFreePlace(lattice, [1, 1, 0], key);
    counts[3 * y + x]++;
  }
  for (const place of [1, 3, 5, 7]) expect(Math.abs(counts[place] - 1000)).toBeLessThan(100);
});
