// The standard assays, for each drug of a scenario or a fit.

import { isLevel, micsOf } from "../../fit/least-levels.ts";
import { percent } from "../../fit/output/text.ts";
import type { Work } from "../../fit/work.ts";
import { rounded } from "../../model/results.ts";
import { VERSION } from "../../model/version.ts";
import { DISCLAIMER } from "../../output/page.ts";
import { significant } from "../../output/summary-text.ts";
import { InputError } from "../../scenario/errors.ts";
import { filmThickness, spreadNote } from "../../scenario/film.ts";
import { illustrativeNote } from "../../scenario/presets.ts";
import type { Scenario } from "../../scenario/types.ts";
import { type Banded, banded, fewer, type Subject } from "../subject.ts";
import { eradicating, inBroth, inFilm, killTimes, type Tested } from "./endpoints.ts";
import {
  checkerboard,
  type Fractionation,
  fractionate,
  killByLevel,
  type LevelKill,
  mbecByThickness,
  type ThicknessMbec,
  type Well,
} from "./series.ts";

/** Members behind the bands of the MBEC, and of the series. Films are slow; the broth's endpoints have all members. */
const [MEMBERS_IN_FILMS, MEMBERS_IN_SERIES] = [39, 19];

export type Endpoint = "mic_mg_l" | "mbc_mg_l" | "mbec_mg_l" | "mdk99_h" | "tolerance";

/** `tolerance` is the MBEC over the MBC. `null` stands for what is not reached. */
export interface DrugAssay extends Readonly<Record<Endpoint, number | null>> {
  readonly name: string;
  /** What multiples are of: the MIC or, where there is none, the reference concentration. */
  readonly unit_mg_l: number;
  /** From a fit: 90% of the members lie in each. */
  readonly bands?: Readonly<Record<Endpoint, Banded["band"]>>;
  /** From a fit: the share of the members that have an MBC. The band of `tolerance` is of those alone. */
  readonly share_with_mbc?: number;
  readonly levels: readonly LevelKill[];
  readonly thicknesses: readonly ThicknessMbec[];
  readonly fractionation: Fractionation;
}

/** assay.json */
export interface Assay {
  readonly name: string;
  readonly version: string;
  /** Of the fractionation and the checkerboard. */
  readonly system: "broth" | "layers";
  readonly thickness_um: number;
  readonly drugs: readonly DrugAssay[];
  readonly checkerboard?: readonly Well[];
  /** Sentences that must be shown with the figures. */
  readonly notes: readonly string[];
}

const withFewer = ({ drug, cultures, units }: Tested, count: number): Tested => ({
  drug,
  cultures: fewer(cultures, count),
  units: fewer(units, count),
});

async function assayDrug(
  work: Work,
  cultures: Tested["cultures"],
  drug: number,
  system: typeof inBroth,
): Promise<DrugAssay> {
  const { name, referenceConcentration } = cultures[0].drugs[drug];
  const mics = await micsOf(cultures, drug, referenceConcentration, work);
  const all = { drug, cultures, units: mics.map((mic) => (isLevel(mic) ? mic : referenceConcentration)) };
  const [films, series] = [MEMBERS_IN_FILMS, MEMBERS_IN_SERIES].map((count) => withFewer(all, count));
  const mbcs = await eradicating(work, { ...all, cultures: cultures.map(inBroth) }, "MBC", 4);
  const mbecs = await eradicating(work, { ...films, cultures: films.cultures.map(inFilm) }, "MBEC", 4);
  const tolerances = fewer(mbcs, MEMBERS_IN_FILMS).map((mbc, at) => (isLevel(mbc) ? mbecs[at] / mbc : Number.NaN));
  const withMbc = tolerances.slice(1).filter((ratio) => !Number.isNaN(ratio)).length / (tolerances.length - 1);
  const figures = Object.entries({
    mic_mg_l: banded(mics),
    mbc_mg_l: banded(mbcs),
    mbec_mg_l: banded(mbecs),
    mdk99_h: banded(await killTimes(work, all)),
    tolerance: banded(tolerances),
  });
  const each = <Key extends keyof Banded>(key: Key): Record<Endpoint, Banded[Key]> =>
    Object.fromEntries(figures.map(([endpoint, figure]) => [endpoint, figure[key]])) as Record<Endpoint, Banded[Key]>;
  return {
    ...{ name, ...each("value"), unit_mg_l: rounded(all.units[0], 5) },
    ...(cultures.length > 1 && { bands: each("band"), share_with_mbc: rounded(withMbc, 3) }),
    levels: await killByLevel(work, series),
    thicknesses: await mbecByThickness(work, series),
    fractionation: await fractionate(work, series, system),
  };
}

