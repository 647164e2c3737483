// The coarse level that carries the smooth fields must not change the answer.
import { describe, expect, test } from "vitest";
import { refine } from "../../src/model/lattice/resolution.ts";
import { takeSnapshot } from "../../src/model/lattice/snapshot.ts";
import { tileValues } from "../../src/model/results.ts";
import { COSTLY_BACKENDS, drawn, largest, startEngine } from "../support.js";

describe.each(COSTLY_BACKENDS)("smooth fields (%s)", (backend) => {
  const base = { film: { width: 300, height: 90 }, rules: { death: "expected" }, drugs: [{ name: "ceftazidime" }] };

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
  ])("with %s they are within the tolerance of a solve on every tile", async (_, changes, expected) => {
    const engines = [
      await startEngine({ ...base, ...changes }, backend),
      await startEngine({ ...base, ...changes }, backend),
    ];
    while (engines[1].world.depth > 0) refine(engines[1].world);
    engines[1].world.kernels.deposit(engines[1].world.population);
    const errors = [];
    const firstDepth = engines[0].world.depth;
    for (let step = 1; step <= 20; step++) {
      for (const engine of engines) engine.advanceTo(step / 30);
      const [coarse, fine] = engines.map(takeSnapshot);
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
    const { depth, drugsByTile } = engines[0].world;
    expect({ depth, refined: depth < firstDepth, byTile: drugsByTile[0] }).toMatchObject(expected);
  });

  test("a node never joins two colonies", async () => {
    const { world } = await startEngine({ ...base, film: drawn(64, 30, (x) => x !== 22) }, backend);
    expect(world).toMatchObject({ depth: 1, colonyCount: 2 });
  });
});
