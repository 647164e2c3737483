// A strip's or a tile's bytes, unpacked within a bound. geotiff's decoders have none, so a damaged file takes all memory.
import { inflateSync } from "node:zlib";
import { getDecoder } from "geotiff";
import { Compression } from "./format.ts";

/** Some writers fill up the last strip, and JPEG its blocks. This many times the size, and these bytes, allow for it. */
const [SLACK, MARGIN] = [2, 2 ** 20];
const JPEG = { marker: 0xff, frames: [0xc0, 0xc1, 0xc2], scan: 0xda };

const CLEAR = 256;
const END = 257;
const MOST_BITS = 12;

/** At most `size` bytes. Each entry of the table is a stretch of the output so far. geotiff fails on a full table. */
export function unpackLzw(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  const starts = new Int32Array(2 ** MOST_BITS + 1);
  let [written, next, bits, held, heldBits] = [0, END + 1, 9, 0, 0];
  for (let at = 0; at < input.length && written < size; at++) {
    held = (held << 8) | input[at];
    heldBits += 8;
    if (heldBits < bits) continue;
    heldBits -= bits;
    const code = (held >>> heldBits) & ((1 << bits) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      [next, bits] = [END + 1, 9];
      continue;
    }
    if (code >= next) throw new Error("an LZW code is not in its table");
    if (next < starts.length) starts[next++] = written;
    if (code < CLEAR) output[written++] = code;
    // An entry is what one code gave, and the first byte that the next one gave.
    else for (let from = starts[code]; from <= starts[code + 1] && written < size; ) output[written++] = output[from++];
    if (next === 1 << bits && bits < MOST_BITS) bits++;
  }
  return output.subarray(0, written);
}

function unpackBits(input: Int8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let written = 0;
  for (let at = 0; at < input.length && written < size; ) {
    const code = input[at++];
    if (code === -128) continue;
    const count = Math.min(Math.abs(code) + 1, size - written);
    if (at + (code < 0 ? 1 : count) > input.length) break;
    if (code < 0) output.fill(input[at], written, written + count);
    else output.set(input.subarray(at, at + count), written);
    at += code < 0 ? 1 : count;
    written += count;
  }
  return output.subarray(0, written);
}

/** The pixels that a JPEG's frame header counts. */
function jpegClaim(bytes: Buffer): number {
  let total = 0;
  for (let at = 2; bytes[at] === JPEG.marker && bytes[at + 1] !== JPEG.scan; at += 2 + bytes.readUInt16BE(at + 2))
    if (JPEG.frames.includes(bytes[at + 1])) total += bytes.readUInt16BE(at + 5) * bytes.readUInt16BE(at + 7);
  return total;
}

/** `size` is what the block should give, and `parameters` are geotiff's. */
export async function unpack(
  block: ArrayBufferLike,
  compression: number,
  size: number,
  parameters: Parameters<typeof getDecoder>[1],
): Promise<Uint8Array> {
  const [bytes, most] = [Buffer.from(block), SLACK * size + MARGIN];
  if (compression === Compression.none) return bytes;
  if (compression === Compression.lzw) return unpackLzw(bytes, size);
  if (compression === Compression.packBits) return unpackBits(new Int8Array(block), size);
  if (compression === Compression.deflate || compression === Compression.oldDeflate)
    return inflateSync(bytes, { maxOutputLength: most });
  if (compression === Compression.zstd) {
    const decoder = new (await import("zstddec/stream")).ZSTDDecoder();
    await decoder.init();
    // Without a size it streams, and never ends on a damaged block. With one it gives nothing.
    return decoder.decode(bytes, most);
  }
  if (jpegClaim(bytes) > most) throw new Error("they claim far more than the page holds");
  return new Uint8Array(await (await getDecoder(compression, parameters)).decodeBlock(block));
}
