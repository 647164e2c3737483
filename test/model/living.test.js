import { describe, expect, test } from "vitest";
import { createSimulation, simulate } from "../../src/index.ts";
import { Content } from "../../src/model/lattice/lattice.ts";
import { COSTLY_BACKENDS, expectSound, largest, RICH, rowAt, startEngine } from "../support.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Wraps one stage of an engine. */
function around(engine, name, wrap) {
  engine.stages = engine.stages.map((stage) =>
    stage.name === name ? { name, run: (step) => wrap(() => stage.run(step), step) } : stage,
  );
}

describe.each(COSTLY_BACKENDS)("switching (%s)", (backend) => {
  const film = { shape: "flat", width: 4000, height: 2 };
  const still = { ...RICH, film, rules: { division: false }, duration: 4, output: { every: 1 } };
  /** Within four standard deviations of a binomial count. */
  const expectShare = (count, total, share) =>
    expect(Math.abs(count - total * share)).toBeLessThan(4 * Math.sqrt(total * share * (1 - share)));

  test("the wild type turns into each strain at its own rate", async () => {
    const strains = [{ name: "a", switchIn: 0.1 }, { name: "never" }, { name: "b", switchIn: 0.3 }];
    const result = await simulate({ ...still, strains }, { backend });
    expectSound(result);
    for (const hours of [1, 4]) {
      const { live_a, live_b, live_never, wild_type, live } = rowAt(result, hours);
      expectShare(live_a, 8000, 0.25 * (1 - Math.exp(-0.4 * hours)));
      expectShare(live_b, 8000, 0.75 * (1 - Math.exp(-0.4 * hours)));
      expect([live_never, live_a + live_b + wild_type]).toEqual([0, live]);
    }
  });

  test("cells switch back by their vigour, again and again, and not at all without oxygen", async () => {
    const strains = [{ name: "p", fraction: 1, growth: 0, switchIn: 0.5, switchOut: 1 }];
    const { summary } = await simulate({ ...still, strains, oxygen: { bulk: 1000 } }, { backend });
    expectShare(summary.strains[0].live, 8000, 1 / 3);
    const starved = await simulate({ ...still, strains, duration: 1, oxygen: { bulk: 0 } }, { backend });
    expect(starved.summary.strains[0].live).toBe(8000);
  });

  test("a newborn has a clock of its own", async () => {
    const scenario = { ...RICH, film: { ...film, width: 500 }, duration: 6, strains: [{ name: "a", switchIn: 0.1 }] };
    const { summary } = await simulate(scenario, { backend });
    expect(summary.births).toBeGreaterThan(6000);
    expect(summary.strains[0].live / summary.live).toBeCloseTo(1 - Math.exp(-0.6), 1);
  });

  test("a rate that the step cannot follow gets a note", async () => {
    const scenario = { ...still, film: { width: 4, height: 2 }, duration: 0.1, strains: [{ name: "a", switchIn: 20 }] };
    expect((await simulate(scenario, { backend })).summary.notes.join()).toMatch(/too seldom for 20 \/h.*below 0.01 h/);
  });
});

describe.each(COSTLY_BACKENDS)("the breathing dead (%s)", (backend) => {
  const parameters = { ...RICH.parameters, deadRespirationHalfLife: 2 };

  test.each(["individual", "relative", "expected"])(
    "halve their demand each half-life, under %s death",
    async (death) => {
      // Full-grown cells, all dead within the first step.
      const initial = { volume: 1, hazard: 1000 };
      const film = { shape: "flat", width: 4, height: 100 };
      const engine = await startEngine({ film, initial, parameters, rules: { death, division: false } }, backend);
      const base = () => engine.world.arrays.shared.oxygen[engine.world.grid.index(0, 0)];
      const levels = [base()];
      for (let step = 1; step <= 120; step++) {
        engine.advanceTo(step / 30);
        if (step % 60 > 0) continue;
        expect(sum(engine.world.arrays.shared.biomass) / 400 / 0.5 ** ((engine.time - 1 / 60) / 2)).toBeCloseTo(1, 3);
        levels.push(base());
      }
      expect(levels[0] < levels[1] / 3 && levels[1] < levels[2] / 2 && levels[2] < 0.2).toBe(true);
    },
  );

  test("take their demand along when they are shifted", async () => {
    const initial = { ...RICH.initial, hazard: 0.3, volume: [0.5, 1] };
    const scenario = {
      ...RICH,
      parameters,
      initial,
      film: { width: 30, height: 12 },
      rules: { reabsorbNeighbours: 9 },
    };
    const engine = await startEngine(scenario, backend);
    let demand = 0;
    around(engine, "rules", (run, { hours }) => {
      const { cells, shared } = engine.world.arrays;
      const volumes = Array.from(shared.deaths.subarray(0, engine.events.deaths), (cell) => cells.volume[cell]);
      demand = demand * 0.5 ** (hours / 2) + sum(volumes) * 0.5 ** (hours / 4);
      run();
    });
    for (let step = 1; step <= 180; step++) engine.advanceTo(step / 30);
    const { grid, lattice, arrays } = engine.world;
    const plain = grid.unpack(arrays.shared.deadBiomass, new Float32Array(lattice.contents.length));
    expect(Math.min(engine.tally.births, engine.tally.deaths)).toBeGreaterThan(200);
    expect(plain.every((value, place) => value > 0 === (lattice.contents[place] === Content.dead))).toBe(true);
    expect(sum(plain) / demand).toBeCloseTo(1, 4);
  });
});

