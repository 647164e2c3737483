import { crc32, deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { readImage } from "../../src/input/image.ts";

const ROWS = ["..........", "....##....", "..#####...", ".########."];
const CELLS = Uint8Array.from(ROWS.join(""), (sign) => Number(sign === "#"));

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  const [length, checksum] = [data.length, crc32(body)].map((word) =>
    Buffer.from(word.toString(16).padStart(8, "0"), "hex"),
  );
  return Buffer.concat([length, body, checksum]);
}

/** A PNG written from the format's specification, with these samples for a cell and for the fluid. */
function png(depth, colourType, cell, fluid, extra = {}, size = [10, 4]) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colourType, 0, 0, 0]);
  header.writeUInt32BE(size[0], 0);
  header.writeUInt32BE(size[1], 4);
  const lines = ROWS.flatMap((row) => {
    const bits = [...row].flatMap((sign) =>
      (sign === "#" ? cell : fluid).map((sample) => sample.toString(2).padStart(depth, "0")),
    );
    return [
      0,
      ...bits
        .join("")
        .match(/.{1,8}/g)
        .map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2)),
    ];
  });
  const chunks = Object.entries({ IHDR: header, ...extra, IDAT: deflateSync(Buffer.from(lines)), IEND: [] });
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...chunks.map(([type, data]) => chunk(type, data))]);
}

test.each([
  ["1 bit", png(1, 0, [1], [0]), "light"],
  ["1 bit, dark on light", png(1, 0, [0], [1]), "dark"],
  ["8 bit, dim", png(8, 0, [70], [12]), "light"],
  ["16 bit", png(16, 0, [40000], [900]), "light"],
  ["16 bit labels", png(16, 0, [1], [0]), "light"],
  ["an inverted palette", png(8, 3, [1], [0], { PLTE: [255, 255, 255, 0, 0, 0] }), "dark"],
  ["a palette of 2 bits with a clear colour", png(2, 3, [1], [0], { PLTE: [0, 0, 0, 0, 0, 0], tRNS: [0] }), "opaque"],
  ["RGB, blue on black", png(8, 2, [0, 0, 255], [0, 0, 0]), "light"],
  ["RGB, green on white", png(8, 2, [0, 160, 0], [255, 255, 255]), "dark"],
  ["RGBA on white", png(8, 6, [0, 0, 0, 255], [255, 255, 255, 255]), "dark"],
  ["black on a clear layer", png(8, 6, [0, 0, 0, 255], [0, 0, 0, 0]), "opaque"],
  ["16 bit grey with alpha", png(16, 4, [65535, 65535], [65535, 0]), "opaque"],
])("reads %s", (_, bytes, kind) => {
  const { mask, reading } = readImage(bytes);
  expect(mask).toEqual({ width: 10, height: 4, cells: CELLS });
  expect(reading).toContain(`15 ${kind} pixels`);
});

test.each(["\n", "\0".repeat(500), "<html>IEND</html>"])("bytes after the end are ignored (%#)", (extra) => {
  expect(readImage(Buffer.concat([png(8, 0, [255], [0]), Buffer.from(extra)])).mask.cells).toEqual(CELLS);
});

test("the reading can be turned round", () => {
  expect(readImage(png(8, 0, [255], [0]), "dark").mask.cells).toEqual(CELLS.map((cell) => 1 - cell));
  expect(readImage(png(8, 6, [0, 0, 0, 255], [0, 0, 0, 0]), "dark").mask.cells).toEqual(CELLS);
});

test.each([
  [Buffer.from("a JPEG, or anything else that is no PNG"), /not a PNG/],
  [png(8, 0, [255], [0]).subarray(0, 50), /damaged/],
  [
    Buffer.concat([
      png(8, 0, [255], [0]).subarray(0, 8),
      chunk("IHDR", [0, 0, 0, 1, 0, 0, 0, 1, 8, 0, 0, 0, 1]),
      chunk("IDAT", deflateSync(new Uint8Array(1e5))),
      chunk("IEND", []),
    ]),
    /damaged.*larger than 9 bytes/,
  ],
  [png(8, 0, [0], [0]), /no light pixels/],
  [png(8, 0, [255], [0], {}, [30000, 30000]), /pixels is over the limit/],
])("refuses what it cannot use (%#)", (bytes, message) => {
  expect(() => readImage(bytes)).toThrow(message);
});
