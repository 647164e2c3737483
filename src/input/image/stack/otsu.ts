// A channel's threshold by Otsu's method, over the whole stack, guarded against hot pixels and against mere noise.
import type { Volume } from "./volume.ts";

export interface Level {
  /** Cells are above it. */
  readonly threshold: number;
  /** Voxels above this are hot pixels. */
  readonly ceiling: number;
  /** Whether the threshold only cuts one spread of values in two, with the bright voxels scattered at random. */
  readonly isNoise: boolean;
}

interface Split {
  readonly threshold: number;
  /** Of the voxels that were split, those above the threshold. */
  readonly share: number;
  /** The share of the variance that lies between the two classes. */
  readonly separation: number;
  /** The chance that a bright voxel's neighbour in the row is bright too. */
  readonly followed: number;
}

const BINS = 2 ** 16;
/** Hot pixels are at most this share of a stack, or one in each slice, and lie in runs of under three. */
const MOST_HOT = 1e-3;
const HOT_FOLLOWED = 2 / 3;
/** Gaussian noise has a separation of 0.64, and even noise one of 0.75. */
const CLEARLY_TWO = 0.8;
/** The correlation between neighbours above which bright voxels lie together. */
const COHERENT = 0.25;
const MOST_ROUNDS = 4;

/** Whole numbers up to 16 bits get a bin each. `tops` has the largest value in each bin. */
function histogram({ slices }: Volume, low: number, high: number): { counts: Float64Array; tops: Float64Array } {
  let [least, most] = [Infinity, -Infinity];
  for (const slice of slices) {
    for (let at = 0; at < slice.length; at++) {
      const value = slice[at];
      if (value < least && value > low) least = value;
      if (value > most && value <= high) most = value;
    }
  }
  const [counts, tops] = [new Float64Array(BINS), new Float64Array(BINS).fill(least)];
  const scale = most > least ? (BINS - 1) / (most - least) : 0;
  for (const slice of slices) {
    for (let at = 0; at < slice.length; at++) {
      const value = slice[at];
      if (!(value > low && value <= high)) continue;
      const bin = Math.floor((value - least) * scale + 0.5);
      counts[bin]++;
      if (value > tops[bin]) tops[bin] = value;
    }
  }
  return { counts, tops };
}

function followedShare({ width, slices }: Volume, threshold: number, high: number): number {
  let [bright, followed] = [0, 0];
  for (const slice of slices) {
    for (let row = 0; row < slice.length; row += width) {
      for (let at = row; at < row + width - 1; at++) {
        if (!(slice[at] > threshold && slice[at] <= high)) continue;
        bright++;
        if (slice[at + 1] > threshold) followed++;
      }
    }
  }
  return followed / (bright || 1);
}

/** Of the values above `low` and up to `high`; nothing if they are all alike. */
function split(volume: Volume, low: number, high: number): Split | undefined {
  const { counts, tops } = histogram(volume, low, high);
  const bins: number[] = [];
  for (let bin = 0; bin < BINS; bin++) if (counts[bin] > 0) bins.push(bin);
  const total = bins.reduce((sum, bin) => sum + counts[bin], 0);
  const mean = bins.reduce((sum, bin) => sum + counts[bin] * tops[bin], 0) / total;
  const variance = bins.reduce((sum, bin) => sum + counts[bin] * (tops[bin] - mean) ** 2, 0) / total;
  let best = { between: 0, threshold: 0, share: 0 };
  let [dark, deviation] = [0, 0];
  for (const bin of bins) {
    dark += counts[bin];
    deviation += counts[bin] * (tops[bin] - mean);
    const between = deviation ** 2 / (dark * (total - dark));
    if (dark < total && between > best.between) best = { between, threshold: tops[bin], share: 1 - dark / total };
  }
  if (best.between === 0) return undefined;
  const { between, threshold, share } = best;
  return { threshold, share, separation: between / variance, followed: followedShare(volume, threshold, high) };
}

/** `share` is of all the voxels. */
const isCoherent = ({ followed }: Split, share: number): boolean => followed - share > COHERENT * (1 - share);

/** Nothing if all the voxels are alike. */
export function otsu(volume: Volume): Level | undefined {
  const top = Number.MAX_VALUE;
  const plain = split(volume, -Infinity, top);
  if (!plain) return undefined;
  const mostHot = Math.max(MOST_HOT, 1.5 / (volume.width * volume.length));
  const isHot = ({ share, followed }: Split): boolean => share <= mostHot && followed < HOT_FOLLOWED;

  // Hot pixels far above the film take the split for themselves. Then the film is in what lies beneath them.
  for (let round = 0, last = plain; round < MOST_ROUNDS && isHot(last); round++) {
    const next = split(volume, -Infinity, last.threshold);
    if (!next) break;
    if (!isHot(next) && isCoherent(next, next.share))
      return { threshold: next.threshold, ceiling: last.threshold, isNoise: false };
    last = next;
  }

  // Among very few cells, the split falls within the background's noise. Then the cells are in what lies above it.
  for (let round = 0, share = 1, last: Split | undefined = plain; round < MOST_ROUNDS && last; round++) {
    share *= last.share;
    if (isCoherent(last, share) || (round === 0 && last.separation > CLEARLY_TWO))
      return { threshold: last.threshold, ceiling: top, isNoise: false };
    last = split(volume, last.threshold, top);
  }
  return { threshold: plain.threshold, ceiling: top, isNoise: true };
}
