import { describe, expect, test } from "vitest";
import { SolverError, solveSteady, unknownConvergence } from "../../src/kernels/steady.ts";
import { oxygenProblem } from "../../src/model/lattice/fields.ts";
import { uniform } from "../../src/model/lattice/random.ts";
import { BACKENDS, COSTLY_BACKENDS, drawn, LONG, largest, RICH, startEngine } from "../support.js";
import { solveOpenDirectly } from "./direct.js";
import { SHAPES } from "./shapes.js";

const plain = (world, stored) => world.grid.unpack(stored, new Float64Array(world.lattice.contents.length));

/** The largest error of the world's oxygen at any tile, relative to the exact value there. */
function oxygenError(world) {
  const problem = oxygenProblem(world);
  const { shape, contents } = world.lattice;
  const { boundaryLayer, tile } = world.scenario.film;
  const solved = plain(world, problem.field);
  const exact = solveOpenDirectly(shape, plain(world, problem.demand), solved, problem, boundaryLayer / tile);
  return largest(
    solved.map((u, place) =>
      contents[place] ? Math.abs(u - exact[place]) / Math.max(exact[place], problem.floor) : 0,
    ),
  );
}

describe.each(BACKENDS)("steady fields (%s)", (backend) => {
  /** The largest error against u = cosh(y/λ) / (cosh(L/λ) + (layer/λ) sinh(L/λ)) in a flat film 64 µm thick. */
  async function coshError(tile, boundaryLayer = 0) {
    const [thickness, reach] = [64, 10];
    const { world } = await startEngine(
      { film: { shape: "flat", width: 8 * tile, height: thickness, tile, boundaryLayer } },
      backend,
    );
    const problem = { ...oxygenProblem(world), firstRate: (tile / reach) ** 2 / 0.5, firstSaturation: 0 };
    solveSteady(world.kernels, problem, 1e-6, unknownConvergence(), "test");
    const exact = (y) =>
      Math.cosh(y / reach) / (Math.cosh(thickness / reach) + (boundaryLayer / reach) * Math.sinh(thickness / reach));
    return largest(
      Array.from({ length: thickness / tile }, (_, y) =>
        Math.abs(problem.field[world.grid.index(3, y)] / exact((y + 0.5) * tile) - 1),
      ),
    );
  }

  test("first-order uptake gives the cosh profile, with and without a boundary layer", async () => {
    expect(await coshError(0.5)).toBeLessThan(5e-4);
    expect(await coshError(0.5, 25)).toBeLessThan(1e-3);
  });

  test("the error falls at second order", async () => {
    const errors = [await coshError(2), await coshError(1), await coshError(0.5)];
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
    expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(2, 1);
  });

  test.each(["growth", "growth-and-eps"])(
    "multigrid and the paper's explicit scheme agree on %s uptake",
    async (uptake) => {
      const { world } = await startEngine({ film: { width: 48, height: 16, tile: 2 }, oxygen: { uptake } }, backend);
      const problem = oxygenProblem(world);
      const solved = plain(world, problem.field);
      problem.field.fill(1);
      world.kernels.relaxExplicit(problem, 1, 0.2);
      expect(largest(plain(world, problem.field).map((u, place) => u - solved[place]))).toBeGreaterThan(0.1);
      world.kernels.relaxExplicit(problem, 2001, 0.2);
      expect(largest(plain(world, problem.field).map((u, place) => Math.abs(u - solved[place])))).toBeLessThan(5e-5);
    },
  );

  describe.each(Object.keys(SHAPES))("on %s", (shape) => {
    test.each([
      ["the paper's uptake", { tile: 3 }, {}],
      ["a sharp front", { tile: 4 }, { bulk: 1, uptake: "growth-and-eps" }],
      ["a thick boundary layer", { boundaryLayer: 300 }, {}],
    ])("%s matches a direct solve at every tile", async (_, film, oxygen) => {
      const { width, height, ...rest } = SHAPES[shape];
      const sized = width ? { ...rest, width: width * (film.tile ?? 1), height: height * (film.tile ?? 1) } : rest;
      const { world } = await startEngine(
        { film: { ...sized, ...film }, oxygen, initial: { volume: [0.3, 1] } },
        backend,
      );
      expect(oxygenError(world)).toBeLessThan(1e-4);
    });
  });

  test("a field converges relative to its own value down to 1e-9 mg/l", async () => {
    const { world } = await startEngine(
      { film: { shape: "flat", width: 6, height: 200, tile: 2 }, initial: { volume: 1 } },
      backend,
    );
    expect(0.035 * world.arrays.shared.oxygen[world.grid.index(0, 0)]).toBeLessThan(1e-8);
    expect(oxygenError(world)).toBeLessThan(1e-4);
  });

  if (COSTLY_BACKENDS.includes(backend))
    test.each([
      ["cells die", { film: { width: 300, height: 120, tile: 2 } }],
      [
        "the film grows",
        {
          ...RICH,
          oxygen: { bulk: 0.5 },
          film: { width: 160, height: 60, tile: 2 },
          initial: { ...RICH.initial, volume: [0.5, 1] },
        },
      ],
      [
        "a steep film grows and erodes",
        {
          defaults: "laboratory",
          film: { shape: "flat", width: 128, height: 150, tile: 4 },
          detachment: { erosion: 1e-3 },
        },
      ],
    ])("warm solves stay within the tolerance while %s", async (_, scenario) => {
      const engine = await startEngine(scenario, backend);
      const errors = [];
      for (let step = 1; step <= 120; step++) {
        engine.advanceTo(step / 30);
        if (LONG ? step % 17 === 1 : step % 51 === 18) errors.push(oxygenError(engine.world));
      }
      expect(engine.tally.deaths + engine.tally.births).toBeGreaterThan(500);
      expect(largest(errors)).toBeLessThan(1e-3);
    });

  test("rounding at the surface does not stall the deep tail of a steep field in a maze", async () => {
    const film = { ...drawn(70, 60, (x, y) => uniform(x + 1000 * y, 55) < 0.6), tile: 5 };
    const oxygen = { bulk: 0.5, uptake: "growth-and-eps" };
    const { world } = await startEngine({ defaults: "laboratory", film, oxygen }, backend);
    expect(oxygenError(world)).toBeLessThan(1e-4);
  });

  test("a NaN stops the solve", async () => {
    const { world } = await startEngine({ film: { width: 40, height: 20 } }, backend);
    world.arrays.shared.biomass[world.grid.index(36, 5)] = Number.NaN;
    expect(() => solveSteady(world.kernels, oxygenProblem(world), 1e-3, unknownConvergence(), "oxygen")).toThrow(
      /oxygen.*NaN/,
    );
  });
});

test("a solve that does not converge says so", () => {
  const stuck = { cycleOpen: () => 0.5, krylovOpen: () => 0.5 };
  expect(() => solveSteady(stuck, {}, 1e-3, unknownConvergence(), "oxygen")).toThrow(SolverError);
});
