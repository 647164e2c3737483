// Means of log10 survival where some films died out. Leaving those out would hide the best killing, so each counts
// as its floor, the least that could have been seen, and the mean is marked as a bound.
import { type Outcome, type Success, succeeded } from "../store/outcome.ts";
import { type Estimate, NO_ESTIMATE, Tally } from "./statistics.ts";

export interface Bounded extends Estimate {
  /** How the true mean lies to the one given; "" if no film died out. */
  readonly bound: "" | "at most" | "at least" | "unknown";
}

export const isExtinct = ({ figures }: Success): boolean => figures.log10_survival === null;

const survivalOf = ({ figures, floor }: Success): number => figures.log10_survival ?? floor;

/** Floors hide the true spread, so a mean with any has no interval. */
function estimateOf(tally: Tally, extinct: number): Estimate {
  const estimate = tally.estimate();
  return extinct === 0 ? estimate : { ...NO_ESTIMATE, mean: estimate.mean };
}

/** The survival of a condition's replicates, and their log reduction, each against the control with its seed. */
export class SurvivalTally {
  extinct = 0;
  private readonly survivals = new Tally();
  private readonly reductions = new Tally();
  private readonly extinctInPairs = { treated: 0, control: 0 };

  get count(): number {
    return this.survivals.count;
  }

  add(outcome: Success, control: Outcome | undefined): void {
    this.survivals.add(survivalOf(outcome));
    this.extinct += Number(isExtinct(outcome));
    if (!control || !succeeded(control)) return;
    this.reductions.add(survivalOf(control) - survivalOf(outcome));
    this.extinctInPairs.treated += Number(isExtinct(outcome));
    this.extinctInPairs.control += Number(isExtinct(control));
  }

  survival(): Bounded {
    return { ...estimateOf(this.survivals, this.extinct), bound: this.extinct > 0 ? "at most" : "" };
  }

  reduction(): Bounded {
    const { treated, control } = this.extinctInPairs;
    if (treated > 0 && control > 0) return { ...NO_ESTIMATE, bound: "unknown" };
    const bound = treated > 0 ? "at least" : control > 0 ? "at most" : "";
    return { ...estimateOf(this.reductions, treated + control), bound };
  }
}
