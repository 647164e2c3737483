// What a strain does with the growth r₀ that its energy allows: it wakes by it, and grows at a multiple of it.
import { add, atLeast, atMost, mul, read, STRIDE, splat, sub, write } from "lanes";
import { growthFactor, growthRate, perFastestGrowth, switchRate, untilSwitch, wakeRate } from "state";
import { ofStrain, strainsAt, workAt } from "./chunk";

/** The wild type switches at Σ switchIn, and a strain at switchOut · vigour, with vigour = min(1, r₀/r*). */
export function nearSwitch(start: usize, bytes: usize, hours: f32, growing: bool): void {
  const clocks = untilSwitch + start;
  const strains = strainsAt(start);
  const perFastest = perFastestGrowth;
  const steadyRates = switchRate;
  const wakeRates = wakeRate;
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const r = growing ? work.midGrowth : splat(0);
    const vigour = atMost(mul(r, inline.always(ofStrain(perFastest, strains, at))), splat(1));
    const waking = mul(inline.always(ofStrain(wakeRates, strains, at)), vigour);
    const rate = add(inline.always(ofStrain(steadyRates, strains, at)), waking);
    write(clocks + at, sub(read(clocks + at), mul(rate, splat(hours))));
  }
}

/** r = growth× r₀. A strain that grows faster than ν′ mobilises nothing, since ageing cannot run backward. */
export function scaleGrowth(start: usize, bytes: usize): void {
  const rates = growthRate + start;
  const strains = strainsAt(start);
  const factors = growthFactor;
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const work = workAt(at);
    const factor = inline.always(ofStrain(factors, strains, at));
    const r = mul(factor, work.midGrowth);
    work.midGrowth = r;
    work.mobilisation = mul(work.midEnergy, atLeast(sub(work.conductance, r), splat(0)));
    write(rates + at, mul(factor, read(rates + at)));
  }
}
