// How a stack was read, in words.
import { quote } from "../../../scenario/errors.ts";
import { formatCount } from "../../../scenario/limits.ts";
import type { Mask } from "../../../scenario/picture.ts";
import { Numbers } from "../tiff/format.ts";
import type { Scan } from "../tiff/scan.ts";
import { type Choices, counted, type Keys } from "./choices.ts";
import { type Channel, dropsLabels } from "./classify.ts";
import { countLoose } from "./loose.ts";
import { census, DEAD, LIVE, type Triple } from "./volume.ts";

export interface Reading {
  readonly scan: Scan;
  readonly keys: Keys;
  readonly choices: Choices;
  readonly voxel: Triple;
  readonly channels: readonly Channel[];
  readonly hot: number;
  /** The census of each slice from the lowest up, with the `dropped` ones. */
  readonly slices: readonly (readonly number[])[];
  readonly dropped: number;
  /** The share of the cell voxels' volume that the tiles have. */
  readonly kept: number;
  readonly mask: Required<Mask>;
}

/** A slice with less than this share of the fullest one's cells is empty. */
export const EMPTY = 0.01;
/** The share of the tiles above which loose pieces are worth a warning. */
const MOST_LOOSE = 0.05;
/** The same for dead cells. */
const MOST_DEAD = 0.8;
/** A share of the stack's height. The mass of an upright film lies lower. */
const HIGHEST_CENTRE = 0.6;

export const cellsIn = (counts: readonly number[]): number => counts[LIVE] + counts[DEAD];
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const figure = (value: number): number => Number(value.toPrecision(4));
const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
const times = (sides: readonly number[]): string => sides.map(figure).join(" × ");

function describeFile({ scan, keys, choices, voxel }: Reading): (string | false)[] {
  const { format, layout, channels } = scan;
  const { Z, T } = layout.counts;
  const depth = `${format.bits}-bit${format.numbers === Numbers.float ? " float" : ""}`;
  const stated = layout.voxel.filter((size) => size !== undefined);
  const differs = stated.length > 0 && layout.voxel.some((size, axis) => size && figure(size) !== figure(voxel[axis]));
  const source = keys.voxel ? "from film.voxel" : Z > 1 ? "from the file" : "one tile each";
  const spans = (["x", "y", "z"] as const)
    .filter((axis) => keys.crop?.[axis])
    .map((axis) => `${axis} ${choices[axis].start + 1} to ${choices[axis].end}`);
  return [
    `${layout.name} of ${format.width} × ${format.height} pixels, ${depth}, with ${counted(Z, "slice")} and ${counted(channels, "channel")}.`,
    scan.isInverted && "It stores white as its lowest number, so the numbers were turned round.",
    T > 1 && `Time point ${choices.frame + 1} of ${T} was read; film.frame chooses it.`,
    `${Z > 1 ? "Voxels" : "Pixels"} are ${times(Z > 1 ? voxel : voxel.slice(0, 2))} µm, ${source}${differs ? `, though the file gives ${times(stated)}` : ""}.`,
    spans.length > 0 && `It was cropped to ${spans.join(", ")}.`,
  ];
}

function describeChannel({ content, threshold, isGiven }: Channel, { scan, keys, choices, slices }: Reading): string {
  const [first, ...others] = content === LIVE ? choices.live : [choices.dead ?? 0];
  const name = scan.isColour ? ["red", "green", "blue"][first] : scan.layout.channelNames?.[first];
  const channel =
    others.length > 0
      ? "the brightest of red, green and blue"
      : `channel ${first + 1}${name ? ` (${quote(name)})` : ""}`;
  if (threshold === Infinity) return `No cell is dead, as ${channel} shows only background.`;
  const count = sum(slices.map((counts) => counts[content]));
  const level = Number.isInteger(threshold) ? threshold : Number(threshold.toPrecision(7));
  const side = keys.cells === "dark" ? "at or below" : "above";
  const overlap = content === DEAD ? ", whatever the live channel shows" : "";
  return `${content === LIVE ? "Live" : "Dead"} cells are where ${channel} is ${side} ${level} (${isGiven ? "as given" : "Otsu's threshold"})${overlap}: ${formatCount(count)} voxels, or ${percent(count / sum(slices.flat()))}.`;
}

