// Numbers as people and spreadsheets write them.
import { InputError, quote } from "../../../scenario/errors.ts";

/** A spreadsheet's number is kept as one. Everything else is tidied text, and "" when empty. */
export type Cell = string | number;
export type DecimalMark = "." | ",";

/** Longer than any number or header: the rest of a cell is never looked at. */
const LONGEST_CELL = 300;

/**
 * One spelling for spaces, minus signs, raised digits and full-width signs, without a spreadsheet's text marks. A
 * footnote's mark or a ½ is kept from joining the digits before it.
 */
export const tidy = (text: string): string =>
  text
    .slice(0, LONGEST_CELL)
    .replace(/(?<=\d)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺¼½¾]+/g, "^$&")
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/[−–‑]/g, "-")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .replace(/^=?"([^"]*)"$/, "$1")
    .replace(/^'(?=[-+.\d<])/, "")
    .trim()
    .normalize("NFC");

const DIGITS = String.raw`[+-]?(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)`;
const POWER = String.raw`(?:e([+-]?\d+)| ?[x×*·] ?10(?:\^|\*\*|e)\(?([+-]?\d+)\)?)?`;
const LEADING_NUMBER = new RegExp(`^(${DIGITS})${POWER} ?(.*)$`, "i");

const match = (text: string): RegExpExecArray | null => LEADING_NUMBER.exec(text.replace(/^10\^/, "1x10^"));

/** Whether a cell holds a number and nothing else. */
export const isNumeric = (cell: Cell | undefined): boolean => typeof cell === "number" || match(cell ?? "")?.[4] === "";

/** 1,200 or 1.200: a thousand and more in one country, a little over one in another. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
export const isEitherWay = (cell: Cell): boolean =>
  typeof cell === "string" && EITHER.test(cell.replace(/^[<≤>] ?| ?[^\d.,]+$/g, ""));
const otherMark = (mark: string): DecimalMark => (mark === "." ? "," : ".");

/** The decimal mark that these digits prove to be in use, if they do. */
function provenMark(digits: string, hasPower: boolean): DecimalMark | undefined {
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1) as DecimalMark | undefined;
  if (last === undefined || (EITHER.test(digits) && !hasPower)) return undefined;
  return marks.length > 1 && marks[0] === last ? otherMark(last) : last;
}

/** The decimal mark of these cells, if they show one and only one. */
export function decimalMarkOf(cells: Iterable<Cell>): DecimalMark | undefined {
  const found = new Set<DecimalMark | undefined>();
  for (const cell of cells) {
    const parts = typeof cell === "string" && /[.,]/.test(cell) ? match(cell.replace(/^[<≤>] ?/, "")) : null;
    // A date such as 1.2.2024 proves nothing.
    if (parts && !/^\d\d?\.\d\d?\./.test(parts[1])) found.add(provenMark(parts[1], Boolean(parts[2] ?? parts[3])));
  }
  found.delete(undefined);
  return found.size === 1 ? [...found][0] : undefined;
}

/** The number at the start of a cell and the text after it. `mark` settles numbers such as 1,200. */
export function readNumber(cell: Cell, mark?: DecimalMark): { amount: number; unit: string } | undefined {
  if (typeof cell === "number") return { amount: cell, unit: "" };
  if (/^\d{1,15}$/.test(cell)) return { amount: Number(cell), unit: "" };
  const parts = match(cell);
  if (!parts) return undefined;
  const [, digits, exponent, power = exponent, unit] = parts;
  const decimal = provenMark(digits, power !== undefined) ?? mark ?? ".";
  if (mark === undefined && power === undefined && EITHER.test(digits) && digits.includes(",")) {
    const [thousands, fraction] = [digits.replace(",", ""), digits.replace(",", ".")];
    throw new InputError(`${quote(cell)} could mean ${thousands} or ${fraction}. Write one of those.`);
  }
  const [whole, ...decimals] = digits.split(decimal);
  if (decimals.length > 1 || !/^[+-]?(\d*|\d{1,3}(\D\d{2,3})*\D\d{3})$/.test(whole)) return undefined;
  const amount = Number(`${whole.replace(/[^\d-]/g, "")}.${decimals[0] ?? ""}e${power ?? 0}`);
  return Number.isFinite(amount) ? { amount: amount + 0, unit } : undefined;
}

/** A cell as text, with one spelling for each number. */
export const cellText = (cell: Cell, mark?: DecimalMark): string =>
  String(isNumeric(cell) ? (readNumber(cell, mark ?? ".")?.amount ?? cell) : cell);

export const startsWithNumber = (cell: Cell | undefined): boolean =>
  /^[-+]?[.,]?\d|^t ?=? ?\d/i.test(String(cell ?? ""));

export const SPREAD_SIGN = String.raw`(?:±|\+\/?-)`;
const SHARED_POWER = new RegExp(String.raw`^\(([\d.,]+) ?${SPREAD_SIGN} ?[\d.,]+\)(.+)$`);
const WITH_SPREAD = new RegExp(String.raw`^(.+?)( ?%)? ?\(?${SPREAD_SIGN} ?(.+?)( ?%)?\)?(?:,? ?\(?[nN] ?= ?\d+\)?)?$`);

/** The mean in "6.1 ± 0.1", and any other cell as it is. In "6.1 ± 0.1 × 10^5" the power may belong to both. */
export function withoutSpread(cell: Cell): Cell {
  const shared = SHARED_POWER.exec(String(cell))?.slice(1).join("");
  if (isNumeric(shared)) return shared as string;
  const [, mean, percent, spread, lastPercent] = WITH_SPREAD.exec(String(cell)) ?? [];
  if (
    !isNumeric(mean) ||
    !isNumeric(spread) ||
    (/[e^*]/i.test(spread) && !/[e^*]|^\d{3}/i.test(mean) && !/e-/i.test(spread))
  )
    return cell;
  return mean + (percent ?? (Number.parseFloat(mean) <= 100 ? lastPercent : undefined) ?? "");
}

/** GraphPad Prism exports a value that was excluded with an asterisk after it. */
export const isExcluded = (cell: Cell): boolean => typeof cell === "string" && /[\d%] ?\*+$/.test(cell);
export const EXCLUDED = "a value that is struck out, or marked with * as excluded";

/** Blank, a spreadsheet's error, or a remark such as NA or "contaminated": anything without a digit of its own. */
export const isMissing = (cell: Cell): boolean => typeof cell === "string" && (!/\d/.test(cell) || cell[0] === "#");

/** Words for "below the limit of detection". */
export const isBelowLimit = (cell: Cell): boolean =>
  typeof cell === "string" &&
  /^([<≤]=? ?[a-z. ]*|n\.? ?d\.?|b[dq]l|bl[dq]|b?l?lo[dq]|below .*|not detect\w+|undetect\w+|no growth|ng|sterile)$/i.test(
    cell,
  );

export const isBelow = (cell: Cell): boolean => isBelowLimit(cell) || /^[<≤]/.test(String(cell));

/** Whether a cell of marks says yes. */
export const isSet = (cell: Cell): boolean =>
  /^(1([.,]0*)?|true|t|yes|y|x|ja|wahr|oui|vrai|s[ií])$/i.test(String(cell)) || isBelowLimit(cell);
export const isUnset = (cell: Cell): boolean =>
  /^(0([.,]0*)?|false|f|no|n|nein|falsch|non|faux|n\/?a|[-.=]|)$/i.test(String(cell));

/** Through 12 digits, so that 30 min and 0.5 h are the same number. */
export const scaled = (amount: number, factor: number): number => Number((amount * factor).toPrecision(12)) + 0;
