// Delimited text as rows of cells.
import Papa from "papaparse";
import { InputError } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import { type Cell, type DecimalMark, isNumeric, SPREAD_SIGN, tidy } from "./numbers.ts";

export interface Row {
  /** Line of the file, or row of the sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  readonly comment?: boolean;
}

export interface Grid {
  /** Without the empty ones. */
  readonly rows: readonly Row[];
  /** What the separator says of the decimal mark, for where no number does. */
  readonly mark?: DecimalMark;
  /** With spaces as separators an empty cell leaves no trace, so a short row cannot be matched to its columns. */
  readonly spaced?: boolean;
  /** What had to be assumed in order to read the file. */
  readonly note?: string;
  /** What the file lacks, which may be why it cannot be understood. */
  readonly flaw?: string;
}

export const MOST_CELLS = 2_000_000;
export const MOST_COLUMNS = 2000;
const SAMPLE_LINES = 300;
const SPACES = " ";
/** A spreadsheet's error, such as #DIV/0!, starts no comment; nor does a column called # or %. */
const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?]|[,;])|\/\/|%(?=%| .* .* ))+/;

export const filled = ({ cells }: Row): Cell[] => cells.filter((cell) => cell !== "");

/** Quoted text is one cell, and a unit in brackets stays with the word before it. */
const splitAtSpaces = (line: string): string[] => line.match(/"[^"]*"|\S+(?: [([][^()[\]]{1,40}[)\]])?/g) ?? [];

function split(lines: readonly string[], separator: string): Row[] {
  const comments = lines.map((line) => COMMENT.test(line));
  // A lone quote in a comment must not swallow the rows under it.
  const bare = lines.map((line, at) => (comments[at] ? line.replace(COMMENT, "").replaceAll('"', "") : line));
  const rows: Row[] = [];
  const add = (at: number, cells: string[]): void => {
    checkLimit(`line ${at + 1}`, cells.length, MOST_COLUMNS, "columns");
    const row = { line: at + 1, cells: cells.map(tidy), comment: comments[at] };
    if (filled(row).length > 0) rows.push(row);
  };
  if (separator === SPACES) {
    for (const [at, line] of bare.entries()) add(at, splitAtSpaces(line));
    return rows;
  }
  const text = bare.join("\n").replace(new RegExp(`([${separator}]) +"`, "g"), '$1"');
  let at = 0;
  for (const cells of Papa.parse<string[]>(text, { delimiter: separator, newline: "\n" }).data) {
    const breaks = cells.join("").split("\n").length;
    if (breaks > 2 && cells.some((cell) => cell.split("\n").slice(1).join("").split(separator).length > 2))
      throw new InputError(`line ${at + 1}: a quote is opened and not closed.`);
    add(at, cells);
    at += breaks;
  }
  return rows;
}

/** For each row that `separator` splits into cells with a number among them, the share of numbers. */
function numericShares(lines: readonly string[], separator: string): number[] {
  return lines
    .map((line) => (separator === SPACES ? splitAtSpaces(line) : line.split(separator)).slice(0, 100))
    .map((cells) => cells.map((cell) => tidy(cell.replaceAll('"', ""))).filter((cell) => cell !== ""))
    .filter((cells) => cells.length > 1)
    .map(
      (cells) => cells.filter((cell) => isNumeric(cell) || /^\d[\d.,:]* ?[a-zμ%/]*$/i.test(cell)).length / cells.length,
    )
    .filter((share) => share > 0);
}

/** Commas and spaces also occur within cells, so the other separators come first. */
function findSeparator(lines: readonly string[]): string {
  const spread = new RegExp(` ?${SPREAD_SIGN} ?[\\d.]+`, "g");
  const sample = lines
    .filter((line) => /\d/.test(line) && !COMMENT.test(line))
    .slice(0, SAMPLE_LINES)
    .map((line) => line.replace(spread, ""));
  const separators = ["\t", ";", "|", ",", SPACES];
  const shares = separators.map((separator) => numericShares(sample, separator));
  const most = Math.max(...shares.map((rows) => rows.length));
  const first = shares.findIndex((rows) => rows.length >= 0.5 * most);
  const [commas, spaces] = shares.slice(3).map((rows) => rows.reduce((sum, share) => sum + share, 0));
  return separators[first] === "," && spaces > commas ? SPACES : separators[first];
}

export function parseGrid(text: string): Grid {
  const lines = text.split(/\r\n|\r|\n/, 10 * LIMITS.tablePoints + 1);
  checkLimit("the table", lines.length, 10 * LIMITS.tablePoints, "lines");
  const declared = /^"?sep=([,;|\t])"?/i.exec(lines[0])?.[1];
  if (declared) lines[0] = "";
  const separator = declared ?? findSeparator(lines);
  checkLimit(
    "the table",
    text.split(separator === SPACES ? /\s+/ : separator, MOST_CELLS + 1).length,
    MOST_CELLS,
    "cells",
  );
  const marks: Record<string, DecimalMark> = { ",": "." };
  return { rows: split(lines, separator), mark: marks[separator], spaced: separator === SPACES };
}
