// A TIFF file as a film. Nothing but this module leads to geotiff, and it is loaded only for such a file.
import { closeSync, openSync } from "node:fs";
import { basename } from "node:path";
import { packPicture } from "../../scenario/picture.ts";
import type { Picture } from "../../scenario/types.ts";
import { readSection } from "../image.ts";
import { checkSize, type Pixels, pixelsOf } from "./png.ts";
import { figure } from "./stack/account.ts";
import { type Choices, checkPlanes, choose, type Keys, readSlices } from "./stack/choices.ts";
import { readStack } from "./stack/read.ts";
import { openScan, type Scan } from "./tiff/scan.ts";

/** With any of these, a single page is read by the rules for stacks and not those for a PNG. */
const OF_STACKS = ["voxel", "deadChannel", "threshold", "crop", "flip", "dropEmpty"] as const;

async function pagePixels(scan: Scan, keys: Keys, choices: Choices): Promise<Pixels> {
  const { width, height } = scan.format;
  checkSize({ width, height });
  const channels = [...choices.live, ...(scan.hasAlpha && keys.channel === undefined ? [scan.channels - 1] : [])];
  checkPlanes(scan, choices, channels);
  const planes = (await Promise.all(channels.map((channel) => readSlices(scan, choices, [channel])))).flat();
  let [least, most] = [0, scan.full ?? 0];
  for (const plane of planes)
    for (const value of plane)
      if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  const full = most - least || 1;
  const samples = new Float64Array(4 * width * height).fill(full);
  const [colours, alpha] = [planes.slice(0, choices.live.length), planes.slice(choices.live.length)];
  [0, 1, 2]
    .map((colour) => colours[colour % colours.length])
    .concat(alpha)
    .forEach((plane, sample) => {
      for (let at = 0; at < plane.length; at++)
        samples[4 * at + sample] = Math.min(full, Math.max(0, plane[at] - least || 0));
    });
  return pixelsOf({ width, height }, samples, full);
}

/** The film, and what to say of how it was read. */
export async function readTiff(path: string, keys: Keys): Promise<{ picture: Picture; notes: string[] }> {
  const handle = openSync(path, "r");
  try {
    const scan = await openScan(handle);
    const choices = choose(scan, keys);
    if (scan.layout.counts.Z > 1 || OF_STACKS.some((key) => keys[key] !== undefined && keys[key] !== false)) {
      const picture = await readStack(scan, keys, choices);
      const notes = picture.reading;
      return { picture: { ...picture, reading: notes.with(0, `${basename(path)}: ${notes[0]}`) }, notes };
    }
    const { mask, reading } = readSection(await pagePixels(scan, keys, choices), keys.cells);
    const [pixel] = scan.layout.voxel;
    const notes = [`It has one slice, so it is a cross-section. ${reading}`, ...scan.doubts];
    if (pixel !== undefined && figure(pixel) !== figure(keys.tile))
      notes.push(
        `The file gives pixels of ${figure(pixel)} µm, but each became a tile of ${keys.tile} µm. Set film.tile to match, or film.voxel to resample.`,
      );
    return { picture: packPicture(mask), notes };
  } finally {
    closeSync(handle);
  }
}
