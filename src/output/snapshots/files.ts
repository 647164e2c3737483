// The files in snapshots/.
import { isLive, type Result, type Snapshot, type Space } from "../../model/results.ts";
import type { Scenario } from "../../scenario/types.ts";
import { type MapClass, strainClasses, TYPE_CLASSES } from "../classes.ts";
import type { OutputFile } from "../files.ts";
import { type Rgb, rampColour, toRgb } from "../palette.ts";
import { strainCodes } from "../raster.ts";
import { columnHeights, filmHeight, topTiles } from "./above.ts";
import { padded } from "./pad.ts";
import { encodePng } from "./png.ts";
import { encodePvd, encodeVti } from "./vtk.ts";

/** Whether a name within snapshots/ is one that a run writes, and so one that a later run may remove. */
export const isSnapshotFile = (name: string): boolean =>
  /^(((top-)?(types|strains|survival)|height)-\d{3,}\.png|film-\d{3,}\.vti|film\.pvd)$/.test(name);

const CLEAR: Rgb = [255, 255, 255];
const RAMP_STEPS = 254;

function paletteOf(classes: readonly MapClass[]): Rgb[] {
  const palette = [CLEAR];
  for (const { code, colour } of classes) palette[code] = toRgb(colour);
  return palette;
}

/** Code 1 is a share of 0 and code 255 one of 1. Code 0 is clear. */
const rampCode = (share: number): number => 1.5 + RAMP_STEPS * share;
const rampPalette = (): Rgb[] => [
  CLEAR,
  ...Array.from({ length: RAMP_STEPS + 1 }, (_, step) => rampColour(step / RAMP_STEPS)),
];

type Plane = Pick<Snapshot, "width" | "types" | "strains" | "survival">;

function* picturesOf(plane: Plane, scenario: Scenario): Generator<[name: string, png: Uint8Array]> {
  const { types, strains, survival, width } = plane;
  yield ["types", encodePng(types, width, paletteOf(TYPE_CLASSES))];
  if (strains) yield ["strains", encodePng(strainCodes(plane), width, paletteOf(strainClasses(scenario)))];
  if (!survival) return;
  const codes = new Uint8Array(types.length);
  for (let at = 0; at < codes.length; at++) if (isLive(types[at])) codes[at] = rampCode(survival[at]);
  yield ["survival", encodePng(codes, width, rampPalette())];
}

/** `tallest` is the height, in tiles, at the top of the ramp. */
function* picturesFromAbove(space: Space, tallest: number, scenario: Scenario): ReturnType<typeof picturesOf> {
  const { width, types, strains, survival } = space;
  const heights = columnHeights(space);
  const top = {
    width,
    types: topTiles(types, heights),
    strains: strains && topTiles(strains, heights),
    survival: survival && topTiles(survival, heights),
  };
  for (const [name, png] of picturesOf(top, scenario)) yield [`top-${name}`, png];
  const codes = Uint8Array.from(heights, (height) => height && rampCode(height / tallest));
  yield ["height", encodePng(codes, width, rampPalette())];
}

export function* snapshotFiles({ snapshots, scenario }: Result): Generator<OutputFile> {
  if (snapshots.length === 0) return;
  const numberOf = (index: number): string => String(index).padStart(3, "0");
  const largest = snapshots[snapshots.length - 1];
  const tallest = Math.max(...snapshots.map(({ space }) => (space ? filmHeight(space) : 0)));
  for (const [index, snapshot] of snapshots.entries()) {
    const section = padded(snapshot, largest);
    const space = snapshot.space && largest.space && padded(snapshot.space, largest.space);
    const pictures = [...picturesOf(section, scenario), ...(space ? picturesFromAbove(space, tallest, scenario) : [])];
    for (const [name, png] of pictures) yield [`snapshots/${name}-${numberOf(index)}.png`, png];
    yield [`snapshots/film-${numberOf(index)}.vti`, encodeVti(space ?? section, scenario)];
  }
  const series = snapshots.map(({ time_h }, index) => ({ time_h, name: `film-${numberOf(index)}.vti` }));
  yield ["snapshots/film.pvd", encodePvd(series)];
}
