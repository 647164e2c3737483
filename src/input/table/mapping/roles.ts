// Which column holds what, other than the values. The user's word comes first, then the headers.

import { InputError } from "../../../scenario/errors.ts";
import {
  dilutionIn,
  fitsPlate,
  isPowerOfTen,
  MOST_STEPS,
  namesDilution,
  namesVolume,
  readVolume,
  volumeIn,
} from "../cells/dilutions.ts";
import { statesDose } from "../cells/levels.ts";
import {
  isAverage,
  isEventItem,
  isFlag,
  isLevel,
  isLimit,
  isMean,
  isSpread,
  isSterile,
  naming,
  words,
} from "../cells/names.ts";
import { isNumeric, isSet, isUnset } from "../cells/numbers.ts";
import { isPerSample, scaleNamed } from "../cells/scale-names.ts";
import { momentIn } from "../cells/times.ts";
import {
  amountsIn,
  type Column,
  cellsOf,
  columnFor,
  holdsNumbers,
  listColumns,
  lookUp,
  showColumn,
  type Table,
  timeColumns,
  unclear,
} from "../layout/columns.ts";
import { smallest } from "../lists.ts";
import { listOf, type TableOptions } from "../options.ts";
import { assign, having, type Role, type Roles } from "./mapping.ts";

/** A list of columns may be given as one flag with commas. */
export const namesIn = (table: Table, option: string | string[] | undefined): string[] =>
  listOf(option).flatMap((name) => (lookUp(table, name) || isNumeric(name) ? name : name.split(",")));

/** All the columns of each name, so that one word covers a header that repeats. */
export const columnsFor = (table: Table, flag: string, option: string | string[] | undefined): Column[] =>
  listOf(option)
    .flatMap((name) => (lookUp(table, name) ? name : name.split(",")))
    .flatMap((name) => {
      const column = columnFor(table, flag, name);
      const isRepeated = column.name === name && flag !== "--value" && flag !== "--time";
      return isRepeated ? table.columns.filter((other) => other.name === name) : column;
    });

/** `--plated` where it is a volume, and names no column. */
export const platedVolume = (table: Table, { plated }: TableOptions): string | undefined =>
  plated !== undefined &&
  /^[\d.]/.test(String(plated)) &&
  !table.columns.some(({ name, index }) => (name || String(index + 1)) === plated)
    ? String(plated)
    : undefined;

function givenRoles(table: Table, options: TableOptions): Roles {
  const given: [Role, string, string | string[] | undefined][] = [
    ["time", "--time", options.time],
    ["value", "--value", options.value],
    ["dilution", "--dilution", options.dilution],
    ["plated", "--plated", platedVolume(table, options) ? undefined : options.plated?.toString()],
    ["censored", "--censored", options.censored],
    ["ignored", "--ignore", options.ignore],
  ];
  const roles: Roles = [];
  for (const [role, flag, option] of given)
    for (const column of columnsFor(table, flag, option)) {
      const [, other = flag] = given.find(([taken]) => taken === roles[column.index]) ?? [];
      if (other !== flag) throw new InputError(`${showColumn(column)} cannot be given to both ${other} and ${flag}.`);
      roles[column.index] = role;
    }
  return roles;
}

/** A corner called "Time" over treatments says that the times run along the header. */
function findTime(table: Table, roles: Roles): Column | undefined {
  const best = timeColumns({ ...table, columns: having(table, roles) }).filter(({ name }) => !momentIn(name));
  if (best.length > 1) throw unclear(table, `the time could be any of ${listColumns(best)}. Choose one with --time.`);
  const isTreatment = (cell: string | number): boolean => !isNumeric(cell) && statesDose(String(cell));
  const isCorner =
    best.length > 0 && table.columns.some(({ name }) => isNumeric(name)) && cellsOf(table, best[0]).some(isTreatment);
  return isCorner ? undefined : best[0];
}

/** Under a name such as "LOD", 0 and 1 or yes and no are marks, not limits. */
function holdsMarks(table: Table, column: Column): boolean {
  const cells = cellsOf(table, column);
  return cells.some(isSet) && cells.some(isUnset) && cells.every((cell) => isSet(cell) || isUnset(cell));
}

function holdsSigns(table: Table, column: Column): boolean {
  const cells = cellsOf(table, column).map(String);
  return cells.some((cell) => /[<≤>≥]/.test(cell)) && cells.every((cell) => /^[<≤>≥]?=?$/.test(cell));
}

const namesStep = (name: string): boolean => naming("(factor|multiplier|exp|exponent)$")(name) && !scaleNamed(name);

