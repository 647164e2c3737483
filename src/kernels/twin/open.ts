// The twin of assembly/fields/open.ts.

import type { OpenProblem } from "../interface.ts";
import type { Arrays, Level } from "../layout.ts";
import { Action, type Output, passRow } from "./balance.ts";
import { Bound } from "./bounds.ts";
import { conjugateGradients } from "./krylov.ts";
import { BLACK, coarsenOperator, cycle, halfRow, invertRow, RED, steepenRow } from "./multigrid.ts";

function handDown(coarse: Level, line: number, { values: sums, slopes }: Output, steep?: boolean): void {
  const { spans, residual, sink } = coarse;
  const { half, aside } = coarse.grid;
  const share = aside > 0 ? 0.5 : 1;
  const row = halfRow(coarse, line, 0);
  for (
    let at = row + spans[4 * line], end = row + spans[4 * line + 1], from = 2 * at - row;
    at < end;
    at++, from += 2
  ) {
    residual[at] = share * sums[from];
    residual[at + half] = share * sums[from + 1];
    sink[at] = share * slopes[from];
    sink[at + half] = share * slopes[from + 1];
    sums[from] = sums[from + 1] = slopes[from] = slopes[from + 1] = 0;
  }
  if (steep) steepenRow(coarse, line);
  invertRow(coarse, line, 1);
}

/** Adds steps[from], steps[from + 1], … to every `stride`th film tile from `start`. Returns the largest relative change. */
function move(
  level: Level,
  problem: OpenProblem,
  start: number,
  end: number,
  stride: number,
  steps: Float32Array,
  from: number,
): number {
  const { volume } = level;
  const { field, storage } = problem;
  const floor = +problem.floor;
  const ceiling = storage ? +storage.ceiling : 1;
  let most = 0;
  let total = 0;
  for (let at = start, source = from; at < end; at += stride, source++) {
    if (volume[at] === 0) continue;
    const step = steps[source];
    const moved = field[at] + step;
    const u = moved < Bound.trace ? Bound.trace : moved > ceiling ? ceiling : moved;
    field[at] = u;
    if (Math.abs(step) > most * u) most = Math.max(most, Math.abs(step) / Math.max(u, floor));
    total += u;
  }
  return most + 0 * total;
}

function correct(level: Level, coarse: Level, problem: OpenProblem, line: number, odd: number): number {
  const start = halfRow(level, line, odd) + level.spans[4 * line];
  const end = halfRow(level, line, odd) + level.spans[4 * line + 1];
  const source = halfRow(coarse, level.kin[2 * line], 0) + (level.spans[4 * line] >> 1);
  return Math.max(
    move(level, problem, start, end, 2, coarse.correction, source),
    move(level, problem, start + 1, end, 2, coarse.correction, source + coarse.grid.half),
  );
}

function trendAt(field: Float32Array, past: Float32Array, at: number): number {
  const u = field[at];
  const moved = (1 - Bound.trendGain) * past[at] + Bound.trendGain * u;
  const factor = moved > Bound.largestRise * past[at] ? Bound.largestRise : moved / past[at];
  past[at] = moved > Bound.largestLag * u ? Bound.largestLag * u : moved;
  field[at] = u * factor;
  return factor;
}

function foresee(level: Level, field: Float32Array, past: Float32Array, line: number): void {
  const { spans } = level;
  const red = halfRow(level, line, line & 1);
  const black = halfRow(level, line, (line + 1) & 1);
  for (
    let at = spans[4 * line], end = spans[4 * line + 1], left = spans[4 * line + 2], right = spans[4 * line + 3];
    at < end;
    at++
  ) {
    const factor = trendAt(field, past, black + at);
    if (at >= left && at < right) field[red + at] *= factor;
    else trendAt(field, past, red + at);
  }
}

export function cycleOpen({ levels, shared }: Arrays, problem: OpenProblem, first: boolean): number {
  const [level, coarse] = levels.slice(problem.depth);
  const { kin } = level;
  const { lines, stack: lag } = level.grid;
  const output: Output = { values: shared.residualSums, slopes: shared.slopeSums, offset: 0, pace: 0 };
  const pass = (line: number, colour: number, action: number): number => {
    if (coarse) output.offset = halfRow(coarse, kin[2 * line], 0);
    return passRow(level, problem, line, (line + colour) & 1, action, output);
  };
  if (!coarse) return pass(0, RED, Action.relax | Action.measure);
  for (let line = 0; first && problem.past && line < lines; line++) foresee(level, problem.field, problem.past, line);
  let most = 0;
  for (let line = 0; line < lines + 2 * lag; line++) {
    const [second, third] = [line - lag, line - 2 * lag];
    if (line < lines) most = Math.max(most, pass(line, RED, Action.relax | Action.measure));
    if (second >= 0 && second < lines) pass(second, BLACK, Action.relax | Action.sum);
    if (third < 0) continue;
    pass(third, RED, Action.sum);
    const parent = kin[2 * third];
    if (kin[2 * (third + 1)] !== parent && kin[2 * second] !== parent) handDown(coarse, parent, output, problem.steep);
  }
  coarsenOperator(levels, problem.depth + 1, 1, problem.steep);
  cycle(levels, problem.depth + 1, false, problem.steep);
  for (let line = 0; line < lines + 2 * lag; line++) {
    const second = line - lag;
    if (line < lines) most = Math.max(most, correct(level, coarse, problem, line, (line + BLACK) & 1));
    if (second >= 0 && second < lines) pass(second, RED, Action.relax);
    if (second >= lag) pass(second - lag, BLACK, Action.relax);
  }
  return most;
}

export function krylovOpen(arrays: Arrays, problem: OpenProblem, share: number): number {
  const level = arrays.levels[problem.depth];
  const { solution } = arrays.shared;
  const unused: Output = { values: solution, slopes: solution, offset: 0, pace: 0 };
  for (let half = 0; half < 2 * level.grid.lines; half++)
    passRow(level, problem, half >> 1, half & 1, Action.store, unused);
  coarsenOperator(arrays.levels, problem.depth, 1);
  conjugateGradients(arrays, problem.depth, 1, 0, share, 50);
  return move(level, problem, 0, level.grid.length, 1, solution, 0);
}

export function relaxExplicit(
  { levels: [level], shared }: Arrays,
  problem: OpenProblem,
  sweeps: number,
  pace: number,
): void {
  const problems = [problem, { ...problem, field: shared.solution }];
  const outputs: Output[] = [shared.solution, problem.field].map((values) => ({
    values,
    slopes: values,
    offset: 0,
    pace,
  }));
  shared.solution.set(problem.field);
  for (let done = 0; done < sweeps; done++) {
    for (let half = 0; half < 2 * level.grid.lines; half++)
      passRow(level, problems[done & 1], half >> 1, half & 1, Action.explicit, outputs[done & 1]);
  }
  if (sweeps & 1) problem.field.set(shared.solution);
}
