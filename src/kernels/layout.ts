// Every array that the kernels work on, laid out in one buffer. The host holds these views, never copies.
// Arrays are sized for the worst case: pages that a run never touches cost no memory.
import { type Grid, hierarchy } from "./grid.ts";

/** Bits of `cells.flags`. A slot whose cell has died has none. */
export enum CellFlag {
  live = 1,
  mature = 2,
  producer = 4,
  dormant = 8,
}

/** Starts of the columns of a drug's `responses`, each with a value for every strain (0 is wild type). */
export enum ResponseColumn {
  meanLoss = 0,
  meanGain = 32,
  loss = 64,
  gain = 96,
  toxicity = 128,
  enzyme = 160,
}
const RESPONSE_LENGTH = 192;

/** The level of `oxygenTrend`. The lattice is always tall enough to have it. */
export const TREND_DEPTH = 3;

export interface Level {
  readonly grid: Grid;
  /**
   * Four places in a half row for each row, all multiples of 4: the start and the end of its film, then of its
   * core, in which all four faces of every node conduct 1 and none touches fluid.
   */
  readonly spans: Int32Array;
  /** Tiles of film in the node. */
  readonly volume: Float32Array;
  /** Conductances to the next node in x, to the next in y, and to the bulk fluid. */
  readonly east: Float32Array;
  readonly north: Float32Array;
  readonly tie: Float32Array;
  /** The linear problem being solved, shared by all fields. */
  readonly sink: Float32Array;
  readonly inverse: Float32Array;
  readonly residual: Float32Array;
  readonly correction: Float32Array;
}

/** One array for each quantity, with a slot for each cell. */
export const CELL_COLUMNS = {
  /** e */
  energy: Float32Array,
  /** v */
  volume: Float32Array,
  /** v_e */
  attachedEps: Float32Array,
  /** a */
  acclimation: Float32Array,
  /** q */
  aging: Float32Array,
  /** h */
  hazard: Float32Array,
  /** H */
  cumulativeHazard: Float32Array,
  /** The H at which the cell dies. */
  threshold: Float32Array,
  /** r at the end of the last step. */
  growthRate: Float32Array,
  flags: Int32Array,
  /** What the cell's random draws are keyed by. */
  key: Int32Array,
  strain: Int32Array,
  /** Index in the finest grid; 0, which is padding, for an empty slot. */
  tile: Int32Array,
  /** Index in the grid that carries the smooth fields. */
  node: Int32Array,
} as const;

export type CellArrays = { readonly [Name in keyof typeof CELL_COLUMNS]: (typeof CELL_COLUMNS)[Name]["prototype"] };

export interface SharedArrays {
  /** By tile: C over its bulk level, and w v. */
  readonly oxygen: Float32Array;
  readonly biomass: Float32Array;
  /** By tile or by node: the first-order sink of the drug being solved, /h. */
  readonly drugSink: Float32Array;
  /** By node: ε, C_e, R′ Δt and ν′ but for the drugs that are kept by tile. */
  readonly degradation: Float64Array;
  readonly diffusedEps: Float64Array;
  readonly epsGrowth: Float32Array;
  readonly nodeConductance: Float32Array;
  /** By node, summed over its cells: w v (r + ν_m m), w v r_e and w (r + α r_e). */
  readonly respirationSum: Float32Array;
  readonly secretionSum: Float32Array;
  readonly bindingSum: Float32Array;
  /** By node: which connected piece of film it is in. Then three sums for each piece. */
  readonly colonies: Int32Array;
  readonly colonySums: Float64Array;
  /** By node of 8 × 8 tiles: the relative change that oxygen's next solve is expected to bring. */
  readonly oxygenTrend: Float32Array;
  /** Two rows in which a cycle sums for the next coarser level. */
  readonly rowSums: Float32Array;
  /** Work arrays of conjugate gradients. */
  readonly solution: Float32Array;
  readonly direction: Float32Array;
  readonly product: Float32Array;
  /** m for each strain. */
  readonly maintenance: Float32Array;
  /** The slots that the last cell step reported. */
  readonly deaths: Int32Array;
  readonly divisions: Int32Array;
}

