// A study as the simulator's systems are fitted to it: raw values, sorted into experiments and conditions.
// It is plain data, so that it can go to other threads.
import { mean } from "simple-statistics";
import { groupBy } from "../../input/table/lists.ts";
import { isFraction } from "../../input/table/options.ts";
import { findPreset, presetUnder } from "../../scenario/presets.ts";
import {
  checkCurves,
  countsAtZero,
  type DosedCurve,
  drugsOf,
  isLinear,
  type Observation,
  observationOf,
  startsIn,
  testedLevels,
} from "./curves.ts";
import { type Dosing, isControl, lastTime, micOf, type Setting, type Study } from "./study.ts";

export interface Experiment extends Omit<Setting, "experiment"> {
  readonly name: string;
  /** log10 of its mean count at time 0; 0 for fractions. */
  readonly start: number;
  /** Whether it has an untreated curve of a growing broth, which shows that day's growth. */
  readonly showsGrowth: boolean;
}

/** One run of the simulator. Curves that repeat it share it. */
export interface Condition {
  readonly experiment: number;
  readonly dosing: Dosing;
}

export interface Series {
  readonly condition: number;
  /** Replicates at one time are one point, since they share whatever the model misses. */
  readonly points: readonly Observation[];
}

export interface TestedDrug {
  readonly name: string;
  /** mg/l: the MIC where that was given, else a preset's, else the middle level tested. */
  readonly reference: number;
  /** The different peaks, ascending. */
  readonly levels: readonly number[];
}

export interface Data {
  readonly name: string;
  /** Residuals are taken between shares, not between logs. */
  readonly linear: boolean;
  /** Each experiment's count at time 0 is fitted too. Fractions start at 1. */
  readonly counts: boolean;
  /** A dead share is 1 − survival only while no cell is born. */
  readonly grows: boolean;
  /** Whether drugs may act by ageing. */
  readonly ages: boolean;
  readonly hours: number;
  readonly drugs: readonly TestedDrug[];
  readonly experiments: readonly Experiment[];
  readonly conditions: readonly Condition[];
  /** One for each curve of `checkCurves`. */
  readonly series: readonly Series[];
  /** Variances: of the curves' counts at time 0 within an experiment, and of replicates about their mean. */
  readonly startScatter: number;
  readonly replicateScatter: number;
}

export const dosingKey = ({ dosing }: { dosing: Dosing }): string => JSON.stringify(Object.entries(dosing).sort());

const NAMES_A_DAY = /^(date|day|exp(t|eriment)?|batch)(?![a-z])/i;

/**
 * The labels that tell experiments apart: those so named, and those under which curves of different dosings come together, as under a date
 * or a day. A label that names a level or a flask does not, and nor does a drug's name, unless each has its own control.
 */
function experimentLabels(curves: readonly DosedCurve[]): string[] {
  const keyOf = (names: readonly string[]) => (curve: DosedCurve) =>
    JSON.stringify(names.map((name) => curve.labels?.[name]));
  const controlled = curves.some(isControl);
  const isExperiment = (some: readonly DosedCurve[]): boolean =>
    new Set(some.map(dosingKey)).size > 1 && (!controlled || some.some(isControl));
  const names = [...new Set(curves.flatMap(({ labels = {} }) => Object.keys(labels)))].sort();
  const chosen: string[] = [];
  for (const name of names) {
    const groups = [...groupBy(curves, keyOf([...chosen, name])).values()];
    const splits = groups.length > groupBy(curves, keyOf(chosen)).size;
    // A day may have lost its control, but most must be whole.
    const whole = 3 * groups.filter(isExperiment).flat().length > 2 * curves.length;
    if (splits && (whole || NAMES_A_DAY.test(name))) chosen.push(name);
  }
  return chosen;
}

function pooledVariance(groups: readonly (readonly number[])[]): number {
  let [squares, freedom] = [0, 0];
  for (const group of groups.filter(({ length }) => length > 1)) {
    const middle = mean([...group]);
    squares += group.reduce((sum, value) => sum + (value - middle) ** 2, 0);
    freedom += group.length - 1;
  }
  return freedom > 0 ? squares / freedom : 0;
}

