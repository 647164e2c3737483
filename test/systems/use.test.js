// Broth and layers through the library: keys, notes, stepping by hand, branches and batches.
import { describe, expect, test } from "vitest";
import {
  createSimulation,
  finishSimulation,
  resolveScenario,
  restoreSimulation,
  simulate,
  simulateBroths,
} from "../../src/index.ts";
import { loadBackend } from "../../src/model/backends.ts";
import { pack, unpack } from "../../src/model/storage/container.ts";
import { survivalOf } from "../../src/model/survival.ts";
import { BROTH, expectSoundAmounts, LAYERS, PERSISTER } from "./support.js";

const drugOf = (drug, defaults) => resolveScenario({ defaults, drugs: [drug] }).drugs[0];
const notesOf = async (scenario) => (await simulate(scenario)).summary.notes.join("\n");

describe("keys", () => {
  test("a drug with kill needs no other", () => {
    expect(drugOf({ name: "mine", kill: { rate: "1 /min", halfMax: "3 µg/ml" } })).toMatchObject({
      kill: { rate: 60, halfMax: 3, hill: 1, restingRate: 60 },
      ...{ toxicity: 0, equilibrationRate: 60, inhibition: 1e9, referenceConcentration: 3, dosing: { constant: 3 } },
    });
  });

  test("a preset kills under the laboratory's defaults, where a key replaces only itself, and ages under the paper's", () => {
    expect(drugOf({ name: "Colistin", kill: { halfMax: "3x" }, adaptation: { fold: 2 } }, "laboratory")).toMatchObject({
      ...{ name: "colistin", toxicity: 0, referenceConcentration: 2 },
      kill: { rate: 6, halfMax: 6, hill: 2, restingRate: 1 },
      adaptation: { rate: 0.6, fold: 2, reversal: 0.05 },
    });
    expect(drugOf({ name: "colistin" })).toMatchObject({ toxicity: 0.02, equilibrationRate: 0.17251 });
    expect(drugOf({ name: "colistin" }).kill).toBeUndefined();
  });

  test("the laboratory's defaults give way to what is written, and start without a lag", () => {
    const scenario = resolveScenario({
      defaults: "Laboratory",
      oxygen: null,
      parameters: { acclimationTarget: 2, conductance: 1 },
    });
    expect(scenario).toMatchObject({
      oxygen: { bulk: 6.8 },
      initial: { acclimation: 2, hazard: 0 },
      parameters: { conductance: 1, overallYield: 0.85 },
    });
  });

  test.each([
    [{ name: "colistin", adaptation: { rate: 1, fold: 2 } }, /drugs.0.adaptation: .*without kill/],
    [{ name: "mine", kill: { rate: 1 } }, /drugs.0.kill.halfMax: is missing/],
    [{ name: "mine", kill: { halfMax: 1 } }, /drugs.0.kill.rate: is missing/],
    [{ name: "mine", kill: { rate: 1, halfMax: "2x" } }, /drugs.0.referenceConcentration: is missing/],
    [{ name: "mine", kill: { rate: 1, halfMax: 1 }, binding: { capacity: 1 } }, /drugs.0.binding.halfMax: is missing/],
    [{ name: "tobramycin" }, /defaults: laboratory/],
  ])("%j is refused", (drug, message) => expect(() => drugOf(drug)).toThrow(message));
});

