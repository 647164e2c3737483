// The film as a microscopist reports it, over the base that it started on.

import { CELLS_PER_MICRON } from "../common/cells.ts";
import { type LaterFigures, rounded } from "../results.ts";
import { lowestBit } from "./bitmap.ts";
import { Content, type Lattice, type Shape, type Tile } from "./lattice.ts";

export type Structure = Pick<LaterFigures, "biomass_um" | "mean_height_um" | "roughness">;

const baseOf = ({ baseWidth, baseLength }: Shape): number => baseWidth * baseLength;

/** log10 CFU/cm² of `live` tiles. */
export const logDensity = (live: number, shape: Shape, tile: number): number | null =>
  live > 0 ? rounded(Math.log10(live) + Math.log10((CELLS_PER_MICRON * tile) / baseOf(shape)), 9) : null;

/** Σ term(value) over the base, given a value for each tile of a plane. */
function sumOverBase(shape: Shape, values: Int32Array | Uint8Array, term: (value: number) => number): number {
  const { columns, margin, baseWidth, frontMargin, baseLength } = shape;
  let total = 0;
  for (let z = frontMargin; z < frontMargin + baseLength; z++)
    for (let at = z * columns + margin, end = at + baseWidth; at < end; at++) total += term(values[at]);
  return total;
}

export const coverage = ({ shape, contents }: Lattice): number =>
  sumOverBase(shape, contents, (content) => Number(content !== Content.fluid)) / baseOf(shape);

/** Each column's highest tile, counted from 1; 0 for an empty one. */
function columnHeights({ film: { words, wordsPerRow }, columns, slices, height }: Lattice): Int32Array {
  const heights = new Int32Array(columns * slices);
  const plane = wordsPerRow * slices;
  for (let word = 0; word < plane; word++) {
    const first = Math.floor(word / wordsPerRow) * columns + 32 * (word % wordsPerRow);
    for (let y = height - 1, seen = 0; y >= 0 && seen !== -1; y--) {
      const film = words[y * plane + word];
      for (let tops = film & ~seen; tops !== 0; tops &= tops - 1) heights[first + lowestBit(tops)] = y + 1;
      seen |= film;
    }
  }
  return heights;
}

/** The middle one of the tiles of the highest row. */
function summitOf({ film, slices, height }: Lattice): Tile {
  const lines = Array.from({ length: slices }, (_, z) => z).filter((z) => film.next(0, (height - 1) * slices + z) >= 0);
  const z = lines[lines.length >> 1];
  const line = (height - 1) * slices + z;
  const across: number[] = [];
  for (let x = film.next(0, line); x >= 0; x = film.next(x + 1, line)) across.push(x);
  return { x: across[across.length >> 1], y: height - 1, z };
}

/** The top and the length of the longest unbroken upright run of film. That is the summit, unless fluid lies under it. */
export function thickestColumn(lattice: Lattice): Tile & { tiles: number } {
  const { contents, columns, slices, height } = lattice;
  const plane = columns * slices;
  const runUnder = (top: number): number => {
    let tiles = 0;
    for (let place = top; place >= 0 && contents[place] !== Content.fluid; place -= plane) tiles++;
    return tiles;
  };
  const { x, y, z } = summitOf(lattice);
  let best = lattice.placeOf(x, y, z);
  let tiles = runUnder(best);
  for (let place = height * plane - 1; place >= tiles * plane; place--) {
    const run = contents[place + plane] === Content.fluid ? runUnder(place) : 0;
    if (run > tiles) [best, tiles] = [place, run];
  }
  return { x: best % columns, y: Math.floor(best / plane), z: Math.floor((best % plane) / columns), tiles };
}

/** COMSTAT's biomass, mean thickness and roughness coefficient. */
export function structureOf(lattice: Lattice, tile: number): Structure {
  const { shape } = lattice;
  const heights = columnHeights(lattice);
  const total = sumOverBase(shape, heights, (height) => height);
  const mean = total / baseOf(shape);
  const deviation = sumOverBase(shape, heights, (height) => Math.abs(height - mean));
  return {
    biomass_um: rounded((lattice.cellTiles * tile) / baseOf(shape), 9),
    mean_height_um: rounded(mean * tile, 9),
    roughness: total > 0 ? rounded(deviation / total, 7) : 0,
  };
}
