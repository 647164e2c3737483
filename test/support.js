import { expect } from "vitest";
import { loadBackend } from "../src/kernels/backends.ts";
import { LatticeEngine } from "../src/model/lattice/engine.ts";
import { TileType } from "../src/model/results.ts";
import { resolveScenario } from "../src/scenario/resolve.ts";

export const BACKENDS = ["wasm", "ts"];

/** Whether a `*.long.test.js` file has imported the suite, which then runs in full. */
export const LONG = expect.getState().testPath.endsWith(".long.test.js");

/** For tests made of long runs, on which the twin is slow. model/backends.test.js holds it to WASM meanwhile. */
export const COSTLY_BACKENDS = LONG ? BACKENDS : ["wasm"];

/** Conditions in which every cell grows as fast as it can, and next to none dies. */
export const RICH = {
  oxygen: { bulk: 6 },
  parameters: { degradationEffect: 0 },
  initial: { hazard: 0, acclimation: 1.6703 },
};

export async function startEngine(scenario, name) {
  const backend = await loadBackend(name);
  expect(backend.name).toBe(name);
  return LatticeEngine.start(resolveScenario(scenario), backend);
}

/** A film from a test of each tile, with y = 0 at the bottom. */
export const drawn = (width, height, isCell) => ({
  shape: "image",
  image: {
    rows: Array.from({ length: height }, (_, row) =>
      Array.from({ length: width }, (_, x) => (isCell(x, height - 1 - row) ? "#" : ".")).join(""),
    ),
  },
});

/** The same in space. `sign` gives a tile's `#`, `x` or `.`, or whether it is a cell. */
export const sculpted = (width, length, height, sign) => ({
  shape: "image",
  image: {
    length,
    rows: Array.from({ length: height * length }, (_, line) =>
      Array.from({ length: width }, (_, x) => sign(x, height - 1 - Math.floor(line / length), line % length))
        .map((tile) => (tile === true ? "#" : tile || "."))
        .join(""),
    ),
  },
});

export const rowAt = ({ timeseries }, hours) => timeseries.find((row) => row.time_h === hours);

export const largest = (values) =>
  values.reduce((most, value) => (value > most || Number.isNaN(value) ? value : most), 0);

/** What holds for every run, whatever its scenario. */
export function expectSound({ scenario, timeseries, profile, snapshots, summary }) {
  const total = (row) => summary.initial_cells + timeseries[0].dead + row.births;
  const near = (a, b, scale) => Math.abs(a - b) <= 1e-9 * scale;
  const faults = [];
  for (const row of [...timeseries, ...profile]) {
    for (const [column, value] of Object.entries(row)) {
      const sound = column.startsWith("log10_")
        ? (value === null) === (row.live === 0) && Number.isFinite(value ?? 0)
        : column === "energy" && value === null
          ? true
          : Number.isFinite(value) && value >= 0;
      if (!sound) faults.push(`${column} = ${value} at ${row.time_h} h`);
    }
  }
  for (const row of timeseries) {
    if (!near(row.live + row.dead + row.detached, total(row), total(row))) faults.push(`the count at ${row.time_h} h`);
    if (!near(row.active + row.producers + row.dormant, row.live, total(row))) faults.push(`types at ${row.time_h} h`);
  }
  for (const snapshot of snapshots) {
    const {
      time_h,
      types,
      oxygen,
      energy,
      eps,
      degradation,
      drugs,
      adaptation = [],
      bound = [],
    } = snapshot.space ?? snapshot;
    if (
      ![oxygen, energy, eps, degradation, ...drugs, ...adaptation, ...bound]
        .filter(Boolean)
        .every(({ values }) => values.every((value) => Number.isFinite(value) && value >= 0))
    )
      faults.push(`a field at ${time_h} h`);
    const row = timeseries.find((candidate) => candidate.time_h === time_h);
    const shown = types.filter((type) => type >= TileType.active && type <= TileType.dormant).length;
    if (row && scenario.rules.death !== "expected" && shown !== row.live) faults.push(`the map at ${time_h} h`);
  }
  expect(faults).toEqual([]);
}
