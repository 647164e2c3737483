// A PNG file as pixels.
import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { InputError } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Top row first. */
export interface Pixels extends Size {
  /** Red, green, blue and alpha for each pixel, from 0 to `full`. */
  readonly samples: ArrayLike<number>;
  readonly full: number;
  /** From 0 to 1, or `CLEAR`. */
  readonly brightness: Float32Array;
}

/** The brightness of a pixel that is more than half transparent. */
export const CLEAR = -1;

const SIGNATURE = "89504e470d0a1a0a";
/** A chunk's length, type and checksum. */
const CHUNK_FRAME = 12;

/** Four samples of 16 bits, and at worst a byte for the line's filter. */
const MOST_PIXEL_BYTES = 9;

/**
 * The file as pngjs can take it. Mail and web servers add bytes after the last chunk, which it refuses; and it unpacks an
 * interlaced image without a bound.
 */
function forDecoder(file: Buffer, { width, height }: Size, isInterlaced: boolean): Buffer {
  const packed: Buffer[] = [];
  for (let at = SIGNATURE.length / 2; at + CHUNK_FRAME <= file.length; at += CHUNK_FRAME + file.readUInt32BE(at)) {
    const type = file.toString("latin1", at + 4, at + 8);
    if (type === "IDAT") packed.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
    if (type !== "IEND") continue;
    if (isInterlaced) inflateSync(Buffer.concat(packed), { maxOutputLength: MOST_PIXEL_BYTES * width * height });
    return file.subarray(0, at + CHUNK_FRAME);
  }
  throw new Error("it is cut short");
}

export function checkSize({ width, height }: Size): void {
  checkLimit("the image", width * height, LIMITS.filmTiles, "pixels", "Scale it down, and raise film.tile to match.");
  checkLimit("the image", Math.max(width, height), LIMITS.tilesAlongSide, "pixels along a side");
}

/** The size is checked in the header, before anything is unpacked. */
export function decodePng(bytes: Uint8Array): Pixels {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (file.length < 33 || file.toString("hex", 0, 8) !== SIGNATURE)
    throw new InputError("is not a PNG file, nor a TIFF. Save a cross-section as PNG, or a stack as TIFF.");
  const [width, height, depth] = [file.readUInt32BE(16), file.readUInt32BE(20), file[24]];
  checkSize({ width, height });
  let samples: ArrayLike<number>;
  try {
    // A 16-bit mask may use only its lowest values, which scaling to 8 bits would erase.
    samples = PNG.sync.read(forDecoder(file, { width, height }, file[28] > 0), { skipRescale: depth === 16 }).data;
  } catch (error) {
    throw new InputError(`is a damaged PNG file (${(error as Error).message}).`);
  }
  return pixelsOf({ width, height }, samples, depth === 16 ? 65535 : 255);
}

export function pixelsOf({ width, height }: Size, samples: ArrayLike<number>, full: number): Pixels {
  const brightness = new Float32Array(width * height);
  for (let at = 0; at < brightness.length; at++) {
    brightness[at] =
      samples[4 * at + 3] < full / 2
        ? CLEAR
        : (0.299 * samples[4 * at] + 0.587 * samples[4 * at + 1] + 0.114 * samples[4 * at + 2]) / full;
  }
  return { width, height, samples, full, brightness };
}

/** The largest difference between two pixels in red, green or blue, from 0 to 1. A clear pixel has no colour. */
export function distance({ samples, full, brightness }: Pixels, one: number, other: number): number {
  if (brightness[one] === CLEAR || brightness[other] === CLEAR) return Number(brightness[one] !== brightness[other]);
  let most = 0;
  for (let channel = 0; channel < 3; channel++)
    most = Math.max(most, Math.abs(samples[4 * one + channel] - samples[4 * other + channel]));
  return most / full;
}
