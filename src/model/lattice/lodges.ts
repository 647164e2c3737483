// The smooth fields of the colonies that have a lodge (nodes.ts). The kernels solve only for the grid.
import type { ClosedProblem } from "../../kernels/interface.ts";
import type { World } from "./world.ts";

/** Runs `solve` while the grid holds none of those colonies, and has no face between two others. */
export function withoutLodgers<T>({ nodes, arrays }: World, solve: () => T): T {
  const { grid, depth, tiles, colonies, lodged } = nodes;
  const { volume, east, north, back } = arrays.levels[depth];
  const changes: [Float32Array, number, number][] = [];
  const change = (values: Float32Array, at: number, value: number): void => {
    if (values[at] === value) return;
    changes.push([values, at, values[at]]);
    values[at] = value;
  };
  const part = (faces: Float32Array, one: number, other: number): void => {
    if (tiles[one] === 0 || tiles[other] === 0 || colonies[one] !== colonies[other]) change(faces, one, 0);
  };
  for (const { y, z, left, right } of lodged) {
    for (let x = left >> depth; x <= (right - 1) >> depth; x++) {
      const at = grid.index(x, y >> depth, z >> depth);
      change(volume, at, tiles[at]);
      // Only a face that the colony crosses can be wrong, and it has tiles on both sides of that.
      part(east, at, grid.index(x + 1, y >> depth, z >> depth));
      part(north, at, at + grid.pitch);
      if (grid.aside > 0) part(back, at, at + grid.aside);
    }
  }
  try {
    return solve();
  } finally {
    for (const [values, at, value] of changes) values[at] = value;
  }
}

export type Balance = Pick<ClosedProblem, "values" | "source" | "gain" | "washout" | "growth">;

/** The step of a `ClosedProblem` where there is no face. */
export function advanceLodges(
  { nodes: { grid, tiles } }: World,
  { values, source, gain, washout, growth }: Balance,
): void {
  for (let lodge = grid.length; lodge < tiles.length; lodge++) {
    const before = values[lodge];
    values[lodge] = (before + (gain * source[lodge]) / tiles[lodge]) / (1 + washout);
    if (growth) growth[lodge] = values[lodge] > before ? Math.log(values[lodge] / before) : 0;
  }
}

/**
 * A lodge has the bulk level of a drug that is kept by node. This is the most that a sink s takes off that, as
 * s R (R/2 + boundary layer) for a colony R tiles thick, yet to be multiplied by tile²/d in hours.
 */
export function fallInLodges({ nodes: { grid, tiles }, arrays, scenario }: World, hours: number): number {
  const { bindingSum, epsGrowth } = arrays.shared;
  let most = 0;
  for (let lodge = grid.length; lodge < tiles.length; lodge++) {
    const thickness = tiles[lodge] ** (grid.aside > 0 ? 1 / 3 : 1 / 2);
    const sink = bindingSum[lodge] / tiles[lodge] + epsGrowth[lodge] / hours;
    most = Math.max(most, sink * thickness * (thickness / 2 + scenario.film.boundaryLayer / scenario.film.tile));
  }
  return most;
}

/** Calls `visit` for each tile of a colony with a lodge, with that and the block that the tile lies in. */
export function forEachLodger(
  { nodes: { grid, depth, lodged, lodgeOf } }: World,
  visit: (x: number, y: number, z: number, lodge: number, block: number) => void,
): void {
  for (const { y, z, left, right, piece } of lodged)
    for (let x = left; x < right; x++) visit(x, y, z, lodgeOf[piece], grid.index(x >> depth, y >> depth, z >> depth));
}
