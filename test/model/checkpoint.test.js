import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSimulation, finishSimulation, InputError, restoreSimulation, simulate } from "../../src/index.ts";
import { pack, unpack } from "../../src/model/storage/container.ts";
import { COSTLY_BACKENDS, expectSound, LONG, RICH } from "../support.js";

async function savedAt(scenario, hours, backend) {
  const simulation = await createSimulation(scenario, { backend });
  while (simulation.time < hours) simulation.step();
  return simulation.save();
}

const DRUGS = [
  { name: "ceftazidime", dosing: { peak: 9, every: 2, halfLife: 1 } },
  { name: "colistin", saturation: { halfMax: 1 } },
];
const LIVING = {
  defaults: "laboratory",
  duration: 4,
  film: { width: 50, height: 20 },
  rules: { reabsorbNeighbours: 6 },
  detachment: { erosion: 0.01, maxHeight: 27 },
  drugs: [
    { name: "colistin", dosing: { constant: 2 } },
    { name: "tobramycin", dosing: { constant: 1, until: 1 }, diffusivity: 20, binding: { capacity: 99, halfMax: 1 } },
  ],
  strains: [{ name: "persister", growth: 0, switchIn: 0.1, switchOut: 0.5 }],
};
const SCENARIOS = {
  "a living mound": LIVING,
  "a living mound under expected death": { ...LIVING, rules: { death: "expected" } },
  "a film that erodes into pieces": {
    ...LIVING,
    duration: 2,
    detachment: { erosion: 0.6 },
    rules: { division: false },
  },
  "a dying mound": { duration: 5, film: { width: 150, height: 60 }, drugs: DRUGS },
  "relative death in frozen oxygen": {
    duration: 3,
    film: { width: 60, height: 30 },
    oxygen: { frozen: true },
    rules: { death: "relative" },
  },
  "a mound that outgrows its lattice": {
    ...RICH,
    duration: 9,
    film: { width: 40, height: 16 },
    initial: { ...RICH.initial, hazard: 0.1, volume: [0.5, 1] },
    drugs: [{ name: "gentamicin" }],
  },
  "merging colonies with an enzyme": {
    ...RICH,
    duration: 10,
    film: { shape: "scattered", count: 9, width: 70 },
    drugs: [{ name: "gentamicin" }],
    strains: [{ name: "s", mutationRate: 0.1, drugs: { gentamicin: { enzyme: 1e6 } } }],
  },
};

describe.each(COSTLY_BACKENDS)("checkpoints (%s)", (backend) => {
  test.each(Object.keys(SCENARIOS))("%s, restored again and again, ends exactly as an unbroken run", async (name) => {
    let simulation = await createSimulation(SCENARIOS[name], { backend });
    for (let steps = 0; !simulation.done; steps++) {
      if (steps % (LONG ? 19 : 47) === 0) simulation = await restoreSimulation(simulation.save());
      simulation.step();
    }
    const unbroken = await createSimulation(SCENARIOS[name], { backend });
    while (unbroken.step());
    expect(simulation.timeseries).toEqual(unbroken.timeseries);
    expect(Buffer.from(simulation.save()).equals(unbroken.save())).toBe(true);
  });
});

test("one grown film branches into several treatments", async () => {
  const grown = { ...RICH, duration: 4, film: { width: 16, height: 6 } };
  const bytes = await savedAt(grown, 4);
  const branch = async (drugs) => finishSimulation(await restoreSimulation(bytes, { changes: { duration: 9, drugs } }));
  const [control, treated] = [await branch([]), await branch([{ name: "levofloxacin", dosing: { constant: 50 } }])];
  expectSound(treated);
  expect(control.timeseries).toEqual((await simulate({ ...grown, duration: 9 })).timeseries);
  expect(treated.summary.live).toBeLessThan(control.summary.live / 2);
  expect(treated.summary.drugs[0].auc_mg_h_l).toBe(250);
  expect(treated.timeseries[3]).toEqual({
    ...control.timeseries[3],
    levofloxacin_bulk_mg_l: 0,
    levofloxacin_mean_mg_l: 0,
  });
  await expect(restoreSimulation(bytes, { changes: { film: { width: 31 } } })).rejects.toThrow(
    /film.width: cannot change/,
  );
  await expect(restoreSimulation(bytes, { changes: { duration: 3 } })).rejects.toThrow(/before the checkpoint/);
});

describe("a damaged checkpoint", async () => {
  const bytes = await savedAt({ duration: 1, film: { width: 12, height: 5 } }, 0.5);

  test("is refused with the reason", async () => {
    await expect(restoreSimulation(bytes.subarray(0, 900))).rejects.toThrow(/damaged: it has 900 bytes/);
    await expect(restoreSimulation(bytes.with(5000, bytes[5000] ^ 1))).rejects.toThrow(/checksum/);
    await expect(restoreSimulation(bytes.with(8, 3))).rejects.toThrow(/format version 3/);
    await expect(restoreSimulation(new Uint8Array(0))).rejects.toThrow(/not a biofilm-deb checkpoint/);
  });

  test("is refused whichever byte is changed, and wherever it is cut", async () => {
    const place = fc.oneof(fc.nat(30), fc.nat(bytes.length - 1));
    const broken = fc.oneof(
      fc.tuple(place, fc.integer({ min: 1, max: 255 })).map(([at, bits]) => bytes.with(at, bytes[at] ^ bits)),
      place.map((at) => bytes.subarray(0, at)),
      fc.uint8Array(),
    );
    await fc.assert(
      fc.asyncProperty(broken, (damaged) =>
        expect(restoreSimulation(damaged))
          .rejects.toThrow(InputError)
          .then(() => true),
      ),
      { seed: 1, numRuns: LONG ? 300 : 100 },
    );
  });

  test("is refused if its parts do not fit, even under a sound checksum", async () => {
    const content = unpack(bytes, 2);
    content.engine.world.cells.tile[0] = 1e9;
    await expect(restoreSimulation(pack(2, content))).rejects.toThrow(/do not match/);
    await expect(restoreSimulation(pack(2, { ...content, engine: {} }))).rejects.toThrow(/engine.time/);
  });
});

