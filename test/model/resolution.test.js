// The coarse level that carries the smooth fields must not change the answer.
import { describe, expect, test } from "vitest";
import { createSimulation, restoreSimulation } from "../../src/index.ts";
import { advanceClosedFields } from "../../src/model/lattice/fields.ts";
import { uniform } from "../../src/model/lattice/random.ts";
import { moveToDepth } from "../../src/model/lattice/resolution.ts";
import { takeSnapshot } from "../../src/model/lattice/snapshot.ts";
import { tileValues } from "../../src/model/results.ts";
import { COSTLY_BACKENDS, drawn, LONG, largest, RICH, sculpted, startEngine } from "../support.js";

const noise = (x, y, z = 0) => uniform(x + 1000 * y + 1e6 * z, 1);
/** A rough surface, with pores under it and specks over it. */
const isRagged = (top, pores) => (x, y, z) =>
  y < top + 12 * Math.sin(x / 17) + 8 * noise(x, y + 500, z) ? noise(x, y, z) > pores : noise(x, y, z) < 0.02;
const growing = { ...RICH, initial: { ...RICH.initial, volume: [0.5, 1] }, rules: {}, drugs: [{ name: "colistin" }] };

/** Keeps an engine's fields on the tiles for good. */
function onTiles(engine) {
  moveToDepth(engine.world, 0);
  engine.stages = engine.stages.with(0, { run: ({ hours }) => advanceClosedFields(engine.world, hours) });
  return engine;
}

