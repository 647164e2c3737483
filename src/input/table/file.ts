// A table's file as rows of cells, whatever its format. The content tells the format, not the name.
import { InputError, withPlace } from "../../scenario/errors.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { decodeText } from "../decode.ts";
import { readBytes } from "../files.ts";
import { type Grid, parseGrid } from "./grid.ts";

const ZIP = [0x50, 0x4b, 3, 4];
const OLD_EXCEL = [0xd0, 0xcf, 0x11, 0xe0];

export function readGrid(path: string, sheet: string | undefined, sheetRemedy: string): Promise<Grid> {
  const bytes = readBytes(path, LIMITS.tableBytes);
  const startsWith = (signature: number[]): boolean => signature.every((byte, at) => bytes[at] === byte);
  return withPlace(path, async () => {
    if (startsWith(ZIP)) return (await import("./workbook.ts")).readSheet(bytes, sheet, sheetRemedy);
    if (startsWith(OLD_EXCEL))
      throw new InputError("is an old .xls workbook, or has a password. Save it as XLSX or CSV.");
    if (sheet !== undefined) throw new InputError("is text, so it has no sheets to choose from.");
    const { text, encoding } = decodeText(bytes);
    const note = "The file is not Unicode, and is read as Windows-1252. If names look wrong, save it as UTF-8.";
    return { ...parseGrid(text), ...(encoding === "windows-1252" && { note }) };
  });
}

/** Runs `parse` on a file's grid. An error starts with the path, and with the grid's flaw if it has one. */
export const parseAt = <T>(path: string, { flaw }: Grid, parse: () => T): T =>
  withPlace(flaw ? `${path}: ${flaw}\nAs it stands` : path, parse);
