// The well-mixed cell, run as a broth. It is a mature producer that does not grow, at a steady energy e, with all its
// EPS attached. Then b = k′, and what is left is linear in the damage. So H is the sum of a part from the cell's own
// ageing and a part from each drug, which is proportional to its toxicity; and each part can be run at any scale.
import type { Backend } from "../../model/backends.ts";
import { bulkCurve } from "../../model/common/dosing.ts";
import { type Stepping, survivalOf } from "../../model/survival.ts";
import type { Drug, Scenario } from "../../scenario/types.ts";
import { peakOf } from "../data/study.ts";

/** Shares of the duration: the shortest and the longest step, and the longest under a table of levels. */
const [SHORTEST, LONGEST, UNDER_A_TABLE] = [1 / 1536, 1 / 96, 1 / 384];
/** b Δt. The error in H is about a twelfth of its square; beyond the first, it is extrapolated away from two runs. */
const [PLAIN_DECAY, MOST_DECAY] = [0.1, 0.6];
/** Within those limits, a step is at most this share of the time since a dose changed. */
const STEP_SHARE = 1 / 16;
/** A table with more corners than this is a smooth curve, whose mean over a step is enough. */
const MOST_CORNERS = 100;
/** Keeps the cell's own H far from where its amount would underflow. */
const OWN_SCALE = 1e-4;
const REMEMBERED = 64;

export const energyOf = ({ oxygen, parameters }: Scenario): number =>
  oxygen.bulk / (oxygen.bulk + parameters.oxygenHalfSaturation);

/** A(e) */
export function activity({ target, referenceEnergy = 1 }: Drug, energy: number): number {
  if (target === "all") return 1;
  return target === "active" ? energy / referenceEnergy : referenceEnergy / (referenceEnergy + energy);
}

/** Steps are halves, quarters and so on of the longest, since few different lengths are fastest. */
function steppingFor(duration: number, b: number, all: readonly number[], split: number): Stepping {
  const corners = all.length > MOST_CORNERS ? [] : all;
  const longest = duration * (all.length > MOST_CORNERS ? UNDER_A_TABLE : LONGEST);
  return (time) => {
    const changed = corners.findLast((corner) => corner < time + 1e-9) ?? 0;
    const next = corners.find((corner) => corner >= time + 1e-9) ?? Number.POSITIVE_INFINITY;
    const wanted = Math.min(longest, MOST_DECAY / b, Math.max(SHORTEST * duration, STEP_SHARE * (time - changed)));
    return Math.min(next - time, longest / 2 ** Math.ceil(Math.log2(longest / wanted) - 1e-9) / split);
  };
}

type Acting = Pick<Drug, "equilibrationRate" | "saturation">;

/** One part of H in one bath: the cell that gives it, and the scale at which it does. */
interface Part {
  readonly hazard: number;
  readonly weibullAcceleration: number;
  readonly drugs: Drug[];
  readonly scale: number;
}

/** The baths of a study, one for each dosing. They run together, and a part of H is kept while it may be asked for again. */
export class Baths {
  private readonly baths: { scenario: Scenario; peaks: number[]; places: number[] }[] = [];
  /** Each time that any bath wants, with its place among them; and the times at which any level jumps or bends. */
  private readonly places = new Map<number, number>();
  private corners: number[] = [];
  private readonly kept = new Map<string, Float64Array[]>();
  private readonly backend: Backend;

  constructor(backend: Backend) {
    this.backend = backend;
  }

  /** Gives the bath's place in the results, which are at these times. */
  add(given: Scenario, times: readonly number[]): number {
    const scenario: Scenario = {
      ...given,
      system: "broth",
      broth: { inoculum: 1, capacity: 1e30, dilution: 0 },
      strains: [],
    };
    this.kept.clear();
    const { drugs, duration } = given;
    const corners = drugs.flatMap(({ dosing }) => bulkCurve(dosing).corners(duration));
    this.corners = [...new Set([...this.corners, ...corners])].sort((one, other) => one - other);
    for (const time of times) if (!this.places.has(time)) this.places.set(time, this.places.size);
    const places = times.map((time) => this.places.get(time) ?? 0);
    return this.baths.push({ scenario, places, peaks: drugs.map(({ dosing }) => peakOf(dosing, duration)) }) - 1;
  }

  /** H without a drug's harm, from h(0) = `hazard`. */
  own(b: number, hazard: number): Float64Array[] {
    return this.run(`${b} ${hazard}`, b, ({ drugs, parameters }) => ({
      hazard: OWN_SCALE * hazard,
      weibullAcceleration: OWN_SCALE * parameters.weibullAcceleration,
      ...{ drugs, scale: OWN_SCALE },
    }));
  }

  /** H from one drug, which acts as `acting` says, for s·A(e) = 1. */
  fromDrug(index: number, b: number, acting: Acting): Float64Array[] {
    const { saturation } = acting;
    const effect = (level: number): number =>
      saturation ? 1 / (1 + (saturation.halfMax / level) ** saturation.hill) : level;
    return this.run(JSON.stringify([index, b, acting]), b, ({ drugs, duration }, peaks) => {
      const strongest = effect(peaks[index]) / effect(drugs[index].referenceConcentration) || 1;
      const toxicity = 1 / (strongest * duration ** 3);
      const harming = drugs.with(index, { ...drugs[index], ...acting, target: "all", toxicity });
      return { hazard: 0, weibullAcceleration: 0, drugs: harming, scale: toxicity };
    });
  }

  private run(key: string, epsBaseRate: number, partOf: (bath: Scenario, peaks: number[]) => Part): Float64Array[] {
    const known = this.kept.get(key);
    if (known) return known;
    const parts = this.baths.map(({ scenario, peaks }) => partOf(scenario, peaks));
    const scenarios = parts.map(({ hazard, weibullAcceleration, drugs }, at) => {
      const { scenario } = this.baths[at];
      const parameters = { ...scenario.parameters, epsBaseRate, weibullAcceleration };
      return { ...scenario, initial: { ...scenario.initial, hazard }, parameters, drugs };
    });
    const { duration } = scenarios[0];
    const runIn = (split: number): Float64Array[] =>
      survivalOf(
        scenarios,
        [...this.places.keys()],
        this.backend,
        steppingFor(duration, epsBaseRate, this.corners, split),
      );
    const coarse = runIn(1);
    const fine = epsBaseRate * LONGEST * duration > PLAIN_DECAY ? runIn(2) : coarse;
    const hazards = this.baths.map(({ places }, at) =>
      Float64Array.from(
        places,
        (place) => (-Math.LN10 * (4 * fine[at][place] - coarse[at][place])) / 3 / parts[at].scale,
      ),
    );
    if (this.kept.set(key, hazards).size > REMEMBERED) this.kept.delete([...this.kept.keys()][0]);
    return hazards;
  }
}
