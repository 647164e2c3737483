// One grid of the multigrid hierarchy. src/kernels/grid.ts describes the storage and owns its layout:
// each row holds its even columns, then its odd ones, so the tiles of one colour lie side by side.

@unmanaged
export class Level {
  rows: i32 = 0;
  /** Bytes in half a row. */
  half: usize = 0;
  /** Four places in a half row, for each row: the start and end of its film, then of its core. */
  spans: usize = 0;
  volume: usize = 0;
  east: usize = 0;
  north: usize = 0;
  tie: usize = 0;
  sink: usize = 0;
  /** 1 over the operator's diagonal; 0 outside the film. */
  inverse: usize = 0;
  residual: usize = 0;
  correction: usize = 0;
}

const MOST_LEVELS = 24;
const RECORD_BYTES = 64;
const records = memory.data(MOST_LEVELS * RECORD_BYTES, 16);
export let levelCount: i32 = 0;

export function levelAt(depth: i32): Level {
  return changetype<Level>(records + usize(depth * RECORD_BYTES));
}

/** Appends a level, finest first. */
export function addLevel(
  rows: i32,
  half: i32,
  spans: usize,
  volume: usize,
  east: usize,
  north: usize,
  tie: usize,
  sink: usize,
  inverse: usize,
  residual: usize,
  correction: usize,
): void {
  const level = levelAt(levelCount++);
  level.rows = rows;
  level.half = usize(half) << 2;
  level.spans = spans;
  level.volume = volume;
  level.east = east;
  level.north = north;
  level.tie = tie;
  level.sink = sink;
  level.inverse = inverse;
  level.residual = residual;
  level.correction = correction;
}

/** Byte offset of a half row. A row of padding lies below row 0. */
export function halfRow(level: Level, y: i32, odd: i32): usize {
  return usize(2 * y + 2 + odd) * level.half;
}

/** Byte offsets, within a half row, of the part that holds film. */
export function spanStart(level: Level, y: i32): usize {
  return load<usize>(level.spans + (usize(y) << 4)) << 2;
}

export function spanEnd(level: Level, y: i32): usize {
  return load<usize>(level.spans + (usize(y) << 4), 4) << 2;
}

/** The same for the core: the part in which all four faces of every node conduct 1, and none touches fluid. */
export function coreStart(level: Level, y: i32): usize {
  return load<usize>(level.spans + (usize(y) << 4), 8) << 2;
}

export function coreEnd(level: Level, y: i32): usize {
  return load<usize>(level.spans + (usize(y) << 4), 12) << 2;
}

/** Bytes from a tile to its west neighbour, which wrap around when negative. The east neighbour is 4 further. */
export function westward(level: Level, odd: i32): usize {
  return odd ? 0 - level.half : level.half - 4;
}

/** Bytes in one f32 array of the level, up to the end of its last row. */
export function levelBytes(level: Level): usize {
  return halfRow(level, level.rows, 0);
}
