// A lab's table as kill curves: a mapping is proposed step by step, and each step is applied before the next.

import { InputError, quote } from "../../scenario/errors.ts";
import { isOptical, naming } from "./cells/names.ts";
import { cellText } from "./cells/numbers.ts";
import { toHours } from "./cells/times.ts";
import { gatherCurves, type SampleCurve } from "./curves.ts";
import type { Grid } from "./formats/grid.ts";
import { type Table, unclear } from "./layout/columns.ts";
import { findTable } from "./layout/find-table.ts";
import { isLevelUnit } from "./layout/units.ts";
import { checkAsides } from "./mapping/asides.ts";
import { type ColumnRole, describeColumns } from "./mapping/describe.ts";
import { proposeDetection } from "./mapping/detection.ts";
import { checkKinds, checkNumbers } from "./mapping/doubts.ts";
import { proposeGrouping } from "./mapping/groups.ts";
import { proposeLayout } from "./mapping/layout.ts";
import { isGivenControl } from "./mapping/level-columns.ts";
import type { Layout } from "./mapping/mapping.ts";
import { checkValueMarks, proposeMeaning, proposeTimeUnit } from "./mapping/meaning.ts";
import { findObservations } from "./mapping/observations.ts";
import { isPlateExport, OPTICAL, opticalError } from "./mapping/optical.ts";
import { listOf, type Scale, type TableOptions } from "./options.ts";
import { Remarks } from "./remarks.ts";
import { takeSamples } from "./samples.ts";
import { toValues, type Value } from "./values.ts";

export interface Point extends Value {
  /** Hours since the first dose. */
  readonly time: number;
}

export interface TableCurve extends Omit<SampleCurve, "samples"> {
  /** What the curve has under each column that tells curves apart, by the column's name. */
  readonly labels: Readonly<Record<string, string>>;
  /** In order of time. */
  readonly points: Point[];
}

export interface KillCurves {
  readonly scale: Scale;
  readonly curves: readonly TableCurve[];
  readonly columns: readonly ColumnRole[];
  /** What was assumed, and each line that was left out. */
  readonly notes: readonly string[];
}

const namesNegative = naming("neg|negative?|negativkontrolle|sterile|media|medium|broth");

/** Refuses a flag that found nothing to act on. */
function checkFlags(table: Table, { series, levels }: Layout, options: TableOptions): void {
  const labels = [...series.flatMap(({ label }) => label ?? []), ...table.rows.flatMap(({ cells }) => cells)];
  const stray = listOf(options.control).find((control) => !labels.some((label) => isGivenControl(label, { control })));
  if (stray !== undefined) throw unclear(table, `--control: no row or column is labelled ${quote(stray)}.`);
  if (options.measuredLevels && levels.length === 0)
    throw unclear(table, "--measured-levels: no column is known to hold the levels. Name it with --concentration.");
}

/** `--drug NAME` names the drug of the one column of levels, or else that of each curve with a single drug. */
function withDrug(
  doses: TableCurve["doses"],
  { roles, levels, series }: Layout,
  drug: string | undefined,
): TableCurve["doses"] {
  if (drug === undefined || roles.includes("drug") || (levels.length > 1 && !series.some(({ level }) => level)))
    return doses;
  const others = new Set(series.flatMap((one) => one.doses?.map((dose) => dose.drug) ?? []));
  return doses?.map((dose) =>
    (levels.length > 0 ? !others.has(dose.drug) : doses.length === 1) ? { ...dose, drug } : dose,
  );
}

function readCurves(grid: Grid, options: TableOptions): KillCurves {
  const remarks = new Remarks();
  const unit = options.concentrationUnit;
  if (unit !== undefined && !isLevelUnit(unit))
    throw new InputError(`--concentration-unit: ${quote(unit)} is not a mass per volume, such as ng/ml, or xMIC.`);
  const mark = options.decimal && (options.decimal === "point" ? "." : ",");
  const observations = findObservations(findTable({ ...grid, mark }, remarks, options.time), options, remarks);
  const { table, levelRows, subjects } = observations;

  const layout = proposeLayout(observations, options, remarks);
  checkFlags(table, layout, options);
  if (layout.series.every(({ name }) => isOptical(name))) {
    if (!options.scale && !options.multiplier) throw opticalError();
    remarks.say(`The values are optical densities, and ${OPTICAL}. The kill is understated.`);
  }
  checkValueMarks(table, layout, options);
  const samples = takeSamples(table, layout, options, remarks);

  const timeUnit = proposeTimeUnit(table, layout, samples, options, remarks);
  const grouping = proposeGrouping(table, layout, samples, options, levelRows && subjects);
  const gathered = gatherCurves(samples, grouping, timeUnit, remarks);
  if (gathered.length === 0) throw unclear(table, `no row has both a time and a value. ${remarks.list().join(" ")}`);
  checkKinds(table, { ...layout, ...grouping }, gathered, options);

  const kept = gathered.flatMap((curve) => curve.samples);
  const meaning = proposeMeaning(table, layout, kept, timeUnit, options, remarks);
  const mapping = { ...layout, ...grouping, ...meaning, ...proposeDetection(table, layout, meaning, options, remarks) };
  const values = toValues(kept, mapping, options, remarks);
  checkNumbers(table, mapping, gathered, values, options, remarks);
  checkAsides(table, mapping, values, options, remarks);

  // "Negative control" is the untreated culture in some labs, and the medium alone in others.
  const grown = gathered.filter(({ group, doses, samples: own }) => {
    const isSterile = doses?.length === 0 && namesNegative(group) && own.every((one) => values.get(one)?.censored);
    for (const { row } of isSterile ? own : []) remarks.leaveOut(row.line, `${quote(group)} is a sterility control`);
    return !isSterile;
  });
  const curves = grown.map(({ samples: own, ...curve }) => ({
    group: curve.group,
    doses: withDrug(curve.doses, layout, options.drug),
    labels: Object.fromEntries(
      grouping.groups.map(({ name, index, mark }) => [name, cellText(own[0].row.cells[index], mark)]),
    ),
    points: own
      .flatMap((sample) =>
        values.has(sample) ? { time: toHours(sample.moment, timeUnit), ...(values.get(sample) as Value) } : [],
      )
      .sort((a, b) => a.time - b.time),
  }));
  return {
    scale: mapping.scale,
    curves: curves.filter(({ points }) => points.length > 0),
    columns: describeColumns(table, mapping, options),
    notes: remarks.list(),
  };
}

export function parseKillCurves(grid: Grid, options: TableOptions = {}): KillCurves {
  try {
    return readCurves(grid, options);
  } catch (error) {
    // Whatever else is wrong with a plate reader's export, mending it would not help.
    throw error instanceof InputError && !options.scale && isPlateExport(grid) ? opticalError() : error;
  }
}
