// Which node carries the smooth fields of each tile. It is the block of 2^depth tiles across that the tile lies in,
// unless its colony is small enough to be well mixed. Such a colony has a node to itself, a lodge, after those of the grid.
import type { Grid } from "../../kernels/grid.ts";
import { Content, type Lattice } from "./lattice.ts";
import type { Pieces, Run } from "./pieces.ts";

export interface Nodes {
  readonly depth: number;
  readonly grid: Grid;
  /** The most tiles that a colony with a lodge spans along any axis. */
  readonly reach: number;
  readonly colonyCount: number;
  /** Each colony's lodge, or 0, and the runs of those that have one. */
  readonly lodgeOf: Int32Array;
  readonly lodged: readonly Run[];
  readonly lodgeCount: number;
  /** Places in an array of nodes: the grid's, then the lodges. */
  readonly length: number;
  /** Above depth 0, the tiles of each node and its colony. They stay true only while there are several colonies. */
  readonly tiles: Float32Array;
  readonly colonies: Int32Array;
  /** Whether some block holds two colonies without a lodge, which will not do. */
  readonly isShared: boolean;
}

/** Whether each colony may have a lodge. One that is alone needs none. */
export function smallColonies({ runs, count }: Pieces, reach: number): Uint8Array {
  const small = new Uint8Array(count).fill(Number(count > 1));
  const least = new Int32Array(3 * count).fill(2 ** 30);
  const most = new Int32Array(3 * count);
  const spread = (at: number, start: number, end: number): number => {
    least[at] = Math.min(least[at], start);
    most[at] = Math.max(most[at], end);
    return most[at] - least[at];
  };
  for (const { y, z, left, right, piece } of runs) {
    const at = 3 * piece;
    if (small[piece] && Math.max(spread(at, left, right), spread(at + 1, y, y + 1), spread(at + 2, z, z + 1)) > reach)
      small[piece] = 0;
  }
  return small;
}

/** The end of the block that x is in, or of its run. */
const blockEnd = (x: number, depth: number, right: number): number => Math.min(right, ((x >> depth) + 1) << depth);

export function groupTiles(pieces: Pieces, grid: Grid, depth: number, reach: number): Nodes {
  const small = smallColonies(pieces, depth > 0 ? reach : 0);
  const lodgeOf = new Int32Array(pieces.count);
  let lodgeCount = 0;
  for (let piece = 0; piece < pieces.count; piece++) if (small[piece]) lodgeOf[piece] = grid.length + lodgeCount++;
  const length = grid.length + lodgeCount;
  const tiles = new Float32Array(depth > 0 ? length : 0);
  const colonies = new Int32Array(depth > 0 || pieces.count > 1 ? grid.length : 0);
  let isShared = false;
  for (const { y, z, left, right, piece } of colonies.length > 0 ? pieces.runs : []) {
    if (small[piece]) tiles[lodgeOf[piece]] += right - left;
    for (let x = left; x < right && !small[piece]; x = blockEnd(x, depth, right)) {
      const at = grid.index(x >> depth, y >> depth, z >> depth);
      if (depth > 0) {
        isShared ||= tiles[at] > 0 && colonies[at] !== piece;
        tiles[at] += blockEnd(x, depth, right) - x;
      }
      colonies[at] = piece;
    }
  }
  const lodged = lodgeCount > 0 ? pieces.runs.filter(({ piece }) => small[piece]) : [];
  return {
    depth,
    grid,
    reach,
    colonyCount: pieces.count,
    lodgeOf,
    lodged,
    lodgeCount,
    length,
    tiles,
    colonies,
    isShared,
  };
}

/** Calls `visit` for each stretch of a run that lies on one of these nodes, and within one block of this depth. */
function forEachStretch(
  { lodging, columns, slices }: Lattice,
  { runs }: Pieces,
  { grid, depth }: Nodes,
  blockDepth: number,
  visit: (run: Run, x: number, tiles: number, node: number) => void,
): void {
  for (const run of runs) {
    const { y, z, left, right } = run;
    const start = (y * slices + z) * columns;
    for (let x = left, end = left; x < right; x = end) {
      const held = lodging[start + x];
      const last = blockEnd(x, blockDepth, right);
      for (end = x + 1; end < last && lodging[start + end] === held; ) end++;
      visit(run, x, end - x, held || grid.index(x >> depth, y >> depth, z >> depth));
    }
  }
}

/**
 * A lodge that has merged into one of these pieces would take its C_e at once, outside any step, and so its cells would miss
 * that rise as R′. This is what they would miss of R′ Δt, as a mean over the film.
 */
export function missedRise(lattice: Lattice, pieces: Pieces, old: Nodes, eps: Float64Array): number {
  if (old.lodgeCount === 0) return 0;
  const [sizes, amounts] = [new Float64Array(pieces.count), new Float64Array(pieces.count)];
  const lodgers: [piece: number, tiles: number, level: number][] = [];
  forEachStretch(lattice, pieces, old, old.depth, ({ piece }, _, tiles, node) => {
    sizes[piece] += tiles;
    amounts[piece] += tiles * eps[node];
    if (node >= old.grid.length) lodgers.push([piece, tiles, eps[node]]);
  });
  let missed = 0;
  for (const [piece, tiles, level] of lodgers)
    if (amounts[piece] > sizes[piece] * level) missed += tiles * Math.log(amounts[piece] / sizes[piece] / level);
  return missed / sizes.reduce((sum, size) => sum + size, 1);
}

/**
 * Gives each of the `next` nodes the mean of what its tiles had on the `old` ones, which conserves a field, and tells
 * the cells of their new nodes. A node with no tiles gets 0. The lattice's `lodging` is cleared on the way.
 */
export function handOver(
  lattice: Lattice,
  pieces: Pieces,
  [old, next]: readonly [Nodes, Nodes],
  fields: readonly (Float32Array | Float64Array)[],
  nodeOfCell: Int32Array,
): void {
  const { lodging, contents, cellAt } = lattice;
  const befores = fields.map((values) => values.slice(0, old.length));
  for (const values of fields) values.fill(0, 0, next.length);
  forEachStretch(lattice, pieces, old, Math.min(old.depth, next.depth), ({ y, z, piece }, x, tiles, from) => {
    const to = next.lodgeOf[piece] || next.grid.index(x >> next.depth, y >> next.depth, z >> next.depth);
    const share = next.depth > 0 ? tiles / next.tiles[to] : 1;
    for (let at = 0; at < fields.length; at++) fields[at][to] += share * befores[at][from];
    const start = lattice.placeOf(x, y, z);
    if (lodging[start]) lodging.fill(0, start, start + tiles);
    for (let place = start; place < start + tiles && to !== from; place++)
      if (contents[place] === Content.live) nodeOfCell[cellAt[place]] = to;
  });
}
