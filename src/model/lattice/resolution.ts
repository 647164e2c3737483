// ε, C_e and most drug fields are nearly uniform, so they live on a coarse level: the coarsest that keeps them within
// the tolerance. It is chosen from the diffusion length and the film's shape, and refined when a field gets too rough.
import type { Grid } from "../../kernels/grid.ts";
import type { Level } from "../../kernels/layout.ts";
import { SECONDS_PER_HOUR } from "../common/oxygen.ts";
import { Bitmap } from "./bitmap.ts";
import { withoutLodgers } from "./lodges.ts";
import { groupTiles, smallColonies } from "./nodes.ts";
import { findPieces, type Pieces, type Window } from "./pieces.ts";
import type { World } from "./world.ts";

/** Nodes that are 16 tiles across cost next to nothing, and the lattice grows by multiples of 16. */
const COARSEST_DEPTH = 4;
/** Steps between two tries at coarser nodes. */
const COARSEN_EVERY = 16;

/**
 * Over a length H, sources make a field vary by less than H²/(8 d Δt) of one step's change. The `reach` is the H, in tiles,
 * at which that is half the tolerance. A node is at most half as wide.
 */
function limitsOf({ scenario: { parameters, step, solver, film }, arrays }: World): { deepest: number; reach: number } {
  const diffusivity = SECONDS_PER_HOUR * Math.min(parameters.epsDiffusivity, parameters.degradationDiffusivity);
  const side = Math.sqrt(diffusivity * step * solver.tolerance) / film.tile;
  const deepest = Math.min(COARSEST_DEPTH, arrays.levels.length - 1, Math.floor(Math.log2(side)));
  return { deepest: Math.max(0, deepest), reach: Math.floor(2 * side) };
}

/** A node must never join what the film keeps apart: a path within reach must link all that it holds of `film`. */
function holdTogether({ lattice, arrays }: World, film: Bitmap, depth: number, reach: number): boolean {
  const { columns, slices, height } = lattice;
  const { grid, volume } = arrays.levels[depth];
  const side = 1 << depth;
  const around = (x: number, y: number, z: number, margin: number): Window => ({
    ...{ left: Math.max(0, x - margin), right: Math.min(columns, x + side + margin) },
    ...{ bottom: Math.max(0, y - margin), top: Math.min(height, y + side + margin) },
    ...{ front: Math.max(0, z - margin), back: Math.min(slices, z + side + margin) },
  });
  const areLinked = (x: number, y: number, z: number, margin: number): boolean => {
    const inside = findPieces({ film, columns, slices, height }, around(x, y, z, margin)).runs.filter(
      (run) => run.left < x + side && run.right > x && (run.y & -side) === y && (run.z & -side) === z,
    );
    return inside.every(({ piece }) => piece === inside[0].piece);
  };
  // Most are linked close by, which is quick to see.
  const margins = [0, 2, 8, reach >> 1].filter((margin) => 2 * margin <= reach);
  const full = side ** (grid.aside > 0 ? 3 : 2);
  for (let at = 0; at < grid.length; at++) {
    if (volume[at] === 0 || volume[at] === full) continue;
    const [x, y, z] = [grid.columnOf(at) << depth, grid.rowOf(at) << depth, grid.sliceOf(at) << depth];
    if (!margins.some((margin) => areLinked(x, y, z, margin))) return false;
  }
  return true;
}

/** The greatest depth from `deepest` down that suits the film's shape, or else `least`. */
function depthFor(world: World, pieces: Pieces, deepest: number, least: number, reach: number): number {
  const { columns, rows, slices, film } = world.lattice;
  const small = smallColonies(pieces, reach);
  const large = new Bitmap(columns, rows * slices);
  large.words.set(film.words);
  for (const { y, z, left, right, piece } of pieces.runs)
    for (let x = left; x < right && small[piece]; x++) large.put(x, y * slices + z, false);
  let depth = deepest;
  while (depth > least && !holdTogether(world, large, depth, reach)) depth--;
  return depth;
}

export function chooseNodes(world: World): void {
  const { deepest, reach } = limitsOf(world);
  const pieces = findPieces(world.lattice);
  const depth = depthFor(world, pieces, deepest, 0, reach);
  world.setNodes(groupTiles(pieces, world.arrays.levels[depth].grid, depth, reach));
}

/** Moves to nodes of another depth, or to the coarsest that the scenario allows, with the cells' sums on them. */
export function moveToDepth(world: World, depth: number): void {
  const { deepest, reach } = limitsOf(world);
  const before = world.depth;
  world.regroup(Math.min(depth, deepest), reach);
  if (world.depth !== before) world.tidy();
  world.kernels.deposit(world.population);
}

/** The error that their nodes leave in ε and C_e. */
export function closedError(world: World): number {
  const { kernels, depth, arrays, scenario } = world;
  // ε acts through exp(−γ ε), so an error counts against 1/γ while ε is smaller than that.
  const floor = 1 / Math.max(1, scenario.parameters.degradationEffect);
  return Math.max(
    kernels.roughness(depth, arrays.shared.degradation, floor),
    kernels.roughness(depth, arrays.shared.diffusedEps, 0),
  );
}

/** Colonies that came close may have merged, and a rough field may have evened out. Returns whether the nodes changed. */
export function coarsenIfSmooth(world: World, steps: number): boolean {
  if (steps % COARSEN_EVERY !== COARSEN_EVERY - 1) return false;
  const { deepest, reach } = limitsOf(world);
  if (world.depth >= deepest) return false;
  // The error doubles with the nodes, and half the tolerance is kept in hand.
  const room = world.scenario.solver.tolerance / withoutLodgers(world, () => closedError(world));
  const smoothest = Math.min(deepest, world.depth + Math.floor(Math.log2(room)) - 1);
  if (smoothest <= world.depth) return false;
  const depth = depthFor(world, findPieces(world.lattice), smoothest, world.depth, reach);
  if (depth === world.depth) return false;
  moveToDepth(world, depth);
  return true;
}

/** The error of a node's value at the surface: the fall from the film's surface to the centre of the nodes along it, where u is 1 in the bulk. */
export function surfaceFall({ grid, tie }: Level, values: Float32Array, side: number, boundaryLayer: number): number {
  let least = 1;
  for (let at = 0; at < grid.length; at++) if (tie[at] > 0 && values[at] < least) least = values[at];
  return ((1 / least - 1) * side) / (side + 2 * boundaryLayer);
}

/** Moves a drug's field from the nodes of `coarse` to those of a level `steps` finer, in its own array. */
export function refineField(values: Float32Array, coarse: Grid, fine: Grid, steps: number): void {
  const before = values.slice(0, coarse.length);
  values.fill(1, 0, fine.length);
  for (let y = 0; y < fine.rows; y++)
    for (let z = 0; z < fine.slices; z++)
      for (let x = 0; x < fine.columns; x++)
        values[fine.index(x, y, z)] = before[coarse.index(x >> steps, y >> steps, z >> steps)];
}
