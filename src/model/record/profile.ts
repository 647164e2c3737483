import type { Drug } from "../../scenario/types.ts";
import { type Field, type ProfileRow, rounded, type Snapshot, TileType } from "../results.ts";
import { depthLayers } from "./depth.ts";

function sumByLayer({ width, height }: Snapshot, layers: Uint16Array, { block, columns, values }: Field): Float64Array {
  const sums = new Float64Array(height + 1);
  const shift = Math.log2(block);
  for (let y = 0, place = 0; y < height; y++) {
    const row = (y >> shift) * columns;
    for (let x = 0; x < width; x++, place++) if (layers[place] > 0) sums[layers[place]] += values[row + (x >> shift)];
  }
  return sums;
}

function sumCells(
  { height, types, survival, energy }: Snapshot,
  layers: Uint16Array,
): Record<"tiles" | "cells" | "live" | "energies", Float64Array> {
  const [tiles, cells, live, energies] = Array.from({ length: 4 }, () => new Float64Array(height + 1));
  for (let place = 0; place < layers.length; place++) {
    const layer = layers[place];
    if (layer === 0) continue;
    tiles[layer]++;
    if (types[place] === TileType.matrix) continue;
    cells[layer]++;
    if (types[place] === TileType.dead) continue;
    const weight = survival ? survival[place] : 1;
    live[layer] += weight;
    energies[layer] += weight * energy.values[place];
  }
  return { tiles, cells, live, energies };
}

/** Means over each layer of equal distance from the fluid. */
export function profileOf(snapshot: Snapshot, drugs: readonly Drug[]): ProfileRow[] {
  const layers = depthLayers(snapshot);
  const { tiles, cells, live, energies } = sumCells(snapshot, layers);
  const [oxygen, ...levels] = [snapshot.oxygen, ...snapshot.drugs].map((field) => sumByLayer(snapshot, layers, field));
  const rows: ProfileRow[] = [];
  tiles.forEach((count, layer) => {
    if (count === 0) return;
    const row: ProfileRow = {
      time_h: snapshot.time_h,
      depth_um: rounded((layer - 0.5) * snapshot.tile_um),
      oxygen_mg_l: rounded(oxygen[layer] / count, 7),
      energy: live[layer] > 0 ? rounded(energies[layer] / live[layer], 7) : null,
      live_fraction: rounded(live[layer] / Math.max(1, cells[layer]), 7),
    };
    for (const [drug, { name }] of drugs.entries()) row[`${name}_mg_l`] = rounded(levels[drug][layer] / count, 7);
    rows.push(row);
  });
  return rows;
}
