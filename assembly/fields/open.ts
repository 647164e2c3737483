// One iteration on a steady field (balance.ts): a V-cycle that relaxes the field itself and takes a Newton step
// on the coarser levels, or, where that is slow, a Newton step by conjugate gradients.

import {
  above,
  add,
  atLeast,
  atMost,
  div,
  Lanes,
  largestOf,
  magnitude,
  mul,
  read,
  STRIDE,
  splat,
  sumOf,
  where,
  write,
  zipFirst,
  zipSecond,
} from "lanes";
import { job, Level, levelAt, problem } from "records";
import { levelCount, residualSums, slopeSums, solution } from "state";
import { linearise, relaxAndMeasure, relaxExplicitly, sumResidual, TRACE } from "./balance";
import { coarsenOperator, cycle } from "./cycle";
import { conjugateGradients } from "./krylov";
import { coreEnd, coreStart, halfRow, leap, parentOf, spanEnd, spanStart, sumsFor } from "./level";
import { runStages } from "./pipeline";
import { RED, Stage } from "./stages";
import { invertRow, steepenRow } from "./stencil";
import { writeSums } from "./transfer";

/** The share of each unforeseen change that a trend takes in. More would follow the noise of single deaths. */
const TREND_GAIN: f32 = 0.125;
const LARGEST_RISE: f32 = 1.2;
/** So that a sudden fall is not taken for a lasting one. */
const LARGEST_LAG: f32 = 2;

/** Moves finished sums into a coarse line. */
function handDown(coarse: Level, line: i32): void {
  const half = coarse.half;
  const aside = coarse.aside;
  const row = halfRow(coarse, line, 0);
  for (let kind = 0; kind < 2; kind++) {
    const from = sumsFor(coarse, line) + (kind ? slopeSums - residualSums : 0);
    const to = (kind ? coarse.sink : coarse.residual) + row;
    for (let at = spanStart(coarse, line), end = spanEnd(coarse, line); at < end; at += STRIDE) {
      inline.always(writeSums(to + at, half, read(from + at * 2), read(from + at * 2 + STRIDE), aside));
      write(from + at * 2, splat(0));
      write(from + at * 2 + STRIDE, splat(0));
    }
  }
  if (job.steep) steepenRow(coarse, line);
  invertRow(coarse, line, 1);
}

/** Ends the sums of a line, and hands them down once its parent has all of its own. */
export function finishSums(level: Level, coarse: Level, line: i32): void {
  const parent = parentOf(level, line);
  sumResidual(level, line, RED, sumsFor(coarse, parent));
  if (parentOf(level, line + 1) !== parent && parentOf(level, line + level.stack) !== parent) handDown(coarse, parent);
}

/** Adds `step` to the lanes at `at`, within [TRACE, `highest`]. Returns it relative to the new value. */
function move(at: usize, step: Lanes, least: Lanes, highest: Lanes): Lanes {
  const u = atMost(atLeast(add(read(at), step), splat(TRACE)), highest);
  write(at, u);
  return div(step, atLeast(u, least));
}

/** Adds the coarse correction to half a row. Returns the largest relative change; NaN if any is. */
export function correct(level: Level, coarse: Level, line: i32, odd: i32): f32 {
  const values = problem.field + halfRow(level, line, odd);
  const volumes = level.volume + halfRow(level, line, odd);
  const parent = parentOf(level, line);
  const source = coarse.correction + halfRow(coarse, parent, 0);
  const half = coarse.half;
  const left = coreStart(level, line);
  const right = coreEnd(level, line);
  const least = splat(problem.floor);
  const highest = splat(problem.ceiling);
  let most = splat(0);
  let total = splat(0);
  for (let at = spanStart(coarse, parent), end = spanEnd(coarse, parent); at < end; at += STRIDE) {
    const here = at * 2;
    const next = here + STRIDE;
    let first = zipFirst(read(source + at), read(source + half + at));
    let second = zipSecond(read(source + at), read(source + half + at));
    if (here < left || next >= right) {
      first = where(above(read(volumes + here), splat(0)), first);
      second = where(above(read(volumes + next), splat(0)), second);
    }
    first = inline.always(move(values + here, first, least, highest));
    second = inline.always(move(values + next, second, least, highest));
    most = atLeast(most, atLeast(magnitude(first), magnitude(second)));
    total = add(total, add(first, second));
  }
  return largestOf(most) + 0 * sumOf(total);
}

