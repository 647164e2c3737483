// Counts, logs and fractions as log10 values, with those below the detection limit marked.
import { InputError, quote } from "../../scenario/errors.ts";
import { naming } from "./headers.ts";
import { type Cell, type DecimalMark, EXCLUDED, isBelowLimit, isExcluded, isMissing, readNumber } from "./numbers.ts";
import type { Scale, TableOptions } from "./options.ts";
import type { Remarks } from "./remarks.ts";
import { isReduction, multiplierIn, scaleNamed } from "./scale-names.ts";

/** A value as written. "<100" is below with an amount, and "ND" below without one. */
export interface Reading {
  readonly amount?: number;
  readonly below: boolean;
  readonly percent?: boolean;
  /** The detection limit in its row, as written. */
  readonly limit?: number;
}

export interface Value {
  /** log10 of the count or of the surviving share; of the detection limit, if censored. */
  readonly log10: number;
  readonly censored: boolean;
  /** For fractions, the surviving share as measured, which noise can take below 0. */
  readonly survival?: number;
}

export const isFraction = (scale: Scale): boolean => scale === "survival" || scale === "dead-fraction";

/** The reading in a cell, or the reason why it has none. */
export function readValue(cell: Cell, mark?: DecimalMark): Reading | string {
  if (isBelowLimit(cell)) return { below: true };
  if (cell === "") return "no value";
  if (isExcluded(cell)) return EXCLUDED;
  if (isMissing(cell) || /^[>≥]/.test(String(cell))) return `the value is ${quote(cell)}`;
  const below = /^[<≤]/.test(String(cell));
  const number = readNumber(below ? String(cell).replace(/^[<≤]=? ?/, "") : cell, mark);
  if (!number || !/^(%|cfu(\/\w+)?)?$/i.test(number.unit))
    throw new InputError(`${quote(cell)} is not a number. Write one number in a cell, such as 6.1 or 1.2e6.`);
  return { amount: number.amount, below, percent: number.unit === "%" };
}

const largest = (amounts: readonly number[]): number => amounts.reduce((a, b) => Math.max(a, b), -Infinity);
const smallest = (amounts: readonly number[]): number => amounts.reduce((a, b) => Math.min(a, b), Infinity);
const amountsOf = (readings: readonly Reading[]): number[] => readings.flatMap(({ amount }) => amount ?? []);
/** No culture has 10^13 cells in a millilitre, and none starts a kill curve with 13. */
const LARGEST_LOG10 = 13;

/** The scale that the name gives and the numbers bear out. Undefined where that leaves a doubt. */
export function findScale(name: string, title: string, readings: readonly Reading[]): Scale | undefined {
  const most = largest(amountsOf(readings));
  const named = scaleNamed(name);
  if (named === "cfu") return most > LARGEST_LOG10 || multiplierIn(name) !== 1 ? named : undefined;
  if (named === "log10") return most <= LARGEST_LOG10 && !naming("log 2")(name) ? named : undefined;
  if (named) return named;
  if (most >= 1000) return "cfu";
  return most <= LARGEST_LOG10 && naming("log (10 )?cfu")(title) ? "log10" : undefined;
}

function survivalFrom(
  scale: Scale,
  name: string,
  readings: readonly Reading[],
  factor: number,
  remarks: Remarks,
): (amount: number) => number {
  const most = factor * largest(amountsOf(readings));
  const marked = /%|percent|pct/i.test(name) || readings.some(({ percent }) => percent);
  // A surviving share can pass 1 by growth, so its start tells.
  const size = scale === "survival" ? factor * (amountsOf(readings)[0] ?? 0) : most;
  if (scale === "dead-fraction" && most > 150)
    throw new InputError(`a dead fraction cannot be ${most}. Check --scale.`);
  const whole = marked || size > 5 ? 100 : 1;
  const signed = readings.filter(({ percent }) => percent).length;
  if (whole === 100 && !marked) remarks.say(`The fractions reach ${most}, so they are taken as percentages.`);
  if (marked && signed === 0 && most <= 1.5)
    remarks.say(
      `The header says percent, so the values are read as percentages, though they reach only ${most}%. If they are fractions of 1, give --multiplier 100.`,
    );
  if (signed > 0 && readings.some(({ amount, percent }) => amount && !percent))
    remarks.say("Only some values have a % sign, and all are read as percentages.");
  return (amount) => (scale === "survival" ? (factor * amount) / whole : 1 - (factor * amount) / whole);
}

