import { describe, expect, test } from "vitest";
import {
  createSimulation,
  finishSimulation,
  restoreSimulation,
  simulate,
  TileType,
  tileValues,
} from "../../src/index.ts";
import { solveSteady, unknownConvergence } from "../../src/kernels/steady.ts";
import { oxygenProblem } from "../../src/model/lattice/fields.ts";
import { resolveScenario } from "../../src/scenario/resolve.ts";
import { COSTLY_BACKENDS, expectSound, largest, RICH, sculpted, startEngine } from "../support.js";

/** How far the film reaches along each direction from the middle of the starting base, by the volume of a cone about it. */
function radii({ width, length, types, left_um, front_um }, middle, directions) {
  const cosine = Math.cos(0.35);
  const counts = directions.map(() => 0);
  types.forEach((type, place) => {
    if (type === TileType.fluid) return;
    const line = Math.floor(place / width);
    const at = [
      (place % width) + left_um + 0.5 - middle,
      Math.floor(line / length) + 0.5,
      (line % length) + front_um + 0.5 - middle,
    ];
    directions.forEach((direction, index) => {
      const along = direction.reduce((sum, part, axis) => sum + part * at[axis], 0);
      // A cone along the base is half buried.
      if (along > cosine * Math.hypot(...at) * Math.hypot(...direction)) counts[index] += direction[1] === 0 ? 2 : 1;
    });
  });
  return counts.map((count) => Math.cbrt((3 * count) / (2 * Math.PI * (1 - cosine))));
}

/** The axes, and the diagonals of the faces and of the cube. */
const DIRECTIONS = [-1, 0, 1]
  .flatMap((x) => [0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z])))
  .filter((direction) => direction.some(Boolean));

const TREATED = {
  defaults: "laboratory",
  duration: 2,
  detachment: { erosion: 0.01, maxHeight: 16 },
  parameters: { deadRespirationHalfLife: 2 },
  drugs: [
    { name: "tobramycin", binding: { capacity: 50, halfMax: 1 }, dosing: { peak: 2, halfLife: 1 } },
    { name: "ciprofloxacin", dosing: { constant: 0.02 } },
  ],
  strains: [{ name: "persister", fraction: 0.05, growth: 0, switchIn: 0.1, switchOut: 0.5 }],
};

describe.each(COSTLY_BACKENDS)("a film in space (%s)", (backend) => {
  test.each([
    [
      "an enzyme",
      {
        initial: { hazard: 0 },
        drugs: [{ name: "ceftazidime" }],
        strains: [{ name: "b", fraction: 1, drugs: { ceftazidime: { enzyme: 3e4 } } }],
      },
    ],
    ["EPS and a drug on coarse nodes", { drugs: [{ name: "ceftazidime", diffusivity: 50 }] }],
    [
      "binding",
      {
        defaults: "laboratory",
        initial: { volume: 0.75 },
        drugs: [{ name: "tobramycin", binding: { capacity: 1e4, halfMax: 1 }, dosing: { constant: 5 } }],
      },
    ],
  ])("a flat slab equals the flat section, with %s", async (_, keys) => {
    const film = { shape: "flat", width: 24, height: 120, tile: 2, boundaryLayer: 10 };
    const scenario = { ...keys, duration: 2, step: "4 min", rules: { death: "expected" }, solver: { tolerance: 1e-4 } };
    const [section, slab] = await Promise.all(
      [film, { ...film, length: 26 }].map((each) => simulate({ ...scenario, film: each }, { backend })),
    );
    expectSound(slab);
    expect(slab.summary.initial_cells).toBe(13 * section.summary.initial_cells);
    expect(section.summary.log10_survival).toBeLessThan(-1e-4);
    const counts = ["live", "dead", "active", "producers", "dormant", "eps_attached", "live_b", "wild_type"];
    const pairs = [
      [section.timeseries.at(-1), slab.timeseries.at(-1)],
      ...section.profile.map((row, at) => [row, slab.profile[at]]),
    ];
    for (const [flat, spatial] of pairs)
      for (const [column, value] of Object.entries(flat))
        expect(Math.abs(spatial[column] / (counts.includes(column) ? 13 : 1) - value), column).toBeLessThan(
          2e-3 * Math.abs(value) + 1e-8,
        );
  });

  test("first-order uptake in a hemisphere gives R sinh(r/λ) / (r sinh(R/λ)), ever more closely", async () => {
    const [radius, reach] = [32, 12];
    const errorAt = async (tile) => {
      const { world } = await startEngine(
        { film: { width: 2 * radius, length: 2 * radius, height: radius, tile } },
        backend,
      );
      const problem = { ...oxygenProblem(world), firstRate: (tile / reach) ** 2 / 0.5, firstSaturation: 0 };
      solveSteady(world.kernels, problem, 1e-5, unknownConvergence(), "test");
      const { grid, slots, arrays } = world;
      return largest(
        Array.from(arrays.cells.tile.subarray(0, slots), (at) => {
          const r =
            tile *
            Math.hypot(
              grid.columnOf(at) + 0.5 - grid.columns / 2,
              grid.rowOf(at) + 0.5,
              grid.sliceOf(at) + 0.5 - grid.slices / 2,
            );
          const exact = (radius * Math.sinh(r / reach)) / (r * Math.sinh(radius / reach));
          return r < 0.8 * radius ? Math.abs(problem.field[at] / exact - 1) : 0;
        }),
      );
    };
    const [coarse, fine] = [await errorAt(4), await errorAt(1)];
    expect(fine).toBeLessThan(0.005);
    // The surface is a staircase, so the order is one.
    expect(fine / coarse).toBeLessThan(1 / 3);
  });

  test.each(["individual", "relative", "expected"])("a checkpoint carries on exactly under %s death", async (death) => {
    const film = { shape: "scattered", width: 14, length: 9, count: 40 };
    const run = await createSimulation(
      { ...TREATED, duration: 4, output: { snapshots: [1, 4] }, rules: { death }, film },
      { backend },
    );
    while (run.time < 2) run.step();
    const restored = await restoreSimulation(run.save());
    const result = await finishSimulation(run);
    expectSound(result);
    expect(result.summary.births > 0).toBe(death !== "expected");
    expect((await finishSimulation(restored)).summary).toEqual(result.summary);
    expect(Buffer.from(restored.save()).equals(run.save())).toBe(true);
  });
});

