// The assays that are a series of runs: kill against level, MBEC against thickness, dose fractionation, checkerboard.
import { sampleCorrelation } from "simple-statistics";
import { inSetting } from "../../fit/candidates/scenario.ts";
import { atLevels } from "../../fit/least-levels.ts";
import { LOWEST_SHOWN } from "../../fit/result.ts";
import { survivals, type Work } from "../../fit/work.ts";
import { bulkCurve } from "../../model/common/dosing.ts";
import { exposureOf } from "../../model/common/exposure.ts";
import { rounded } from "../../model/results.ts";
import type { Scenario } from "../../scenario/types.ts";
import { type Banded, banded, inRows } from "../subject.ts";
import { eradicating, HIGHEST_MULTIPLE, HOURS, inBroth, inFilm, type Tested } from "./endpoints.ts";

/** In MICs. */
const LEVELS = [0.1, 0.25, 0.5, 0.7, 1, 1.4, 2, 4, 10, 30, 100, 300, 1000, HIGHEST_MULTIPLE];
const BOARD = { broth: [0, 0.125, 0.25, 0.5, 1, 2], layers: [0, 0.5, 1, 2, 8, 32] };
/** µm */
const THICKNESSES = [12.5, 25, 50, 100, 200, 400];
/** A day's AUC over the MIC, in hours, and the hours between the doses that share it. */
const [AUCS, GAPS] = [
  [12, 36, 108, 324],
  [24, 12, 8, 4, 2],
];
/** Hours, for a drug whose dosing has none. */
const USUAL_HALF_LIFE = 2;

/** For each change, the log10 survival after a day in each culture. */
async function ends(
  work: Work,
  cultures: readonly Scenario[],
  changes: readonly ((cells: Scenario) => Scenario)[],
  stage: string,
): Promise<number[][]> {
  const curves = await survivals(
    work,
    changes.flatMap((change) => cultures.map(change)),
    [HOURS],
    stage,
  );
  return inRows(
    curves.map(([end]) => end),
    cultures.length,
  );
}

export interface LevelKill {
  readonly level_mg_l: number;
  readonly broth: Banded;
  readonly film: Banded;
}

export async function killByLevel(work: Work, { drug, cultures, units }: Tested): Promise<LevelKill[]> {
  const levels = LEVELS.map((multiple) => rounded(multiple * units[0], 5));
  const inSystem = (system: typeof inBroth): Promise<number[][]> =>
    ends(
      work,
      cultures,
      levels.map((level) => (cells) => atLevels(system(cells), { [drug]: level })),
      "kill against level",
    );
  const [broth, film] = [await inSystem(inBroth), await inSystem(inFilm)];
  return levels.map((level_mg_l, at) => ({ level_mg_l, broth: banded(broth[at]), film: banded(film[at]) }));
}

export interface ThicknessMbec {
  readonly thickness_um: number;
  readonly mbec_mg_l: Banded;
}

export async function mbecByThickness(work: Work, { drug, cultures, units }: Tested): Promise<ThicknessMbec[]> {
  // A cap or erosion would bring all these films to one height.
  const films = THICKNESSES.flatMap((thickness) =>
    cultures.map((cells) => inSetting(inFilm(cells), { thickness, detachment: { erosion: 0 } }, 0)),
  );
  const tested = { drug, cultures: films, units: THICKNESSES.flatMap(() => units) };
  const levels = inRows(await eradicating(work, tested, "MBEC against thickness", 2), cultures.length);
  return THICKNESSES.map((thickness_um, at) => ({ thickness_um, mbec_mg_l: banded(levels[at]) }));
}

export const INDICES = {
  auc_over_mic_h: "AUC/MIC",
  peak_over_mic: "peak/MIC",
  share_above_mic: "time above the MIC",
} as const;
export type Index = keyof typeof INDICES;

export interface Fractionation {
  readonly half_life_h: number;
  readonly regimens: readonly (Readonly<Record<Index, number>> & { every_h: number; log10_survival: Banded })[];
  /** The square of the rank correlation of each index with the kill. */
  readonly explained: Readonly<Record<Index, Banded>>;
  /** `null` if the regimens hardly differ in their kill. */
  readonly best: Index | null;
}

