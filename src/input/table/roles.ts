// Which column holds what. The user's word comes first, then the headers.
import { InputError, quote } from "../../scenario/errors.ts";
import {
  drugIn,
  isControl,
  isLevel,
  isMic,
  isMicMultiple,
  isReplicate,
  isSpread,
  isTime,
  naming,
  words,
} from "./headers.ts";
import {
  type Column,
  cellsOf,
  columnFor,
  holdsNumbers,
  listColumns,
  lookUp,
  namesMoment,
  type Table,
  unclear,
} from "./layout.ts";
import { dosesIn } from "./levels.ts";
import { isNumeric } from "./numbers.ts";
import { listOf, type TableOptions } from "./options.ts";
import { Remarks } from "./remarks.ts";
import { isCount, scaleNamed } from "./values.ts";

/** `long` has a row for each count, `wide` a column for each curve, and `across` a column for each time. */
export type Shape = "long" | "wide" | "across";

export interface Roles {
  readonly shape: Shape;
  /** Absent where the times run across the header. */
  readonly time?: Column;
  readonly values: readonly Column[];
  readonly levels: readonly { readonly column: Column; readonly drug?: string }[];
  /** `--concentration` where it is a level and not a column. */
  readonly fixedLevel?: string;
  readonly drug?: Column;
  readonly mic?: Column;
  readonly censored?: Column;
}

const isLimit = naming("lod|loq|lloq|limit");
const isDrug = (name: string): boolean =>
  /^(drug|antibiotic|antimicrobial|abx?|agent|compound)s?( name)?$/.test(words(name));
const isFlag = naming("blq|bql|bloq|blod|bdl|cens|censored|below (lod|loq|limit|detection)");
const isBookkeeping = naming("dilution|volume|date|notes?|comments?|remarks?|id|index|row|temp|temperature|ph");
const isStart = naming("initial|inoculum|baseline|start");

/** A list of columns may be given as one flag with commas. */
export const namesIn = (table: Table, option: string | string[] | undefined): string[] =>
  listOf(option).flatMap((name) => (lookUp(table, name) || isNumeric(name) ? name : name.split(",")));

/** The columns that are times, where those run along the header. */
function timesAcross(table: Table, time: Column | undefined): Column[] {
  const moments = table.columns.filter(({ name }) => namesMoment(name));
  if (moments.length > 1 && !time) return moments;
  const labelled = time
    ? !cellsOf(table, time).every((cell) => cell === "" || /^[-\d.,t]/i.test(String(cell))) &&
      cellsOf(table, time).some(isControl)
    : isLevel(table.columns[0].name);
  const numbered = table.columns.filter(({ name }) => isNumeric(name));
  return labelled && numbered.length > 2 ? numbered : [];
}

function findTime(table: Table, options: TableOptions): Column | undefined {
  if (options.time !== undefined) return columnFor(table, "--time", options.time);
  const named = table.columns.filter(({ name }) => isTime(name));
  const numeric = named.filter((column) => holdsNumbers(table, column));
  const times = numeric.length > 0 ? numeric : named;
  const plain = times.filter(({ name }) => naming("time|t")(name));
  const best = plain.length > 0 ? plain : times;
  if (best.length > 1) throw unclear(table, `the time could be any of ${listColumns(best)}. Choose one with --time.`);
  return best[0];
}

/** Row numbers, as R and pandas write them under no name. */
const isRowNumber = (table: Table, column: Column): boolean =>
  column.index === 0 &&
  /^(|x|#|unnamed: 0)$/i.test(column.name) &&
  cellsOf(table, column).every((cell, at, cells) => at === 0 || Number(cell) > Number(cells[at - 1]));

function findLevels(
  table: Table,
  free: readonly Column[],
  options: TableOptions,
): Pick<Roles, "levels" | "fixedLevel"> {
  const given = namesIn(table, options.concentration);
  if (given.length === 1 && /^[\d.]/.test(given[0]) && !table.columns.some(({ name }) => name === given[0]))
    return { levels: [], fixedLevel: given[0] };
  if (given.length > 0) {
    const levels = given.map((text) => {
      const [, drug, name = text] = (lookUp(table, text) ? null : /^(.+?)=(.+)$/.exec(text)) ?? [];
      const column = columnFor(table, "--concentration", name);
      return {
        column,
        drug:
          drug ??
          (given.length > 1
            ? (drugIn(column.name) ?? column.name)
            : isLevel(column.name)
              ? drugIn(column.name)
              : undefined),
      };
    });
    return { levels };
  }
  const named = free.filter(
    (column) =>
      (isLevel(column.name) && !/\d ?[mμunx]/i.test(column.name)) ||
      (isDrug(column.name) && cellsOf(table, column).every(isNumeric)),
  );
  const absolute = named.filter(({ name }) => !isMicMultiple(name));
  const columns =
    absolute.length > 0 ? absolute : free.filter(({ name }) => isMicMultiple(name) && !/^\D*[\d.]+ ?[x×]/i.test(name));
  const levels = columns.map((column) => ({ column, drug: drugIn(column.name) }));
  if (levels.length > 1 && new Set(levels.flatMap(({ drug }) => drug ?? [])).size < levels.length)
    throw unclear(
      table,
      `the concentration could be any of ${listColumns(columns)}. Choose with --concentration COLUMN, or DRUG=COLUMN for each drug.`,
    );
  return { levels };
}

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
  return best;
}