export interface DrugArrays {
  /** C_a over its bulk level, by tile or by node. */
  readonly field: Float32Array;
  /** c for each cell. */
  readonly inside: Float32Array;
  readonly responses: Float32Array;
}

export interface Arrays {
  readonly levels: readonly Level[];
  readonly cells: CellArrays;
  readonly shared: SharedArrays;
  readonly drugs: readonly DrugArrays[];
}

export interface Dimensions {
  readonly columns: number;
  readonly rows: number;
  readonly drugs: number;
}

/** Slots for each tile: a tenth may be empty, and half the tiles may gain a cell in one step. */
export const slotsFor = (tiles: number): number => 4 * Math.ceil((1.7 * tiles) / 4 + 4);

interface ArrayKind<T> {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}
type Take = <T>(kind: ArrayKind<T>, length: number) => T;

function arrange({ columns, rows, drugs }: Dimensions, take: Take): Arrays {
  const grids = hierarchy(columns, rows);
  const tiles = grids[0].length;
  const slots = slotsFor(columns * rows);
  const floats = (length: number): Float32Array => take(Float32Array, length);
  const integers = (length: number): Int32Array => take(Int32Array, length);
  return {
    levels: grids.map((grid) => ({
      grid,
      spans: integers(4 * grid.rows),
      volume: floats(grid.length),
      east: floats(grid.length),
      north: floats(grid.length),
      tie: floats(grid.length),
      sink: floats(grid.length),
      inverse: floats(grid.length),
      residual: floats(grid.length),
      correction: floats(grid.length),
    })),
    cells: Object.fromEntries(
      Object.entries(CELL_COLUMNS).map(([name, kind]) => [name, take<Float32Array | Int32Array>(kind, slots)]),
    ) as CellArrays,
    shared: {
      oxygen: floats(tiles),
      biomass: floats(tiles),
      drugSink: floats(tiles),
      degradation: take(Float64Array, tiles),
      diffusedEps: take(Float64Array, tiles),
      epsGrowth: floats(tiles),
      nodeConductance: floats(tiles),
      respirationSum: floats(tiles),
      secretionSum: floats(tiles),
      bindingSum: floats(tiles),
      colonies: integers(tiles),
      // A chessboard has the most pieces: one for every two tiles.
      colonySums: take(Float64Array, 3 * Math.ceil((columns * rows) / 2)),
      oxygenTrend: floats(grids[TREND_DEPTH].length),
      rowSums: floats(4 * grids[0].half),
      solution: floats(tiles),
      direction: floats(tiles),
      product: floats(tiles),
      maintenance: floats(ResponseColumn.meanGain),
      deaths: integers(slots),
      divisions: integers(slots),
    },
    drugs: Array.from({ length: drugs }, () => ({
      field: floats(tiles),
      inside: floats(slots),
      responses: floats(RESPONSE_LENGTH),
    })),
  };
}

/** The film does not fit: in the largest lattice, or in this machine's memory. */
export class RoomError extends Error {
  override name = "RoomError";
}

/** Lays the arrays out from byte `start` of the zeroed buffer that `allocate` gives for the size needed. */
export function layOut(dimensions: Dimensions, start: number, allocate: (bytes: number) => ArrayBuffer): Arrays {
  let end = start;
  const advance = (bytes: number): number => {
    // An odd number of cache lines apart, so that arrays read together do not compete for the same sets.
    const offset = 64 * Math.ceil(end / 64);
    end = offset + 64 * (Math.ceil(bytes / 64) | 1);
    return offset;
  };
  arrange(dimensions, (kind, length) => advance(length * kind.BYTES_PER_ELEMENT) as never);
  let buffer: ArrayBuffer;
  try {
    buffer = allocate(end);
  } catch {
    throw new RoomError(
      `There is not enough memory for ${dimensions.columns} × ${dimensions.rows} tiles. Use a larger film.tile.`,
    );
  }
  end = start;
  return arrange(dimensions, (kind, length) => new kind(buffer, advance(length * kind.BYTES_PER_ELEMENT), length));
}
