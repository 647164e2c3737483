// A PNG cross-section as a mask of cells.
import { PNG } from "pngjs";
import { InputError } from "../scenario/errors.ts";
import { checkLimit, LIMITS } from "../scenario/limits.ts";
import type { Mask } from "../scenario/picture.ts";

export type Shade = "light" | "dark";

const SIGNATURE = "89504e470d0a1a0a";
/** Marks a pixel that is more than half transparent, in place of its brightness. */
const CLEAR = -1;

/** Each pixel's brightness from 0 to 1. The size is checked in the header, before anything is unpacked. */
function brightnessOf(bytes: Uint8Array): { width: number; height: number; pixels: Float32Array } {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (file.length < 33 || file.toString("hex", 0, 8) !== SIGNATURE)
    throw new InputError("is not a PNG file. Save the cross-section as PNG.");
  const [width, height, depth] = [file.readUInt32BE(16), file.readUInt32BE(20), file[24]];
  checkLimit("the image", width * height, LIMITS.filmTiles, "pixels", "Scale it down, and raise film.tile to match.");
  checkLimit("the image", Math.max(width, height), LIMITS.tilesAlongSide, "pixels along a side");
  let data: ArrayLike<number>;
  try {
    // A 16-bit mask may use only its lowest values, which scaling to 8 bits would erase.
    data = PNG.sync.read(file, { skipRescale: depth === 16 }).data;
  } catch (error) {
    throw new InputError(`is a damaged PNG file (${(error as Error).message}).`);
  }
  const full = depth === 16 ? 65535 : 255;
  const pixels = new Float32Array(width * height);
  for (let at = 0; at < pixels.length; at++) {
    pixels[at] =
      data[4 * at + 3] < full / 2
        ? CLEAR
        : (0.299 * data[4 * at] + 0.587 * data[4 * at + 1] + 0.114 * data[4 * at + 2]) / full;
  }
  return { width, height, pixels };
}

/** Midway between the mean of the dark pixels and that of the light ones (isodata); 0.5 if all are alike. */
function thresholdOf(pixels: Float32Array): number {
  const opaque = pixels.filter((pixel) => pixel !== CLEAR);
  const least = opaque.reduce((a, b) => Math.min(a, b), 1);
  const most = opaque.reduce((a, b) => Math.max(a, b), 0);
  if (most <= least) return 0.5;
  let threshold = (least + most) / 2;
  for (let round = 0, previous = -1; round < 50 && threshold !== previous; round++) {
    const [sums, counts] = [
      [0, 0],
      [0, 0],
    ];
    for (const pixel of opaque) {
      sums[Number(pixel > threshold)] += pixel;
      counts[Number(pixel > threshold)]++;
    }
    previous = threshold;
    threshold = (sums[0] / counts[0] + sums[1] / counts[1]) / 2;
  }
  return threshold;
}

/** Without `shade`, the top row is taken as fluid and the cells as what is unlike it. `reading` says what was done. */
export function readImage(bytes: Uint8Array, shade?: Shade): { mask: Mask; reading: string } {
  const { width, height, pixels } = brightnessOf(bytes);
  const threshold = thresholdOf(pixels);
  const tests = {
    light: (pixel: number): boolean => pixel > threshold,
    dark: (pixel: number): boolean => pixel !== CLEAR && pixel <= threshold,
    opaque: (pixel: number): boolean => pixel !== CLEAR,
  };
  const inTopRow = (kind: keyof typeof tests): number => pixels.subarray(0, width).filter(tests[kind]).length;
  const kind =
    shade ?? (inTopRow("opaque") < width / 2 ? "opaque" : inTopRow("light") > inTopRow("dark") ? "dark" : "light");
  const cells = Uint8Array.from(pixels, (pixel) => Number(tests[kind](pixel)));
  const count = cells.reduce((sum, cell) => sum + cell, 0);
  const other = kind === "opaque" ? '"light" or "dark"' : `"${kind === "light" ? "dark" : "light"}"`;
  if (count === 0)
    throw new InputError(
      `has no ${kind} pixels, so the film would have no cell. Set film.cells to ${other} to read it the other way.`,
    );
  const aloft = cells.subarray(width * (height - 1)).includes(1)
    ? ""
    : " No cell touches the bottom row, which is the substratum.";
  return {
    mask: { width, height, cells },
    reading: `${count} ${kind} pixels of ${width} × ${height} were read as cells. Set film.cells to ${other} to read it the other way.${aloft}`,
  };
}
