// Where a fit is not to be trusted.

import { meansByTime } from "../data/study.ts";
import { listNames, misfitNotes } from "../notes.ts";
import type { FitScale, FittedCurve } from "../result.ts";
import type { Observations, Series } from "./observations.ts";
import type { Outcome } from "./procedures.ts";

/** A rise beyond the usual scatter of plate counts (in log10) and of fractions. */
const CLEAR_RISE = { log10: 1, share: 0.2 };

/** The most by which a curve climbs above its lowest point so far. */
function largestRise({ points }: Series): number {
  let [lowest, rise] = [Number.POSITIVE_INFINITY, 0];
  const measured = new Set(points.filter(({ censored }) => !censored).map(({ time }) => time));
  for (const [time, value] of meansByTime(points, (point) => point.value)) {
    if (measured.has(time)) rise = Math.max(rise, value - lowest);
    lowest = Math.min(lowest, value);
  }
  return rise;
}

function riseNote({ series, linear, reference }: Observations): string | false {
  const rising = series.filter((one) => largestRise(one) > CLEAR_RISE[linear ? "share" : "log10"]);
  return (
    rising.length > 0 &&
    `The model cannot follow growth or regrowth${reference ? " towards the control" : ""}, which shows in ${listNames(rising)}. Survival only falls, so the fit is a compromise there; consider leaving out the late times.`
  );
}

export function warningsOn(
  { problem, estimates, converged }: Outcome,
  curves: readonly FittedCurve[],
  scale: FitScale,
): (string | false)[] {
  return [
    ...misfitNotes({ converged, curves, scale }, problem.observations.linear),
    riseNote(problem.observations),
    ...estimates.map(({ label, status }) =>
      status === "undetermined"
        ? `The data do not determine "${label}": its interval reaches more than tenfold either way.`
        : status !== "determined" &&
          `"${label}" is at the ${status.slice(3)} of the search: the data would take it further, so read it as a limit.`,
    ),
  ];
}
