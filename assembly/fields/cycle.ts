// The V-cycle: correction ≈ A⁻¹ residual. Its passes run a row or two behind each other, so that a level is
// fetched from memory once on the way down and once on the way up.
import { levelAt, levelCount } from "./level";
import { invertRow, relaxRow, startRow, sweep } from "./stencil";
import { prolongRow, restrictResidualRow, restrictSinkRow } from "./transfer";

export const RED = 0;
export const BLACK = 1;

export let s1: i32 = 1;
export let s2: i32 = 2;
export let s3: i32 = 3;
/** Sweeps before and after the coarse correction. Small levels can afford more, and the cycle needs them there. */
function sweepsAt(depth: i32): i32 {
  return depth === 0 ? 1 : depth === 1 ? s1 : depth === 2 ? s2 : s3;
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

/** The way down, once row y of the residual is known. Call it for y from 0 to rows + 2. */
export function descendRow(depth: i32, y: i32): void {
  const level = levelAt(depth);
  if (y < level.rows) startRow(level, y);
  if (y >= 1 && y <= level.rows) relaxRow(level, y - 1, BLACK, depth === 0);
  if (y >= 3 && (y & 1) === 1 && sweepsAt(depth) === 1 && depth + 1 < levelCount) {
    restrictResidualRow(level, levelAt(depth + 1), (y - 3) >> 1, depth === 0, true);
  }
}

/** The rest of the way down, and all that happens on coarser levels. */
export function solveCoarser(depth: i32, symmetric: bool): void {
  if (depth + 1 === levelCount) return;
  const level = levelAt(depth);
  const coarse = levelAt(depth + 1);
  if (sweepsAt(depth) > 1) {
    for (let extra = 1; extra < sweepsAt(depth); extra++) sweep(level, RED, false);
    for (let y = 0; y < coarse.rows; y++) restrictResidualRow(level, coarse, y, false, false);
  }
  cycle(depth + 1, symmetric);
}

/** The way up. Call it for y from 0 to rows + 1; each call finishes the first sweep of row y − 2. */
export function ascendRow(depth: i32, y: i32, firstColour: i32): void {
  const level = levelAt(depth);
  if (y < level.rows && depth + 1 < levelCount) {
    // The first colour is about to be overwritten, so only the other needs the correction.
    const coarse = levelAt(depth + 1);
    prolongRow(level, coarse, coarse.correction, level.correction, level.inverse, y, (y + 1 - firstColour) & 1);
  }
  if (y >= 1 && y <= level.rows) relaxRow(level, y - 1, firstColour, depth === 0);
  if (y >= 2) relaxRow(level, y - 2, 1 - firstColour, depth === 0);
}

/** Conjugate gradients need a `symmetric` cycle, which goes up with the colours reversed. Alone, the other is faster. */
export function cycle(depth: i32, symmetric: bool): void {
  const level = levelAt(depth);
  const firstColour = symmetric ? BLACK : RED;
  for (let y = 0; y <= level.rows + 2; y++) descendRow(depth, y);
  solveCoarser(depth, symmetric);
  for (let y = 0; y <= level.rows + 1; y++) ascendRow(depth, y, firstColour);
  for (let extra = 1; extra < sweepsAt(depth); extra++) sweep(level, firstColour, false);
}

/** One linear red-black sweep of the finest level, for the benchmark. */
export function sweepFinest(): void {
  sweep(levelAt(0), RED, true);
}