function notesOn(
  { name, mic_mg_l, mbc_mg_l, mbec_mg_l, unit_mg_l, share_with_mbc = 1 }: DrugAssay,
  { defaults }: Scenario,
): (string | false)[] {
  const instead = `so multiples are of its reference concentration, ${significant(unit_mg_l)} mg/l`;
  return [
    mic_mg_l === 0 &&
      `The broth does not grow to 1e7 CFU/ml in 20 h even without ${name}. Its MIC is then 0, ${instead}.${defaults === "paper" ? ' Cells grow in broth under "defaults: laboratory".' : ""}`,
    mic_mg_l === null && `No level of ${name} keeps the broth from growing, ${instead}.`,
    (mbc_mg_l === 0 || mbec_mg_l === 0) &&
      `The ${mbc_mg_l === 0 ? "broth" : "film"} loses 3 log10 in a day with no drug at all.`,
    share_with_mbc < 1 &&
      `In ${percent(1 - share_with_mbc)} of the members ${name} has no MBC, and so no tolerance. The band of the tolerance leaves them out.`,
  ];
}

export async function assayWith({ scenario, members, fit, notes }: Subject, work: Work): Promise<Assay> {
  if (scenario.drugs.length === 0) throw new InputError("drugs: there is none to assay.");
  const cultures = [scenario, ...members];
  const system = scenario.system === "broth" ? inBroth : inFilm;
  const drugs: DrugAssay[] = [];
  for (const drug of scenario.drugs.keys()) drugs.push(await assayDrug(work, cultures, drug, system));
  const units = drugs.map(({ unit_mg_l }) => unit_mg_l);
  const { erosion, maxHeight } = scenario.detachment;
  const said = [
    ...notes,
    ...drugs.flatMap((drug) => notesOn(drug, scenario)),
    scenario.system === "lattice" && "The film is assayed as layers: flat, and without chance.",
    spreadNote(scenario.film),
    (erosion > 0 || maxHeight !== undefined) && "Cells that detach from the film count as killed in its MBEC.",
    drugs.length > 2 && "The checkerboard is of the first two drugs.",
    fit?.ensemble.measured.thicknesses.length === 0 &&
      "No film was measured, so every figure of a film is beyond the data. Read its band, not its value.",
    ...(fit?.ensemble.drugs ?? []).map(
      ({ name, levels }) =>
        `${name} was measured up to ${significant(levels[levels.length - 1])} mg/l, for ${significant(fit?.ensemble.hours ?? 0)} h. Higher levels and later times are beyond the data.`,
    ),
    !fit && illustrativeNote(scenario.drugs),
    DISCLAIMER,
  ];
  return {
    ...{ name: scenario.name, version: VERSION, system: system === inBroth ? "broth" : "layers" },
    ...{ thickness_um: rounded(filmThickness(scenario.film), 4), drugs },
    ...(drugs.length > 1 && {
      checkerboard: await checkerboard(work, fewer(cultures, MEMBERS_IN_SERIES), units, system),
    }),
    notes: [...new Set(said.filter((note) => typeof note === "string"))],
  };
}
