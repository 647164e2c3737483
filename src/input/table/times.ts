// Times in hours.
import { InputError, quote } from "../../scenario/errors.ts";
import { unitFactor } from "../../scenario/units.ts";
import { type Cell, type DecimalMark, isMissing, readNumber, scaled } from "./numbers.ts";

/** A time as written: `factor` is the hours in its own unit, if it has one. */
export interface Moment {
  readonly amount: number;
  readonly factor?: number;
}

/** Reads 2, "30 min", "T4" and "1:30". Undefined for a blank or a word. */
export function readMoment(cell: Cell, mark?: DecimalMark): Moment | undefined {
  if (isMissing(cell)) return undefined;
  const clock = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(String(cell));
  if (clock) return { amount: Number(clock[1]) + Number(clock[2]) / 60 + Number(clock[3] ?? 0) / 3600, factor: 1 };
  const number = readNumber(typeof cell === "string" ? cell.replace(/^t ?=? ?/i, "") : cell, mark);
  if (number?.unit === "") return { amount: number.amount };
  const factor = number && unitFactor(number.unit.replace(/\.$/, ""), "time");
  if (number && factor) return { amount: number.amount, factor };
  if (/^\p{L}{2}/u.test(String(cell))) return undefined;
  throw new InputError(`${quote(cell)} is not a time. Give the time since the first dose, such as 2 or "30 min".`);
}

export const toHours = ({ amount, factor }: Moment, unit: number): number => scaled(amount, factor ?? unit);

/** Whether times without a unit are as likely to be minutes as hours. */
export function mayBeMinutes(moments: readonly Moment[]): boolean {
  const bare = moments.filter(({ factor }) => factor === undefined).map(({ amount }) => amount);
  return bare.some((time) => time > 200) || (bare.some((time) => time >= 60) && bare.every((time) => time % 5 === 0));
}
