// One row of the time series.
import { CellFlag, type Level } from "../../kernels/layout.ts";
import type { Engine } from "../engine.ts";
import { Content } from "../lattice.ts";
import { rounded, type TimeseriesRow } from "../results.ts";
import type { World } from "../world.ts";

const FLAG_VALUES = 16;
/** The paper's rule: oxygen has penetrated to where its gradient is this share of the largest. */
const PENETRATION_SHARE = 0.05;
/** With this much of it left at the base, its gradient is too slight to judge, and it has reached all the way. */
const UNDEPLETED_SHARE = 0.99;

/** Weights summed by the value of the flags, and by strain; and attached EPS. */
function countCells({ arrays, slots, scenario }: World): {
  byFlags: Float64Array;
  byStrain: Float64Array;
  attached: number;
} {
  const { flags, strain, attachedEps, cumulativeHazard } = arrays.cells;
  const weighted = scenario.rules.death === "expected";
  const hasStrains = scenario.strains.length > 0;
  const byFlags = new Float64Array(FLAG_VALUES);
  const byStrain = new Float64Array(1 + scenario.strains.length);
  let attached = 0;
  for (let cell = 0; cell < slots; ) {
    // Neighbours are mostly of one type, so a run is summed before it is filed.
    const state = flags[cell];
    let total = 0;
    for (; cell < slots && (flags[cell] === state || flags[cell] === 0); cell++) {
      if (flags[cell] === 0) continue;
      const weight = weighted ? Math.exp(-cumulativeHazard[cell]) : 1;
      total += weight;
      attached += weight * attachedEps[cell];
      if (hasStrains) byStrain[strain[cell]] += weight;
    }
    byFlags[state] += total;
  }
  return { byFlags, byStrain, attached };
}

/** The mean of a field over the film. */
export function filmMean({ grid, volume }: Level, values: Float32Array | Float64Array): number {
  let tiles = 0;
  let total = 0;
  for (let at = 0; at < grid.length; at++) {
    tiles += volume[at];
    total += volume[at] * values[at];
  }
  return total / tiles;
}

/** In tiles, down the tallest column of the film. */
function oxygenDepth({ lattice, grid, arrays, scenario }: World): number {
  if (scenario.oxygen.bulk === 0) return 0;
  const { contents, columns, height } = lattice;
  const summit: number[] = [];
  for (let x = 0; x < columns; x++) if (contents[(height - 1) * columns + x] !== Content.fluid) summit.push(x);
  const x = summit[summit.length >> 1];
  const at = (y: number): number => arrays.shared.oxygen[grid.index(x, y)];
  // One gradient for each face, from the surface to the closed base.
  const gradients = [(1 - at(height - 1)) / (0.5 + scenario.film.boundaryLayer / scenario.film.tile)];
  for (let y = height - 1; y > 0 && contents[(y - 1) * columns + x] !== Content.fluid; y--)
    gradients.push(at(y) - at(y - 1));
  gradients.push(0);
  const steepest = gradients.reduce((best, gradient, face) => (gradient > gradients[best] ? face : best), 0);
  const tiles = gradients.length - 1;
  if (at(height - tiles) > UNDEPLETED_SHARE * at(height - 1)) return tiles;
  const limit = PENETRATION_SHARE * gradients[steepest];
  const face = gradients.findIndex((gradient, index) => index > steepest && gradient <= limit);
  return face - (limit - gradients[face]) / (gradients[face - 1] - gradients[face]);
}

function coverage({ lattice: { contents, shape } }: World): number {
  return (
    contents.subarray(shape.margin, shape.margin + shape.baseWidth).filter((content) => content !== Content.fluid)
      .length / shape.baseWidth
  );
}

export function takeCensus({ world, time, tally, curves }: Engine): TimeseriesRow {
  const { scenario, arrays } = world;
  const { byFlags, byStrain, attached } = countCells(world);
  const having = (wanted: number, unwanted = 0): number =>
    byFlags.reduce((sum, weight, state) => (state & wanted && !(state & unwanted) ? sum + weight : sum), 0);
  const live = Math.min(having(CellFlag.live), tally.initial + tally.births);
  const row: TimeseriesRow = {
    time_h: time,
    live: rounded(live),
    dead: rounded(tally.initial + tally.births - live),
    active: rounded(having(CellFlag.live, CellFlag.producer | CellFlag.dormant)),
    producers: rounded(having(CellFlag.producer)),
    dormant: rounded(having(CellFlag.dormant)),
    births: tally.births,
    log10_survival: live > 0 ? rounded(Math.log10(live) - Math.log10(tally.initial), 9) : null,
    eps_attached: rounded(attached, 7),
    eps_diffused_mg_l: rounded(filmMean(arrays.levels[world.depth], arrays.shared.diffusedEps), 9),
    height_um: rounded(world.lattice.height * scenario.film.tile),
    coverage: rounded(coverage(world), 7),
    oxygen_depth_um: rounded(oxygenDepth(world) * scenario.film.tile, 4),
  };
  scenario.drugs.forEach(({ name }, drug) => {
    const bulk = curves[drug].level(time);
    row[`${name}_bulk_mg_l`] = rounded(bulk, 9);
    row[`${name}_mean_mg_l`] =
      bulk > 0 ? rounded(bulk * filmMean(arrays.levels[world.drugDepth(drug)], arrays.drugs[drug].field), 7) : 0;
  });
  scenario.strains.forEach(({ name }, strain) => {
    row[`live_${name}`] = rounded(byStrain[1 + strain]);
  });
  return row;
}
