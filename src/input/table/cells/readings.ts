// A count, a log or a fraction as it is written in a cell.
import { InputError, quote } from "../../../scenario/errors.ts";
import { type Cell, type DecimalMark, EXCLUDED, isBelowLimit, isExcluded, isMissing, readNumber } from "./numbers.ts";

const UNITS = ["%", "cfu", "log"] as const;

export interface Reading {
  /** Absent for "ND". */
  readonly amount?: number;
  /** The true value is below or above the amount. */
  readonly bound?: "<" | ">";
  /** What the cell itself says of its scale. */
  readonly unit?: (typeof UNITS)[number];
}

/** The reading in a cell, or the reason why it has none. */
export function readValue(cell: Cell, mark?: DecimalMark): Reading | string {
  if (isBelowLimit(cell)) return { bound: "<" };
  if (cell === "") return "no value";
  if (/^-99+([.,]0+)?$/.test(String(cell))) return `the value is ${cell}, a code for a missing one`;
  if (isExcluded(cell)) return EXCLUDED;
  const bound = /^[<≤]/.test(String(cell)) ? "<" : /^[>≥]/.test(String(cell)) ? ">" : undefined;
  const number = isMissing(cell) ? undefined : readNumber(bound ? String(cell).replace(/^.=? ?/, "") : cell, mark);
  if (number && /^(%|cfu(\/\w+)?|log(10)?)?$/i.test(number.unit))
    return { amount: number.amount, bound, unit: UNITS.find((unit) => number.unit.toLowerCase().startsWith(unit)) };
  if (isMissing(cell) || bound === ">") return `the value is ${quote(cell)}`;
  throw new InputError(`${quote(cell)} is not a number. Write one number in a cell, such as 6.1 or 1.2e6.`);
}
