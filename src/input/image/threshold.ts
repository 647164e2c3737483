// Splitting an image's pixels into cells and fluid by their brightness.
import { isBar, isGrounded, piecesOf } from "./pieces.ts";
import { CLEAR, type Pixels } from "./png.ts";

export type Shade = "light" | "dark";

export interface Split {
  readonly kind: Shade | "opaque";
  readonly threshold: number;
  /** 1 for a cell. */
  readonly cells: Uint8Array;
}

/** The largest share of an image that bars, labels and hot pixels are taken to cover. */
const MOST_MARKED = 0.2;
/** Share of the variance that lies between light and dark. An even slope of illumination has 0.75. */
const CLEARLY_TWO = 0.8;
/** Neighbours must fall on opposite sides less than this times as often as they would by chance. */
const NOISE_LIKE = 0.5;
/** A film has more than this many times the pixels of the marks that hid it. */
const FILM_OVER_MARKS = 3;
const MOST_ROUNDS = 50;

export const sum = (values: Uint8Array | Float32Array): number => {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
};

/** As `filter`, which is many times slower on a typed array. */
function select(values: Float32Array, test: (value: number, at: number) => boolean): Float32Array {
  const kept = new Float32Array(values.length);
  let count = 0;
  for (let at = 0; at < values.length; at++) if (test(values[at], at)) kept[count++] = values[at];
  return kept.subarray(0, count);
}

/** Midway between the mean of the dark values and that of the light ones (isodata); 0.5 if all are alike. */
function isodata(values: Float32Array, start?: number): number {
  let [least, most] = [1, 0];
  for (let at = 0; at < values.length; at++) {
    least = Math.min(least, values[at]);
    most = Math.max(most, values[at]);
  }
  if (most <= least) return 0.5;
  let threshold = start !== undefined && start >= least && start < most ? start : (least + most) / 2;
  for (let round = 0, previous = -1; round < MOST_ROUNDS && threshold !== previous; round++) {
    let [dark, light, lightCount] = [0, 0, 0];
    for (let at = 0; at < values.length; at++) {
      if (values[at] > threshold) {
        light += values[at];
        lightCount++;
      } else dark += values[at];
    }
    previous = threshold;
    threshold = (dark / (values.length - lightCount) + light / lightCount) / 2;
  }
  return threshold;
}

/**
 * The threshold comes from the opaque pixels that `counts` accepts, and is sought from `start` or else from the middle
 * of their range. Without `shade`, the top row is fluid.
 */
function splitBy(
  { width, brightness }: Pixels,
  counts: (pixel: number, at: number) => boolean,
  shade: Shade | undefined,
  start?: number,
): Split {
  const threshold = isodata(
    select(brightness, (pixel, at) => pixel !== CLEAR && counts(pixel, at)),
    start,
  );
  const tests = {
    light: (pixel: number): boolean => pixel > threshold,
    dark: (pixel: number): boolean => pixel !== CLEAR && pixel <= threshold,
    opaque: (pixel: number): boolean => pixel !== CLEAR,
  };
  const top = brightness.subarray(0, width);
  const inTopRow = (kind: Shade): number => top.filter((pixel, at) => tests[kind](pixel) && counts(pixel, at)).length;
  const isClear = top.filter(tests.opaque).length < width / 2;
  const kind = shade ?? (isClear ? "opaque" : inTopRow("light") > inTopRow("dark") ? "dark" : "light");
  const [cells, isCell] = [new Uint8Array(brightness.length), tests[kind]];
  for (let at = 0; at < cells.length; at++) if (isCell(brightness[at])) cells[at] = 1;
  return { kind, threshold, cells };
}

function separation(values: Float32Array, threshold: number): number {
  const [light, total] = [select(values, (value) => value > threshold), sum(values)];
  const [mean, share] = [total / values.length, light.length / values.length];
  const between = ((sum(light) / light.length - mean) ** 2 * share) / (1 - share);
  return between / (values.reduce((squares, value) => squares + (value - mean) ** 2, 0) / values.length);
}

/** Whether the cells lie together, as a film's do and those made of noise do not. Pairs lie along a row. */
function isCoherent({ brightness }: Pixels, cells: Uint8Array, counts: (pixel: number) => boolean): boolean {
  let [pairs, filled, edges] = [0, 0, 0];
  for (let at = 1; at < cells.length; at++) {
    if (!counts(brightness[at]) || !counts(brightness[at - 1])) continue;
    pairs++;
    filled += cells[at];
    edges += cells[at] ^ cells[at - 1];
  }
  return edges < NOISE_LIKE * 2 * filled * (1 - filled / pairs);
}

/** The cells that stand on the substratum, other than as a bar. */
function footing(image: Pixels, { cells }: Split): number {
  let count = 0;
  for (const piece of piecesOf(image, (at) => cells[at] === 1))
    if (isGrounded(image, piece) && !isBar(image, piece)) count += piece.pixels.length;
  return count;
}

/**
 * A split that shows the film, though marks may lie further from the fluid's brightness than its cells do. Isodata
 * then cuts off just the marks, so what it cuts off is set aside for as long as that is little, and the rest is split.
 */
export function roughSplit(image: Pixels, shade: Shade | undefined): Split {
  let best = splitBy(image, () => true, shade);
  let { threshold } = best;
  let [low, high] = [CLEAR, 1];
  const counts = (pixel: number): boolean => pixel > low && pixel <= high;
  let values = select(image.brightness, counts);
  const opaque = values.length;
  while (best.kind !== "opaque") {
    const light = select(values, (value) => value > threshold).length;
    if (light === 0 || light === values.length) break;
    if (light < values.length / 2) high = threshold;
    else low = threshold;
    values = select(values, counts);
    const aside = opaque - values.length;
    const holdsTopRow = image.brightness.subarray(0, image.width).filter(counts).length >= image.width / 2;
    if (aside > MOST_MARKED * opaque || !holdsTopRow || values.every((value) => value === values[0])) break;
    const next = splitBy(image, counts, shade);
    threshold = next.threshold;
    if (!isCoherent(image, next.cells, counts)) continue;
    const isLarger = sum(next.cells) > FILM_OVER_MARKS * aside;
    const isBetter =
      footing(image, best) < sum(best.cells) / 2
        ? isLarger || footing(image, next) > footing(image, best)
        : isLarger && separation(values, threshold) > CLEARLY_TWO;
    if (isBetter) best = next;
  }
  return best;
}

/** The split that the image would have without its marks. If what is left of one captures it, `rough` leads the way. */
export function splitAround(image: Pixels, marked: Uint8Array, rough: Split, shade: Shade | undefined): Split {
  const counts = (_: number, at: number): boolean => !marked[at];
  const plain = splitBy(image, counts, shade);
  const isCaptured = marked.includes(1) && sum(plain.cells) - sum(marked) < MOST_MARKED * sum(rough.cells);
  return isCaptured ? splitBy(image, counts, shade, rough.threshold) : plain;
}
