// exp and ln on lanes, each good to a few units in the last place of an f32.
import {
  add,
  addWords,
  atLeast,
  atMost,
  bitsOf,
  div,
  fromBits,
  Lanes,
  mul,
  shiftLeft,
  shiftRightSigned,
  splat,
  splatWord,
  sub,
  subWords,
  wordsToLanes,
} from "lanes";

/** e^x = 2^n e^r with |r| ≤ ln 2 / 2. x is held within ±60, so the result is never subnormal. */
export function exponential(power: Lanes): Lanes {
  const x = atMost(atLeast(power, splat(-60)), splat(60));
  // Adding 1.5 × 2^23 rounds to a whole number and leaves it in the low bits.
  const rounder = splat(12582912);
  const shifted = add(mul(x, splat(Mathf.LOG2E)), rounder);
  const n = sub(shifted, rounder);
  // ln 2 in two parts, the first exact in few bits.
  const r = add(sub(x, mul(n, splat(0.693359375))), mul(n, splat(2.1219444e-4)));
  let series = add(splat(1.0 / 120), mul(r, splat(1.0 / 720)));
  series = add(splat(1.0 / 24), mul(r, series));
  series = add(splat(1.0 / 6), mul(r, series));
  series = add(splat(0.5), mul(r, series));
  series = add(splat(1), mul(r, series));
  series = add(splat(1), mul(r, series));
  return fromBits(addWords(bitsOf(series), shiftLeft(bitsOf(shifted), 23)));
}

/** ln x = n ln 2 + 2 atanh((m − 1)/(m + 1)) with m within a factor √2 of 1. For positive, normal x. */
export function logarithm(x: Lanes): Lanes {
  const n = shiftRightSigned(subWords(bitsOf(x), splatWord(0x3f3504f3)), 23);
  const m = fromBits(subWords(bitsOf(x), shiftLeft(n, 23)));
  const s = div(sub(m, splat(1)), add(m, splat(1)));
  const square = mul(s, s);
  let series = add(splat(2.0 / 5), mul(square, splat(2.0 / 7)));
  series = add(splat(2.0 / 3), mul(square, series));
  series = add(splat(2), mul(square, series));
  return add(mul(s, series), mul(wordsToLanes(n), splat(Mathf.LN2)));
}
