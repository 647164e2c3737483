// The unit of speed: one explicit five-point oxygen sweep over 1000 × 200 tiles, in plain JavaScript on f64.
// A time divided by it says much the same on any machine.
import { median } from "simple-statistics";

const COLUMNS = 1000;
const ROWS = 200;
const PITCH = COLUMNS + 2;

function sweep(old: Float64Array, next: Float64Array, demand: Float64Array): void {
  for (let row = 1; row <= ROWS; row++) {
    const last = row * PITCH + COLUMNS;
    for (let at = row * PITCH + 1; at <= last; at++) {
      const level = old[at];
      const laplacian = old[at - 1] + old[at + 1] + old[at - PITCH] + old[at + PITCH] - 4 * level;
      next[at] = level + 0.24 * (laplacian - (demand[at] * level) / (level + 0.1));
    }
  }
}

export function sweepMilliseconds(): number {
  const grid = (value: number): Float64Array => new Float64Array(PITCH * (ROWS + 2)).fill(value);
  const levels = [grid(0.035), grid(0.035)];
  const demand = grid(3.7e-4);
  return median(
    Array.from({ length: 400 }, (_, turn) =>
      milliseconds(() => sweep(levels[turn & 1], levels[1 - (turn & 1)], demand)),
    ),
  );
}

export function milliseconds(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
