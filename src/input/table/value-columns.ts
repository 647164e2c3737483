// Which columns hold the counts.

import { type Column, cellsOf, holdsNumbers, listColumns, type Table, unclear } from "./columns.ts";
import { isMic, isReplicate, isSpread, naming, words } from "./headers.ts";
import { startsWithNumber } from "./layout.ts";
import { statesDose } from "./levels.ts";
import { isEventItem, isFlag, isSet } from "./records.ts";
import { isCount, scaleNamed } from "./scale-names.ts";

export interface ValueColumns {
  /** `long` has a row for each count, `wide` a column for each curve, and `across` a column for each time. */
  readonly shape: "long" | "wide" | "across";
  readonly values: readonly Column[];
}

export const isLimit = naming("lod|llod|loq|lloq|limit");
const isBookkeeping = naming("dilution|volume|date|notes?|comments?|remarks?|id|index|row|temp|temperature|ph");
const isStart = naming("initial|inoculum|baseline|start");

/** Of columns named like values: counts by volume before their logs, and those before colonies on a plate. */
function bestValues(table: Table, named: readonly Column[]): Column[] {
  const ranks = [
    (name: string) => isCount(name) && scaleNamed(name) === "cfu" && naming("ml|cm|g|per")(name),
    (name: string) => isCount(name) && scaleNamed(name) === "cfu",
    isCount,
    (name: string) => scaleNamed(name) !== "cfu",
    () => true,
  ];
  const best = ranks.map((test) => named.filter(({ name }) => test(name))).find((columns) => columns.length > 0) ?? [];
  const stems = new Set(best.map(({ name }) => words(name).replace(/ (rep |replicate |r )?(\d+|[a-f])(?= |$)/g, "")));
  if (stems.size > 1) throw unclear(table, `the values could be any of ${listColumns(best)}. Choose with --value.`);
  const dilution = table.columns.find(({ name }) => naming("dilution|dil")(name));
  if (
    dilution &&
    !isCount(best[0].name) &&
    scaleNamed(best[0].name) === "cfu" &&
    new Set(cellsOf(table, dilution)).size > 1
  )
    throw unclear(
      table,
      `${listColumns(best)} may be colonies at different dilutions. Add a column of CFU/ml, or confirm this one with --value.`,
    );
  return best;
}

export function findValues(table: Table, free: readonly Column[], isLong: boolean): ValueColumns {
  const possible = free.filter(({ name }) => ![isSpread, isLimit, isFlag, isEventItem].some((test) => test(name)));
  // A column named like values is taken even if its cells cannot be read, so that the error names the cell.
  const seemsNumeric = (column: Column): boolean =>
    cellsOf(table, column).some((cell) => startsWithNumber(String(cell).replace(/^[(~≈]/, "")));
  const numeric = possible.filter(
    (column) => holdsNumbers(table, column) || (statesDose(column.name) && seemsNumeric(column)),
  );
  const dosed = numeric.filter(({ name }) => statesDose(name) && !isMic(name));
  const measures = numeric.filter(
    ({ name }) =>
      (dosed.length > 0 || !isMic(name)) && !isBookkeeping(name) && !/^(rep|replicate|repeat|run|n)$/.test(words(name)),
  );
  if (!isLong && dosed.length > 0 && measures.length > 1) return { shape: "wide", values: measures };
  const named = measures.filter(({ name }) => scaleNamed(name) !== undefined && !isStart(name));
  if (named.length > 0) return { shape: "long", values: bestValues(table, named) };
  const general = measures.filter(({ name }) => /^(dv|value|values|y|data|mean|average|response)$/.test(words(name)));
  if (general.length === 1) return { shape: "long", values: general };
  const unread = possible.find((column) => scaleNamed(column.name) && !isStart(column.name) && seemsNumeric(column));
  if (unread && !isBookkeeping(unread.name)) return { shape: "long", values: [unread] };
  if (measures.length === 1) return { shape: dosed.length > 0 && !isLong ? "wide" : "long", values: measures };
  const replicates = measures.filter(({ name }) => isReplicate(name) || /^(r \d+|[a-f])$/.test(words(name)));
  if (replicates.length > 1) return { shape: "long", values: replicates };
  throw unclear(
    table,
    "it is not clear which column holds the counts. Name it with --value, once for each if there are several.",
  );
}

/** Under a name such as "LOD", 0 and 1 or yes and no are marks, not limits. */
function holdsMarks(table: Table, column: Column): boolean {
  const cells = cellsOf(table, column);
  const unset = cells.filter((cell) => !isSet(cell));
  return (
    unset.length > 0 &&
    unset.length < cells.length &&
    unset.every((cell) => /^(0|false|f|no|n|\.|)$/i.test(String(cell)))
  );
}

/** The column of detection limits, or else of limits of quantification. */
export function findLimit(table: Table, free: readonly Column[]): Column | undefined {
  const limits = free.filter(
    (column) => isLimit(column.name) && !isFlag(column.name) && !isSpread(column.name) && holdsNumbers(table, column),
  );
  return limits.find(({ name }) => naming("l?lod|detection")(name)) ?? limits[0];
}

/** A column of 0 and 1 that is 1 on just the rows with the lowest value says that they are below the limit. */
export function findCensored(table: Table, free: readonly Column[], values: readonly Column[]): Column | undefined {
  const named =
    free.find(({ name }) => isFlag(name)) ?? free.find((column) => isLimit(column.name) && holdsMarks(table, column));
  if (named || values.length > 1) return named;
  const amounts = cellsOf(table, values[0]).map((cell) => (cell === "" ? Number.NaN : Number(cell)));
  const lowest = amounts.filter(Number.isFinite).reduce((least, amount) => Math.min(least, amount), Infinity);
  if (amounts.filter((amount) => amount === lowest).length < 3) return undefined;
  return free.find(
    (column) =>
      !isEventItem(column.name) &&
      cellsOf(table, column).every((cell, at) => String(cell) === (amounts[at] === lowest ? "1" : "0")),
  );
}