function doubtsOf({ scan, keys, choices, channels, slices, dropped }: Reading, looseShare: number): (string | false)[] {
  const counts = slices.map(cellsIn);
  const fullest = counts.reduce((most, count) => Math.max(most, count));
  const [lowest, highest] = [counts[dropped], counts[counts.length - 1]];
  const centre = sum(counts.map((count, z) => count * (z + 0.5))) / sum(counts) / counts.length;
  const isUpsideDown = centre > HIGHEST_CENTRE && highest > lowest;
  const isAfloat = lowest < EMPTY * fullest;
  const [live, dead] = channels;
  const unused = (["width", "length", "height"] as const).filter((key) => keys[key] !== undefined);
  return [
    ...scan.doubts,
    live.isNoise && "The live channel looks like noise, which Otsu's method only cuts in two. Set film.threshold.",
    dropsLabels(live) &&
      "Even patches above 0 were read as fluid. If the stack holds numbered cells, set film.threshold to 0.",
    dead?.isNoise === true &&
      "No cells stand out from the noise in the dead channel, so none is dead. If some should be, set film.deadThreshold.",
    dead !== undefined &&
      sum(slices.map((slice) => slice[DEAD])) > MOST_DEAD * sum(counts) &&
      "Nearly all cells were read as dead. If the live stain shows in the dead channel, set film.deadThreshold higher.",
    dead?.isGiven === true &&
      keys.deadThreshold === undefined &&
      slices.every((slice) => slice[DEAD] === 0) &&
      "Nothing in the dead channel is above film.threshold. film.deadThreshold gives it a threshold of its own.",
    keys.channel === undefined &&
      choices.live.length === 1 &&
      scan.channels > (dead ? 2 : 1) &&
      `Channel 1 of ${scan.channels} was taken as the live cells. Set film.channel, and film.deadChannel for a dead stain.`,
    isUpsideDown &&
      `Most cells lie far from the substratum. If the stack is upside down, set film.flip to ${!keys.flip}.`,
    !isUpsideDown &&
      isAfloat &&
      `The lowest slice is ${lowest > 0 ? "nearly " : ""}empty, so the film hardly touches the substratum. film.dropEmpty: true drops such slices.`,
    highest > sum(slices[0]) / 2 &&
      "Cells fill most of the top slice. If the film is not cut off there, check film.threshold, film.cells and film.flip.",
    !isAfloat &&
      looseShare > MOST_LOOSE &&
      `${percent(looseShare)} of the cells are not joined to the substratum. If they are noise, raise film.threshold.`,
    unused.length > 0 &&
      `The image sets the film's size, so film.${unused.join(" and film.")} had no effect. film.crop takes a part of it.`,
  ];
}

/** The account, and after it each warning. */
export function accountOf(reading: Reading): string[] {
  const { scan, keys, channels, hot, dropped, kept, mask } = reading;
  const isStack = scan.layout.counts.Z > 1;
  const tiles = census(mask.cells);
  const loose = countLoose(mask);
  const box = isStack ? [mask.width, mask.length, mask.height] : [mask.width, mask.height];
  const base = isStack ? `${keys.flip ? "last" : "first"} slice` : `${keys.flip ? "top" : "bottom"} row`;
  const biomass = (cellsIn(tiles) * keys.tile) / (mask.width * mask.length);
  const sentences = [
    ...describeFile(reading),
    ...channels.map((channel) => describeChannel(channel, reading)),
    hot > 0 && `${counted(hot, "hot pixel")} played no part.`,
    `The ${base} is at the substratum${dropped > 0 ? `, after dropping ${dropped} that ${dropped > 1 ? "were" : "was"} empty or nearly so` : ""}.`,
    `The film is ${box.join(" × ")} tiles of ${keys.tile} µm, with ${formatCount(tiles[LIVE])} live and ${formatCount(tiles[DEAD])} dead cells.`,
    `They keep ${percent(kept)} of those voxels' volume, as a biomass of ${figure(biomass)} µm.`,
    loose.pieces > 0
      ? `${formatCount(loose.tiles)} of them, in ${counted(loose.pieces, "loose piece")}, are not joined to the substratum.`
      : "No piece is loose.",
  ];
  const doubts = doubtsOf(reading, loose.tiles / cellsIn(tiles));
  return [sentences.filter(Boolean).join(" "), ...doubts.filter((doubt) => typeof doubt === "string")];
}
