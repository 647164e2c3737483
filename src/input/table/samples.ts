// A table of any shape as a list of samples: one for each cell of values, with its time and its doses.
import { InputError, quote, withPlace } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import { readDilution, readVolume } from "./cells/dilutions.ts";
import { type Dose, dosesIn, readLevel } from "./cells/levels.ts";
import { isControl, isSterile, isVehicle, levelUnitOf } from "./cells/names.ts";
import { type Cell, EXCLUDED, isNumeric, isSet, isUnset, readNumber, scaled } from "./cells/numbers.ts";
import { type Reading, readValue } from "./cells/readings.ts";
import type { Moment } from "./cells/times.ts";
import type { Row } from "./formats/grid.ts";
import { type Column, showColumn, type Table } from "./layout/columns.ts";
import { MARKED_MISSING, markedMissing } from "./layout/records.ts";
import { levelUnits, momentsUnder } from "./layout/units.ts";
import { isGivenControl } from "./mapping/level-columns.ts";
import { having, type Layout, type Series } from "./mapping/mapping.ts";
import type { TableOptions } from "./options.ts";
import type { Remarks } from "./remarks.ts";

/** A reading with what its row says about it. */
export interface Measure extends Reading {
  /** The dilution factor over the ml plated: what one colony stands for. Absent where neither is known. */
  readonly perColony?: number;
  /** The detection limit in its row, as written. */
  readonly limit?: number;
}

/** A level is absent where its cell is blank. */
export type RowDose = Omit<Dose, "level"> & { readonly level?: number };

export interface Sample {
  readonly row: Row;
  readonly series: Series;
  readonly moment: Moment;
  /** Text is the reason why there is none. The row may still hold a measured level. */
  readonly measure: Measure | string;
  /** None for a control, and undefined where the table does not tell. */
  readonly doses?: readonly RowDose[];
}

export type Measured = Sample & { readonly measure: Measure };
export const isMeasured = (sample: Sample): sample is Measured => typeof sample.measure !== "string";
export const isBlank = ({ doses = [] }: Pick<Sample, "doses">): boolean =>
  doses.length > 0 && doses.every(({ level }) => level === undefined);

/** In mg/l. */
function readMic(cell: Cell, { name, mark }: Column): number | undefined {
  const number = readNumber(cell, mark);
  return number && scaled(number.amount, levelUnitOf(number.unit) ?? levelUnitOf(name) ?? 1);
}

/** Which way a column of marks says that a value is beyond its limit. Monolix writes -1 for above. */
function boundIn(cell: Cell, column: Column, remarks: Remarks): Reading["bound"] {
  if (isSet(cell)) return "<";
  if (/^([>≥]|-1$)/.test(String(cell))) return ">";
  if (!isUnset(cell))
    remarks.say(`${quote(cell)} under ${showColumn(column)} is not taken as a mark. 1 marks a value below the limit.`);
  return undefined;
}

/** A reader of each row's doses. */
function rowDoses(
  table: Table,
  { roles, levels, labels, fixedLevel, series }: Layout,
  options: TableOptions,
  remarks: Remarks,
): (row: Row) => RowDose[] | undefined {
  const [[drugs], [mics], [treatments]] = (["drug", "mic", "treatment"] as const).map((role) =>
    having(table, roles, role),
  );
  const unit = options.concentrationUnit;
  const arms = series.some(({ level }) => level);
  const units = levels.map(({ column, units }) => {
    if (unit === undefined) return levelUnits(table, column, units, remarks);
    if (units) throw new InputError(`--concentration-unit: ${showColumn(units)} gives the units already.`);
    return () => unit;
  });
  const isNamedControl = (column: Column, cell: Cell): boolean =>
    isGivenControl(cell, options) && (!isNumeric(cell) || labels.ofGroups.includes(column));
  const isUndosed = (cell: Cell): boolean => isControl(cell) && !/pos|\+|\d ?[mμun]c?g/i.test(String(cell));
  return (row) => {
    const { cells } = row;
    const mic = options.mic ?? (mics && readMic(cells[mics.index], mics));
    const name = drugs ? String(cells[drugs.index]) : "";
    if (isVehicle(name) || labels.all.some((column) => isNamedControl(column, cells[column.index]))) return [];
    if (levels.length === 1 && labels.ofDrugs.some(({ index }) => isUndosed(cells[index]))) return [];
    const drug = name === "" || isControl(name) ? undefined : name.toLowerCase().slice(0, 64);
    // A label's bare number is its name, not its dose.
    const label = treatments && !isNumeric(cells[treatments.index]) ? String(cells[treatments.index]) : "";
    if (fixedLevel !== undefined) return isControl(label) || isControl(name) ? [] : [{ drug, level: fixedLevel }];
    if (levels.length === 0)
      return dosesIn(label, { header: unit ?? treatments?.name ?? "", mark: table.mark, mic, remarks });
    const doses = levels.map(({ column, drug: own }, at) => ({
      drug: levels.length > 1 && !arms ? own : (drug ?? own),
      level: readLevel(cells[column.index], { mic, remarks, mark: column.mark, header: units[at](row) }),
    }));
    const saysControl = (column: Column): boolean =>
      isControl(cells[column.index]) && (labels.ofGroups.includes(column) || !isVehicle(cells[column.index]));
    return isBlank({ doses }) && labels.all.some(saysControl) ? [] : doses;
  };
}

