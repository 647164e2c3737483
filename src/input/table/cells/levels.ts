// Drug levels from cells and from labels such as "Cipro 2 mg/l", "4x MIC" and "control".
import { InputError, quote } from "../../../scenario/errors.ts";
import { unitFactor } from "../../../scenario/units.ts";
import { Remarks } from "../remarks.ts";
import { drugIn, endsLikeDrug, isControl, isMicUnit, isVehicle, levelUnitOf, naming, words } from "./names.ts";
import { type Cell, type DecimalMark, isMissing, isNumeric, readNumber, scaled } from "./numbers.ts";

export interface Dose {
  /** Undefined where the table does not name the drug. */
  readonly drug?: string;
  /** mg/l */
  readonly level: number;
}

export interface LevelContext {
  readonly mark?: DecimalMark;
  /** The text that gives the unit of a bare number. */
  readonly header: string;
  /** mg/l */
  readonly mic?: number;
  readonly remarks: Remarks;
}

export const hasUnitWord = naming(
  "[munpfk]g|mcg|(milli|micro|nano)?gram(me)?s?|%|percent|pct|iu|units?|meq|[munp]m|(milli|micro|nano)?molar|[mud]l|amt|amount",
);

/** Whether the text after a number starts with a unit that is no mass per volume, as in "30 mg/kg" and "0.2%". */
const isForeignUnit = (unit: string): boolean =>
  levelUnitOf(unit) === undefined && (hasUnitWord(words(unit).split(" ")[0]) || /^[gU]( ?\/|$)/.test(unit));

const TIMES_MIC = /^([x×*] ?mic|[x×](?!\p{L})|mic)/iu;

function micOf({ mic, remarks }: LevelContext): number {
  if (mic === undefined) remarks.say("Levels are multiples of the MIC, which is taken as 1 mg/l. --mic sets it.");
  return mic ?? 1;
}

/** A number with or without its unit, or a fraction of the MIC, in mg/l. */
function amountOf(cell: Cell, context: LevelContext): number | undefined {
  const number = readNumber(cell, context.mark);
  if (!number || number.amount < 0) return undefined;
  const [, divisor = 1, unit = number.unit] = /^[/⁄]([1-9]\d*) ?(.*)/.exec(number.unit) ?? [];
  const relative = unit === "" ? isMicUnit(context.header) : TIMES_MIC.test(unit);
  // "16/4" is two drugs' levels.
  if (divisor !== 1 && !relative && number.amount !== 1) return undefined;
  const factor = relative
    ? micOf(context)
    : (levelUnitOf(unit) ?? (/^($|[^\d\-/])/.test(unit) ? (levelUnitOf(context.header) ?? 1) : undefined));
  return factor === undefined ? undefined : scaled(number.amount / Number(divisor), factor);
}

/** A cell of a concentration column in mg/l; undefined if it is blank. Below the limit of its assay, a level is 0. */
export function readLevel(cell: Cell, context: LevelContext): number | undefined {
  if (isControl(cell)) return 0;
  if (/^([<≤]|b(lq|ql|loq)$)/i.test(String(cell))) {
    context.remarks.say(`The level ${quote(cell)} is below the limit of its assay, and counts as 0.`);
    return 0;
  }
  const [isMic, divisor = 1] = /^mic(?: ?\/ ?([1-9]\d*))?$/i.exec(String(cell)) ?? [];
  if (isMic) return micOf(context) / Number(divisor);
  if (isMissing(cell)) return undefined;
  const unit = readNumber(cell, context.mark)?.unit ?? "";
  const known = unit === "" || /^[/⁄]/.test(unit) || TIMES_MIC.test(unit) || levelUnitOf(unit) !== undefined;
  const level = known ? amountOf(cell, context) : undefined;
  if (level === undefined)
    throw new InputError(`${quote(cell)} is not a concentration, such as 2, "2 mg/l" or "4x MIC".`);
  return level;
}

