// What each drug does to a cell: it lowers the conductance from outside, and ages the cell from inside.

import { above, add, atLeast, atMost, div, gather, Lanes, mul, read, STRIDE, splat, sub, where, write } from "lanes";
import { Drug, TARGET_ACTIVE, TARGET_DORMANT } from "records";
import { hasStrains, node, tile } from "state";
import { exponential, logarithm } from "../functions";
import { lookUp, ofStrain, strainsAt, workAt } from "./chunk";

/** Bounds G(c)/G(reference), so that no product overflows. Any cell is dead long before. */
const LARGEST_EFFECT: f32 = 1e12;
/** Smaller amounts become 0, before they can become subnormal. */
export const NEGLIGIBLE: f32 = 1e-25;

/** ν′ / (1 + C_a/K_V), given C_a over its bulk level. */
export function inhibited(conductance: Lanes, level: Lanes, weakening: Lanes): Lanes {
  return div(conductance, add(splat(1), mul(level, weakening)));
}

/** For a drug that is kept by tile. The others act on ν′ node by node. */
export function inhibitByTile(drug: Drug, start: usize, bytes: usize): void {
  const field = drug.field;
  const tiles = tile + start;
  const weakening = splat(drug.bulk / drug.inhibition);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const level = inline.always(gather(field, tiles + at));
    work.conductance = inhibited(work.conductance, level, weakening);
  }
}

/** G(c)/G(reference) = 1 / (G_ref + (1 − G_ref) (reference/c)ⁿ), a form in which nothing overflows. */
function saturate(drug: Drug, bytes: usize): void {
  const hill = splat(drug.hill);
  const offset = splat(drug.logUnsaturated + drug.hill * Mathf.log(drug.reference));
  const saturated = splat(drug.saturated);
  const negligible = splat(NEGLIGIBLE);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const c = atLeast(work.level, negligible);
    work.logarithm = inline.always(logarithm(c));
  }
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const power = sub(offset, mul(hill, work.logarithm));
    const shortfall = inline.always(exponential(power));
    work.level = where(above(work.level, negligible), div(splat(1), add(saturated, shortfall)));
  }
}

function exchange(c: Lanes, outside: Lanes, losses: usize, gains: usize, strains: usize, at: usize): Lanes {
  const kept = sub(c, mul(c, inline.always(ofStrain(losses, strains, at))));
  return add(kept, mul(outside, inline.always(ofStrain(gains, strains, at))));
}

function exchangeAll(drug: Drug, start: usize, bytes: usize, strains: usize): void {
  const inside = drug.inside + start;
  const losses = drug.loss;
  const gains = drug.gain;
  const meanLosses = drug.meanLoss;
  const meanGains = drug.meanGain;
  const field = drug.field;
  const places = (drug.byTile ? tile : node) + start;
  const bulk = splat(drug.bulk);
  const negligible = splat(NEGLIGIBLE);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const c = read(inside + at);
    const outside = mul(bulk, inline.always(lookUp(field, places + at)));
    const after = inline.always(exchange(c, outside, losses, gains, strains, at));
    write(inside + at, where(above(after, negligible), after));
    work.level = inline.always(exchange(c, outside, meanLosses, meanGains, strains, at));
  }
}

/** dc/dt = k_O (influx C_a − efflux c), solved exactly. Leaves the mean of c over the step as the work's `level`. */
export function takeUp(drug: Drug, start: usize, bytes: usize): void {
  if (hasStrains) inline.always(exchangeAll(drug, start, bytes, strainsAt(start)));
  else inline.always(exchangeAll(drug, start, bytes, 0));
}

/** Adds T = toxicity A(e) G(c)/G(reference) to the cells' ageing. It uses up the work's `level`. */
export function poison(drug: Drug, start: usize, bytes: usize): void {
  if (drug.hill > 0) saturate(drug, bytes);
  const toxicities = drug.toxicity;
  const strains = strainsAt(start);
  const target = drug.target;
  const perReference = splat(drug.hill > 0 ? 1 : 1 / drug.reference);
  const referenceEnergy = splat(drug.referenceEnergy);
  const perEnergy = splat(1 / drug.referenceEnergy);
  const largest = splat(LARGEST_EFFECT);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    let harm: Lanes = mul(
      inline.always(ofStrain(toxicities, strains, at)),
      atMost(mul(work.level, perReference), largest),
    );
    if (target === TARGET_ACTIVE) harm = mul(harm, mul(work.midEnergy, perEnergy));
    if (target === TARGET_DORMANT) harm = mul(harm, div(referenceEnergy, add(referenceEnergy, work.midEnergy)));
    work.toxicAging = add(work.toxicAging, harm);
  }
}
