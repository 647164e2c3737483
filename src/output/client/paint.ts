// From a map's codes to an image.
import { unzlibSync } from "fflate";
import { TileType } from "../../model/results.ts";
import type { Frame, Layer, Picture } from "../map.ts";
import { rampColour, toRgb } from "../palette.ts";

/** For film without a value, as a dead cell has no energy. */
export const NO_VALUE = "#d9d9d9";

function unpack({ data }: Picture): Uint8Array {
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return unzlibSync(bytes);
}

/** A pixel as the canvas stores it. */
const pixel = (rgb: readonly number[]): number => new Uint32Array(Uint8Array.of(...rgb, 255).buffer)[0];

function coloursOf(key: Layer["key"]): Uint32Array {
  const colours = new Uint32Array(256);
  if (!("classes" in key)) return colours.map((_, code) => pixel(rampColour(code / 255)));
  for (const { code, colour } of key.classes) colours[code] = pixel(toRgb(colour));
  return colours;
}

export interface Painting {
  readonly url: string;
  readonly columns: number;
  readonly rows: number;
  /** Whether any tile of the film has no value. */
  readonly hasGaps: boolean;
}

/** The fluid is left clear. */
export function paint(frame: Frame, picture: Picture, key: Layer["key"]): Painting {
  const [types, codes, colours] = [unpack(frame.types), unpack(picture), coloursOf(key)];
  const { columns } = frame.types;
  const rows = types.length / columns;
  const shift = Math.log2(picture.step / frame.types.step);
  const cellsOnly = "over" in key && key.over === "cells";
  const image = new ImageData(columns, rows);
  const [pixels, gap] = [new Uint32Array(image.data.buffer), pixel(toRgb(NO_VALUE))];
  let hasGaps = false;
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      const type = types[y * columns + x];
      if (type === TileType.fluid) continue;
      const isGap = cellsOnly && (type === TileType.dead || type === TileType.matrix);
      hasGaps ||= isGap;
      pixels[(rows - 1 - y) * columns + x] = isGap
        ? gap
        : colours[codes[(y >> shift) * picture.columns + (x >> shift)]];
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return { url: canvas.toDataURL(), columns, rows, hasGaps };
}
