// Steady fields held by the fluid (oxygen, drugs), as u = C / C_bulk:
//   Σ_faces conductance (u_neighbour − u) + tie (1 − u) = demand Σ_k rate_k u / (1 + saturation_k u)
// Each iteration is a Newton step whose linear problem gets one V-cycle, or conjugate gradients if that is slow.
import { add, atLeast, atMost, div, Lanes, largestOf, magnitude, mul, read, splat, STRIDE, sub, sumOf, write } from "lanes";
import { ascendRow, coarsenOperator, descendRow, RED, solveCoarser } from "./cycle";
import { conjugateGradients, solution } from "./krylov";
import { halfRow, Level, levelAt, levelBytes, spanEnd, spanStart, westward } from "./level";
import { conductanceSum, inflow, invert } from "./stencil";

/** The problem at hand; see OpenProblem in src/kernels/interface.ts. */
export let field: usize = 0;
export let demand: usize = 0;
export let firstRate: f32 = 0;
export let firstSaturation: f32 = 0;
export let secondRate: f32 = 0;
export let secondSaturation: f32 = 0;
export let floor: f32 = 0;

/** The least u: nothing, for every purpose, yet far from the subnormal numbers that slow a processor. */
const TRACE: f32 = 1e-20;

function lineariseSpan(level: Level, y: i32, odd: i32, twoTerms: bool): void {
  const values = field;
  const demands = demand;
  const east = level.east;
  const north = level.north;
  const ties = level.tie;
  const sink = level.sink;
  const inverse = level.inverse;
  const residual = level.residual;
  const pitch = level.half * 2;
  const west = westward(level, odd);
  const row = halfRow(level, y, odd);
  const one = splat(1);
  const rate = splat(firstRate);
  const saturation = splat(firstSaturation);
  const otherRate = splat(secondRate);
  const otherSaturation = splat(secondSaturation);
  for (let at = row + spanStart(level, y), end = row + spanEnd(level, y); at < end; at += STRIDE) {
    const u = read(values + at);
    const unsaturated = div(one, add(one, mul(saturation, u)));
    let uptake = mul(mul(rate, read(demands + at)), unsaturated);
    let slope = mul(uptake, unsaturated);
    if (twoTerms) {
      const other = div(one, add(one, mul(otherSaturation, u)));
      const otherUptake = mul(mul(otherRate, read(demands + at)), other);
      uptake = add(uptake, otherUptake);
      slope = add(slope, mul(otherUptake, other));
    }
    const tie = read(ties + at);
    const supply = add(inline.always(inflow(values + at, east + at, north + at, west, pitch)), mul(tie, sub(one, u)));
    const faces = inline.always(conductanceSum(east + at, north + at, west, pitch));
    write(residual + at, sub(supply, mul(uptake, u)));
    write(sink + at, slope);
    write(inverse + at, inline.always(invert(add(add(faces, tie), slope))));
  }
}

/** The residual of a row, and the operator of its Newton step. */
function lineariseRow(level: Level, y: i32): void {
  for (let odd = 0; odd < 2; odd++) {
    if (secondRate > 0) inline.always(lineariseSpan(level, y, odd, true));
    else inline.always(lineariseSpan(level, y, odd, false));
  }
}

/** Adds `change` to a row, within [TRACE, 1]. Returns the largest change relative to the value; NaN if any is. */
function updateRow(level: Level, y: i32, change: usize): f32 {
  const values = field;
  const least = splat(floor);
  let most = splat(0);
  let total: Lanes = splat(0);
  for (let odd = 0; odd < 2; odd++) {
    const row = halfRow(level, y, odd);
    for (let at = row + spanStart(level, y), end = row + spanEnd(level, y); at < end; at += STRIDE) {
      const step = read(change + at);
      const u = atMost(atLeast(add(read(values + at), step), splat(TRACE)), splat(1));
      write(values + at, u);
      most = atLeast(most, div(magnitude(step), atLeast(u, least)));
      total = add(total, step);
    }
  }
  return largestOf(most) + 0 * sumOf(total);
}

/** One Newton step with one V-cycle. Returns the largest relative change. */
export function cycleOpen(depth: i32): f32 {
  const level = levelAt(depth);
  for (let y = 0; y <= level.rows + 2; y++) {
    if (y < level.rows) lineariseRow(level, y);
    descendRow(depth, y);
  }
  coarsenOperator(depth, 1);
  solveCoarser(depth, false);
  let most: f32 = 0;
  for (let y = 0; y <= level.rows + 1; y++) {
    ascendRow(depth, y, RED);
    if (y >= 2) most = max<f32>(most, updateRow(level, y - 2, level.correction));
  }
  return most;
}

/** One Newton step, its linear problem solved to two digits by conjugate gradients. */
export function krylovOpen(depth: i32): f32 {
  const level = levelAt(depth);
  for (let y = 0; y < level.rows; y++) lineariseRow(level, y);
  coarsenOperator(depth, 1);
  conjugateGradients(depth, 1, 0, 0.01, 50);
  let most: f32 = 0;
  for (let y = 0; y < level.rows; y++) most = max<f32>(most, updateRow(level, y, solution));
  return most;
}

/** The paper's scheme: `sweeps` explicit steps u += pace × residual of the finest level; pace = δt d/δx² < 1/4. */
export function relaxExplicit(sweeps: i32, pace: f32): void {
  const level = levelAt(0);
  const east = level.east;
  const north = level.north;
  const ties = level.tie;
  const demands = demand;
  const pitch = level.half * 2;
  const one = splat(1);
  let from = field;
  let to = solution;
  memory.copy(to, from, levelBytes(level) + pitch);
  for (let done = 0; done < sweeps; done++) {
    for (let half = 0; half < 2 * level.rows; half++) {
      const row = halfRow(level, 0, half);
      const west = westward(level, half & 1);
      for (let at = row + spanStart(level, half >> 1), end = row + spanEnd(level, half >> 1); at < end; at += STRIDE) {
        const u = read(from + at);
        let rate = div(splat(firstRate), add(one, mul(splat(firstSaturation), u)));
        if (secondRate > 0) rate = add(rate, div(splat(secondRate), add(one, mul(splat(secondSaturation), u))));
        const supply = add(inline.always(inflow(from + at, east + at, north + at, west, pitch)), mul(read(ties + at), sub(one, u)));
        const residual = sub(supply, mul(mul(rate, read(demands + at)), u));
        write(to + at, atLeast(add(u, mul(splat(pace), residual)), splat(TRACE)));
      }
    }
    const written = to;
    to = from;
    from = written;
  }
  if (from !== field) memory.copy(field, from, levelBytes(level));
}
