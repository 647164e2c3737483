// From cells to fields: the sinks and sources that the cells put on their tiles and nodes.

import {
  add,
  allAre,
  differ,
  gather,
  hasBits,
  Lanes,
  mul,
  read,
  readWords,
  STRIDE,
  scatter,
  scatterAdd,
  splat,
  splatWord,
  sumOf,
  Words,
  where,
  write,
} from "lanes";
import { job, LIVE, levelAt, PRODUCER } from "records";
import {
  acclimation,
  acclimationTarget,
  attachedEpsFraction,
  bindingSum,
  biomass,
  cumulativeHazard,
  deadBiomass,
  drugSink,
  epsBaseRate,
  epsGrowth,
  epsPerGrowth,
  flags,
  growthRate,
  hasStrains,
  maintenance,
  maintenanceRespiration,
  node,
  respirationSum,
  secretionSum,
  strain,
  tile,
  volume,
  weight,
  weighted,
} from "state";
import { levelBytes } from "../fields/level";
import { prolongRow } from "../fields/transfer";
import { DEPOSIT, runTask, startOf } from "../tasks";
import { CHUNK_CELLS, ofStrain, strainsAt } from "./chunk";
import { survivalAt } from "./dead";

/** What a live cell's weight w is. */
const WHOLE = 0;
const SURVIVAL = 1;
const AMOUNT = 2;

function weightMode(): i32 {
  return weight ? AMOUNT : weighted ? SURVIVAL : WHOLE;
}

function weightAt(at: usize, state: Words, mode: i32): Lanes {
  let share: Lanes = mode === AMOUNT ? read(weight + at) : splat(1);
  if (mode === SURVIVAL) share = inline.always(survivalAt(cumulativeHazard + at));
  return where(hasBits(state, splatWord(LIVE)), share);
}

/** r_e */
function secretionOf(state: Words, r: Lanes, a: Lanes, perGrowth: Lanes, base: Lanes): Lanes {
  return where(hasBits(state, splatWord(PRODUCER)), add(mul(mul(perGrowth, r), a), base));
}

function addToNode(table: usize, index: i32, amounts: Lanes): void {
  const at = table + (usize(index) << 2);
  store<f32>(at, load<f32>(at) + inline.always(sumOf(amounts)));
}

/**
 * Sets w v on the tiles, and adds w v (r + ν_m m), w v r_e and w (r + α r_e) to the nodes that lie `offset` on.
 * Cells are sorted by node, so sums stay in registers until the node changes.
 */
function depositCells(from: usize, to: usize, offset: usize, mode: i32, strains: usize): void {
  const states = flags;
  const volumes = volume;
  const rates = growthRate;
  const acclimations = acclimation;
  const nodes = node;
  const tiles = tile;
  const masses = biomass;
  const costs = maintenance;
  const perGrowth = splat(epsPerGrowth / acclimationTarget);
  const base = splat(epsBaseRate);
  const attached = splat(attachedEpsFraction);
  const respiring = splat(maintenanceRespiration);
  let respirations = splat(0);
  let secretions = splat(0);
  let bindings = splat(0);
  for (let at = from; at < to; at += STRIDE) {
    const state = readWords(states + at);
    const w = inline.always(weightAt(at, state, mode));
    const mass = mul(w, read(volumes + at));
    const r = read(rates + at);
    const secreting = inline.always(secretionOf(state, r, read(acclimations + at), perGrowth, base));
    const upkeep = mul(respiring, inline.always(ofStrain(costs, strains, at)));
    respirations = add(respirations, mul(mass, add(r, upkeep)));
    secretions = add(secretions, mul(mass, secreting));
    bindings = add(bindings, mul(w, add(r, mul(attached, secreting))));
    // Under expected death a cell shares its tile with its own dead part.
    const dead = mode === SURVIVAL && deadBiomass ? inline.always(gather(deadBiomass, tiles + at)) : splat(0);
    inline.always(scatter(masses, tiles + at, mode === SURVIVAL ? add(mass, dead) : mass));
    if (at + STRIDE === to || inline.always(differ(readWords(nodes + at), readWords(nodes + at + STRIDE)))) {
      const current = load<i32>(nodes + at);
      if (inline.always(allAre(nodes + at, current))) {
        inline.always(addToNode(respirationSum + offset, current, respirations));
        inline.always(addToNode(secretionSum + offset, current, secretions));
        inline.always(addToNode(bindingSum + offset, current, bindings));
      } else {
        inline.always(scatterAdd(respirationSum + offset, nodes + at, respirations));
        inline.always(scatterAdd(secretionSum + offset, nodes + at, secretions));
        inline.always(scatterAdd(bindingSum + offset, nodes + at, bindings));
      }
      respirations = secretions = bindings = splat(0);
    }
  }
}

