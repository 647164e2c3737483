import Papa from "papaparse";

/**
 * Rows as CSV, with the keys of the first as columns unless those are given. Text that a spreadsheet would run as
 * a formula gets a leading apostrophe; numbers are left alone.
 */
export function formatCsv<Row extends object>(
  rows: readonly Row[],
  columns: readonly string[] = Object.keys(rows[0] ?? {}),
): string {
  const cells = rows.map((row) => columns.map((column): unknown => Reflect.get(row, column)));
  return `${Papa.unparse([columns as string[], ...cells], { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}
