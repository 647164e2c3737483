// The sheets of an XLSX file, as a spreadsheet shows them. The readers on npm drop formats or hidden rows, or are huge.
import { unzipSync } from "fflate";
import { InputError } from "../../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../../scenario/limits.ts";
import { decodeText } from "../../decode.ts";
import { type Cell, tidy } from "../cells/numbers.ts";
import { multiplierIn, scaleNamed } from "../cells/scale-names.ts";
import { filled, MOST_CELLS, MOST_COLUMNS, type Row, readSheets, type Sheet, TOO_LARGE, UNCALCULATED } from "./grid.ts";
import { builtInFormat, shown } from "./number-formats.ts";
import { below, type Element, isOn, parseXml, textOf } from "./xml.ts";

interface Book {
  readonly strings: readonly string[];
  readonly styles: readonly { readonly format: string; readonly struck: boolean }[];
  readonly dayZero: number;
}

/** The workbook's XML by the end of its path, measured before it is unpacked. Each part is given once. */
function openArchive(bytes: Uint8Array): (path: string) => Element | undefined {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter({ name, size: packed, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      size += Math.max(packed, originalSize);
      checkLimit("the unpacked workbook", size, LIMITS.tableBytes, "bytes", "Save the sheet as CSV.");
      return true;
    },
  });
  return (path) => {
    const name = Object.keys(parts).find((each) => `/${each}`.endsWith(`/${path.replace(/^\//, "")}`));
    if (name === undefined) return undefined;
    const { text } = decodeText(parts[name]);
    delete parts[name];
    return parseXml(text);
  };
}

/** Text in runs. A raised run after a digit is a power or a footnote's mark, and no further digit. */
function richText(item: Element): string {
  const isRaised = (run: Element): boolean => below(run, "rPr", "vertAlign")[0]?.attributes.val === "superscript";
  return [item, ...below(item, "r")]
    .reduce((text, run) => text + (isRaised(run) && /\d$/.test(text) ? "^" : "") + textOf(below(run, "t")[0]), "")
    .replace(/_x000[9AD]_/g, " ");
}

function stylesOf(root: Element | undefined): Book["styles"] {
  const codes = new Map(below(root, "numFmts", "numFmt").map(({ attributes: a }) => [a.numFmtId, a.formatCode]));
  const struck = below(root, "fonts", "font").map((font) =>
    below(font, "strike").some(({ attributes }) => isOn(attributes.val ?? "1")),
  );
  return below(root, "cellXfs", "xf").map(({ attributes: { numFmtId, fontId } }) => ({
    format: codes.get(numFmtId) ?? builtInFormat(Number(numFmtId)),
    struck: struck[Number(fontId)] ?? false,
  }));
}

function cellOf(cell: Element, { strings, styles, dayZero }: Book, isPlainCount: boolean): Cell {
  const { t: type = "n", s: style = 0 } = cell.attributes;
  if (type === "inlineStr") return tidy(below(cell, "is").map(richText).join(""));
  const [stored] = below(cell, "v");
  const text = textOf(stored).trim();
  // A formula's result may be empty text.
  if (text === "") return below(cell, "f").length > 0 && !(type === "str" && stored) ? UNCALCULATED : "";
  if (type === "s") return strings[Number(text)] ?? "";
  if (type === "b") return String(isOn(text));
  if (type !== "n" || !Number.isFinite(Number(text))) return tidy(text.replace(/T00:00:00(\.0+)?Z?$/, ""));
  const { format = "General", struck = false } = styles[Number(style)] ?? {};
  const value = format === "General" ? Number(text) : shown(Number(text), format, { dayZero, isPlainCount });
  return struck ? `${value}*` : value;
}

/** A as 0, and AA as 26. */
const placeOf = (letters: string): number =>
  [...letters].reduce((sum, each) => 26 * sum + each.charCodeAt(0) - 64, 0) - 1;

function readSheet(root: Element | undefined, book: Book): Omit<Sheet, "name"> {
  const rows: Row[] = [];
  const uncalculated: string[] = [];
  const plainCounts = new Set<number>();
  let [line, width] = [0, 1];
  for (const row of below(root, "sheetData", "row")) {
    line = Number(row.attributes.r ?? line + 1);
    const cells: Cell[] = [];
    let place = -1;
    for (const element of below(row, "c")) {
      const letters = /^[A-Z]+/.exec(element.attributes.r ?? "")?.[0];
      place = letters ? placeOf(letters) : place + 1;
      const cell = cellOf(element, book, plainCounts.has(place));
      if (cell === "") continue;
      width = Math.max(width, place + 1);
      checkLimit("a sheet", width, MOST_COLUMNS, "columns", TOO_LARGE);
      checkLimit("a sheet", Math.max(line, rows.length) * width, MOST_CELLS, "cells", TOO_LARGE);
      cells[place] = cell;
      if (cell === UNCALCULATED) uncalculated.push(element.attributes.r ?? `row ${line}`);
      if (typeof cell === "string" && scaleNamed(cell) === "cfu" && multiplierIn(cell) === 1) plainCounts.add(place);
    }
    rows.push({ line, cells, hidden: isOn(row.attributes.hidden) || row.attributes.ht === "0" });
  }
  const places = Array.from({ length: width }, (_, at) => at);
  const hidden = below(root, "cols", "col").filter(({ attributes: a }) => isOn(a.hidden) || a.width === "0");
  const more = uncalculated.length > 5 ? ` and ${uncalculated.length - 5} more` : "";
  return {
    rows: rows
      .filter((row) => filled(row).length > 0)
      .map((row) => ({ ...row, cells: places.map((at) => row.cells[at] ?? "") })),
    hiddenColumns: places.filter((at) =>
      hidden.some(({ attributes: a }) => Number(a.min) <= at + 1 && at < Number(a.max)),
    ),
    ...(uncalculated.length > 0 && {
      flaw: `Formulas were saved without their results, in ${uncalculated.slice(0, 5).join(", ")}${more}. Open the workbook in a spreadsheet program and save it again.`,
    }),
  };
}

export function readWorkbook(bytes: Uint8Array): Sheet[] {
  try {
    const open = openArchive(bytes);
    const root = open("workbook.xml");
    if (!root) throw new Error("No workbook.");
    const links = below(open("workbook.xml.rels"), "Relationship").map(({ attributes }) => attributes);
    const book = {
      strings: below(open("sharedStrings.xml"), "si").map((item) => tidy(richText(item))),
      styles: stylesOf(open("styles.xml")),
      dayZero: isOn(below(root, "workbookPr")[0]?.attributes.date1904) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
    };
    return readSheets(below(root, "sheets", "sheet"), ({ attributes: { name = "", id, state = "visible" } }) => ({
      name,
      hidden: state !== "visible",
      ...readSheet(open(links.find(({ Id }) => Id === id)?.Target ?? "none"), book),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("is not an XLSX workbook, or is damaged. Save it again as XLSX or CSV.");
  }
}
