// The units of a column of levels or times: from its header, or from a column of units.
import { InputError, quote } from "../../../scenario/errors.ts";
import { unitFactor } from "../../../scenario/units.ts";
import { hasUnitWord } from "../cells/levels.ts";
import {
  isLevel,
  isMicMultiple,
  isMicUnit,
  levelUnitOf,
  namesUnits,
  naming,
  timeUnitOf,
  words,
} from "../cells/names.ts";
import { isMissing, isNumeric } from "../cells/numbers.ts";
import { type Moment, readMoment } from "../cells/times.ts";
import type { Row } from "../formats/grid.ts";
import type { Remarks } from "../remarks.ts";
import { type Column, cellsOf, holdsNumbers, listColumns, showColumn, type Table, unclear } from "./columns.ts";

const isLogarithm = naming("log|lg|ln|log ?conc|ln ?conc|log ?dv|ln ?dv");
/** A single letter is a unit only in brackets or before a slash: "Penicillin G" has none. */
const LETTER_UNIT = /[([] ?[gUM] ?[)\]]|(?<!\p{L})[gU] ?\/|[([][^()[\]]*\/[^()[\]]*[)\]]/u;
const ADVICE = "Give the level in the fluid, in mg/l, µg/ml or ng/ml.";

export const isLevelUnit = (text: string): boolean => isMicUnit(text) || levelUnitOf(text) !== undefined;

/** Refuses a header under which bare numbers are not concentrations. */
export function checkLevelHeader(column: Column, remarks: Remarks): void {
  const { name } = column;
  if (isLogarithm(name)) throw new InputError(`${showColumn(column)} holds logarithms. ${ADVICE}`);
  if (name.includes("10^")) throw new InputError(`${showColumn(column)} has a power of ten in its unit. ${ADVICE}`);
  if (isLevelUnit(name)) return;
  if (hasUnitWord(name) || LETTER_UNIT.test(name))
    throw new InputError(
      `${showColumn(column)} is not a mass per volume, so it cannot be converted to mg/l. ${ADVICE}`,
    );
  if (/[([]/.test(name))
    remarks.say(`${showColumn(column)} names no unit that is known here, so bare numbers are mg/l.`);
}

const unitsIn = (table: Table, column: Column): string[] =>
  [...new Set(cellsOf(table, column))].filter((cell) => !/^(|\.|-|n\/?a)$/i.test(String(cell))).map(String);

function unitColumns(table: Table, ofTime: boolean): Column[] {
  return table.columns.filter((column) => {
    const units = unitsIn(table, column);
    if (units.length === 0) return false;
    if (!namesUnits(column.name)) return !ofTime && units.every((unit) => unitFactor(unit, "concentration"));
    if (holdsNumbers(table, column)) return false;
    const isTimes = /time|zeit/i.test(column.name) || units.every((unit) => unitFactor(unit, "time"));
    const isCounts = units.some(naming("cfus?|ufc|kbe|cells|log|survival"));
    return ofTime ? isTimes : !isTimes && (!isCounts || units.some(isLevelUnit));
  });
}

/** The column that holds the units of `column`: the one after it, or else the only one that is no other column's. */
export function unitsOf(table: Table, column: Column, ofTime: boolean): Column | undefined {
  const all = unitColumns(table, ofTime);
  const next = all.find(({ index }) => index === column.index + 1);
  if (next) return next;
  const isOthers = (units: Column): boolean => {
    const owner = words(units.name).replace(/ ?(units?|u)$/, "");
    const isAnother = table.columns.some((other) => other !== column && other !== units && words(other.name) === owner);
    return !ofTime && owner !== "" && (isAnother || !(isLevel(owner) || unitsIn(table, units).some(isLevelUnit)));
  };
  const free = all.filter((units) => !isOthers(units));
  if (free.length > 1)
    throw unclear(
      table,
      `the unit of ${showColumn(column)} could be in any of ${listColumns(free)}. Put it next after that column.`,
    );
  return free[0];
}

function disagreement(unit: string, column: Column): InputError {
  return new InputError(
    `the unit ${quote(unit)} is not the one in the header ${showColumn(column)}. Keep one of them.`,
  );
}

/** Refuses bare numbers to which a title or a comment may give another unit than the usual one. */
function checkAsides({ asides }: Table, statesUnit: (text: string) => boolean, remedy: string): void {
  // The unit in "stock of 10 mg/ml" belongs to its number.
  const found = asides.find(({ text }) => statesUnit(text.replace(/\d[\d.]* ?[([]?(x mic|[^\s,;]+)/gi, "")));
  if (found) throw new InputError(`line ${found.line}: ${quote(found.text)} may give the unit of a column. ${remedy}`);
}

const statesOtherLevelUnit = (text: string): boolean => isMicMultiple(text) || (levelUnitOf(text) ?? 1) !== 1;

export const checkTimeAsides = (table: Table, remedy: string): void =>
  checkAsides(table, naming("(times?|zeit) (is |are )?(given )?(in )?(min\\w*|sec\\w*|days?|tagen)"), remedy);

/** For each row, the text that gives the unit of a bare number under a column of levels. */
export function levelUnits(
  table: Table,
  column: Column,
  units: Column | undefined,
  remarks: Remarks,
): (row: Row) => string {
  checkLevelHeader(column, remarks);
  if (
    !units &&
    !isLevelUnit(column.name) &&
    cellsOf(table, column).some((cell) => isNumeric(cell) && Number(cell) !== 0)
  )
    checkAsides(table, statesOtherLevelUnit, `Write the unit in the header ${showColumn(column)}.`);
  if (!units) return () => column.name;
  const given = new Set(unitsIn(table, units));
  const named = levelUnitOf(column.name);
  return ({ cells }) => {
    const [unit, level] = [String(cells[units.index]), cells[column.index]];
    if (isMissing(level) || Number(level) === 0) return column.name;
    if (!given.has(unit)) {
      if (isLevelUnit(column.name)) return column.name;
      throw new InputError(`${quote(level)} has no unit under ${showColumn(units)}.`);
    }
    if (isLogarithm(unit) || !isLevelUnit(unit))
      throw new InputError(`the unit ${quote(unit)} is not a mass per volume. ${ADVICE}`);
    if (named !== undefined && named !== levelUnitOf(unit)) throw disagreement(unit, column);
    return unit;
  };
}

/** A reader of each row's time, with the unit from a column of units if there is one. */
export function momentsUnder(column: Column, units: Column | undefined): (row: Row) => Moment | undefined {
  const named = timeUnitOf(column.name);
  if (named === undefined && naming("ms|months?|years?|generations?")(column.name))
    throw new InputError(`${showColumn(column)} is in a unit that is not known here. Use s, min, h or d.`);
  return ({ cells }) => {
    const moment = readMoment(cells[column.index], column.mark);
    if (!units || !moment || moment.factor !== undefined || moment.amount === 0) return moment;
    const unit = String(cells[units.index]);
    const factor = unit === "" ? named : unitFactor(unit, "time");
    if (factor === undefined) throw new InputError(`the unit ${quote(unit)} is not one of s, min, h and d.`);
    if (named !== undefined && named !== factor) throw disagreement(unit, column);
    return { ...moment, factor };
  };
}
