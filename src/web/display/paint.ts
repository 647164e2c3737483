// A snapshot as pixels, top row first, with the fluid left clear.
import { type Field, isLive, type Snapshot, TileType } from "../../model/results.ts";
import { type Rgb, rampColour, strainColour, TYPE_STYLES, toRgb } from "../../output/palette.ts";
import type { Colouring, Scale } from "./views.ts";

/** Past this, every second or third tile is drawn: no screen shows more, and the page must stay responsive. */
const MOST_PIXELS = 600_000;
const LONGEST_SIDE = 4096;

/** As a little-endian word of ImageData. */
const pack = ([red, green, blue]: Rgb): number => (255 << 24) | (blue << 16) | (green << 8) | red;

const BY_TYPE = new Int32Array(8);
for (const { type, colour } of TYPE_STYLES) BY_TYPE[type] = pack(toRgb(colour));
const BY_STRAIN = Int32Array.from({ length: 256 }, (_, strain) => pack(toRgb(strainColour(strain))));
const BY_LEVEL = Int32Array.from({ length: 256 }, (_, level) => pack(rampColour(level / 255)));

export const valueAt = ({ block, columns, values }: Field, x: number, y: number): number =>
  values[((y / block) | 0) * columns + ((x / block) | 0)];

/** Under expected death no cell dies; each fades to the colour of the dead as its weight falls. */
function fade(colour: number, weight: number): number {
  let mixed = 255 << 24;
  for (let shift = 0; shift < 24; shift += 8)
    mixed |= (((colour >> shift) & 255) * weight + ((BY_TYPE[TileType.dead] >> shift) & 255) * (1 - weight)) << shift;
  return mixed;
}

type Shader = (type: number, x: number, y: number) => number;

function scaleShader({ field, low, high, logarithmic, cellsOnly }: Scale): Shader {
  const start = logarithmic ? Math.log(low) : low;
  const gain = 255 / ((logarithmic ? Math.log(high) : high) - start);
  return (type, x, y) => {
    if (cellsOnly && !isLive(type)) return BY_TYPE[type];
    const value = valueAt(field, x, y);
    const level = ((logarithmic ? Math.log(value) : value) - start) * gain + 0.5;
    return BY_LEVEL[level > 0 ? Math.min(255, level) | 0 : 0];
  };
}

function cellShader({ width, strains, survival }: Snapshot, byStrain: boolean): Shader {
  return (type, x, y) => {
    if (!isLive(type)) return BY_TYPE[type];
    const colour = byStrain ? BY_STRAIN[strains ? strains[y * width + x] : 0] : BY_TYPE[type];
    return survival ? fade(colour, survival[y * width + x]) : colour;
  };
}

export interface Pixels {
  readonly columns: number;
  readonly rows: number;
  readonly bytes: Uint8ClampedArray<ArrayBuffer>;
}

export function paint(snapshot: Snapshot, colouring: Colouring): Pixels {
  const { width, height, types } = snapshot;
  const stride = Math.ceil(Math.max(Math.sqrt((width * height) / MOST_PIXELS), Math.max(width, height) / LONGEST_SIDE));
  const [columns, rows] = [Math.ceil(width / stride), Math.ceil(height / stride)];
  const words = new Int32Array(columns * rows);
  const shade = "field" in colouring ? scaleShader(colouring) : cellShader(snapshot, colouring.byStrain);
  for (let row = 0; row < rows; row++) {
    const y = row * stride;
    for (let x = 0, at = (rows - 1 - row) * columns; x < width; x += stride, at++) {
      const type = types[y * width + x];
      if (type !== TileType.fluid) words[at] = shade(type, x, y);
    }
  }
  return { columns, rows, bytes: new Uint8ClampedArray(words.buffer) };
}
