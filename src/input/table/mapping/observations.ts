// The rows that are observations, each complete in itself.
import { InputError } from "../../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../../scenario/limits.ts";
import { namesDilution } from "../cells/dilutions.ts";
import { statesDose } from "../cells/levels.ts";
import {
  isDrug,
  isEventItem,
  isFlag,
  isLevel,
  isLimit,
  isMic,
  isMicMultiple,
  namesGroup,
  namesUnits,
  words,
} from "../cells/names.ts";
import { cellText } from "../cells/numbers.ts";
import { scaleNamed } from "../cells/scale-names.ts";
import { momentIn } from "../cells/times.ts";
import type { Row } from "../formats/grid.ts";
import { fillBlocks, fillDots, withoutDots } from "../layout/blocks.ts";
import { type Column, holdsNumbers, lookUp, type Table, timeColumns } from "../layout/columns.ts";
import { findLevelRows, type LevelRows, withLevelColumn } from "../layout/level-rows.ts";
import { withoutEvents } from "../layout/records.ts";
import { conditionsIn, selectRows, withoutHidden, withoutSummaries } from "../layout/rows.ts";
import { listOf, type TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import { namesIn } from "./roles.ts";

/** The columns that label rows, by their names or the user's word. A blank under one may stand for the label above. */
function labelColumns(table: Table, time: Column | undefined, options: TableOptions): Column[] {
  const given = [
    ...namesIn(table, options.concentration).map((text) => text.replace(/^.+?=/, "")),
    ...listOf(options.where).map((text) => text.replace(/=.*/, "")),
    ...namesIn(table, options.group),
    ...listOf(options.drug),
  ].map(words);
  const values = namesIn(table, options.value).map((name) => lookUp(table, name));
  return table.columns.filter((column) => {
    const { name, index } = column;
    if (column === time || (name !== "" && given.includes(words(name)))) return true;
    if (
      values.includes(column) ||
      statesDose(name) ||
      momentIn(name) ||
      isEventItem(name) ||
      isFlag(name) ||
      name === "C"
    )
      return false;
    if ([isLevel, isMicMultiple, isMic, isDrug, isLimit, namesGroup, namesUnits].some((test) => test(name)))
      return true;
    return index < (time?.index ?? 1) && !scaleNamed(name) && !namesDilution(name) && !holdsNumbers(table, column);
  });
}

export interface Observations {
  /** The rows that are read. */
  readonly table: Table;
  /** With those that --where leaves out, which still show how the table is written. */
  readonly whole: Table;
  /** The columns that say whose row it is. */
  readonly subjects: readonly Column[];
  readonly levelRows?: LevelRows;
}

export function findObservations(found: Table, options: TableOptions, remarks: Remarks): Observations {
  for (const line of found.above) remarks.leaveOut(line, "above the header");
  const time = options.time === undefined ? timeColumns(found)[0] : lookUp(found, options.time);
  const labels = labelColumns(found, time, options);
  const wanted = conditionsIn(found, listOf(options.where));
  const given = namesIn(found, options.group).map((name) => lookUp(found, name));
  const subjects = found.columns.filter((column) => namesGroup(column.name) || given.includes(column));
  const subjectOf = ({ cells }: Row): string =>
    subjects.map(({ index, mark }) => cellText(cells[index], mark)).join("\n");
  const marked = found.columns.filter((column) => !wanted.has(column) && !scaleNamed(column.name));
  let whole = withoutDots(withoutSummaries(found, marked, remarks), subjects.length > 0 ? subjects : labels);
  whole = fillDots(fillBlocks(whole, time, labels, remarks), time, labels, subjectOf, remarks);
  whole = withoutHidden(whole, remarks);
  const levelRows = findLevelRows(whole, options, subjectOf);
  if (levelRows) whole = withLevelColumn(whole, levelRows, subjectOf);
  const table = withoutEvents(selectRows(whole, wanted, remarks), remarks);
  if (table.rows.length === 0) throw new InputError(`has no observations. ${remarks.list().join(" ")}`);
  checkLimit("the table", table.rows.length, LIMITS.tablePoints, "values", "Choose some with --where.");
  return { table, whole, subjects, levelRows };
}