/** Each piece sums into nodes of its own, which lie behind the true ones. */
export function depositPiece(piece: i32, pieces: i32): void {
  const nodeBytes = usize(job.nodes) << 2;
  const offset = usize(piece) * nodeBytes;
  memory.fill(respirationSum + offset, 0, nodeBytes);
  memory.fill(secretionSum + offset, 0, nodeBytes);
  memory.fill(bindingSum + offset, 0, nodeBytes);
  const end = usize(startOf(piece + 1, pieces, job.count, CHUNK_CELLS)) << 2;
  const start = usize(startOf(piece, pieces, job.count, CHUNK_CELLS)) << 2;
  if (weight || weighted || hasStrains) depositCells(start, end, offset, weightMode(), strainsAt(0));
  else inline.always(depositCells(start, end, offset, WHOLE, 0));
}

function gatherPieces(sums: usize, nodeBytes: usize, pieces: i32): void {
  for (let offset = nodeBytes; offset < usize(pieces) * nodeBytes; offset += nodeBytes)
    for (let at = sums; at < sums + nodeBytes; at += STRIDE) write(at, add(read(at), read(at + offset)));
}

/** Sums round by their order, so the pieces follow from the cells alone, whatever the threads. */
const CELLS_A_PIECE = 200000;
const MOST_DEPOSITS = 16;

/** Sets `biomass` on each cell's tile, and the three sums on the nodes. */
export function deposit(count: i32, nodes: i32): void {
  const pieces =
    weight || count < 4 * nodes
      ? 1
      : min<i32>(min<i32>(MOST_DEPOSITS, count / nodes / 2), 2 << (31 - clz<i32>(1 + count / CELLS_A_PIECE)));
  job.count = count;
  job.nodes = nodes;
  if (deadBiomass) memory.copy(biomass, deadBiomass, levelBytes(levelAt(0)));
  runTask(DEPOSIT, pieces);
  gatherPieces(respirationSum, usize(nodes) << 2, pieces);
  gatherPieces(secretionSum, usize(nodes) << 2, pieces);
  gatherPieces(bindingSum, usize(nodes) << 2, pieces);
}

/** drugSink = Σ over a node's tiles of w (r + α r_e) + R′, where R′ = epsGrowth × `perHour`. */
export function sumDrugSink(depth: i32, perHour: f32): void {
  const level = levelAt(depth);
  for (let at: usize = 0, end = levelBytes(level); at < end; at += STRIDE) {
    write(
      drugSink + at,
      add(read(bindingSum + at), mul(mul(splat(perHour), read(epsGrowth + at)), read(level.volume + at))),
    );
  }
}

/** Copies epsGrowth from the nodes of level `depth` to their tiles, in drugSink. */
function spreadEpsGrowth(depth: i32): void {
  let from = epsGrowth;
  for (let finer = depth - 1; finer >= 0; finer--) {
    const level = levelAt(finer);
    const to = finer === 0 ? drugSink : level.correction;
    memory.fill(to, 0, levelBytes(level));
    for (let half = 0; half < 2 * level.lines; half++)
      prolongRow(level, levelAt(finer + 1), from, to, level.volume, half >> 1, half & 1);
    from = to;
  }
  if (depth === 0) memory.copy(drugSink, epsGrowth, levelBytes(levelAt(0)));
}

/** The same tile by tile, with the enzyme's term enzyme × w v. */
export function spreadDrugSink(count: i32, depth: i32, perHour: f32, enzymes: usize): void {
  spreadEpsGrowth(depth);
  for (let at: usize = 0, end = levelBytes(levelAt(0)); at < end; at += STRIDE)
    write(drugSink + at, mul(splat(perHour), read(drugSink + at)));
  const mode = weightMode();
  const perGrowth = splat(epsPerGrowth / acclimationTarget);
  const base = splat(epsBaseRate);
  const attached = splat(attachedEpsFraction);
  for (let at: usize = 0, end = usize(count) << 2; at < end; at += STRIDE) {
    const state = readWords(flags + at);
    const w = inline.always(weightAt(at, state, mode));
    const r = read(growthRate + at);
    const secreting = inline.always(secretionOf(state, r, read(acclimation + at), perGrowth, base));
    const destroyed = mul(mul(w, read(volume + at)), inline.always(gather(enzymes, strain + at)));
    inline.always(scatterAdd(drugSink, tile + at, add(mul(w, add(r, mul(attached, secreting))), destroyed)));
  }
}
