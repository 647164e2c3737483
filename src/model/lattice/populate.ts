// The cells at t = 0.
import { mix } from "../../kernels/hash.ts";
import { CellFlag } from "../../kernels/state.ts";
import { equilibriumRatios } from "../common/cells.ts";
import { Content } from "./lattice.ts";
import { derive, Purpose, shuffled, stepKey, uniform } from "./random.ts";
import { thresholdAtBirth } from "./rules/death.ts";
import { startClocks } from "./rules/switching.ts";
import type { World } from "./world.ts";

/** Whole numbers of cells in the given shares: each running total is rounded, so none is off by a whole cell. */
function exactCounts(shares: readonly number[], total: number): number[] {
  let sum = 0;
  let given = 0;
  return shares.map((share) => {
    sum += share;
    const count = Math.min(total, Math.round(sum * total)) - given;
    given += count;
    return count;
  });
}

/** Draws by the order of places, so that a seed's strains do not depend on how the slots are sorted. */
function placeStrains(world: World): void {
  const { strains, seed } = world.scenario;
  const { contents, cellAt } = world.lattice;
  const counts = exactCounts(
    strains.map((strain) => strain.fraction),
    world.slots,
  );
  const cells = cellAt.filter((_, place) => contents[place] === Content.live);
  const chosen = shuffled(
    cells.length,
    counts.reduce((sum, count) => sum + count),
    stepKey(seed, 0, Purpose.strain),
  );
  let at = 0;
  counts.forEach((count, strain) => {
    for (const end = at + count; at < end; at++) world.arrays.cells.strain[cells[chosen[at]]] = strain + 1;
  });
}

/** Gives the live tiles of part of a line their cells, each with its key. */
function seatRun(world: World, y: number, z: number, left: number, right: number): void {
  const { lattice, grid, arrays, scenario } = world;
  const { contents, cellAt, shape } = lattice;
  const { tile, node, key } = arrays.cells;
  const rowKey = derive(mix(scenario.seed), y);
  const lineKey = shape.slices > 1 ? derive(rowKey, z - shape.frontMargin) : rowKey;
  const start = lattice.placeOf(0, y, z);
  let cell = world.slots;
  for (let x = left; x < right; x++) {
    if (contents[start + x] !== Content.live) continue;
    cellAt[start + x] = cell;
    tile[cell] = grid.index(x, y, z);
    node[cell] = world.nodeAt(x, y, z);
    key[cell++] = derive(lineKey, x - shape.margin);
  }
  world.slots = cell;
}

/** Draws the volume and the lifespan of the cells from `first` on. Returns their volume. */
function drawCells({ scenario: { initial, rules }, arrays, slots }: World, first: number): number {
  const { key, tile, volume, threshold } = arrays.cells;
  const { biomass, oxygen } = arrays.shared;
  const least = Array.isArray(initial.volume) ? initial.volume[0] : initial.volume;
  const most = Array.isArray(initial.volume) ? initial.volume[1] : initial.volume;
  let total = 0;
  for (let cell = first; cell < slots; cell++) {
    const drawn = least + (most - least) * uniform(key[cell], Purpose.volume);
    biomass[tile[cell]] = volume[cell] = drawn;
    threshold[cell] = thresholdAtBirth(rules, key[cell]);
    // Newton's method rises steadily to the oxygen solution from below.
    oxygen[tile[cell]] = 0;
    total += drawn;
  }
  return total;
}

/** Gives each live tile its cell, with all that does not depend on a field, and starts the fields. */
export function populate(world: World): void {
  const { initial, parameters, strains } = world.scenario;
  const { cells, shared } = world.arrays;
  let totalVolume = 0;
  world.forEachRun((y, z, left, right) => {
    const first = world.slots;
    seatRun(world, y, z, left, right);
    totalVolume += drawCells(world, first);
  });
  cells.flags.fill(CellFlag.live, 0, world.slots);
  cells.hazard.fill(initial.hazard, 0, world.slots);
  cells.aging.fill(initial.aging, 0, world.slots);
  cells.acclimation.fill(initial.acclimation, 0, world.slots);
  shared.diffusedEps.fill(
    (initial.diffusedEps * parameters.cellDensity * totalVolume) / world.slots,
    0,
    world.population.nodes,
  );
  if (strains.length > 0) placeStrains(world);
  startClocks(world, 0);
}

/** Starts a drug's field at its bulk level, or at 0 if it binds. That or an enzyme makes it steep, and so kept by tile. */
export function startDrugField(world: World, index: number): void {
  const { field, enzyme } = world.arrays.drugs[index];
  const binds = world.scenario.drugs[index].binding !== undefined;
  world.drugsByTile[index] ||= binds || enzyme.some((rate) => rate > 0);
  field.fill(binds ? 0 : 1, 0, world.drugsByTile[index] ? world.grid.length : world.population.nodes);
}

/** e(0) = energyScale × f, once oxygen is solved. */
export function setEnergies(world: World): void {
  const { initial, oxygen, parameters } = world.scenario;
  const { energy, tile, key } = world.arrays.cells;
  const field = world.arrays.shared.oxygen;
  for (let cell = 0; cell < world.slots; cell++) {
    const level = oxygen.bulk * field[tile[cell]];
    const noise = initial.energyNoise * (2 * uniform(key[cell], Purpose.energy) - 1);
    energy[cell] = (initial.energyScale * (1 + noise) * level) / (level + parameters.oxygenHalfSaturation);
  }
}

/** c(0) = C_a × influx/efflux, once the drug's field is solved. */
export function loadDrug(world: World, index: number, bulk: number): void {
  const { field, inside } = world.arrays.drugs[index];
  const { tile, node, strain } = world.arrays.cells;
  const places = world.drugsByTile[index] ? tile : node;
  const ratios = equilibriumRatios(world.scenario.drugs[index], world.scenario);
  for (let cell = 0; cell < world.slots; cell++) inside[cell] = bulk * field[places[cell]] * ratios[strain[cell]];
}
