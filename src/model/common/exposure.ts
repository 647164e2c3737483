import { hasIllustrativeToxicity } from "../../scenario/presets.ts";
import type { Drug } from "../../scenario/types.ts";
import { type DrugExposure, rounded } from "../results.ts";
import { bulkCurve, type Curve } from "./dosing.ts";

/** Between corners one regimen is monotone. A sum of several may turn, which these samples catch. */
const SAMPLES_OF_A_SUM = 64;
/** Hours: how far inside a stretch its ends are read, to stay clear of the jumps there. */
const INSIDE = 1e-9;

/** Time from `start` to `end` with the level at or above `threshold`, given that it crosses at most once. */
function timeAbove(curve: Curve, threshold: number, start: number, end: number): number {
  const above = (time: number): boolean => curve.level(time) >= threshold;
  let [low, high] = [start + INSIDE, end - INSIDE];
  const startsAbove = above(low);
  if (startsAbove === above(high)) return startsAbove ? end - start : 0;
  while (high - low > INSIDE) {
    const middle = (low + high) / 2;
    if (above(middle) === startsAbove) low = middle;
    else high = middle;
  }
  return startsAbove ? low - start : end - low;
}

/** AUC, peak and time above the reference concentration of the bulk level, from `begin` to `end` hours, on top of `earlier`. */
export function exposureOf(drug: Drug, begin: number, end: number, earlier?: DrugExposure): DrugExposure {
  const curve = bulkCurve(drug.dosing);
  const edges = [begin, ...curve.corners(end).filter((time) => time > begin), end];
  const samples = [drug.dosing].flat().length > 1 ? SAMPLES_OF_A_SUM : 1;
  let peak = Math.max(curve.level(begin), earlier?.peak_mg_l ?? 0);
  let above = earlier?.time_above_reference_h ?? 0;
  for (let edge = 1; edge < edges.length; edge++) {
    const width = (edges[edge] - edges[edge - 1]) / samples;
    for (let sample = 0; sample < samples && width > 2 * INSIDE; sample++) {
      const start = edges[edge - 1] + sample * width;
      peak = Math.max(peak, curve.level(start + INSIDE), curve.level(start + width - INSIDE));
      above += timeAbove(curve, drug.referenceConcentration, start, start + width);
    }
  }
  return {
    name: drug.name,
    auc_mg_h_l: rounded(curve.area(begin, end) + (earlier?.auc_mg_h_l ?? 0), 12),
    peak_mg_l: rounded(peak, 7),
    time_above_reference_h: rounded(above, 7),
    illustrative_toxicity: hasIllustrativeToxicity(drug),
  };
}
