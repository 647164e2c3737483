// From a map's pixels to an image in a drawing.
import type { Pixels } from "../paint.ts";
import { svgElement } from "./svg.ts";

export function canvasOf({ columns, rows, bytes }: Pixels): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d")?.putImageData(new ImageData(bytes, columns, rows), 0, 0);
  return canvas;
}

export function imageOf(
  canvas: HTMLCanvasElement,
  place: { x?: number; y?: number; width: number; height: number },
): SVGElement {
  const style = `image-rendering: ${place.width > 1.5 * canvas.width ? "pixelated" : "auto"}`;
  const image = svgElement("image", { ...place, style, preserveAspectRatio: "none" });
  // Drawing programs that predate SVG 2 read only this form.
  image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", canvas.toDataURL());
  return image;
}
