// Which column holds what. The user's word comes first, then the headers.
import { InputError, quote } from "../../scenario/errors.ts";
import { fillBlocks } from "./blocks.ts";
import {
  type Column,
  cellsOf,
  columnFor,
  holdsNumbers,
  listColumns,
  lookUp,
  type Table,
  timeColumns,
  unclear,
} from "./columns.ts";
import { drugIn, isControl, isDrug, isLevel, isMic, isMicMultiple, namesGroup, words } from "./headers.ts";
import { namesMoment } from "./layout.ts";
import { statesDose } from "./levels.ts";
import { isNumeric } from "./numbers.ts";
import { listOf, type TableOptions } from "./options.ts";
import { isEventItem, isFlag } from "./records.ts";
import type { Remarks } from "./remarks.ts";
import { scaleNamed } from "./scale-names.ts";
import { namesUnits } from "./units.ts";
import { findCensored, findLimit, findValues, isLimit, type ValueColumns } from "./value-columns.ts";

export interface Roles extends ValueColumns {
  /** Absent where the times run across the header. */
  readonly time?: Column;
  readonly levels: readonly { readonly column: Column; readonly drug?: string }[];
  /** `--concentration` where it is a level and not a column. */
  readonly fixedLevel?: string;
  readonly drug?: Column;
  readonly mic?: Column;
  readonly censored?: Column;
  /** Each row's detection limit. */
  readonly limit?: Column;
}

/** A list of columns may be given as one flag with commas. */
export const namesIn = (table: Table, option: string | string[] | undefined): string[] =>
  listOf(option).flatMap((name) => (lookUp(table, name) || isNumeric(name) ? name : name.split(",")));

/** The columns that are times, where those run along the header. */
function timesAcross(table: Table, time: Column | undefined): Column[] {
  const moments = table.columns.filter(({ name }) => namesMoment(name));
  if (moments.length > 1 && !time) return moments;
  const labelled = time
    ? !cellsOf(table, time).every((cell) => cell === "" || /^[-\d.,t]/i.test(String(cell))) &&
      cellsOf(table, time).some(isControl)
    : isLevel(table.columns[0].name);
  const numbered = table.columns.filter(({ name }) => isNumeric(name));
  return labelled && numbered.length > 2 ? numbered : [];
}

function findTime(table: Table, options: TableOptions): Column | undefined {
  if (options.time !== undefined) return columnFor(table, "--time", options.time);
  const best = timeColumns(table);
  if (best.length > 1) throw unclear(table, `the time could be any of ${listColumns(best)}. Choose one with --time.`);
  return best[0];
}

