import { InputError } from "./errors.ts";
import { LIMITS, overLimit } from "./limits.ts";
import { measurePicture } from "./picture.ts";
import { type Draft, READING_KEYS } from "./schema.ts";
import type { Box, Film } from "./types.ts";

const DEFAULT_WIDTH = 1000;
const DEFAULT_HEIGHT = 200;

/** Tiles of fluid around the film. Room is added in multiples of it too, which keeps the coarse nodes in place. */
export const MARGIN = 16;
/** The fluid above a film in space, where each plane is dear. */
export const HEADROOM = 4;

/** The box around the starting film. */
export function filmBox(film: Film): Box {
  if (film.shape === "image") return measurePicture(film.image);
  const tiles = (length: number): number => Math.round(length / film.tile);
  return {
    width: tiles(film.width),
    length: tiles(film.length ?? film.tile),
    height: film.shape === "scattered" ? 1 : tiles(film.height),
  };
}

/** In µm, as layers take it: the height, or for a shape that has none its cells spread evenly over its base. */
export function filmThickness(film: Film): number {
  if (film.shape === "scattered") return (film.count * film.tile ** 3) / (film.width * (film.length ?? film.tile));
  if (film.shape !== "image") return film.height;
  const { width, length, cells } = measurePicture(film.image);
  return (cells * film.tile) / (width * length);
}

/** Of the starting cells. */
export function deadShare(film: Film): number {
  if (film.shape !== "image") return 0;
  const { cells, dead } = measurePicture(film.image);
  return dead / cells;
}

/** What layers make of a shape that has no height. */
export function spreadNote(film: Film): string | false {
  if (film.shape !== "image" && film.shape !== "scattered") return false;
  const cells = deadShare(film) > 0 ? "live and the dead cells" : "cells";
  return `Layers are flat, so the ${cells} of film.shape: ${film.shape} are spread evenly, ${Number(filmThickness(film).toPrecision(4))} µm thick.`;
}

function fillIn(draft: Draft["film"]): Film {
  const { shape, tile, boundaryLayer, image, count, width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT } = draft;
  for (const key of ["image", ...READING_KEYS, "count"] as const) {
    const owner = key === "count" ? "scattered" : "image";
    if (draft[key] !== undefined && shape !== owner)
      throw new InputError(`film.${key}: needs "shape: ${owner}", but the shape is ${shape}.`);
  }
  if (shape === "image") {
    if (image === undefined) throw new InputError('film.image: is missing. "shape: image" needs a PNG or TIFF file.');
    if (typeof image === "string") throw fileNotRead("film.image");
    const idle = READING_KEYS.find((key) => draft[key] !== undefined);
    if (idle) throw new InputError(`film.${idle}: applies to a file. In rows written out, # is always a cell.`);
    if (draft.length && !image.length) throw new InputError("film.length: the image is a cross-section.");
    return { shape, tile, boundaryLayer, image };
  }
  const base = draft.length === undefined ? { width } : { width, length: draft.length };
  if (shape !== "scattered") return { shape, ...base, height, tile, boundaryLayer };
  if (count === undefined)
    throw new InputError('film.count: is missing. "shape: scattered" needs the number of cells.');
  return { shape, ...base, count, tile, boundaryLayer };
}

export const fileNotRead = (place: string): InputError =>
  new InputError(
    `${place}: names a file, which cannot be read here. Use loadScenario from "biofilm-deb/node", or write the values out.`,
  );

/** The least tile of two digits, from `tile` up, that `fits`. */
export function tileThatFits(tile: number, fits: (tile: number) => boolean): number {
  for (let larger = tile; ; larger *= 1.005) {
    const round = Number(larger.toPrecision(2));
    if (fits(round)) return round;
  }
}

/** Open fluid in front and behind puts even a film of one tile's length in space. */
const isInSpace = (film: Film, box: Box): boolean =>
  box.length > 1 || (film.shape !== "image" && film.shape !== "flat" && film.length !== undefined);

const marginOf = (film: Film): number => (film.shape === "flat" ? 0 : MARGIN);

/** The tiles of a lattice in space: the box, with `margin` tiles of fluid on each side and some above. */
const withFluid = ({ width, length, height }: Box, margin: number): number =>
  (width + 2 * margin) * (length + 2 * margin) * (height + HEADROOM);

/** The tiles that a snapshot counts for. In space the fluid may be most of them. */
export function snapshotTiles(film: Film): number {
  const box = filmBox(film);
  return isInSpace(film, box) ? withFluid(box, marginOf(film)) : box.width * box.height;
}

/** What a box's limits depend on. A section has no `margin`. */
interface Room {
  readonly margin?: number;
  readonly isPicture: boolean;
}

/** The first limit that a box passes, in words. */
function excess(box: Box, { margin, isPicture }: Room): string | undefined {
  const { width, length, height } = box;
  const limits: [count: number, limit: number, what: string][] = [
    [width * length * height, margin === undefined ? LIMITS.filmTiles : LIMITS.spaceTiles, "tiles"],
    [margin === undefined ? 0 : withFluid(box, margin), LIMITS.spaceLatticeTiles, "tiles with the fluid around them"],
    [Math.max(width, length, height), LIMITS.tilesAlongSide, "tiles along a side"],
    [isPicture ? length * height : 0, LIMITS.pictureRows, "rows of tiles"],
  ];
  const passed = limits.find(([count, limit]) => count > limit);
  return passed && overLimit(...passed);
}

/** Refuses a film that is too large, and names a tile with which it would fit. `boxAt` gives its box for any tile. */
export function checkFilmSize(boxAt: (tile: number) => Box, tile: number, room: Room): void {
  const cause = excess(boxAt(tile), room);
  if (cause === undefined) return;
  const fitting = tileThatFits(tile, (other) => !excess(boxAt(other), room));
  throw new InputError(`film: ${cause} film.tile: ${fitting} would fit${room.isPicture ? ", or use film.crop" : ""}.`);
}

export function resolveFilm(draft: Draft): Film {
  const film = fillIn(draft.film);
  const box = filmBox(film);
  if (draft.system !== "lattice") return film;
  const room = { margin: isInSpace(film, box) ? marginOf(film) : undefined, isPicture: false };
  // Rows that are written out have as many tiles whatever their size.
  const cause = film.shape === "image" && excess(box, room);
  if (cause) throw new InputError(`film.image: ${cause}`);
  checkFilmSize((tile) => (tile === film.tile ? box : filmBox({ ...film, tile })), film.tile, room);
  const thin = (["width", "length", "height"] as const).find((side) => box[side] < 1);
  if (thin) throw new InputError(`film.${thin}: is less than half a tile (${film.tile} µm), so the film has no cell.`);
  const base = box.width * box.length;
  if (film.shape === "scattered" && film.count > base)
    throw new InputError(`film.count: ${film.count} cells do not fit on a base of ${base} tiles.`);
  return film;
}