// The fixture was written by release 1.0.0 and must never be made again: every later release has to open it.
test("a version 1 checkpoint opens whole, and runs on", async () => {
  const simulation = await restoreSimulation(readFileSync(new URL("../fixtures/checkpoint-v1.bin", import.meta.url)));
  expect(simulation.time).toBe(3);
  expect(simulation.timeseries.length).toBe(4);
  expect(simulation.cells.count).toBe(simulation.timeseries[3].live);
  const result = await finishSimulation(simulation);
  expectSound(result);
  expect(result.snapshots.map((snapshot) => snapshot.time_h)).toEqual([0, 6]);
  const fresh = await simulate(simulation.scenario);
  expect(result.summary.live / fresh.summary.live).toBeCloseTo(1, 1);
  const later = (row) => Object.entries(row).slice(Object.keys(row).indexOf("log10_cfu"));
  expect(result.timeseries.slice(0, 4).map(later)).toEqual(fresh.timeseries.slice(0, 4).map(later));
});

test("the rows of a version 1 checkpoint leave empty what no stored film tells", async () => {
  const content = unpack(readFileSync(new URL("../fixtures/checkpoint-v1.bin", import.meta.url)), 1);
  content.history.snapshots = [];
  const { timeseries } = await restoreSimulation(pack(1, content));
  expect(timeseries.map(({ roughness }) => roughness === null)).toEqual([true, true, true, false]);
  expect(timeseries[0]).toMatchObject({ detached: 0, biomass_um: null, log10_cfu: expect.closeTo(8.665, 3) });
});

describe("a branch", () => {
  const branched = async (scenario, hours, changes) =>
    finishSimulation(await restoreSimulation((await savedAt(scenario, hours)).buffer, { changes }));
  const flat = { duration: 6, film: { shape: "flat", width: 4, height: 60 }, rules: { death: "expected" } };

  test("that drops a drug is a run whose dosing ends then", async () => {
    const drug = { name: "levofloxacin", dosing: { constant: "20x" } };
    const { summary } = await branched({ ...flat, drugs: [drug] }, 1, { drugs: [] });
    const whole = await simulate({ ...flat, drugs: [{ ...drug, dosing: { ...drug.dosing, until: 1 } }] });
    expect(summary).toMatchObject({ log10_survival: whole.summary.log10_survival, drugs: whole.summary.drugs });
  });

  test("that lets colonies divide keeps them apart", async () => {
    const scenario = {
      ...RICH,
      seed: 3,
      duration: 8,
      film: { shape: "scattered", width: 200, count: 4 },
      parameters: { degradationEffect: 0.3 },
    };
    const simulation = await restoreSimulation(await savedAt({ ...scenario, rules: { division: false } }, 0), {
      changes: { rules: {} },
    });
    expect(simulation.snapshot().degradation.block).toBe(1);
    expect((await finishSimulation(simulation)).summary.live).toBe((await simulate(scenario)).summary.live);
  });

  test("with more oxygen starts from its solution", async () => {
    const oxygen = { bulk: 0.5 };
    const [restored, fresh] = [
      await restoreSimulation(await savedAt(flat, 0), { changes: { oxygen } }),
      await createSimulation({ ...flat, oxygen }),
    ];
    expect(restored.fields.oxygen[0] / fresh.fields.oxygen[0]).toBeCloseTo(1, 4);
  });

  test("that lets cells switch gives each its own clock", async () => {
    const strains = (switchIn) => [{ name: "s", switchIn }];
    const scenario = { duration: 2, film: { width: 100, height: 30 }, initial: { hazard: 0 }, strains: strains(0) };
    const { summary } = await branched(scenario, 1, { strains: strains(0.2) });
    expect(summary.strains[0].live / summary.live).toBeCloseTo(1 - Math.exp(-0.2), 1);
  });

  test("that changes how a drug binds keeps its amount", async () => {
    const drugs = (capacity) => [{ name: "gentamicin", dosing: { constant: 3 }, binding: { capacity, halfMax: 1 } }];
    const bytes = await savedAt({ ...flat, output: { every: 1 }, drugs: drugs(100) }, 0.5);
    const amount = async (capacity) => {
      const { timeseries } = await restoreSimulation(bytes, { changes: { duration: 0.5, drugs: drugs(capacity) } });
      return timeseries.at(-1).gentamicin_mean_mg_l + timeseries.at(-1).gentamicin_bound_mg_l;
    };
    expect(await amount(100)).toBeCloseTo(78, 1);
    expect(await amount(10)).toBeCloseTo(await amount(100), 3);
  });

  test("that ends where it starts reports that time", async () => {
    const { summary } = await branched({ ...flat, output: { every: 1 } }, 0.9, { duration: 0.9 });
    expect(summary).toMatchObject({ complete: true, time_h: 0.9 });
  });
});
