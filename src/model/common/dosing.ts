// The level of a drug in the bulk fluid, in mg/l, and its exact integral.
import type { Drug, LevelTable, Regimen, RepeatedDose, SteadyLevel } from "../../scenario/types.ts";

export interface Curve {
  /** The level just after `time`, so a bolus counts from its own moment. */
  level(time: number): number;
  /** The integral of the level from `start` to `end`, in mg·h/l. */
  area(start: number, end: number): number;
  /** The times up to `end` at which the level jumps or bends. */
  corners(end: number): number[];
}

/** Hours within which two times are the same: 0.1 × 3 must not fall either side of a dose at 0.3. */
const INSTANT = 1e-10;

function steady({ constant, from, until = Number.POSITIVE_INFINITY }: SteadyLevel): Curve {
  return {
    level: (time) => (time + INSTANT >= from && time + INSTANT < until ? constant : 0),
    area: (start, end) => constant * Math.max(0, Math.min(end, until) - Math.max(start, from)),
    corners: (end) => [from, until].filter((time) => time <= end),
  };
}

/**
 * One compartment, with k = ln 2 / halfLife. A dose rises as peak (1 − e^(−kt)) / (1 − e^(−kT)) during its
 * infusion of length T, then falls as peak e^(−k(t−T)). Finished doses add up as a geometric series.
 */
function repeated({ peak, halfLife, infusion, from, every, doses }: RepeatedDose): Curve {
  const rate = Math.LN2 / halfLife;
  const count = every === undefined ? 1 : (doses ?? Number.POSITIVE_INFINITY);
  const gap = every ?? 1;
  const rise = (time: number): number => -Math.expm1(-rate * time);
  const reached = (time: number): number => Math.max(0, Math.min(count, Math.floor((time - from + INSTANT) / gap) + 1));
  /** What is left at `time` of the first `finished` doses. */
  const tail = (time: number, finished: number): number =>
    finished === 0
      ? 0
      : (peak * Math.exp(-rate * Math.max(0, time - from - (finished - 1) * gap - infusion)) * rise(finished * gap)) /
        rise(gap);
  /** ∫ (1 − e^(−kt)) dt from 0, by its series where the closed form would cancel. */
  const risen = (time: number): number => {
    const x = rate * time;
    return x < 1e-3 ? time * x * (1 / 2 - x / 6 + (x * x) / 24) : time - rise(time) / rate;
  };
  const infusing = (elapsed: number): number =>
    infusion > 0 ? (peak * risen(Math.max(0, Math.min(infusion, elapsed)))) / rise(infusion) : 0;
  return {
    level(time) {
      const finished = reached(time - infusion);
      const running =
        reached(time) > finished ? (peak * rise(Math.max(0, time - from - finished * gap))) / rise(infusion) : 0;
      return tail(time, finished) + running;
    },
    area(start, end) {
      const finished = reached(start - infusion);
      let total = (tail(start, finished) * rise(end - start)) / rate;
      for (let dose = finished, begun = reached(end - 2 * INSTANT); dose < begun; dose++) {
        const given = from + dose * gap;
        total +=
          infusing(end - given) - infusing(start - given) + (peak * rise(Math.max(0, end - given - infusion))) / rate;
      }
      return total;
    },
    corners: (end) =>
      Array.from({ length: reached(end) }, (_, dose) => [from + dose * gap, from + dose * gap + infusion])
        .flat()
        .filter((time) => time <= end),
  };
}

function tabled({ table }: LevelTable): Curve {
  /** Index of the first point later than `time`. */
  const after = (time: number): number => {
    let [low, high] = [0, table.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (table[middle][0] > time) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const between = (index: number, time: number): number => {
    const [[start, first], [end, last]] = [table[index - 1], table[index]];
    return first + (last - first) * Math.max(0, (time - start) / (end - start));
  };
  return {
    level(time) {
      const index = after(time + INSTANT);
      if (index < table.length) return index === 0 ? 0 : between(index, time);
      const [end, last] = table[index - 1];
      return time <= end + INSTANT ? last : 0;
    },
    area(start, end) {
      let total = 0;
      for (let index = Math.max(1, after(start)); index < table.length && table[index - 1][0] < end; index++) {
        const [left, right] = [Math.max(start, table[index - 1][0]), Math.min(end, table[index][0])];
        if (right > left) total += (right - left) * between(index, (left + right) / 2);
      }
      return total;
    },
    corners: (end) => table.map(([time]) => time).filter((time) => time <= end),
  };
}

const curveOf = (regimen: Regimen): Curve =>
  "table" in regimen ? tabled(regimen) : "peak" in regimen ? repeated(regimen) : steady(regimen);

/** The sum of a drug's regimens. */
export function bulkCurve(dosing: Drug["dosing"]): Curve {
  const parts = [dosing].flat().map(curveOf);
  return {
    level: (time) => parts.reduce((sum, part) => sum + part.level(time), 0),
    area: (start, end) => parts.reduce((sum, part) => sum + part.area(start, end), 0),
    corners: (end) => [...new Set(parts.flatMap((part) => part.corners(end)))].sort((a, b) => a - b),
  };
}
