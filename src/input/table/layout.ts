// Finding the header and the data among titles, comments and notes.
import { InputError } from "../../scenario/errors.ts";
import { unitFactor } from "../../scenario/units.ts";
import type { Table } from "./columns.ts";
import { filled, type Grid, type Row } from "./grid.ts";
import { isLevel, isReplicate, isTime, naming, timeUnitOf, words } from "./headers.ts";
import { type Cell, decimalMarkOf, isNumeric, withoutSpread } from "./numbers.ts";
import type { Remarks } from "./remarks.ts";

/** A header further down than this is not looked for. */
const HEADER_ROWS = 200;

export const startsWithNumber = (cell: Cell | undefined): boolean =>
  /^[-+]?[.,]?\d|^t ?=? ?\d/i.test(String(cell ?? ""));

/** Whether a header's cell is a time, such as "2 h", "T24" or "CFU_30min". */
export const namesMoment = (name: Cell): boolean =>
  /^t \d+( \d+)?$/.test(words(name)) ||
  unitFactor(/\d ([a-z]+)$/.exec(words(name))?.[1] ?? "", "time") !== undefined ||
  (/^(time|hours?|day) \d+$/.test(words(name)) && timeUnitOf(name) !== undefined);

/** The row that names the times, whether they run down one of its columns or along it. */
function namedHeader(rows: readonly Row[], timeName: string | undefined): number {
  const names = (cell: Cell): boolean =>
    timeName && !isNumeric(timeName) ? words(cell) === words(timeName) : isTime(cell);
  const width = (row: Row | undefined): number => (row ? filled(row).length : 0);
  const start = rows.slice(0, HEADER_ROWS);
  const heads = (row: Row, at: number): boolean => {
    const below = rows.slice(at + 1, at + 40).filter((next) => !next.comment);
    const column = row.cells.findIndex(names);
    const data = below.findIndex((next) => width(next) > 1 && startsWithNumber(next.cells[column]));
    if (width(row) < 2 || below.length === 0) return false;
    if (data >= 0 && data < 4) return !row.comment || Math.abs(row.cells.length - below[data].cells.length) <= 1;
    if (row.comment) return false;
    const along = row.cells.filter(isNumeric).length > 2 && (column >= 0 || isLevel(filled(row)[0]));
    return along || row.cells.filter(namesMoment).length > 1;
  };
  let header = start.findIndex(heads);
  // A line about the experiment may speak of time too; the header is the last such row before the numbers.
  const isText = (row: Row | undefined): boolean => row !== undefined && !startsWithNumber(filled(row)[0]);
  for (let at = header + 1; header >= 0 && isText(start[at]) && at <= header + 4; at++) {
    if (start[at].cells.some(names) && width(start[at]) >= width(start[header]) && heads(start[at], at)) {
      const onlyUnits = !start[at].cells.some(naming("time|t")) && start[header].cells.some(naming("time|t"));
      if (!onlyUnits || width(start[at]) > width(start[header])) header = at;
    }
  }
  return header;
}

/** The first row with a number in the first column that mostly holds numbers. */
function firstDataRow(rows: readonly Row[]): number {
  const wide = rows.slice(0, 2 * HEADER_ROWS).filter((row) => !row.comment && filled(row).length > 1);
  const columns = wide.at(-1)?.cells.length ?? 0;
  const column = Array.from({ length: columns }, (_, at) => at).find(
    (at) => 2 * wide.filter(({ cells }) => startsWithNumber(cells[at])).length >= wide.length,
  );
  const first = wide.find(({ cells }) => startsWithNumber(cells[column ?? 0]));
  if (!first) throw new InputError("holds no table: no row has two or more columns with a number among them.");
  return rows.indexOf(first);
}

/** A merged cell is saved as its text followed by blanks. */
function spread(cells: readonly Cell[], width: number): Cell[] {
  let last: Cell = "";
  return Array.from({ length: width }, (_, at) => (last = (cells[at] ?? "") === "" ? last : cells[at]));
}

/** Names from a header of one or more rows, such as doses over replicates, or names over units. */
function joinHeaders(headers: readonly (readonly Cell[])[], width: number): string[] {
  const last = headers.at(-1) ?? [];
  const upper = headers.slice(0, -1).map((cells) => spread(cells, width));
  return Array.from({ length: width }, (_, at) =>
    [...upper.map((cells) => cells[at]), last[at] ?? ""].filter((part) => part !== "" && part !== "-").join(" "),
  );
}