/** Row numbers, as R and pandas write them under no name. */
const isRowNumber = (table: Table, column: Column): boolean =>
  column.index === 0 &&
  /^(|x|#|unnamed: 0)$/i.test(column.name) &&
  cellsOf(table, column).every((cell, at, cells) => at === 0 || Number(cell) > Number(cells[at - 1]));

function findLevels(
  table: Table,
  free: readonly Column[],
  options: TableOptions,
): Pick<Roles, "levels" | "fixedLevel"> {
  const given = namesIn(table, options.concentration);
  // A number is a level, unless it is a column's name, or the place of a column that has none.
  const isColumn = free.some(({ name, index }) => (name || String(index + 1)) === given[0]);
  if (given.length === 1 && /^[\d.]/.test(given[0]) && !isColumn) return { levels: [], fixedLevel: given[0] };
  if (given.length > 0) {
    const levels = given.map((text) => {
      const [, drug, name = text] = (lookUp(table, text) ? null : /^(.+?)=(.+)$/.exec(text)) ?? [];
      const column = columnFor(table, "--concentration", name);
      return {
        column,
        drug:
          drug ??
          (given.length > 1
            ? (drugIn(column.name) ?? column.name)
            : isLevel(column.name)
              ? drugIn(column.name)
              : undefined),
      };
    });
    return { levels };
  }
  // "conc_2" is the level of a second drug beside a column of counts, but a curve at 2 mg/l where there is none.
  const hasCounts = table.columns.some(({ name }) => scaleNamed(name) !== undefined && !statesDose(name));
  const isCurve = ({ name }: Column): boolean => statesDose(name) && (!hasCounts || /\d ?[mμunx]/i.test(name));
  const named = free.filter(
    (column) =>
      (isLevel(column.name) && !isCurve(column)) || (isDrug(column.name) && cellsOf(table, column).every(isNumeric)),
  );
  const absolute = named.filter(({ name }) => !isMicMultiple(name));
  const columns =
    absolute.length > 0 ? absolute : free.filter((column) => isMicMultiple(column.name) && !isCurve(column));
  const levels = columns.map((column) => ({ column, drug: drugIn(column.name) }));
  if (levels.length > 1 && new Set(levels.flatMap(({ drug }) => drug ?? [])).size < levels.length)
    throw unclear(
      table,
      `the concentration could be any of ${listColumns(columns)}. Choose with --concentration COLUMN, or DRUG=COLUMN for each drug.`,
    );
  return { levels };
}

/** Fills down the columns that label rows, by their names or the user's word, where the table is in blocks. */
export function fillLabels(table: Table, options: TableOptions, remarks: Remarks): Table {
  const time = options.time === undefined ? timeColumns(table)[0] : lookUp(table, options.time);
  const given = [
    ...namesIn(table, options.concentration).map((text) => text.replace(/^.+?=/, "")),
    ...listOf(options.where).map((text) => text.replace(/=.*/, "")),
    ...namesIn(table, options.group),
    ...listOf(options.drug),
  ].map((name) => table.columns.find((column) => column.name !== "" && words(column.name) === words(name)));
  const values = namesIn(table, options.value).map((name) => lookUp(table, name));
  const isLabel = (column: Column): boolean => {
    const { name, index } = column;
    if (column === time || given.includes(column)) return true;
    if (values.includes(column) || statesDose(name) || isEventItem(name) || isFlag(name)) return false;
    if ([isLevel, isMicMultiple, isMic, isDrug, isLimit, namesGroup, namesUnits].some((test) => test(name)))
      return true;
    return index < (time?.index ?? 1) && scaleNamed(name) === undefined && !holdsNumbers(table, column);
  };
  return fillBlocks(table, time, table.columns.filter(isLabel), remarks);
}

export function findRoles(table: Table, options: TableOptions): Roles {
  let time = findTime(table, options);
  const across = options.time === undefined ? timesAcross(table, time) : [];
  if (across.length > 0) time = undefined;
  else if (!time) {
    const [first, ...rest] = table.columns;
    const plain = rest.every(({ name }) => name === "" || /\d/.test(name) || isControl(name));
    if (first.name !== "" || !plain)
      throw unclear(table, "it is not clear which column holds the time. Name it with --time.");
    time = first;
  }
  const given = namesIn(table, options.value).map((name) => columnFor(table, "--value", name));
  const groups = namesIn(table, options.group).map((name) => columnFor(table, "--group", name));
  const candidates = table.columns.filter(
    (column) =>
      column !== time &&
      !across.includes(column) &&
      !given.includes(column) &&
      !(across.length === 0 && isRowNumber(table, column)),
  );
  const { levels, fixedLevel } = findLevels(table, candidates, options);
  const free = candidates.filter(
    (column) => !levels.some((level) => level.column === column) && !groups.includes(column),
  );
  const isLong = levels.length > 0;
  const { shape, values }: ValueColumns =
    across.length > 0
      ? { shape: "across", values: across }
      : given.length > 0
        ? { shape: !isLong && (given.length > 1 || isNumeric(given[0].name)) ? "wide" : "long", values: given }
        : findValues(table, free, isLong);
  if (time && values.includes(time)) throw new InputError(`${quote(time.name)} cannot be both the time and the value.`);
  const rest = free.filter((column) => !values.includes(column));
  const censored =
    options.censored === undefined
      ? findCensored(table, rest, values)
      : columnFor(table, "--censored", options.censored);
  const isNames = (column: Column): boolean => isDrug(column.name) && !levels.some((level) => level.column === column);
  return {
    ...{ shape, time, values, levels, fixedLevel },
    drug:
      options.drug === undefined
        ? candidates.find(isNames)
        : candidates.find(
            ({ name }) =>
              words(name) === words(options.drug ?? "") && !levels.some(({ column }) => column.name === name),
          ),
    limit:
      options.lod === undefined
        ? findLimit(
            table,
            rest.filter((column) => column !== censored),
          )
        : undefined,
    mic: rest.find(({ name }) => isMic(name)),
    censored,
  };
}
