// The numbers in a page, put together from its strips or tiles.
import { BaseDecoder, GeoTIFFImage, rgb, type TypedArray } from "geotiff";
import { InputError } from "../../../scenario/errors.ts";
import { checkLimit } from "../../../scenario/limits.ts";
import { STACK_LIMITS } from "../stack/limits.ts";
import type { Plane, Span } from "../stack/volume.ts";
import { damaged, numbersOf, type Page, sourceOf, type Tiff } from "./file.ts";
import { bytesOfSample, Colours, type Format, formatOf } from "./format.ts";
import { unpack } from "./unpack.ts";

/** A plane of the file: a page, or in a file that has tags for only its first, what lies `shift` bytes after that. */
export interface Place {
  readonly page: Page;
  readonly shift: number;
}

const FLOAT_PREDICTOR = 3;
const SWAPS = { 16: "swap16", 32: "swap32", 64: "swap64" } as const;

/** Refuses a plane that does not lie within the file. */
export function checkPresent({ bytes }: Tiff, { page, shift }: Place): void {
  const kind = page.hasTag("StripOffsets") ? "Strip" : "Tile";
  const [offsets, counts] = [numbersOf(page, `${kind}Offsets`), numbersOf(page, `${kind}ByteCounts`)];
  if (offsets.length === 0 || !offsets.every((offset, at) => offset > 0 && counts[at] > 0))
    throw damaged("a page lacks its pixels");
  if (offsets.some((offset, at) => offset + shift + counts[at] > bytes)) throw damaged("it is cut short");
}

/** Gives little-endian numbers. geotiff would undo a predictor on big-endian ones as they are, which is wrong. */
async function decoderOf(tiff: Tiff, image: GeoTIFFImage, format: Format, stride: number): Promise<BaseDecoder> {
  const { bits, compression } = format;
  const page = image.fileDirectory;
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: Array<number>(stride).fill(bits),
    predictor: numbersOf(page, "Predictor")[0] ?? 1,
    JPEGTables: page.getValue("JPEGTables" as never),
  };
  if (parameters.predictor > FLOAT_PREDICTOR) throw new Error("its predictor is not known");
  // Writers disagree on the order of the bytes in this case, and the file does not say which it has.
  if (parameters.predictor === FLOAT_PREDICTOR && !tiff.littleEndian)
    throw new InputError("has big-endian floats with a predictor, which cannot be read safely. Save it without one.");
  const size = Math.ceil((parameters.tileWidth * stride * bits) / 8) * parameters.tileHeight;
  checkLimit("a tile of the file", size, STACK_LIMITS.pageBytes, "bytes");
  const decoder = new BaseDecoder(parameters);
  decoder.decodeBlock = async (block) => {
    const { buffer } = new Uint8Array((await unpack(block, compression, size, parameters)).subarray(0, size));
    if (!tiff.littleEndian && bits in SWAPS) Buffer.from(buffer)[SWAPS[bits as keyof typeof SWAPS]]();
    return buffer;
  };
  return decoder;
}

async function assemble(tiff: Tiff, { page, shift }: Place, sample: number, x: Span, y: Span): Promise<Plane> {
  const format = formatOf(page);
  const image = new GeoTIFFImage(page, true, false, sourceOf(tiff, shift));
  const [stride, offset] = image.planarConfiguration === 1 ? [format.samples, sample] : [1, 0];
  const decoder = await decoderOf(tiff, image, format, stride);
  const [wide, high] = [image.getTileWidth(), image.getTileHeight()];
  if (!(wide >= 1 && high >= 1)) throw new Error("its tiles have no size");
  const width = x.end - x.start;
  const plane = image.getArrayForSample(0, width * (y.end - y.start));
  for (let row = Math.floor(y.start / high); row * high < y.end; row++) {
    for (let column = Math.floor(x.start / wide); column * wide < x.end; column++) {
      const { data } = await image.getTileOrStrip(column, row, sample, decoder);
      const [top, left] = [row * high, column * wide];
      const needed = Math.min(high, format.height - top) * wide * stride;
      if (data.byteLength < needed * bytesOfSample(format.bits)) throw new Error("they are too few");
      const stored = image.getArrayForSample(0, data);
      const block = format.colours === Colours.yCbCr ? toRgb(stored) : stored;
      const [first, end] = [Math.max(left, x.start), Math.min(left + wide, x.end)];
      for (let line = Math.max(top, y.start); line < Math.min(top + high, y.end); line++) {
        const from = ((line - top) * wide + first - left) * stride + offset;
        const to = (line - y.start) * width + first - x.start;
        if (stride === 1) plane.set(block.subarray(from, from + end - first), to);
        else for (let at = 0; at < end - first; at++) plane[to + at] = block[from + at * stride];
      }
    }
  }
  return plane;
}

const toRgb = (block: TypedArray): Plane => rgb.fromYCbCr(Object.assign(block, { width: block.length / 3, height: 1 }));

/** One sample of each pixel within `x` and `y`, as it is stored. */
export async function readPixels(tiff: Tiff, place: Place, sample: number, x: Span, y: Span): Promise<Plane> {
  try {
    return await assemble(tiff, place, sample, x, y);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw damaged(`the pixels of page ${tiff.pages.indexOf(place.page) + 1} cannot be unpacked (${cause})`);
  }
}