const REPLICATE_TAG = /[ _(-]*(?:rep(?:licate)?|#|(?<![a-z])r)[ _.]?\d+\)?$/i;

/** A number with the unit of a level right after it. */
const STATED = /[.,]?\d[\d.,]*(?:[/⁄]\d+)? ?(?:[mμunp]c?g|g\/|[x×*] ?mic)/i;
const SEVERAL = 'has several numbers, and no "+" between drugs';

function doseIn(part: string, context: LevelContext): Dose | undefined {
  const without = (cause: string): undefined => {
    context.remarks.say(`${quote(part)} ${cause}, so it gives no concentration.`);
  };
  const [, share] = /^(?:\p{L}+ )?(mic(?: ?\/ ?[1-9]\d*)?)$/iu.exec(part) ?? [];
  if (share) return { drug: drugIn(part), level: readLevel(share, context) ?? 0 };
  const [, before = "", rest = ""] =
    /^(\D*?)([.,]?\d.*)$/.exec(part.replaceAll("_", " ").replace(/(?<=\d)p(?=\d)/, ".")) ?? [];
  const unit = readNumber(rest, context.mark)?.unit ?? "";
  if (unitFactor(words(unit).split(" ")[0], "time") && !TIMES_MIC.test(unit) && before === "") return undefined;
  const after = unit.replace(/^[/⁄]\d+ ?/, "");
  const hasUnit = TIMES_MIC.test(after) || levelUnitOf(unit) !== undefined;
  const isStated = rest.search(STATED) === 0 || TIMES_MIC.test(after);
  // In "2 mg/l (4x MIC)" the brackets say the same again.
  const further = (isStated ? after.replace(/[([].*/, "") : after).search(STATED);
  if (further >= 0) {
    // In "PA14 cipro 2 mg/l" the first number is part of a name.
    if (!isStated && (/\p{L}$/u.test(before) || /^\p{L}/u.test(after)) && !/(-|to) ?$/.test(after.slice(0, further)))
      return doseIn(after, context);
    return without(SEVERAL);
  }
  // "Sample 3" is no dose, so a number after a word counts only with a unit, or after a word for a level.
  const unitBefore = unit === "" && /[)\]] ?$/.test(before) && levelUnitOf(before) !== undefined;
  const isDose =
    hasUnit || unitBefore || /^(c|conc\.?|concentration|dose)? ?=? ?$/i.test(before) || endsLikeDrug(before);
  if (isDose && !hasUnit && isForeignUnit(unit)) return without("is not a mass per volume");
  const level = isDose ? amountOf(rest, unitBefore ? { ...context, header: before } : context) : undefined;
  if (level === undefined) return isStated ? without(SEVERAL) : undefined;
  const drugAfter = hasUnit ? drugIn(unit.replace(/\(.*/, ""))?.match(/^\p{L}{3,}$/u)?.[0] : undefined;
  return { drug: drugIn(before) ?? drugAfter, level };
}

/** The doses that a curve's label states: none for a control, and undefined if it does not tell. */
export function dosesIn(label: string, context: LevelContext): Dose[] | undefined {
  if (isVehicle(label)) return [];
  const text = isNumeric(label) ? label : label.replace(REPLICATE_TAG, "").replace(/log ?10/i, "");
  // "Control 2" is a second control, but "positive control, 2 mg/l" is dosed.
  if (isControl(label) && !/\d ?([mμun]c?g|[x×] ?mic)/i.test(text)) return [];
  const parts = text.split(/(?<!\de)\+|(?<=l|mic) (?:and|&|plus) /i).map((part) => part.trim());
  const doses = parts.filter((part) => parts.length === 1 || !isControl(part)).map((part) => doseIn(part, context));
  return doses.every((dose) => dose !== undefined) ? doses : undefined;
}

/** Whether a label is a dose, even one in a unit that cannot be converted. */
export function statesDose(label: string): boolean {
  const remarks = new Remarks();
  try {
    return dosesIn(label, { header: "", mark: ".", mic: 1, remarks }) !== undefined || remarks.list().length > 0;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}