describe("notes", () => {
  const course = (until) => ({
    duration: 48,
    output: { every: 48 },
    drugs: [{ name: "tobramycin", dosing: { constant: 10, until } }],
  });

  test("a preset stays illustrative until none of its figures is left", async () => {
    const notes = (kill) => notesOf({ ...BROTH, duration: 1, drugs: [{ name: "tobramycin", kill }] });
    expect(await notes({ rate: 4 })).toMatch(/tobramycin is illustrative/);
    expect(await notes({ rate: 4, halfMax: 2, restingRate: 0.1 })).toBe("");
  });

  test("regrowth from less than one cell is told, though no row shows the trough", async () => {
    expect(await notesOf({ ...BROTH, ...course(6) })).toMatch(
      /Regrowth starts from less than one cell in 1 ml .*from 6/,
    );
    expect(await notesOf({ ...LAYERS, ...course(9), film: { height: 5 } })).toMatch(/less than one cell on 1 cm²/);
    for (const until of [3, 48]) expect(await notesOf({ ...BROTH, ...course(until) })).not.toMatch(/one cell/);
    expect(await notesOf({ ...BROTH, ...course(6), strains: [PERSISTER] })).not.toMatch(/one cell/);
  });

  test("so is a mutant that takes over from less than one, but not one that was sure to arise", async () => {
    const mutant = (keys) =>
      notesOf({ ...BROTH, ...course(48), strains: [{ name: "m", ...keys, drugs: { tobramycin: { toxicity: 0 } } }] });
    for (const keys of [{ fraction: 1e-9 }, { mutationRate: 1e-9 }])
      expect(await mutant(keys)).toMatch(/Strain m takes over from less/);
    for (const keys of [{ fraction: 1e-5 }, { mutationRate: 1e-4 }]) expect(await mutant(keys)).not.toMatch(/one cell/);
  });

  test("a film that has grown absurdly high is told, and one that detaches is not", async () => {
    expect(await notesOf({ ...LAYERS, duration: 48 })).toMatch(/grown to \d.\d+ mm, absurdly high/);
    expect(await notesOf({ ...LAYERS, duration: 48, detachment: { erosion: 9e-4 } })).toBe("");
  });

  test("each system names the keys that it cannot use", async () => {
    const scenario = {
      ...{
        defaults: "laboratory",
        duration: 0.1,
        seed: 2,
        film: { shape: "flat", width: 4, height: 9 },
        broth: { dilution: 1 },
      },
      drugs: [{ name: "a", kill: { rate: 1, halfMax: 1 }, binding: { capacity: 1, halfMax: 1 } }],
    };
    const notes = (system) => notesOf({ ...scenario, system });
    expect(await notes("lattice")).toBe("With system: lattice, broth.dilution has no effect.");
    expect(await notes("layers")).toBe("With system: layers, seed, broth.dilution, film.width have no effect.");
    expect(await notes("broth")).toMatch(/seed, film.shape, film.width, film.height, drugs.0.binding have/);
    const film = { shape: "image", tile: 2, image: { rows: ["#...", "####"] } };
    expect(await notesOf({ ...LAYERS, duration: 0.1, film })).toMatch(/spread evenly, 2.5 µm thick/);
  });

  test("layers keep the dead of an image, and say how", async () => {
    const film = { shape: "image", tile: 2, image: { rows: ["x...", "###x"] } };
    const result = await simulate({ ...LAYERS, duration: 0.1, film });
    expectSoundAmounts(result);
    expect(result.timeseries[0]).toMatchObject({ live: 1.5e8, dead: 1e8, log10_survival: 0, height_um: 2.5 });
    expect(result.summary.notes.join()).toMatch(/the live and the dead cells .* spread evenly/);
  });

  test("growth and oxygen use that have parted are told", async () => {
    const notes = (parameters) => notesOf({ ...LAYERS, duration: 0.1, parameters });
    expect(await notes({ conductance: 1 })).toMatch(/maxGrowthRate: 0.443/);
    expect(await notes({ conductance: 1, maxGrowthRate: 0.443 })).toBe("");
  });
});

