// The twin against WASM, on a short run of each thing that a kernel does.
import { expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import { BACKENDS, expectSound } from "../support.js";

const MOUND = { width: 40, height: 18, tile: 2 };
const AGEING = {
  film: MOUND,
  drugs: [{ name: "ceftazidime", saturation: { halfMax: 2, hill: 2 } }, { name: "colistin" }],
  strains: [{ name: "s", fraction: 0.3, maintenance: 2, drugs: { ceftazidime: { enzyme: 1e6, efflux: 4 } } }],
};
const LIVING = {
  defaults: "laboratory",
  film: MOUND,
  detachment: { erosion: 0.005 },
  drugs: [
    { name: "colistin", dosing: { constant: 2 } },
    { name: "tobramycin", dosing: { peak: 2, halfLife: 1 }, diffusivity: 20, binding: { capacity: 99, halfMax: 1 } },
  ],
  strains: [{ name: "persister", fraction: 0.1, growth: 0, switchIn: 0.3, switchOut: 0.5, mutationRate: 0.1 }],
};
const EXPECTED = { rules: { death: "expected" } };

test.each(
  Object.entries({
    "ageing drugs and an enzyme": { ...AGEING, ...EXPECTED },
    "relative death, and oxygen for EPS": {
      ...AGEING,
      rules: { death: "relative" },
      oxygen: { uptake: "growth-and-eps" },
    },
    "steps that are cut into parts": { ...AGEING, ...EXPECTED, step: 0.5 },
    "a living film": LIVING,
    "a living film under expected death": { ...LIVING, ...EXPECTED },
    "a living film in space": { ...LIVING, film: { ...MOUND, length: 20, tile: 4 }, step: 0.1 },
    layers: { ...LIVING, system: "layers" },
  }),
)("the two backends agree on %s", async (_, keys) => {
  const scenario = { ...keys, duration: 1, output: { snapshots: [1] } };
  const [wasm, twin] = await Promise.all(BACKENDS.map((backend) => simulate(scenario, { backend })));
  expect([wasm.summary.backend, twin.summary.backend]).toEqual(BACKENDS);
  if (!scenario.system) expectSound(twin);
  expect(wasm.summary.dead).toBeGreaterThan(1);
  const rowsOf = ({ timeseries, profile }) => [timeseries.at(-1), ...profile];
  const twinRows = rowsOf(twin);
  for (const [at, row] of rowsOf(wasm).entries())
    for (const [column, value] of Object.entries(row))
      expect(Math.abs(twinRows[at][column] - value), column).toBeLessThanOrEqual(1e-4 * Math.abs(value));
});
