// The least level that does a thing, for many cultures at once; and with it the MIC.
import { CONCENTRATION } from "../scenario/schema.ts";
import type { Scenario } from "../scenario/types.ts";
import { NO_DOSE } from "./data/study.ts";
import { survivals, type Work } from "./work.ts";

/** The first look goes up in steps of at most this factor. Each later round cuts the step found into `PARTS`. */
const [FIRST_FACTOR, PARTS] = [3, 3];
/** Where even the lowest level does it, the search goes down to this share of that. */
const LOWEST_SHARE = 1e-4;

/** One level tried on the culture in that place. */
export type Trial = readonly [culture: number, level: number];

const between = (low: number, high: number, parts: number): number[] =>
  Array.from({ length: parts + 1 }, (_, at) => (at === parts ? high : low * (high / low) ** (at / parts)));

/**
 * For each range, the least level at which `excess` is 0 or less: 0 if none is needed, and infinity if the highest is
 * not enough. It looks from below, since more of a drug that stops growth may kill less.
 */
export async function leastLevels(
  ranges: readonly (readonly [low: number, high: number])[],
  excess: (trials: readonly Trial[]) => Promise<number[]>,
  rounds: number,
): Promise<number[]> {
  const tried = ranges.map((): { level: number; excess: number }[] => []);
  const bracket = (culture: number): (typeof tried)[number] => {
    const first = tried[culture].sort((one, other) => one.level - other.level).findIndex((trial) => trial.excess <= 0);
    return first < 0 ? [] : tried[culture].slice(Math.max(0, first - 1), first + 1);
  };
  let levels = ranges.map(([low, high]) => [
    0,
    ...between(Math.min(low, high), high, Math.max(1, Math.ceil(Math.log(high / low) / Math.log(FIRST_FACTOR)))),
  ]);
  for (let round = 0; round <= rounds; round++) {
    const trials = levels.flatMap((some, culture) => some.map((level): Trial => [culture, level]));
    for (const [at, value] of (await excess(trials)).entries())
      tried[trials[at][0]].push({ level: trials[at][1], excess: value });
    levels = ranges.map((_, culture) => {
      const [below, above] = bracket(culture).map(({ level }) => level);
      if (above === undefined) return [];
      return below > 0
        ? between(below, above, PARTS).slice(1, -1)
        : between(LOWEST_SHARE * above, above, 8).slice(0, -1);
    });
  }
  return ranges.map((_, culture) => {
    const [below, above] = bracket(culture);
    if (!above) return below ? 0 : Number.POSITIVE_INFINITY;
    return below.level + ((above.level - below.level) * below.excess) / (below.excess - above.excess);
  });
}

export const isLevel = (level: number): boolean => level > 0 && Number.isFinite(level);

/** Only the drugs that have a level here are given, each at that level throughout. */
export const atLevels = (scenario: Scenario, levels: Readonly<Record<number, number>>): Scenario => ({
  ...scenario,
  drugs: scenario.drugs.map((drug, at) => ({
    ...drug,
    dosing: levels[at] ? { constant: Math.min(CONCENTRATION.max, levels[at]), from: 0 } : NO_DOSE,
  })),
});

/** For each scenario, the least constant level of this drug alone that leaves this log10 survival at its end. */
export const levelsLeaving = (
  work: Work,
  scenarios: readonly Scenario[],
  {
    drug,
    survival,
    ranges,
    rounds,
    stage,
  }: { drug: number; survival: number; ranges: [number, number][]; rounds: number; stage: string },
): Promise<number[]> =>
  leastLevels(
    ranges.map(([low, high]) => [low, Math.min(CONCENTRATION.max, high)]),
    async (trials) => {
      const dosed = trials.map(([culture, level]) => atLevels(scenarios[culture], { [drug]: level }));
      return (await survivals(work, dosed, [scenarios[0].duration], stage)).map(([end]) => end - survival);
    },
    rounds,
  );

/** CFU/ml and hours. The MIC is the least level that leaves at most `visible` of the inoculum after that time. */
const MIC = { inoculum: 5e5, visible: 1e7, hours: 20 };

/** The scenario's cells in the broth of an assay. */
export const inAssayBroth = (scenario: Scenario, duration: number): Scenario => ({
  ...{ ...scenario, system: "broth", duration },
  broth: { ...scenario.broth, inoculum: MIC.inoculum, dilution: 0 },
});

export const MIC_REACH = 1e6;

/** In mg/l, looked for up to `MIC_REACH` times `near`. */
export const micsOf = (cultures: readonly Scenario[], drug: number, near: number, work: Work): Promise<number[]> =>
  levelsLeaving(
    work,
    cultures.map((cells) => inAssayBroth(cells, MIC.hours)),
    {
      ...{ drug, rounds: 4, stage: "MIC", survival: Math.log10(MIC.visible / MIC.inoculum) },
      ranges: cultures.map(() => [near / 30, near * MIC_REACH]),
    },
  );
