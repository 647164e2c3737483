// A table's columns, and finding one by its name.
import { InputError, quote, suggest } from "../../../scenario/errors.ts";
import { isTime, naming, words } from "../cells/names.ts";
import { type Cell, type DecimalMark, decimalMarkOf, isEitherWay, readNumber } from "../cells/numbers.ts";
import type { Row } from "../formats/grid.ts";

export interface Column {
  readonly index: number;
  /** "" without a header. */
  readonly name: string;
  readonly mark?: DecimalMark;
  readonly hidden?: boolean;
}

/** Free text, which is not read as data but may say what the data mean. */
export interface Aside {
  readonly line: number;
  readonly text: string;
  readonly column?: Column;
}

export interface Table {
  readonly columns: readonly Column[];
  /** Each with a cell for every column. */
  readonly rows: readonly Row[];
  /** The text above the header. */
  readonly title: string;
  /** The lines above the header. */
  readonly above: readonly number[];
  /** Those, the other lines that are not data, and what a row has beyond the last column. */
  readonly asides: readonly Aside[];
  /** What a header of bare numbers holds, as written over it or in its corner: "Time (min)". */
  readonly caption: string;
  /** The caption is from the corner. */
  readonly hasCorner: boolean;
  readonly separator?: string;
  readonly mark?: DecimalMark;
}

export const showColumn = ({ name, index }: Column): string => (name === "" ? `column ${index + 1}` : quote(name));

export function listColumns(columns: readonly Column[]): string {
  const more = columns.length > 40 ? ` and ${columns.length - 40} more` : "";
  return columns.slice(0, 40).map(showColumn).join(", ") + more;
}

/** An error for a table whose meaning is unclear, with the columns that it has. */
export const unclear = (table: Table, problem: string): InputError =>
  new InputError(`${problem}\nColumns found: ${listColumns(table.columns)}.`);

/** The column of this name, in any spelling, or at this place, counted from 1. */
export function lookUp({ columns }: Table, wanted: string): Column | undefined {
  return (
    columns.find(({ name }) => name === wanted.trim()) ??
    columns.find(({ name }) => name !== "" && words(name) === words(wanted)) ??
    columns.find(({ index }) => String(index + 1) === wanted)
  );
}

export function columnFor(table: Table, flag: string, wanted: string): Column {
  const column = lookUp(table, wanted);
  if (column) return column;
  const advice = suggest(
    wanted,
    table.columns.map(({ name }) => name),
  );
  throw unclear(
    table,
    `${flag}: there is no column ${quote(wanted)}. ${advice.startsWith("Did") ? advice : ""}`.trim(),
  );
}

export const cellsOf = ({ rows }: Table, { index }: Column): Cell[] => rows.map(({ cells }) => cells[index]);

/** Whether a column has numbers, perhaps with units, and is not mostly other text. */
export function holdsNumbers(table: Table, column: Column): boolean {
  const cells = cellsOf(table, column).filter((cell) => /\d/.test(String(cell)));
  const numbers = cells.filter(
    (cell) => /^([<≤>]|$)/.test(String(cell)) || /^[^\d\-/:]*(\/[a-z]+\d?)?$/i.test(readNumber(cell, ".")?.unit ?? "0"),
  );
  return numbers.length > 0 && 2 * numbers.length >= cells.length;
}

export const amountsIn = (table: Table, column: Column): number[] =>
  cellsOf(table, column).flatMap((cell) => readNumber(cell, column.mark ?? ".")?.amount ?? []);

/**
 * Refuses a number such as 1,200 that nothing in the table settles. 1.200 is as doubtful between semicolons, which come
 * with decimal commas, and among whole things such as counts. There, 850.000 beside 150 is doubtful whatever the other
 * columns show, since no program pads only some of its numbers.
 */
export function checkMark(table: Table, column: Column, isWhole: boolean, remedy: string): void {
  const cells = column.mark === "." && isWhole ? cellsOf(table, column).map(String) : [];
  const isPadded = cells.some((cell) => /^[1-9]\d*$/.test(cell)) && !decimalMarkOf(cells);
  if (column.mark && !isPadded) return;
  const isDoubtful = (cell: Cell): boolean =>
    isEitherWay(cell) &&
    (isPadded ? /\.\d\d0$/.test(String(cell)) : isWhole || table.separator === ";" || String(cell).includes(","));
  const row = table.rows.find(({ cells }) => isDoubtful(cells[column.index]));
  if (!row) return;
  const text = String(row.cells[column.index]);
  throw new InputError(
    `line ${row.line}: ${quote(text)} could mean ${text.replace(/[.,]/, "")} or ${text.replace(",", ".")}, and its column does not show which. ${remedy}`,
  );
}

/** The columns likeliest to hold the times. */
export function timeColumns(table: Table): Column[] {
  const named = table.columns.filter(({ name, hidden }) => isTime(name) && !hidden);
  const numeric = named.filter((column) => holdsNumbers(table, column));
  const times = numeric.length > 0 ? numeric : named;
  const plain = times.filter(({ name }) => naming("time|t")(name));
  return plain.length > 0 ? plain : times;
}
