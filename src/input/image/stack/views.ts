// Projections of a stack and of the film taken from it, as small PNG files in base64. Live is green, and dead magenta.
import { PNG } from "pngjs";
import type { Mask } from "../../../scenario/picture.ts";
import { DEAD, LIVE, type Triple, type Volume } from "./volume.ts";

/** Pixels along the stack's longest side. */
const LONGEST = 500;
/** The share of a projection that is shown at full brightness, so that a hot pixel does not dim the rest. */
const SATURATED = 0.003;
/** The brightness of a single tile. */
const FAINTEST = 0.3;
/** RGB, with Paeth's filter. Trying every filter takes far longer, and saves little. */
const ENCODING = { colorType: 2, inputColorType: 2, inputHasAlpha: false, filterType: 4 } as const;

/** The first row is the top one. */
interface Projection {
  readonly width: number;
  readonly values: Float32Array;
}

/** From above and from the front: the largest value along each line of sight, or with `content` its count. */
function project({ width, length, slices }: Volume, content?: number): Projection[] {
  const start = content === undefined ? -Infinity : 0;
  const [above, front] = [length, slices.length].map((rows) => new Float32Array(width * rows).fill(start));
  slices.forEach((slice, z) => {
    const row = (slices.length - 1 - z) * width;
    for (let line = 0; line < slice.length; line += width) {
      for (let x = 0; x < width; x++) {
        const value = slice[line + x];
        if (content === undefined) {
          if (value > above[line + x]) above[line + x] = value;
          if (value > front[row + x]) front[row + x] = value;
        } else if (value === content) {
          above[line + x]++;
          front[row + x]++;
        }
      }
    }
  });
  return [above, front].map((values) => ({ width, values }));
}

/** From 0 to 1. A channel with nothing above `threshold` stays dim, where its noise would else be drawn bright. */
function stretched({ width, values }: Projection, threshold: number): Projection {
  const sorted = values.filter(Number.isFinite).sort();
  const least = Math.min(sorted[0], threshold);
  const most = Math.max(sorted[Math.floor((1 - SATURATED) * sorted.length)], 2 * threshold - least);
  return { width, values: values.map((value) => (most > least ? (value - least) / (most - least) : +(value > least))) };
}

function shaded(counts: Projection[]): Projection[] {
  const most = Math.max(...counts.map(({ values }) => values.reduce((a, b) => Math.max(a, b))));
  return counts.map(({ width, values }) => ({
    width,
    values: values.map((count) => count && FAINTEST + ((1 - FAINTEST) * count) / most),
  }));
}

/** The projections cover the picture's width, and the heights from `bottom` to `top` as shares of its own. */
function draw([live, dead]: Projection[], width: number, height: number, [bottom, top] = [0, 1]): string {
  const data = Buffer.alloc(3 * width * height);
  const rows = live.values.length / live.width;
  const byte = (value = 0): number => 255 * Math.min(1, Math.max(0, value));
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((top - 1 + (y + 0.5) / height) / (top - bottom)) * rows);
    for (let x = 0; x < width; x++) {
      const at = row * live.width + Math.floor(((x + 0.5) / width) * live.width);
      const to = 3 * (y * width + x);
      data[to] = data[to + 2] = byte(dead?.values[at]);
      data[to + 1] = byte(live.values[at]);
    }
  }
  return PNG.sync.write({ width, height, data } as PNG, { ...ENCODING }).toString("base64");
}

/**
 * The stack and the film from above, then both from the front; for a section, only the last two. `sides` are the
 * stack's in µm, and the film reaches from `bottom` to `top` µm in it.
 */
export function drawViews(
  channels: readonly { volume: Volume; threshold: number }[],
  mask: Required<Mask>,
  sides: Triple,
  [bottom, top]: readonly [number, number],
): string[] {
  const area = mask.width * mask.length;
  const slices = Array.from({ length: mask.height }, (_, at) => mask.cells.subarray(at * area, (at + 1) * area));
  const taken = [LIVE, DEAD].map((content) => project({ ...mask, slices: slices.toReversed() }, content));
  const raw = channels.map(({ volume, threshold }) => project(volume).map((view) => stretched(view, threshold)));
  const [width, length, height] = sides.map((side) => Math.ceil((LONGEST * side) / Math.max(...sides)));
  const pair = (view: number, rows: number, span?: [number, number]): string[] => {
    const [stack, film] = [raw, taken].map((layers) => layers.map((views) => views[view]));
    return [draw(stack, width, rows), draw(shaded(film), width, rows, span)];
  };
  const fromFront = pair(1, height, [bottom / sides[2], top / sides[2]]);
  return channels[0].volume.length > 1 ? [...pair(0, length), ...fromFront] : fromFront;
}
