import type { Drug, Target } from "./types.ts";

export interface Preset {
  readonly target: Target;
  /** mg/l */
  readonly referenceConcentration: number;
  /** /h³. Illustrative: none is fitted to measurements. */
  readonly toxicity: number;
}

export const PRESETS: Readonly<Record<string, Preset>> = {
  levofloxacin: { target: "all", referenceConcentration: 0.78, toxicity: 0.015 },
  ciprofloxacin: { target: "all", referenceConcentration: 0.2, toxicity: 0.003 },
  gentamicin: { target: "all", referenceConcentration: 1.56, toxicity: 0.003 },
  ceftazidime: { target: "active", referenceConcentration: 3.13, toxicity: 0.001 },
  colistin: { target: "dormant", referenceConcentration: 2, toxicity: 0.02 },
};

/** e_ref in A(e). `all` does not use it. */
export const REFERENCE_ENERGY: Readonly<Record<Target, number | undefined>> = {
  all: undefined,
  active: 0.0042,
  dormant: 0.02,
};

export function findPreset(name: string): Preset | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(PRESETS, key) ? PRESETS[key] : undefined;
}

export const hasIllustrativeToxicity = (drug: Drug): boolean => findPreset(drug.name)?.toxicity === drug.toxicity;

/** The sentence that must go with any result that rests on a preset's toxicity; undefined if none does. */
export function illustrativeNote(drugs: readonly Drug[]): string | undefined {
  const names = drugs.filter(hasIllustrativeToxicity).map((drug) => drug.name);
  if (names.length === 0) return undefined;
  const subject =
    names.length === 1
      ? `toxicity of ${names[0]} is`
      : `toxicities of ${names.slice(0, -1).join(", ")} and ${names.at(-1)} are`;
  return `The ${subject} illustrative, not fitted to measurements. "biofilm fit" calibrates a drug to your own kill curves.`;
}
