// Unused columns that could change what the values mean. Each stops the reading, and names the flags that settle it.

import { mean, median } from "simple-statistics";
import { InputError, quote } from "../../../scenario/errors.ts";
import { isPowerOfTen, MOST_COLONIES, namesDilution, readDilution, statedFactor } from "../cells/dilutions.ts";
import {
  isCodeItem,
  isKind,
  isOptical,
  isRemark,
  isReplicate,
  isTime,
  namesUnits,
  naming,
  stemOf,
  words,
} from "../cells/names.ts";
import { cellText, isMissing, isNumeric, readNumber, scaled } from "../cells/numbers.ts";
import { isCount, isPerSample, scaleNamed } from "../cells/scale-names.ts";
import type { SampleCurve } from "../curves.ts";
import { amountsIn, type Column, cellsOf, listColumns, showColumn, type Table } from "../layout/columns.ts";
import { conditionsIn } from "../layout/rows.ts";
import { groupBy, largest, smallest } from "../lists.ts";
import { isFraction, listOf, type TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import type { Measured } from "../samples.ts";
import type { Value } from "../values.ts";
import { splitting } from "./groups.ts";
import type { Grouping, Layout, Mapping } from "./mapping.ts";
import { holdsSmallWholes } from "./roles.ts";

/** log10. Values that lie further apart than this at most times are not replicates. */
const REPLICATE_GAP = 1.5;

/** log10. A tenfold step, less the scatter of small counts. */
const STEP_GAP = 0.8;
/** log10. The curves of one table seldom start further apart. */
const INOCULUM_GAP = 2.5;

/** A smaller whole number is an exponent. */
const LEAST_FACTOR = 10;
/** The least mean of colonies on a few plates. */
const FEWEST_COLONIES = 0.25;

const isExperiment = (name: string): boolean =>
  isReplicate(name) ||
  isTime(name) ||
  naming("exp|expt|experiment|date|batch|bio|biological|technical|operator|no|nr|number|index|row|column|well")(name);
const isVerdict = (name: string): boolean =>
  naming("exclude|excluded|exclusion|omit|outlier|ignore|discard|valid|invalid|include|included|qc|contaminated")(
    name,
  ) || /^(use|keep|flag)$/.test(words(name));
const isSize = naming("weight|mass|area|vol|volume|ul|^ml");
const isFactor = naming("factor|faktor|facteur|multiplier");

/** A column's name as a flag takes it. */
export const wordFor = ({ name, index }: Column): string =>
  name === "" ? String(index + 1) : /^[\w.]+$/.test(name) ? name : quote(name);
const doubt = (column: Column, cause: string, remedy: string): InputError =>
  new InputError(
    `${showColumn(column)} ${cause}. ${remedy} If it says nothing about the values, give --ignore ${wordFor(column)}.`,
  );
const entriesOf = (samples: readonly Measured[], { index, mark }: Column): string[] => [
  ...new Set(samples.map(({ row }) => cellText(row.cells[index], mark))),
];

/** The columns that nothing has been made of. */
export function unusedColumns(table: Table, { roles, series, groups }: Layout & Grouping): Column[] {
  return table.columns.filter((column) => {
    const role = roles[column.index];
    const isIdle =
      role === "dilution" || role === "plated"
        ? !series.some((one) => one[role] === column)
        : role === undefined || role === "hidden" || (role === "event" && isKind(column.name));
    return isIdle && !groups.includes(column);
  });
}

const variesIn = (curves: readonly SampleCurve[], column: Column): boolean =>
  curves.some(({ samples }) => entriesOf(samples, column).length > 1);

/** Those that show by their names, before the values are looked at. */
export function checkKinds(
  table: Table,
  mapping: Layout & Grouping,
  curves: readonly SampleCurve[],
  options: TableOptions,
): void {
  const chosen = conditionsIn(table, listOf(options.where));
  for (const column of unusedColumns(table, mapping)) {
    const { name } = column;
    if (!(isKind(name) || namesUnits(name) || isVerdict(name)) || chosen.has(column) || !variesIn(curves, column))
      continue;
    const entries = entriesOf(
      curves.flatMap(({ samples }) => samples),
      column,
    );
    const isCoded = isCodeItem(name) && entries.every(isNumeric);
    // Numbers under "assay" count experiments.
    if (words(name) === "assay" && entries.every(isNumeric)) continue;
    const held = `holds ${entries.slice(0, 8).map(quote).join(", ")} within one curve`;
    const keep = `Keep the rows to fit with --where ${wordFor(column)}=VALUE`;
    if (isVerdict(name)) throw doubt(column, `${held}, so it may mark values to leave out`, `${keep}.`);
    const levels =
      isCoded && options.concentration === undefined
        ? `, or name the rows of drug levels with --concentration ${name}=VALUE`
        : namesUnits(name)
          ? ""
          : `, or make curves of them with --group ${wordFor(column)}`;
    throw doubt(column, `${held}, so the values may be of different things`, `${keep}${levels}.`);
  }
}

/** How a column's cells would read as dilutions: `surely`, `perhaps` as small whole numbers, or not at all. */
function asDilutions(table: Table, column: Column): "surely" | "perhaps" | undefined {
  const cells = cellsOf(table, column).filter((cell) => !isMissing(cell));
  const amounts = amountsIn(table, column);
  if (cells.length === 0 || !cells.every((cell) => statedFactor(cell) || readNumber(cell, "."))) return undefined;
  if (isFactor(column.name) || cells.some((cell) => statedFactor(cell))) return "surely";
  if (
    amounts.every((amount) => amount === 0 || isPowerOfTen(amount)) &&
    amounts.some((amount) => amount > 0 && amount !== 1)
  )
    return "surely";
  if (!holdsSmallWholes(table, column)) return undefined;
  return largest(amounts) <= 0
    ? "surely"
    : isExperiment(column.name) && words(column.name) !== "exp"
      ? undefined
      : "perhaps";
}

/** Whether the counts have been multiplied by a column of dilutions: each is then at least its factor, and some are large. */
function isApplied(column: Column, values: ReadonlyMap<Measured, Value>): boolean {
  const all = [...values].filter(([, { censored }]) => !censored);
  const own = all.filter(([{ series }]) => isPerSample(series.name) && stemOf(series.name) === stemOf(column.name));
  const counted = own.length > 0 ? own : all;
  const fits = ([{ row, series }, { log10 }]: [Measured, Value]): boolean => {
    const cell = row.cells[column.index];
    const form = Number.isInteger(Number(cell)) && Number(cell) < LEAST_FACTOR ? "exponent" : "factor";
    const factor = isNumeric(cell) ? readDilution(cell, form, column.mark ?? ".") : statedFactor(cell);
    const colonies = scaled(10 ** log10, 1 / (factor ?? 1));
    // A bare "count" may be of a cytometer's events, which are many too. It must be a multiple of the factor.
    const isBare = scaleNamed(series.name) === "cfu" && !isCount(series.name) && !isPerSample(series.name);
    return colonies >= FEWEST_COLONIES && (!isBare || Number.isInteger(colonies));
  };
  return counted.every(fits) && all.some(([, { log10 }]) => 10 ** log10 > MOST_COLONIES);
}

/** Dilutions and sizes of samples that have not been applied. */
function checkFactors(
  table: Table,
  mapping: Mapping,
  curves: readonly SampleCurve[],
  values: ReadonlyMap<Measured, Value>,
): void {
  const { roles, series, scale } = mapping;
  if (isFraction(scale) || scale === "log-reduction") return;
  const samples = [...values.keys()];
  const diluting = (column: Column): InputError =>
    doubt(
      column,
      "varies as dilutions do, and the counts may not allow for it",
      `If the counts are to be multiplied by it, give --dilution ${wordFor(column)}.`,
    );
  const unused = unusedColumns(table, mapping);
  const named = unused.filter(
    ({ index, name }) => roles[index] === "dilution" || (roles[index] === "hidden" && namesDilution(name)),
  );
  const pending = named.find((column) => !isApplied(column, values));
  if (pending && new Set(named.flatMap((column) => entriesOf(samples, column))).size > 1) throw diluting(pending);

  const amounts = samples.flatMap(({ measure }) => measure.amount || []);
  if (scale !== "cfu" || smallest(amounts) < FEWEST_COLONIES || largest(amounts) > MOST_COLONIES) return;
  // Colonies are whole, and the digits before a power of ten are from 1 to 10.
  const isPlain = amounts.every(Number.isInteger) || (smallest(amounts) >= 1 && largest(amounts) < 10);
  const isOneTime = new Set(samples.map(({ moment }) => moment.amount)).size === 1;
  for (const column of unused) {
    if (isRemark(column.name) || !(isOneTime ? entriesOf(samples, column).length > 1 : variesIn(curves, column)))
      continue;
    const seems = asDilutions(table, column);
    const isDiluted = series.some(({ dilution }) => dilution);
    if ((isSize(column.name) || (isDiluted && seems === "surely")) && !series.some(({ name }) => isPerSample(name))) {
      const remedy = naming("weight|mass|area")(column.name)
        ? "Add a column of counts per unit."
        : `If it is the volume plated, give --plated ${wordFor(column)}.`;
      throw doubt(column, "varies within a curve, and the counts may not allow for it", remedy);
    }
    if (isDiluted) continue;
    if (seems === "surely" || (seems === "perhaps" && isPlain)) throw diluting(column);
  }
}

/** The typical gap in log10 between the values that `keyOf` tells apart, at the times where a curve has several. */
function gapBy(
  curves: readonly (readonly Measured[])[],
  values: ReadonlyMap<Measured, Value>,
  keyOf: (sample: Measured) => unknown,
): number {
  const gaps = curves.flatMap((samples) =>
    [
      ...groupBy(
        samples.filter((sample) => values.has(sample)),
        ({ moment }) => moment.amount,
      ).values(),
    ].flatMap((same) => {
      const means = [...groupBy(same, keyOf).values()].map((some) =>
        mean(some.map((sample) => values.get(sample)?.log10 ?? 0)),
      );
      return means.length > 1 ? largest(means) - smallest(means) : [];
    }),
  );
  return gaps.length > 1 ? median(gaps) : 0;
}

/** Prism copies a mean, its SD and N under one title, and a count may share its own with its dilution. */
function checkNameless(
  table: Table,
  { series }: Mapping,
  values: ReadonlyMap<Measured, Value>,
  options: TableOptions,
): void {
  const nameless = series.filter(({ column, name }) => column.name === "" && name !== "").map(({ column }) => column);
  if (options.value !== undefined || nameless.length === 0) return;
  const isSmall = (column: Column): boolean =>
    largest(amountsIn(table, column).map(Math.abs)) > 0 && holdsSmallWholes(table, column);
  const areSteps = nameless.some(isSmall) && !series.every(({ column }) => isSmall(column));
  const byHeader = [...groupBy(values.keys(), (sample) => sample.series.name).values()];
  const places = nameless.map(wordFor).join(",");
  if (areSteps || gapBy(byHeader, values, (sample) => sample.series) > REPLICATE_GAP)
    throw new InputError(
      `${listColumns(nameless)} have no header, and do not look like replicates of the columns before them. If they are an SD and an N, give --ignore ${places}; if dilutions, --dilution ${places}. If they are replicates, repeat the header over them.`,
    );
}

/** An SD or an N under a name that is not known here starts far below the inoculum, and stays small. */
function checkSummaries(table: Table, values: ReadonlyMap<Measured, Value>): void {
  const starts = [...values].filter(([{ moment }, { censored }]) => moment.amount === 0 && !censored);
  const inoculum = largest(starts.map(([, { log10 }]) => log10));
  const low = starts.filter(([, { log10 }]) => log10 < inoculum - INOCULUM_GAP).map(([{ series }]) => series.column);
  const small = [...new Set(low)].filter((column) => {
    const amounts = amountsIn(table, column);
    const isSteady = largest(amounts) - smallest(amounts) <= 1;
    return amounts.length > 1 && isSteady && (largest(amounts) < REPLICATE_GAP || holdsSmallWholes(table, column));
  });
  if (small.length > 0)
    throw new InputError(
      `the values under ${listColumns(small)} start far below the others and hardly change, as an SD or an N does. If that is what they are, give --ignore ${small.map(({ index }) => index + 1).join(",")}. Otherwise name all columns of values with --value.`,
    );
}

/** Colonies of one sample that are a step apart from column to column are of different dilutions, as "d3" and "d4" may say. */
function checkPlates(
  { series, scale }: Mapping,
  curves: readonly Measured[][],
  values: ReadonlyMap<Measured, Value>,
): void {
  const counted = new Map([...values].filter(([, { censored }]) => !censored));
  const arePlates = [...values.keys()].every(({ measure: { amount = 0 } }) => amount <= MOST_COLONIES);
  if (scale !== "cfu" || !arePlates || series.some(({ name, dilution }) => dilution || isPerSample(name))) return;
  if (gapBy(curves, counted, (sample) => sample.series) > STEP_GAP)
    throw new InputError(
      `${listColumns(series.map(({ column }) => column))} differ about tenfold or more, as dilutions do and replicates do not. Write each one's dilution in its header, as in "count 10^-3". If they are replicates, name them with --value.`,
    );
}

/** Those that show by their numbers. Where a column only tells replicates apart, that is noted. */
export function checkNumbers(
  table: Table,
  mapping: Mapping,
  curves: readonly SampleCurve[],
  values: ReadonlyMap<Measured, Value>,
  options: TableOptions,
  remarks: Remarks,
): void {
  checkFactors(table, mapping, curves, values);
  checkNameless(table, mapping, values, options);
  const all = curves.map(({ samples }) => samples);
  if (options.value === undefined && mapping.series.length > 1 && !isFraction(mapping.scale)) {
    checkSummaries(table, values);
    checkPlates(mapping, all, values);
  }
  const chosen = conditionsIn(table, listOf(options.where));
  const splits = splitting(all.flat(), mapping.groups);
  const pooled = unusedColumns(table, mapping).filter(
    (column) =>
      !mapping.roles[column.index] &&
      !isReplicate(column.name) &&
      !isOptical(column.name) &&
      variesIn(curves, column) &&
      splits(column),
  );
  const apart = pooled.find(
    (column) =>
      !isExperiment(column.name) &&
      !chosen.has(column) &&
      gapBy(all, values, ({ row }) => row.cells[column.index]) > REPLICATE_GAP,
  );
  if (apart && options.group === undefined)
    throw doubt(
      apart,
      `tells apart values of one curve and time that differ over ${Math.floor(10 ** REPLICATE_GAP)}-fold, which replicates do not`,
      `Keep some rows with --where ${wordFor(apart)}=VALUE, or make curves of them with --group ${wordFor(apart)}.`,
    );
  if (pooled.length > 0)
    remarks.say(
      `Rows that differ under ${listColumns(pooled)} are pooled as replicates. --where or --group keeps them apart.`,
    );
}
