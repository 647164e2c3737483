// As cells die, oxygen deep in the film rises by about the same factor every step. Starting each solve from that
// trend saves most second cycles. It is only a starting point: the solve's own error estimate still decides.
import { type Arrays, TREND_DEPTH } from "./layout.ts";

enum Trend {
  /** The share of each unforeseen change that is taken in. More would follow the noise of single deaths. */
  gain = 0.15,
  largest = 0.2,
  /** Tiles across a node. */
  side = 8,
}

/** Call after a cycle on oxygen. Nodes that are only partly film keep a trend of 0, so the fluid is left alone. */
export function learnTrend({ levels, shared: { oxygen, oxygenTrend } }: Arrays, floor: number): void {
  const { grid, volume, correction } = levels[TREND_DEPTH];
  for (let half = 0; half < 2 * grid.rows; half++) {
    const odd = half & 1;
    let centre = levels[0].grid.index(Trend.side * odd + Trend.side / 2, Trend.side * (half >> 1) + Trend.side / 2);
    for (let at = (half + 2) * grid.half, end = at + grid.half; at < end; at++, centre += Trend.side) {
      if (volume[at] < Trend.side * Trend.side) continue;
      const trend = oxygenTrend[at] + (Trend.gain * correction[at]) / (oxygen[centre] + floor);
      oxygenTrend[at] = trend > Trend.largest ? Trend.largest : trend < -Trend.largest ? -Trend.largest : trend;
    }
  }
}
