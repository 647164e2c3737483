// A grid as a table: named columns over rows of data.
import { InputError } from "../../../scenario/errors.ts";
import { checkLimit } from "../../../scenario/limits.ts";
import { unitFactor } from "../../../scenario/units.ts";
import { hasLevelWord, isTime } from "../cells/names.ts";
import { type Cell, decimalMarkOf, isNumeric, startsWithNumber } from "../cells/numbers.ts";
import { filled, type Grid, MOST_CELLS, type Row } from "../formats/grid.ts";
import type { Remarks } from "../remarks.ts";
import type { Table } from "./columns.ts";
import { findHeader, HEADER_ROWS } from "./header.ts";
import { findSections } from "./sections.ts";
import { withoutSpreads } from "./spreads.ts";

const DITTO = /^(-? ?(["“”„〃]|''|’’|′′|\/\/|↓) ?-?|ditto|dito|dto\.?|do\.|- ?do ?-|idem|same( as above)?|as above)$/i;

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

/** A corner such as "Tobramycin \ Colistin" names what runs down, and then what runs across. */
function splitCorner([corner = "", ...others]: readonly string[]): string[] {
  const parts = corner.split(/ ?\\ ?| vs\.? |(?<=\p{L}{3}|[)\]]) ?\/ ?(?=\p{L}{3})(?![^([]*[)\]])/u);
  const isUnit = unitFactor(parts[1] ?? "", "time") !== undefined || /^mic$/i.test(parts[1]);
  if (parts.length !== 2 || isUnit || !others.some(isNumeric)) return [corner];
  // A unit that stands once, at the end, is that of both drugs.
  const [unit] = parts.some((part) => isTime(part)) || /[([]/.test(parts[0]) ? [] : (/ ?[([].*/.exec(parts[1]) ?? []);
  return [parts[0] + (unit ?? ""), parts[1]];
}

/** Each row with `width` cells, with its ditto marks spelled out. */
function plainRows(rows: readonly Row[], width: number, remarks: Remarks): Row[] {
  let above: readonly Cell[] = [];
  const plain = (cell: Cell, at: number, line: number): Cell => {
    if (!DITTO.test(String(cell))) return cell;
    if ((above[at] ?? "") === "") throw new InputError(`line ${line}: a ditto mark has nothing above it to repeat.`);
    remarks.say("A ditto mark is read as the cell above it.");
    return above[at];
  };
  return rows.map(({ line, cells, hidden }) => {
    above = Array.from({ length: width }, (_, at) => plain(cells[at] ?? "", at, line));
    return { line, cells: above, hidden };
  });
}

/** The rows under the header that are data. */
function dataRows(
  rows: readonly Row[],
  header: Row | undefined,
  names: readonly string[],
  isSpaced: boolean,
  remarks: Remarks,
): Row[] {
  const [width, time] = [names.length, names.findIndex(isTime)];
  const keys = names.filter((name) => name.length > 2 && (isTime(name) || (hasLevelWord(name) && !/\d/.test(name))));
  return rows.filter((row) => {
    const { cells, line } = row;
    if (row.comment) return remarks.leaveOut(line, "a comment");
    if (header && filled(row).join() === filled(header).join()) return remarks.leaveOut(line, "the header again");
    if (row.hidden) return true;
    const hasKey = !startsWithNumber(cells[time]) && cells.some((cell) => keys.includes(String(cell)));
    if ((hasKey || isTime(cells[time] ?? "")) && filled(row).length > 1)
      throw new InputError(`line ${line}: starts another table. Keep one table in a file or a sheet.`);
    const hasData = cells.some(
      (cell) => startsWithNumber(cell) || /^[<≤>] ?\d/.test(String(cell)) || DITTO.test(String(cell)),
    );
    if (!hasData || (filled(row).length < 2 && !isNumeric(filled(row)[0]))) return remarks.leaveOut(line, "no numbers");
    if (cells.slice(width).some(isNumeric) && cells.slice(0, width).some(isNumeric))
      throw new InputError(
        `line ${line}: has ${cells.length} cells under a header of ${width}. Name every column, and quote cells that hold the separator.`,
      );
    // Between spaces an empty cell leaves no trace, so a short row cannot be matched to its columns.
    return !isSpaced || cells.length === width || remarks.leaveOut(line, `not the ${width} cells of the header`);
  });
}

/** Hidden rows stay, since they may hold the label of a block. `timeName` is the user's name for the times. */
export function findTable(grid: Grid, remarks: Remarks, timeName?: string): Table {
  const { separator, hiddenColumns = [] } = grid;
  for (const sentence of [grid.note, grid.flaw]) if (sentence) remarks.say(sentence);
  const shown = grid.rows.filter(({ hidden }) => !hidden);
  const { first, end } = grid.title === undefined ? findHeader(shown, timeName) : { first: 0, end: 1 };
  const headerRows = shown.slice(first, end);
  const start = shown[first]?.line ?? 0;
  const body = grid.rows.filter((row) => row.line >= start && !headerRows.includes(row));
  const lengths = body.flatMap(({ cells, comment }) => (comment ? [] : cells.length)).slice(0, HEADER_ROWS);
  const usual = lengths.toSorted((a, b) => a - b)[lengths.length >> 1] ?? 0;
  const headers = headerRows.map(({ cells, comment }) =>
    // R writes no name over its row names, and a header behind # often none over the times.
    cells.length === usual - 1 && (separator === " " || comment) ? ["", ...cells] : cells,
  );
  const width = headers.length > 0 ? Math.max(...headers.map((cells) => cells.length)) : usual;
  checkLimit("the table", body.length * width, MOST_CELLS, "cells");
  const written = joinHeaders(headers, width);
  const { headings, lines } = findSections(body, headerRows[0]?.cells ?? [], shown[first - 1]);
  const unheaded = body.filter(({ line }) => !lines.has(line));
  const data = plainRows(dataRows(unheaded, headerRows[0], written, separator === " ", remarks), width, remarks);
  const { names, rows } = withoutSpreads(written, data, remarks);
  if (rows.length === 0) throw new InputError("has no rows of data.");
  if (lines.size > 0) {
    remarks.say('The lines of text between the rows head sections, and are read as a last column, "heading".');
    names.push("heading");
    for (const [at, row] of rows.entries()) rows[at] = { ...row, cells: [...row.cells, headings.get(row.line) ?? ""] };
  }
  const over = first > 0 && !lines.has(shown[first - 1].line) ? filled(shown[first - 1]) : [];
  const [corner, across] = splitCorner(names);
  const caption = across ?? (over.length === 1 ? String(over[0]) : "");
  names[0] = corner;
  const mark =
    grid.mark ??
    decimalMarkOf([...names, ...rows.flatMap(({ cells }) => cells)]) ??
    (separator === "," ? "." : undefined);
  const columns = names
    .map((name, index) => ({
      ...{ index, name, hidden: hiddenColumns.includes(index) },
      mark: grid.mark ?? decimalMarkOf(rows.map(({ cells }) => cells[index])) ?? mark,
    }))
    .filter(({ index, name }) => name !== "" || rows.some(({ cells }) => cells[index] !== ""));
  const titles = shown.slice(0, first).filter(({ line }) => !lines.has(line));
  const title = grid.title ?? titles.flatMap(filled).join(" ").slice(0, 2000);
  const above = grid.rows.flatMap(({ line }) => (line < start && !lines.has(line) ? line : []));
  const read = new Set([...headerRows, ...rows].map(({ line }) => line));
  const asides = shown.flatMap(({ line, cells }) => {
    const text = filled({ line, cells: cells.slice(read.has(line) ? width : 0) }).join(separator ?? " ");
    return text === "" || lines.has(line) ? [] : { line, text };
  });
  return { columns, rows, title, above, asides, caption, hasCorner: across !== undefined, separator, mark };
}
