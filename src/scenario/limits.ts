import { InputError } from "./errors.ts";

/** Sizes past which input is refused before anything large is allocated. docs/limits.md gives the reasons. */
export const LIMITS = {
  /** Tiles in the box around the starting film, and pixels in an image. */
  filmTiles: 5_000_000,
  /** Tiles in the lattice, with the fluid around the film, however it has grown. */
  latticeTiles: 8_000_000,
  /** The same two for a film in space. */
  spaceTiles: 2 ** 24,
  spaceLatticeTiles: 26_000_000,
  pictureRows: 1_000_000,
  tilesAlongSide: 50_000,
  steps: 1_000_000,
  outputRows: 100_000,
  snapshots: 100,
  /** Tiles summed over all snapshots. */
  snapshotTiles: 100_000_000,
  drugs: 8,
  strains: 16,
  regimens: 1000,
  doses: 10_000,
  tablePoints: 100_000,
  sweepRuns: 100_000,
  scenarioBytes: 16 * 2 ** 20,
  tableBytes: 32 * 2 ** 20,
  imageBytes: 64 * 2 ** 20,
  checkpointBytes: 2 ** 31 - 1,
  yamlDepth: 32,
  yamlAliases: 100,
} as const;

export const formatCount = (count: number): string =>
  count < 1e15 ? String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",") : count.toExponential(1);

export const overLimit = (count: number, limit: number, what: string): string =>
  `${formatCount(count)} ${what} is over the limit of ${formatCount(limit)}.`;

/** Refuses `count` of `what` at `place` if it is over `limit`. */
export function checkLimit(place: string, count: number, limit: number, what: string, advice = ""): void {
  if (!(count <= limit)) throw new InputError(`${place}: ${overLimit(count, limit, what)} ${advice}`.trim());
}
