// Persisters are the cells of any strain that does not grow. They are too rare to be seen one by one in a wide film.
import { type Field, isLive, type Snapshot, type Space } from "../model/results.ts";
import type { Scenario } from "../scenario/types.ts";

/** Tiles across each square of the map. */
export const PERSISTER_BLOCK = 8;

export const hasPersisters = ({ system, strains }: Scenario): boolean =>
  system === "lattice" && strains.some(({ growth }) => growth === 0);

/** 1 on each tile where a persister lives. */
export function persisterCodes({ types, strains }: Snapshot, scenario: Scenario): Uint8Array {
  const persists = Uint8Array.from([0, ...scenario.strains.map(({ growth }) => Number(growth === 0))]);
  const codes = new Uint8Array(types.length);
  for (let at = 0; strains && at < codes.length; at++) if (isLive(types[at])) codes[at] = persists[strains[at]];
  return codes;
}

/** How many live in each square, or in each cube of a film in space. Under expected death each counts with its weight. */
export function persisterCounts(film: Snapshot & Partial<Pick<Space, "length">>, scenario: Scenario): Field {
  const { width, length = 1, height, survival } = film;
  const codes = persisterCodes(film, scenario);
  const [columns, slices, rows] = [width, length, height].map((tiles) => Math.ceil(tiles / PERSISTER_BLOCK));
  const values = new Float32Array(columns * slices * rows);
  const blockOf = (place: number): number => Math.floor(place / PERSISTER_BLOCK);
  for (let at = codes.indexOf(1); at >= 0; at = codes.indexOf(1, at + 1)) {
    const row = blockOf(at / width / length) * slices + blockOf((at / width) % length);
    values[row * columns + blockOf(at % width)] += survival ? survival[at] : 1;
  }
  return { block: PERSISTER_BLOCK, columns, slices, values };
}