/** From a number on the table's scale to a count or a surviving share. */
function conversion(
  scale: Scale,
  name: string,
  readings: readonly Reading[],
  options: TableOptions,
  remarks: Remarks,
): (amount: number) => number {
  if (isFraction(scale)) return survivalFrom(scale, name, readings, options.multiplier ?? 1, remarks);
  const factor = options.multiplier ?? (scale === "cfu" ? multiplierIn(name) : 1);
  const amounts = amountsOf(readings);
  if (scale === "cfu") {
    if (smallest(amounts) < 0)
      throw new InputError(`a count cannot be ${smallest(amounts)}. Check --value and --scale.`);
    if (factor === 1 && amounts.some((amount) => amount > 0 && amount < 0.5))
      remarks.say("Some counts are below 1. If they are in millions, say, give --multiplier 1e6.");
    return (amount) => amount * factor;
  }
  const extreme = largest(amounts.map(Math.abs));
  if (extreme > 100) throw new InputError(`${extreme} is too large for a logarithm. Check --value and --scale.`);
  const sign = isReduction(name) && largest(amounts) > -smallest(amounts) ? -1 : 1;
  if (sign < 0) remarks.say(`${quote(name)} is taken as a fall: 3 means a survival of 0.001.`);
  return (amount) => factor * (scale === "ln" ? Math.E : 10) ** (sign * amount);
}

/** `--lod` as a count or a share. With logs it may be either a log or a count, which their sizes tell apart. */
function givenLimit({ lod }: TableOptions, scale: Scale, convert: (amount: number) => number): number | undefined {
  if (lod === undefined) return undefined;
  const limit = scale === "cfu" || (!isFraction(scale) && lod >= 10) ? lod : convert(lod);
  if (!(limit > 0)) throw new InputError(`--lod: ${lod} leaves no room below it.`);
  return limit;
}

/** A number under the header `name` of a column of limits. It is on the values' scale, unless the header or its size says otherwise. */
function limitUnder(name: string, amount: number, scale: Scale, convert: (amount: number) => number): number {
  if (isFraction(scale)) return convert(amount);
  const own = scaleNamed(name);
  if (own === "cfu") return amount * multiplierIn(name);
  if (own === "log10" || own === "ln") return own === scale ? convert(amount) : (own === "ln" ? Math.E : 10) ** amount;
  return scale !== "cfu" && amount >= 10 ? amount : convert(amount);
}

/** The readings on a common scale. `name` is their header, and `limitName` that of their limits. */
export function toValues(
  readings: readonly Reading[],
  scale: Scale,
  { name, limitName = "" }: { name: string; limitName?: string },
  options: TableOptions,
  remarks: Remarks,
): Value[] {
  const convert = conversion(scale, name, readings, options, remarks);
  const given = givenLimit(options, scale, convert);
  const limits = readings.map(({ limit }) => {
    const size = limit ? limitUnder(limitName, limit, scale, convert) : 0;
    return size > 0 && size < Infinity ? size : given;
  });
  const listed = [...new Set(limits)].filter((limit) => limit !== undefined);
  // Among log counts, 0 is how a plate without colonies is written.
  const zeroIsNone =
    scale !== "cfu" &&
    !isFraction(scale) &&
    !isReduction(name) &&
    (readings[0].amount ?? 0) > 2 &&
    smallest(amountsOf(readings)) === 0;
  const sizes = readings.map(({ amount }) =>
    amount === undefined || (zeroIsNone && amount === 0) ? 0 : convert(amount),
  );
  if (!sizes.every(Number.isFinite)) throw new InputError("holds a value too large to be a count.");
  const stated = sizes.filter((size, at) => size > 0 && readings[at].below);
  const lowest = smallest(stated.length > 0 ? stated : sizes.filter((size) => size > 0));
  if (lowest === Infinity || sizes.every((size, at) => size < (limits[at] ?? 0)))
    throw new InputError("has no value above the detection limit.");
  const limit = listed.length > 0 ? smallest(listed) : lowest;
  const values = sizes.map((size, at): Value => {
    // "Fewer than 1% dead" is no limit on the survivors.
    const few = readings[at].below && scale === "dead-fraction";
    const below = (readings[at].below && !few) || size <= 0;
    const censored = below || size < (limits[at] ?? 0) * (1 - 1e-9);
    const survival = few && readings[at].amount === undefined ? 1 : size;
    if (few) return { log10: Math.log10(Math.max(survival, limit)), censored: false, survival };
    const log10 = Math.log10(censored ? Math.max(size, limits[at] ?? (size > 0 ? 0 : limit)) : size);
    return { log10, censored, ...(isFraction(scale) && { survival }) };
  });
  const shown = Number(limit.toPrecision(4));
  const count = values.filter(({ censored }) => censored).length;
  const atLowest = sizes.filter((size) => size === lowest).length;
  if (count > 0) {
    const source =
      listed.length > 0
        ? listed.length > 1
          ? " or more, row by row"
          : ""
        : `, the lowest ${stated.length > 0 ? "that the table states" : "value in the table"}; --lod sets another`;
    remarks.say(
      `${count} of ${values.length} values are censored, as below the detection limit. That is ${shown}${source}.`,
    );
  } else if (listed.length === 0 && atLowest > 3 && !isFraction(scale) && lowest < largest(sizes) / 100)
    remarks.say(`${atLowest} values equal the lowest, ${shown}. If they stand for "none found", give --lod above it.`);
  return values;
}
