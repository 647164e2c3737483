// What a reader must know of a fit.
import { rootMeanSquare } from "simple-statistics";
import { quote } from "../scenario/errors.ts";
import { checkCurves, startNote } from "./data/curves.ts";
import { comparesDays, type Data, hasFilms } from "./data/experiments.ts";
import { isControl, type Study } from "./data/study.ts";
import type { FitSummary, FittedCurve } from "./result.ts";

/** An RMSE beyond the usual scatter of plate counts (in log10) and of fractions. */
const POOR_FIT = { log10: 0.5, share: 0.08 };
/** /h. Cells that grow more slowly than this do not double in two days. */
const NO_GROWTH = 0.015;

export function listNames(curves: readonly { name: string }[]): string {
  const names = curves.slice(0, 6).map(({ name }) => quote(name));
  return names.join(", ") + (curves.length > names.length ? ` and ${curves.length - names.length} more` : "");
}

/** Of a surviving share, in log10. As a share, a miss of several logs at the end of a kill would pass for none. */
function rmseInLogs({ points }: FittedCurve): number {
  const misses = points.flatMap(({ observed, fitted, residual }) =>
    residual === null ? [] : Math.log10(observed / fitted),
  );
  return misses.length > 0 ? rootMeanSquare(misses) : 0;
}

export function misfitNotes(
  { converged, curves, scale }: Pick<FitSummary, "converged" | "curves" | "scale">,
  linear: boolean,
): (string | false)[] {
  const sharesAsLogs = scale === "survival" && !linear;
  const inLogs = scale === "log10" || sharesAsLogs;
  const limit = POOR_FIT[inLogs ? "log10" : "share"];
  const poor = curves.filter(
    (curve) => curve.role === "fitted" && (sharesAsLogs ? rmseInLogs(curve) : curve.rmse) > limit,
  );
  return [
    !converged && "The search had not converged when it was stopped, so better values may exist.",
    poor.length > 0 && `The fit is poor for ${listNames(poor)}: the RMSE is above ${limit}${inLogs ? " log10" : ""}.`,
  ];
}

export function notesOnFit(study: Study, data: Data, summary: FitSummary): string[] {
  const { conditions, drugs, grows } = data;
  const vague = summary.parameters.filter(({ status }) => status === "undetermined").map(({ label }) => label);
  const growth = summary.parameters.find(({ name }) => name === "parameters.maxGrowthRate")?.value ?? 1;
  return [
    startNote(study, checkCurves(study)),
    data.counts === false &&
      !data.linear &&
      "The fractions are fitted as their logs, so that the small ones count too.",
    !grows && "A dead share is fitted as that of cells that do not grow, so predictions from it show no regrowth.",
    grows && !conditions.some(isControl) && "There is no untreated curve, so growth is inferred from the treated ones.",
    growth < NO_GROWTH &&
      "The cells hardly grow, and a film of them would use little oxygen. If they were a film or a starved culture, say so with --thickness or --culture.",
    ...misfitNotes(summary, data.linear),
    vague.length > 0 &&
      `The data do not determine these, so the bands of a prediction allow for any plausible value: ${vague.join("; ")}.`,
    !hasFilms(data) &&
      'No curve is of a film. With another system, fitted.yaml gives one plausible film among many, and "biofilm predict" gives their range.',
    drugs.length > 1 &&
      !conditions.some(({ dosing }) => Object.keys(dosing).length > 1) &&
      "No curve has two drugs. In fitted.yaml their kills add up, and the same persisters withstand them; the data do not test that.",
    !comparesDays(data) &&
      "The curves are taken as one experiment, so the intervals leave out how much another day would differ. If they are of several, name that column with --group.",
  ].filter((note) => note !== false);
}