/** log10. Regimens that all lie within this tell no index from another. */
const LEAST_RANGE = 0.05;

function explainedBy(index: readonly number[], survival: readonly number[]): number {
  if (Math.max(...survival) - Math.min(...survival) < LEAST_RANGE) return 0;
  const ranks = (values: readonly number[]): number[] =>
    values.map((value) => values.reduce((sum, other) => sum + Math.sign(value - other), 0));
  return sampleCorrelation(ranks(index), ranks(survival)) ** 2 || 0;
}

export async function fractionate(
  work: Work,
  { drug, cultures, units: [unit] }: Tested,
  system: typeof inBroth,
): Promise<Fractionation> {
  const own = cultures[0].drugs[drug];
  const halfLife = [own.dosing].flat().find((regimen) => "peak" in regimen)?.halfLife ?? USUAL_HALF_LIFE;
  const regimens = AUCS.flatMap((auc) =>
    GAPS.map((every) => {
      const shape = { peak: 1, halfLife, every, from: 0, infusion: 0 };
      const dosing = { ...shape, peak: (auc * unit) / bulkCurve(shape).area(0, HOURS) };
      const exposure = exposureOf({ ...own, dosing, referenceConcentration: unit }, 0, HOURS);
      const indices = {
        auc_over_mic_h: auc,
        peak_over_mic: rounded(exposure.peak_mg_l / unit, 4),
        share_above_mic: rounded(exposure.time_above_reference_h / HOURS, 4),
      };
      return { dosing, indices };
    }),
  );
  const changes = regimens.map(({ dosing }) => (cells: Scenario) => {
    const alone = atLevels(system(cells), {});
    return { ...alone, drugs: alone.drugs.with(drug, { ...alone.drugs[drug], dosing }) };
  });
  const left = await ends(work, cultures, changes, "dose fractionation");
  const names = Object.keys(INDICES) as Index[];
  const explained = names.map((name) => {
    const index = regimens.map(({ indices }) => indices[name]);
    return banded(
      cultures.map((_, culture) =>
        explainedBy(
          index,
          left.map((row) => row[culture]),
        ),
      ),
    );
  });
  const shares = explained.map(({ value }) => value ?? 0);
  return {
    half_life_h: halfLife,
    regimens: regimens.map(({ dosing, indices }, at) => ({
      every_h: dosing.every,
      ...indices,
      log10_survival: banded(left[at]),
    })),
    explained: Object.fromEntries(names.map((name, at) => [name, explained[at]])) as Fractionation["explained"],
    best: Math.max(...shares) > 0 ? names[shares.indexOf(Math.max(...shares))] : null,
  };
}

export interface Well {
  readonly levels_mg_l: readonly [number, number];
  readonly log10_survival: Banded;
  /** log10 kill beyond Bliss independence, under which the drugs' log10 reductions from the control add up. */
  readonly excess_over_bliss: Banded;
}

/** Of the first two drugs, whose MICs are `units`. */
export async function checkerboard(
  work: Work,
  cultures: readonly Scenario[],
  units: readonly number[],
  system: typeof inBroth,
): Promise<Well[]> {
  const multiples = BOARD[system === inBroth ? "broth" : "layers"];
  const wells = multiples.flatMap((one) =>
    multiples.map((other) => [rounded(one * units[0], 3), rounded(other * units[1], 3)] as const),
  );
  const changes = wells.map(
    ([one, other]) =>
      (cells: Scenario) =>
        atLevels(system(cells), { 0: one, 1: other }),
  );
  const left = await ends(work, cultures, changes, "the checkerboard");
  return wells.map((levels_mg_l, well) => {
    const column = well % multiples.length;
    const excess = left[well].map((both, culture) => {
      const independent = left[well - column][culture] + left[column][culture] - left[0][culture];
      return Number((Math.max(LOWEST_SHOWN, independent) - Math.max(LOWEST_SHOWN, both)).toFixed(3)) + 0;
    });
    return { levels_mg_l, log10_survival: banded(left[well]), excess_over_bliss: banded(excess) };
  });
}
