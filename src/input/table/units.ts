// The units of a column of levels or times: from its header, or from a column of units.
import { InputError, quote } from "../../scenario/errors.ts";
import { unitFactor } from "../../scenario/units.ts";
import { type Column, cellsOf, holdsNumbers, listColumns, showColumn, type Table, unclear } from "./columns.ts";
import type { Row } from "./grid.ts";
import { isLevel, isMicMultiple, levelUnitOf, naming, timeUnitOf, words } from "./headers.ts";
import { isMissing } from "./numbers.ts";
import type { Remarks } from "./remarks.ts";
import { type Moment, readMoment } from "./times.ts";

const isLogarithm = naming("log|lg|ln|log ?conc|ln ?conc|log ?dv|ln ?dv");
const hasUnitWord = naming(
  "[munpfk]g|mcg|%|percent|pct|iu|units?|meq|[munp]m|(milli|micro|nano)?molar|[mud]l|amt|amount",
);
/** A single letter is a unit only in brackets or before a slash: "Penicillin G" has none. */
const LETTER_UNIT = /[([] ?[gUM] ?[)\]]|(?<!\p{L})[gU] ?\/|[([][^()[\]]*\/[^()[\]]*[)\]]/u;
const ADVICE = "Give the level in the fluid, in mg/l, µg/ml or ng/ml.";

/** Whether the text after a number starts with a unit that is no mass per volume, as in "30 mg/kg" and "0.2%". */
export const isForeignUnit = (unit: string): boolean =>
  levelUnitOf(unit) === undefined && (hasUnitWord(words(unit).split(" ")[0]) || /^[gU]( ?\/|$)/.test(unit));

const isLevelUnit = (text: string): boolean =>
  isMicMultiple(text) || /^mic$/i.test(text) || levelUnitOf(text) !== undefined;

/** Refuses a header under which bare numbers are not concentrations. */
function checkLevelHeader(column: Column, remarks: Remarks): void {
  const { name } = column;
  if (isLogarithm(name)) throw new InputError(`${showColumn(column)} holds logarithms. ${ADVICE}`);
  if (isLevelUnit(name)) return;
  if (hasUnitWord(name) || LETTER_UNIT.test(name))
    throw new InputError(
      `${showColumn(column)} is not a mass per volume, so it cannot be converted to mg/l. ${ADVICE}`,
    );
  if (/[([]/.test(name))
    remarks.say(`${showColumn(column)} names no unit that is known here, so bare numbers are mg/l.`);
}

export const namesUnits = (name: string): boolean =>
  naming("units?|einheit|unité|uom")(name) || /^(time|conc|dv|dose)_?u(nits?)?$/i.test(name);
const unitsIn = (table: Table, column: Column): string[] =>
  [...new Set(cellsOf(table, column))].filter((cell) => !/^(|\.|-|n\/?a)$/i.test(String(cell))).map(String);

function unitColumns(table: Table, ofTime: boolean): Column[] {
  return table.columns.filter((column) => {
    const units = unitsIn(table, column);
    if (units.length === 0 || holdsNumbers(table, column)) return false;
    if (!namesUnits(column.name)) return !ofTime && units.every((unit) => unitFactor(unit, "concentration"));
    const isTimes = /time|zeit/i.test(column.name) || units.every((unit) => unitFactor(unit, "time"));
    const isCounts = units.some(naming("cfus?|ufc|kbe|cells|log|survival"));
    return ofTime ? isTimes : !isTimes && (!isCounts || units.some(isLevelUnit));
  });
}

/** The column that holds the units of `column`: the one after it, or else the only one that is no other column's. */
function unitsOf(table: Table, column: Column, ofTime: boolean): Column | undefined {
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

/** For each row, the text that gives the unit of a bare number under a column of levels. */
export function levelUnits(table: Table, column: Column, remarks: Remarks): (row: Row) => string {
  checkLevelHeader(column, remarks);
  const units = unitsOf(table, column, false);
  if (!units) return () => column.name;
  remarks.say(`The unit of ${showColumn(column)} is read from ${showColumn(units)}.`);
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
export function momentsUnder(table: Table, column: Column, remarks: Remarks): (row: Row) => Moment | undefined {
  const named = timeUnitOf(column.name);
  if (named === undefined && naming("ms|months?|years?|generations?")(column.name))
    throw new InputError(`${showColumn(column)} is in a unit that is not known here. Use s, min, h or d.`);
  const units = unitsOf(table, column, true);
  if (units) remarks.say(`The unit of ${showColumn(column)} is read from ${showColumn(units)}.`);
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
