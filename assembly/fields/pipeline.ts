// The order in which stages take a level's lines. Each stage follows two planes behind the one before, and in space two
// slices too, so that a line is fetched from memory once, and a node's sums are always taken in the same order.
// For threads the level is cut into bands, along y in a section and along z in space. In a band each stage keeps clear
// of the cuts by its lag; the seams that this leaves are done afterwards.
import { job, Level, pieceAt, problem } from "records";
import { BANDS, piecesFor, runTask, SEAMS } from "../tasks";
import { coreEnd, coreStart, halfRow, spanEnd, spanStart } from "./level";
import { runStage, Stage } from "./stages";

const LAG = 2;
/** Four stages need 12, which is also as many slices as the processor's cache holds. */
const NARROWEST_BAND = 12;
/** A band of fewer nodes costs more to hand over than to do. */
const NODES_A_BAND = 12000;
const BEYOND = 1 << 24;

/** What `fetch` has read, kept so that it is not optimised away. */
export let fetched: i32 = 0;

function touchEdge(level: Level, from: usize, to: usize): i32 {
  let bits = 0;
  for (let at = from; at < to; at += 32) {
    bits |= load<i32>(level.east + at) | load<i32>(level.north + at) | load<i32>(level.back + at);
    bits |= load<i32>(level.tie + at) | load<i32>(level.volume + at);
  }
  return bits;
}

/**
 * The edges of lines lie apart, as do whole lines in space, so the processor does not fetch them ahead, and WASM cannot ask it to.
 * Reading a word of each cache line in one go lets the waits overlap.
 */
function fetch(level: Level, first: i32, last: i32, values: usize, others: usize, more: usize): void {
  let bits = 0;
  for (let half = 2 * first; half < 2 * last; half++) {
    const line = half >> 1;
    const row = halfRow(level, 0, half);
    const start = row + spanStart(level, line);
    const end = row + spanEnd(level, line);
    bits |= inline.always(touchEdge(level, start, row + coreStart(level, line)));
    bits |= inline.always(touchEdge(level, row + coreEnd(level, line), end));
    for (let at = start; at < end; at += 64)
      bits |= load<i32>(values + at) | load<i32>(others + at) | load<i32>(more + at);
  }
  fetched |= bits;
}

/** Runs the stages between two places on the cut axis, each of which moves by its `drift` from stage to stage. */
function runBlock(level: Level, stages: i32, from: i32, fromDrift: i32, to: i32, toDrift: i32): f32 {
  const stack = level.stack;
  const rows = level.lines / stack;
  const lags = LAG * ((31 - clz<i32>(stages)) >> 2);
  const inSpace = stack > 1;
  let most: f32 = 0;
  const end = (inSpace ? rows : min<i32>(rows, to + lags)) + lags;
  for (let front = inSpace ? 0 : max<i32>(0, from); front < end; front++) {
    if (front < rows && (stages & 15) < Stage.start) {
      const more = (stages & 15) === Stage.foresee ? problem.past : problem.field;
      fetch(
        level,
        inSpace ? front * stack + max<i32>(0, from) : front,
        inSpace ? front * stack + min<i32>(stack, to) : front + 1,
        problem.field,
        problem.demand,
        more,
      );
    }
    let low = from;
    let high = to;
    for (let left = stages, y = front; left && y >= 0; left >>= 4) {
      if (y < rows && inSpace) {
        for (let line = y * stack + max<i32>(0, low), last = y * stack + min<i32>(stack, high); line < last; line++)
          most = max<f32>(most, runStage(left & 15, level, line));
      } else if (y < rows && y >= low && y < high) most = max<f32>(most, runStage(left & 15, level, y));
      y -= LAG;
      low += fromDrift;
      high += toDrift;
    }
  }
  return most;
}

function cutLength(level: Level): i32 {
  return level.aside ? level.stack : level.lines;
}

/** Bytes of film at one place on the cut axis. In space every eighth plane stands for the others. */
function weightAt(level: Level, place: i32): i32 {
  let weight: usize = 0;
  for (let line = place; line < level.lines; line += level.aside ? 8 * level.stack : level.lines)
    weight += spanEnd(level, line) - spanStart(level, line);
  return i32(weight);
}

/** Cuts the level into at most so many bands of equal work, and returns how many. Each has its `start` in its piece. */
function cutBands(level: Level, most: i32): i32 {
  const length = cutLength(level);
  let total: f32 = 0;
  for (let place = 0; place < length; place += LAG) total += f32(weightAt(level, place));
  let bands = 1;
  let passed: f32 = 0;
  pieceAt(0).start = 0;
  for (let place = 0; place + NARROWEST_BAND <= length && bands < most; place += LAG) {
    if (passed * f32(most) >= total * f32(bands) && place >= pieceAt(bands - 1).start + NARROWEST_BAND)
      pieceAt(bands++).start = place;
    passed += f32(weightAt(level, place));
  }
  return bands;
}

function runBand(level: Level, stages: i32, start: i32, end: i32): f32 {
  const length = cutLength(level);
  const block = level.aside ? NARROWEST_BAND : length;
  let most: f32 = 0;
  for (let from = start; from < end; from += block) {
    const to = min<i32>(end, from + block);
    const drift = from === start ? LAG : -LAG;
    most = max<f32>(most, runBlock(level, stages, from ? from : -BEYOND, drift, to < length ? to : BEYOND, -LAG));
  }
  return most;
}

export function bandPiece(piece: i32, pieces: i32): void {
  const level = changetype<Level>(job.level);
  const end = piece + 1 < pieces ? pieceAt(piece + 1).start : cutLength(level);
  pieceAt(piece).most = runBand(level, job.stages, pieceAt(piece).start, end);
}

export function seamPiece(piece: i32): void {
  const level = changetype<Level>(job.level);
  const cut = pieceAt(piece + 1).start;
  pieceAt(piece).most = runBlock(level, job.stages, cut, -LAG, cut, LAG);
}

/** For linear stages on a level that stays in the cache anyway. */
function runInTurn(level: Level, stages: i32): f32 {
  for (let left = stages; left; left >>= 4)
    for (let line = 0; line < level.lines; line++) runStage(left & 15, level, line);
  return 0;
}

/** Runs up to four stages over a level. Returns the largest change that they have measured. */
export function runStages(
  level: Level,
  a: Stage,
  b: Stage = Stage.none,
  c: Stage = Stage.none,
  d: Stage = Stage.none,
): f32 {
  const stages = a | (b << 4) | (c << 8) | (d << 12);
  const nodes = i32(halfRow(level, level.lines, 0) / 4);
  if (nodes < NODES_A_BAND && a >= Stage.start) return runInTurn(level, stages);
  const pieces = piecesFor(nodes, NODES_A_BAND);
  const bands = pieces > 1 ? cutBands(level, pieces) : 1;
  job.inBands = i32(bands > 1);
  if (bands === 1) return runBand(level, stages, 0, cutLength(level));
  job.level = changetype<usize>(level);
  job.stages = stages;
  const most = runTask(BANDS, bands);
  return b === Stage.none ? most : max<f32>(most, runTask(SEAMS, bands - 1));
}
