// The scenario in which the simulator's cells are the well-mixed cell of hazards.ts.
import { rounded } from "../../model/results.ts";
import { applyOverrides } from "../../scenario/overrides.ts";
import { findPreset, REFERENCE_ENERGY } from "../../scenario/presets.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import type { Scenario } from "../../scenario/types.ts";
import { testedLevels } from "../data/curves.ts";
import { type Dosing, dosingOf, durationFor, lastTime, micOf, NO_DOSE } from "../data/study.ts";
import type { Values } from "./model.ts";
import type { Observations } from "./observations.ts";

export const HAZARD = "initial.hazard";
export const DILUTION = "parameters.epsBaseRate";
export const TOLERANT = "tolerantFraction";
/** One cell of the largest film that still runs in seconds. */
export const LEAST_TOLERANT = 1e-6;

/** In seconds. Each divides the times at which labs take samples. */
const STEPS = [1, 2, 5, 10, 15, 30, 60, 150, 300, 900, 1800, 3600];
const FEWEST_STEPS = 1000;
const LARGEST_DECAY_STEP = 0.025;
const [FEWEST_CELLS, WIDEST_FILM] = [2000, 10_000];

/** Before any fit. The energy is that at which an `active` drug has its stated toxicity. */
export function bathScenario(name: string, observations: Observations): Scenario {
  const duration = durationFor(lastTime(observations.series));
  const step = `${STEPS.findLast((seconds) => seconds * FEWEST_STEPS <= 3600 * duration)} s`;
  const energy = REFERENCE_ENERGY.active ?? 0;
  const drugs = observations.drugs.map((drug) => {
    const levels = testedLevels(observations.series, drug);
    const { target = "all", referenceConcentration = levels.length > 0 ? levels[(levels.length - 1) >> 1] : 1 } =
      findPreset(drug) ?? {};
    return {
      name: drug,
      target,
      toxicity: 0,
      referenceConcentration: micOf(observations, drug) ?? referenceConcentration,
      dosing: NO_DOSE,
    };
  });
  return resolveScenario({
    name: `${name.slice(0, 180)}, fitted`,
    duration,
    step,
    film: { shape: "flat", width: 1, height: 1 },
    oxygen: {
      bulk: rounded((resolveScenario().parameters.oxygenHalfSaturation * energy) / (1 - energy), 6),
      frozen: true,
    },
    initial: { hazard: 0 },
    rules: { death: "expected", division: false },
    // No oxygen is used, all EPS stays with its cell, every cell is mature, and nothing degrades.
    parameters: { maxGrowthRate: 0, attachedEpsFraction: 1, maturityAging: 0, degradationCoefficient: 0 },
    drugs,
    output: { every: step },
  });
}

/** The share of cells that each drug cannot harm: its own, or else the one for all drugs. */
export const tolerantShares = (values: Values, drugs: number): number[] =>
  Array.from({ length: drugs }, (_, drug) => values[`drugs.${drug}.${TOLERANT}`] ?? values[TOLERANT] ?? 0);

/**
 * The cells by the drugs that they withstand. The shares are nested: a cell that withstands the drug with the smaller
 * share withstands the others too. Curves of single drugs cannot show the overlap, and this promises the least.
 */
export function tolerantClasses(shares: readonly number[]): { share: number; spared: boolean[] }[] {
  const edges = [...new Set([0, ...shares, 1])].sort((a, b) => a - b);
  return edges.slice(1).map((edge, at) => ({ share: edge - edges[at], spared: shares.map((share) => share >= edge) }));
}

/** A thin slab in which the rarest tolerant share is a whole number of cells. */
function filmFor(shares: readonly number[]): { width: number; height: number } {
  const rare = [...new Set(shares)].filter((share) => share > 0);
  if (rare.length === 0) return { width: 1, height: 1 };
  const rarest = Math.min(...rare);
  const wanted = rare.length > 1 ? Math.min(20 / rarest, 100_000) : 0;
  const cells = Math.ceil(Math.max(FEWEST_CELLS, wanted) * rarest) / rarest;
  const height = Math.ceil(cells / WIDEST_FILM);
  return { width: Math.round(cells / height), height };
}

/** The values with each tolerant share as the whole cells of the film give it. */
export function inWholeCells(values: Values, drugs: number): Values {
  const { width, height } = filmFor(tolerantShares(values, drugs));
  const whole = (share: number): number => Math.round(share * width * height) / (width * height);
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, name.endsWith(TOLERANT) ? whole(value) : value]),
  );
}

export const dosingOverrides = ({ drugs }: Scenario, dosing: Dosing): [string, unknown][] =>
  drugs.map(({ name }, drug) => [`drugs.${drug}.dosing`, dosingOf(dosing, name.toLowerCase())]);

/** The simulator's error in H grows as (b Δt)², and shows only in a deep kill, which a tolerant fraction prevents. */
function stepFor({ step }: Scenario, b: number, shares: readonly number[]): number {
  return shares.includes(0) ? step / Math.max(1, Math.ceil((b * step) / LARGEST_DECAY_STEP)) : step;
}

export function fittedScenario(base: Scenario, values: Values, dosing: Dosing): Scenario {
  const shares = tolerantShares(values, base.drugs.length);
  const classes = tolerantClasses(shares).filter(({ spared }) => spared.includes(true));
  const strains = classes.map(({ share, spared }, at) => ({
    name: at === 0 ? "tolerant" : `tolerant_${at + 1}`,
    fraction: rounded(share, 6),
    drugs: Object.fromEntries(base.drugs.filter((_, drug) => spared[drug]).map(({ name }) => [name, { toxicity: 0 }])),
  }));
  return resolveScenario(
    applyOverrides(base, [
      ...Object.entries(values).filter(([name]) => !name.endsWith(TOLERANT)),
      ["film", { ...base.film, ...filmFor(shares) }],
      ["strains", strains],
      ["step", stepFor(base, values[DILUTION] ?? 0, shares)],
      ...dosingOverrides(base, dosing),
    ]),
  );
}
