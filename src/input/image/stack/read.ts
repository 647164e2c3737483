// A stack as a film: crop, threshold, turn the right way up, and resample.
import { InputError } from "../../../scenario/errors.ts";
import { checkFilmSize, MARGIN } from "../../../scenario/film.ts";
import { checkLimit } from "../../../scenario/limits.ts";
import { packPicture } from "../../../scenario/picture.ts";
import type { Picture } from "../../../scenario/types.ts";
import { bytesOfSample } from "../tiff/format.ts";
import type { Scan } from "../tiff/scan.ts";
import { accountOf, cellsIn, EMPTY } from "./account.ts";
import { type Choices, checkPlanes, type Keys, readSlices, voxelOf } from "./choices.ts";
import { type Channel, channelOf, classify } from "./classify.ts";
import { STACK_LIMITS } from "./limits.ts";
import { boxOf, resample } from "./resample.ts";
import { drawViews } from "./views.ts";
import { census, DEAD, LIVE, type Triple, type Volume } from "./volume.ts";

/** A single page stands upright: its rows are the slices, with the bottom one lowest. */
async function readVolume(scan: Scan, keys: Keys, choices: Choices, channels: readonly number[]): Promise<Volume> {
  const [width, length] = [choices.x, choices.y].map(({ start, end }) => end - start);
  const planes = await readSlices(scan, choices, channels);
  if (scan.layout.counts.Z > 1) return { width, length, slices: keys.flip ? planes.reverse() : planes };
  const rows = Array.from({ length }, (_, row) => planes[0].subarray(row * width, (row + 1) * width));
  return { width, length: 1, slices: keys.flip ? rows : rows.reverse() };
}

async function readChannels(scan: Scan, keys: Keys, choices: Choices): Promise<Channel[]> {
  const { live, dead, x, y, z } = choices;
  const voxels = (x.end - x.start) * (y.end - y.start) * (z.end - z.start);
  const bytes = voxels * (1 + bytesOfSample(scan.format.bits) * (dead === undefined ? 1 : 2));
  checkLimit("the stack", z.end - z.start, STACK_LIMITS.pages, "slices");
  checkLimit("the stack", bytes, STACK_LIMITS.voxelBytes, "bytes in memory", "Take a part of it with film.crop.");
  checkPlanes(scan, choices, dead === undefined ? live : [...live, dead]);
  const channels = [channelOf(await readVolume(scan, keys, choices, live), LIVE, keys.threshold)];
  if (dead === undefined) return channels;
  const volume = await readVolume(scan, keys, choices, [dead]);
  return [...channels, channelOf(volume, DEAD, keys.deadThreshold ?? keys.threshold)];
}

export async function readStack(scan: Scan, keys: Keys, choices: Choices): Promise<Picture & { reading: string[] }> {
  const { tile } = keys;
  const isStack = scan.layout.counts.Z > 1;
  const voxel = voxelOf(scan, keys);
  const [x, y, z] = [choices.x, choices.y, choices.z].map(({ start, end }, axis) => (end - start) * voxel[axis]);
  const sides: Triple = isStack ? [x, y, z] : [x, 0, y];
  checkFilmSize((size) => boxOf(sides, size), tile, { margin: isStack ? MARGIN : undefined, isPicture: true });

  const channels = await readChannels(scan, keys, choices);
  const { cells, hot } = classify(channels, keys.cells === "dark");
  const slices = cells.slices.map(census);
  if (slices.every((counts) => counts[LIVE] === 0))
    throw new InputError(
      `has no live cell with the threshold at ${channels.map(({ threshold }) => threshold).join(" and, for the dead, ")}. Check film.threshold and film.channel.`,
    );
  const counts = slices.map(cellsIn);
  const fullest = counts.reduce((most, count) => Math.max(most, count));
  const dropped = keys.dropEmpty ? counts.findIndex((count) => count >= EMPTY * fullest) : 0;

  const rise = voxel[isStack ? 2 : 1];
  const box = boxOf([sides[0], sides[1], (counts.length - dropped) * rise], tile);
  const mask = resample({ ...cells, slices: cells.slices.slice(dropped) }, box, rise / tile);
  if (!mask.cells.includes(LIVE))
    throw new InputError(
      `its live cells fill less than a tile of ${tile} µm. Use a smaller film.tile, or check film.voxel.`,
    );
  const biomass = (counts.reduce((sum, count) => sum + count) * rise) / (cells.width * cells.length);
  const kept = (cellsIn(census(mask.cells)) * tile) / (box.width * box.length) / biomass;

  const reading = accountOf({ scan, keys, choices, voxel, channels, hot, slices, dropped, kept, mask });
  return {
    ...packPicture(isStack ? mask : { ...mask, length: undefined }),
    reading,
    views: drawViews(channels, mask, sides, [dropped * rise, dropped * rise + mask.height * tile]),
  };
}
