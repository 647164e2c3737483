// Whether a field is smooth enough for its nodes.
import {
  above,
  add,
  atLeast,
  atMost,
  div,
  Lanes,
  largestOf,
  magnitude,
  read,
  readNarrowed,
  STRIDE,
  splat,
  sub,
  where,
} from "lanes";
import { levelAt } from "records";
import { TRACE } from "./balance";
import { halfRow, spanEnd, spanStart, westward } from "./level";

function valueAt(values: usize, at: usize, wide: bool): Lanes {
  return wide ? inline.always(readNarrowed(values + 2 * at)) : read(values + at);
}

/** The rise to the next node along an axis; 0 across a closed face. */
function riseTo(values: usize, faces: usize, at: usize, step: usize, own: Lanes, wide: bool): Lanes {
  return where(above(read(faces + at), splat(0)), sub(inline.always(valueAt(values, at + step, wide)), own));
}

/** See `roughness` in src/kernels/interface.ts. `wide` values are f64. */
export function roughness(depth: i32, values: usize, wide: bool, floor: f32): f32 {
  const level = levelAt(depth);
  const east = level.east;
  const north = level.north;
  const back = level.back;
  const pitch = level.pitch;
  const aside = level.aside;
  const least = splat(max<f32>(floor, TRACE));
  let most = splat(0);
  for (let half = 0; half < 2 * level.lines; half++) {
    const row = halfRow(level, 0, half);
    const eastward = westward(level, half & 1) + 4;
    for (let at = row + spanStart(level, half >> 1), end = row + spanEnd(level, half >> 1); at < end; at += STRIDE) {
      const own = inline.always(valueAt(values, at, wide));
      const across = inline.always(riseTo(values, east, at, eastward, own, wide));
      const upward = inline.always(riseTo(values, north, at, pitch, own, wide));
      const backward = aside ? inline.always(riseTo(values, back, at, aside, own, wide)) : splat(0);
      const fall = atMost(atMost(across, upward), atMost(backward, splat(0)));
      const step = atLeast(atLeast(across, upward), atLeast(backward, magnitude(fall)));
      most = atLeast(most, div(step, atLeast(add(own, fall), least)));
    }
  }
  return largestOf(most) / 2;
}
