// One lane: the operations of assembly/simd without SIMD, for the benchmark's scalar build.

export type Lanes = f32;
export type Words = i32;
export type Mask = bool;

export const LANES: i32 = 1;
export const STRIDE: usize = 4;

export function read(at: usize): Lanes {
  return load<f32>(at);
}
export function write(at: usize, value: Lanes): void {
  store<f32>(at, value);
}
export function readWords(at: usize): Words {
  return load<i32>(at);
}
export function writeWords(at: usize, value: Words): void {
  store<i32>(at, value);
}
export function splat(value: f32): Lanes {
  return value;
}
export function splatWord(value: i32): Words {
  return value;
}
export function readSplat(at: usize): Lanes {
  return load<f32>(at);
}
export function readNarrowed(at: usize): Lanes {
  return f32(load<f64>(at));
}

export function add(a: Lanes, b: Lanes): Lanes {
  return a + b;
}
export function sub(a: Lanes, b: Lanes): Lanes {
  return a - b;
}
export function mul(a: Lanes, b: Lanes): Lanes {
  return a * b;
}
export function div(a: Lanes, b: Lanes): Lanes {
  return a / b;
}
export function magnitude(a: Lanes): Lanes {
  return abs<f32>(a);
}
export function atLeast(a: Lanes, limit: Lanes): Lanes {
  return a < limit ? limit : a;
}
export function atMost(a: Lanes, limit: Lanes): Lanes {
  return limit < a ? limit : a;
}

export function above(a: Lanes, b: Lanes): Mask {
  return a > b;
}
export function reaches(a: Lanes, b: Lanes): Mask {
  return a >= b;
}
export function both(a: Mask, b: Mask): Mask {
  return a && b;
}
export function either(a: Mask, b: Mask): Mask {
  return a || b;
}
export function butNot(a: Mask, b: Mask): Mask {
  return a && !b;
}
export function where(mask: Mask, value: Lanes): Lanes {
  return mask ? value : 0;
}
export function wordWhere(mask: Mask, value: Words): Words {
  return mask ? value : 0;
}
export function hasBits(value: Words, bits: Words): Mask {
  return (value & bits) === bits;
}
export function laneBits(mask: Mask): i32 {
  return i32(mask);
}

export function orWords(a: Words, b: Words): Words {
  return a | b;
}
export function xorWords(a: Words, b: Words): Words {
  return a ^ b;
}
export function addWords(a: Words, b: Words): Words {
  return a + b;
}
export function subWords(a: Words, b: Words): Words {
  return a - b;
}
export function mulWords(a: Words, b: Words): Words {
  return a * b;
}
export function shiftLeft(a: Words, bits: i32): Words {
  return a << bits;
}
export function shiftRight(a: Words, bits: i32): Words {
  return a >>> bits;
}
export function shiftRightSigned(a: Words, bits: i32): Words {
  return a >> bits;
}
export function wordsToLanes(a: Words): Lanes {
  return f32(a);
}
export function bitsOf(a: Lanes): Words {
  return reinterpret<i32>(a);
}
export function fromBits(a: Words): Lanes {
  return reinterpret<f32>(a);
}

export function evens(a: Lanes, _b: Lanes): Lanes {
  return a;
}
export function odds(_a: Lanes, b: Lanes): Lanes {
  return b;
}
export function zipFirst(a: Lanes, _b: Lanes): Lanes {
  return a;
}
export function zipSecond(_a: Lanes, b: Lanes): Lanes {
  return b;
}

export function sumOf(a: Lanes): f32 {
  return a;
}
export function largestOf(a: Lanes): f32 {
  return a;
}

export function differ(a: Words, b: Words): bool {
  return a !== b;
}
export function allAre(indices: usize, index: i32): bool {
  return load<i32>(indices) === index;
}
export function gather(table: usize, indices: usize): Lanes {
  return load<f32>(table + (load<usize>(indices) << 2));
}
export function scatter(table: usize, indices: usize, value: Lanes): void {
  store<f32>(table + (load<usize>(indices) << 2), value);
}
export function scatterAdd(table: usize, indices: usize, value: Lanes): void {
  const at = table + (load<usize>(indices) << 2);
  store<f32>(at, load<f32>(at) + value);
}