function testedDrug(study: Study, curves: readonly DosedCurve[], name: string): TestedDrug {
  const levels = testedLevels(curves, name);
  const preset = findPreset(name) ?? presetUnder("laboratory", name);
  const middle = Math.max(1e-9, levels[(levels.length - 1) >> 1] ?? 1);
  return {
    name,
    levels: levels.length > 0 ? levels : [1],
    reference: micOf(study, name) ?? preset?.referenceConcentration ?? middle,
  };
}

export function sortStudy(study: Study, ages: boolean): Data {
  const curves = checkCurves(study);
  const [linear, counts] = [isLinear(study), !isFraction(study.scale)];
  const labels = experimentLabels(curves.filter(({ experiment }) => experiment === undefined));
  const nameOf = ({ experiment, labels: own = {} }: DosedCurve): string =>
    experiment ?? labels.flatMap((name) => own[name] ?? []).join(" / ");
  const groups = [
    ...groupBy(curves, (curve) =>
      JSON.stringify([nameOf(curve), curve.culture ?? "growing", curve.thickness, curve.detachment]),
    ).values(),
  ];
  const startOf = startsIn(study);
  const experiments = groups.map((some): Experiment => {
    const [{ culture = "growing", thickness, detachment }] = some;
    const kind = thickness !== undefined ? `film of ${thickness} µm` : culture !== "growing" && culture;
    return {
      name: [nameOf(some[0]), kind].filter(Boolean).join(", "),
      ...{ culture, thickness, detachment },
      start: startOf(...some),
      showsGrowth: !kind && some.some(isControl),
    };
  });
  const conditions = new Map<string, Condition & { index: number }>();
  const replicates = curves.map(({ points }) => [
    ...groupBy(
      points.map((point) => observationOf(point, linear)),
      ({ time }) => time,
    ).values(),
  ]);
  const series = curves.map((curve, index): Series => {
    const experiment = groups.findIndex((some) => some.includes(curve));
    const key = experiment + dosingKey(curve);
    const condition = conditions.get(key) ?? { experiment, dosing: curve.dosing, index: conditions.size };
    conditions.set(key, condition);
    const points = replicates[index].map((same) => ({
      time: same[0].time,
      value: mean(same.map(({ value }) => value)),
      censored: 2 * same.filter(({ censored }) => censored).length >= same.length,
    }));
    return { condition: condition.index, points };
  });
  const startsOf = (some: readonly DosedCurve[]): number[] =>
    some
      .map((curve) => countsAtZero([curve]))
      .filter(({ length }) => length > 0)
      .map(mean);
  return {
    name: study.name,
    ...{ linear, counts, ages, grows: study.scale !== "dead-fraction", hours: lastTime(curves) },
    drugs: drugsOf(curves).map((name) => testedDrug(study, curves, name)),
    ...{ experiments, conditions: [...conditions.values()], series },
    startScatter: counts ? pooledVariance(groups.map(startsOf)) : 0,
    replicateScatter: pooledVariance(
      replicates.flat().map((same) => same.flatMap(({ value, censored }) => (censored ? [] : value))),
    ),
  };
}

export const inFilm = ({ experiments, conditions }: Data, condition: number): boolean =>
  experiments[conditions[condition].experiment].thickness !== undefined;

export const hasFilms = ({ experiments }: Data): boolean =>
  experiments.some(({ thickness }) => thickness !== undefined);

/** With one experiment of each kind, a day's difference cannot be told from the parameters. */
export const comparesDays = ({ experiments }: Data): boolean =>
  new Set(experiments.map(({ culture, thickness }) => `${culture} ${thickness}`)).size < experiments.length;

/** The same study with only some of its curves. */
export const withSeries = (data: Data, keep: (series: Series, index: number) => boolean): Data => ({
  ...data,
  series: data.series.filter(keep),
});