/** The doses of a row and of a header together. */
function together(own: RowDose[] | undefined, series: Series, { fixedLevel, levels }: Layout): Sample["doses"] {
  const { doses, isControl, level } = series;
  if (isControl) return [];
  if (level) return own?.filter((_, at) => levels[at].column === level);
  if (fixedLevel !== undefined || isBlank({ doses: own })) return own;
  return (own || doses) && [...(own ?? []), ...(doses ?? [])];
}

/** A reader of the measure in a row under a series. */
function measures(
  table: Table,
  { roles, series: all, dilutionForm }: Layout,
  remarks: Remarks,
): (row: Row, series: Series) => Measure | string {
  const [flags, [limits]] = [having(table, roles, "censored"), having(table, roles, "limit")];
  const isMarkedMissing = markedMissing(table);
  return (row, { column, dilution, plated }) => {
    const { cells } = row;
    const lacking = (reason: string): string => (all.length > 1 ? `${reason} under ${showColumn(column)}` : reason);
    let reading = readValue(cells[column.index], column.mark);
    const marks = flags.map((flag) => boundIn(cells[flag.index], flag, remarks));
    const isBelow = marks.includes("<") || (typeof reading !== "string" && reading.bound === "<");
    if (isMarkedMissing(row) && !isBelow) return MARKED_MISSING;
    if (typeof reading === "string" && (!isBelow || reading === EXCLUDED)) return lacking(reading);
    // Where MDV is 1, a 0 only fills the cell.
    if (typeof reading === "string" || (isMarkedMissing(row) && reading.amount === 0)) reading = {};
    const from = (
      source: Series["plated"],
      read: (cell: Cell, column: Column) => number | undefined,
    ): number | undefined => (typeof source === "object" ? read(cells[source.index], source) : (source ?? 1));
    const factor = from(dilution, (cell, { mark }) => readDilution(cell, dilutionForm, mark));
    const volume = from(plated, (cell, { name, mark }) => readVolume(cell, name, mark));
    if (reading.amount && !(factor && volume)) return lacking(factor ? "no plated volume" : "no dilution");
    return {
      ...reading,
      bound: isBelow ? "<" : marks.includes(">") ? ">" : reading.bound,
      perColony: (dilution ?? plated) && factor && volume && factor / volume,
      limit: limits && readNumber(String(cells[limits.index]).replace(/^[<≤] ?/, ""), limits.mark)?.amount,
    };
  };
}

export function takeSamples(table: Table, layout: Layout, options: TableOptions, remarks: Remarks): Sample[] {
  const { roles, series: all, labels, timeUnits } = layout;
  checkLimit("the table", table.rows.length * all.length, LIMITS.tablePoints, "values", "Choose some with --where.");
  const [time] = having(table, roles, "time");
  const momentOf = time && momentsUnder(time, timeUnits);
  const dosesOf = rowDoses(table, layout, options, remarks);
  const measureOf = measures(table, layout, remarks);
  const samplesOf = (row: Row): Sample[] => {
    if (labels.ofWells.some(({ index }) => isSterile(row.cells[index])))
      return remarks.keep<Sample>(row.line, "a sterility control");
    const own = momentOf?.(row);
    if (time && !own) return remarks.keep<Sample>(row.line, "no time");
    const doses = dosesOf(row);
    return all.flatMap((series) => {
      const moment = own ?? series.moment ?? { amount: 0 };
      if (moment.amount < 0)
        return remarks.keep<Sample>(
          row.line,
          time ? "before the dose at time 0" : `${showColumn(series.column)} is before the dose`,
        );
      return { row, series, moment, measure: measureOf(row, series), doses: together(doses, series, layout) };
    });
  };
  return table.rows.flatMap((row) => withPlace(`line ${row.line}`, () => samplesOf(row)));
}
