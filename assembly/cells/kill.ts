// A drug that kills outright, faster or slower as the cell grows, and the cell's adaptation to it.
import { above, add, atLeast, atMost, div, mul, read, STRIDE, splat, sub, where, write } from "lanes";
import { Drug } from "records";
import { cumulativeHazard, perFastestGrowth } from "state";
import { exponential, logarithm } from "../functions";
import { ofStrain, strainsAt, workAt } from "./chunk";
import { NEGLIGIBLE } from "./drugs";
import { approach } from "./metabolism";

/** A lower c kills nothing, which keeps E/c finite. */
const LEAST_LEVEL: f32 = 1e-21;

/** activity = min(1, r (a/a_M)/r*), and E of a cell that has not adapted. */
function prepare(drug: Drug, start: usize, bytes: usize, hours: f32, growing: bool): void {
  const strains = strainsAt(start);
  const perFastest = perFastestGrowth;
  const halfMaxima = drug.halfMax;
  const perHour = splat(1 / hours);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const rate = growing ? mul(work.grown, perHour) : splat(0);
    work.activity = atMost(mul(rate, inline.always(ofStrain(perFastest, strains, at))), splat(1));
    work.halfMax = inline.always(ofStrain(halfMaxima, strains, at));
  }
}

/** dA/dt = rate · activity · c/(c + halfMax) · (1 − A) − reversal · A, and E = halfMax (1 + (fold − 1) A). */
function adapt(drug: Drug, start: usize, bytes: usize, hours: f32): void {
  const adaptations = drug.adaptation + start;
  const strains = strainsAt(start);
  const rates = drug.adaptationRate;
  const reversals = drug.reversal;
  const folds = drug.fold;
  const halfStep = splat(0.5 * hours);
  const negligible = splat(NEGLIGIBLE);
  const one = splat(1);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const c = work.level;
    const halfMax = work.halfMax;
    const drive = mul(work.activity, div(c, add(c, halfMax)));
    const onward = mul(inline.always(ofStrain(rates, strains, at)), drive);
    const pace = add(onward, inline.always(ofStrain(reversals, strains, at)));
    const steady = div(onward, atLeast(pace, negligible));
    const share = inline.always(approach(mul(pace, halfStep)));
    const before = read(adaptations + at);
    const middle = add(before, mul(share, sub(steady, before)));
    const end = add(middle, mul(share, sub(steady, middle)));
    write(adaptations + at, where(above(end, negligible), end));
    const widening = mul(sub(inline.always(ofStrain(folds, strains, at)), one), middle);
    work.halfMax = mul(halfMax, add(one, widening));
  }
}

/** dH/dt gains κ = toxicity× cⁿ/(cⁿ + Eⁿ) [rate · activity + restingRate (1 − activity)]. c is the work's `level`. */
export function kill(drug: Drug, start: usize, bytes: usize, hours: f32, growing: bool): void {
  prepare(drug, start, bytes, hours, growing);
  if (drug.adaptation) adapt(drug, start, bytes, hours);
  const cumulative = cumulativeHazard + start;
  const strains = strainsAt(start);
  const hills = drug.killHill;
  const rates = drug.killRate;
  const restingRates = drug.restingRate;
  const least = splat(LEAST_LEVEL);
  const one = splat(1);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const ratio = div(work.halfMax, atLeast(work.level, least));
    const shortfall = inline.always(logarithm(ratio));
    work.logarithm = mul(inline.always(ofStrain(hills, strains, at)), shortfall);
  }
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const power = work.logarithm;
    const exposure = div(splat(hours), add(one, inline.always(exponential(power))));
    const activity = work.activity;
    const active = mul(inline.always(ofStrain(rates, strains, at)), activity);
    const resting = mul(inline.always(ofStrain(restingRates, strains, at)), sub(one, activity));
    const killed = where(above(work.level, least), mul(exposure, add(active, resting)));
    write(cumulative + at, add(read(cumulative + at), killed));
  }
}
