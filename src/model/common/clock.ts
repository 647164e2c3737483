// When steps end and what is recorded then. All of it follows from the time alone, so a restored run keeps in step.
import { DEFAULT_SNAPSHOTS } from "../../scenario/resolve.ts";
import type { Scenario } from "../../scenario/types.ts";
import { rounded } from "../results.ts";

export class Clock {
  private readonly step: number;
  private readonly duration: number;
  /** Time between rows: `output.every`, but no less than a step. */
  private readonly every: number;
  private readonly snapshots: number[];
  /** Times closer than this are the same, so that rounding never makes a sliver of a step. */
  private readonly slack: number;

  constructor({ step, duration, output }: Scenario) {
    this.step = step;
    this.duration = rounded(duration);
    this.every = Math.max(step, output.every);
    this.slack = 1e-4 * Math.min(step, duration);
    // The default snapshots fall on rows, so that they cut no step.
    const rowNear = (share: number): number =>
      share === 1 ? duration : Math.min(duration, this.every * Math.round((share * duration) / this.every));
    const defaults = Array.from({ length: DEFAULT_SNAPSHOTS }, (_, index) => rowNear(index / (DEFAULT_SNAPSHOTS - 1)));
    this.snapshots = (output.snapshots.length > 0 ? output.snapshots : defaults).toSorted((a, b) => a - b);
  }

  /** The end of the step that starts at `time`. A step is cut short to land on a row, a snapshot or the end. */
  next(time: number): number {
    const after = time + this.slack;
    const multiple = (interval: number): number => (Math.floor(after / interval) + 1) * interval;
    const candidates = [
      this.duration,
      this.snapshots.find((at) => at > after) ?? this.duration,
      multiple(this.every),
      multiple(this.step),
    ];
    const soonest = Math.min(...candidates);
    return rounded(candidates.find((at) => at <= soonest + this.slack) ?? soonest);
  }

  isOver(time: number): boolean {
    return time >= this.duration - this.slack;
  }

  hasRow(time: number): boolean {
    return this.isOver(time) || Math.abs(time - this.every * Math.round(time / this.every)) <= this.slack;
  }

  hasSnapshot(time: number): boolean {
    return this.snapshots.some((at) => Math.abs(at - time) <= this.slack);
  }
}