describe.each(COSTLY_BACKENDS)("smooth fields (%s)", (backend) => {
  const base = { film: { width: 300, height: 90 }, rules: { death: "expected" }, drugs: [{ name: "ceftazidime" }] };
  const ragged = drawn(200, 100, isRagged(70, 0.15));

  test.each([
    ["the defaults", {}, { depth: 4, byTile: false }],
    ["a slow drug", { drugs: [{ name: "ceftazidime", diffusivity: 5 }] }, { depth: 4, byTile: true }],
    [
      "steep degradation",
      { parameters: { degradationCoefficient: 1, degradationEffect: 0, degradationWashout: 300 } },
      { refined: true },
    ],
    ["slow EPS", { parameters: { epsDiffusivity: 100 } }, { depth: 1, byTile: false }],
    [
      "next to no EPS at the start",
      { initial: { diffusedEps: 1e-5 }, film: { width: 600, height: 60 }, oxygen: { bulk: 0.015 } },
      { depth: 4 },
    ],
    ["a ragged film", { film: ragged }, { depth: 4, byTile: false, lodged: true }],
    ["a film that is nearly in bits", { film: drawn(200, 100, isRagged(70, 0.33)) }, {}],
    [
      "a ragged film and a slow drug",
      { film: ragged, drugs: [{ name: "ceftazidime", diffusivity: 0.5 }] },
      { depth: 4, byTile: true, lodged: true },
    ],
    ["a ragged film in space", { film: sculpted(60, 12, 40, isRagged(20, 0.3)) }, { depth: 4, lodged: true }],
    [
      "only small colonies, and a slow drug",
      { film: drawn(200, 30, (x) => x % 40 > 9), drugs: [{ name: "ceftazidime", diffusivity: 2 }] },
      { depth: 4, byTile: true, lodged: true },
    ],
    ["specks that grow into a film", { ...growing, film: drawn(100, 50, isRagged(20, 0.1)) }, { lodged: true }],
    [
      "colonies that meet",
      { ...growing, film: drawn(125, 20, (x) => x < 60 || x > 65) },
      { depth: 4, refined: true, colonies: 1 },
    ],
  ])("with %s they are within the tolerance of a solve on every tile", async (_, changes, expected) => {
    const engines = [
      await startEngine({ ...base, ...changes }, backend),
      onTiles(await startEngine({ ...base, ...changes }, backend)),
    ];
    // The fields as the cells meet them. After the rules, colonies that have just merged are yet to be evened out.
    const seen = [];
    for (const [at, engine] of engines.entries())
      engine.stages = engine.stages.toSpliced(2, 0, { run: () => seen.splice(at, 1, takeSnapshot(engine)) });
    const errors = [];
    const depths = [engines[0].world.depth];
    for (let step = 1; step <= (changes.rules ? 33 : LONG ? 20 : 10); step++) {
      for (const engine of engines) engine.advanceTo(step / 30);
      depths.push(engines[0].world.depth);
      const [coarse, fine] = seen.map((snapshot) => snapshot.space ?? snapshot);
      const error = (pick, floor) => {
        const [rough, exact] = [coarse, fine].map((snapshot) => tileValues(snapshot, pick(snapshot)));
        return largest(
          exact.map((value, place) =>
            fine.types[place] ? Math.abs(rough[place] - value) / Math.max(value, floor) : 0,
          ),
        );
      };
      errors.push(
        error(({ eps }) => eps, 0),
        error(({ degradation }) => degradation, 1),
        error(({ drugs }) => drugs[0], 0),
      );
    }
    expect(largest(errors)).toBeLessThan(1e-3);
    const [means, exactMeans] = engines.map((engine) => engine.census());
    expect(means.eps_diffused_mg_l / exactMeans.eps_diffused_mg_l).toBeCloseTo(1, 3);
    const { depth, drugsByTile, nodes } = engines[0].world;
    expect({
      depth,
      refined: Math.min(...depths) < depths[0],
      byTile: drugsByTile[0],
      lodged: nodes.lodgeCount > 0,
      colonies: nodes.colonyCount,
    }).toMatchObject(expected);
  });

  test("small colonies with unlike EPS dilute each other's damage when they merge, as they do on the tiles", async () => {
    const scenario = {
      ...growing,
      parameters: { degradationEffect: 0, epsEnergyMax: 2 },
      initial: { ...growing.initial, hazard: 0.1 },
      film: { shape: "scattered", width: 100, count: 20 },
      strains: [{ name: "slow", fraction: 0.4, growth: 0.3 }],
      drugs: [],
    };
    const hazards = [];
    for (const engine of [await startEngine(scenario, backend), onTiles(await startEngine(scenario, backend))]) {
      for (let step = 1; step <= 240; step++) engine.advanceTo(step / 30);
      hazards.push(engine.cells().hazard.reduce((sum, hazard) => sum + hazard));
    }
    expect(Math.abs(hazards[0] / hazards[1] - 1)).toBeLessThan(2e-3);
  });

  test("a node never joins two large colonies, nor two arms that meet far away", async () => {
    const nodesOf = async (isCell) => (await startEngine({ film: drawn(128, 90, isCell) }, backend)).world.nodes;
    expect(await nodesOf((x) => x !== 54)).toMatchObject({ depth: 1, colonyCount: 2 });
    expect(await nodesOf((x, y) => x !== 54 || y < 5)).toMatchObject({ depth: 1, colonyCount: 1 });
    expect(await nodesOf((x, y) => x !== 54 || y < 80)).toMatchObject({ depth: 4, colonyCount: 1 });
  });

  test("a ragged film that grows, sheds and outgrows its lattice carries on from any checkpoint to the bit", async () => {
    const film = drawn(70, 14, (x, y) => (y < 12 && x > 12 && x < 68) || (y < 3 && x % 5 === 2));
    const scenario = { ...growing, film, duration: 4, detachment: { erosion: 1e-4 } };
    const straight = await createSimulation(scenario, { backend });
    let resumed = await createSimulation(scenario, { backend });
    for (let step = 0; straight.step() | resumed.step(); step++)
      if (step % 7 === 0) resumed = await restoreSimulation(resumed.save());
    expect(straight.fields.height).toBeGreaterThan(30);
    expect(resumed.timeseries).toEqual(straight.timeseries);
    expect(Buffer.compare(resumed.save(), straight.save())).toBe(0);
  });
});
