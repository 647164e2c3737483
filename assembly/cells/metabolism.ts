// The DEB equations over one step, with the fields held fixed. Each is linear in its own variable, so it is
// integrated as an exponential with its coefficients taken at the middle of the step: second order, positive
// and stable at any rate. e^(−x) is taken as 1/(1 + x + x²/2 + x³/6), which keeps all three properties.

import {
  above,
  add,
  atLeast,
  atMost,
  div,
  gather,
  hasBits,
  Lanes,
  laneBits,
  largestOf,
  mul,
  read,
  readWords,
  STRIDE,
  splat,
  splatWord,
  sub,
  sumOf,
  where,
  write,
} from "lanes";
import { PRODUCER } from "records";
import {
  acclimation,
  acclimationTarget,
  aging,
  attachedEps,
  attachedEpsFraction,
  cumulativeHazard,
  energy,
  epsBaseRate,
  epsPerGrowth,
  flags,
  grown,
  growthRate,
  hazard,
  investmentRatio,
  leastMaintenance,
  maintenance,
  oxygen,
  oxygenSaturation,
  stress,
  tile,
  volume,
  weibullAcceleration,
} from "state";
import { ofStrain, strainsAt, workAt } from "./chunk";
import { NEGLIGIBLE } from "./drugs";

/** q is held below this, so that the weight of a long-dead cell under `expected` death stays a number. */
const LARGEST_AGING: f32 = 1e15;

/** (e^x − 1)/x to third order. */
function expRatio(x: Lanes): Lanes {
  return add(splat(1), mul(x, add(splat(0.5), mul(x, splat(1.0 / 6)))));
}

/** 1 − e^(−x), without cancellation. */
export function approach(x: Lanes): Lanes {
  const excess = mul(x, inline.always(expRatio(x)));
  return div(excess, add(splat(1), excess));
}

/** r = max(0, (ν′ e − m g)/(e + g)) */
function growthAt(e: Lanes, conductance: Lanes, upkeep: Lanes, investment: Lanes): Lanes {
  return atLeast(div(sub(mul(conductance, e), upkeep), add(e, investment)), splat(0));
}

function setGrowthRates(start: usize, bytes: usize): void {
  const energies = energy + start;
  const rates = growthRate + start;
  const strains = strainsAt(start);
  const costs = maintenance;
  const investment = splat(investmentRatio);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const conductance = work.conductance;
    const upkeep = mul(investment, inline.always(ofStrain(costs, strains, at)));
    const middle = work.midEnergy;
    const r = inline.always(growthAt(middle, conductance, upkeep, investment));
    work.midGrowth = r;
    work.mobilisation = mul(middle, sub(conductance, r));
    write(rates + at, inline.always(growthAt(read(energies + at), conductance, upkeep, investment)));
  }
}

/** de/dt = ν′ (f − e), and r. Returns false if no cell of the chunk can grow, as is so in most of a film. */
export function stepEnergy(start: usize, bytes: usize, hours: f32): bool {
  const energies = energy + start;
  const rates = growthRate + start;
  const tiles = tile + start;
  const field = oxygen;
  const saturation = splat(oxygenSaturation);
  const halfStep = splat(0.5 * hours);
  let richest = splat(0);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const conductance = work.conductance;
    const supply = mul(saturation, inline.always(gather(field, tiles + at)));
    const f = div(supply, add(splat(1), supply));
    const share = inline.always(approach(mul(conductance, halfStep)));
    const e = read(energies + at);
    const middle = add(e, mul(share, sub(f, e)));
    const end = add(middle, mul(share, sub(f, middle)));
    work.midEnergy = middle;
    write(energies + at, end);
    work.mobilisation = mul(middle, conductance);
    work.toxicAging = splat(0);
    write(rates + at, splat(0));
    richest = atLeast(richest, mul(conductance, atLeast(middle, end)));
  }
  const growing = grown !== 0 || largestOf(richest) > investmentRatio * leastMaintenance;
  if (growing) setGrowthRates(start, bytes);
  return growing;
}

/** What growth does in a chunk: nothing, swell single cells, or multiply an amount of cells of one size. */
const RESTING = 0;
const SWELLING = 1;
const MULTIPLYING = 2;

