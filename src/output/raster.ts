// Fields as one byte a tile, for maps. These loops see every tile of every snapshot, so they are kept plain.
import { constants, deflateSync } from "node:zlib";
import { type Snapshot, TileType } from "../model/results.ts";

/** The values that the codes 0 and 255 stand for. */
export interface Scale {
  readonly low: number;
  readonly high: number;
  readonly log?: boolean;
}

const TOP_CODE = 255;
/** A float's exponent and first five bits of mantissa give its logarithm to within one code. */
const DROPPED_BITS = 18;
const MOST_DECADES = 6;

/** zlib for maps: they are long runs or noise, so a search for other repeats would cost much and find little. */
export const deflateRuns = (bytes: Uint8Array): Buffer => deflateSync(bytes, { level: 1, strategy: constants.Z_RLE });

/** Widens `range`, the least positive value and the greatest, to take in `values`. */
function widen(range: Float64Array, values: Float32Array): void {
  let least = range[0];
  let most = range[1];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value > most) most = value;
    if (value < least && value > 0) least = value;
  }
  range[0] = least;
  range[1] = most;
}

/** From 0, so that a nearly uniform field looks uniform; or logarithmic, if allowed and they span over two decades. */
export function scaleFor(fields: readonly Float32Array[], mayBeLog: boolean): Scale {
  const range = Float64Array.of(Number.POSITIVE_INFINITY, 0);
  for (const values of fields) widen(range, values);
  const [least, high] = range;
  if (mayBeLog && least < high / 100 && high > 1e-30)
    return { low: Math.max(least, high / 10 ** MOST_DECADES), high, log: true };
  return { low: 0, high: high || 1 };
}

const logTables = new WeakMap<Scale, Uint8ClampedArray>();

/** The code for each value of a float's leading bits. Negative numbers, in the upper half, get 0. */
function logTable(scale: Scale): Uint8ClampedArray {
  const known = logTables.get(scale);
  if (known) return known;
  const table = new Uint8ClampedArray(2 ** (32 - DROPPED_BITS));
  const float = Float32Array.of(scale.low, scale.high);
  const bits = new Uint32Array(float.buffer);
  const [first, last] = [bits[0] >>> DROPPED_BITS, bits[1] >>> DROPPED_BITS];
  for (let index = first; index < last; index++) {
    bits[0] = (index + 0.5) * 2 ** DROPPED_BITS;
    table[index] = (TOP_CODE * Math.log(float[0] / scale.low)) / Math.log(scale.high / scale.low);
  }
  logTables.set(scale, table.fill(TOP_CODE, last, table.length / 2));
  return table;
}

function lookUp(codes: Uint8Array, bits: Int32Array, table: Uint8ClampedArray): void {
  for (let at = 0; at < codes.length; at++) codes[at] = table[bits[at] >>> DROPPED_BITS];
}

function stretch(codes: Uint8ClampedArray, values: Float32Array, low: number, factor: number): void {
  for (let at = 0; at < codes.length; at++) codes[at] = (values[at] - low) * factor;
}

/** Values outside the scale get the code of its nearer end. */
export function quantise(values: Float32Array, scale: Scale): Uint8Array {
  const codes = new Uint8Array(values.length);
  if (scale.log) lookUp(codes, new Int32Array(values.buffer, values.byteOffset, values.length), logTable(scale));
  else stretch(new Uint8ClampedArray(codes.buffer), values, scale.low, TOP_CODE / (scale.high - scale.low));
  return codes;
}

export const isLive = (type: number): boolean => type >= TileType.active && type <= TileType.dormant;

/** Gives each tile with no live cell the code before it. The page hides those tiles, and runs compress well. */
export function bridgeGaps(codes: Uint8Array, types: Uint8Array): Uint8Array {
  const liveTypes = (1 << TileType.active) | (1 << TileType.producer) | (1 << TileType.dormant);
  let code = 0;
  for (let at = 0; at < codes.length; at++) {
    // Without a branch, since deaths are scattered at random and it would be mispredicted.
    code += (codes[at] - code) * ((liveTypes >> types[at]) & 1);
    codes[at] = code;
  }
  return codes;
}

/** Every `step`th value of every `step`th row. */
export function subsample<T extends Uint8Array | Float32Array>(values: T, columns: number, step: number): T {
  if (step === 1) return values;
  const rows = values.length / columns;
  const kept = new (values.constructor as new (length: number) => T)(
    Math.ceil(columns / step) * Math.ceil(rows / step),
  );
  let at = 0;
  for (let y = 0; y < rows; y += step) for (let x = 0; x < columns; x += step) kept[at++] = values[y * columns + x];
  return kept;
}

/** The codes of a strain map: 0 is fluid, 1 is film with no live cell, and a strain is 2 more than in the snapshot. */
export function strainCodes({ types, strains }: Pick<Snapshot, "types" | "strains">): Uint8Array {
  const codes = new Uint8Array(types.length);
  for (let at = 0; at < codes.length; at++) {
    const type = types[at];
    if (type !== TileType.fluid) codes[at] = isLive(type) ? 2 + (strains?.[at] ?? 0) : 1;
  }
  return codes;
}
