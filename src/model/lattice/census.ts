// One row of the time series.

import { CellFlag } from "../../kernels/state.ts";
import { facesReached } from "../common/oxygen.ts";
import type { DrugLevels } from "../record/row.ts";
import { type FirstFigures, rounded, type TimeseriesRow } from "../results.ts";
import { boundLevels } from "./binding.ts";
import type { LatticeEngine } from "./engine.ts";
import type { Lattice } from "./lattice.ts";
import { coverage, logDensity, type Structure, structureOf, thickestColumn } from "./structure.ts";
import type { World } from "./world.ts";

/** Places in the sums over the live cells; each strain's weight follows them. */
enum Sum {
  active,
  producers,
  dormant,
  attachedEps,
  strains,
}

/** Few cells a call, so that the engine compiles this as a whole, and not only its loop. */
const CELLS_A_CALL = 1024;

function sumCells({ arrays, scenario }: World, start: number, end: number, sums: Float64Array): void {
  const { flags, strain, attachedEps, cumulativeHazard } = arrays.cells;
  const weighted = scenario.rules.death === "expected";
  const hasStrains = scenario.strains.length > 0;
  let active = 0;
  let producers = 0;
  let dormant = 0;
  let attached = 0;
  for (let cell = start; cell < end; cell++) {
    const state = flags[cell];
    const weight = weighted && state !== 0 ? Math.exp(-cumulativeHazard[cell]) : state & CellFlag.live;
    if (state & CellFlag.producer) producers += weight;
    else if (state & CellFlag.dormant) dormant += weight;
    else active += weight;
    attached += weight * attachedEps[cell];
    if (hasStrains) sums[Sum.strains + strain[cell]] += weight;
  }
  sums[Sum.active] += active;
  sums[Sum.producers] += producers;
  sums[Sum.dormant] += dormant;
  sums[Sum.attachedEps] += attached;
}

/** Apart from the row's other figures, so that only this is compiled for speed. */
function sumAllCells(world: World): Float64Array {
  const sums = new Float64Array(Sum.strains + 1 + world.scenario.strains.length);
  for (let start = 0; start < world.slots; start += CELLS_A_CALL)
    sumCells(world, start, Math.min(world.slots, start + CELLS_A_CALL), sums);
  return sums;
}

/** The mean of a field over the film, given the tiles of each node. */
export function filmMean(volume: Float32Array, values: Float32Array | Float64Array): number {
  let tiles = 0;
  let total = 0;
  for (let at = 0; at < volume.length; at++) {
    tiles += volume[at];
    total += volume[at] * values[at];
  }
  return tiles > 0 ? total / tiles : 0;
}

interface Outline {
  readonly changes: number;
  readonly structure: Structure;
  readonly covered: number;
  readonly thickest: ReturnType<typeof thickestColumn> | null;
}

/** What was last measured of each lattice's shape. Deaths do not change it. */
const outlines = new WeakMap<Lattice, Outline>();

function outlineOf({ lattice, scenario }: World): Outline {
  const { changes, height } = lattice;
  let outline = outlines.get(lattice);
  if (outline?.changes === changes) return outline;
  const structure = structureOf(lattice, scenario.film.tile);
  outline = { changes, structure, covered: coverage(lattice), thickest: height > 0 ? thickestColumn(lattice) : null };
  outlines.set(lattice, outline);
  return outline;
}

/** In tiles, down the thickest part of the film. */
function oxygenDepth({ grid, arrays, scenario }: World, { thickest }: Outline): number {
  if (scenario.oxygen.bulk === 0 || !thickest) return 0;
  const { x, y: top, z, tiles } = thickest;
  const at = (y: number): number => arrays.shared.oxygen[grid.index(x, y, z)];
  // One gradient for each face, from the surface to the closed base.
  const gradients = [(1 - at(top)) / (0.5 + scenario.film.boundaryLayer / scenario.film.tile)];
  for (let y = top; y > top + 1 - tiles; y--) gradients.push(at(y) - at(y - 1));
  gradients.push(0);
  return facesReached(gradients, at(top), at(top + 1 - tiles));
}

function drugLevels(world: World, drug: number, bulk: number): DrugLevels {
  const { volume } = world.arrays.levels[world.drugDepth(drug)];
  const unit = world.unitOf(drug, bulk);
  const bound = boundLevels(world, drug);
  return {
    bulk: rounded(bulk, 9),
    mean: unit > 0 ? rounded(unit * filmMean(volume, world.arrays.drugs[drug].field), 7) : 0,
    bound: bound ? rounded(filmMean(volume, bound), 7) : 0,
  };
}

export function takeCensus({ world, time, tally, curves, makeRow }: LatticeEngine): TimeseriesRow {
  const { scenario, arrays, lattice } = world;
  const sums = sumAllCells(world);
  const outline = outlineOf(world);
  const [active, producers, dormant, attached] = sums;
  const stayed = tally.initial + tally.births - tally.detached;
  const live = Math.min(active + producers + dormant, stayed);
  const first: FirstFigures = {
    time_h: time,
    live: rounded(live),
    dead: rounded(stayed - live),
    active: rounded(active),
    producers: rounded(producers),
    dormant: rounded(dormant),
    births: tally.births,
    log10_survival: live > 0 ? rounded(Math.log10(live) - Math.log10(tally.startedLive), 9) : null,
    eps_attached: rounded(attached, 7),
    eps_diffused_mg_l: rounded(filmMean(world.nodeTiles, arrays.shared.diffusedEps), 9),
    height_um: rounded(world.lattice.height * scenario.film.tile),
    coverage: rounded(outline.covered, 7),
    oxygen_depth_um: rounded(oxygenDepth(world, outline) * scenario.film.tile, 4),
  };
  const drugs = curves.map((curve, drug) => drugLevels(world, drug, curve.level(time)));
  const strains = Array.from(sums.subarray(Sum.strains), (count) => rounded(count));
  return makeRow(first, drugs, strains, {
    log10_cfu: logDensity(live, lattice.shape, scenario.film.tile),
    detached: rounded(tally.detached),
    ...outline.structure,
  });
}
