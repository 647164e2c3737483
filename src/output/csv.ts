import Papa from "papaparse";

const TEXT = { escapeFormulae: /^[=+\-@\t\r]/ };

const isPlain = (cell: unknown): boolean => typeof cell === "number" || cell === null;

/** Most lines hold only numbers, which need no look for signs to quote. */
const lineOf = (cells: unknown[]): string => (cells.every(isPlain) ? cells.join() : Papa.unparse([cells], TEXT));

/**
 * Rows as CSV, with the keys of the first as columns unless those are given. Text that a spreadsheet would run as
 * a formula gets a leading apostrophe; numbers are left alone.
 */
export function formatCsv<Row extends object>(
  rows: readonly Row[],
  columns: readonly string[] = Object.keys(rows[0] ?? {}),
): string {
  const lines = rows.map((row) => lineOf(columns.map((column) => (row as Record<string, unknown>)[column])));
  return `${[lineOf([...columns]), ...lines].join("\n")}\n`;
}
