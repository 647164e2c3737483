// The data tables of a GraphPad Prism .pzfx file, each as a sheet.
import { InputError } from "../../../scenario/errors.ts";
import { checkLimit } from "../../../scenario/limits.ts";
import { type Cell, tidy } from "../cells/numbers.ts";
import { filled, MOST_CELLS, MOST_COLUMNS, readSheets, type Sheet } from "./grid.ts";
import { below, type Element, isOn, parseXml, textOf } from "./xml.ts";

const titleOf = (element: Element): string => tidy(textOf(below(element, "Title")[0]));

/** Prism writes either decimal mark, and never groups thousands. An excluded value gets the * that Prism shows. */
function cellOf(datum: Element): Cell {
  const text = tidy(textOf(datum));
  if (text === "") return text;
  if (isOn(datum.attributes.Excluded)) return `${text}*`;
  const number = Number(text.replace(",", "."));
  return Number.isFinite(number) ? number : text;
}

/** Subcolumns are replicates, or a mean and then its errors: the format "SDN" has the SD and N, "SE" the SE. */
function columnsOf(column: Element, format = "replicates"): Cell[][] {
  const title = titleOf(column);
  const [, spread = "error", count] = /^(SD|SE|CV)(N)?$/.exec(format) ?? [];
  return below(column, "Subcolumn")
    .map((subcolumn, at) => [
      at === 0 || format === "replicates" ? title : `${title} ${at === 2 && count ? count : spread}`.trim(),
      ...below(subcolumn, "d").map(cellOf),
    ])
    .filter((cells) => cells.slice(1).some((cell) => cell !== ""));
}

function sheetOf(table: Element): Sheet {
  // Dates and elapsed times stand twice: as numbers, and as they are shown.
  const x = [...below(table, "XAdvancedColumn"), ...below(table, "XColumn")].slice(0, 1);
  const columns = [
    ...x.flatMap((column) => columnsOf(column, "error")),
    ...below(table, "RowTitlesColumn").flatMap((column) => columnsOf(column)),
    ...below(table, "YColumn").flatMap((column) => columnsOf(column, table.attributes.YFormat)),
  ];
  checkLimit("a table", columns.length, MOST_COLUMNS, "columns");
  const length = Math.max(0, ...columns.map((cells) => cells.length));
  checkLimit("a table", length * columns.length, MOST_CELLS, "cells");
  const rows = Array.from({ length }, (_, line) => ({ line, cells: columns.map((cells) => cells[line] ?? "") }));
  const title = titleOf(table);
  return { name: title, title, rows: rows.filter((row) => row.line === 0 || filled(row).length > 0) };
}

export function readPrism(text: string): Sheet[] {
  try {
    const root = parseXml(text);
    return readSheets([...below(root, "Table"), ...below(root, "HugeTable")], sheetOf);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("is a damaged Prism file. Save it again as .pzfx, or export the table as CSV.");
  }
}
