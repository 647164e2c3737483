// The detection limit: from --lod, from a column, or from a line such as "# LOD = 100 CFU/ml".
import { InputError, quote } from "../../../scenario/errors.ts";
import { parseQuantity } from "../../../scenario/units.ts";
import { isEitherWay, readNumber } from "../cells/numbers.ts";
import { multiplierIn, scaleNamed } from "../cells/scale-names.ts";
import { amountsIn, type Table } from "../layout/columns.ts";
import { largest } from "../lists.ts";
import { isFraction, type TableOptions } from "../options.ts";
import type { Remarks } from "../remarks.ts";
import { conversion, LEAST_COUNTED_LIMIT } from "../values.ts";
import { type Detection, having, type Layout, type Meaning } from "./mapping.ts";

export const LIMIT_WORDS = String.raw`\b(?:l?lo[dq]|detection limit|limit of (?:detection|quanti\w+)|nachweisgrenze)\b`;
const STATEMENT = new RegExp(String.raw`${LIMIT_WORDS}((?:\W|\b(?:is|was|of)\b)*?|\D{0,20}?)(\.?\d.*)`, "i");

/** Whether a text gives a number for the limit. */
export const statesLimit = (text: string): boolean => STATEMENT.test(text);

const isLogOfCounts = ({ scale, falls }: Meaning): boolean => (scale === "log10" || scale === "ln") && !falls;

function givenLimit(meaning: Meaning, lod: number | string, multiplier: number | undefined): number {
  if (typeof lod === "number") {
    const isCount = meaning.scale === "cfu" || (isLogOfCounts(meaning) && lod >= LEAST_COUNTED_LIMIT);
    return isCount ? lod : conversion(meaning, multiplier)(lod);
  }
  if (!isFraction(meaning.scale)) throw new InputError(`--lod: ${lod} is a share, but the values are not.`);
  return conversion({ ...meaning, percent: false })(parseQuantity(lod, "number"));
}

/** The count in "LOD: 100", "LOD = 100 CFU/ml" or "LOD 2 log10", if nothing about it is in doubt. */
function countIn(text: string, meaning: Meaning): number | undefined {
  const [, between, rest] = STATEMENT.exec(text) ?? [];
  const { amount = 0, unit = "?" } = (!isEitherWay(rest.split(" ")[0]) && readNumber(rest, ".")) || {};
  if (!/^(log(10)? ?)?(cfu(\/(ml|cm2))?)?[.)]*$/i.test(unit) || /-|log|ln/i.test(between) || amount <= 0)
    return undefined;
  return /^log/i.test(unit) ? 10 ** amount : /^cfu/i.test(unit) ? amount : givenLimit(meaning, amount, undefined);
}

function limitInAsides(
  table: Table,
  { series }: Layout,
  meaning: Meaning,
  options: TableOptions,
  remarks: Remarks,
): number | undefined {
  const data = new Set(table.rows.map(({ line }) => line));
  const asides = table.asides.filter(({ line, text }) => !data.has(line) && statesLimit(text));
  if (asides.length === 0) return undefined;
  // Where the numbers are multiplied, the text may speak of them before or after that.
  const isPlain = !options.multiplier && series.every((one) => one.multiplier === 1 && !one.dilution && !one.plated);
  const counts = new Set(asides.map(({ text }) => countIn(text, meaning)));
  const [limit] = isPlain && counts.size === 1 && (meaning.scale === "cfu" || isLogOfCounts(meaning)) ? counts : [];
  const said = `Line ${asides[0].line} says ${quote(asides[0].text)}`;
  remarks.say(
    limit === undefined
      ? `${said}, but no detection limit is taken from it. --lod sets one.`
      : `${said}, so the detection limit is a count of ${Number(limit.toPrecision(4))}. --lod sets another.`,
  );
  return limit;
}

export function proposeDetection(
  table: Table,
  layout: Layout,
  meaning: Meaning,
  options: TableOptions,
  remarks: Remarks,
): Detection {
  if (options.lod !== undefined) {
    const limit = givenLimit(meaning, options.lod, options.multiplier);
    if (!(limit > 0)) throw new InputError(`--lod: ${options.lod} leaves no room below it.`);
    return { limit };
  }
  const [column] = having(table, layout.roles, "limit");
  if (!column) return { limit: limitInAsides(table, layout, meaning, options, remarks) };
  if (meaning.scale !== "cfu" && !isLogOfCounts(meaning)) return {};
  // Limits are on the values' scale, unless their header or their size says otherwise.
  const named = scaleNamed(column.name);
  const areCounts = isLogOfCounts(meaning) && largest(amountsIn(table, column)) >= LEAST_COUNTED_LIMIT;
  if (named === "cfu" || (!named && areCounts))
    return { rowLimits: { scale: "cfu", multiplier: multiplierIn(column.name) } };
  return (named === "log10" || named === "ln") && named !== meaning.scale
    ? { rowLimits: { scale: named, multiplier: 1 } }
    : {};
}
