// Marks are what is in an image and not in the specimen: scale bars, labels and hot pixels.
import { bodyOf, isBar, isNarrow, isThin, lengthOf, type Piece, piecesOf, ringOf, SHORTEST_BAR } from "./pieces.ts";
import { CLEAR, distance, type Pixels } from "./png.ts";
import { type Split, sum } from "./threshold.ts";

export interface Marks {
  readonly sure: readonly Piece[];
  /** Bars in the very colour of the film or the fluid, and in a place where they may be just that. */
  readonly doubtful: readonly Piece[];
}

/** Of the contrast between film and fluid, the least that makes another colour. */
const DISTINCT = 0.1;
/** A colour this many ranges beyond those of the specimen is foreign, however soft its edge. */
const WILD = 4;
/** Pixels in a speck, and the share of an image beyond which specks are its texture. */
const SPECK = 4;
const MOST_SPECKLED = 0.01;
/** More bars of about one length than this are rod-shaped cells. */
const MOST_BARS = 2;
/** Pixels from a bar within which its label lies, if the bar is not longer. */
const LABEL_REACH = 16;
/** The share of the film below which a colour is not its own. */
const RARE = 0.002;
/** The least share of the pixels around a bar that differ from it, and of a letter's that have its ink. */
const [OUTLINED, INKED] = [0.75, 0.2];
const MOST_SAMPLED = 100_000;

interface Colours {
  /** The 10th, 50th and 90th centiles of each channel, from 0 to 1. */
  readonly channels: readonly { low: number; middle: number; high: number }[];
  /** The share that has just the colour of a given pixel. */
  readonly shareLike: (at: number) => number;
}

interface Scene {
  readonly image: Pixels;
  readonly cells: Uint8Array;
  readonly body: Uint8Array;
  readonly film: Colours;
  readonly fluid: Colours;
  readonly contrast: number;
}

/** Of the pixels at which `mask` is `wanted`. */
function coloursOf(image: Pixels, mask: Uint8Array, wanted: number): Colours {
  const step = Math.ceil((wanted ? sum(mask) : mask.length - sum(mask)) / MOST_SAMPLED);
  const sample: number[] = [];
  for (let at = 0, count = 0; at < mask.length; at++) if (mask[at] === wanted && count++ % step === 0) sample.push(at);
  const opaque = sample.filter((at) => image.brightness[at] !== CLEAR);
  const channels = [0, 1, 2].map((channel) => {
    const values = Float64Array.from(opaque, (at) => image.samples[4 * at + channel] / image.full).sort();
    const [low, middle, high] = [0.1, 0.5, 0.9].map((share) => values[Math.floor(share * values.length)]);
    return { low, middle, high };
  });
  return {
    channels,
    shareLike: (at) => sample.filter((other) => distance(image, at, other) === 0).length / sample.length,
  };
}

function sceneOf(image: Pixels, { cells, kind }: Split): Scene {
  const body = bodyOf(image, cells);
  // The body has no loose marks in it, but is a poor sample of a film of separate cells.
  const [film, fluid] = [coloursOf(image, sum(body) > sum(cells) / 4 ? body : cells, 1), coloursOf(image, cells, 0)];
  const gaps = film.channels.map(({ middle }, channel) => Math.abs(middle - fluid.channels[channel].middle));
  return { image, cells, body, film, fluid, contrast: kind === "opaque" ? 1 : Math.max(...gaps) || 1 };
}

/** Whether half of it has one colour, as a drawn thing has in spite of its soft edge. */
function isFlat(image: Pixels, { pixels }: Piece): boolean {
  const sorted = Float32Array.from(pixels, (at) => image.brightness[at]).sort();
  const median = sorted[sorted.length >> 1];
  return sorted.filter((value) => value === median).length >= sorted.length / 2;
}

/**
 * How far a pixel lies outside the colours of film and fluid, and their blends, in units of the contrast. Each one's
 * range from the 10th to the 90th centile is widened on both sides by `slack` times itself.
 */
function excessOver({ image, film, fluid, contrast }: Scene, slack: number): (at: number) => number {
  const ranges = [0, 1, 2].map((channel) => {
    // A clear fluid has no colours.
    const both = [film, fluid].map(({ channels }) => channels[channel]).filter(({ low }) => low !== undefined);
    return {
      low: Math.min(...both.map(({ low, high }) => low - slack * (high - low))),
      high: Math.max(...both.map(({ low, high }) => high + slack * (high - low))),
    };
  });
  return (at) => {
    let most = 0;
    for (let channel = 0; channel < 3 && image.brightness[at] !== CLEAR; channel++) {
      const value = image.samples[4 * at + channel] / image.full;
      most = Math.max(most, ranges[channel].low - value, value - ranges[channel].high);
    }
    return most / contrast;
  };
}

/** Specks, strokes and boxes in a foreign colour. They begin abruptly, where a bright spot of the film swells. */
function foreignMarks(scene: Scene): Piece[] {
  const { image, cells } = scene;
  const [unusual, excess, wild] = [0, 1, WILD].map((slack) => excessOver(scene, slack));
  const [specks, drawn]: Piece[][] = [[], []];
  const mostSpecks = Math.max(SPECK, MOST_SPECKLED * image.brightness.length);
  for (const piece of piecesOf(image, (at) => excess(at) > DISTINCT)) {
    const { pixels, width, height } = piece;
    const isSpeck = pixels.length <= SPECK;
    if (!isNarrow(image, piece) || (isSpeck && specks.length > mostSpecks)) continue;
    if (pixels.length !== width * height && !isThin(image, piece)) continue;
    const ring = ringOf(image, piece);
    const isAbrupt = ring.filter((at) => unusual(at) <= DISTINCT).length >= ring.length / 2;
    const isDrawn = ring.every((at) => !cells[at]) || (!isSpeck && isFlat(image, piece));
    if (pixels.some((at) => wild(at) > 1 || (isAbrupt && (isDrawn || excess(at) > 1))))
      (isSpeck ? specks : drawn).push(piece);
  }
  return specks.length > mostSpecks ? drawn : [...drawn, ...specks];
}

