// The parameters of each feature, with the range that is plausible before any data. All are positive, and are fitted
// as logarithms with a normal prior that has 95% of its weight in that range. The ranges are our judgement,
// and each holds the values of `defaults: laboratory`.
import { ACCLIMATION_TARGET } from "../../scenario/parameters.ts";
import { type Data, inFilm, type TestedDrug } from "../data/experiments.ts";
import { type Features, has } from "./features.ts";

export type Values = Readonly<Record<string, number>>;

/** What a day's or a flask's difference may act through. */
export const JITTERS = ["speed", "level", "growth", "survivors"] as const;

export interface Parameter {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  /** Of the logarithm: the prior's mean and SD, and the bounds that a scenario allows. */
  readonly centre: number;
  readonly spread: number;
  readonly least: number;
  readonly most: number;
  /** The experiment that would measure it. */
  readonly advice: string;
  readonly jitter?: (typeof JITTERS)[number];
  /** Set where it acts only in curves with this drug, or only in this experiment. */
  readonly drug?: number;
  readonly experiment?: number;
  /** Whether it shows only in a film. */
  readonly ofFilms?: boolean;
}

export const GROWTH = "parameters.maxGrowthRate";
export const CAPACITY = "broth.capacity";
export const DEAD_BREATHING = "parameters.deadRespirationHalfLife";
export const inoculumOf = (experiment: number): string => `experiments.${experiment}.inoculum`;
export const growthOf = (experiment: number): string => `experiments.${experiment}.growth`;
export const shareOf = (drug: number, drugs: number): string =>
  drugs > 1 ? `drugs.${drug}.tolerantFraction` : "tolerantFraction";

/** The scenario's key for what is searched in another form. */
export const keyOf = (name: string): string => name.replace(/restingShare$/, "restingRate").replace(/gain$/, "fold");

/** CFU/ml that stand for a start of 1, where the values are fractions or changes. */
const NOMINAL_INOCULUM = 1e6;
/** log10. Lower starts are changes, not counts. */
export const LEAST_COUNT = 1.5;

/** What turns the study's counts into CFU/ml. */
export const countScale = ({ experiments }: Data): number =>
  experiments.every(({ start }) => start < LEAST_COUNT) ? NOMINAL_INOCULUM : 1;

type Range = readonly [low: number, high: number];

function parameter(
  name: string,
  label: string,
  unit: string,
  [low, high]: Range,
  bounds: Range,
  advice: string,
  more: Partial<Parameter> = {},
): Parameter {
  const [least, most] = bounds.map(Math.log);
  const centre = Math.min(most, Math.max(least, Math.log(low * high) / 2));
  return { name, label, unit, centre, spread: Math.log(high / low) / (2 * 1.96), least, most, advice, ...more };
}

const CONTROL = "an untreated curve, sampled until it levels off";
const LATE = "late counts, at 24 to 48 h and with a low detection limit";

function drugParameters(
  features: Features,
  { name, levels }: TestedDrug,
  drug: number,
  { drugs, hours, linear }: Data,
): Parameter[] {
  const own = (
    key: string,
    label: string,
    unit: string,
    range: Range,
    bounds: Range,
    advice: string,
    jitter?: Parameter["jitter"],
  ): Parameter =>
    parameter(`drugs.${drug}.${key}`, `${name}: ${label}`, unit, range, bounds, `${name}: ${advice}`, { drug, jitter });
  const [lowest, highest] = [levels[0], levels[levels.length - 1]];
  const level = (key: string, label: string): Parameter =>
    own(
      key,
      label,
      "mg/l",
      [lowest / 4, highest * 4],
      [Math.max(1e-6, lowest / 1e4), Math.min(1e7, Math.max(1e-3, highest * 1e4))],
      "more levels, close together around the MIC",
      "level",
    );
  const hill = (key: string, of: string): Parameter =>
    own(key, `Hill exponent of the ${of}`, "", [0.7, 4], [0.2, 10], "more levels, close together around the MIC");
  const early = "counts in the first hours, at a high level";
  const [kills, ages] = [has(features, "kill", drug), has(features, "ageing", drug)];
  return [
    kills && [
      own("kill.rate", "fastest kill", "/h", [0.3, 30], [1e-5, 1e3], early, "speed"),
      level("kill.halfMax", "half-maximal level of the kill"),
      hill("kill.hill", "kill"),
      own(
        "kill.restingShare",
        "kill of resting cells, over that of growing ones",
        "",
        [1e-5, 0.5],
        [1e-6, 2],
        "a kill curve of a starved culture, or of a film",
      ),
    ],
    ages && own("toxicity", "toxicity", "/h³", [1 / hours ** 3, 1e5 / hours ** 3], [1e-12, 1e6], early, "speed"),
    has(features, "saturation", drug) && [
      level("saturation.halfMax", "half-maximal level of the ageing"),
      hill("saturation.hill", "ageing"),
    ],
    has(features, "stasis", drug) && level("inhibition", "level that halves the conductance"),
    has(features, "uptake", drug) &&
      own(
        "equilibrationRate",
        "uptake rate",
        "/h",
        [0.05, 20],
        [1e-3, 1e3],
        "a short pulse, with counts after the drug is washed out",
      ),
    has(features, "adaptation", drug) && [
      own(
        "adaptation.rate",
        "rate of adaptation",
        "/h",
        [0.03, 3],
        [1e-4, 100],
        "a second dose, some hours after the first",
      ),
      own(
        "adaptation.gain",
        "rise of the half-maximal level on adapting",
        "-fold",
        [1, 100],
        [1e-3, 1e5],
        "a second, higher dose, some hours after the first",
      ),
      own(
        "adaptation.reversal",
        "reversal of adaptation",
        "/h",
        [0.003, 0.3],
        [1e-5, 100],
        "a second dose, after a day without the drug",
      ),
    ],
    has(features, "resistance", drug) && [
      own(
        "resistant.fraction",
        "resistant share",
        "",
        [1e-8, 1e-3],
        [1e-14, 0.05],
        "plating the inoculum on the drug",
        "survivors",
      ),
      own(
        "resistant.gain",
        "rise of the resistant strain's MIC",
        "-fold",
        [2, 300],
        [0.01, 1e6],
        "the MIC of the cells that regrow",
      ),
      own("resistant.growth", "resistant strain's growth, over the wild type's", "", [0.5, 1.1], [0.02, 1.5], LATE),
    ],
    features.includes("persisters") &&
      (kills || ages) && {
        ...own("", "persister share", "", linear ? [0.005, 0.6] : [1e-6, 0.1], [1e-12, 0.95], LATE, "survivors"),
        name: shareOf(drug, drugs.length),
      },
    features.includes("persisters") &&
      kills &&
      own("persisterRate", "fastest kill of persisters", "/h", [3e-4, 1], [1e-6, 100], LATE),
  ].flatMap((found) => found || []);
}

