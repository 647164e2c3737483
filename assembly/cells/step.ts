import { allAre, div, gather, mul, read, readNarrowed, readSplat, STRIDE, splat, write } from "lanes";
import { drugAt, job, pieceAt } from "records";
import {
  conductance,
  deadBiomass,
  degradation,
  degradationEffect,
  epsGrowth,
  growthFactor,
  node,
  nodeConductance,
  ownConductance,
  untilSwitch,
  weighted,
} from "state";
import { exponential } from "../functions";
import { piecesFor, runTask, STEP_CELLS, startOf } from "../tasks";
import { CHUNK_BYTES, CHUNK_CELLS, workAt } from "./chunk";
import { addDeadShares, noteSurvival } from "./dead";
import { inhibitByTile, inhibited, poison, takeUp } from "./drugs";
import { kill } from "./kill";
import { isUnharmed, stepDamage, stepEnergy, stepGrowth } from "./metabolism";
import { classify, joinEvents, noteEvents, startEvents } from "./rules";
import { nearSwitch, scaleGrowth } from "./strains";

/** v is clamped to 1 after the step, not within it. This only keeps it finite there. */
const LARGEST_PASSING_VOLUME: f32 = 1e6;

/** ν′ = ν exp(−γ ε) / Π (1 + C_a/K_V) at every node, over the drugs that are kept by node. */
function setConductances(nodes: i32, drugCount: i32): void {
  const end = usize(nodes) << 2;
  for (let at: usize = 0; at < end; at += STRIDE) {
    const exponent = mul(splat(-degradationEffect), inline.always(readNarrowed(degradation + 2 * at)));
    const fastest = ownConductance ? read(ownConductance + at) : splat(conductance);
    write(nodeConductance + at, mul(fastest, inline.always(exponential(exponent))));
  }
  for (let index = 0; index < drugCount; index++) {
    const drug = drugAt(index);
    for (let at: usize = 0; at < end && !drug.byTile; at += STRIDE) {
      const weakening = div(
        splat(drug.bulk),
        drug.ownInhibition ? read(drug.ownInhibition + at) : splat(drug.inhibition),
      );
      write(nodeConductance + at, inhibited(read(nodeConductance + at), read(drug.field + at), weakening));
    }
  }
}

function readNodes(start: usize, bytes: usize): void {
  const conductances = nodeConductance;
  const growths = epsGrowth;
  const nodes = node + start;
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const first = load<i32>(nodes + at);
    // Cells are sorted by node, so one read usually serves.
    if (inline.always(allAre(nodes + at, first))) {
      work.conductance = readSplat(conductances + (usize(first) << 2));
      work.epsGrowth = readSplat(growths + (usize(first) << 2));
    } else {
      work.conductance = inline.always(gather(conductances, nodes + at));
      work.epsGrowth = inline.always(gather(growths, nodes + at));
    }
  }
}

export function stepPiece(piece: i32, pieces: i32): void {
  const drugCount = job.drugCount;
  const substeps = job.substeps;
  const part = job.hours / f32(substeps);
  const first = startOf(piece, pieces, job.count, CHUNK_CELLS);
  const end = usize(startOf(piece + 1, pieces, job.count, CHUNK_CELLS)) << 2;
  startEvents(first);
  const breathing = weighted && deadBiomass !== 0;
  let finite = true;
  for (let start = usize(first) << 2; start < end; start += CHUNK_BYTES) {
    const bytes = min<usize>(CHUNK_BYTES, end - start);
    readNodes(start, bytes);
    if (breathing) noteSurvival(start, bytes);
    for (let drug = 0; drug < drugCount; drug++) if (drugAt(drug).byTile) inhibitByTile(drugAt(drug), start, bytes);
    for (let left = substeps; left > 0; left--) {
      const growing = stepEnergy(start, bytes, part);
      if (untilSwitch) nearSwitch(start, bytes, part, growing);
      if (growthFactor && growing) scaleGrowth(start, bytes);
      stepGrowth(start, bytes, part, 1 / f32(substeps), left === 1 ? 1 : LARGEST_PASSING_VOLUME, growing);
      let poisoned = false;
      for (let index = 0; index < drugCount; index++) {
        const drug = drugAt(index);
        takeUp(drug, start, bytes);
        if (drug.killRate && part > 0) kill(drug, start, bytes, part, growing);
        if (!drug.ages) continue;
        poison(drug, start, bytes);
        poisoned = true;
      }
      if (poisoned || !isUnharmed(start, bytes)) stepDamage(start, bytes, part);
    }
    if (breathing) addDeadShares(start, bytes);
    if (!classify(start, bytes)) finite = false;
  }
  noteEvents(pieceAt(piece), first);
  pieceAt(piece).most = finite ? 0 : 1;
}

/** A piece of fewer cells costs more to hand over than to do. */
const CELLS_A_PIECE = 2048;

/** Advances `count` cells by `hours` in equal `substeps`. Returns false if a state is no longer finite. */
export function stepCells(count: i32, nodes: i32, drugCount: i32, hours: f32, substeps: i32): bool {
  setConductances(nodes, drugCount);
  job.count = count;
  job.drugCount = drugCount;
  job.hours = hours;
  job.substeps = substeps;
  const pieces = piecesFor(count, CELLS_A_PIECE);
  const finite = runTask(STEP_CELLS, pieces) === 0;
  startEvents(0);
  for (let piece = 0; piece < pieces; piece++) joinEvents(pieceAt(piece), startOf(piece, pieces, count, CHUNK_CELLS));
  return finite;
}

/** to[k] = from[order[k]], for any 32-bit values; `count` is a multiple of 4. */
export function permute(from: usize, order: usize, count: i32, to: usize): void {
  for (let at: usize = 0, end = usize(count) << 2; at < end; at += STRIDE)
    write(to + at, inline.always(gather(from, order + at)));
}
