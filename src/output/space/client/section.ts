// A flat map of the film: a section, or the heights.
import { line, type Point } from "../../client/axis.ts";
import { drawFlatMap, drawFluid, widestIn } from "../../client/flat-map.ts";
import { canvasOf, imageOf } from "../../client/image.ts";
import { svgElement } from "../../client/svg.ts";
import type { Pixels } from "../../paint.ts";
import type { Layer } from "../data.ts";
import type { Film } from "./film.ts";
import { paletteOf } from "./key.ts";

/** The axes that run to the right and up. */
export type Plane = readonly [number, number];

/** Pixels. A film that would be thinner is stretched, and its map says so. */
const THINNEST = 48;
const TALLEST = 340;

/** One pixel for each sample. */
function paint(film: Film, layer: Layer, [across, up]: Plane): Pixels {
  const { strides, crossing, grid } = film;
  const [width, height, through] = [grid.counts[across], grid.counts[up], 3 - across - up];
  const first = layer === film.data.heights ? 0 : crossing[through] * strides[through];
  const [codes, colours] = [film.codes(layer), new Uint32Array(paletteOf(layer.key).buffer)];
  const pixels = new Uint32Array(width * height);
  for (let row = 0; row < height; row++)
    for (let column = 0; column < width; column++)
      pixels[(height - 1 - row) * width + column] =
        colours[codes[first + row * strides[up] + column * strides[across]]];
  return { columns: width, rows: height, bytes: new Uint8ClampedArray(pixels.buffer) };
}

/** Light under dark, so that it shows on every colour. */
const trace = (from: Point, to: Point): SVGElement[] => [
  line(from, to, { stroke: "#fff", "stroke-opacity": 0.7 }),
  line(from, to, { stroke: "#000", "stroke-opacity": 0.7, "stroke-dasharray": "4 4" }),
];

export function drawSection(film: Film, layer: Layer, plane: Plane, room: number): SVGElement {
  const lengths = [0, 1, 2].map((axis) => film.span(axis)[1] - film.span(axis)[0]);
  const [wide, long, high] = lengths;
  const microns = plane.map((axis) => lengths[axis]);
  const zoomFor = (across: number, up: number): number => Math.min(widestIn(room) / across, TALLEST / up);
  // The maps share a scale, unless that would leave this one under half of its room.
  const zoom = Math.max(zoomFor(Math.max(wide, long), Math.max(long, high)), zoomFor(microns[0], microns[1]) / 2);
  const [width, height] = microns.map((length) => Math.max(THINNEST, zoom * length));
  const [across, up] = plane.map((axis) => film.axis(axis, zoom * lengths[axis] < THINNEST ? ", stretched" : ""));
  const shares = plane.map((axis) => (film.crossing[axis] + 0.5) / film.grid.counts[axis]);
  const [x, y, size] = [shares[0] * width, (1 - shares[1]) * height, { width, height }];
  const field = svgElement(
    "g",
    { class: "field" },
    drawFluid(size),
    imageOf(canvasOf(paint(film, layer, plane)), size),
    ...trace([x, 0], [x, height]),
    ...trace([0, y], [width, y]),
  );
  return drawFlatMap([across, up], size, layer.key, room, field);
}
