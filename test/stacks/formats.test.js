import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { unpack, unpackLzw } from "../../src/input/image/tiff/unpack.ts";
import { InputError } from "../../src/scenario/errors.ts";
import { ROOT } from "../cli.js";
import { pagesOf, randomFrom, read, stackOf, tiffOf, tilesOf } from "./support.js";

const fixture = (name) => join(ROOT, "test/fixtures/tiff", `${name}.tif`);
const byte = (x, y, z, c = 0, t = 0) => (x * x * 7 + y * 31 + x * y + z * 57 + c * 101 + t * 43) % 256;
const voxel = [1, 1, 1];
const SIZE = [6, 4, 3];
const block = (x, _, z) => (x < 4 && z < 2 ? 900 : 100);

describe("files from other writers", () => {
  test.each([
    ["lzw-predictor-big-endian-16", 99 * 201],
    ["deflate-tiled-bigtiff-32", 99 * 10_000_001],
    ["zstd-float-predictor", 99 / 256],
    ["packbits-signed", 99 - 128],
    ["min-is-white", 99],
    ["one-bit", 0],
    ["palette-big-endian", 99],
    ["rgb", 99, 2],
    ["rgb-planar", 99, 3],
  ])("%s gives every voxel", async (name, threshold, channel) => {
    const { tiles } = await read(fixture(name), { voxel, threshold, channel });
    expect(tiles).toEqual(tilesOf([19, 18, 3], (x, y, z) => byte(x, y, z, (channel ?? 1) - 1) > 99));
  });

  test("RGB with no channel named gives its brightest colour, also through JPEG", async () => {
    const { tiles } = await read(fixture("rgb"), { voxel, threshold: 220 });
    expect(tiles).toEqual(tilesOf([19, 18, 3], (x, y, z) => [0, 1, 2].some((c) => byte(x, y, z, c) > 220)));
    expect((await read(fixture("jpeg-green"), { voxel })).tiles).toEqual(tilesOf([19, 18, 3], (x) => x < 16));
  });

  test.each([["hyperstack"], ["hyperstack-one-page"], ["ome"], ["named-axes", [0.5, 0.5, 0.5]]])(
    "%s gives each channel and time point",
    async (name, voxel) => {
      for (const [channel, frame] of [1, 2].flatMap((channel) => [1, 2].map((frame) => [channel, frame]))) {
        const { tiles } = await read(fixture(name), { voxel, tile: 0.5, threshold: 99, channel, frame });
        expect(tiles).toEqual(tilesOf([5, 4, 3], (x, y, z) => byte(x, y, z, channel - 1, frame - 1) > 99));
      }
    },
  );

  test("a crop may cut through tiles, and is counted before the flip", async () => {
    const keys = { voxel, threshold: 99 * 10_000_001, flip: true, crop: { x: [15, 19], y: [3, 17], z: [2, 3] } };
    const { tiles } = await read(fixture("deflate-tiled-bigtiff-32"), keys);
    expect(tiles).toEqual(tilesOf([5, 15, 2], (x, y, z) => byte(x + 14, y + 2, 2 - z) > 99));
  });
});

test("LZW is unpacked with its table filled to the last code", () => {
  const random = randomFrom(1);
  const input = Array.from({ length: 60_000 }, () => Math.floor(4 * random() ** 8));
  const [table, codes] = [new Map(), [[256, 9]]];
  const emit = (code) => codes.push([code, Math.min(12, (258 + table.size).toString(2).length)]);
  let prefix = input[0];
  for (const value of input.slice(1)) {
    const known = table.get(`${prefix} ${value}`);
    if (known === undefined) emit(prefix);
    if (known === undefined && table.size < 4096 - 258) table.set(`${prefix} ${value}`, 258 + table.size);
    prefix = known ?? value;
  }
  emit(prefix);
  expect(codes.some(([code]) => code > 4092)).toBe(true);
  const bits = codes.map(([code, width]) => code.toString(2).padStart(width, "0")).join("");
  const packed = Uint8Array.from(bits.match(/.{1,8}/g), (eight) => Number.parseInt(eight.padEnd(8, "0"), 2));
  expect([...unpackLzw(packed, input.length)]).toEqual(input);
});

