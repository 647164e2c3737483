// Where everything stands in a table.

import { InputError } from "../../../scenario/errors.ts";
import { dilutionForm, statedFactor } from "../cells/dilutions.ts";
import { isDrugName, isEventItem, isMic, namesGroup, naming } from "../cells/names.ts";
import { isNumeric, readNumber } from "../cells/numbers.ts";
import { type Column, cellsOf, checkMark, showColumn, type Table } from "../layout/columns.ts";
import { unitsOf } from "../layout/units.ts";
import { smallest } from "../lists.ts";
import type { TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import { findArms } from "./arms.ts";
import { findDrugs, findLevels, findTreatments } from "./level-columns.ts";
import { assign, having, type LabelColumns, type Layout, type Roles } from "./mapping.ts";
import type { Observations } from "./observations.ts";
import { columnsFor, namedRoles } from "./roles.ts";
import { exposureTime, findSeries, SECOND_DRUG } from "./series.ts";
import { findValues, type ValueColumns } from "./value-columns.ts";

export const MARK_REMEDY = "Give --decimal point or --decimal comma.";
/** So many rows must agree before a column of 0 and 1 is taken for marks on the lowest value. */
const FEWEST_MARKS = 3;

/** A column that is 1 on just the rows with the lowest value says that they are below the limit. */
function findMarks(table: Table, roles: Roles, values: readonly Column[]): Column | undefined {
  const amounts = cellsOf(table, values[0]).map((cell) => (cell === "" ? Number.NaN : Number(cell)));
  const lowest = smallest(amounts.filter(Number.isFinite));
  if (values.length > 1 || amounts.filter((amount) => amount === lowest).length < FEWEST_MARKS) return undefined;
  return having(table, roles).find(
    (column) =>
      !isEventItem(column.name) &&
      cellsOf(table, column).every((cell, at) => String(cell) === (amounts[at] === lowest ? "1" : "0")),
  );
}

function findLabels(table: Table, roles: Roles, options: TableOptions): LabelColumns {
  const all = table.columns.filter(({ index }) => roles[index] !== "value" && roles[index] !== "time");
  const given = columnsFor(table, "--group", options.group);
  const holdsDrugs = (column: Column): boolean => namesGroup(column.name) && cellsOf(table, column).some(isDrugName);
  return {
    all,
    ofGroups: all.filter((column) => namesGroup(column.name) || given.includes(column)),
    ofDrugs: all.filter((column) => roles[column.index] === "drug" || holdsDrugs(column)),
    ofWells: all.filter(({ index, name }) => namesGroup(name) || /level|treatment|drug/.test(roles[index] ?? "")),
  };
}

export function proposeLayout(observations: Observations, options: TableOptions, remarks: Remarks): Layout {
  const { table, whole, levelRows } = observations;
  const roles = namedRoles(table, options);
  assign(roles, "kind", [levelRows?.kind]);
  const [named] = having(table, roles, "time");
  if (named && options.at !== undefined)
    throw new InputError(
      `--at is for a table without times, but ${showColumn(named)} holds them. --where keeps the rows of one time.`,
    );
  const arms = findArms(table, roles, options);
  const { levels, fixedLevel } = findLevels(observations, roles, arms, options, remarks);
  const hasLevels = levels.length > 0;
  const at = exposureTime(having(table, roles).concat(having(table, roles, "value")), options);
  const found: ValueColumns =
    arms.size > 0 ? { values: [...arms.keys()], are: "curves" } : findValues(table, roles, options, hasLevels);
  assign(roles, "value", found.values);
  const [time] = having(table, roles, "time");
  const timeUnits = time && unitsOf(table, time, true);
  assign(roles, "units", [timeUnits]);
  assign(roles, "drug", [findDrugs(table, roles, options, hasLevels)]);
  if (!hasLevels) assign(roles, "treatment", [findTreatments(table, roles, options, fixedLevel !== undefined)]);
  if (options.mic === undefined)
    assign(
      roles,
      "mic",
      having(table, roles)
        .filter(({ name }) => isMic(name))
        .slice(0, 1),
    );
  if (!roles.includes("censored")) assign(roles, "censored", [findMarks(table, roles, found.values)]);
  // The limit of detection comes before that of quantification, and --lod before both.
  const limits = having(table, roles, "limit");
  for (const { index } of limits) roles[index] = undefined;
  if (options.lod === undefined)
    assign(roles, "limit", [limits.find(({ name }) => naming("l?lod|detection")(name)) ?? limits[0]]);

  const proposed = findSeries(table, roles, found, at, options, remarks);
  // Among the levels of a checkerboard "none" is a level of 0. Anywhere else a control has no drug at all.
  const isCheckerboard = hasLevels && arms.size === 0 && proposed.some(({ doses }) => doses?.length);
  const unnamed = proposed.find(({ doses }) => doses?.some(({ drug, level }) => level > 0 && drug === SECOND_DRUG));
  if (isCheckerboard && unnamed && time && !levels[0].drug)
    throw new InputError(
      `both the header ${showColumn(unnamed.column)} and the column ${showColumn(levels[0].column)} give a level, and neither names its drug. If they are two drugs, name them there. Otherwise give --ignore ${levels[0].column.index + 1}, or rename the curve.`,
    );
  const series = proposed.map((one) => ({
    ...one,
    level: arms.get(one.column),
    isControl: one.doses?.length === 0 && !isCheckerboard && (hasLevels || fixedLevel !== undefined),
  }));
  const dilutions = having(table, roles, "dilution").filter((column) =>
    series.some(({ dilution }) => dilution === column),
  );
  for (const column of [...(time ? [time] : []), ...levels.map((level) => level.column), ...dilutions])
    checkMark(table, column, dilutions.includes(column) && !options.decimal, MARK_REMEDY);
  const bare = dilutions.flatMap((column) =>
    cellsOf(whole, column).flatMap((cell) =>
      isNumeric(cell) && !statedFactor(cell) ? (readNumber(cell, column.mark ?? ".")?.amount ?? []) : [],
    ),
  );
  const [labels, form] = [findLabels(table, roles, options), dilutionForm(bare, dilutions[0]?.name ?? "")];
  return { roles, series, levels, labels, fixedLevel, timeUnits, dilutionForm: form };
}
