// The twin of assembly/fields/open.ts.
import type { OpenProblem } from "../interface.ts";
import type { Arrays, Level } from "../layout.ts";
import { conjugateGradients } from "./krylov.ts";
import { ascendRow, coarsenOperator, descendRow, halfRow, RED, solveCoarser, westward } from "./multigrid.ts";

const TRACE = 1e-20;

function lineariseRow(level: Level, problem: OpenProblem, y: number): void {
  const { spans, east, north, tie, sink, inverse, residual } = level;
  const { field, demand, firstRate, firstSaturation, secondRate, secondSaturation } = problem;
  const pitch = 2 * level.grid.half;
  for (let odd = 0; odd < 2; odd++) {
    const row = halfRow(level, y, odd);
    const west = westward(level, odd);
    for (let at = row + spans[2 * y], end = row + spans[2 * y + 1]; at < end; at++) {
      const u = field[at];
      const unsaturated = 1 / (1 + firstSaturation * u);
      let uptake = firstRate * demand[at] * unsaturated;
      let slope = uptake * unsaturated;
      if (secondRate > 0) {
        const other = 1 / (1 + secondSaturation * u);
        uptake += secondRate * demand[at] * other;
        slope += secondRate * demand[at] * other * other;
      }
      const left = east[at + west];
      const right = east[at];
      const below = north[at - pitch];
      const above = north[at];
      const across = left * (field[at + west] - u) + right * (field[at + west + 1] - u);
      const upward = below * (field[at - pitch] - u) + above * (field[at + pitch] - u);
      const diagonal = left + right + below + above + tie[at] + slope;
      residual[at] = across + upward + tie[at] * (1 - u) - uptake * u;
      sink[at] = slope;
      inverse[at] = diagonal > 0 ? 1 / diagonal : 0;
    }
  }
}

function updateRow(level: Level, { field, floor }: OpenProblem, y: number, change: Float32Array): number {
  const { spans } = level;
  let most = 0;
  let total = 0;
  for (let odd = 0; odd < 2; odd++) {
    const row = halfRow(level, y, odd);
    for (let at = row + spans[2 * y], end = row + spans[2 * y + 1]; at < end; at++) {
      const step = change[at];
      const moved = field[at] + step;
      const u = moved < TRACE ? TRACE : moved > 1 ? 1 : moved;
      const scale = u < floor ? floor : u;
      field[at] = u;
      if (Math.abs(step) > most * scale) most = Math.abs(step) / scale;
      total += step;
    }
  }
  return most + 0 * total;
}

export function cycleOpen({ levels }: Arrays, problem: OpenProblem): number {
  const { depth } = problem;
  const level = levels[depth];
  const { rows } = level.grid;
  for (let y = 0; y <= rows + 2; y++) {
    if (y < rows) lineariseRow(level, problem, y);
    descendRow(levels, depth, y);
  }
  coarsenOperator(levels, depth, 1);
  solveCoarser(levels, depth, false);
  let most = 0;
  for (let y = 0; y <= rows + 1; y++) {
    ascendRow(levels, depth, y, RED);
    if (y >= 2) most = Math.max(most, updateRow(level, problem, y - 2, level.correction));
  }
  return most;
}

export function krylovOpen(arrays: Arrays, problem: OpenProblem): number {
  const level = arrays.levels[problem.depth];
  for (let y = 0; y < level.grid.rows; y++) lineariseRow(level, problem, y);
  coarsenOperator(arrays.levels, problem.depth, 1);
  conjugateGradients(arrays, problem.depth, 1, 0, 0.01, 50);
  let most = 0;
  for (let y = 0; y < level.grid.rows; y++) most = Math.max(most, updateRow(level, problem, y, arrays.shared.solution));
  return most;
}

function explicitSweep(level: Level, problem: OpenProblem, pace: number, from: Float32Array, to: Float32Array): void {
  const { spans, east, north, tie } = level;
  const { demand, firstRate, firstSaturation, secondRate, secondSaturation } = problem;
  const pitch = 2 * level.grid.half;
  for (let half = 0; half < 2 * level.grid.rows; half++) {
    const row = halfRow(level, 0, half);
    const west = westward(level, half & 1);
    for (let at = row + spans[half & ~1], end = row + spans[half | 1]; at < end; at++) {
      const u = from[at];
      const rate = firstRate / (1 + firstSaturation * u) + (secondRate > 0 ? secondRate / (1 + secondSaturation * u) : 0);
      const across = east[at + west] * (from[at + west] - u) + east[at] * (from[at + west + 1] - u);
      const upward = north[at - pitch] * (from[at - pitch] - u) + north[at] * (from[at + pitch] - u);
      const moved = u + pace * (across + upward + tie[at] * (1 - u) - rate * demand[at] * u);
      to[at] = moved < TRACE ? TRACE : moved;
    }
  }
}

export function relaxExplicit({ levels, shared }: Arrays, problem: OpenProblem, sweeps: number, pace: number): void {
  const buffers = [problem.field, shared.solution];
  shared.solution.set(problem.field);
  for (let done = 0; done < sweeps; done++) explicitSweep(levels[0], problem, pace, buffers[done & 1], buffers[1 - (done & 1)]);
  if (sweeps & 1) problem.field.set(shared.solution);
}
