// What a header says of the scale of its values.
import { naming } from "./headers.ts";
import type { Scale } from "./options.ts";

const isLog = naming("log|lg");
export const isReduction = naming("reduction|kill|killing|drop");
export const isCount = naming("cfus?|ufc|kbe");
const SCALE_NAMES: readonly [Scale, (name: string) => boolean][] = [
  ["ln", naming("ln|loge|log e|natural log")],
  ["log10", isLog],
  ["cfu", isCount],
  [
    "dead-fraction",
    naming("(dead|killed|death) (fraction|share|%|percent)|(fraction|share|%|percent) (of )?(dead|killed)"),
  ],
  [
    "survival",
    naming("survival|surviving|viability|(fraction|%|percent) (alive|live|viable)|(live|viable) (fraction|%)"),
  ],
  ["cfu", naming("counts?|colonies|cells|bacteria|survivors")],
];

export const scaleNamed = (name: string): Scale | undefined => SCALE_NAMES.find(([, test]) => test(name))?.[0];

/** The factor in a header such as "CFU (×10^6)" or "cfu, millions". */
export function multiplierIn(name: string): number {
  const power = /(?:10\^|\b1e\+?|[x×] ?10e)(\d+)/i.exec(name)?.[1];
  if (power) return 10 ** Number(power);
  return naming("millions?")(name) ? 1e6 : naming("thousands?")(name) ? 1e3 : 1;
}
