import { describe, expect, test } from "vitest";
import { createSimulation, simulate } from "../../src/index.ts";
import { COSTLY_BACKENDS, expectSound, RICH } from "../support.js";

describe.each(COSTLY_BACKENDS)("therapy (%s)", (backend) => {
  const base = {
    film: { shape: "flat", width: 8, height: 80 },
    initial: { hazard: 0 },
    rules: { death: "expected" },
    drugs: [{ name: "ceftazidime", dosing: { constant: "4x" } }],
  };
  const run = (changes) => simulate({ ...base, ...changes }, { backend });
  const withStrain = (response, fraction = 1) =>
    run({ strains: [{ name: "s", fraction, drugs: { ceftazidime: response } }] });

  let wildRun;

  test("a pulse shorter than a step delivers its whole AUC", async () => {
    const loaded = async (dosing) => {
      const strains = [{ name: "s", fraction: 1, drugs: { ceftazidime: { efflux: 0 } } }];
      const simulation = await createSimulation(
        { ...base, duration: 1, step: "10 min", drugs: [{ name: "ceftazidime", dosing }], strains },
        { backend },
      );
      while (simulation.step());
      return [simulation.cells.drugs[0][0] / 0.17251, simulation.result().summary.drugs[0].auc_mg_h_l];
    };
    for (const dosing of [
      { constant: 600, from: "12 min", until: "13 min" },
      { peak: 1000 * Math.LN2, halfLife: 0.01, from: 0.21 },
      {
        table: [
          [0.2, 0],
          [0.21, 1000],
          [0.22, 0],
        ],
      },
    ]) {
      for (const auc of await loaded(dosing)) expect(auc).toBeCloseTo(10, 2);
    }
  });

  test.each([
    ["efflux", 4, 1],
    ["influx", 0.25, 1],
    ["toxicity", 0.25, 1],
    ["enzyme", 1e6, 0],
  ])("%s raises survival at 24 h, and does nothing at its neutral value", async (mechanism, resistant, neutral) => {
    wildRun ??= await run({});
    const wild = wildRun.summary.log10_survival;
    expect((await withStrain({ [mechanism]: resistant })).summary.log10_survival).toBeGreaterThan(wild + 0.05);
    expect((await withStrain({ [mechanism]: neutral }, 0.5)).summary.log10_survival).toBe(wild);
  });

  test("sensitive cells survive better beside enzyme producers", async () => {
    const wildType = async (enzyme) => {
      const { summary } = await withStrain({ enzyme }, 0.25);
      return summary.live - summary.strains[0].live;
    };
    expect(await wildType(1e7)).toBeGreaterThan(1.5 * (await wildType(0)));
  });

  test("each drug has its own field and target", async () => {
    const drugs = [{ name: "ceftazidime" }, { name: "colistin" }];
    const both = await run({
      drugs,
      duration: 8,
      strains: [{ name: "s", fraction: 1, drugs: { ceftazidime: { enzyme: 1e5 } } }],
    });
    expect(both.timeseries.at(-1).ceftazidime_mean_mg_l).toBeLessThan(0.5 * 3.13);
    expect(both.timeseries.at(-1).colistin_mean_mg_l).toBeCloseTo(2, 2);
    const [active, dormant] = await Promise.all(
      drugs.map(async (drug) => (await run({ drugs: [drug], duration: 8 })).profile.slice(-80)),
    );
    expect(active[0].live_fraction).toBeLessThan(active[79].live_fraction);
    expect(dormant[0].live_fraction).toBeGreaterThan(dormant[79].live_fraction);
  });

  test("a drug at no dose changes nothing", async () => {
    const rules = { death: "individual" };
    const idle = await run({
      rules,
      drugs: [...base.drugs, { name: "colistin", saturation: { halfMax: 1 }, dosing: { constant: 0 } }],
    });
    expect(idle.timeseries).toMatchObject((await run({ rules })).timeseries);
  });

  test.each(["individual", "relative", "expected"])(
    "strains start in their exact shares, placed by the seed, under %s death",
    async (death) => {
      const strains = [
        { name: "a", fraction: 0.1 },
        { name: "b", fraction: 0.25 },
      ];
      const [first, second] = await Promise.all(
        [1, 2].map((seed) => run({ seed, duration: 0.1, rules: { death }, strains })),
      );
      expect(first.timeseries[0]).toMatchObject({ live: 640, live_a: 64, live_b: 160 });
      expect(first.snapshots[0].strains.filter((strain) => strain === 2).length).toBe(160);
      expect(first.snapshots[0].strains).not.toEqual(second.snapshots[0].strains);
    },
  );

  test("wild-type newborns mutate at the stated rate, and a strain breeds true", async () => {
    const strains = [
      { name: "old", fraction: 0.5 },
      { name: "new", mutationRate: 0.2 },
    ];
    const result = await simulate(
      { ...RICH, duration: 2, film: { shape: "flat", width: 4000, height: 1 }, strains },
      { backend },
    );
    expectSound(result);
    expect(Math.abs(result.timeseries.at(-1).live_old - 4000)).toBeLessThan(5);
    expect(Math.abs(result.timeseries.at(-1).live_new - 400)).toBeLessThan(4 * Math.sqrt(2000 * 0.2 * 0.8));
  });

  test("a maintenance cost loses a strain ground when there is no drug", async () => {
    const strains = [{ name: "costly", fraction: 0.5, maintenance: 3 }];
    const { summary } = await simulate(
      { ...RICH, duration: 8, film: { shape: "flat", width: 100, height: 1 }, strains },
      { backend },
    );
    expect(summary.strains[0].live / summary.live).toBeLessThan(0.35);
  });

  test("a dose given while it runs is reproduced by the scenario", async () => {
    const simulation = await createSimulation({ ...base, duration: 6, rules: {} }, { backend });
    while (simulation.time < 2) simulation.step();
    expect(() => simulation.addDose("ceftazidime", { constant: 5, from: 1 })).toThrow(/must start after/);
    simulation.addDose("ceftazidime", { peak: "20x", halfLife: "1 h" });
    while (simulation.step());
    expect(simulation.result().summary.drugs[0].peak_mg_l).toBeCloseTo(24 * 3.13, 4);
    expect(await simulate(simulation.scenario, { backend })).toEqual(simulation.result());
  });
});
