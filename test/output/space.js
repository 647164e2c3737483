// Films in space made by formula, so that a test knows what is at every place.
import { TileType } from "../../src/model/results.ts";
import { simulate } from "../../src/model/simulate.ts";
import { MARKUP } from "./scenarios.js";

export const TILE = 2;

/**
 * In tiles from the starting film's corner: x to the right, y to the back, z up. No turn or mirror maps it to itself.
 * A slab, with a dormant tower at its front right, and from `time` 1 a dead arm that reaches out at its back left.
 */
export function crooked(x, y, z, time) {
  if (x >= 16 && x < 20 && y >= 0 && y < 3 && z < 9 + time) return TileType.dormant;
  if (x >= 0 && x < 20 && y >= 0 && y < 12 && z < 3) return z === 2 ? TileType.producer : TileType.active;
  return time > 0 && x >= -5 && x < 2 && y >= 12 && y < 14 && z < 5 ? TileType.dead : TileType.fluid;
}

export const oxygenAt = (x, y, z) => 100 + x + 3 * y + 7 * z;
/** The same throughout each cube of 4 tiles. */
export const drugAt = (x, y, z) => 20 + (x >> 2) + 3 * (y >> 2) + 9 * (z >> 2);
export const strainAt = (x, y) => Number(x === 17 && y === 1);

/** `corner` and `size` are those of the lattice. */
export function spaceOf(time, corner, size, typeAt = crooked) {
  const fill = (Type, valueAt, block = 1) => {
    const [columns, slices, rows] = size.map((tiles) => Math.ceil(tiles / block));
    const values = new Type(columns * slices * rows);
    let at = 0;
    for (let z = 0; z < size[2]; z += block)
      for (let y = 0; y < size[1]; y += block)
        for (let x = 0; x < size[0]; x += block) values[at++] = valueAt(x + corner[0], y + corner[1], z, time);
    return { block, columns, slices, values };
  };
  const isLive = (...place) => Number(typeAt(...place) > 0 && typeAt(...place) < TileType.dead);
  const coarse = fill(Float32Array, drugAt, 4);
  return {
    ...{ time_h: time, tile_um: TILE, left_um: TILE * corner[0], front_um: TILE * corner[1] },
    ...{ width: size[0], length: size[1], height: size[2], section: size[1] >> 1 },
    types: fill(Uint8Array, typeAt).values,
    strains: fill(Uint8Array, (...place) => isLive(...place) * strainAt(...place)).values,
    survival: null,
    oxygen: fill(Float32Array, oxygenAt),
    energy: fill(Float32Array, (...place) => isLive(...place) * (0.5 + 0.01 * place[2])),
    ...{ eps: coarse, degradation: coarse, drugs: [coarse] },
  };
}

/** The lattice gains room on every side. */
export const crookedSpaces = () => [spaceOf(0, [-4, -4], [26, 18, 11]), spaceOf(1, [-8, -12], [35, 30, 13])];

/** A small run's result, with these films in place of its own. The sections stay those of the run. */
export async function resultWith(spaces, more = {}) {
  const result = await simulate({
    duration: 0.1,
    film: { shape: "flat", width: 8, height: 4, tile: TILE },
    drugs: [{ name: MARKUP, target: "all", toxicity: 0, referenceConcentration: 1 }],
    strains: [{ name: MARKUP, growth: 0 }],
    ...more,
  });
  return { ...result, snapshots: spaces.map((space) => ({ ...result.snapshots[0], time_h: space.time_h, space })) };
}
