// Tables in sections, each under a heading on a line of its own, such as "Control" and "Colistin 8 mg/l".
import { isReplicate, isTime } from "../cells/names.ts";
import { type Cell, isNumeric, startsWithNumber } from "../cells/numbers.ts";
import { filled, type Row } from "../formats/grid.ts";

const isHeading = (row: Row | undefined): boolean =>
  row !== undefined && !row.comment && filled(row).length === 1 && !isNumeric(filled(row)[0]);

/**
 * By line, the heading over each row of data. Empty unless every section has one, and starts at the same time: a line
 * of text anywhere else is a remark. `over` is the line above the header, which heads the first section if it repeats.
 */
export function findSections(
  body: readonly Row[],
  header: readonly Cell[],
  over: Row | undefined,
): { headings: Map<number, Cell>; lines: ReadonlySet<number> } {
  const isHeader = (row: Row): boolean => row.cells.join() === header.join();
  const time = header.findIndex(isTime);
  const [headings, starts] = [new Map<number, Cell>(), new Map<Row | undefined, Cell>()];
  let heading = isHeading(over) && body.some(isHeader) ? over : undefined;
  for (const row of body) {
    if (isHeading(row)) heading = row;
    else if (!row.comment && !isHeader(row) && row.cells.some(startsWithNumber)) {
      if (!starts.has(heading)) starts.set(heading, row.cells[time] ?? "");
      if (heading) headings.set(row.line, filled(heading)[0]);
    }
  }
  const names = [...new Set(headings.values())];
  const isSectioned =
    names.length > 1 && !starts.has(undefined) && new Set(starts.values()).size === 1 && !names.every(isReplicate);
  return isSectioned
    ? { headings, lines: new Set([...starts.keys()].map((row) => row?.line ?? 0)) }
    : { headings: new Map(), lines: new Set() };
}
