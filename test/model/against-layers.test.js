// A flat lattice and layers are two solutions of one model, and share only the cell's kernels.
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import { COSTLY_BACKENDS, expectSound } from "../support.js";

const flat = (width, height, more) => ({ shape: "flat", width, height, ...more });
const dosed = (name, constant, more) => ({ name, dosing: { constant, ...more } });
const STICKY = {
  kill: { rate: 2, halfMax: 2.5, hill: 2 },
  diffusivity: 100,
  binding: { capacity: 1000, halfMax: 1 },
};

const CASES = {
  growth: { duration: 5, film: flat(24, 20) },
  erosion: { duration: 10, film: flat(24, 20), detachment: { erosion: 2e-3 } },
  binding: {
    duration: 6,
    film: flat(12, 200),
    drugs: [{ ...dosed("sticky", 10, { until: 3 }), ...STICKY, diffusivity: 20 }],
  },
  "binding behind a boundary layer": {
    duration: 10,
    film: flat(16, 200, { boundaryLayer: 100 }),
    detachment: { maxHeight: 200 },
    drugs: [{ ...dosed("sticky", 10, { until: 6 }), ...STICKY }],
  },
  "two drugs": {
    duration: 3,
    film: flat(48, 210),
    detachment: { maxHeight: 210 },
    drugs: [dosed("colistin", 10), dosed("ciprofloxacin", 5)],
  },
  "an image that is half dead": {
    duration: 3,
    film: { shape: "image", image: { rows: Array.from({ length: 120 }, (_, y) => (y % 2 ? "#x" : "x#").repeat(8)) } },
    drugs: [dosed("ciprofloxacin", 1)],
  },
  persisters: {
    duration: 12,
    film: flat(32, 100),
    detachment: { maxHeight: 100 },
    strains: [{ name: "persister", growth: 0, switchIn: 0.05, switchOut: 0.5 }],
    drugs: [dosed("ciprofloxacin", 2, { from: 4 })],
  },
};

describe.each(COSTLY_BACKENDS)("a flat lattice (%s)", (backend) => {
  const run = (scenario) => simulate({ defaults: "laboratory", output: { every: 1 }, ...scenario }, { backend });

  test.each(Object.keys(CASES))("agrees with layers: %s", async (name) => {
    const [lattice, layers] = [await run(CASES[name]), await run({ ...CASES[name], system: "layers" })];
    expectSound(lattice);
    expect(Object.keys(lattice.timeseries[0])).toEqual(Object.keys(layers.timeseries[0]));
    lattice.timeseries.slice(1).forEach((row, index) => {
      const other = layers.timeseries[1 + index];
      expect(row.live).toBeGreaterThan(200);
      for (const column of ["log10_survival", "log10_cfu"])
        expect(Math.abs(row[column] - other[column])).toBeLessThan(0.2);
      for (const column of ["mean_height_um", "biomass_um", "sticky_bound_mg_l"].filter((key) => key in row))
        expect(Math.abs(row[column] / other[column] - 1)).toBeLessThan(0.1);
      if ("live_persister" in row)
        expect(Math.abs(row.live_persister / row.live - other.live_persister / other.live)).toBeLessThan(0.04);
    });
  });

  test("grows too slowly at a long step, and says so", async () => {
    const thin = { duration: 3, film: flat(100, 3) };
    const [fine, coarse] = [await run(thin), await run({ ...thin, step: "10 min" })];
    expect(coarse.summary.live).toBeLessThan(0.8 * fine.summary.live);
    expect(fine.summary.notes).toEqual([]);
    expect(coarse.summary.notes.join()).toMatch(/doubling takes up to 19% too long.*below 0.1\d h/);
  });

  // Walters et al. 2003, to which the presets' resting rates and the half-life of the dead were set, in layers.
  test.each([
    ["tobramycin", 10, 0.49],
    ["ciprofloxacin", 1, 1.42],
  ])("210 µm thick loses to 100 h of %s at %s mg/l about %s log10", async (name, level, kill) => {
    const { summary } = await run({ duration: 100, step: "10 min", film: flat(16, 210), drugs: [dosed(name, level)] });
    expect(Math.abs(summary.log10_survival + kill)).toBeLessThan(0.15);
  });
});
