// Broth and layers against solutions in closed form.
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import { BACKENDS, rowAt } from "../support.js";
import { BROTH, expectNear, expectSoundAmounts, GROWTH, LAYERS, PERSISTER, saturating } from "./support.js";

const UNCROWDED = { ...BROTH, broth: { capacity: 1e30 } };
/** Cells that neither grow nor make EPS, and so take up no drug. */
const INERT = { ...LAYERS, parameters: { conductance: 0, epsBaseRate: 0 } };

describe.each(BACKENDS)("exact solutions (%s)", (backend) => {
  async function run(scenario) {
    const result = await simulate(scenario, { backend });
    expectSoundAmounts(result);
    return result;
  }
  const end = async (scenario) => (await run(scenario)).timeseries.at(-1);

  test("growth is exponential, less the dilution, and what is washed out is counted", async () => {
    const row = await end({ ...BROTH, broth: { capacity: 1e30, dilution: 0.3 }, duration: 20 });
    const live = 1e6 * Math.exp((GROWTH - 0.3) * 20);
    expectNear(row.live, live, 1e-5);
    expectNear(row.detached, (0.3 * (live - 1e6)) / (GROWTH - 0.3), 1e-5);
  });

  test("crowding makes it logistic, with the plateau at which ν′ e = m g", async () => {
    const plateau = 2e9 * (1 - (0.1266 * 0.9766) / (1.705 * (6.8 / 6.9)));
    for (const { time_h, live } of (await run({ ...BROTH, output: { every: 1 } })).timeseries)
      expectNear(live, plateau / (1 + (plateau / 1e6 - 1) * Math.exp(-GROWTH * time_h)), 2e-4);
  });

  test("a film that oxygen fills grows exponentially too", async () => {
    const row = await end({ ...LAYERS, film: { height: 1 }, parameters: { maxGrowthRate: 0 }, duration: 10 });
    expectNear(row.height_um, Math.exp(GROWTH * 10), 1e-5);
    expectNear(row.live, 1e8 * row.height_um, 1e-8);
  });

  test("persisters make the kill biphasic", async () => {
    const [rate, restingRate, waking] = [5, 0.05, 0.5 * (GROWTH / 0.8)];
    const strains = [{ ...PERSISTER, switchIn: 0 }];
    const result = await run({ ...UNCROWDED, ...saturating(rate, restingRate), strains, output: { every: 1 } });
    const activity = GROWTH / 0.8;
    const [fast, slow] = [rate * activity + restingRate * (1 - activity) - GROWTH, restingRate + waking];
    for (const { time_h: t, wild_type, live_persister } of result.timeseries) {
      const woken = (100 * waking * (Math.exp(-slow * t) - Math.exp(-fast * t))) / (fast - slow);
      expectNear(live_persister, 100 * Math.exp(-slow * t), 1e-3);
      expectNear(wild_type, (1e6 - 100) * Math.exp(-fast * t) + woken, 4e-3);
    }
  });

  test("switching faster than a step settles at its balance", async () => {
    const strains = [{ name: "s", switchIn: 300, switchOut: 100 }];
    const row = await end({ ...UNCROWDED, strains, duration: 1 });
    expectNear(row.live_s / row.wild_type, 3 / (GROWTH / 0.8), 1e-3);
  });

  test("mutation moves its share of the wild type's growth", async () => {
    const row = await end({ ...UNCROWDED, strains: [{ name: "m", mutationRate: 0.01 }], duration: 10 });
    expectNear(row.wild_type, 1e6 * Math.exp(0.99 * GROWTH * 10), 1e-5);
    expectNear(row.live, 1e6 * Math.exp(GROWTH * 10), 1e-5);
  });

  test("adaptation lowers the kill as its equation says", async () => {
    const kill = { rate: 2, halfMax: 1 };
    const drugs = [{ name: "a", kill, adaptation: { rate: 0.6, fold: 5, reversal: 0.1 }, dosing: { constant: 3 } }];
    const row = await end({ ...UNCROWDED, initial: { drugLoad: "equilibrium" }, drugs, duration: 8 });
    // With A = steady (1 − e^(−pace t)), κ = 6/(c + E) = 6/(p − q e^(−pace t)).
    const onward = (0.6 * (GROWTH / 0.8) * 3) / 4;
    const pace = onward + 0.1;
    const q = (4 * onward) / pace;
    const p = 4 + q;
    const killed = (6 / p) * (8 + Math.log((p - q * Math.exp(-pace * 8)) / (p - q)) / pace);
    expectNear(row.live, 1e6 * Math.exp(GROWTH * 8 - killed), 5e-4);
  });

  test("a drug that only stops growth shields cells from one that kills the active", async () => {
    const killer = { name: "ceftazidime", dosing: { constant: 100 } };
    const stopper = { name: "static", inhibition: 1, dosing: { constant: 100 } };
    expect((await end({ ...BROTH, drugs: [killer] })).log10_survival).toBeLessThan(-10);
    expect((await end({ ...BROTH, drugs: [killer, stopper] })).log10_survival).toBe(0);
  });

  test.each([BROTH, LAYERS])("a kill of 300 logs, and a share of 1e-12, are exact in $system", async (system) => {
    const rate = (300 * Math.LN10) / 24;
    const strains = [
      { name: "rare", fraction: 1e-12, drugs: { a: { toxicity: 0.5 } } },
      { name: "common", fraction: 0.5, drugs: { a: { toxicity: 0.5 } } },
    ];
    const result = await run({ ...system, ...saturating(rate), parameters: { conductance: 0 }, strains });
    const [start, row] = [result.timeseries[0], result.timeseries.at(-1)];
    expect(Math.log10(row.wild_type / start.wild_type)).toBeCloseTo(-300, 2);
    expect(Math.log10(row.live_common / start.live_common)).toBeCloseTo(-150, 2);
    expectNear(row.live_rare / row.live_common, 2e-12, 1e-9);
  });

  test.each([BROTH, LAYERS])("a kill beyond every number ends $system with none left", async (system) => {
    const { summary } = await run({ ...system, ...saturating(1000), duration: 2 });
    expect(summary).toMatchObject({ live: 0, log10_survival: null, log10_cfu: null });
    expect(summary.extinct_at_h).toBeCloseTo(0.73, 1);
  });

  test("erosion alone leaves L₀/(1 + k L₀ t), and maxHeight cuts at once", async () => {
    const eroded = await run({ ...INERT, detachment: { erosion: 2e-3 } });
    for (const { time_h, height_um } of eroded.timeseries) expectNear(height_um, 200 / (1 + 2e-3 * 200 * time_h), 1e-8);
    const row = await end({ ...INERT, detachment: { maxHeight: 50 }, duration: 0.1 });
    expect([row.height_um, row.detached]).toEqual([50, 150e8]);
  });

  test("oxygen far below K falls as a cosh, behind a boundary layer", async () => {
    const { profile } = await run({
      ...INERT,
      duration: 0.1,
      oxygen: { bulk: 1e-3 },
      film: { height: 20, boundaryLayer: 10 },
    });
    const length = Math.sqrt((1500 * 3600 * 0.1 * 0.85) / (47000 * 0.75 * 0.3 * (0.8 / 0.3)));
    const surface = Math.cosh(20 / length) + (10 / length) * Math.sinh(20 / length);
    for (const { depth_um, oxygen_mg_l } of profile.slice(1, 12))
      expectNear(oxygen_mg_l, (1e-3 * Math.cosh((20 - depth_um) / length)) / surface, 0.05);
  });

  test.each([0, 30])(
    "frozen oxygen keeps its depth where a drug splits the top layer, behind %s µm",
    async (boundaryLayer) => {
      const drugs = [{ name: "a", kill: { rate: 0, halfMax: 1 }, diffusivity: 5, dosing: { constant: 9, from: 0.3 } }];
      const strains = [{ name: "s", fraction: 1, drugs: { a: { enzyme: 1e6 } } }];
      const oxygen = { frozen: true };
      const { timeseries, layers } = await run({
        ...LAYERS,
        parameters: { conductance: 0 },
        duration: 2,
        film: { boundaryLayer },
        oxygen,
        drugs,
        strains,
      });
      expect(layers.at(-1).live.length).toBeGreaterThan(layers[0].live.length);
      expectNear(timeseries.at(-1).oxygen_depth_um, timeseries[0].oxygen_depth_um, 0.02);
    },
  );

  test("an enzyme leaves tanh(φ)/φ of a drug in the film", async () => {
    const drugs = [{ name: "a", kill: { rate: 0, halfMax: 1 }, diffusivity: 100 }];
    const row = await end({
      ...INERT,
      duration: 0.1,
      drugs,
      strains: [{ name: "s", fraction: 1, drugs: { a: { enzyme: 300 } } }],
    });
    const modulus = 200 * Math.sqrt((300 * 0.75) / (100 * 3600));
    expectNear(row.a_mean_mg_l, Math.tanh(modulus) / modulus, 0.01);
  });

  test("the dead breathe less by half in each half-life, so oxygen reaches √2 as far", async () => {
    const parameters = { ...INERT.parameters, oxygenHalfSaturation: 1e-3 };
    const result = await run({ ...INERT, ...saturating(1000), parameters, duration: 20 });
    const depths = [0, 10, 20].map((hours) => rowAt(result, hours).oxygen_depth_um);
    expectNear(depths[1] / depths[0], Math.SQRT2, 0.02);
    expectNear(depths[2] / depths[0], 2, 0.02);
    const quiet = { ...INERT, ...saturating(1000), parameters: { deadRespirationHalfLife: 0 }, duration: 1 };
    expect((await end(quiet)).oxygen_depth_um).toBeCloseTo((await end(quiet)).height_um, 1);
  });

  describe("a drug that binds", () => {
    const binder = (binding, dosing) => [
      { name: "a", kill: { rate: 0, halfMax: 1 }, diffusivity: 100, binding, dosing },
    ];
    const held = (row) => row.height_um * (row.a_mean_mg_l + row.a_bound_mg_l);

    test("fills the film as diffusion does, slowed by 1 + capacity/halfMax", async () => {
      const drugs = binder({ capacity: 99e5, halfMax: 1e5 }, { constant: 1 });
      const result = await run({ ...INERT, drugs, duration: 12, step: "30 s" });
      for (const hours of [2, 6, 12]) {
        const time = (3600 * hours) / 200 ** 2;
        const modes = [1, 3, 5, 7].map((n) => (8 / (n * Math.PI) ** 2) * Math.exp((-time * (n * Math.PI) ** 2) / 4));
        expectNear(held(rowAt(result, hours)), 200 * 100 * modes.reduce((left, mode) => left - mode, 1), 0.01);
      }
    });

    test("comes to its isotherm, and all that went in came through the boundary layer", async () => {
      const drugs = binder({ capacity: 1000, halfMax: 1 }, { constant: 10 });
      const film = { height: 20, boundaryLayer: 1e4 };
      const { timeseries, layers } = await run({
        ...INERT,
        film,
        drugs,
        duration: 600,
        step: 0.25,
        output: { every: 0.25 },
      });
      expectNear(timeseries.at(-1).a_bound_mg_l, 10000 / 11, 1e-4);
      // The film is thin against the boundary layer, so its mean level is that at its surface.
      const entered = timeseries
        .slice(1)
        .reduce((sum, row) => sum + (0.25 * 100 * 3600 * (10 - row.a_mean_mg_l)) / 1e4, 0);
      expectNear(held(timeseries.at(-1)), entered, 2e-3);
      expect(layers.at(-1).drugs[0][0]).toBeCloseTo(10, 2);
    });

    test("is kept through growth, splitting and joining, and leaves with what detaches", async () => {
      // So nearly all of it is bound that none is free to be used or to leave.
      const drugs = binder({ capacity: 1e7, halfMax: 1e-9 }, { constant: 100, until: 1 });
      const grown = await run({ ...LAYERS, film: { height: 30 }, drugs, duration: 12 });
      expect(grown.summary.height_um).toBeGreaterThan(300);
      expectNear(held(grown.timeseries.at(-1)), held(rowAt(grown, 2)), 1e-5);
      const eroded = await run({ ...INERT, drugs, detachment: { erosion: 1e-3 }, duration: 12 });
      expect(held(eroded.timeseries.at(-1))).toBeLessThan(1e-3 * held(rowAt(eroded, 1)));
    });
  });

  describe("the error falls", () => {
    const orders = (values) =>
      values.slice(2).map((value, at) => Math.log2((values[at] - values[at + 1]) / (values[at + 1] - value)));
    const smooth = {
      duration: 12,
      output: { every: 12 },
      initial: { drugLoad: "equilibrium" },
      strains: [PERSISTER],
      drugs: [{ name: "colistin", equilibrationRate: 2, dosing: { peak: 6, halfLife: 3 } }],
    };

    test("with the square of the step in broth", async () => {
      const values = [];
      for (const step of [1 / 10, 1 / 20, 1 / 40, 1 / 80])
        values.push((await end({ ...BROTH, ...smooth, broth: { inoculum: 2e8 }, step })).log10_survival);
      for (const order of orders(values)) expect(Math.abs(order - 2)).toBeLessThan(0.25);
    });

    test("with the square of the step in layers", async () => {
      const film = {
        ...LAYERS,
        duration: 4,
        output: { every: 4 },
        film: { height: 100 },
        detachment: { erosion: 2e-3 },
        solver: { tolerance: 1e-5 },
      };
      const values = [];
      for (const step of [1 / 10, 1 / 20, 1 / 40]) values.push((await end({ ...film, step })).height_um);
      expect(orders(values)[0]).toBeCloseTo(2, 1);
    });

    test("in proportion to the tolerance, which is the square of the layers' thickness", async () => {
      const heights = [];
      for (const tolerance of [1e-2, 1e-3, 1e-5])
        heights.push((await end({ ...LAYERS, duration: 6, step: "1 min", solver: { tolerance } })).height_um);
      const [coarse, usual] = heights.map((height) => Math.abs(height / heights[2] - 1));
      expect(coarse).toBeLessThan(1e-2);
      expect(usual).toBeLessThan(1e-3);
      expect(coarse / usual).toBeGreaterThan(5);
    });
  });
});