/**
 * `past` is a running mean of u. The factor by which it moves toward u is that by which u has lately changed in a step,
 * exactly so for a steady rise or fall. Returns that factor. In the fluid both are 1, and stay so.
 */
function trendAt(field: usize, past: usize): Lanes {
  const u = read(field);
  const mean = read(past);
  const moved = add(mul(splat(1 - TREND_GAIN), mean), mul(splat(TREND_GAIN), u));
  const factor = atMost(div(moved, mean), splat(LARGEST_RISE));
  write(past, atMost(moved, mul(u, splat(LARGEST_LAG))));
  write(field, mul(u, factor));
  return factor;
}

/** Carries a line on along its trend. Red tiles are relaxed next, so in the core a neighbour's factor serves them. */
export function foresee(level: Level, line: i32): void {
  const field = problem.field;
  const past = problem.past;
  const red = halfRow(level, line, line & 1);
  const black = halfRow(level, line, (line + 1) & 1);
  const left = coreStart(level, line);
  const right = coreEnd(level, line);
  for (let at = left; at < right; at += STRIDE)
    write(field + red + at, mul(read(field + red + at), inline.always(trendAt(field + black + at, past + black + at))));
  for (
    let at = leap(spanStart(level, line), left, right), end = spanEnd(level, line);
    at < end;
    at = leap(at + STRIDE, left, right)
  ) {
    inline.always(trendAt(field + black + at, past + black + at));
    inline.always(trendAt(field + red + at, past + red + at));
  }
}

/** One V-cycle. Returns the largest relative change. */
export function cycleOpen(depth: i32, steep: bool, first: bool): f32 {
  const level = levelAt(depth);
  if (depth + 1 === levelCount) return relaxAndMeasure(level, 0, RED);
  job.steep = i32(steep);
  const relaxed =
    first && problem.past
      ? runStages(level, Stage.foresee, Stage.measureRed, Stage.sumBlack, Stage.finishSums)
      : runStages(level, Stage.measureRed, Stage.sumBlack, Stage.finishSums);
  coarsenOperator(depth + 1, 1, steep);
  cycle(depth + 1, false, steep);
  return max<f32>(relaxed, runStages(level, Stage.correct, Stage.fieldRed, Stage.fieldBlack));
}

/** One Newton step, its linear problem solved by conjugate gradients to this `share` of its size. */
export function krylovOpen(depth: i32, share: f32): f32 {
  const level = levelAt(depth);
  for (let half = 0; half < 2 * level.lines; half++) linearise(level, half >> 1, half & 1);
  coarsenOperator(depth, 1);
  conjugateGradients(depth, 1, 0, share, 50);
  const field = problem.field;
  const least = splat(problem.floor);
  const highest = splat(problem.ceiling);
  let most = splat(0);
  let total = splat(0);
  for (let half = 0; half < 2 * level.lines; half++) {
    const row = halfRow(level, 0, half);
    for (let at = row + spanStart(level, half >> 1), end = row + spanEnd(level, half >> 1); at < end; at += STRIDE) {
      const change = inline.always(move(field + at, read(solution + at), least, highest));
      most = atLeast(most, magnitude(change));
      total = add(total, change);
    }
  }
  return largestOf(most) + 0 * sumOf(total);
}

export function relaxExplicit(sweeps: i32, pace: f32): void {
  relaxExplicitly(levelAt(0), solution, sweeps, pace);
}
