import { expect } from "vitest";

export const BROTH = { defaults: "laboratory", system: "broth" };
export const LAYERS = { defaults: "laboratory", system: "layers" };
export const PERSISTER = { name: "persister", fraction: 1e-4, growth: 0, switchIn: 1e-4, switchOut: 0.5 };

/** r at e = f in the laboratory's air-saturated medium, /h. */
export const GROWTH = (1.705 * (6.8 / 6.9) - 0.1266 * 0.9766) / (6.8 / 6.9 + 0.9766);

/** A drug that is at once inside the cells, at a level that saturates its kill. */
export const saturating = (rate, restingRate = rate) => ({
  initial: { drugLoad: "equilibrium" },
  drugs: [
    { name: "a", kill: { rate, restingRate, halfMax: 1e-9, hill: 2 }, inhibition: 1e15, dosing: { constant: 1 } },
  ],
});

export function expectNear(value, exact, share) {
  expect(Math.abs(value / exact - 1), `${value} against ${exact}`).toBeLessThan(share);
}

/** What holds for every run of broth or layers. */
export function expectSoundAmounts({ timeseries, profile, layers = [], summary }) {
  const faults = [];
  for (const row of [...timeseries, ...profile]) {
    for (const [column, value] of Object.entries(row)) {
      const sound = column.startsWith("log10_")
        ? (value === null) === (row.live === 0) && Number.isFinite(value ?? 0)
        : (column === "energy" && value === null) || (Number.isFinite(value) && value >= 0);
      if (!sound) faults.push(`${column} = ${value} at ${row.time_h} h`);
    }
  }
  for (const row of timeseries) {
    const total = summary.initial_cells + timeseries[0].dead + row.births;
    if (Math.abs(row.live + row.dead + row.detached - total) > 1e-8 * total)
      faults.push(`the count at ${row.time_h} h`);
    const strains = summary.strains.reduce((sum, { name }) => sum + row[`live_${name}`], row.wild_type ?? row.live);
    for (const parts of [strains, row.active + row.producers + row.dormant])
      if (Math.abs(parts - row.live) > 1e-9 * row.live) faults.push(`the parts at ${row.time_h} h`);
  }
  for (const { time_h, top_um, live, oxygen, drugs } of layers) {
    if (
      ![top_um, live, oxygen, ...drugs].every((values) => values.every((value) => Number.isFinite(value) && value >= 0))
    )
      faults.push(`a layer at ${time_h} h`);
  }
  expect(faults).toEqual([]);
}
