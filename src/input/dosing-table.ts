// A table of a drug's measured levels over time.
import { InputError, quote, withPlace } from "../scenario/errors.ts";
import { checkLimit, LIMITS } from "../scenario/limits.ts";
import { type Column, holdsNumbers, showColumn, type Table, unclear } from "./table/columns.ts";
import { readGrid } from "./table/file.ts";
import type { Grid } from "./table/grid.ts";
import { isLevel, isMicMultiple, isSpread, isTime, levelUnitOf, timeUnitOf } from "./table/headers.ts";
import { findTable } from "./table/layout.ts";
import { type Cell, isBelowLimit, isMissing, readNumber, scaled } from "./table/numbers.ts";
import { Remarks } from "./table/remarks.ts";
import { type Moment, mayBeMinutes, readMoment, toHours } from "./table/times.ts";

interface DosingTable {
  /** [hours, mg/l], in order of time. */
  points: [number, number][];
  /** A sentence for each assumption, and for the rows that were left out. */
  notes: string[];
}

function chooseColumns(table: Table): { time: Column; level: Column } {
  const time = table.columns.find(({ name }) => isTime(name)) ?? table.columns[0];
  const others = table.columns.filter(
    (column) => column !== time && !isSpread(column.name) && holdsNumbers(table, column),
  );
  const named = others.filter(({ name }) => isLevel(name));
  const measured = named.filter(({ name }) => !/dose/i.test(name));
  const levels = [measured, named, others].find((columns) => columns.length > 0) ?? [];
  if (levels.length !== 1 || isLevel(time.name))
    throw unclear(
      table,
      'needs one column of times and one of levels. Name them as in "time_h" and "concentration_mg_l".',
    );
  if (isMicMultiple(levels[0].name))
    throw new InputError(`${showColumn(levels[0])} holds multiples of the MIC. Give the levels in mg/l.`);
  return { time, level: levels[0] };
}

/** In mg/l; undefined if there is none. */
function readLevel(cell: Cell, column: Column, remarks: Remarks): number | undefined {
  if (isBelowLimit(cell) || /^[<≤]/.test(String(cell))) {
    remarks.say(`${quote(cell)} is below the limit of the assay, and counts as 0.`);
    return 0;
  }
  if (isMissing(cell)) return undefined;
  const number = readNumber(cell, column.mark);
  const factor = number?.unit ? levelUnitOf(number.unit) : (levelUnitOf(column.name) ?? 1);
  if (!number || factor === undefined) throw new InputError(`${quote(cell)} is not a level, such as 2 or "2 mg/l".`);
  if (number.amount < 0) throw new InputError(`the level ${quote(cell)} is negative.`);
  return scaled(number.amount, factor);
}

/** Two rows at one time are a jump, so rows out of order can be sorted only where no time repeats. */
function inOrder(points: { line: number; point: [number, number] }[], remarks: Remarks): [number, number][] {
  const back = points.find(({ point }, at) => at > 0 && point[0] < points[at - 1].point[0]);
  if (back && new Set(points.map(({ point }) => point[0])).size < points.length)
    throw new InputError(
      `line ${back.line}: the time goes back, and times repeat. Keep one series of levels in the table.`,
    );
  if (back) remarks.say(`The time goes back at line ${back.line}, so the rows were sorted by time.`);
  return points.map(({ point }) => point).sort((a, b) => a[0] - b[0]);
}

export function parseDosingTable(grid: Grid): DosingTable {
  const remarks = new Remarks();
  const table = findTable(grid, remarks);
  checkLimit("the table", table.rows.length, LIMITS.tablePoints, "rows");
  const { time, level } = chooseColumns(table);
  const unit = timeUnitOf(time.name);
  const moments: Moment[] = [];
  const points: { line: number; point: [number, number] }[] = [];
  for (const { line, cells } of table.rows) {
    withPlace(`line ${line}`, () => {
      const moment = readMoment(cells[time.index], time.mark);
      if (!moment) return remarks.leaveOut(line, "no time");
      const amount = readLevel(cells[level.index], level, remarks);
      if (amount === undefined) return remarks.leaveOut(line, "no level");
      if (moment.amount < 0) return remarks.leaveOut(line, "before time 0");
      moments.push(moment);
      return points.push({ line, point: [toHours(moment, unit ?? 1), amount] });
    });
  }
  if (points.length < 2) throw unclear(table, "needs at least two rows with a time and a level.");
  if (unit === undefined && mayBeMinutes(moments))
    remarks.say('The times have no unit, and are taken as hours. For minutes, name the column "time_min".');
  return { points: inOrder(points, remarks), notes: remarks.list() };
}

/** Reads levels from CSV, TSV, text or XLSX, with units from the headers. Bare numbers are hours and mg/l. */
export async function readDosingTable(path: string): Promise<DosingTable> {
  const grid = await readGrid(path, undefined, "Keep the levels in a workbook of their own.");
  const { points, notes } = withPlace(path, () => parseDosingTable(grid));
  return { points, notes: notes.map((note) => `${path}: ${note}`) };
}
