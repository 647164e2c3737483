// Quantities that are the same all over the film, and so are given in words.
import { type Field, isLive, type Snapshot, TileType } from "../../model/results.ts";
import type { Uniform } from "../map.ts";
import type { Quantity } from "../quantities.ts";
import { significant } from "../summary-text.ts";

/** Of a quantity's highest value. A smaller difference is some five colours of 256, and cannot be seen. */
export const UNIFORM_WITHIN = 0.02;

const varies = (range: Float32Array, top: number): boolean => range[1] - range[0] > UNIFORM_WITHIN * top;

/** Widens `range`, the least value and the greatest, by a row of the field's blocks. Most need no look at their tiles. */
function widen(
  range: Float32Array,
  { width, height, types }: Snapshot,
  field: Field,
  row: number,
  ofCells: boolean,
): void {
  const { block, columns, values } = field;
  const top = Math.min(height, (row + 1) * block);
  for (let column = 0; column < columns; column++) {
    const value = values[row * columns + column];
    if (value >= range[0] && value <= range[1]) continue;
    const right = Math.min(width, (column + 1) * block);
    let counts = false;
    for (let y = row * block; y < top && !counts; y++)
      for (let at = y * width + column * block; at < y * width + right && !counts; at++)
        counts = ofCells ? isLive(types[at]) : types[at] !== TileType.fluid;
    if (counts && value < range[0]) range[0] = value;
    if (counts && value > range[1]) range[1] = value;
  }
}

/** The quantity in words, if at no time a map would show a difference within the film. */
export function asUniform(
  snapshots: readonly Snapshot[],
  { of, over, label, mayBeLog }: Quantity,
): Uniform | undefined {
  const ranges: Float32Array[] = [];
  // From the last, since a film starts uniform.
  for (const snapshot of snapshots.toReversed()) {
    const [field, range] = [of(snapshot), Float32Array.of(Number.POSITIVE_INFINITY, 0)];
    for (let row = 0; row * field.block < snapshot.height; row++) {
      widen(range, snapshot, field, row, over === "cells");
      // A log scale shows differences among low values too.
      if (mayBeLog && varies(range, range[1])) return undefined;
    }
    ranges.unshift(range);
  }
  const top = Math.max(...ranges.map(([, most]) => most));
  if (ranges.some((range) => varies(range, top))) return undefined;
  const texts = ranges.map(([least, most]) =>
    least > most ? "none left" : [...new Set([significant(least), significant(most)])].join(" to "),
  );
  return { label, texts };
}
