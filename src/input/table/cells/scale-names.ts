// What a header says of the scale of its values.
import type { Scale } from "../options.ts";
import { naming, words } from "./names.ts";

const isLog = naming("log|lg|lr[vf]?");
const hasFallWord = naming(
  "reductions?|reduktion\\S*|reduccion|reducao|riduzione|(?<=log (10 )?)(red|r$)|rf|lr[vf]?|kill|killing|killed|drop|decrease|decline|loss|inactivation|eradication",
);
/** By a word, or by a formula such as log(N0/N) or -log S. */
export const isReduction = (name: string): boolean =>
  hasFallWord(name) || /^- ?l(og|g|n)|\b(N|CFU)_?[0o] ?\/ ?(N|CFU)/i.test(name);
/** The % of "0.1% DMSO" is not that of the values. */
export const isPercentage = (name: string): boolean => /(?<!\d ?)%|percent|pct/i.test(name);
const isDead = naming("dead|killed|death");
export const isCount = naming("cfus?|ufc|kbe");
const SCALE_NAMES: readonly [Scale, (name: string) => boolean][] = [
  ["ln", naming("ln|loge|log e|natural log")],
  ["log10", isLog],
  [
    "dead-fraction",
    (name) => (isPercentage(name) || naming("fraction|share")(name)) && (isDead(name) || hasFallWord(name)),
  ],
  ["survival", (name) => isPercentage(name) && (isCount(name) || naming("cells|survivors")(name))],
  ["cfu", isCount],
  [
    "survival",
    naming("survival|surviving|viability|(fraction|%|percent) (alive|live|viable)|(live|viable) (fraction|%)"),
  ],
  [
    "cfu",
    naming("counts?|colony|colonies|kolonien|koloniezahl|keimzahl|colonias|colonie|kolonies|cells|bacteria|survivors"),
  ],
];

export const scaleNamed = (name: string): Scale | undefined => SCALE_NAMES.find(([, test]) => test(name))?.[0];

/** Whether a count is of a whole sample, as "CFU/ml" is, and not of one plate. */
export const isPerSample = (name: string): boolean =>
  /(cfus?|ufc|kbe|counts?|cells|bacteria|colonies)( \d+ \d+| x)* (per )?(ml|l|cm|mm|m?g|peg|coupon|dis[ck]|well|lung|thigh)\b/.test(
    words(name),
  );

/** The factor in a header such as "CFU (×10^6)" or "cfu, millions". "× 10^-6" says what was done to the count. */
export function multiplierIn(name: string): number {
  const power = /(?:10\^|\b1e\+?|[x×] ?10(?:e|\^-))(\d+)(?!\d| ?[mμun]c?g)/i.exec(name)?.[1];
  if (power) return 10 ** Number(power);
  // "× 106" has lost its raised digit.
  const [, zeros, lost] = (isPerSample(name) && /[x×] ?1(?:(00+)|0([2-9]))\b(?! ?(?:[mμun]c?g|mic))/i.exec(name)) || [];
  if (zeros ?? lost) return 10 ** (zeros?.length ?? Number(lost));
  return naming("millions?")(name) ? 1e6 : naming("thousands?")(name) ? 1e3 : 1;
}

/** No culture has 10^13 cells in a millilitre, and none starts a kill curve with 13. */
export const LARGEST_LOG10 = 13;