describe.each(COSTLY_BACKENDS)("a drug that binds (%s)", (backend) => {
  const harmless = { name: "a", target: "all", toxicity: 0, referenceConcentration: 1, inhibition: 1e15 };

  test("enters as by diffusion slowed by 1 + capacity/halfMax, while little is bound", async () => {
    const drugs = [
      { ...harmless, diffusivity: 10, dosing: { constant: 1 }, binding: { capacity: 9.9e6, halfMax: 1e5 } },
    ];
    const scenario = { film: { shape: "flat", width: 2, height: 100 }, oxygen: { bulk: 0 }, initial: { hazard: 0 } };
    const result = await simulate({ ...scenario, drugs, duration: 2 }, { backend });
    expect(result.timeseries[0]).toMatchObject({ a_mean_mg_l: 0, a_bound_mg_l: 0 });
    const taken = (2 * Math.sqrt((360 * 2) / Math.PI)) / 100;
    expect(rowAt(result, 2).a_mean_mg_l / taken).toBeCloseTo(1, 2);
    expect(rowAt(result, 2).a_bound_mg_l / rowAt(result, 2).a_mean_mg_l).toBeCloseTo(99, 2);
  });

  test("is in balance with what crosses the surface, is used up and detaches, as cells divide and are reabsorbed", async () => {
    const binding = { capacity: 1000, halfMax: 1 };
    const scenario = {
      ...RICH,
      film: { width: 40, height: 16, boundaryLayer: 3 },
      initial: { ...RICH.initial, hazard: 0.2, volume: [0.5, 1] },
      detachment: { erosion: 0.005 },
      drugs: [{ ...harmless, diffusivity: 2, dosing: { constant: 10, until: 2 }, binding }],
    };
    const engine = await startEngine(scenario, backend);
    const amountAt = (free) => free + (1000 * free) / (free + 1);
    const held = ({ arrays } = engine.world) => sum(Array.from(arrays.drugs[0].field, amountAt));
    let [entered, left] = [0, 0];
    around(engine, "drugs", (run, { hours, bulks: [bulk] }) => {
      run();
      const { levels, drugs, shared } = engine.world.arrays;
      drugs[0].field.forEach((free, at) => {
        entered += hours * (2 * 3600 * levels[0].tie[at] * (bulk - free) - shared.drugSink[at] * free);
      });
    });
    const { leave } = Object.getPrototypeOf(engine.world);
    const errors = [];
    for (let step = 1; step <= 120; step++) {
      engine.world.leave = function (x, y, z) {
        left += amountAt(this.arrays.drugs[0].field[this.grid.index(x, y, z)]);
        leave.call(this, x, y, z);
      };
      engine.advanceTo(step / 30);
      errors.push(Math.abs(held() / (entered - left) - 1));
    }
    const { births, deaths } = engine.tally;
    expect(engine.world.lattice.contents.filter((content) => content === Content.dead).length).toBeLessThan(deaths / 2);
    expect(Math.min(births, left / 500)).toBeGreaterThan(30);
    expect(largest(errors)).toBeLessThan(1e-3);
  });

  test("fills a thick film in one step, however sharp its front", async () => {
    const drugs = [
      { ...harmless, diffusivity: 1e8, dosing: { constant: 1e7 }, binding: { capacity: 1e7, halfMax: 1e-9 } },
    ];
    const { timeseries } = await simulate(
      { duration: "2 min", film: { shape: "flat", width: 1, height: 600 }, drugs },
      { backend },
    );
    expect(timeseries[1].a_bound_mg_l / 1e7).toBeCloseTo(1, 5);
  });

  test("is halved at division", async () => {
    const drugs = [{ ...harmless, dosing: { constant: 3 }, binding: { capacity: 100, halfMax: 1 } }];
    const simulation = await createSimulation(
      { ...RICH, film: { shape: "flat", width: 1, height: 1 }, drugs },
      { backend },
    );
    while (simulation.cells.count === 1) simulation.step();
    const {
      drugs: [free],
      bound,
    } = simulation.snapshot();
    for (const tile of [0, 1]) expect(free.values[tile] + bound[0].values[tile]).toBeCloseTo(78 / 2, 2);
  });

  test("stops the run if its solve fails", async () => {
    const drugs = [{ ...harmless, binding: { capacity: 100, halfMax: 1 } }];
    const simulation = await createSimulation({ film: { width: 20, height: 10 }, drugs }, { backend });
    const { arrays, grid } = simulation.engine.world;
    arrays.drugs[0].field[grid.index(26, 3)] = Number.NaN;
    expect(() => simulation.step()).toThrow(/The a field is no longer a number/);
  });
});

test.each(COSTLY_BACKENDS)(
  "cells and maps give the same adaptation, which is in the active layer (%s)",
  async (backend) => {
    const drugs = [
      { name: "tobramycin", dosing: { constant: 0 } },
      { name: "colistin", dosing: { constant: 1 } },
    ];
    const film = { shape: "flat", width: 4, height: 120 };
    const simulation = await createSimulation({ defaults: "laboratory", duration: 1, film, drugs }, { backend });
    while (simulation.step());
    const [{ x, y, adaptation }, snapshot] = [simulation.cells, simulation.snapshot()];
    expect([adaptation[0], snapshot.adaptation[0], snapshot.bound]).toEqual([null, null, undefined]);
    expect(adaptation[1].map((_, cell) => snapshot.adaptation[1].values[4 * y[cell] + x[cell]])).toEqual(adaptation[1]);
    expect(largest(adaptation[1].filter((_, cell) => y[cell] < 30))).toBe(0);
    expect(largest(adaptation[1])).toBeCloseTo(1 - Math.exp(-0.6 / 6), 1);
  },
);
