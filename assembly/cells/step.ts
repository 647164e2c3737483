import { mul, readNarrowed, STRIDE, splat, write } from "lanes";
import { levelAt, levelBytes } from "../fields/level";
import { exponential } from "../functions";
import { CHUNK_BYTES, CONDUCTANCE, lookUp } from "./chunk";
import { exposeToDrug, poison } from "./drugs";
import { stepDamage, stepEnergy, stepGrowth } from "./metabolism";
import { classify, clearEvents } from "./rules";
import { conductance, degradation, degradationEffect, node, nodeConductance } from "./state";

/** v is clamped to 1 after the step, not within it. This only keeps it finite there. */
const LARGEST_PASSING_VOLUME: f32 = 1e6;

/** ν exp(−γ ε) at every node. */
function degradeConductance(depth: i32): void {
  for (let at: usize = 0, end = levelBytes(levelAt(depth)); at < end; at += STRIDE) {
    const exponent = mul(splat(-degradationEffect), inline.always(readNarrowed(degradation + 2 * at)));
    write(nodeConductance + at, mul(splat(conductance), inline.always(exponential(exponent))));
  }
}

function readConductance(start: usize, bytes: usize): void {
  const table = nodeConductance;
  const nodes = node + start;
  for (let at: usize = 0; at < bytes; at += STRIDE) write(CONDUCTANCE + at, inline.always(lookUp(table, nodes + at)));
}

/** Advances `count` cells by `hours` in equal `substeps`. Returns false if a state is no longer finite. */
export function stepCells(count: i32, depth: i32, drugCount: i32, hours: f32, substeps: i32): bool {
  degradeConductance(depth);
  clearEvents();
  const part = hours / f32(substeps);
  const end = usize(count) << 2;
  let finite = true;
  for (let start: usize = 0; start < end; start += CHUNK_BYTES) {
    const bytes = min<usize>(CHUNK_BYTES, end - start);
    for (let left = substeps; left > 0; left--) {
      readConductance(start, bytes);
      for (let drug = 0; drug < drugCount; drug++) exposeToDrug(drug, start, bytes);
      stepEnergy(start, bytes, part);
      for (let drug = 0; drug < drugCount; drug++) poison(drug, start, bytes);
      stepGrowth(start, bytes, part, 1 / f32(substeps), left === 1 ? 1 : LARGEST_PASSING_VOLUME);
      stepDamage(start, bytes, part);
    }
    if (!classify(start, bytes)) finite = false;
  }
  return finite;
}
