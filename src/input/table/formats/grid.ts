// What every format is read into: rows of cells.
import { InputError, quote, suggest } from "../../../scenario/errors.ts";
import { checkLimit } from "../../../scenario/limits.ts";
import { type Cell, type DecimalMark, readNumber } from "../cells/numbers.ts";

export interface Row {
  /** Line of the file, or row of the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  readonly comment?: boolean;
  readonly hidden?: boolean;
}

export interface Grid {
  /** Without the empty ones. */
  readonly rows: readonly Row[];
  /** What stands between the cells of a text. */
  readonly separator?: string;
  /** The user's word on the decimal mark. */
  readonly mark?: DecimalMark;
  readonly hiddenColumns?: readonly number[];
  /** Given by a format that marks its header, which is then the first row. */
  readonly title?: string;
  /** What had to be assumed in order to read the file. */
  readonly note?: string;
  /** What the file lacks, which may be why it cannot be understood. */
  readonly flaw?: string;
}

export interface Sheet extends Grid {
  readonly name: string;
  readonly hidden?: boolean;
}

export const MOST_CELLS = 2_000_000;
export const MOST_COLUMNS = 2000;
const MOST_SHEETS = 1000;
export const TOO_LARGE = "Copy the data to a new file, or save them as CSV.";
/** Stands for a formula that was saved without its result. */
export const UNCALCULATED = "#UNCALCULATED";

/** Reads a file's sheets. A few cells far apart make a large sheet, so their sum is held to a limit too. */
export function readSheets<T>(sources: readonly T[], read: (source: T) => Sheet): Sheet[] {
  checkLimit("the file", sources.length, MOST_SHEETS, "sheets", TOO_LARGE);
  let cells = 0;
  return sources.map((source) => {
    const sheet = read(source);
    cells += sheet.rows.length * (sheet.rows[0]?.cells.length ?? 0);
    checkLimit("the file", cells, 2 * MOST_CELLS, "cells in all sheets", TOO_LARGE);
    return sheet;
  });
}

export const filled = ({ cells }: Row): Cell[] => cells.filter((cell) => cell !== "");

/** A number, a clock time, or a number with its unit. */
const isData = (cell: Cell): boolean =>
  cell === UNCALCULATED || /^(:\d\d(:\d\d)?|[^\d\s]{0,8})$/.test(readNumber(cell, ".")?.unit ?? "0");

/** The sheet of that name or number, or else the only visible one with rows of numbers. `remedy` says how to choose. */
export function chooseSheet(sheets: readonly Sheet[], wanted: string | undefined, remedy: string): Grid {
  if (wanted !== undefined) {
    const names = sheets.map(({ name }) => name);
    const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
    if (!sheet) throw new InputError(`has no sheet ${quote(wanted)}. ${suggest(wanted, names)}`);
    return sheet;
  }
  const tables = sheets.filter(({ rows }) => rows.filter(({ cells }) => cells.filter(isData).length > 1).length > 1);
  const shown = tables.some(({ hidden }) => !hidden) ? tables.filter(({ hidden }) => !hidden) : tables;
  const list = (some: readonly Sheet[]): string => some.map(({ name }) => quote(name)).join(", ");
  if (shown.length > 1) throw new InputError(`has several sheets with data: ${list(shown)}. ${remedy}`);
  const hidden = tables.filter((sheet) => !shown.includes(sheet));
  const sheet = shown[0] ?? sheets[0] ?? { rows: [] };
  return hidden.length > 0 ? { ...sheet, note: `Hidden sheets are not read: ${list(hidden)}.` } : sheet;
}
