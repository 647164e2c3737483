// A sheet of an XLSX file as rows of cells.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { InputError, quote, suggest } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import { filled, type Grid, MOST_CELLS, MOST_COLUMNS, type Row } from "./grid.ts";
import { type Cell, isNumeric, tidy } from "./numbers.ts";
import { percentStyles, spellOut, UNCALCULATED } from "./sheet-cells.ts";

/** A spreadsheet keeps a duration as a date, counted from this day. */
const DAY_ZERO = Date.UTC(1899, 11, 30);

/** The reader fills in every cell up to the furthest one, which a file of a few bytes can put very far away. */
function checkExtent(xml: string): void {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  const advice = "Copy the data to a new workbook, or save them as CSV.";
  checkLimit("a sheet", columns, MOST_COLUMNS, "columns", advice);
  checkLimit("a sheet", rows * columns, MOST_CELLS, "cells", advice);
}

/** The workbook's XML, measured before it is unpacked, and stored again so that the reader sees only what was checked. */
function checkedArchive(bytes: Uint8Array): ArrayBuffer {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      size += originalSize;
      checkLimit("the unpacked workbook", size, LIMITS.tableBytes, "bytes", "Save the sheet as CSV.");
      return true;
    },
  });
  const styles = Object.keys(parts).find((name) => name.endsWith("styles.xml"));
  const percents = styles ? percentStyles(strFromU8(parts[styles])) : [];
  for (const name of Object.keys(parts).filter((name) => name.includes("sheet"))) {
    const xml = strFromU8(parts[name]);
    checkExtent(xml);
    parts[name] = strToU8(spellOut(xml, percents));
  }
  return zipSync(parts, { level: 0 }).slice().buffer;
}

function toCell(value: unknown): Cell {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (!(value instanceof Date)) return tidy(String(value ?? ""));
  if (value.getUTCFullYear() <= 1900) return `${Math.round((value.getTime() - DAY_ZERO) / 1000)} s`;
  return value.toJSON()?.replace("T00:00:00.000Z", "") ?? "";
}

/** 0 as A, and 26 as AA. */
const letters = (index: number): string =>
  (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

function withFlaw(rows: readonly Row[]): Grid {
  const places = rows.flatMap(({ line, cells }) =>
    cells.flatMap((cell, at) => (cell === UNCALCULATED ? letters(at) + line : [])),
  );
  if (places.length === 0) return { rows };
  const list = places.slice(0, 5).join(", ") + (places.length > 5 ? ` and ${places.length - 5} more` : "");
  return {
    rows,
    flaw: `Formulas were saved without their results, in ${list}. Open the workbook in a spreadsheet program and save it again.`,
  };
}

const isData = (cell: Cell): boolean => cell === UNCALCULATED || isNumeric(String(cell).replace(/%$/, ""));

async function readSheets(bytes: Uint8Array): Promise<{ name: string; rows: Row[] }[]> {
  try {
    return (await readWorkbook(checkedArchive(bytes))).map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((cells, at) => ({ line: at + 1, cells: cells.map(toCell) }))
        .filter((row) => filled(row).length > 0),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("is not an XLSX workbook, or is damaged. Save it again as XLSX or CSV.");
  }
}

/** The sheet of that name or number, or else the only one with rows of numbers. `remedy` says how to choose one. */
export async function readSheet(bytes: Uint8Array, wanted: string | undefined, remedy: string): Promise<Grid> {
  const sheets = await readSheets(bytes);
  const names = sheets.map(({ name }) => name);
  if (wanted !== undefined) {
    const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
    if (!sheet) throw new InputError(`has no sheet ${quote(wanted)}. ${suggest(wanted, names)}`);
    return withFlaw(sheet.rows);
  }
  const tables = sheets.filter(({ rows }) => rows.filter(({ cells }) => cells.filter(isData).length > 1).length > 1);
  if (tables.length > 1)
    throw new InputError(
      `has several sheets with data: ${tables.map(({ name }) => quote(name)).join(", ")}. ${remedy}`,
    );
  return withFlaw((tables[0] ?? sheets[0])?.rows ?? []);
}
