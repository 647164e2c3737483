// ε, C_e and most drug fields are nearly uniform, so they live on a coarse level: the coarsest that keeps
// them within the tolerance. It is chosen from the diffusion length, and refined when a field gets too rough.
import type { Grid } from "../../kernels/grid.ts";
import type { Level } from "../../kernels/layout.ts";
import { CellFlag } from "../../kernels/state.ts";
import { divides } from "../common/cells.ts";
import { SECONDS_PER_HOUR } from "../common/oxygen.ts";
import type { World } from "./world.ts";

/** Nodes that are 16 tiles across cost next to nothing, and the lattice grows by multiples of 16. */
const COARSEST_DEPTH = 4;

/**
 * Sources vary within a node of side H by less than H²/(d Δt) of one step's change. Colonies that grow would come
 * to share nodes, so they stay on the tiles.
 */
export function deepestAllowed({ scenario, colonyCount }: World): number {
  const { parameters, step, solver, film, rules } = scenario;
  if (colonyCount > 1 && divides(rules)) return 0;
  const diffusivity = SECONDS_PER_HOUR * Math.min(parameters.epsDiffusivity, parameters.degradationDiffusivity);
  const side = Math.sqrt(diffusivity * step * solver.tolerance) / film.tile;
  return Math.max(0, Math.min(COARSEST_DEPTH, Math.floor(Math.log2(side))));
}

/** A node must never join what the film keeps apart: it holds one piece of film, and of one colony. */
export function chooseDepth(world: World): void {
  const deepest = Math.min(deepestAllowed(world), world.arrays.levels.length - 1);
  let depth = 0;
  while (depth < deepest && world.geometry.nodesAreWhole(depth + 1)) depth++;
  world.setDepth(depth);
  if (depth > deepestAllowed(world)) world.setDepth(0);
}

/** For when colonies have parted, or a branch allows less. */
export function refineAsNeeded(world: World): void {
  while (world.nodesAreShared || world.depth > deepestAllowed(world)) refine(world);
}

/** The error of a node's value at the surface: the fall from the film's surface to the centre of the nodes along it, where u is 1 in the bulk. */
export function surfaceFall({ grid, tie }: Level, values: Float32Array, side: number, boundaryLayer: number): number {
  let least = 1;
  for (let at = 0; at < grid.length; at++) if (tie[at] > 0 && values[at] < least) least = values[at];
  return ((1 / least - 1) * side) / (side + 2 * boundaryLayer);
}

/** Moves a field from the nodes of `coarse` to those of a level `steps` finer, in its own array. */
export function refineField(values: Float32Array | Float64Array, coarse: Grid, fine: Grid, steps: number): void {
  const before = values.slice(0, coarse.length);
  values.fill(0, 0, fine.length);
  for (let y = 0; y < fine.rows; y++)
    for (let z = 0; z < fine.slices; z++)
      for (let x = 0; x < fine.columns; x++)
        values[fine.index(x, y, z)] = before[coarse.index(x >> steps, y >> steps, z >> steps)];
}

/** Halves the nodes. Each child takes its parent's values, which conserves the closed fields. */
export function refine(world: World): void {
  const { shared, drugs, cells } = world.arrays;
  const coarse = world.nodeGrid;
  shared.epsGrowth.fill(0, 0, coarse.length);
  world.setDepth(world.depth - 1);
  const smoothDrugs = drugs.filter((_, drug) => !world.drugsByTile[drug]).map((drug) => drug.field);
  for (const values of [shared.degradation, shared.diffusedEps, ...smoothDrugs])
    refineField(values, coarse, world.nodeGrid, 1);
  const { grid } = world;
  for (let cell = 0; cell < world.slots; cell++) {
    const tile = cells.tile[cell];
    if (cells.flags[cell] & CellFlag.live)
      cells.node[cell] = world.nodeAt(grid.columnOf(tile), grid.rowOf(tile), grid.sliceOf(tile));
  }
  world.tidy();
}