test("PackBits gives back any runs and literal stretches, and no more than is asked for", async () => {
  const stretch = fc.oneof(
    fc.tuple(fc.integer({ min: 2, max: 128 }), fc.nat(255)).map(([n, one]) => [[257 - n, one], Array(n).fill(one)]),
    fc.array(fc.nat(255), { minLength: 1, maxLength: 128 }).map((bytes) => [[bytes.length - 1, ...bytes], bytes]),
    fc.constant([[128], []]),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(stretch), fc.nat(600), async (stretches, size) => {
      const [packed, plain] = [0, 1].map((side) => stretches.flatMap((both) => both[side]));
      expect([...(await unpack(Uint8Array.from(packed).buffer, 32773, size))]).toEqual(plain.slice(0, size));
    }),
    { seed: 1, numRuns: 50 },
  );
});

const ome = (pixels, content = "", more = "") =>
  `<?xml version="1.0"?><OME UUID="own"><Image><Pixels DimensionOrder="XYZCT" SizeZ="3" ${pixels}>${content}</Pixels></Image>${more}</OME>`;
const imageJ = (lines, dots) => ({ description: `ImageJ=1.54\n${lines}\n`, xResolution: dots, yResolution: dots });

describe("the size of a voxel", () => {
  test.each([
    imageJ("unit=micron\nspacing=3", [1, 2]),
    imageJ("unit=\\u00B5m\nspacing=-3", [1, 2]),
    imageJ("unit=mm\nzunit=nm\nspacing=3000", [500, 1]),
    imageJ("unit=inch\nzunit=µm\nspacing=3", [12700, 1]),
    { description: ome('PhysicalSizeX="2" PhysicalSizeY="2e4" PhysicalSizeYUnit="Å" PhysicalSizeZ="3"') },
  ])("is read with its unit from $description", async (tags) => {
    expect((await read(stackOf(SIZE, block, tags))).box).toEqual([12, 8, 6]);
  });

  test.each([
    [{}, "[x, y, z]"],
    [{ xResolution: [72, 1], yResolution: [72, 1], unit: 2 }, "[x, y, z]"],
    [imageJ("unit=inch\nspacing=0.001", [600, 1]), "[x, y, 25.4]"],
    [imageJ("unit=pixel\nspacing=1", [1, 1]), "[x, y, z]"],
    [{ description: ome('PhysicalSizeX="352.78" PhysicalSizeY="352.78" PhysicalSizeZ="1"') }, "[x, y, 1]"],
    [imageJ("unit=micron", [4, 1]), "[0.25, 0.25, z]"],
    [{ xResolution: [20000, 1], yResolution: [20000, 1], unit: 3 }, "[0.5, 0.5, z]"],
  ])("is asked for where the file has none to believe (%#)", async (tags, asked) => {
    await expect(read(stackOf(SIZE, block, tags))).rejects.toThrow(`Set film.voxel to ${asked}`);
  });

  test("that is given outranks the file's, and the difference is told", async () => {
    const file = stackOf(SIZE, block, imageJ("unit=um\nspacing=3", [1, 2]));
    const { box, told } = await read(file, { voxel: ["500 nm", 1, 2] });
    expect(box).toEqual([3, 4, 4]);
    expect(told).toContain("though the file gives 2 × 2 × 3");
  });
});

test("an OME-TIFF's own list of planes is followed, and a second series is pointed out", async () => {
  const planes = [2, 0, 1].map((page, z) => `<TiffData IFD="${page}" FirstZ="${z}"/>`).join("");
  const description = ome("", planes, "<Image><Pixels/></Image>");
  const file = stackOf([3, 1, 4], (x, _, page) => Number(x === page), { description });
  const { tiles, told } = await read(file, { voxel });
  expect(tiles).toEqual(tilesOf([3, 1, 3], (x, _, z) => x === [2, 0, 1][z]));
  expect(told).toContain("2 series");
});

test("a thumbnail is no slice, and ImageJ's inverting table does not turn a mask round", async () => {
  const pages = pagesOf(SIZE, block, { colours: 0, description: "ImageJ=1.54\nimages=3\n" });
  pages.splice(1, 0, ...pagesOf([2, 2, 1], block, { kind: 1 }));
  expect((await read(tiffOf(pages), { voxel })).tiles).toEqual(tilesOf([6, 4, 2], (x) => x < 4));
});

