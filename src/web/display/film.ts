// The film on a canvas: true to scale, standing on its substratum, with a scale bar.
import type { Snapshot } from "../../model/results.ts";
import { create, type Surface } from "../dom.ts";
import { figure, roundUp } from "./format.ts";
import { paint } from "./paint.ts";
import type { Colouring } from "./views.ts";

/** Pixels kept for the substratum. */
const BASE = 7;

/** Tile (x, y) has its lower left corner at (left + x·scale, bottom − y·scale). */
export interface Placement {
  readonly left: number;
  readonly bottom: number;
  readonly scale: number;
}

let scratch: HTMLCanvasElement | undefined;

function drawScaleBar({ context, width, ink }: Surface, pixelsPerMicron: number): void {
  const length = roundUp(width / 16 / pixelsPerMicron);
  context.fillStyle = ink;
  context.fillRect(14, 14, length * pixelsPerMicron, 2);
  context.textAlign = "left";
  context.textBaseline = "top";
  context.fillText(`${figure(length)} µm`, 14, 21);
}

export function drawFilm(surface: Surface, snapshot: Snapshot, colouring: Colouring): Placement {
  const { context, width, height, ink } = surface;
  const bottom = height - BASE;
  const scale = Math.max(1e-6, Math.min(width / snapshot.width, bottom / snapshot.height));
  const left = (width - scale * snapshot.width) / 2;
  const { columns, rows, bytes } = paint(snapshot, colouring);
  scratch ??= create("canvas");
  if (scratch.width !== columns || scratch.height !== rows) Object.assign(scratch, { width: columns, height: rows });
  scratch.getContext("2d")?.putImageData(new ImageData(bytes, columns, rows), 0, 0);
  context.imageSmoothingEnabled = scale < 2;
  context.drawImage(scratch, left, bottom - scale * snapshot.height, scale * snapshot.width, scale * snapshot.height);
  context.fillStyle = ink;
  context.globalAlpha = 0.4;
  context.fillRect(0, bottom, width, BASE);
  context.globalAlpha = 1;
  drawScaleBar(surface, scale / snapshot.tile_um);
  return { left, bottom, scale };
}