/** dv/dt = r (a/a_M) v, dv_e/dt = α r_e v and b = r + α r_e + R′. Every rate here is multiplied by Δt. */
function stepVolumes(start: usize, bytes: usize, hours: f32, epsShare: f32, largestVolume: f32, mode: i32): void {
  const acclimations = acclimation + start;
  const volumes = volume + start;
  const attached = attachedEps + start;
  const states = flags + start;
  const target = splat(acclimationTarget);
  const perTarget = splat(1 / acclimationTarget);
  const halfPerTarget = splat(0.5 / acclimationTarget);
  const perGrowth = splat(attachedEpsFraction * epsPerGrowth);
  const base = splat(attachedEpsFraction * epsBaseRate * hours);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const producer = hasBits(readWords(states + at), splatWord(PRODUCER));
    let others = mul(splat(epsShare), work.epsGrowth);
    let secreted = where(producer, base);
    let middle = read(volumes + at);
    let end = middle;
    // Where cells multiply, the EPS on each is shared out among them.
    let kept = splat(1);
    let lasting = splat(1);
    if (mode !== RESTING) {
      const r = mul(work.midGrowth, splat(hours));
      const perAcclimation = mul(r, perTarget);
      const a = read(acclimations + at);
      const gap = atLeast(sub(target, a), splat(0));
      others = add(r, others);
      const firstDilution = add(others, where(producer, add(mul(perGrowth, mul(perAcclimation, a)), base)));
      const growth = mul(perAcclimation, add(a, mul(gap, atMost(mul(firstDilution, halfPerTarget), splat(1)))));
      const ratio = inline.always(expRatio(growth));
      secreted = where(producer, add(mul(perGrowth, growth), base));
      if (mode === SWELLING) {
        const gained = mul(mul(middle, growth), ratio);
        end = add(middle, gained);
        middle = add(middle, mul(gained, splat(0.5)));
      } else {
        kept = div(kept, add(kept, mul(growth, ratio)));
        lasting = mul(ratio, kept);
        write(grown + start + at, growth);
      }
      work.grown = growth;
    }
    work.dilution = add(others, secreted);
    work.midVolume = middle;
    write(volumes + at, atMost(end, splat(largestVolume)));
    const had = read(attached + at);
    const made = mul(secreted, middle);
    write(attached + at, mode === MULTIPLYING ? add(mul(had, kept), mul(made, lasting)) : add(had, made));
  }
}

function allReach(values: usize, bytes: usize, limit: f32): bool {
  for (let at = values, end = values + bytes; at < end; at += STRIDE)
    if (laneBits(above(splat(limit), read(at)))) return false;
  return true;
}

/** Whether no cell of a chunk has any q or h, and none gains some by respiring: so it is in the laboratory's film. */
export function isUnharmed(start: usize, bytes: usize): bool {
  if (weibullAcceleration > 0) return false;
  const agings = aging + start;
  const hazards = hazard + start;
  let harm = splat(0);
  let others = splat(0);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    harm = add(harm, add(read(agings + at), read(hazards + at)));
    others = add(others, add(add(work.mobilisation, work.dilution), work.midVolume));
  }
  // A NaN must still reach H, where it is found.
  return sumOf(harm) === 0 && Number.isFinite(sumOf(others));
}

/** The volumes, then da/dt = b (1 − a/a_M). `epsShare` is the part of the fields' step that this one covers. */
export function stepGrowth(
  start: usize,
  bytes: usize,
  hours: f32,
  epsShare: f32,
  largestVolume: f32,
  growing: bool,
): void {
  if (grown) inline.always(stepVolumes(start, bytes, hours, epsShare, largestVolume, MULTIPLYING));
  else if (growing) inline.always(stepVolumes(start, bytes, hours, epsShare, largestVolume, SWELLING));
  else inline.always(stepVolumes(start, bytes, hours, epsShare, largestVolume, RESTING));
  const acclimations = acclimation + start;
  const target = splat(acclimationTarget);
  const perTarget = splat(1 / acclimationTarget);
  if (allReach(acclimations, bytes, acclimationTarget)) return;
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const a = read(acclimations + at);
    const pace = mul(work.dilution, perTarget);
    const share = inline.always(approach(pace));
    write(acclimations + at, add(a, mul(atLeast(sub(target, a), splat(0)), share)));
  }
}

/** dq/dt = e (s_q ρ v q + h_a)(ν′ − r) + Σ T − b q, dh/dt = q − b h and dH/dt = h. */
export function stepDamage(start: usize, bytes: usize, hours: f32): void {
  const agings = aging + start;
  const hazards = hazard + start;
  const cumulative = cumulativeHazard + start;
  const step = splat(hours);
  const feedback = splat(stress * hours);
  const weibull = splat(weibullAcceleration);
  const one = splat(1);
  const half = splat(0.5);
  const negligible = splat(NEGLIGIBLE);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const x = work.dilution;
    const ratio = inline.always(expRatio(x));
    const kept = div(one, add(one, mul(x, ratio)));
    // ∫ e^(−bt) dt over the step: how much of a steady source is left at its end.
    const lasting = mul(step, mul(ratio, kept));
    const mobilised = work.mobilisation;
    const gain = mul(mul(feedback, mobilised), work.midVolume);
    const halfGain = add(one, mul(gain, half));
    const source = add(mul(weibull, mobilised), work.toxicAging);
    const q = read(agings + at);
    const unbounded = add(mul(mul(q, kept), add(one, mul(gain, halfGain))), mul(mul(source, lasting), halfGain));
    const nextQ = atMost(unbounded, splat(LARGEST_AGING));
    const meanQ = mul(half, add(q, nextQ));
    const h = read(hazards + at);
    const nextH = add(mul(h, kept), mul(meanQ, lasting));
    write(agings + at, where(above(nextQ, negligible), nextQ));
    write(hazards + at, where(above(nextH, negligible), nextH));
    write(cumulative + at, add(read(cumulative + at), mul(lasting, add(h, mul(mul(half, step), meanQ)))));
  }
}