function findValues(table: Table, free: readonly Column[], isLong: boolean): Pick<Roles, "shape" | "values"> {
  const numeric = free.filter(
    (column) => holdsNumbers(table, column) && ![isSpread, isLimit, isMic, isFlag].some((test) => test(column.name)),
  );
  const context = { header: "", mark: table.mark ?? ".", remarks: new Remarks() } as const;
  const dosed = numeric.filter(({ name }) => dosesIn(name, context) !== undefined);
  const measures = numeric.filter(
    ({ name }) => !isBookkeeping(name) && !/^(rep|replicate|repeat|run|n)$/.test(words(name)),
  );
  if (!isLong && dosed.length > 0 && measures.length > 1) return { shape: "wide", values: measures };
  const named = measures.filter(({ name }) => scaleNamed(name) !== undefined && !isStart(name));
  if (named.length > 0) return { shape: "long", values: bestValues(table, named) };
  const general = measures.filter(({ name }) => /^(dv|value|values|y|data|mean|average|response)$/.test(words(name)));
  if (general.length === 1) return { shape: "long", values: general };
  if (measures.length === 1) return { shape: dosed.length > 0 && !isLong ? "wide" : "long", values: measures };
  const replicates = measures.filter(({ name }) => isReplicate(name) || /^(r \d+|[a-f])$/.test(words(name)));
  if (replicates.length > 1) return { shape: "long", values: replicates };
  throw unclear(
    table,
    "it is not clear which column holds the counts. Name it with --value, once for each if there are several.",
  );
}

/** A column of 0 and 1 that is 1 on just the rows with the lowest value says that they are below the limit. */
function findCensored(table: Table, free: readonly Column[], values: readonly Column[]): Column | undefined {
  const named = free.find(({ name }) => isFlag(name));
  if (named || values.length > 1) return named;
  const amounts = cellsOf(table, values[0]).map((cell) => (cell === "" ? Number.NaN : Number(cell)));
  const lowest = amounts.filter(Number.isFinite).reduce((least, amount) => Math.min(least, amount), Infinity);
  if (amounts.filter((amount) => amount === lowest).length < 3) return undefined;
  return free.find((column) =>
    cellsOf(table, column).every((cell, at) => String(cell) === (amounts[at] === lowest ? "1" : "0")),
  );
}

export function findRoles(table: Table, options: TableOptions): Roles {
  let time = findTime(table, options);
  const across = options.time === undefined ? timesAcross(table, time) : [];
  if (across.length > 0) time = undefined;
  else if (!time) {
    const [first, ...rest] = table.columns;
    const plain = rest.every(({ name }) => name === "" || /\d/.test(name) || isControl(name));
    if (first.name !== "" || !plain)
      throw unclear(table, "it is not clear which column holds the time. Name it with --time.");
    time = first;
  }
  const given = namesIn(table, options.value).map((name) => columnFor(table, "--value", name));
  const groups = namesIn(table, options.group).map((name) => columnFor(table, "--group", name));
  const candidates = table.columns.filter(
    (column) =>
      column !== time &&
      !across.includes(column) &&
      !given.includes(column) &&
      !(across.length === 0 && isRowNumber(table, column)),
  );
  const { levels, fixedLevel } = findLevels(table, candidates, options);
  const free = candidates.filter(
    (column) => !levels.some((level) => level.column === column) && !groups.includes(column),
  );
  const isLong = levels.length > 0;
  const { shape, values }: Pick<Roles, "shape" | "values"> =
    across.length > 0
      ? { shape: "across", values: across }
      : given.length > 0
        ? { shape: !isLong && (given.length > 1 || isNumeric(given[0].name)) ? "wide" : "long", values: given }
        : findValues(table, free, isLong);
  if (time && values.includes(time)) throw new InputError(`${quote(time.name)} cannot be both the time and the value.`);
  const rest = free.filter((column) => !values.includes(column));
  const isNames = (column: Column): boolean => isDrug(column.name) && !levels.some((level) => level.column === column);
  return {
    ...{ shape, time, values, levels, fixedLevel },
    drug:
      options.drug === undefined
        ? candidates.find(isNames)
        : candidates.find(
            ({ name }) =>
              words(name) === words(options.drug ?? "") && !levels.some(({ column }) => column.name === name),
          ),
    mic: rest.find(({ name }) => isMic(name)),
    censored:
      options.censored === undefined
        ? findCensored(table, rest, values)
        : columnFor(table, "--censored", options.censored),
  };
}
