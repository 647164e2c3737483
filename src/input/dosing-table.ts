// A table of a drug's measured levels over time.
import { InputError, quote, withPlace } from "../scenario/errors.ts";
import { checkLimit, LIMITS } from "../scenario/limits.ts";
import { readBytes } from "./files.ts";
import {
  isDose,
  isDrug,
  isDrugName,
  isEventItem,
  isFlag,
  isLevel,
  isMicUnit,
  isSpread,
  levelUnitOf,
  namesUnits,
  naming,
  timeUnitOf,
  words,
} from "./table/cells/names.ts";
import {
  type Cell,
  EXCLUDED,
  isBelow,
  isExcluded,
  isMissing,
  isSet,
  readNumber,
  scaled,
} from "./table/cells/numbers.ts";
import { checkClock, type Moment, mayBeMinutes, toHours } from "./table/cells/times.ts";
import { parseBytes } from "./table/formats/bytes.ts";
import type { Grid, Row } from "./table/formats/grid.ts";
import { fillBlocks } from "./table/layout/blocks.ts";
import {
  type Column,
  checkMark,
  columnFor,
  holdsNumbers,
  listColumns,
  showColumn,
  type Table,
  timeColumns,
  unclear,
} from "./table/layout/columns.ts";
import { findTable } from "./table/layout/find-table.ts";
import { checkOneSeries, mentions, namesSeries, rowsOfDrug } from "./table/layout/one-series.ts";
import { MARKED_MISSING, markedMissing, withoutEvents } from "./table/layout/records.ts";
import { withoutHidden } from "./table/layout/rows.ts";
import { checkTimeAsides, levelUnits, momentsUnder, unitsOf } from "./table/layout/units.ts";
import { Remarks } from "./table/remarks.ts";

interface DosingTable {
  /** [hours, mg/l], in order of time. */
  points: [number, number][];
  /** A sentence for each assumption, and for the rows that were left out. */
  notes: string[];
}

interface Level {
  readonly row: Row;
  readonly moment: Moment;
  readonly hours: number;
  /** mg/l */
  readonly level: number;
}

const isSubject = (name: string): boolean => /^(id|subject|patient)$/i.test(name);

function chooseLevel(table: Table, time: Column, drug: string | undefined, remarks: Remarks): Column {
  const others = table.columns.filter(
    (column) =>
      column !== time &&
      !column.hidden &&
      ![isSpread, isEventItem, isFlag, isSubject].some((test) => test(column.name)) &&
      holdsNumbers(table, column),
  );
  const named = others.filter(({ name }) => isLevel(name));
  const measured = named.filter(({ name }) => !isDose(name));
  const observed = others.filter(({ name }) => naming("dv|cp")(name));
  const possible = [measured, observed, named, others].find((columns) => columns.length > 0) ?? [];
  const levels = possible.length > 1 ? possible.filter(({ name }) => mentions(name, drug)) : possible;
  if (isLevel(time.name) || possible.length === 0)
    throw unclear(
      table,
      'needs one column of times and one of levels. Name them as in "time_h" and "concentration_mg_l".',
    );
  if (levels.length !== 1)
    throw unclear(
      table,
      `the levels could be in any of ${listColumns(possible)}. Choose one with "column" beside "table".`,
    );
  const [level] = levels;
  const shown = showColumn(level);
  if (possible.length > 1) remarks.say(`The levels of ${drug} are read from ${shown}.`);
  if (drug !== undefined && !mentions(level.name, drug) && words(level.name).split(" ").some(isDrugName))
    remarks.say(`${shown} names another drug than ${quote(drug)}. Its levels are used all the same.`);
  if (isDose(level.name))
    remarks.say(`${shown} is taken as the level in the fluid at each time, not as an amount given.`);
  return level;
}

/** In mg/l, or the reason why there is none. `header` gives the unit of a bare number. */
function readLevel(cell: Cell, column: Column, header: string): number | string {
  if (isExcluded(cell)) return EXCLUDED;
  if (isMissing(cell)) return "no level";
  if (isMicUnit(header))
    throw new InputError(`${showColumn(column)} holds multiples of the MIC. Give the levels in mg/l.`);
  const number = readNumber(cell, column.mark);
  const factor = number?.unit ? levelUnitOf(number.unit) : (levelUnitOf(header) ?? 1);
  if (!number || factor === undefined) throw new InputError(`${quote(cell)} is not a level, such as 2 or "2 mg/l".`);
  if (number.amount < 0) throw new InputError(`the level ${quote(cell)} is negative.`);
  return scaled(number.amount, factor);
}

