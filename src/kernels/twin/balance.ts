// The twin of assembly/fields/balance.ts.
import type { OpenProblem } from "../interface.ts";
import type { Level } from "../layout.ts";
import { halfRow, westward } from "./multigrid.ts";

export const TRACE = 1e-20;

/** What a pass does, as bits; the last two stand alone. */
export const Action = { relax: 1, measure: 2, sum: 4, store: 8, explicit: 16 } as const;
const { relax: RELAX, measure: MEASURE, sum: SUM, store: STORE, explicit: EXPLICIT } = Action;

/** Where a pass leaves what it finds. */
export interface Output {
  /** The row sums, and where in them this row's start; or the field that an explicit step writes. */
  values: Float32Array;
  offset: number;
  pace: number;
}

/** Any action on any part of a row. */
function passAnywhere(
  level: Level,
  problem: OpenProblem,
  row: number,
  west: number,
  from: number,
  to: number,
  action: number,
  output: Output,
): number {
  const { east, north, tie, sink, inverse, residual } = level;
  const { field, demand, firstRate, firstSaturation, secondRate, secondSaturation, floor } = problem;
  const { values, pace } = output;
  const { half } = level.grid;
  const pitch = 2 * half;
  const sums = output.offset - row;
  let most = 0;
  for (let at = row + from, end = row + to; at < end; at++) {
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
    const diagonal = left + right + (below + above) + tie[at] + slope;
    let remaining = across + upward + tie[at] * (1 - u) - uptake * u;
    if (action & RELAX && diagonal > 0) {
      const moved = u + remaining / diagonal;
      const next = Math.fround(moved < TRACE ? TRACE : moved);
      field[at] = next;
      if (action & MEASURE) most = Math.max(most, Math.abs(next - u) / (next < floor ? floor : next));
      remaining -= diagonal * (next - u);
    }
    if (action & SUM) {
      values[sums + at] += remaining;
      values[sums + half + at] += slope;
    } else if (action & STORE) {
      residual[at] = remaining;
      sink[at] = slope;
      inverse[at] = diagonal > 0 ? 1 / diagonal : 0;
    } else if (action & EXPLICIT) values[at] = Math.max(TRACE, u + pace * remaining);
  }
  return most;
}

/** The common case: a cycle's pass or an explicit step, in the core, with one term in the sink. */
function passCore(
  level: Level,
  problem: OpenProblem,
  row: number,
  west: number,
  from: number,
  to: number,
  action: number,
  output: Output,
): number {
  const { field, demand, firstRate, firstSaturation, floor } = problem;
  const { values, pace } = output;
  const { half } = level.grid;
  const pitch = 2 * half;
  const sums = output.offset - row;
  let most = 0;
  let left = field[row + from + west];
  for (let at = row + from, end = row + to; at < end; at++) {
    const u = field[at];
    const right = field[at + west + 1];
    const unsaturated = 1 / (1 + firstSaturation * u);
    const uptake = firstRate * demand[at] * unsaturated;
    const slope = uptake * unsaturated;
    let remaining = left - u + (right - u) + (field[at - pitch] - u + (field[at + pitch] - u)) - uptake * u;
    left = right;
    if (action & RELAX) {
      const moved = u + remaining / (4 + slope);
      const next = Math.fround(moved < TRACE ? TRACE : moved);
      field[at] = next;
      if (action === RELAX) continue;
      if (action & MEASURE) {
        const scale = next < floor ? floor : next;
        if (Math.abs(next - u) > most * scale) most = Math.abs(next - u) / scale;
        continue;
      }
      remaining -= (4 + slope) * (next - u);
    } else if (action === EXPLICIT) {
      const moved = u + pace * remaining;
      values[at] = moved < TRACE ? TRACE : moved;
      continue;
    }
    values[sums + at] += remaining;
    values[sums + half + at] += slope;
  }
  return most;
}

/** Returns the largest relative change, if the action measures it. */
export function passRow(
  level: Level,
  problem: OpenProblem,
  y: number,
  odd: number,
  action: number,
  output: Output,
): number {
  const { spans } = level;
  const row = halfRow(level, y, odd);
  const west = westward(level, odd);
  if (problem.secondRate > 0 || action === STORE)
    return passAnywhere(level, problem, row, west, spans[4 * y], spans[4 * y + 1], action, output);
  return Math.max(
    passAnywhere(level, problem, row, west, spans[4 * y], spans[4 * y + 2], action, output),
    passCore(level, problem, row, west, spans[4 * y + 2], spans[4 * y + 3], action, output),
    passAnywhere(level, problem, row, west, spans[4 * y + 3], spans[4 * y + 1], action, output),
  );
}