function holdsDilutions(table: Table, column: Column): boolean {
  const { name } = column;
  // "Plating" may as well be a volume, which is never negative.
  if (/^plating$/i.test(name))
    return smallest(amountsIn(table, column)) < 0 || cellsOf(table, column).some((cell) => dilutionIn(String(cell)));
  // "Control factor" and "4 mg/l factor" go with their curves' counts.
  if (namesStep(name) && table.columns.filter((other) => namesStep(other.name)).length > 1)
    return namesDilution(name) || holdsSmallWholes(table, column) || amountsIn(table, column).every(isPowerOfTen);
  const isOther = dilutionIn(name) || isPerSample(name) || (isLevel(name) && !statesDose(name));
  return namesDilution(name) && !isOther;
}

const holdsPlatedVolumes = (table: Table, column: Column): boolean =>
  (namesVolume(column.name) || /^((plating|spot|drop)( size)? )?[um]l$/.test(words(column.name))) &&
  !naming("culture|flask|total|medium|reactor|well|tube|sample|resuspension|homogenate")(column.name) &&
  !scaleNamed(column.name) &&
  !volumeIn(column.name) &&
  holdsNumbers(table, column) &&
  amountsIn(table, column).every((amount) => amount <= 0 || fitsPlate(readVolume(amount, column.name) ?? 0));

const namesSize = naming("(n|replicates|reps|anzahl)( \\d)?$");

/** "N" or a small "count" beside a mean or a spread is the number of replicates. Alone beside a dilution it is of colonies. */
function holdsSizes(table: Table, column: Column): boolean {
  const some = (test: (other: string) => unknown): boolean =>
    table.columns.some((other) => other !== column && test(other.name));
  const hasMean = some(isAverage);
  if (/(^| )count$/.test(words(column.name)))
    return hasMean && some(isSpread) && !isMean(column.name) && !some(namesDilution) && holdsSmallWholes(table, column);
  // "Control (n = 3)" holds the control.
  const isSize = namesSize(column.name) && !/= ?\d/.test(column.name) && !scaleNamed(column.name);
  return isSize && (hasMean || (some(isSpread) && (!some(namesDilution) || some(scaleNamed))));
}

const RANGE_END = /^(.+) (min|max)(imum)?$/;

/** "Control min" and "Control max", beside "Control". */
function holdsRange({ columns }: Table, { name }: Column): boolean {
  const title = RANGE_END.exec(words(name))?.[1];
  if (!title) return false;
  const names = columns.map((other) => words(other.name));
  return names.includes(title) && names.filter((other) => RANGE_END.exec(other)?.[1] === title).length > 1;
}

/** Whether a column's numbers could all be tenfold steps, or numbers of replicates. */
export const holdsSmallWholes = (table: Table, column: Column): boolean =>
  amountsIn(table, column).every((amount) => Number.isInteger(amount) && Math.abs(amount) <= MOST_STEPS);

/** Row numbers, as R and pandas write them under no name. */
export const holdsRowNumbers = (table: Table, column: Column): boolean =>
  /^(|x|#|unnamed: 0)$/i.test(column.name) &&
  column.index === 0 &&
  cellsOf(table, column).every((cell) => /^\d+$/.test(String(cell))) &&
  new Set(cellsOf(table, column)).size === table.rows.length;

/** A column takes the first role that it fits. A role that the user has given to any column is not looked for. */
const RULES: readonly [Role, (table: Table, column: Column) => boolean][] = [
  ["event", (table, column) => isEventItem(column.name) || (column.name === "C" && !holdsNumbers(table, column))],
  ["summary", (table, column) => isSpread(column.name) || holdsSizes(table, column) || holdsRange(table, column)],
  ["sterile", (_, { name }) => isSterile(name)],
  [
    "censored",
    (table, column) =>
      isFlag(column.name) || (isLimit(column.name) && holdsMarks(table, column)) || holdsSigns(table, column),
  ],
  ["limit", (table, column) => isLimit(column.name) && holdsNumbers(table, column)],
  ["dilution", holdsDilutions],
  ["plated", holdsPlatedVolumes],
];

export function namedRoles(table: Table, options: TableOptions): Roles {
  const roles = givenRoles(table, options);
  const given = new Set(roles);
  assign(
    roles,
    "hidden",
    having(table, roles).filter(({ hidden }) => hidden),
  );
  if (!given.has("time")) assign(roles, "time", [findTime(table, roles)]);
  for (const [role, fits] of RULES)
    if (!given.has(role))
      assign(
        roles,
        role,
        having(table, roles).filter((column) => fits(table, column)),
      );
  return roles;
}
