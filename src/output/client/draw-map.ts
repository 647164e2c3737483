// One layer of a section at one time, with a scale bar.
import type { Frame, Layer, MapAxes } from "../map.ts";
import { paint } from "../paint.ts";
import { drawFlatMap, drawFluid, type Size, widestIn } from "./flat-map.ts";
import { canvasOf, imageOf } from "./image.ts";
import { formatNumber, roundLength } from "./numbers.ts";
import { svgElement } from "./svg.ts";
import { unpack } from "./unpack.ts";

/** The box that holds every frame, in µm. */
export interface Extent {
  readonly left: number;
  readonly width: number;
  readonly height: number;
}

/** Pixels. A film that would be thinner is stretched, and its map says so. */
const THINNEST = { across: 200, up: 40 };
const TALLEST = 300;
/** Of a map whose axes are not both lengths. */
const FILLED_HEIGHT = 220;

/** Above the map's right end, and no longer than a quarter of it. */
function drawScaleBar(microns: number, right: number, stretched: boolean): SVGElement {
  const length = roundLength(microns / 4);
  const width = (right * length) / microns;
  return svgElement(
    "g",
    { class: "scale-bar", fill: "currentColor" },
    svgElement("rect", { x: right - width, y: -8, width, height: 4 }),
    svgElement(
      "text",
      { x: right, y: -13, "text-anchor": "end" },
      `${formatNumber(length)} µm${stretched ? " across" : ""}`,
    ),
  );
}

/** `size` is that of the whole extent. */
function drawImage({ key, pictures }: Layer, frame: Frame, index: number, extent: Extent, size: Size): SVGElement {
  const picture = pictures?.[index] ?? frame.types;
  const [types, codes] = [unpack(frame.types.data), unpack(picture.data)];
  const { columns, step } = frame.types;
  const shift = Math.log2(picture.step / step);
  const codeAt = (x: number, y: number): number => codes[(y >> shift) * picture.columns + (x >> shift)];
  const [across, up] = [size.width / extent.width, size.height / extent.height];
  const side = step * frame.tile_um;
  const [width, height] = [columns * side * across, (types.length / columns) * side * up];
  const place = { x: (frame.left_um - extent.left) * across, y: size.height - height, width, height };
  return imageOf(canvasOf(paint(types, columns, { key, codeAt })), place);
}

export function drawMap(layer: Layer, frame: Frame, index: number, extent: Extent, room: number): SVGElement {
  if (layer.axes) {
    const size = { width: widestIn(room), height: FILLED_HEIGHT };
    return drawFlatMap(layer.axes, size, layer.key, room, drawImage(layer, frame, index, extent, size));
  }
  const zoom = Math.min(widestIn(room) / extent.width, TALLEST / extent.height);
  const size = {
    width: Math.max(Math.min(THINNEST.across, widestIn(room)), zoom * extent.width),
    height: Math.max(THINNEST.up, zoom * extent.height),
  };
  const widening = size.width / extent.width / (size.height / extent.height);
  const stretched = Math.abs(widening - 1) > 1e-9;
  const axes: MapAxes = [
    {
      label: `Position (µm)${stretched ? `, ${widening > 1 ? "width" : "height"} stretched` : ""}`,
      span: [extent.left, extent.left + extent.width],
    },
    { label: "Height (µm)", span: [0, extent.height] },
  ];
  const parts = [
    drawFluid(size),
    drawImage(layer, frame, index, extent, size),
    drawScaleBar(extent.width, size.width, stretched),
  ];
  return drawFlatMap(axes, size, layer.key, room, ...parts);
}
