// A table of any shape as a list of samples: one for each value, with its time and its doses.
import { InputError, quote, withPlace } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import { type Column, columnFor, showColumn, type Table } from "./columns.ts";
import type { Row } from "./grid.ts";
import { isControl, timeUnitOf } from "./headers.ts";
import { type Dose, dosesIn, type LevelContext, readLevel } from "./levels.ts";
import { type Cell, type DecimalMark, EXCLUDED, isNumeric, readNumber, tidy } from "./numbers.ts";
import { listOf, type TableOptions } from "./options.ts";
import { isSet, MARKED_MISSING, markedMissing } from "./records.ts";
import type { Remarks } from "./remarks.ts";
import type { Roles } from "./roles.ts";
import { type Moment, readMoment } from "./times.ts";
import { levelUnits, momentsUnder } from "./units.ts";
import { type Reading, readValue } from "./values.ts";

export interface Sample {
  readonly row: Row;
  /** The curve's name in a wide table. */
  readonly label?: string;
  readonly moment: Moment;
  readonly reading: Reading;
  /** Undefined where the table does not tell. */
  readonly doses?: readonly Dose[];
}

/** A cell as text, with one spelling for each number. */
export const cellText = (cell: Cell, mark?: DecimalMark): string =>
  String(isNumeric(cell) ? (readNumber(cell, mark ?? ".")?.amount ?? cell) : cell);

/** The rows that meet `--where`. */
export function selectRows(table: Table, where: TableOptions["where"], remarks: Remarks): Table {
  const wanted = new Map<Column, string[]>();
  for (const condition of listOf(where)) {
    const [, name, value] = /^(.+?)=(.*)$/.exec(condition) ?? [];
    if (name === undefined) throw new InputError(`--where ${quote(condition)}: write it as COLUMN=VALUE.`);
    const column = columnFor(table, "--where", name);
    wanted.set(column, [...(wanted.get(column) ?? []), cellText(tidy(value)).toLowerCase()]);
  }
  let { rows } = table;
  for (const [column, values] of wanted) {
    const textOf = ({ cells }: Row): string => cellText(cells[column.index], column.mark);
    const present = [...new Set(rows.map(textOf))];
    rows = rows.filter((row) => values.includes(textOf(row).toLowerCase()));
    if (rows.length === 0)
      throw new InputError(
        `--where: no row has ${values.map(quote).join(" or ")} under ${showColumn(column)}. It holds ${present.slice(0, 20).map(quote).join(", ")}.`,
      );
  }
  if (wanted.size > 0) remarks.say(`--where keeps ${rows.length} of ${table.rows.length} rows.`);
  return { ...table, rows };
}

/** The names of a wide table's curves. A column without a name is a replicate of the one before it. */
function wideLabels({ mark }: Table, values: readonly Column[]): { name: string; label: string }[] {
  const seen = new Map<string, number>();
  let name = "";
  return values.map((column) => {
    if (column.name !== "") name = cellText(column.name, mark);
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    return { name, label: name === "" ? showColumn(column) : count > 1 ? `${name} #${count}` : name };
  });
}

function momentIn(name: string, mark: DecimalMark | undefined): Moment | undefined {
  if (isNumeric(name)) return readMoment(name, mark);
  const digits = /-?\d+([.,]\d+)?(?!.*\d)/.exec(name.replace(/(?<=\w)-/, " "))?.[0] ?? "";
  const moment = readMoment(digits, mark);
  return moment && { ...moment, factor: timeUnitOf(name) };
}

/** The doses of a row; "blank" where it lacks one that it should have. */
function dosesOf(
  row: Row,
  roles: Roles,
  units: readonly ((row: Row) => string)[],
  context: LevelContext,
): Dose[] | "blank" | undefined {
  const { cells } = row;
  const name = roles.drug && String(cells[roles.drug.index]);
  const drug = name && !isControl(name) ? name.toLowerCase().slice(0, 64) : undefined;
  const mic = context.mic ?? (roles.mic && readNumber(cells[roles.mic.index], roles.mic.mark)?.amount);
  if (roles.fixedLevel !== undefined)
    return [
      {
        drug,
        level:
          withPlace("--concentration", () =>
            readLevel(roles.fixedLevel ?? "", { ...context, mark: undefined, header: "" }),
          ) ?? 0,
      },
    ];
  if (roles.levels.length === 0) return undefined;
  const doses = roles.levels.map(({ column, drug: own }, at) => ({
    drug: roles.levels.length > 1 ? own : (drug ?? own),
    level: readLevel(cells[column.index], { ...context, mic, mark: column.mark, header: units[at](row) }),
  }));
  if (doses.every(({ level }) => level === undefined)) return cells.some(isControl) ? [] : "blank";
  return doses.map((dose) => ({ ...dose, level: dose.level ?? 0 }));
}

export function takeSamples(table: Table, roles: Roles, options: TableOptions, remarks: Remarks): Sample[] {
  const { shape, time, values, censored, limit } = roles;
  checkLimit("the table", table.rows.length * values.length, LIMITS.tablePoints, "values", "Choose some with --where.");
  const context: LevelContext = { mark: table.mark, header: "", mic: options.mic, remarks };
  const curves = shape === "wide" ? wideLabels(table, values) : [];
  const curveDoses = curves.map(({ name }) =>
    dosesIn(name, { ...context, header: table.title.replace(/\d[\d.]* ?\S+/g, "") }),
  );
  const units = roles.levels.map(({ column }) => levelUnits(table, column, remarks));
  const momentOf = time && momentsUnder(table, time, remarks);
  const isMarkedMissing = markedMissing(table);
  const samplesOf = (row: Row): Sample[] => {
    const { line, cells } = row;
    const rowMoment = momentOf?.(row);
    const doses = time && !rowMoment ? undefined : dosesOf(row, roles, units, context);
    return values.flatMap((column, at): Sample[] => {
      const moment = time ? rowMoment : momentIn(column.name, table.mark);
      const leaveOut = (reason: string): Sample[] => remarks.leaveOut(line, reason) || [];
      if (!moment) return leaveOut("no time");
      if (moment.amount < 0)
        return leaveOut(time ? "before the dose at time 0" : `${showColumn(column)} is before the dose`);
      if (doses === "blank") return leaveOut("no concentration");
      const value = readValue(cells[column.index], column.mark);
      const below = censored !== undefined && isSet(cells[censored.index]);
      if (isMarkedMissing(row) && !below && (typeof value === "string" || !value.below))
        return leaveOut(MARKED_MISSING);
      if (typeof value === "string" && (!below || value === EXCLUDED))
        return leaveOut(values.length > 1 ? `${value} under ${showColumn(column)}` : value);
      // Where MDV is 1, a 0 only fills the cell.
      const isEmpty = typeof value === "string" || (isMarkedMissing(row) && value.amount === 0);
      const reading = {
        ...(isEmpty ? { below: true } : { ...value, below: below || value.below }),
        limit: limit && readNumber(String(cells[limit.index]).replace(/^[<≤] ?/, ""), limit.mark)?.amount,
      };
      return [{ row, label: curves[at]?.label, moment, reading, doses: doses ?? curveDoses[at] }];
    });
  };
  return table.rows.flatMap((row) => withPlace(`line ${row.line}`, () => samplesOf(row)));
}
