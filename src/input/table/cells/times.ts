// Times in hours.

import { InputError, quote } from "../../../scenario/errors.ts";
import { unitFactor } from "../../../scenario/units.ts";
import { largest, smallest } from "../lists.ts";
import type { Remarks } from "../remarks.ts";
import { naming, timeUnitOf } from "./names.ts";
import { type Cell, type DecimalMark, isExcluded, isMissing, readNumber, scaled } from "./numbers.ts";

/** A time as written: `factor` is the hours in its own unit, if it has one. */
export interface Moment {
  readonly amount: number;
  readonly factor?: number;
  /** Written as 9:30. */
  readonly clock?: boolean;
}

/** Reads 2, "30 min", "T4" and "1:30". Undefined for a blank or a word. */
export function readMoment(cell: Cell, mark?: DecimalMark): Moment | undefined {
  if (isMissing(cell) || isExcluded(cell)) return undefined;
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

const NUMBER = String.raw`((?<![\p{L}\d])-)?(\d+(?:[.,]\d+)?|(?<![\p{L}\d.)])\.\d+)`;
const NUMBER_THEN_UNIT = new RegExp(String.raw`${NUMBER}[ _]?(\p{L}+)(?![\p{L}/])`, "gu");
const WORD_THEN_NUMBER = new RegExp(
  String.raw`(?<!\p{L})(t|time|hours?|day)(?: ?[([]\p{L}+[)\]])?[ _=-]*?${NUMBER}(?![\d.,]* ?[mμunx×%])`,
  "iu",
);

/** The time in a header such as "2 h", "T24" or "CFU_30min_rep1", and the header without it. */
export function momentIn(name: Cell, mark?: DecimalMark): { moment: Moment; rest: string } | undefined {
  const text = String(name);
  const found = (whole: string, digits: string, factor: number | undefined): ReturnType<typeof momentIn> => {
    const amount = readNumber(digits, mark ?? ".")?.amount;
    return amount === undefined ? undefined : { moment: { amount, factor }, rest: text.replace(whole, " ").trim() };
  };
  for (const [whole, sign = "", digits, unit] of text.matchAll(NUMBER_THEN_UNIT)) {
    const factor = unitFactor(unit, "time");
    if (factor) return found(whole, sign + digits, factor);
  }
  const [whole, , sign = "", digits] = WORD_THEN_NUMBER.exec(text) ?? [];
  return whole === undefined ? undefined : found(whole, sign + digits, timeUnitOf(text));
}

/** 1/2 h, 1:30 h, 1h30, 1 h 30 min, 0p5h and 0_5h, of which `momentIn` would take one number. */
const IN_PARTS = /(?<![\p{L}\d])(\d+([/⁄]\d|:\d\d)|0_(5|25|75))(?= ?[hd])|\dp\d+ ?[hd]|\dh[0-5]\d\b|\d ?h ?\d+ ?min/iu;

export function checkMomentIn(name: string): void {
  if (IN_PARTS.test(name))
    throw new InputError(
      `the time in the header ${quote(name)} is not one number. Write it as in "1.5 h" or "90 min".`,
    );
}

/** Few kill curves run for more hours than this, and many for more minutes. */
const MOST_HOURS = 200;
const MINUTES = { inHour: 60, step: 5 };

/** Whether times without a unit are as likely to be minutes as hours: very long, or an hour's worth in fives. */
export function mayBeMinutes(moments: readonly Moment[]): boolean {
  const bare = moments.filter(({ factor }) => factor === undefined).map(({ amount }) => amount);
  const last = largest(bare);
  return last > MOST_HOURS || (last >= MINUTES.inHour && bare.every((time) => time % MINUTES.step === 0));
}

/** Work seldom starts before this hour, and sampling seldom so many hours after the dose. */
const EARLIEST_TIME_OF_DAY = 5;

/** Refuses times of day, and minutes with seconds. `remedy` ends the message. */
export function checkClock(moments: readonly Moment[], header: string, remedy: string, remarks: Remarks): void {
  if (!moments.some(({ clock }) => clock)) return;
  if (naming("mm ss|mins?|minutes")(header) && !naming("hh?|hrs?|hours?")(header))
    throw new InputError(`a time such as 1:30 is hours and minutes, but the header is ${quote(header)}. ${remedy}`);
  const hours = [...new Set(moments.map((moment) => toHours(moment, 1)))];
  // Times of day that pass midnight go round in order, and so fall just once.
  const falls = hours.filter((hour, at) => hour < (hours.at(at - 1) ?? 0)).length;
  const start = falls === 1 && hours.length > 2 && hours.every((hour) => hour < 24) ? hours[0] : smallest(hours);
  const minutes = Math.round(60 * start);
  const shown = `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
  if (start >= EARLIEST_TIME_OF_DAY && start < 24)
    throw new InputError(`the times start at ${shown}, so they look like times of day. ${remedy}`);
  if (start > 0)
    remarks.say(
      `The times start at ${shown}, and are taken as hours and minutes since the first dose. If they are times of day, subtract the dose's.`,
    );
}
