// Delimited text as rows of cells.
import Papa from "papaparse";
import { InputError } from "../../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../../scenario/limits.ts";
import { isNumeric, SPREAD_SIGN, tidy } from "../cells/numbers.ts";
import { filled, type Grid, MOST_CELLS, MOST_COLUMNS, type Row } from "./grid.ts";

const SAMPLE_LINES = 300;
const SAMPLE_CELLS = 100;
/** A separator must split at least this share of the rows that the best one splits. */
const ENOUGH_ROWS = 0.5;
const SPACES = " ";
/** A spreadsheet's error, such as #DIV/0!, starts no comment; nor does a column called # or %. */
const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?]|[,;])|\/\/|%(?=%| .* .* ))+/;

/** Quoted text is one cell, and a unit in brackets stays with the word before it. */
const splitAtSpaces = (line: string): string[] => line.match(/"[^"]*"|\S+(?: [([][^()[\]]{1,40}[)\]])?/g) ?? [];

const cellsIn = (line: string, separator: string): string[] =>
  separator === SPACES ? splitAtSpaces(line) : line.split(separator);

/** "#1" under a header is a label, unless other rows start with a bare number. So is "#A", if no row lacks the #. */
function findComments(lines: readonly string[], separator: string): boolean[] {
  const comments = lines.map((line) => COMMENT.test(line));
  if (!comments.includes(true)) return comments;
  const plain = lines.map((line, at) => (comments[at] ? [] : cellsIn(line, separator).map(tidy)));
  const data = plain.filter((cells) => cells.length > 1 && cells.slice(1).some(isNumeric));
  if (data.some(([first]) => isNumeric(first))) return comments;
  const label = data.length === 0 ? /^# ?[\w.-]+$/ : /^# ?\d+[a-z]?$/i;
  const widths = new Set<number>();
  return lines.map((line, at) => {
    widths.add(plain[at].length);
    const cells = comments[at] ? cellsIn(line, separator).map(tidy) : [];
    return comments[at] && !(label.test(cells[0]) && widths.has(cells.length) && cells.some(isNumeric));
  });
}

/** Where each quote of a line stands alone in its cell, it is a ditto mark, and opens nothing. */
function withDittos(line: string, separator: string): string {
  const cells = line.includes('"') ? line.split(separator) : [];
  return cells.length > 1 && cells.every((cell) => cell.trim() === '"' || !cell.includes('"'))
    ? line.replaceAll('"', "〃")
    : line;
}

function split(lines: readonly string[], separator: string): Row[] {
  const comments = findComments(lines, separator);
  // A lone quote in a comment must not swallow the rows under it.
  const bare = lines.map((line, at) =>
    comments[at] ? line.replace(COMMENT, "").replaceAll('"', "") : withDittos(line, separator),
  );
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
    .map((line) => cellsIn(line, separator).slice(0, SAMPLE_CELLS))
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
    .filter((line) => /\d/.test(line) && (!COMMENT.test(line) || /^#(\w| \d+\b)/.test(line)))
    .slice(0, SAMPLE_LINES)
    .map((line) => line.replace(spread, ""));
  const separators = ["\t", ";", "|", ",", SPACES];
  const shares = separators.map((separator) => numericShares(sample, separator));
  const most = Math.max(...shares.map((rows) => rows.length));
  const first = shares.findIndex((rows) => rows.length >= ENOUGH_ROWS * most);
  const [commas, spaces] = shares.slice(3).map((rows) => rows.reduce((sum, share) => sum + share, 0));
  // Decimal commas between spaces look like cells, but a header of words has none.
  const width = sample.at(-1)?.split(",").length;
  const isHeaded = lines
    .slice(0, SAMPLE_LINES)
    .some(
      (line) => line.includes(",") && !/\d/.test(line.replace(/log ?10|cm2/gi, "")) && line.split(",").length === width,
    );
  return separators[first] === "," && spaces > commas && !isHeaded ? SPACES : separators[first];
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
  return { rows: split(lines, separator), separator };
}
