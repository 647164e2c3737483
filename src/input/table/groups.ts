// Which samples make up one curve.

import { type Column, columnFor, listColumns, type Table } from "./columns.ts";
import { GROUP_NAMES, isReplicate, words } from "./headers.ts";
import { isNumeric } from "./numbers.ts";
import type { TableOptions } from "./options.ts";
import type { Remarks } from "./remarks.ts";
import { namesIn, type Roles } from "./roles.ts";
import { cellText, type Sample } from "./samples.ts";

export const groupText = ({ row, label }: Sample, columns: readonly Column[]): string =>
  [...columns.map(({ index, mark }) => cellText(row.cells[index], mark)), label ?? ""]
    .filter((part) => part !== "")
    .join(" / ");

/** The number of curves, and of different times summed over them, if `columns` told them apart. */
function census(samples: readonly Sample[], columns: readonly Column[]): { curves: number; times: number } {
  const keys = samples.map((sample) => groupText(sample, columns) + JSON.stringify(sample.doses));
  return {
    curves: new Set(keys).size,
    times: new Set(keys.map((key, at) => `${key}@${samples[at].moment.amount}`)).size,
  };
}

export function findGroups(
  table: Table,
  roles: Roles,
  samples: readonly Sample[],
  options: TableOptions,
  remarks: Remarks,
): Column[] {
  const used = [
    roles.time,
    roles.drug,
    roles.censored,
    roles.limit,
    ...roles.values,
    ...roles.levels.map(({ column }) => column),
  ];
  const free = table.columns.filter((column) => !used.includes(column));
  const groups = namesIn(table, options.group).map((name) => columnFor(table, "--group", name));
  /** A column that differs on nearly every row names samples, not curves. */
  const makesCurves = (column: Column): boolean => {
    const { curves, times } = census(samples, [...groups, column]);
    return times >= 1.5 * curves;
  };
  const separates = (column: Column): boolean =>
    census(samples, [...groups, column]).times > census(samples, groups).times && makesCurves(column);
  const isText = ({ index }: Column): boolean =>
    samples.some(({ row }) => row.cells[index] !== "" && !isNumeric(row.cells[index]));
  if (groups.length === 0) {
    const named = GROUP_NAMES.flatMap((pattern) => free.filter(({ name }) => pattern.test(words(name))));
    const labels =
      roles.levels.length === 0 && named.length === 0
        ? free.filter((column) => isText(column) && !isReplicate(column.name)).slice(0, 1)
        : [];
    for (const column of [...named, ...labels]) {
      const varies = new Set(samples.map(({ row }) => row.cells[column.index])).size > 1;
      if (groups.length === 0 ? varies && makesCurves(column) : separates(column)) groups.push(column);
    }
  }
  const { times } = census(samples, groups);
  const rows = new Set(samples.map(({ row }) => row)).size;
  const pooled =
    times < rows ? free.slice(0, 40).filter((column) => !isReplicate(column.name) && separates(column)) : [];
  if (pooled.length > 0)
    remarks.say(
      `Rows that differ under ${listColumns(pooled)} are pooled as replicates. --where or --group keeps them apart.`,
    );
  return groups;
}
