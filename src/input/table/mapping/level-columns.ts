// Which columns tell the dosing.
import { InputError, withPlace } from "../../../scenario/errors.ts";
import { readLevel, statesDose } from "../cells/levels.ts";
import {
  drugIn,
  GROUP_NAMES,
  isControl,
  isDose,
  isDrug,
  isDrugName,
  isLevel,
  isMicMultiple,
  isRemark,
  isReplicate,
  isTime,
  levelUnitOf,
  naming,
  words,
} from "../cells/names.ts";
import { isNumeric, tidy } from "../cells/numbers.ts";
import { scaleNamed } from "../cells/scale-names.ts";
import {
  amountsIn,
  type Column,
  cellsOf,
  columnFor,
  holdsNumbers,
  listColumns,
  lookUp,
  type Table,
  unclear,
} from "../layout/columns.ts";
import { itemOf } from "../layout/records.ts";
import { isLevelUnit, unitsOf } from "../layout/units.ts";
import { listOf, type TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import type { Arms } from "./arms.ts";
import { assign, having, type Layout, type LevelColumn, type Roles } from "./mapping.ts";
import type { Observations } from "./observations.ts";
import { columnsFor, namesIn } from "./roles.ts";

/** Whether `--control` names this label. */
export const isGivenControl = (label: string | number, { control }: TableOptions): boolean =>
  listOf(control).some((name) => tidy(name).toLowerCase() === String(label).toLowerCase());

/** Whether the corner names the levels that run along the header, and stands over the names of replicates. */
export const hasLevelsAcross = (table: Table): boolean =>
  isLevel(table.columns[0].name) &&
  table.columns.some(({ name }) => isNumeric(name)) &&
  amountsIn(table, table.columns[0]).length === 0 &&
  !cellsOf(table, table.columns[0]).some((cell) => statesDose(String(cell)) || /^mic/i.test(String(cell)));

/** On a checkerboard, the drug whose levels run along the header. The corner or the caption names it. */
export function secondDrug(table: Table): string | undefined {
  const names = [table.columns[0].name, table.caption];
  if (names.some((name) => name === "" || isTime(name) || isReplicate(name)) || !holdsNumbers(table, table.columns[0]))
    return undefined;
  const [down, across] = names.map((name) => (isLevel(name) || isDrugName(name) ? drugIn(name) : undefined));
  return table.hasCorner
    ? (drugIn(table.caption) ?? words(table.caption))
    : down && down !== across
      ? across
      : undefined;
}

/** Numbers along the header, and under a blank corner numbers that do not just count the rows. */
function isBareCheckerboard(table: Table): boolean {
  const [first, ...rest] = table.columns;
  const amounts = amountsIn(table, first).sort((a, b) => a - b);
  return (
    first.name === "" && rest.some(({ name }) => isNumeric(name)) && amounts.some((amount, at) => amount !== at + 1)
  );
}

function givenLevels(table: Table, given: readonly string[]): LevelColumn[] {
  return given.map((text) => {
    const [, drug, name = text] = (lookUp(table, text) ? null : /^(.+?)=(.+)$/.exec(text)) ?? [];
    const column = columnFor(table, "--concentration", name);
    const named = isLevel(column.name) || secondDrug(table) ? drugIn(column.name) : undefined;
    return { column, drug: drug ?? (given.length > 1 ? (drugIn(column.name) ?? column.name) : named) };
  });
}

/** Whether a column is a DOSE that repeats NONMEM's AMT, and so is an amount. */
function repeatsAmounts(table: Table, column: Column): boolean {
  const given = itemOf(table, "amt");
  if (!given || !isDose(column.name) || isLevelUnit(column.name)) return false;
  const amounts = new Set(amountsIn(table, given));
  return amountsIn(table, column).some((dose) => dose > 0 && amounts.has(dose));
}

/** Levels before multiples of the MIC, and both before an amount such as "dose (mg)". */
function namedLevels({ table, whole }: Observations, free: readonly Column[], isOneTime: boolean): LevelColumn[] {
  // "conc_2" is the level of a second drug beside a column of counts, but a curve at 2 mg/l where there is none.
  const hasCounts = table.columns.some(({ name }) => scaleNamed(name) !== undefined && !statesDose(name));
  const isCurve = ({ name }: Column): boolean => statesDose(name) && (!hasCounts || /\d ?[mμunx]/i.test(name));
  const isBareDrug = (column: Column): boolean =>
    isDrug(column.name)
      ? cellsOf(table, column).every(isNumeric)
      : (hasCounts && isDrugName(column.name) && holdsNumbers(table, column)) ||
        (column === table.columns[0] && (secondDrug(table) !== undefined || (isOneTime && isBareCheckerboard(table))));
  const corner = hasLevelsAcross(table) ? table.columns[0] : undefined;
  const possible = free.filter((column) => column !== corner && !isCurve(column) && !repeatsAmounts(whole, column));
  const named = possible.filter(
    (column) => (isLevel(column.name) || isBareDrug(column)) && !isMicMultiple(column.name),
  );
  const isAmount = ({ name }: Column): boolean =>
    isDose(name) && naming("m?g|kg|amount")(name) && levelUnitOf(name) === undefined;
  const columns =
    [named.filter((column) => !isAmount(column)), possible.filter(({ name }) => isMicMultiple(name)), named].find(
      (some) => some.length > 0,
    ) ?? [];
  const levels = columns.map((column) => ({ column, drug: drugIn(column.name) }));
  if (levels.length > 1 && new Set(levels.flatMap(({ drug }) => drug ?? [])).size < levels.length)
    throw unclear(
      table,
      `the concentration could be any of ${listColumns(columns)}. Choose with --concentration COLUMN, or DRUG=COLUMN for each drug.`,
    );
  return levels;
}

export function findLevels(
  observations: Observations,
  roles: Roles,
  arms: Arms,
  options: TableOptions,
  remarks: Remarks,
): Pick<Layout, "levels" | "fixedLevel"> {
  const { table, levelRows } = observations;
  const free = having(table, roles);
  const given = namesIn(table, options.concentration);
  // A number is a level, unless it is a column's name, or the place of a nameless one that is not needed for a time or a value.
  const isSpare = table.columns.length > (options.at === undefined ? 2 : 1);
  const isColumn = free.some(({ name, index }) => (name || (isSpare && String(index + 1))) === given[0]);
  if (given.length === 1 && /^[\d.]/.test(given[0]) && !isColumn) {
    const context = { header: options.concentrationUnit ?? "", mic: options.mic, remarks };
    return { levels: [], fixedLevel: withPlace("--concentration", () => readLevel(given[0], context)) ?? 0 };
  }
  const ofArms = [...new Set(arms.values())].flatMap((column) =>
    column ? { column, drug: words(column.name).split(" ").find(isDrugName) } : [],
  );
  const find = (): LevelColumn[] =>
    given.length > 0 ? givenLevels(table, given) : namedLevels(observations, free, options.at !== undefined);
  const levels: LevelColumn[] = levelRows
    ? table.columns.slice(-1).map((column) => ({ column }))
    : (arms.size > 0 ? ofArms : find()).map((level) => ({ ...level, units: unitsOf(table, level.column, false) }));
  for (const { column, units } of levels) {
    if (roles[column.index] === "time" || roles[column.index] === "value")
      throw new InputError(`--concentration: ${listColumns([column])} holds the ${roles[column.index]}s.`);
    if (
      given.length === 0 &&
      !(units ?? options.concentrationUnit) &&
      isDose(column.name) &&
      cellsOf(table, column).every(isNumeric) &&
      !isLevelUnit(column.name)
    )
      remarks.say(`${listColumns([column])} is taken as the level in the fluid, in mg/l, and not as an amount given.`);
    assign(roles, "level", [column]);
    assign(roles, "units", [units]);
  }
  return { levels };
}

const labelsIn = (table: Table, column: Column): string[] =>
  [...new Set(cellsOf(table, column))].filter((cell) => cell !== "" && !isNumeric(cell)).map(String);

/** The column of drugs' names: by the user's word, by its header, or by the several that it holds beside their levels. */
export function findDrugs(table: Table, roles: Roles, { drug }: TableOptions, hasLevels: boolean): Column | undefined {
  const free = having(table, roles);
  if (drug !== undefined) return free.find(({ name }) => words(name) === words(drug));
  const holdsDrugs = (column: Column): boolean => {
    const names = labelsIn(table, column).filter((label) => !isControl(label));
    return hasLevels && names.length > 1 && names.every(isDrugName);
  };
  return free.find(({ name }) => isDrug(name)) ?? free.find(holdsDrugs);
}

/**
 * The column of labels such as "control" and "colistin 2 mg/l". Beside one level for the whole table, only a column
 * of treatments is looked at: a "control" under "medium" may well be dosed.
 */
export function findTreatments(
  table: Table,
  roles: Roles,
  options: TableOptions,
  isFixed: boolean,
): Column | undefined {
  const free = table.columns.filter(({ index, name }) => (roles[index] ?? "drug") === "drug" && !isRemark(name));
  const named = (isFixed ? GROUP_NAMES.slice(0, 1) : GROUP_NAMES).flatMap((pattern) =>
    free.filter(({ name }) => pattern.test(words(name))),
  );
  const others = isFixed ? [] : free.toSorted((a, b) => a.name.localeCompare(b.name));
  const candidates = [...columnsFor(table, "--group", options.group), ...named, ...others].filter((column) =>
    free.includes(column),
  );
  // "C1" may be a sample's number, so it counts only where it repeats.
  const statesLevel = (column: Column): boolean => {
    const labels = labelsIn(table, column);
    return labels.some(
      (label) =>
        statesDose(label) && !isControl(label) && (!/^c\d+$/i.test(label) || labels.length < table.rows.length),
    );
  };
  return (
    (isFixed ? undefined : candidates.find(statesLevel)) ??
    candidates.find((column) => labelsIn(table, column).some(isControl))
  );
}
