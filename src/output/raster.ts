// Fields as one byte a tile, for maps. These loops see every tile of every snapshot, so they are kept plain.

import { constants, deflateSync } from "node:zlib";
import { type Field, type Snapshot, TileType } from "../model/results.ts";
import { strainCode } from "./classes.ts";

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
export const deflateRuns = (bytes: Uint8Array): Uint8Array =>
  deflateSync(bytes, { level: 1, strategy: constants.Z_RLE });

export const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");

/** Text for a page to read with client/unpack.ts. */
export const pack = (text: string): string => base64(deflateSync(text));

const deflatedTypes = new WeakMap<Uint8Array, Uint8Array>();

/** `deflateRuns` for a snapshot's types, which both the report and the VTK file hold. */
export function deflateTypes(types: Uint8Array): Uint8Array {
  // A copy, since zlib gives a view of a larger buffer.
  const deflated = deflatedTypes.get(types) ?? Buffer.from(deflateRuns(types));
  deflatedTypes.set(types, deflated);
  return deflated;
}

/** Floats that are not negative have the order of their bits, which compare faster. */
const bitsOf = (values: Float32Array): Int32Array => new Int32Array(values.buffer, values.byteOffset, values.length);

/** Widens `range`, the least positive value and the greatest, to take in `bits`. */
function widen(range: Int32Array, bits: Int32Array): void {
  for (let at = 0; at < bits.length; at++) {
    const value = bits[at];
    if (value > range[1]) range[1] = value;
    // Zero wraps round to the top, so the scattered zeros of dead cells cost no mispredicted branch.
    if (((value - 1) & 0x7fffffff) < range[0] && value > 0) range[0] = value;
  }
}

/** From 0, so that a nearly uniform field looks uniform; or logarithmic, if allowed and they span over two decades. */
export function scaleFor(fields: readonly Float32Array[], mayBeLog: boolean): Scale {
  const range = Float32Array.of(Number.POSITIVE_INFINITY, 0);
  for (const values of fields) widen(bitsOf(range), bitsOf(values));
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
  if (scale.log) lookUp(codes, bitsOf(values), logTable(scale));
  else stretch(new Uint8ClampedArray(codes.buffer), values, scale.low, TOP_CODE / (scale.high - scale.low));
  return codes;
}

function halveRow(halved: Int32Array, lower: Int32Array, upper: Int32Array): void {
  for (let x = 0; x < halved.length; x++) {
    const next = Math.min(2 * x + 1, lower.length - 1);
    halved[x] = Math.max(lower[2 * x], lower[next], upper[2 * x], upper[next]);
  }
}

/** The greatest value of each 2 × 2 square, which keeps the energy of a lone live cell among dead ones. */
export function halve({ block, columns, values }: Field): Field {
  const [rows, across] = [values.length / columns, Math.ceil(columns / 2)];
  const halved = new Float32Array(across * Math.ceil(rows / 2));
  const [source, target] = [bitsOf(values), bitsOf(halved)];
  const row = (y: number): Int32Array => source.subarray(y * columns, (y + 1) * columns);
  for (let y = 0; y < rows; y += 2)
    halveRow(target.subarray((y / 2) * across, (y / 2 + 1) * across), row(y), row(Math.min(y + 1, rows - 1)));
  return { block: 2 * block, columns: across, values: halved };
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

/** The codes of a strain map: 0 is fluid, and the film has its `strainCode`. */
export function strainCodes({ types, strains }: Pick<Snapshot, "types" | "strains">): Uint8Array {
  const codes = new Uint8Array(types.length);
  for (let at = 0; at < codes.length; at++) {
    const type = types[at];
    if (type !== TileType.fluid) codes[at] = strainCode(type, strains?.[at]);
  }
  return codes;
}
