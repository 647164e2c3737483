// The twin of assembly/fields/roughness.ts.
import type { Level } from "../layout.ts";

export function roughness(
  { grid, spans, east, north, back }: Level,
  values: Float32Array | Float64Array,
  floor: number,
): number {
  let most = 0;
  for (let half = 0; half < 2 * grid.lines; half++) {
    const row = grid.pitch + half * grid.half;
    const eastward = half & 1 ? 1 - grid.half : grid.half;
    for (let at = row + spans[4 * (half >> 1)], end = row + spans[4 * (half >> 1) + 1]; at < end; at++) {
      const own = values[at];
      const right = east[at] > 0 ? values[at + eastward] : own;
      const above = north[at] > 0 ? values[at + grid.pitch] : own;
      const behind = grid.aside > 0 && back[at] > 0 ? values[at + grid.aside] : own;
      const difference = Math.max(Math.abs(right - own), Math.abs(above - own), Math.abs(behind - own));
      if (difference > most * floor && difference > most * (own - difference))
        most = difference / Math.max(floor, Math.min(own, right, above, behind));
    }
  }
  return most / 2;
}
