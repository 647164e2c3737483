import { expect, test, vi } from "vitest";
import { createSimulation, RunError, simulate, TileType } from "../../src/index.ts";
import { adoptCore, compiledCore } from "../../src/kernels/backends.ts";
import { depthLayers } from "../../src/model/record/depth.ts";
import { LIMITS } from "../../src/scenario/limits.ts";
import { SHAPES } from "../kernels/shapes.js";
import { drawn, expectSound, RICH } from "../support.js";

const SMALL = { duration: 3, film: { width: 60, height: 20 } };

test("the paper's mound has the cells of its half ellipse, and oxygen reaches about 50 µm", async () => {
  const { timeseries } = await createSimulation({}, { snapshots: false });
  expect(Math.abs(timeseries[0].live - (Math.PI / 2) * 500 * 200)).toBeLessThan(20);
  expect(timeseries[0]).toMatchObject({ height_um: 200, coverage: 1, eps_diffused_mg_l: 1175 });
  expect(Math.abs(timeseries[0].oxygen_depth_um - 50)).toBeLessThan(5);
});

test("without WASM SIMD a run falls back to TypeScript, with a notice", async () => {
  const core = await compiledCore();
  adoptCore(undefined);
  const { summary } = await simulate(SMALL).finally(() => adoptCore(core));
  expect(summary.backend).toBe("ts");
  expect(summary.notes.join()).toMatch(/SIMD is not available/);
});

test("rows and snapshots fall on their times, whatever the step", async () => {
  const { timeseries, snapshots } = await simulate({
    ...SMALL,
    duration: 2.25,
    step: "7 min",
    output: { every: 0.5, snapshots: [1.01, 0.3] },
  });
  expect(timeseries.map((row) => row.time_h)).toEqual([0, 0.5, 1, 1.5, 2, 2.25]);
  expect(snapshots.map((snapshot) => snapshot.time_h)).toEqual([0.3, 1.01]);
  expect((await simulate({ ...SMALL, step: 1 })).timeseries.map((row) => row.time_h)).toEqual([0, 1, 2, 3]);
});

test("how often a run is recorded does not change it", async () => {
  const ends = await Promise.all(
    ["2 min", "1 h"].map(async (every) => (await simulate({ ...SMALL, output: { every } })).timeseries.at(-1)),
  );
  expect(ends[0]).toEqual(ends[1]);
});

test("frozen oxygen stays as it was first solved", async () => {
  const changed = async (frozen) => {
    const { snapshots } = await simulate({ ...SMALL, oxygen: { frozen } });
    return snapshots[0].oxygen.values.some((value, place) => value !== snapshots.at(-1).oxygen.values[place]);
  };
  expect([await changed(true), await changed(false)]).toEqual([false, true]);
});

test("progress is reported, and a signal stops the run", async () => {
  const onProgress = vi.fn();
  await simulate(SMALL, { onProgress });
  expect(onProgress.mock.lastCall[0]).toMatchObject({ fraction: 1, time_h: 3, row: { time_h: 3 } });
  const controller = new AbortController();
  setTimeout(() => controller.abort(new Error("enough")));
  await expect(simulate({ ...SMALL, duration: 10000 }, { signal: controller.signal })).rejects.toThrow("enough");
});

test("a film that outgrows the largest lattice stops with its results so far", async () => {
  const limit = vi.spyOn(LIMITS, "latticeTiles", "get").mockReturnValue(3000);
  const error = await simulate({ ...RICH, film: { width: 8, height: 4 } }).catch((caught) => caught);
  limit.mockRestore();
  expect(error).toBeInstanceOf(RunError);
  expect(error.message).toMatch(/outgrown/);
  expect(error.result.summary).toMatchObject({ complete: false, time_h: error.result.timeseries.at(-1).time_h });
  expect(error.result.summary.births).toBeGreaterThan(300);
  expectSound(error.result);
});

test("in an image, a hole that the fluid cannot reach is matrix, and a slab is a flat film", async () => {
  const { fields } = await createSimulation({
    film: { shape: "image", image: { rows: [".###.#.#.", ".#.#.#.#.", ".###.###."] } },
  });
  expect(fields.types.filter((type) => type === TileType.matrix).length).toBe(1);
  const [slab, flat] = await Promise.all(
    [drawn(8, 30, (_, y) => y < 20), { shape: "flat", width: 8, height: 20 }].map((film) =>
      simulate({ ...SMALL, film }),
    ),
  );
  expect(slab.summary.live).toBe(flat.summary.live);
});

test("scattered cells start apart on the base, and cover it as they grow", async () => {
  const { timeseries } = await simulate({ ...RICH, duration: 12, film: { shape: "scattered", count: 5, width: 200 } });
  expect(timeseries[0]).toMatchObject({ live: 5, height_um: 1, coverage: 0.025 });
  expect(timeseries.at(-1).coverage).toBeGreaterThan(0.15);
});

test("a layer is the rounded distance to the nearest fluid tile", async () => {
  const snapshot = (await createSimulation({ film: SHAPES["heads on thin stalks"] })).snapshot();
  const places = Array.from(snapshot.types, (type, place) => [
    place % snapshot.width,
    Math.floor(place / snapshot.width),
    type,
  ]);
  const fluid = places.filter(([, , type]) => type === TileType.fluid);
  const nearest = ([x, y, type]) =>
    type ? Math.round(Math.min(...fluid.map(([otherX, otherY]) => Math.hypot(x - otherX, y - otherY)))) : 0;
  expect([...depthLayers(snapshot)]).toEqual(places.map(nearest));
});

test("a strain too rare to have a cell says so", async () => {
  const { summary } = await simulate({ ...SMALL, strains: [{ name: "rare", fraction: 1e-6 }] });
  expect(summary.notes.join()).toMatch(/Strain rare starts with no cell/);
});
