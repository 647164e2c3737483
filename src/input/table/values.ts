// Counts, logs and fractions as log10 values, with those below the detection limit marked.

import { InputError } from "../../scenario/errors.ts";
import { MOST_COLONIES } from "./cells/dilutions.ts";
import { largest, smallest } from "./lists.ts";
import type { Detection, Meaning } from "./mapping/mapping.ts";
import { isFraction, type TableOptions } from "./options.ts";
import type { Remarks } from "./remarks.ts";
import type { Measured } from "./samples.ts";

export interface Value {
  /** log10 of the count or of the surviving share; of the detection limit, if censored. */
  readonly log10: number;
  readonly censored: boolean;
  /** For fractions, the surviving share as measured, which noise can take below 0. */
  readonly survival?: number;
}

/** Beside logs, a limit as large as this is a count, and a smaller one a log. */
export const LEAST_COUNTED_LIMIT = 10;
/** Less than this rounds to no cell. */
const LEAST_COUNT = 0.5;
const LARGEST_LOG = 100;
/** So many values at the lowest, and that this far under the highest, look like a limit written as a count. */
const FLOOR = { values: 4, depth: 100 };

/** From a number on the table's scale, under a header's multiplier, to a count or a surviving share. */
export function conversion(
  { scale, falls, percent }: Meaning,
  factor = 1,
): (amount: number, multiplier?: number) => number {
  const whole = percent ? 100 : 1;
  if (scale === "survival") return (amount) => (factor * amount) / whole;
  if (scale === "dead-fraction") return (amount) => 1 - (factor * amount) / whole;
  if (scale === "cfu") return (amount, multiplier = 1) => amount * factor * multiplier;
  return (amount) => factor * (scale === "ln" ? Math.E : 10) ** (falls ? -amount : amount);
}

/** A sample's detection limit: its row's, or else the table's. */
function limitOf(
  { measure, series }: Measured,
  { limit, rowLimits, ...meaning }: Meaning & Detection,
  factor?: number,
): number | undefined {
  if (!measure.limit) return limit;
  const size = rowLimits
    ? conversion({ ...meaning, scale: rowLimits.scale })(measure.limit, rowLimits.multiplier)
    : conversion(meaning, factor)(measure.limit, series.multiplier);
  return size > 0 && size < Infinity ? size : limit;
}

function checkAmounts(samples: readonly Measured[], { scale, falls }: Meaning): void {
  const own = scale === "cfu" ? "cfu" : isFraction(scale) ? "%" : "log";
  const highest = largest(samples.flatMap(({ measure }) => (measure.bound ? [] : (measure.amount ?? []))));
  for (const { row, measure } of samples) {
    const { amount = 0, unit = own, bound } = measure;
    const isCounted = own === "log" && !falls && bound && amount >= LEAST_COUNTED_LIMIT && amount > highest;
    const fault = [
      own === "cfu" && amount < 0 && `a count cannot be ${amount}. Check --value and --scale.`,
      own === "log" &&
        Math.abs(amount) > LARGEST_LOG &&
        `${amount} is too large for a logarithm. Check --value and --scale.`,
      unit !== own && `"${amount} ${unit}" is not on the scale of its column, ${scale}. Write it as the others are.`,
      isCounted && `"<${amount}" looks like a count among logarithms. Write its logarithm.`,
    ].find(Boolean);
    if (fault) throw new InputError(`line ${row.line}: ${fault}`);
  }
}

/** The samples' values on a common scale. One that only bounds the survivors from below has none, and is left out. */
export function toValues(
  all: readonly Measured[],
  meaning: Meaning & Detection,
  options: TableOptions,
  remarks: Remarks,
): Map<Measured, Value> {
  const { scale, falls, zeroIsNone } = meaning;
  const samples = all.filter(
    ({ row, measure: { bound, amount } }) =>
      bound !== (falls ? "<" : ">") ||
      amount === undefined ||
      remarks.leaveOut(row.line, `the value is "${bound}${amount}"`),
  );
  checkAmounts(samples, meaning);
  const convert = conversion(meaning, options.multiplier);
  const rows = samples.map((sample) => {
    const { amount, bound, perColony } = sample.measure;
    // An empty plate has fewer than one colony.
    const isEmptyPlate = !amount && scale === "cfu" && perColony !== undefined;
    const written = isEmptyPlate ? 1 : zeroIsNone && amount === 0 ? undefined : amount;
    const size = written === undefined ? 0 : convert(written, sample.series.multiplier) * (perColony ?? 1);
    return {
      sample,
      size,
      isEmptyPlate,
      isBounded: bound !== undefined || isEmptyPlate,
      limit: limitOf(sample, meaning, options.multiplier),
    };
  });
  if (!rows.every(({ size }) => Number.isFinite(size))) throw new InputError("holds a value too large to be a count.");
  const positive = rows.filter(({ size }) => size > 0);
  const stated = positive.filter(({ isBounded }) => isBounded);
  const lowest = smallest((stated.length > 0 ? stated : positive).map(({ size }) => size));
  if (lowest === Infinity || rows.every(({ size, limit = 0 }) => size < limit))
    throw new InputError("has no value above the detection limit.");
  const listed = [...new Set(rows.flatMap(({ limit }) => limit ?? []))];
  const floor = listed.length > 0 ? smallest(listed) : lowest;
  const values = rows.map(({ sample, size, isBounded, limit }): [Measured, Value] => {
    // "Fewer than 1% dead" is no limit on the survivors.
    if (isBounded && scale === "dead-fraction") {
      const survival = sample.measure.amount === undefined ? 1 : size;
      return [sample, { log10: Math.log10(Math.max(survival, floor)), censored: false, survival }];
    }
    const censored = isBounded || size <= 0 || size < (limit ?? 0) * (1 - 1e-9);
    const log10 = Math.log10(censored ? Math.max(size, limit ?? (size > 0 ? 0 : floor)) : size);
    return [sample, { log10, censored, ...(isFraction(scale) && { survival: size }) }];
  });

  const shown = Number(floor.toPrecision(4));
  const count = values.filter(([, { censored }]) => censored).length;
  const atLowest = rows.filter(({ size }) => size === lowest).length;
  const source = rows.some(({ isEmptyPlate }) => isEmptyPlate)
    ? " or more: one colony at the plate's dilution"
    : listed.length > 0
      ? listed.length > 1
        ? " or more, row by row"
        : ""
      : `, the lowest ${stated.length > 0 ? "that the table states" : "value in the table"}; --lod sets another`;
  if (count > 0)
    remarks.say(
      `${count} of ${values.length} values are censored, as below the detection limit. That is ${shown}${source}.`,
    );
  else if (
    listed.length === 0 &&
    atLowest >= FLOOR.values &&
    !isFraction(scale) &&
    lowest * FLOOR.depth < largest(rows.map(({ size }) => size))
  )
    remarks.say(`${atLowest} values equal the lowest, ${shown}. If they stand for "none found", give --lod above it.`);
  if (scale === "cfu" && options.multiplier === undefined && positive.some(({ size }) => size < LEAST_COUNT))
    remarks.say("Some counts are below 1. If they are in millions, say, give --multiplier 1e6.");
  else if (
    scale === "cfu" &&
    rows.every(({ sample, size }) => size === (sample.measure.amount ?? 0) && size <= MOST_COLONIES)
  )
    remarks.say(`No count is above ${MOST_COLONIES}. If they are colonies on plates, add a column of their dilutions.`);
  return new Map(values);
}
