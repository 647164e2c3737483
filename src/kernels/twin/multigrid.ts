// The twin of assembly/fields/{stencil,transfer,cycle}.ts, which explain the method.
import type { Level } from "../layout.ts";

export const RED = 0;
const BLACK = 1;

export const halfRow = (level: Level, y: number, odd: number): number => (2 * y + 2 + odd) * level.grid.half;
export const westward = (level: Level, odd: number): number => (odd ? -level.grid.half : level.grid.half - 1);

const sweepsAt = (depth: number): number => Math.min(3, Math.max(1, depth));

export function invertRow(level: Level, y: number, tied: number): void {
  const { spans, east, north, tie, sink, inverse } = level;
  const pitch = 2 * level.grid.half;
  for (let odd = 0; odd < 2; odd++) {
    const row = halfRow(level, y, odd);
    const west = westward(level, odd);
    for (let at = row + spans[2 * y], end = row + spans[2 * y + 1]; at < end; at++) {
      const diagonal = east[at + west] + east[at] + north[at - pitch] + north[at] + tied * tie[at] + sink[at];
      inverse[at] = diagonal > 0 ? 1 / diagonal : 0;
    }
  }
}

function relaxFinestRow(level: Level, y: number, odd: number): void {
  const { spans, inverse, residual, correction: z } = level;
  const pitch = 2 * level.grid.half;
  const west = westward(level, odd);
  const row = halfRow(level, y, odd);
  let at = row + spans[2 * y];
  // A tile's east neighbour is the next tile's west one.
  let left = z[at + west];
  for (const end = row + spans[2 * y + 1]; at < end; at++) {
    const right = z[at + west + 1];
    z[at] = inverse[at] * (residual[at] + left + right + z[at - pitch] + z[at + pitch]);
    left = right;
  }
}

function relaxCoarseRow(level: Level, y: number, odd: number): void {
  const { spans, east, north, inverse, residual, correction: z } = level;
  const pitch = 2 * level.grid.half;
  const west = westward(level, odd);
  const row = halfRow(level, y, odd);
  let at = row + spans[2 * y];
  let left = z[at + west];
  for (const end = row + spans[2 * y + 1]; at < end; at++) {
    const right = z[at + west + 1];
    z[at] = inverse[at] * (residual[at] + east[at + west] * left + east[at] * right + north[at - pitch] * z[at - pitch] + north[at] * z[at + pitch]);
    left = right;
  }
}

function relaxRow(level: Level, y: number, colour: number, finest: boolean): void {
  if (finest) relaxFinestRow(level, y, (y + colour) & 1);
  else relaxCoarseRow(level, y, (y + colour) & 1);
}

function startRow(level: Level, y: number): void {
  const { spans, inverse, residual, correction } = level;
  const row = halfRow(level, y, y & 1);
  for (let at = row + spans[2 * y], end = row + spans[2 * y + 1]; at < end; at++) correction[at] = inverse[at] * residual[at];
}

export function sweep(level: Level, firstColour: number, finest: boolean): void {
  const { rows } = level.grid;
  for (let y = 0; y <= rows; y++) {
    if (y < rows) relaxRow(level, y, firstColour, finest);
    if (y > 0) relaxRow(level, y - 1, 1 - firstColour, finest);
  }
}

function restrictSinkRow(fine: Level, coarse: Level, y: number): void {
  const { sink: from } = fine;
  const { sink: to, spans } = coarse;
  const step = fine.grid.half;
  const { half } = coarse.grid;
  const row = halfRow(coarse, y, 0);
  for (let x = 2 * spans[2 * y], end = 2 * spans[2 * y + 1], at = halfRow(fine, 2 * y, 0) + x; x < end; x++, at++) {
    to[row + (x & 1) * half + (x >> 1)] = from[at] + from[at + step] + from[at + 2 * step] + from[at + 3 * step];
  }
}

/** The two red tiles of a node share two of their black neighbours. */
function restrictFinestResidualRow(fine: Level, coarse: Level, y: number): void {
  const { inverse, correction: z } = fine;
  const { residual: to, spans } = coarse;
  const step = fine.grid.half;
  const { half } = coarse.grid;
  const row = halfRow(coarse, y, 0);
  for (let x = 2 * spans[2 * y], end = 2 * spans[2 * y + 1], at = halfRow(fine, 2 * y, 0) + x; x < end; x++, at++) {
    const between = z[at + step] + z[at + 2 * step];
    let total = 0;
    if (inverse[at] > 0) total = between + z[at + step - 1] + z[at - 2 * step];
    if (inverse[at + 3 * step] > 0) total += between + z[at + 2 * step + 1] + z[at + 5 * step];
    to[row + (x & 1) * half + (x >> 1)] = total;
  }
}