describe("refusals", () => {
  const tagged = (tags) => stackOf(SIZE, block, tags);
  const elsewhere = ["own", "other", "other"].map(
    (file, z) => `<TiffData IFD="0" FirstZ="${z}"><UUID>${file}</UUID></TiffData>`,
  );

  test.each([
    [tiffOf(pagesOf(SIZE, block), "loop"), /go round in a loop/],
    [tiffOf(pagesOf(SIZE, block), 1e9), /page 4 cannot be read/],
    [tagged({ counts: 5000 }), /cut short/],
    [tagged({ counts: 0 }), /lacks its pixels/],
    [tagged({ counts: 40 }), /page 1 cannot be unpacked/],
    [tagged({ compression: 5 }), /page 1 cannot be unpacked/],
    [tagged({ compression: 34712 }), /JPEG 2000 compression/],
    [tagged({ bits: 24 }), /24-bit/],
    [tagged({ colours: 5 }), /neither grey nor RGB/],
    [tagged({ width: 4e9, height: 4e9 }), /over the limit/],
    [tagged({ 34412: 1 }), /Zeiss LSM.*Export it/],
    [tagged({ description: "ImageJ=1.54\nimages=5\n" }), /has 3 pages, but its description counts 5/],
    [tagged({ description: "ImageJ=1.54\nimages=3\nframes=3\n" }), /3 time points of one slice/],
    [tagged({ description: "ImageJ=1.54\nimages=3\nchannels=3\n" }), /3 channels of one slice/],
    [tagged({ description: '{"shape": [2, 3, 4, 6]}' }), /does not say which is z/],
    [tagged({ description: ome("", elsewhere.join("")) }), /set of OME-TIFF files/],
    [stackOf([6, 4, 1], block, { description: "ImageJ=1.54\nimages=99\n" }), /cut short/],
    [tiffOf([...pagesOf(SIZE, block), ...pagesOf([4, 6, 1], block)]), /not one stack: page 4 has 4 × 6/],
  ])("a file is refused with its cause (%#)", async (file, cause) => {
    await expect(read(file, { voxel })).rejects.toThrow(new RegExp(`stack.tif: .*${cause.source}`));
  });

  const zstd = [0x28, 0xb5, 0x2f, 0xfd, 0, 0x58, ...Array(9999).fill([2, 0, 16, 7]).flat(), 3, 0, 16, 7];
  test.each([
    ["Deflate", 8, deflateSync(new Uint8Array(2 ** 21)), /larger than/],
    ["Zstandard", 50000, Uint8Array.from(zstd), /cannot be unpacked/],
    ["JPEG", 7, Buffer.from("ffd8ffc0000b08ffffffff01011100ffda", "hex"), /claim far more/],
  ])(
    "a small strip of %s that would unpack to far more than its page is refused",
    async (_, compression, data, cause) => {
      const page = { width: 6, height: 4, data, compression };
      await expect(read(tiffOf([page, page]), { voxel })).rejects.toThrow(cause);
    },
  );

  test("a header that claims more than fits in memory is refused unread", async () => {
    const file = stackOf([6, 4, 1], block, { width: 8000, height: 8000, description: "ImageJ=1\nimages=900\n" });
    await expect(read(file, { voxel: [0.01, 0.01, 0.01] })).rejects.toThrow(/bytes in memory is over.*film.crop/);
  });

  test.each([
    ["a.czi", "anything", "Zeiss CZI"],
    ["a.LIF", "anything", "Leica LIF"],
    ["renamed.tif", "\xDA\xCE\xBE\n", "Nikon ND2"],
  ])("%s is named, with the advice to export it", async (name, start, vendor) => {
    await expect(read(Buffer.from(start, "latin1"), { voxel }, name)).rejects.toThrow(
      new RegExp(`${vendor}.*Export it as OME-TIFF`),
    );
  });

  test.each([
    "lzw-predictor-big-endian-16",
    "deflate-tiled-bigtiff-32",
    "zstd-float-predictor",
    "packbits-signed",
    "jpeg-green",
    "hyperstack",
    "ome",
  ])("changed bytes in %s give a film or an input error", async (name) => {
    const whole = readFileSync(fixture(name));
    const changes = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(changes, async (some) => {
        const file = some.reduce((bytes, [at, value]) => bytes.with(at, value), new Uint8Array(whole));
        await read(file, { voxel, threshold: 99 }).catch((error) => expect(error).toBeInstanceOf(InputError));
      }),
      { seed: 1, numRuns: 10 },
    );
  });

  test("a file cut short anywhere is refused, and a changed byte never crashes the reader", async () => {
    const whole = stackOf(SIZE, block, { channels: 2 });
    const place = fc.nat(whole.length - 1);
    await fc.assert(
      fc.asyncProperty(place, place, fc.nat(255), async (end, at, value) => {
        await expect(read(whole.subarray(0, end), { voxel })).rejects.toThrow(InputError);
        await read(Buffer.from(whole).fill(value, at, at + 1), { voxel }).catch((error) =>
          expect(error).toBeInstanceOf(InputError),
        );
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});
