// As cells die, oxygen deep in the film rises by about the same factor every step. Starting each solve from that
// trend saves most second cycles. It is only a starting point: the solve's own error estimate still decides.
import { type Arrays, TREND_DEPTH } from "./layout.ts";

/** The share of each unforeseen change that is taken into the trend. More would follow the noise of single deaths. */
const GAIN = 0.15;
const LARGEST_TREND = 0.2;
const SIDE = 1 << TREND_DEPTH;

/** Call after a cycle on oxygen. Nodes that are only partly film keep a trend of 0, so the fluid is left alone. */
export function learnTrend({ levels, shared: { oxygen, oxygenTrend } }: Arrays, floor: number): void {
  const { grid, volume, correction } = levels[TREND_DEPTH];
  for (let half = 0; half < 2 * grid.rows; half++) {
    const odd = half & 1;
    let centre = levels[0].grid.index(SIDE * odd + SIDE / 2, SIDE * (half >> 1) + SIDE / 2);
    for (let at = (half + 2) * grid.half, end = at + grid.half; at < end; at++, centre += SIDE) {
      if (volume[at] < SIDE * SIDE) continue;
      const trend = oxygenTrend[at] + (GAIN * correction[at]) / (oxygen[centre] + floor);
      oxygenTrend[at] = trend > LARGEST_TREND ? LARGEST_TREND : trend < -LARGEST_TREND ? -LARGEST_TREND : trend;
    }
  }
}
