// A lab's table as kill curves.
import { InputError, quote } from "../../scenario/errors.ts";
import { unitFactor } from "../../scenario/units.ts";
import { type Column, listColumns, showColumn, type Table, unclear } from "./columns.ts";
import { parseAt, readGrid } from "./file.ts";
import type { Grid } from "./grid.ts";
import { findGroups, groupText } from "./groups.ts";
import { timeUnitOf } from "./headers.ts";
import { findTable } from "./layout.ts";
import { type Dose, dosesIn } from "./levels.ts";
import { isNumeric } from "./numbers.ts";
import { SCALES, type Scale, type TableOptions } from "./options.ts";
import { withoutEvents } from "./records.ts";
import { Remarks } from "./remarks.ts";
import { fillLabels, findRoles, type Roles } from "./roles.ts";
import { type Sample, selectRows, takeSamples } from "./samples.ts";
import { checkClock, mayBeMinutes, toHours } from "./times.ts";
import { findScale, toValues, type Value } from "./values.ts";

export interface Point extends Value {
  /** Hours since the first dose. */
  readonly time: number;
}

export interface TableCurve {
  /** "" where the table is one curve without a name or a dose. */
  readonly group: string;
  /** None for a control, and undefined where the table does not tell. */
  readonly doses?: readonly Dose[];
  readonly points: Point[];
}

export interface KillCurves {
  readonly scale: Scale;
  readonly curves: readonly TableCurve[];
  /** The columns' names, for messages. */
  readonly columns: string;
  /** How the table was read, and what was left out. */
  readonly notes: readonly string[];
}

/** Hours in the unit of the times that have none of their own. */
function timeUnit(
  table: Table,
  { time }: Roles,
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
  const named = timeUnitOf((time ?? table.columns[0]).name);
  const moments = samples.map(({ moment }) => moment);
  const remedy = "Write the hours since the first dose, or give --time-unit h if they are hours and minutes since it.";
  checkClock(moments, time?.name ?? "", remedy, remarks);
  if (named !== undefined || moments.every(({ amount, factor }) => amount === 0 || factor !== undefined))
    return named ?? 1;
  if (mayBeMinutes(moments))
    throw unclear(
      table,
      "the times have no unit, and could be minutes or hours. Give --time-unit min or --time-unit h.",
    );
  remarks.say("The times have no unit, and are taken as hours. --time-unit sets another.");
  return 1;
}

const given = (doses: readonly Dose[] | undefined): Dose[] | undefined => doses?.filter(({ level }) => level > 0);
const doseText = (doses: readonly Dose[]): string =>
  doses.map(({ drug, level }) => (drug === undefined ? level : `${drug} ${level}`)).join(" + ") || "0";

/** One curve for each group and dose. A count at time 0, before the drug is in, goes with its group's only dose. */
function gather(named: readonly { group: string; doses?: Dose[]; point: Point }[]): TableCurve[] {
  const later = new Map<string, Map<string, Dose[] | undefined>>();
  const keyOf = (doses: Dose[] | undefined): string => (doses ? doseText(doses) : "");
  for (const { group, doses, point } of named)
    if (point.time > 0) later.set(group, (later.get(group) ?? new Map()).set(keyOf(doses), doses));
  const curves = new Map<string, TableCurve>();
  for (const { group, point, ...own } of named) {
    const dosings = [...(later.get(group)?.values() ?? [])];
    const doses = dosings.length === 1 && own.doses?.length === 0 ? dosings[0] : own.doses;
    const alone = group !== "" && dosings.length <= 1 && (dosings.length === 0 || keyOf(doses) === keyOf(dosings[0]));
    const name = alone ? group : [group, keyOf(doses)].filter((part) => part !== "").join(" / ");
    const key = `${name}\n${keyOf(doses)}`;
    if (!curves.has(key)) curves.set(key, { group: name, doses, points: [] });
    curves.get(key)?.points.push(point);
  }
  return [...curves.values()].map((curve) => ({ ...curve, points: curve.points.toSorted((a, b) => a.time - b.time) }));
}

function describe(
  { shape, time, values, levels, drug, censored, limit }: Roles,
  groups: readonly Column[],
  scale: Scale,
): string {
  const parts = [
    `time from ${time ? showColumn(time) : "the header"}`,
    `${scale} values from ${values.length > 4 ? `${values.length} columns` : listColumns(values)}`,
    levels.length > 0 && `concentration from ${listColumns(levels.map(({ column }) => column))}`,
    shape === "wide" && levels.length === 0 && "a curve in each column",
    drug && `drug from ${showColumn(drug)}`,
    groups.length > 0 && `groups from ${listColumns(groups)}`,
    limit && `the detection limit from ${showColumn(limit)}`,
    censored && `values below the limit marked by ${showColumn(censored)}`,
  ];
  return `Read ${parts.filter(Boolean).join("; ")}.`;
}

export function parseKillCurves(grid: Grid, options: TableOptions = {}): KillCurves {
  const remarks = new Remarks();
  const whole = fillLabels(findTable(grid, remarks, options.time), options, remarks);
  const table = withoutEvents(selectRows(whole, options.where, remarks), remarks);
  if (table.rows.length === 0) throw new InputError(`has no observations. ${remarks.list().join(" ")}`);
  const roles = findRoles(table, options);
  const samples = takeSamples(table, roles, options, remarks);
  if (samples.length === 0) throw unclear(table, `no row has both a time and a value. ${remarks.list().join(" ")}`);
  const unit = timeUnit(table, roles, samples, options, remarks);
  const readings = samples.map(({ reading }) => reading);
  const header = roles.values[0].name;
  const scale = options.scale ?? findScale(header, table.title, readings) ?? (options.multiplier ? "cfu" : undefined);
  if (!scale)
    throw unclear(
      table,
      `it is not clear what the values under ${showColumn(roles.values[0])} are. Give --scale ${SCALES.join(", ").replace(/, (?!.*,)/, " or ")}.`,
    );
  const values = toValues(readings, scale, { name: header, limitName: roles.limit?.name }, options, remarks);
  const groups = findGroups(table, roles, samples, options, remarks);
  const context = { header: "", mark: table.mark, mic: options.mic, remarks };
  const named = samples.map((sample, at) => {
    const group = groupText(sample, groups);
    const label = groups.length > 0 ? String(sample.row.cells[groups[0].index]) : "";
    // A group's bare number is its name, not its dose.
    const doses = given(sample.doses ?? (isNumeric(label) ? undefined : dosesIn(label, context)));
    return { group, doses, point: { time: toHours(sample.moment, unit), ...values[at] } };
  });
  const notes = [describe(roles, groups, scale), ...remarks.list()];
  const drug = roles.drug ? undefined : options.drug;
  const curves = gather(named).map((curve) =>
    drug && roles.levels.length < 2 ? { ...curve, doses: curve.doses?.map((dose) => ({ ...dose, drug })) } : curve,
  );
  return { scale, curves, columns: listColumns(table.columns), notes };
}

/** Reads kill curves from CSV, TSV, text or XLSX. */
export async function readKillCurves(path: string, options: TableOptions = {}): Promise<KillCurves> {
  const grid = await readGrid(path, options.sheet, "Choose one with --sheet.");
  const read = parseAt(path, grid, () => parseKillCurves(grid, options));
  return { ...read, notes: read.notes.map((note) => `${path}: ${note}`) };
}
