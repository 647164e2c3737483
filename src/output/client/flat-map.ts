// What every flat map has around its picture: two axes and a key.
import type { Key, MapAxes } from "../map.ts";
import { swatchesOf } from "../paint.ts";
import { rampCss } from "../palette.ts";
import { drawAxis } from "./axis.ts";
import { drawLegend } from "./legend.ts";
import { svgElement, svgRoot } from "./svg.ts";

const MARGIN = { left: 48, right: 20, top: 28, bottom: 46 };
const RAMP_STEPS = 64;

/** In pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The widest picture that fits a drawing of this width. */
export const widestIn = (room: number): number => room - MARGIN.left - MARGIN.right;

export const drawFluid = (size: Size): SVGElement => svgElement("rect", { ...size, class: "fluid", fill: "none" });

/** The legend, `left` pixels from the drawing's edge and `top` from its top, and where it ends. */
export function drawKey(key: Key, left: number, top: number, room: number): { element: SVGElement; bottom: number } {
  const legend = drawLegend(swatchesOf(key), room - left);
  const element = svgElement("g", { class: "key", transform: `translate(${left} ${top})` }, legend.element);
  if ("classes" in key) return { element, bottom: top + legend.height };
  const [width, base] = [Math.min(room - left - 24, 360), legend.height + 14];
  const bands = Array.from({ length: RAMP_STEPS }, (_, band) => {
    const [step, fill] = [width / RAMP_STEPS, rampCss((band + 0.5) / RAMP_STEPS)];
    return svgElement("rect", { x: band * step, y: base - 12, width: step + 0.5, height: 12, fill });
  });
  const ends = [[0, base] as const, [width, base] as const] as const;
  element.append(
    svgElement("g", { "shape-rendering": "crispEdges" }, ...bands),
    drawAxis({ ends, span: [key.low, key.high], log: key.log, outward: [0, 1], label: key.label }),
  );
  return { element, bottom: top + base + 42 };
}

/** `parts` are placed from the top left corner of the picture. */
export function drawFlatMap(
  axes: MapAxes,
  { width, height }: Size,
  key: Key,
  room: number,
  ...parts: SVGElement[]
): SVGElement {
  const { left, top } = MARGIN;
  const corner = [left, top + height] as const;
  const legend = drawKey(key, left, top + height + MARGIN.bottom, room);
  return svgRoot(
    room,
    legend.bottom,
    svgElement("g", { transform: `translate(${left} ${top})` }, ...parts),
    drawAxis({ ...axes[0], ends: [corner, [left + width, top + height]], outward: [0, 1] }),
    drawAxis({ ...axes[1], ends: [corner, [left, top]], outward: [-1, 0] }),
    legend.element,
  );
}
