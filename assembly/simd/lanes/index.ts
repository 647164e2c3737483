// The kernels are written on "lanes": four f32 in a v128 here, one f32 in assembly/scalar.
// asconfig.json picks the file, so the benchmark's scalar build is the same source.

export type Lanes = v128;
/** A 32-bit integer in each lane. */
export type Words = v128;
/** True or false in each lane. */
export type Mask = v128;

export const LANES: i32 = 4;
/** Bytes from one group of lanes to the next. */
export const STRIDE: usize = 16;

export function read(at: usize): Lanes {
  return v128.load(at);
}
export function write(at: usize, value: Lanes): void {
  v128.store(at, value);
}
export function readWords(at: usize): Words {
  return v128.load(at);
}
export function writeWords(at: usize, value: Words): void {
  v128.store(at, value);
}
export function splat(value: f32): Lanes {
  return f32x4.splat(value);
}
export function splatWord(value: i32): Words {
  return i32x4.splat(value);
}
/** The one f32 at `at`, in every lane. */
export function readSplat(at: usize): Lanes {
  return v128.load32_splat(at);
}
/** Reads f64 values and rounds them. */
export function readNarrowed(at: usize): Lanes {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(v128.load(at)), f32x4.demote_f64x2_zero(v128.load(at, 16)), 0, 2);
}

export function add(a: Lanes, b: Lanes): Lanes {
  return f32x4.add(a, b);
}
export function sub(a: Lanes, b: Lanes): Lanes {
  return f32x4.sub(a, b);
}
export function mul(a: Lanes, b: Lanes): Lanes {
  return f32x4.mul(a, b);
}
export function div(a: Lanes, b: Lanes): Lanes {
  return f32x4.div(a, b);
}
export function magnitude(a: Lanes): Lanes {
  return f32x4.abs(a);
}
/** A NaN in `a` is passed on; one in `limit` is not. */
export function atLeast(a: Lanes, limit: Lanes): Lanes {
  return f32x4.pmax(a, limit);
}
export function atMost(a: Lanes, limit: Lanes): Lanes {
  return f32x4.pmin(a, limit);
}

export function above(a: Lanes, b: Lanes): Mask {
  return f32x4.gt(a, b);
}
export function reaches(a: Lanes, b: Lanes): Mask {
  return f32x4.ge(a, b);
}
export function both(a: Mask, b: Mask): Mask {
  return v128.and(a, b);
}
export function either(a: Mask, b: Mask): Mask {
  return v128.or(a, b);
}
export function butNot(a: Mask, b: Mask): Mask {
  return v128.andnot(a, b);
}
/** `value` where the mask holds, otherwise 0. */
export function where(mask: Mask, value: Lanes): Lanes {
  return v128.and(mask, value);
}
export function wordWhere(mask: Mask, value: Words): Words {
  return v128.and(mask, value);
}
export function hasBits(value: Words, bits: Words): Mask {
  return i32x4.eq(v128.and(value, bits), bits);
}
/** Bit k is set if lane k holds. */
export function laneBits(mask: Mask): i32 {
  return i32x4.bitmask(mask);
}

export function orWords(a: Words, b: Words): Words {
  return v128.or(a, b);
}
export function xorWords(a: Words, b: Words): Words {
  return v128.xor(a, b);
}
export function addWords(a: Words, b: Words): Words {
  return i32x4.add(a, b);
}
export function subWords(a: Words, b: Words): Words {
  return i32x4.sub(a, b);
}
export function mulWords(a: Words, b: Words): Words {
  return i32x4.mul(a, b);
}
export function shiftLeft(a: Words, bits: i32): Words {
  return i32x4.shl(a, bits);
}
export function shiftRight(a: Words, bits: i32): Words {
  return i32x4.shr_u(a, bits);
}
export function shiftRightSigned(a: Words, bits: i32): Words {
  return i32x4.shr_s(a, bits);
}
export function wordsToLanes(a: Words): Lanes {
  return f32x4.convert_i32x4_s(a);
}
export function bitsOf(a: Lanes): Words {
  return a;
}
export function fromBits(a: Words): Lanes {
  return a;
}

/** Of the values of `a` followed by those of `b`: the 0th, 2nd, … */
export function evens(a: Lanes, b: Lanes): Lanes {
  return f32x4.shuffle(a, b, 0, 2, 4, 6);
}
export function odds(a: Lanes, b: Lanes): Lanes {
  return f32x4.shuffle(a, b, 1, 3, 5, 7);
}
/** The first half of a0, b0, a1, b1, … */
export function zipFirst(a: Lanes, b: Lanes): Lanes {
  return f32x4.shuffle(a, b, 0, 4, 1, 5);
}
export function zipSecond(a: Lanes, b: Lanes): Lanes {
  return f32x4.shuffle(a, b, 2, 6, 3, 7);
}

export function sumOf(a: Lanes): f32 {
  const pairs = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
export function largestOf(a: Lanes): f32 {
  const pairs = f32x4.max(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return max<f32>(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

/** Whether any lane does. */
export function differ(a: Words, b: Words): bool {
  return v128.any_true(v128.xor(a, b));
}
/** Whether every index at `indices` equals `index`. */
export function allAre(indices: usize, index: i32): bool {
  return !differ(readWords(indices), splatWord(index));
}
/** table[index] for each index at `indices`. */
export function gather(table: usize, indices: usize): Lanes {
  let value = v128.load32_zero(table + (load<usize>(indices) << 2));
  value = v128.load32_lane(table + (load<usize>(indices, 4) << 2), value, 1);
  value = v128.load32_lane(table + (load<usize>(indices, 8) << 2), value, 2);
  return v128.load32_lane(table + (load<usize>(indices, 12) << 2), value, 3);
}
export function scatter(table: usize, indices: usize, value: Lanes): void {
  v128.store32_lane(table + (load<usize>(indices) << 2), value, 0);
  v128.store32_lane(table + (load<usize>(indices, 4) << 2), value, 1);
  v128.store32_lane(table + (load<usize>(indices, 8) << 2), value, 2);
  v128.store32_lane(table + (load<usize>(indices, 12) << 2), value, 3);
}
function addTo(at: usize, value: f32): void {
  store<f32>(at, load<f32>(at) + value);
}
/** table[index] += value; indices may repeat. */
export function scatterAdd(table: usize, indices: usize, value: Lanes): void {
  inline.always(addTo(table + (load<usize>(indices) << 2), f32x4.extract_lane(value, 0)));
  inline.always(addTo(table + (load<usize>(indices, 4) << 2), f32x4.extract_lane(value, 1)));
  inline.always(addTo(table + (load<usize>(indices, 8) << 2), f32x4.extract_lane(value, 2)));
  inline.always(addTo(table + (load<usize>(indices, 12) << 2), f32x4.extract_lane(value, 3)));
}
