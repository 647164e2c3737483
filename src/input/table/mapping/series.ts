// What each column of values stands for: its curve, its time, and the dilution and volume that go with it.

import { InputError, withPlace } from "../../../scenario/errors.ts";
import { unitFactor } from "../../../scenario/units.ts";
import { dilutionForm, dilutionIn, MOST_COLONIES, readDilution, readVolume, volumeIn } from "../cells/dilutions.ts";
import { dosesIn, statesDose } from "../cells/levels.ts";
import { drugIn, stemOf, words } from "../cells/names.ts";
import { cellText, isNumeric, readNumber } from "../cells/numbers.ts";
import { isPerSample, multiplierIn } from "../cells/scale-names.ts";
import { checkMomentIn, type Moment, momentIn, readMoment, toHours } from "../cells/times.ts";
import { type Column, listColumns, showColumn, type Table, unclear } from "../layout/columns.ts";
import { checkLevelHeader } from "../layout/units.ts";
import { groupBy } from "../lists.ts";
import type { TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import { hasLevelsAcross, isGivenControl, secondDrug } from "./level-columns.ts";
import { having, type Roles, type Series } from "./mapping.ts";
import { platedVolume } from "./roles.ts";
import { holdsColonies, type ValueColumns } from "./value-columns.ts";

/** The name of a checkerboard's drug along the header, where the table gives none. */
export const SECOND_DRUG = "second drug";

/**
 * For each of `values`, the one of `companions` that shares most of its header. Where headers repeat, they pair off in
 * order. A single one that shares nothing serves all.
 */
function pairOff(table: Table, values: readonly Column[], companions: readonly Column[], flag: string): Column[] {
  const stem = ({ name }: Column): string => ` ${words(stemOf(name))} `.replace("  ", " ");
  const byStem = [...groupBy(companions, stem)].sort(([a], [b]) => b.length - a.length);
  const matches = values.map(stem).map((own) => {
    const sharing = byStem.filter(([other]) => own.includes(other));
    return sharing.length > 1 && sharing[0][0].length === sharing[1][0].length ? [] : (sharing[0]?.[1] ?? []);
  });
  if (companions.length === 1 && matches.every((some) => some.length === 0)) return values.map(() => companions[0]);
  return matches.map((some, at) => {
    const rivals = [...matches.keys()].filter((other) => matches[other][0] === some[0]);
    if (some.length === 0 || rivals.length % some.length !== 0)
      throw unclear(
        table,
        `it is not clear which of ${listColumns(companions)} goes with ${showColumn(values[at])}. ${values.length === 1 ? `Choose one with ${flag}, and give the others to --ignore.` : 'Name them in pairs, such as "2 h count" and "2 h dilution".'}`,
      );
    return some[Math.floor((rivals.indexOf(at) * some.length) / rivals.length)];
  });
}

/** `--at`, which a header's own time must not contradict. */
export function exposureTime(columns: readonly Column[], { at, timeUnit = "h" }: TableOptions): Moment | undefined {
  if (at === undefined) return undefined;
  const moment = withPlace("--at", () => readMoment(at));
  if (!moment || moment.amount <= 0) throw new InputError('--at: give a time after the dose, such as 24 or "90 min".');
  const hours = toHours(moment, unitFactor(timeUnit, "time") ?? 1);
  const other = columns.find(({ name }) => {
    const own = momentIn(name)?.moment;
    return own?.factor !== undefined && toHours(own, 1) !== hours;
  });
  if (other) throw new InputError(`--at is for a table without times, but ${showColumn(other)} has its own.`);
  return moment;
}

type Plating = Pick<Series, "multiplier" | "dilution" | "plated"> & {
  /** The header without what it says of these. */
  readonly rest: string;
};

/** What each column's numbers are to be multiplied by. Only colonies are diluted, unless the user says so. */
function findPlatings(table: Table, roles: Roles, { values, are }: ValueColumns, options: TableOptions): Plating[] {
  const plates = values.filter((column) => holdsColonies(table, column, options));
  const [dilutions, volumes] = (["dilution", "plated"] as const).map((role) => {
    const companions = having(table, roles, role);
    const isUsed = companions.length > 0 && (options[role] !== undefined || plates.length === values.length);
    return isUsed ? pairOff(table, values, companions, `--${role}`) : [];
  });
  const volume = platedVolume(table, options);
  const plated = volume === undefined ? undefined : withPlace("--plated", () => readVolume(volume, ""));
  const steps = values.map(({ name }) =>
    are === "dilutions" && !dilutionIn(name) ? readNumber(stemOf(name), table.mark)?.amount : undefined,
  );
  const form = dilutionForm(
    steps.filter((step) => step !== undefined),
    values[0].name,
  );
  // --multiplier speaks in place of a power of ten that all the headers share.
  const isOverruled =
    options.multiplier !== undefined && new Set(values.map(({ name }) => multiplierIn(name))).size === 1;
  return values.map((column, at) => {
    const [{ name }, step, isPlate] = [column, steps[at], plates.includes(column)];
    const isPower = multiplierIn(name) > 1;
    const diluted = isPlate && !dilutions[at] && !(isOverruled && isPower) ? dilutionIn(name) : undefined;
    const spot = isPlate ? volumeIn(diluted?.rest ?? name) : undefined;
    return {
      multiplier: diluted || isOverruled || step !== undefined ? 1 : multiplierIn(name),
      dilution: dilutions[at] ?? diluted?.factor ?? (step === undefined ? undefined : readDilution(step, form)),
      plated: plated ?? volumes[at] ?? spot?.millilitres,
      rest: spot?.rest ?? diluted?.rest ?? name,
    };
  });
}

/** Refuses dilutions in headers that only some columns' numbers bear out. */
function checkDiluted(table: Table, values: readonly Column[], options: TableOptions): void {
  const diluted = values.filter(({ name }) => dilutionIn(name) && multiplierIn(name) === 1 && !isPerSample(name));
  const large = diluted.filter((column) => !holdsColonies(table, column, options));
  if (large.length > 0 && large.length < diluted.length)
    throw new InputError(
      `${showColumn(large[0])} holds more than ${MOST_COLONIES} colonies, which no plate shows. Write TNTC for a plate that could not be counted.`,
    );
}

export function findSeries(
  table: Table,
  roles: Roles,
  { values: columns, are }: ValueColumns,
  at: Moment | undefined,
  options: TableOptions,
  remarks: Remarks,
): Series[] {
  const { mark } = table;
  // A column without a name is a replicate of the one before it.
  const values = columns.map((column) => ({
    ...column,
    name: columns.findLast(({ name, index }) => name !== "" && index <= column.index)?.name ?? "",
  }));
  checkDiluted(table, values, options);
  if (are === "times") for (const { name } of values) checkMomentIn(name);
  const corner = hasLevelsAcross(table) ? table.columns[0].name : "";
  if (corner && options.concentrationUnit === undefined) checkLevelHeader(table.columns[0], remarks);
  const context = {
    mark,
    mic: options.mic,
    remarks,
    header: options.concentrationUnit ?? `${corner} ${table.title} ${table.caption}`.replace(/\d[\d.]* ?\S+/g, ""),
  };
  const second = roles.includes("level") ? (secondDrug(table) ?? SECOND_DRUG) : drugIn(corner);
  const seen = new Map<string, number>();
  return findPlatings(table, roles, { values, are }, options).map(({ rest, ...plating }, place): Series => {
    const [column, { name }] = [columns[place], values[place]];
    const timed = are === "times" ? momentIn(rest, mark) : undefined;
    const moment = are === "times" ? (timed?.moment ?? readMoment(stemOf(name), mark)) : at;
    const series = { column, name, moment, ...plating };
    const title = cellText(timed?.rest ?? rest, mark).replace(/[ _](mean|average|avg)$/i, "");
    if (are !== "curves" && !(timed && !isNumeric(title) && statesDose(title))) return series;
    // Columns of one title are replicate curves, unless they are of different times or dilutions.
    const key = JSON.stringify([title, moment, typeof plating.dilution === "number" && plating.dilution]);
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    const doses = isGivenControl(title, options) ? [] : dosesIn(title, context);
    return {
      ...series,
      label: title === "" ? showColumn(column) : count > 1 ? `${title} #${count}` : title,
      doses: doses?.map(({ drug = second, level }) => ({ drug, level })),
    };
  });
}
