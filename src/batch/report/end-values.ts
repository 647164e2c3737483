// What a group came to at the end of its runs.
import { median } from "simple-statistics";
import type { FinishedSweep } from "../merge/finished.ts";
import { NO_ESTIMATE } from "../merge/statistics.ts";
import type { Bounded, SurvivalTally } from "../merge/survival.ts";
import type { Design } from "../plan/design.ts";

export const SIGNS = { "": "", "at most": "≤ ", "at least": "≥ ", unknown: "" } as const;

export const showBounded = ({ mean, bound }: Bounded, decimals: number): string =>
  mean === null ? bound || "–" : SIGNS[bound] + mean.toFixed(decimals).replace(/^-(0\.0+)$/, "$1");

export const hasControl = ({ control, file }: Design): boolean => control >= 0 && file.variants.length > 1;
export const responseName = (design: Design): string => (hasControl(design) ? "Log reduction" : "log10 survival");

/** A group's response or, if there is a sample, the median over its points. */
export function overSample(sweep: FinishedSweep, group: number, pick: (tally: SurvivalTally) => Bounded): Bounded {
  if (sweep.design.sample.length === 0) return pick(sweep.tally(group));
  const means: number[] = [];
  const bounds = new Set<Bounded["bound"]>();
  for (let point = 0; point < sweep.design.file.samplePoints; point++) {
    const { mean, bound } = pick(sweep.tally(group + point));
    if (mean !== null) means.push(mean);
    if (bound !== "") bounds.add(bound);
  }
  const [bound = ""] = bounds.size > 1 ? (["unknown"] as const) : bounds;
  return { ...NO_ESTIMATE, mean: means.length === 0 || bound === "unknown" ? null : median(means), bound };
}

export const responseOf = (sweep: FinishedSweep, group: number): Bounded =>
  overSample(sweep, group, (tally) => (hasControl(sweep.design) ? tally.reduction() : tally.survival()));