function experimentParameters(data: Data): Parameter[] {
  const several = data.grows && data.experiments.filter(({ showsGrowth }) => showsGrowth).length > 1;
  return data.experiments.flatMap(({ name, start, showsGrowth }, experiment) => {
    const [prefix, count] = [name === "" ? "" : `${name}: `, 10 ** start];
    const more = { experiment };
    return [
      data.counts &&
        parameter(
          inoculumOf(experiment),
          `${prefix}count at time 0`,
          "",
          [count / 10, count * 10],
          [count / 1e3, count * 1e3],
          "a count at time 0",
          more,
        ),
      several &&
        showsGrowth &&
        parameter(
          growthOf(experiment),
          `${prefix}growth, over the usual`,
          "",
          [1 / 2.5, 2.5],
          [1e-3, 10],
          CONTROL,
          more,
        ),
    ].flatMap((found) => found || []);
  });
}

export function parametersOf(features: Features, data: Data): Parameter[] {
  // A film's counts are by area, and say nothing of a broth's capacity.
  const broths = data.series.filter(({ condition }) => !inFilm(data, condition));
  const highest = broths.reduce(
    (most, { points }) => points.reduce((high, { value }) => Math.max(high, value), most),
    0,
  );
  const capacity = Math.min(1e20, Math.max(2e9, data.linear ? 0 : 2 * countScale(data) * 10 ** highest));
  const regrowth = "a pulse, with counts for a day after the drug is washed out";
  return [
    data.grows && [
      parameter(GROWTH, "fastest growth", "/h", [0.1, 3], [1e-4, 5], CONTROL, { jitter: "growth" }),
      parameter(CAPACITY, "capacity", "CFU/ml", [capacity / 10, capacity * 10], [1, 1e25], CONTROL),
    ],
    parameter(
      DEAD_BREATHING,
      "half-life of the dead cells' respiration",
      "h",
      [1, 100],
      [1e-3, 1e5],
      "a kill curve of a film of known thickness, over two days or more",
      { ofFilms: true },
    ),
    features.includes("lag") &&
      parameter(
        "initial.acclimation",
        "acclimation at the start",
        "",
        [0.03, 1.3],
        [1e-4, ACCLIMATION_TARGET],
        "early counts of an untreated culture",
      ),
    features.includes("loss") && parameter("initial.hazard", "initial hazard", "/h", [0.01, 1], [1e-6, 100], CONTROL),
    features.includes("decay") &&
      parameter("parameters.epsBaseRate", "decay of damage and hazard", "/h", [0.02, 2], [1e-4, 3], regrowth),
    features.includes("persisters") && [
      parameter("persisters.switchOut", "waking of persisters", "/h", [0.003, 2], [1e-6, 100], regrowth),
      parameter(
        "persisters.inflow",
        "making of persisters, over what keeps their share",
        "",
        [0.1, 10],
        [1e-4, 1e3],
        "a second dose, after the survivors have regrown",
      ),
    ],
    data.drugs.flatMap((drug, index) => drugParameters(features, drug, index, data)),
    experimentParameters(data),
  ].flatMap((found) => found || []);
}
