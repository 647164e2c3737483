// The parameters that a single cell can be fitted by, with their bounds.
import type { Scenario } from "../../scenario/types.ts";
import { testedLevels } from "../data/curves.ts";
import { isControl } from "../data/study.ts";
import { DILUTION, HAZARD, LEAST_TOLERANT, TOLERANT } from "./bath-scenario.ts";
import type { Parameter } from "./model.ts";
import type { Observations } from "./observations.ts";

export interface Candidate extends Parameter {
  /** Whether the design of the study can show it at all. */
  readonly eligible: boolean;
}

export const isToxicity = ({ name }: Parameter): boolean => name.endsWith(".toxicity");

/** Any curve passes through two levels, so a third is needed before its shape is believed. */
const LEVELS_FOR_SATURATION = 3;
const STEEPEST_HILL = 4;
const HALF_DECADES = Array.from({ length: 27 }, (_, at) => 10 ** (at / 2 - 8));

/** /h. A process much slower than the experiment cannot be told from none, and would never end in a prediction. */
const slowestRate = (pace: number): number => 0.04 * Math.min(1, pace);

const tolerant = (name: string, label: string, eligible: boolean): Candidate => ({
  ...{ name, label, unit: "", eligible },
  ...{ low: LEAST_TOLERANT, high: 0.99, starts: [0.1, 1e-3, 1e-5] },
});

function drugParameters(drug: string, index: number, observations: Observations, pace: number): Candidate[] {
  const levels = testedLevels(observations.series, drug);
  const [lowest = 1, highest = 1] = [levels[0], levels.at(-1)];
  const named = (key: string, label: string, unit: string): Pick<Parameter, "name" | "label" | "unit"> => ({
    name: `drugs.${index}.${key}`,
    label: `${drug}: ${label}`,
    unit,
  });
  const saturates = levels.length >= LEVELS_FOR_SATURATION;
  const halfMax = named("saturation.halfMax", "half-maximal level", "mg/l");
  return [
    { ...named("toxicity", "toxicity", "/h³"), low: 1e-9, high: 1e6, starts: HALF_DECADES, eligible: true },
    {
      ...named("equilibrationRate", "uptake rate", "/h"),
      low: slowestRate(pace),
      high: 100 * pace,
      starts: [0.1 * pace, 3 * pace],
      eligible: true,
    },
    {
      ...halfMax,
      low: Math.max(1e-9, lowest / 100),
      high: Math.min(1e7, highest * 100),
      starts: [lowest / 3, highest],
      eligible: saturates,
    },
    {
      ...named("saturation.hill", "Hill exponent", ""),
      low: 0.5,
      high: STEEPEST_HILL,
      starts: [1, 2.5],
      eligible: saturates,
      needs: halfMax.name,
    },
    tolerant(`drugs.${index}.${TOLERANT}`, `${drug}: tolerant fraction`, observations.drugs.length > 1),
  ];
}

export function cellParameters({ duration }: Scenario, observations: Observations): Candidate[] {
  /** Rates are bounded for a day's experiment, and scaled for a shorter or longer one. */
  const pace = 24 / duration;
  const { drugs, series } = observations;
  return [
    ...drugs.flatMap((drug, index) => drugParameters(drug, index, observations, pace)),
    tolerant(TOLERANT, "tolerant fraction", drugs.length > 0),
    {
      name: HAZARD,
      label: "initial hazard",
      unit: "/h",
      low: 1e-4,
      high: 100,
      starts: [0.03, 0.4],
      eligible: series.some(isControl),
    },
    {
      name: DILUTION,
      label: "decay of damage and hazard",
      unit: "/h",
      low: slowestRate(pace),
      high: Math.min(100, 20 * pace),
      starts: [0.29, 3 * pace],
      eligible: true,
    },
  ];
}