function readLevels(table: Table, time: Column, column: Column, remarks: Remarks): Level[] {
  const [timeUnits, units] = [time, column].map((each) => {
    checkMark(table, each, false, "Write one of those.");
    const found = unitsOf(table, each, each === time);
    if (found) remarks.say(`The unit of ${showColumn(each)} is read from ${showColumn(found)}.`);
    return found;
  });
  const unitOf = levelUnits(table, column, units, remarks);
  const momentOf = momentsUnder(time, timeUnits);
  const unit = timeUnitOf(time.name) ?? 1;
  const isMarkedMissing = markedMissing(table);
  const flag = table.columns.find(({ name }) => isFlag(name));
  const levelIn = (row: Row): number | string => {
    const cell = row.cells[column.index];
    const isFlagged = flag !== undefined && isSet(row.cells[flag.index]);
    if (!isFlagged && !isBelow(cell))
      return isMarkedMissing(row) ? MARKED_MISSING : readLevel(cell, column, unitOf(row));
    const subject = isFlagged ? `A level marked under ${showColumn(flag)}` : quote(cell);
    remarks.say(`${subject} is below the limit of the assay, and counts as 0.`);
    return 0;
  };
  return table.rows.flatMap((row) =>
    withPlace(`line ${row.line}`, (): Level[] => {
      const moment = momentOf(row);
      const level = moment ? levelIn(row) : "no time";
      if (!moment || typeof level === "string") return remarks.keep<Level>(row.line, String(level));
      return remarks.keep(
        row.line,
        moment.amount < 0 ? "before time 0" : { row, moment, hours: toHours(moment, unit), level },
      );
    }),
  );
}

/** Two rows at one time are a jump, so rows out of order can be sorted only where no time repeats. */
function inOrder(levels: readonly Level[], remarks: Remarks): [number, number][] {
  const back = levels.find(({ hours }, at) => at > 0 && hours < levels[at - 1].hours)?.row.line;
  const times = new Set(levels.map(({ hours }) => hours)).size;
  if (back && times < levels.length)
    throw new InputError(`line ${back}: the time goes back, and times repeat. Keep one series of levels in the table.`);
  if (back) remarks.say(`The time goes back at line ${back}, so the rows were sorted by time.`);
  const isSteps = levels.every(
    ({ hours, level }, at) => at === 0 || hours === levels[at - 1].hours || level === levels[at - 1].level,
  );
  if (levels.length >= 2 * times && !isSteps)
    remarks.say("Rows at one time are taken as a jump in the level. If they are replicates, give their mean.");
  return levels.map(({ hours, level }): [number, number] => [hours, level]).sort((a, b) => a[0] - b[0]);
}

/** `drug` chooses among the table's drugs, if it has several, and `column` names the one of levels. */
export function parseDosingTable(grid: Grid, drug?: string, column?: string): DosingTable {
  const remarks = new Remarks();
  const found = findTable(grid, remarks);
  checkLimit("the table", found.rows.length, LIMITS.tablePoints, "rows");
  const [time = found.columns[0], ...others] = timeColumns(found);
  if (others.length > 0)
    remarks.say(`The times are read from ${showColumn(time)}, and not from ${listColumns(others)}.`);
  const labels = found.columns.filter(
    ({ name }) => !isLevel(name) && (isDrug(name) || namesSeries(name) || namesUnits(name)),
  );
  const whole = withoutHidden(fillBlocks(found, time, labels, remarks), remarks);
  const level = column === undefined ? chooseLevel(whole, time, drug, remarks) : columnFor(whole, "column", column);
  if (level === time) throw unclear(whole, `column: ${showColumn(level)} holds the times.`);
  const table = withoutEvents(rowsOfDrug(whole, drug, remarks), remarks);
  const levels = readLevels(table, time, level, remarks);
  if (levels.length < 2)
    throw unclear(table, ["needs at least two rows with a time and a level.", ...remarks.list()].join(" "));
  checkOneSeries(
    table.columns.filter((column) => column !== time && column !== level),
    levels,
  );
  const moments = levels.map(({ moment }) => moment);
  checkClock(moments, time.name, "Write the hours since the start as numbers, such as 0 and 2.5.", remarks);
  if (timeUnitOf(time.name) === undefined && moments.some(({ amount, factor }) => amount > 0 && !factor)) {
    checkTimeAsides(table, `Write the unit in the header ${showColumn(time)}.`);
    if (mayBeMinutes(moments))
      remarks.say('The times have no unit, and are taken as hours. For minutes, name the column "time_min".');
  }
  return { points: inOrder(levels, remarks), notes: remarks.list() };
}

/** Reads levels from CSV, TSV, text or XLSX, with units from the headers. Bare numbers are hours and mg/l. */
export function readDosingTable(path: string, drug?: string, column?: string): DosingTable {
  const remedy = "Keep the levels in a file of their own.";
  const { points, notes } = parseBytes(path, readBytes(path, LIMITS.tableBytes), undefined, remedy, (grid) =>
    parseDosingTable(grid, drug, column),
  );
  return { points, notes: notes.map((note) => `${path}: ${note}`) };
}