/** Bars of one colour, which stand out from all around them. */
function findBars({ image, contrast }: Scene): Piece[] {
  const { width, brightness } = image;
  const startsRun = (at: number, stride: number): boolean => {
    for (let step = 1; step < SHORTEST_BAR; step++) if (brightness[at + step * stride] !== brightness[at]) return false;
    return brightness[at] !== CLEAR;
  };
  const bars: Piece[] = [];
  const starts = (at: number): boolean => startsRun(at, 1) || startsRun(at, width);
  for (const piece of piecesOf(image, starts, (at, start) => brightness[at] === brightness[start])) {
    if (!isBar(image, piece)) continue;
    const ring = ringOf(image, piece);
    const unlike = ring.filter((at) => distance(image, at, piece.pixels[0]) > DISTINCT * contrast);
    if (unlike.length >= OUTLINED * ring.length) bars.push(piece);
  }
  // The shorter ones are strokes of letters.
  const longest = bars.reduce((most, bar) => Math.max(most, lengthOf(bar)), 0);
  const long = bars.filter((bar) => lengthOf(bar) > longest / 2);
  const level = long.filter((bar) => bar.width > bar.height);
  return [long, level].find((some) => some.length <= MOST_BARS) ?? [];
}

/** The strokes in a bar's colour that lie beside it, or anywhere in the fluid if the film has hardly any of it. */
function labelOf({ image, body, cells, contrast }: Scene, bar: Piece, isForeign: boolean): Piece[] {
  const reach = Math.max(LABEL_REACH, lengthOf(bar));
  const isNear = ({ left, top, width, height }: Piece): boolean =>
    left >= bar.left - reach &&
    left + width <= bar.left + bar.width + reach &&
    top >= bar.top - reach / 2 - LABEL_REACH / 2 &&
    top + height <= bar.top + bar.height + reach / 2 + LABEL_REACH / 2;
  const isInk = (at: number): boolean => distance(image, at, bar.pixels[0]) === 0;
  const isLikeInk = (at: number): boolean => distance(image, at, bar.pixels[0]) <= DISTINCT * contrast;
  const label: Piece[] = [];
  let inFilm = 0;
  for (const piece of isForeign ? piecesOf(image, isInk) : []) {
    if (!isNear(piece)) inFilm += body[piece.pixels[0]] * piece.pixels.length;
    else if (piece.pixels.length > SPECK && isThin(image, piece)) label.push(piece);
  }
  const isRare = isForeign && inFilm < RARE * sum(body);
  for (const piece of piecesOf(image, (at) => cells[at] > body[at])) {
    const { pixels } = piece;
    if (!isNear(piece) && !(isRare && pixels.some(isInk))) continue;
    if (pixels.filter(isLikeInk).length >= INKED * pixels.length && isThin(image, piece)) label.push(piece);
  }
  return label;
}

export function findMarks(image: Pixels, split: Split): Marks {
  if (!split.cells.includes(1)) return { sure: [], doubtful: [] };
  const scene = sceneOf(image, split);
  const { cells, body, film, fluid } = scene;
  let sure: Piece[] = [];
  const doubtful: Piece[] = [];
  const inks: number[] = [];
  for (const bar of findBars(scene)) {
    const [at] = bar.pixels;
    const isForeign = (cells[at] ? film : fluid).shareLike(at) < 0.5;
    if (isForeign) inks.push(image.brightness[at]);
    if (isForeign || cells[at] > body[at]) sure = sure.concat(bar, labelOf(scene, bar, isForeign));
    else if (bar.pixels.length < sum(cells) / 2) doubtful.push(bar);
  }
  // On a thin film, there can be enough of a bar's ink for it to pass for one of the film's colours.
  const rest = cells.map((cell, at) => (inks.includes(image.brightness[at]) ? 0 : cell));
  const without = inks.length > 0 && rest.includes(1) ? sceneOf(image, { ...split, cells: rest }) : scene;
  return { sure: sure.concat(foreignMarks({ ...without, fluid })), doubtful };
}

/** A marked pixel hides a cell if there are cells on both sides of its mark, across or down. Edges count as cells. */
export function fillBehind({ width, height }: Pixels, cells: Uint8Array, marked: Uint8Array): Uint8Array {
  const filled = cells.map((cell, at) => (marked[at] ? 0 : cell));
  const fillLine = (first: number, stride: number, count: number): void => {
    for (let start = 0, end = 0; start < count; start = ++end) {
      while (end < count && marked[first + end * stride]) end++;
      if (end === start) continue;
      const sides = [start - 1, end].filter((place) => place >= 0 && place < count);
      if (sides.length > 0 && sides.every((place) => cells[first + place * stride]))
        for (let place = start; place < end; place++) filled[first + place * stride] = 1;
    }
  };
  for (let y = 0; y < height; y++) fillLine(y * width, 1, width);
  for (let x = 0; x < width; x++) fillLine(x, width, height);
  return filled;
}
