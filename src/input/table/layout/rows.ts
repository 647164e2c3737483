// Which rows are observations.
import { InputError, quote } from "../../../scenario/errors.ts";
import { isDrug, isDrugName, isKind, isRemark, naming, TOTAL_WORDS } from "../cells/names.ts";
import { type Cell, cellText, isNumeric, tidy } from "../cells/numbers.ts";
import type { Row } from "../formats/grid.ts";
import type { Remarks } from "../remarks.ts";
import { type Column, cellsOf, columnFor, showColumn, type Table } from "./columns.ts";

export const withoutHidden = (table: Table, remarks: Remarks): Table => ({
  ...table,
  rows: table.rows.filter(({ hidden, line }) => !hidden || remarks.leaveOut(line, "hidden in the sheet")),
});

const isTotal = naming(`(${TOTAL_WORDS})( n \\d+)?$|^(sub)?total \\d.*`);
const isAll = naming("^(all|alle|overall|pooled)( (reps|replicates|plates|samples|runs|data))?$");
const isError = naming("(sd|s d|se|sem|st?dev|std( dev| err)?|stabw|ecart type|cv|n)$");

/** The labels in a column that mark a row as a summary of others. */
function summaryLabels(table: Table, column: Column): Cell[] {
  const labels = [...new Set(cellsOf(table, column))].filter((cell) => !isNumeric(cell));
  // Among drugs, "all" is their combination.
  const isOfDrugs = isDrug(column.name) || labels.some(isDrugName);
  const totals = labels.filter((label) => isTotal(label) || (!isOfDrugs && isAll(label)));
  const errors = labels.filter((label) => isError(label) && !isTotal(label));
  if (totals.length === 0) return [];
  const others = new Set(cellsOf(table, column));
  for (const label of [...totals, ...errors]) others.delete(label);
  // A mean with nothing that it is the mean of is the value. So is a series of "total" beside one of "resistant".
  const isSeries =
    !isOfDrugs && (isKind(column.name) || cellsOf(table, column).filter((cell) => !others.has(cell)).length > 1);
  const isSummed =
    others.size > 1 ? !isKind(column.name) : [...others].some((cell) => !isSeries || !/^\p{L}/u.test(String(cell)));
  return isSummed ? [...totals, ...errors] : others.size === 0 ? errors : [];
}

/** Without the rows of totals, means and spreads. `labels` are the columns that could say so. */
export function withoutSummaries(table: Table, labels: readonly Column[], remarks: Remarks): Table {
  const marks = labels
    .filter(({ name }) => !isRemark(name))
    .map((column) => ({ column, marks: new Set(summaryLabels(table, column)) }));
  const rows = table.rows.filter(
    ({ cells, line }) =>
      !marks.some(({ column, marks }) => marks.has(cells[column.index])) ||
      remarks.leaveOut(line, "a total, a mean or a spread of other rows"),
  );
  return { ...table, rows };
}

/** The values that `--where` asks of each column. */
export function conditionsIn(table: Table, where: readonly string[]): Map<Column, string[]> {
  const wanted = new Map<Column, string[]>();
  for (const condition of where) {
    const [, name, value] = /^(.+?)=(.*)$/.exec(condition) ?? [];
    if (name === undefined) throw new InputError(`--where ${quote(condition)}: write it as COLUMN=VALUE.`);
    const column = columnFor(table, "--where", name);
    wanted.set(column, [...(wanted.get(column) ?? []), cellText(tidy(value)).toLowerCase()]);
  }
  return wanted;
}

export function selectRows(table: Table, wanted: ReadonlyMap<Column, string[]>, remarks: Remarks): Table {
  let { rows } = table;
  for (const [column, values] of wanted) {
    const textOf = ({ cells }: Row): string => cellText(cells[column.index], column.mark);
    const present = [...new Set(rows.map(textOf))];
    rows = rows.filter((row) => values.includes(textOf(row).toLowerCase()));
    for (const value of values.filter((one) => !present.some((text) => text.toLowerCase() === one)))
      remarks.say(`--where: no row has ${quote(value)} under ${showColumn(column)}.`);
    if (rows.length === 0)
      throw new InputError(
        `--where: no row has ${values.map(quote).join(" or ")} under ${showColumn(column)}. It holds ${present.slice(0, 20).map(quote).join(", ")}.`,
      );
  }
  if (wanted.size > 0) remarks.say(`--where keeps ${rows.length} of ${table.rows.length} rows.`);
  return { ...table, rows };
}
