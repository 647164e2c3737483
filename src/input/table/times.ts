// Times in hours.
import { InputError, quote } from "../../scenario/errors.ts";
import { unitFactor } from "../../scenario/units.ts";
import { naming } from "./headers.ts";
import { type Cell, type DecimalMark, isMissing, readNumber, scaled } from "./numbers.ts";
import type { Remarks } from "./remarks.ts";

/** A time as written: `factor` is the hours in its own unit, if it has one. */
export interface Moment {
  readonly amount: number;
  readonly factor?: number;
  /** Written as 9:30. */
  readonly clock?: boolean;
}

/** Reads 2, "30 min", "T4" and "1:30". Undefined for a blank or a word. */
export function readMoment(cell: Cell, mark?: DecimalMark): Moment | undefined {
  if (isMissing(cell)) return undefined;
  const clock = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(String(cell));
  if (clock)
    return { amount: Number(clock[1]) + Number(clock[2]) / 60 + Number(clock[3] ?? 0) / 3600, factor: 1, clock: true };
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

/** Work seldom starts before this hour, and sampling seldom so many hours after the dose. */
const EARLIEST_TIME_OF_DAY = 5;

/** Refuses times of day, and minutes with seconds. A workbook's times arrive in seconds. `remedy` ends the message. */
export function checkClock(moments: readonly Moment[], header: string, remedy: string, remarks: Remarks): void {
  const [first] = moments;
  if (moments.some(({ clock }) => clock) && naming("mm ss|mins?|minutes")(header) && !naming("hh?|hrs?|hours?")(header))
    throw new InputError(`a time such as 1:30 is hours and minutes, but the header is ${quote(header)}. ${remedy}`);
  if (!first.clock && first.factor !== unitFactor("s", "time")) return;
  const start = toHours(first, 1);
  const minutes = Math.round(60 * start);
  const shown = `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
  if (start >= EARLIEST_TIME_OF_DAY && start < 24)
    throw new InputError(`the times start at ${shown}, so they look like times of day. ${remedy}`);
  if (first.clock && start > 0)
    remarks.say(
      `The times start at ${shown}, and are taken as hours and minutes since the first dose. If they are times of day, subtract the dose's.`,
    );
}
