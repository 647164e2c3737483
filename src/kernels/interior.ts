// Most of a film is interior, where every node is alike. Knowing where saves measuring each of them.
import type { Grid } from "./grid.ts";

/** For each line of a grid, in plain order, the start and the end of a run of nodes that are all film. */
export type Runs = Int32Array;

/** The runs of tiles through the middle of each line. `film` is 0 on fluid. */
export function middleRuns(film: Uint8Array, { columns, rows, slices }: Grid): Runs {
  const runs = new Int32Array(2 * rows * slices);
  for (let line = 0; line < rows * slices; line++) {
    const tiles = film.subarray(line * columns, (line + 1) * columns);
    runs[2 * line] = tiles.lastIndexOf(0, columns >> 1) + 1;
    runs[2 * line + 1] = Math.min(columns, tiles.indexOf(0, columns >> 1) >>> 0);
  }
  return runs;
}

/** The part of a line's run in which the lines at these steps along y and z have theirs too. */
function overlap(runs: Runs, grid: Grid, y: number, z: number, steps: readonly number[]): [number, number] {
  let left = 0;
  let right = grid.columns;
  for (let at = 0; at < (grid.aside > 0 ? steps.length : 4); at += 2) {
    const row = y + steps[at];
    const slice = z + steps[at + 1];
    if (row < 0 || row >= grid.rows || slice < 0 || slice >= grid.slices) return [0, 0];
    left = Math.max(left, runs[2 * (row * grid.slices + slice)]);
    right = Math.min(right, runs[2 * (row * grid.slices + slice) + 1]);
  }
  return [left, right];
}

/** Pairs of steps along y and z. A section has only the first two. */
const CHILDREN = [0, 0, 1, 0, 0, 1, 1, 1];
const NEIGHBOURS = [-1, 0, 1, 0, 0, -1, 0, 1];

export function coarserRuns(runs: Runs, fine: Grid, { rows, slices }: Grid): Runs {
  const coarser = new Int32Array(2 * rows * slices);
  for (let line = 0; line < rows * slices; line++) {
    const children = overlap(runs, fine, 2 * Math.floor(line / slices), 2 * (line % slices), CHILDREN);
    coarser[2 * line] = (children[0] + 1) >> 1;
    coarser[2 * line + 1] = children[1] >> 1;
  }
  return coarser;
}

/** The nodes of a line that are all film, as are those around them: from one multiple of 8 to another, or [0, 0]. */
export function interiorOf(runs: Runs, grid: Grid, y: number, z: number): [number, number] {
  const line = y * grid.slices + z;
  const around = overlap(runs, grid, y, z, NEIGHBOURS);
  const left = (Math.max(around[0], runs[2 * line] + 1) + 7) & ~7;
  const right = Math.min(around[1], runs[2 * line + 1] - 1) & ~7;
  return left < right ? [left, right] : [0, 0];
}