function restrictCoarseResidualRow(fine: Level, coarse: Level, y: number, oneSweep: boolean): void {
  const { east, north, inverse, residual, correction: z } = fine;
  const { residual: to, spans } = coarse;
  const pitch = 2 * fine.grid.half;
  const { half } = coarse.grid;
  const row = halfRow(coarse, y, 0);
  for (let odd = 0; odd < 2; odd++) {
    const west = westward(fine, odd);
    for (let x = 2 * spans[2 * y], end = 2 * spans[2 * y + 1], at = halfRow(fine, 2 * y + odd, odd) + x; x < end; x++, at++) {
      let left = east[at + west] * z[at + west] + east[at] * z[at + west + 1] + north[at - pitch] * z[at - pitch] + north[at] * z[at + pitch];
      if (!oneSweep && inverse[at] > 0) left += residual[at] - z[at] / inverse[at];
      const node = row + (x & 1) * half + (x >> 1);
      to[node] = odd ? to[node] + left : left;
    }
  }
}

export function prolongRow(fine: Level, coarse: Level, from: Float32Array, to: Float32Array, inside: Float32Array, y: number, odd: number): void {
  const { spans } = fine;
  const { half } = coarse.grid;
  const row = halfRow(fine, y, odd);
  let source = halfRow(coarse, y >> 1, 0) + (spans[2 * y] >> 1);
  for (let at = row + spans[2 * y], end = row + spans[2 * y + 1]; at < end; at += 2, source++) {
    if (inside[at] > 0) to[at] += from[source];
    if (inside[at + 1] > 0) to[at + 1] += from[source + half];
  }
}

export function coarsenOperator(levels: readonly Level[], top: number, tied: number): void {
  for (let depth = top + 1; depth < levels.length; depth++) {
    for (let y = 0; y < levels[depth].grid.rows; y++) {
      restrictSinkRow(levels[depth - 1], levels[depth], y);
      invertRow(levels[depth], y, tied);
    }
  }
}

export function descendRow(levels: readonly Level[], depth: number, y: number): void {
  const level = levels[depth];
  const { rows } = level.grid;
  if (y < rows) startRow(level, y);
  if (y >= 1 && y <= rows) relaxRow(level, y - 1, BLACK, depth === 0);
  if (y < 3 || (y & 1) === 0 || sweepsAt(depth) > 1 || depth + 1 === levels.length) return;
  if (depth === 0) restrictFinestResidualRow(level, levels[1], (y - 3) >> 1);
  else restrictCoarseResidualRow(level, levels[depth + 1], (y - 3) >> 1, true);
}

export function solveCoarser(levels: readonly Level[], depth: number, symmetric: boolean): void {
  if (depth + 1 === levels.length) return;
  if (sweepsAt(depth) > 1) {
    for (let extra = 1; extra < sweepsAt(depth); extra++) sweep(levels[depth], RED, false);
    for (let y = 0; y < levels[depth + 1].grid.rows; y++) restrictCoarseResidualRow(levels[depth], levels[depth + 1], y, false);
  }
  cycle(levels, depth + 1, symmetric);
}

export function ascendRow(levels: readonly Level[], depth: number, y: number, firstColour: number): void {
  const level = levels[depth];
  const { rows } = level.grid;
  if (y < rows && depth + 1 < levels.length) {
    const coarse = levels[depth + 1];
    prolongRow(level, coarse, coarse.correction, level.correction, level.inverse, y, (y + 1 - firstColour) & 1);
  }
  if (y >= 1 && y <= rows) relaxRow(level, y - 1, firstColour, depth === 0);
  if (y >= 2) relaxRow(level, y - 2, 1 - firstColour, depth === 0);
}

export function cycle(levels: readonly Level[], depth: number, symmetric: boolean): void {
  const { rows } = levels[depth].grid;
  const firstColour = symmetric ? BLACK : RED;
  for (let y = 0; y <= rows + 2; y++) descendRow(levels, depth, y);
  solveCoarser(levels, depth, symmetric);
  for (let y = 0; y <= rows + 1; y++) ascendRow(levels, depth, y, firstColour);
  for (let extra = 1; extra < sweepsAt(depth); extra++) sweep(levels[depth], firstColour, false);
}