test("a colony grows round, along the axes and all diagonals", async () => {
  const run = await createSimulation(
    {
      ...RICH,
      duration: 1000,
      oxygen: { bulk: 500 },
      initial: { ...RICH.initial, volume: [0.5, 1] },
      film: { width: 8, length: 8, height: 4 },
    },
    { snapshots: false },
  );
  while (run.timeseries.at(-1).live < 50_000) run.step();
  const { space } = run.snapshot();
  expect(space.front_um).toBeLessThan(-16);
  const reached = radii(space, 4, DIRECTIONS);
  expect(largest(reached) / Math.min(...reached)).toBeLessThan(1.06);
});

test("erosion takes k h² from the surface, and keeps a mound round", async () => {
  const scenario = {
    duration: 2,
    step: 0.25,
    output: { snapshots: [2] },
    initial: { hazard: 0 },
    rules: { division: false },
    detachment: { erosion: 0.01 },
  };
  const flat = await simulate({ ...scenario, film: { shape: "flat", width: 30, length: 30, height: 50 } });
  expect(flat.summary.mean_height_um).toBeCloseTo(50 / (1 + 0.01 * 50 * 2), 0);
  const mound = await simulate({ ...scenario, film: { width: 60, length: 60, height: 30 } });
  expectSound(mound);
  const reached = radii(mound.snapshots.at(-1).space, 30, [
    [1, 0.7, 0],
    [0, 0.7, -1],
    [Math.SQRT1_2, 0.7, Math.SQRT1_2],
    [-Math.SQRT1_2, 0.7, Math.SQRT1_2],
  ]);
  expect(largest(reached)).toBeLessThan(28);
  expect(largest(reached) / Math.min(...reached)).toBeLessThan(1.03);
});

test("a film that is drawn keeps its way up, its dead and its hollows, and its section is its middle", async () => {
  const sign = (x, y, z) => (x === 2 && y === 1 && z === 1 ? "." : x === 5 && z === 2 ? "x" : y < 3 + z && x < 7);
  const run = await createSimulation({ duration: 1, film: sculpted(9, 4, 6, sign), drugs: [{ name: "ceftazidime" }] });
  const { space, ...section } = run.snapshot();
  const at = (x, y, z) => space.types[(y * space.length + z) * space.width + x];
  expect([at(2, 1, 1), at(5, 5, 2), at(0, 3, 0), at(7, 0, 3)]).toEqual([
    TileType.matrix,
    TileType.dead,
    TileType.fluid,
    TileType.fluid,
  ]);
  expect(run.timeseries[0]).toMatchObject({
    live: 120,
    dead: 6,
    log10_survival: 0,
    coverage: 0.7777778,
    biomass_um: 3.5,
  });
  const middle = (values) => values.filter((_, place) => Math.floor(place / space.width) % space.length === 2);
  expect(section.types).toEqual(middle(space.types));
  expect(tileValues(section, section.eps)).toEqual(middle(tileValues(space, space.eps)));
  const { cells, fields } = run;
  expect(
    Array.from(cells.x, (x, cell) => fields.types[(cells.y[cell] * fields.length + cells.z[cell]) * fields.width + x]),
  ).toEqual([...cells.type]);
  expectSound(await finishSimulation(run));
});

test.each([
  { width: 1000, length: 1000, height: 200 },
  { shape: "flat", width: 5000, length: 5000, height: 3, tile: 0.5 },
])("a film that is too large is refused, with a tile that fits: %j", (film) => {
  const refusal = (tile) => {
    try {
      return resolveScenario({ film: { ...film, ...(tile && { tile }) } }) && "";
    } catch (error) {
      return error.message;
    }
  };
  const tile = Number(refusal().match(/film\.tile: (\S+) would fit/)[1]);
  expect(refusal(tile)).toBe("");
  expect(refusal(0.85 * tile)).toMatch(/over the limit/);
});

test("a speck above a film does not hide how deep its oxygen reaches", async () => {
  const depth = async (speck) => {
    const film = { ...sculpted(4, 4, 62, (x, y, z) => y < 60 || (speck && y === 61 && x + z === 0)), tile: 2 };
    return (await createSimulation({ film })).timeseries[0].oxygen_depth_um;
  };
  expect(await depth(false)).toBeGreaterThan(40);
  expect(await depth(true)).toBeCloseTo(await depth(false), 1);
});