function headerRows(rows: readonly Row[], timeName: string | undefined): { first: number; end: number } {
  const named = namedHeader(rows, timeName);
  if (named < 0) {
    const data = firstDataRow(rows);
    const above = rows
      .slice(0, data)
      .findLastIndex((row) => filled(row).length > 1 && (!row.comment || row.cells.length <= rows[data].cells.length));
    return above < 0 ? { first: data, end: data } : { first: above, end: above + 1 };
  }
  const { cells } = rows[named];
  const time = cells.findIndex(isTime);
  const next = rows[named + 1];
  const isSubheader =
    !next.comment &&
    filled(next).length > 1 &&
    !startsWithNumber(next.cells[time]) &&
    (!next.cells.some(isNumeric) ||
      (time >= 0 &&
        next.cells[time] === "" &&
        rows[named + 2] !== undefined &&
        next.cells.every((cell) => String(cell).length < 2)));
  const others = filled(rows[named]).filter((cell) => !isTime(cell));
  const tellsNothing =
    others.length > 1 &&
    (others.every(isReplicate) || (new Set(others).size <= others.length / 2 && !others.every(isNumeric)));
  const above = rows[named - 1];
  const hasGroups = tellsNothing && above !== undefined && !above.comment && filled(above).length > 1;
  return { first: hasGroups ? named - 1 : named, end: isSubheader ? named + 2 : named + 1 };
}

/** The table within a grid. `timeName` is the time column's name, where the user has given it. */
export function findTable({ rows, mark, spaced, note, flaw }: Grid, remarks: Remarks, timeName?: string): Table {
  for (const sentence of [note, flaw]) if (sentence) remarks.say(sentence);
  const { first, end } = headerRows(rows, timeName);
  const body = rows.slice(end).filter((row) => !row.comment);
  const lengths = body.slice(0, HEADER_ROWS).map((row) => row.cells.length);
  const usual = lengths.toSorted((a, b) => a - b)[lengths.length >> 1] ?? 0;
  const headers = rows.slice(first, end).map(({ cells, comment }) =>
    // R writes no name over its row names, and a header behind # often none over the times.
    cells.length === usual - 1 && (spaced || comment) ? ["", ...cells] : cells,
  );
  const width = headers.length > 0 ? Math.max(...headers.map((cells) => cells.length)) : usual;
  const names = joinHeaders(headers, width);
  const time = names.findIndex(isTime);
  const startsTable = (row: Row): boolean => time >= 0 && isTime(row.cells[time] ?? "") && filled(row).length > 1;
  const kept = body.filter((row) => {
    const { cells, line } = row;
    if (filled(row).join() === filled(rows[first]).join() && first < end)
      return remarks.leaveOut(line, "the header again");
    if (startsTable(row))
      throw new InputError(`line ${line}: starts another table. Keep one table in a file or a sheet.`);
    if (!cells.some(startsWithNumber) || (filled(row).length < 2 && !isNumeric(filled(row)[0])))
      return remarks.leaveOut(line, "no numbers");
    if (cells.slice(width).some(isNumeric) && cells.slice(0, width).some(isNumeric))
      throw new InputError(
        `line ${line}: has ${cells.length} cells under a header of ${width}. Name every column, and quote cells that hold the separator.`,
      );
    return !spaced || cells.length === width || remarks.leaveOut(line, `not the ${width} cells of the header`);
  });
  for (const row of rows.slice(end))
    if (row.comment && row.cells.some(isNumeric)) remarks.leaveOut(row.line, "a comment");
  const meanOf = (cell: Cell): Cell => {
    const mean = withoutSpread(cell);
    if (mean !== cell) remarks.say('A cell written as "a ± b" is read as its mean, a. The spread is not used.');
    return mean;
  };
  const padded = kept.map(({ line, cells }) => ({ line, cells: names.map((_, at) => meanOf(cells[at] ?? "")) }));
  const tableMark = decimalMarkOf([...names, ...padded.flatMap((row) => row.cells)]) ?? mark;
  const columns = names
    .map((name, index) => ({ index, name, mark: decimalMarkOf(padded.map((row) => row.cells[index])) ?? tableMark }))
    .filter(({ index, name }) => name !== "" || padded.some((row) => row.cells[index] !== ""));
  if (padded.length === 0) throw new InputError("has no rows of data.");
  const title = rows.slice(0, first).flatMap(filled).join(" ").slice(0, 2000);
  return { columns, rows: padded, title, mark: tableMark };
}
