// The oxygen demand that the dead keep.
import { above, atLeast, Lanes, mul, read, STRIDE, scatterAdd, splat, sub, where, write } from "lanes";
import { levelAt } from "records";
import { cumulativeHazard, deadBiomass, tile, volume } from "state";
import { levelBytes } from "../fields/level";
import { exponential } from "../functions";
import { workAt } from "./chunk";

/** A smaller demand becomes 0, before its product with a trace of oxygen can become subnormal. */
const LEAST_DEMAND: f32 = 1e-12;

/** p = exp(−H) */
export function survivalAt(cumulative: usize): Lanes {
  return inline.always(exponential(mul(splat(-1), read(cumulative))));
}

export function noteSurvival(start: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += STRIDE)
    workAt(at).survivalBefore = inline.always(survivalAt(cumulativeHazard + start + at));
}

/** Under expected death, the part of each cell that has died in the step joins the dead of its tile. */
export function addDeadShares(start: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const died = sub(work.survivalBefore, inline.always(survivalAt(cumulativeHazard + start + at)));
    inline.always(scatterAdd(deadBiomass, tile + start + at, mul(atLeast(died, splat(0)), read(volume + start + at))));
  }
}

export function fadeDead(kept: f32): void {
  for (let at = deadBiomass, end = at + levelBytes(levelAt(0)); at < end; at += STRIDE) {
    const left = mul(read(at), splat(kept));
    write(at, where(above(left, splat(LEAST_DEMAND)), left));
  }
}
