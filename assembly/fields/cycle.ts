// The linear V-cycle: correction ≈ A⁻¹ residual.
import { Level, levelAt, levelCount } from "./level";
import { invertRow, relaxRow, startRow, sweep } from "./stencil";
import { prolongRow, restrictResidualRow, restrictSinkRow } from "./transfer";

export const RED = 0;
export const BLACK = 1;

/** Sweeps before and after the coarse correction. Small levels can afford more, and the cycle needs them there. */
function sweepsAt(depth: i32): i32 {
  return min<i32>(3, max<i32>(1, depth));
}

/** Builds the operators of the levels coarser than `top` from its sink. */
export function coarsenOperator(top: i32, tied: f32): void {
  for (let depth = top + 1; depth < levelCount; depth++) {
    const level = levelAt(depth);
    for (let y = 0; y < level.rows; y++) {
      restrictSinkRow(levelAt(depth - 1), level, y);
      invertRow(level, y, tied);
    }
  }
}

function descend(level: Level, coarse: Level, sweeps: i32, finest: bool): void {
  for (let y = 0; y <= level.rows; y++) {
    if (y < level.rows) startRow(level, y);
    if (y > 0) relaxRow(level, y - 1, BLACK, finest);
  }
  for (let extra = 1; extra < sweeps; extra++) sweep(level, RED, finest);
  for (let y = 0; y < coarse.rows; y++) restrictResidualRow(level, coarse, y, finest, sweeps === 1);
}

function ascend(level: Level, coarse: Level, sweeps: i32, finest: bool, firstColour: i32): void {
  // The first colour is about to be overwritten, so only the other needs the correction.
  for (let y = 0; y < level.rows; y++)
    prolongRow(level, coarse, coarse.correction, level.correction, level.inverse, y, (y + 1 - firstColour) & 1);
  for (let done = 0; done < sweeps; done++) sweep(level, firstColour, finest);
}

/** Conjugate gradients need a `symmetric` cycle, which goes up with the colours reversed. Alone, the other is faster. */
export function cycle(top: i32, symmetric: bool): void {
  const last = levelCount - 1;
  for (let depth = top; depth < last; depth++)
    descend(levelAt(depth), levelAt(depth + 1), sweepsAt(depth), depth === 0);
  // The last level is a single red node, which this solves.
  startRow(levelAt(last), 0);
  for (let depth = last - 1; depth >= top; depth--)
    ascend(levelAt(depth), levelAt(depth + 1), sweepsAt(depth), depth === 0, symmetric ? BLACK : RED);
}

/** One linear red-black sweep of the finest level, for the benchmark. */
export function sweepFinest(): void {
  sweep(levelAt(0), RED, true);
}
