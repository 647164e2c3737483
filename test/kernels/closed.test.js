import { describe, expect, test } from "vitest";
import { uniform } from "../../src/model/lattice/random.ts";
import { BACKENDS, largest, startEngine } from "../support.js";
import { solveDirectly } from "./direct.js";
import { SHAPES } from "./shapes.js";

describe.each(BACKENDS)("closed fields (%s)", (backend) => {
  /** One step on the finest level from `start(place)`, with `source(place)`. */
  async function advanced(film, start, source, { inertia, washout = 0 }) {
    const { world } = await startEngine({ film }, backend);
    world.regroup(0);
    const { shape, contents } = world.lattice;
    const { diffusedEps: values, secretionSum, epsGrowth } = world.arrays.shared;
    const onFilm = (value, kind) => kind.from(contents, (content, place) => (content ? value(place) : 0));
    const [before, added] = [onFilm(start, Float64Array), onFilm(source, Float32Array)];
    world.grid.pack(before, values.fill(0));
    world.grid.pack(added, secretionSum.fill(0));
    const problem = {
      depth: 0,
      values,
      source: secretionSum,
      gain: 1,
      washout,
      inertia,
      tolerance: 1e-7,
      colonyCount: world.nodes.colonyCount,
      growth: epsGrowth,
    };
    expect(world.kernels.advanceClosed(problem)).toBeGreaterThan(0);
    const [after, growth] = [values, epsGrowth].map((stored) =>
      world.grid.unpack(stored, new Float64Array(contents.length)),
    );
    return { shape, before, added, after, growth };
  }
  const sum = (values) => values.reduce((total, value) => total + value, 0);

  test("a constant stays constant", async () => {
    const { before, after } = await advanced(
      SHAPES.ragged,
      () => 7,
      () => 0,
      { inertia: 1e-6 },
    );
    expect(after).toEqual(before);
  });

  test("a cosine decays by the factor of backward Euler", async () => {
    const wave = (place) => Math.cos((Math.PI * ((place % 48) + 0.5)) / 48);
    const { after } = await advanced(
      { shape: "flat", width: 48, height: 5 },
      (place) => 2 + wave(place),
      () => 0,
      { inertia: 0.01 },
    );
    const factor = 1 / (1 + (2 - 2 * Math.cos(Math.PI / 48)) / 0.01);
    expect(
      largest(after.subarray(0, 48 * 5).map((value, place) => Math.abs(value - 2 - factor * wave(place)))),
    ).toBeLessThan(1e-5);
  });

  describe.each(Object.keys(SHAPES))("on %s", (name) => {
    test.each([1e-6, 1])("a step at inertia %d conserves, and matches a direct solve", async (inertia) => {
      const start = (place) => 1 + uniform(place, 1);
      const { shape, before, added, after, growth } = await advanced(
        SHAPES[name],
        start,
        (place) => uniform(place, 2) ** 4,
        { inertia, washout: 0.1 },
      );
      expect((1.1 * sum(after)) / (sum(before) + sum(added))).toBeCloseTo(1, 11);
      const exact = solveDirectly(
        shape,
        () => 1.1 * inertia,
        (place) => inertia * (before[place] + added[place]),
      );
      expect(largest(after.map((value, place) => Math.abs(value - exact[place])))).toBeLessThan(1e-4);
      expect(
        largest(
          growth.map((value, place) =>
            before[place] ? Math.abs(value - Math.max(0, Math.log(after[place] / before[place]))) : 0,
          ),
        ),
      ).toBeLessThan(1e-6);
    });
  });

  test("nothing passes between separate colonies", async () => {
    const { shape, before, after } = await advanced(
      { shape: "image", image: { rows: [".4#.4#."] } },
      () => 1,
      (place) => Number(place < 21),
      { inertia: 1e-7 },
    );
    const second = shape.margin + 6;
    expect(after[shape.margin + 1]).toBeCloseTo(2, 9);
    expect(after.slice(second, second + 4)).toEqual(before.slice(second, second + 4));
  });
});
