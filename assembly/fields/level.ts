// One grid of the multigrid hierarchy. src/kernels/grid.ts describes the storage and owns its layout:
// a list of lines along x, each with its even columns, then its odd ones, so the tiles of one colour lie side by side.
// The line above lies `stack` lines on. In space the one behind is the next; in a section `aside` is 0.
import { job, Level, levelAt } from "records";
import { residualSums } from "state";

export function isFinest(level: Level): bool {
  return level === levelAt(0);
}

export function coarserThan(level: Level): Level {
  return changetype<Level>(changetype<usize>(level) + offsetof<Level>());
}

export function finerThan(level: Level): Level {
  return changetype<Level>(changetype<usize>(level) - offsetof<Level>());
}

/** Byte offset of a half row. A plane of padding lies below line 0. */
export function halfRow(level: Level, line: i32, odd: i32): usize {
  return usize(2 * (line + level.stack) + odd) * level.half;
}

/** Byte offsets, within a half row, of the part that holds film. */
export function spanStart(level: Level, line: i32): usize {
  return load<usize>(level.spans + (usize(line) << 4)) << 2;
}

export function spanEnd(level: Level, line: i32): usize {
  return load<usize>(level.spans + (usize(line) << 4), 4) << 2;
}

/** The same for the core: the part in which all faces of every node conduct 1, and none touches fluid. */
export function coreStart(level: Level, line: i32): usize {
  return load<usize>(level.spans + (usize(line) << 4), 8) << 2;
}

export function coreEnd(level: Level, line: i32): usize {
  return load<usize>(level.spans + (usize(line) << 4), 12) << 2;
}

/** For a loop over the edges of a line, which leaps over the core from `left` to `right`. */
export function leap(at: usize, left: usize, right: usize): usize {
  return at === left ? right : at;
}

/** The line of the next coarser level that holds this one, and the first line of the next finer one that this holds. */
export function parentOf(level: Level, line: i32): i32 {
  return load<i32>(level.kin + (usize(line) << 3));
}

export function childOf(level: Level, line: i32): i32 {
  return load<i32>(level.kin + (usize(line) << 3), 4);
}

/** The place of a coarse line in `residualSums`. Few are open at once, so in one band a section's take turns in a ring. */
export function sumsFor(coarse: Level, line: i32): usize {
  return residualSums + halfRow(coarse, job.inBands || coarse.aside ? line : line & 3, 0);
}

/** Bytes from a tile to its west neighbour, which wrap around when negative. The east neighbour is 4 further. */
export function westward(level: Level, odd: i32): usize {
  return odd ? 0 - level.half : level.half - 4;
}

/** Bytes in one f32 array of the level, up to the end of its last row. */
export function levelBytes(level: Level): usize {
  return halfRow(level, level.lines, 0);
}
