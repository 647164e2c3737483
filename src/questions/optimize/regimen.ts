// From a position of the search to doses that keep every limit, so that the search needs no constraint of its own.
// For each drug a position has the share of its AUC that is used, and each dose's time and weight, all from 0 to 1.
import { sum } from "simple-statistics";
import { NO_DOSE } from "../../fit/data/study.ts";
import { bulkCurve } from "../../model/common/dosing.ts";
import type { Drug, RepeatedDose } from "../../scenario/types.ts";
import type { Limits } from "./problem.ts";

export type Position = readonly number[];
/** One dosing for each drug that has limits. */
export type Dosings = readonly Drug["dosing"][];

/** Doses are cut to this many digits, from this far inside the limits, so that no rounding crosses one. */
const [DIGITS, INSIDE] = [6, 1 - 1e-9];
/** A dose of less weight than this share of the heaviest is not given. */
const LEAST_WEIGHT = 2e-3;

const cut = (value: number): number => {
  const unit = 10 ** (Math.floor(Math.log10(value)) + 1 - DIGITS);
  return value > 1e-12 ? Number((Math.floor((INSIDE * value) / unit) * unit).toPrecision(DIGITS)) : 0;
};

/** Doses in order of time. One that is too close is put off, and one that is then too late is dropped. */
function schedule(
  { infusion, shortestGap }: Limits,
  duration: number,
  pairs: Position,
): { from: number; weight: number }[] {
  const decimals = Math.max(0, Math.ceil(Math.log10(2000 / duration)));
  const onGrid = (time: number): number => Number(time.toFixed(decimals));
  const gap = Math.max(shortestGap, infusion);
  const wanted = Array.from({ length: pairs.length / 2 }, (_, at) => ({
    from: onGrid(pairs[2 * at] * duration),
    weight: pairs[2 * at + 1],
  }));
  const heaviest = Math.max(...wanted.map(({ weight }) => weight));
  const doses: typeof wanted = [];
  for (const dose of wanted
    .filter(({ weight }) => weight > LEAST_WEIGHT * heaviest)
    .sort((one, other) => one.from - other.from)) {
    const last = doses.at(-1);
    if (last) dose.from = Math.max(dose.from, onGrid(last.from + gap));
    if (last && dose.from - last.from < gap) dose.from = onGrid(dose.from + 10 ** -decimals);
    if (last?.from === dose.from) last.weight += dose.weight;
    else if (dose.from + infusion < duration) doses.push(dose);
  }
  return doses;
}

/** The most AUC that this drug's limits could allow. */
export const mostAuc = ({ auc, peak, doses, halfLife, infusion }: Limits, duration: number): number =>
  Math.min(auc, peak * Math.min(duration, doses * (infusion + halfLife / Math.LN2)));

/** Doses in proportion to their weights, but each cut so that the summed level stays under the peak, up to this AUC. */
function dosesOf(limits: Limits, duration: number, pairs: Position, auc: number): Drug["dosing"] {
  const { halfLife, infusion, peak } = limits;
  const doses = schedule(limits, duration, pairs);
  const given = (from: number, size: number): RepeatedDose => ({ peak: size, halfLife, infusion, from });
  const areas = doses.map(({ from }) => bulkCurve(given(from, 1)).area(0, duration));
  // Infusions do not overlap, so the sum is highest where one ends.
  const sizesAt = (scale: number): number[] => {
    let level = 0;
    return doses.map(({ from, weight }, at) => {
      if (at > 0) level *= 2 ** ((doses[at - 1].from - from) / halfLife);
      const size = Math.min(scale * weight, peak - level);
      level += size;
      return size;
    });
  };
  let [low, high] = [1e-20, 1e20];
  for (let round = 0; round < 45; round++) {
    const middle = Math.sqrt(low * high);
    if (sum(sizesAt(middle).map((size, at) => size * areas[at])) <= auc) low = middle;
    else high = middle;
  }
  const regimen = sizesAt(low).flatMap((size, at) => (cut(size) > 0 ? given(doses[at].from, cut(size)) : []));
  return regimen.length > 0 ? regimen : NO_DOSE;
}

/** The drugs' AUCs together are at most `total`. */
export function dosingsAt(all: readonly Limits[], duration: number, position: Position, total: number): Dosings {
  let next = 0;
  const parts = all.map(({ doses }) => {
    next += 1 + 2 * doses;
    return position.slice(next - 1 - 2 * doses, next);
  });
  // Shares are of the total at most, or a drug with a loose limit would crowd out one with a tight limit.
  const aucs = all.map((limits, at) => parts[at][0] * Math.min(total, mostAuc(limits, duration)));
  const scale = Math.min(1, total / sum(aucs)) || 0;
  return all.map((limits, at) => dosesOf(limits, duration, parts[at].slice(1), scale * aucs[at]));
}

/** One drug's part of a position: `count` doses, `gap` apart from `start`, both as shares of the duration. */
export const evenly = ({ doses }: Limits, count: number, start: number, gap: number, share = 1): number[] => [
  share,
  ...Array.from({ length: doses }, (_, at) =>
    at < count ? [Math.min(1, start + at * gap), 0.5] : [(at + 0.5) / doses, 0],
  ).flat(),
];

export const PLAIN = { continuous: 0, "once daily": 24, "every 8 h": 8 } as const;

/** This AUC as a constant level, or in equal doses `every` so many hours, whatever the limits. */
export function plainDosing(
  { halfLife, infusion }: Limits,
  duration: number,
  auc: number,
  every: number,
): Drug["dosing"] {
  if (every === 0 || auc === 0) return { constant: cut(auc / duration), from: 0 };
  const shape = {
    peak: 1,
    halfLife,
    infusion: Math.min(infusion, every),
    from: 0,
    every,
    doses: Math.ceil(duration / every - 1e-9),
  };
  return { ...shape, peak: cut(auc / bulkCurve(shape).area(0, duration)) };
}
