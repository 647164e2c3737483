// Remarks that could change what the values mean: in a column that is not used, or on a line of their own.
import { InputError, quote } from "../../../scenario/errors.ts";
import { MOST_COLONIES } from "../cells/dilutions.ts";
import { isRemark, naming } from "../cells/names.ts";
import { isNumeric } from "../cells/numbers.ts";
import { isPerSample } from "../cells/scale-names.ts";
import type { Aside, Table } from "../layout/columns.ts";
import { groupBy } from "../lists.ts";
import type { TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import type { Measured } from "../samples.ts";
import type { Value } from "../values.ts";
import { LIMIT_WORDS, statesLimit } from "./detection.ts";
import { unusedColumns, wordFor } from "./doubts.ts";
import type { Mapping } from "./mapping.ts";

/** A word for it, 1:100, 10^-2, 100x or -2, but no part of a date or a time. */
const DILUTION =
  /dilut|verd(ü|ue?)nn|\b(dil|neat)\b|(?<![\w:/.-])(1 ?(:|\/|in) ?10[0,]*|10(\^\(?-|-)\d|10+ ?[x×](?! ?mic))(?![\w:/-]|\.\d)|^-\d$/i;
const BELOW_LIMIT = new RegExp(`(<|≤|below|under|unter)\\W*(the |der )?(${LIMIT_WORDS}|limit|detection)`, "i");
const namesFault = naming("exclude|excluded|omit|outlier|discard|discarded|invalid|contaminated|contamination");

function asidesOf(table: Table, mapping: Mapping): Aside[] {
  const columns = unusedColumns(table, mapping).filter(({ index }) => !mapping.roles[index]);
  const inCells = columns.flatMap((column) =>
    table.rows.flatMap(({ line, cells }) => {
      const cell = cells[column.index];
      return cell === "" || (isNumeric(cell) && !isRemark(column.name)) ? [] : { line, text: String(cell), column };
    }),
  );
  return [...inCells, ...table.asides];
}

export function checkAsides(
  table: Table,
  mapping: Mapping,
  values: ReadonlyMap<Measured, Value>,
  { multiplier }: TableOptions,
  remarks: Remarks,
): void {
  const byLine = groupBy(values.keys(), ({ row }) => row.line);
  const asides = asidesOf(table, mapping);
  const inRows = asides.filter(({ line }) => byLine.has(line));
  const stop = ({ line, text, column }: Aside, remedy: string): never => {
    const dismissal = column ? `give --ignore ${wordFor(column)}` : "delete it";
    throw new InputError(`line ${line}: ${quote(text)} ${remedy} If it says nothing about the values, ${dismissal}.`);
  };
  const tell = (some: readonly Aside[], sentence: string): void => {
    if (some.length > 0)
      remarks.say(
        `Line ${some[0].line} says ${quote(some[0].text)}${some.length > 1 ? `, and ${some.length - 1} more the like` : ""}. ${sentence}`,
      );
  };

  const isPlate = ({ series, measure: { amount = 0, perColony } }: Measured): boolean =>
    mapping.scale === "cfu" && amount <= MOST_COLONIES && !perColony && !isPerSample(series.name);
  const arePlates = multiplier === undefined && [...values.keys()].every(isPlate);
  const dilutions = asides.filter(({ line, text }) => (arePlates || byLine.has(line)) && DILUTION.test(text));
  const data = new Set(table.rows.map(({ line }) => line));
  // A title speaks of all rows alike, which shifts the curves and changes no kill.
  const pending =
    arePlates && dilutions.find(({ line }) => byLine.has(line) || (!data.has(line) && line > table.rows[0].line));
  if (pending)
    stop(
      pending,
      "speaks of a dilution, and the counts may not allow for it. Give each row's in a column of dilutions.",
    );
  tell(dilutions, "No dilution is taken from a remark.");

  for (const aside of inRows) {
    const isBelow = BELOW_LIMIT.test(aside.text) || /^(blq|bql|bloq|bdl|not detected)$/i.test(aside.text);
    if (isBelow && !byLine.get(aside.line)?.some((sample) => values.get(sample)?.censored))
      stop(
        aside,
        'speaks of a value below the limit, but none in its row is marked so. Write it as in "<100", or give --lod above it.',
      );
    if (statesLimit(aside.text) && mapping.limit === undefined && !mapping.roles.includes("limit"))
      stop(aside, "gives a detection limit. Give it with --lod, or in a column called LOD.");
  }
  tell(
    inRows.filter(({ text }) => namesFault(text)),
    "Such a row is read all the same. A * after a value leaves it out.",
  );
}
