// What a table's numbers mean: the unit of its times and the scale of its values. No rule looks at the order of rows.

import { mean } from "simple-statistics";
import { InputError, quote } from "../../../scenario/errors.ts";
import { unitFactor } from "../../../scenario/units.ts";
import { isKind, isTime, namesUnits, naming, timeUnitOf } from "../cells/names.ts";
import { isPercentage, isReduction, LARGEST_LOG10, scaleNamed } from "../cells/scale-names.ts";
import { checkClock, mayBeMinutes, toHours } from "../cells/times.ts";
import { doseText, given } from "../curves.ts";
import { cellsOf, checkMark, listColumns, type Table, unclear } from "../layout/columns.ts";
import { checkTimeAsides } from "../layout/units.ts";
import { groupBy, largest, smallest } from "../lists.ts";
import { isFraction, SCALES, type Scale, type TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import type { Measured, Sample } from "../samples.ts";
import { MARK_REMEDY } from "./layout.ts";
import { having, type Layout, type Meaning } from "./mapping.ts";

/** Under no name, a value as large as this is neither a log nor a percentage. */
const SURELY_A_COUNT = 1000;
/** Noise can take a share of 1 as far as this. */
const LARGEST_SHARE = 1.5;
/** A survival that starts above this is a percentage. Later it may be growth. */
const LARGEST_STARTING_SHARE = 5;
/** Logs that start above this are of counts, not of survival. */
const LEAST_LOG_COUNT = 2;
/** log10. More than the scatter of plate counts. */
const CLEAR_RISE = 0.5;

const namesLoss = naming("reductions?|dead|killed");
const namesLogReduction = naming("log (10 )?reductions?");

/** Hours in the unit of the times that have none of their own. */
export function proposeTimeUnit(
  table: Table,
  { roles }: Layout,
  samples: readonly Sample[],
  options: TableOptions,
  remarks: Remarks,
): number {
  if (options.timeUnit !== undefined) {
    const factor = unitFactor(options.timeUnit, "time");
    if (factor === undefined)
      throw new InputError(`--time-unit: ${quote(options.timeUnit)} is not one of s, min, h and d.`);
    return factor;
  }
  if (options.at !== undefined) return 1;
  const header = having(table, roles, "time")[0]?.name ?? [table.caption, table.columns[0].name].find(isTime) ?? "";
  const named = timeUnitOf(header);
  const moments = samples.map(({ moment }) => moment);
  const remedy = "Write the hours since the first dose, or give --time-unit h if they are hours and minutes since it.";
  checkClock(moments, header, remedy, remarks);
  if (named !== undefined || moments.every(({ amount, factor }) => amount === 0 || factor !== undefined))
    return named ?? 1;
  if (mayBeMinutes(moments))
    throw unclear(
      table,
      "the times have no unit, and could be minutes or hours. Give --time-unit min or --time-unit h.",
    );
  checkTimeAsides(table, "Give it with --time-unit.");
  remarks.say("The times have no unit, and are taken as hours. --time-unit sets another.");
  return 1;
}

const amountsOf = (samples: readonly Measured[]): number[] =>
  samples.flatMap(({ measure: { amount, bound } }) => (bound === ">" ? [] : (amount ?? [])));

/** The largest amount at the first time. */
function startOf(samples: readonly Measured[], unit: number): number {
  const first = smallest(samples.map(({ moment }) => toHours(moment, unit)));
  return largest(amountsOf(samples.filter(({ moment }) => toHours(moment, unit) === first)));
}

/** The values' headers, and what a column of units or of kinds says of them all. */
function namesOfValues(table: Table, { roles, series }: Layout, samples: readonly Measured[]): string[] {
  const about = table.columns.filter(({ index }) => roles[index] !== "units");
  const rows = { ...table, rows: samples.map(({ row }) => row) };
  const [said = []] = [namesUnits, isKind]
    .map((test) => about.filter(({ name }) => test(name)).flatMap((column) => [...new Set(cellsOf(rows, column))]))
    .map((cells) => cells.map(String).filter(scaleNamed))
    .filter((names) => names.length > 0);
  return series.some(({ name }) => scaleNamed(name))
    ? series.map(({ name }) => name)
    : [...series.map(({ name }) => name), ...said];
}

/** The scale that the names give and the numbers bear out. */
function findScale(
  table: Table,
  { series }: Layout,
  names: readonly string[],
  most: number,
  options: TableOptions,
): Scale {
  const [named, other] = new Set(names.flatMap((name) => scaleNamed(name) ?? []));
  const columns = listColumns(series.map(({ column }) => column));
  if (other)
    throw unclear(
      table,
      `${columns} are on different scales, ${named} and ${other}. Choose those of one with --value.`,
    );
  if ((named === "cfu" || named === "survival") && names.some(namesLoss))
    throw unclear(
      table,
      `${columns} may hold what was killed, and not what survived. Give the survivors or the log reduction, or --scale ${named} if these are the survivors.`,
    );
  const isScaled = series.some(({ multiplier, dilution, plated }) => multiplier !== 1 || dilution || plated);
  const mayBeLogs = most <= LARGEST_LOG10;
  if (named === "log10" ? mayBeLogs && !names.some(naming("log 2")) : named && named !== "cfu") return named;
  if (named !== "log10" && (isScaled || (named ? !mayBeLogs : most >= SURELY_A_COUNT))) return "cfu";
  if (!named && mayBeLogs && naming("log (10 )?cfu")(table.title)) return "log10";
  if (!named && mayBeLogs && namesLogReduction(table.title)) return "log-reduction";
  if (options.multiplier) return "cfu";
  const scales = SCALES.filter((scale) => scale === "cfu" || most < SURELY_A_COUNT);
  throw unclear(
    table,
    `it is not clear what the values under ${columns} are. Give --scale ${scales.join(", ").replace(/, (?!.*,)/, " or ")}.`,
  );
}

/** Under "log kill" a fall may be written with either sign. More drug kills more; at one level, the larger side is the kill. */
function isFall(samples: readonly Measured[]): boolean {
  const amounts = amountsOf(samples);
  if (smallest(amounts) >= 0 || largest(amounts) <= 0) return smallest(amounts) >= 0;
  const later = samples.filter((sample) => sample.moment.amount > 0 && amountsOf([sample]).length > 0);
  const totals = later.map((sample) => (given(sample) ?? []).reduce((sum, { level }) => sum + level, 0));
  const [low, high] = [smallest(totals), largest(totals)];
  const meanAt = (total: number): number => mean(amountsOf(later.filter((_, at) => totals[at] === total)));
  return low < high ? meanAt(high) > meanAt(low) : largest(amounts) > -smallest(amounts);
}

const namesSurvivors = naming("survival|surviving|growth|increase|n t? ?n 0");

/** Whether logs that no header explains behave as reductions: least at first and without drug, and there below any count. */
function risesWithDrug(samples: readonly Measured[]): boolean {
  const treated = samples.filter((sample) => sample.moment.amount > 0 && given(sample)?.length !== 0);
  const controls = samples.filter((sample) => given(sample)?.length === 0);
  const amounts = amountsOf(treated);
  // With no control to compare it with, a rise after a fall is regrowth.
  if (controls.length === 0 && smallest(amounts) < -CLEAR_RISE) return false;
  const top = controls.length > 0 ? largest(amountsOf(controls)) : startOf(samples, 1);
  return top > -Infinity && top < LEAST_LOG_COUNT && largest(amounts) > Math.max(top, -smallest(amounts)) + CLEAR_RISE;
}

function isPercent(
  scale: Scale,
  names: readonly string[],
  samples: readonly Measured[],
  start: number,
  factor: number,
  remarks: Remarks,
): boolean {
  const most = factor * largest(amountsOf(samples));
  if (scale === "dead-fraction" && most > 100 * LARGEST_SHARE)
    throw new InputError(`a dead fraction cannot be ${most}. Check --scale.`);
  const signed = samples.filter(({ measure }) => measure.unit === "%").length;
  if (signed > 0 && samples.some(({ measure }) => measure.amount && measure.unit !== "%"))
    remarks.say("Only some values have a % sign, and all are read as percentages.");
  if (signed > 0) return true;
  if (names.some(isPercentage)) {
    if (most <= LARGEST_SHARE)
      remarks.say(
        `The header says percent, so the values are read as percentages, though they reach only ${most}%. If they are fractions of 1, give --multiplier 100.`,
      );
    return true;
  }
  const isLarge = (scale === "survival" ? factor * start : most) > LARGEST_STARTING_SHARE;
  if (isLarge) remarks.say(`The fractions reach ${most}, so they are taken as percentages.`);
  else if (most > LARGEST_SHARE && samples.every(({ moment }) => moment.amount > 0))
    remarks.say(
      `The fractions reach ${most}, and are taken as multiples of the start. If they are percentages, give --multiplier 0.01.`,
    );
  return isLarge;
}

export function proposeMeaning(
  table: Table,
  layout: Layout,
  samples: readonly Measured[],
  timeUnit: number,
  options: TableOptions,
  remarks: Remarks,
): Meaning {
  const own = namesOfValues(table, layout, samples);
  const isTitled = options.scale === "log10" && namesLogReduction(table.title) && !own.some(scaleNamed);
  const names = isTitled && !naming("cfus?")(table.title) ? [...own, table.title] : own;
  const amounts = amountsOf(samples);
  const stated = options.scale ?? findScale(table, layout, names, largest(amounts), options);
  const isLog = stated !== "cfu" && !isFraction(stated);
  // Nothing has changed at time 0, so "drop plate" or "time-kill" over logs of 7 names no reduction.
  const atZero = amountsOf(samples.filter(({ moment }) => moment.amount === 0));
  const isChange = isLog && names.some(isReduction) && !(atZero.length > 0 && smallest(atZero) > LEAST_LOG_COUNT);
  const falls = stated === "log-reduction" || (isChange && isFall(samples));
  if (isChange && stated !== "log-reduction")
    remarks.say(
      `${quote(names.find(isReduction))} is taken as a ${falls ? "fall: 3" : "change: -3"} means a survival of 0.001.`,
    );
  const numbered = samples.filter((sample) => amountsOf([sample]).length > 0);
  const first = smallest(numbered.map(({ moment }) => toHours(moment, timeUnit)));
  const start = startOf(numbered, timeUnit);
  // Without a time 0, each dose's own first value is its start.
  const treated = numbered.filter((sample) => first > 0 && given(sample)?.length);
  const starts = [...groupBy(treated, (sample) => doseText(given(sample))).values()].map((some) =>
    startOf(some, timeUnit),
  );
  if (isLog && !isChange && !falls && !options.scale && risesWithDrug(samples) && !names.some(namesSurvivors))
    throw unclear(
      table,
      `the logs under ${listColumns(layout.series.map(({ column }) => column))} start near 0 and rise under the drug, as reductions do. Give --scale log-reduction if 3 means a survival of 0.001, or --scale ${stated} if it means growth.`,
    );
  return {
    ...{ timeUnit, falls },
    scale: falls && stated === "log10" ? "log-reduction" : stated,
    percent:
      isFraction(stated) &&
      isPercent(stated, names, samples, largest([start, ...starts]), options.multiplier ?? 1, remarks),
    zeroIsNone: isLog && !isChange && !falls && start > LEAST_LOG_COUNT && smallest(amounts) === 0,
  };
}

/** Counts are whole, so 850.000 among them is in doubt. Before the scale is known, any number with a comma is. */
export function checkValueMarks(table: Table, { series }: Layout, { scale, multiplier, decimal }: TableOptions): void {
  if (decimal) return;
  for (const { column, name, multiplier: own } of series) {
    const named = scale ?? scaleNamed(name) ?? (naming("log")(table.title) ? "log10" : "cfu");
    const isWhole = named === "cfu" && own === 1 && multiplier === undefined;
    checkMark(
      named === "cfu" || isFraction(named) ? table : { ...table, separator: undefined },
      column,
      isWhole,
      MARK_REMEDY,
    );
  }
}