describe.each([BROTH, LAYERS])("$system", (system) => {
  const scenario = { ...system, duration: 8, strains: [PERSISTER] };
  const colistin = (dosing) => ({ name: "colistin", binding: { capacity: 50, halfMax: 1 }, dosing });
  async function steppedTo(hours, given = scenario) {
    const simulation = await createSimulation(given);
    while (simulation.time < hours) simulation.step();
    return simulation;
  }

  test("takes a dose by hand, and its scenario then repeats the run", async () => {
    const simulation = await steppedTo(2, { ...scenario, drugs: [colistin({ constant: 0 })] });
    simulation.addDose("colistin", { peak: 30, halfLife: 1 });
    const result = await finishSimulation(simulation);
    expect(result.summary.dead).toBeGreaterThan(0.5 * result.summary.initial_cells);
    expect(await simulate(simulation.scenario)).toEqual(result);
  });

  test("shows its cells and fields between steps", async () => {
    const { cells, fields, timeseries } = await steppedTo(2);
    expect(cells.amount.reduce((sum, amount) => sum + amount) / timeseries.at(-1).live).toBeCloseTo(1, 10);
    expect([...cells.strain.subarray(0, 2), ...cells.volume.subarray(0, 2)]).toEqual([0, 1, 0.75, 0.75]);
    expect([fields.width, fields.oxygen.at(-1)]).toEqual([1, Math.fround(6.8)]);
  });

  test("branches into a treatment as if that had been planned", async () => {
    const drugs = [colistin({ constant: 8, from: 3 })];
    const branch = await finishSimulation(await restoreSimulation((await steppedTo(2)).save(), { changes: { drugs } }));
    const planned = await simulate({ ...scenario, drugs });
    expectSoundAmounts(branch);
    expect(branch.summary.log10_survival).toBeCloseTo(planned.summary.log10_survival, 2);
    expect(Object.keys(branch.timeseries[0])).toEqual(Object.keys(planned.timeseries[0]));
  });

  test("refuses a branch into another system, and a checkpoint whose parts do not fit", async () => {
    const bytes = (await steppedTo(1)).save();
    await expect(restoreSimulation(bytes, { changes: { system: "lattice" } })).rejects.toThrow(/system: cannot change/);
    const content = unpack(bytes, 2);
    content.engine.cells.energy = new Float32Array(1e5);
    await expect(restoreSimulation(pack(2, content))).rejects.toThrow(/damaged: engine.cells.energy/);
  });

  test("gives the same survival without a record, of all cells or of one strain, between steps too", async () => {
    const treated = { ...scenario, duration: 1, drugs: [colistin({ constant: 8 })] };
    const { timeseries } = await simulate({ ...treated, output: { every: "2 min" } });
    const backend = await loadBackend("wasm");
    for (const [strain, column] of [
      [undefined, "live"],
      [1, "live_persister"],
    ]) {
      const at = (row) => Math.log10(timeseries[row][column] / timeseries[0].live);
      const [curve] = survivalOf([resolveScenario(treated)], [1, 0, 0.25], backend, undefined, strain);
      expect([...curve]).toEqual([at(30), at(0), (at(7) + at(8)) / 2].map((value) => expect.closeTo(value, 5)));
    }
  });

  test("is not disturbed by other runs that start and end meanwhile", async () => {
    const alone = await simulate(scenario);
    const simulation = await steppedTo(2);
    await Promise.all([BROTH, LAYERS].map((other) => simulate({ ...other, duration: 1, drugs: [colistin()] })));
    expect(await finishSimulation(simulation)).toEqual(alone);
    expect(await simulate(scenario)).toEqual(alone);
  });
});

describe("a batch of broths", () => {
  test("keeps each culture's own rates, over more cultures than run together", async () => {
    const scenarios = Array.from({ length: 300 }, (_, set) => ({
      ...BROTH,
      duration: 3,
      parameters: { conductance: 1 + set / 300 },
      drugs: [{ name: "colistin", kill: { rate: 1 + set / 100 }, inhibition: 5 + set, dosing: { constant: set % 7 } }],
      strains: [{ ...PERSISTER, switchIn: set / 1e3, mutationRate: set / 1e4 }],
    }));
    const curves = await simulateBroths(scenarios, [3]);
    for (const set of [0, 1, 6, 255, 256, 299])
      expect(curves[set][0]).toBeCloseTo((await simulate(scenarios[set])).summary.log10_survival, 7);
  });

  test("names the scenario or the time that is wrong", async () => {
    await expect(simulateBroths([BROTH, LAYERS], [1])).rejects.toThrow(/scenarios.1: system: is layers/);
    await expect(simulateBroths([BROTH], [1, -1])).rejects.toThrow(/times: 1: -1 h is out of range/);
    for (const times of [24, "24", {}]) await expect(simulateBroths([BROTH], times)).rejects.toThrow(/^times: .*list/);
    await expect(simulateBroths(BROTH, [1])).rejects.toThrow(/^scenarios: expected a list/);
    expect((await simulateBroths([BROTH], Float64Array.of(0)))[0]).toEqual(Float64Array.of(0));
  });
});

test("a dose or a branch of the wrong kind is refused by name", async () => {
  const simulation = await createSimulation({ ...BROTH, drugs: [{ name: "colistin" }] });
  expect(() => simulation.addDose(0, { constant: 1 })).toThrow(/"0" is not among the scenario's drugs/);
  for (const regimen of [undefined, 2, [{ constant: 1 }]])
    expect(() => simulation.addDose("colistin", regimen)).toThrow(/^regimen: expected one/);
  for (const changes of [null, 48, []])
    await expect(restoreSimulation(simulation.save(), { changes })).rejects.toThrow(/^changes: expected/);
});
