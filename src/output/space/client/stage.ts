// What is drawn behind the turning film: the substratum, its axes, a scale bar and the key.

import { drawAxis, line, type Point, text } from "../../client/axis.ts";
import { drawFluid, drawKey } from "../../client/flat-map.ts";
import { formatNumber, roundLength } from "../../client/numbers.ts";
import { svgElement, svgRoot } from "../../client/svg.ts";
import { type Camera, vector } from "./camera.ts";
import type { Film } from "./film.ts";

/** Pixels under the picture, for the scale bar. */
const FOOT = 26;

function drawAxes(film: Film, camera: Camera): SVGElement[] {
  /** Each of `ends` is 0 or 1, for the box's low or high end along an axis. */
  const corner = (...ends: number[]): Point => camera.project(vector((axis) => film.span(axis)[ends[axis]]));
  const base = [corner(0, 0, 0), corner(1, 0, 0), corner(1, 1, 0), corner(0, 1, 0)];
  const { toEye, right, up } = camera;
  const [nearX, nearY] = [Number(right.y > 0), Number(right.x < 0)];
  const [leftX, leftY] = [nearY, 1 - nearX];
  /** Square to an edge of the base as it is seen, and toward the eye. */
  const outward = (axis: number): Point => {
    const [x, y] = [up[axis] * Math.sign(right[axis] || 1), Math.abs(right[axis])];
    const length = Math.hypot(x, y);
    return length > 1e-6 ? [x / length, y / length] : [0, 1];
  };
  const edges = [
    { ends: [corner(0, nearY, 0), corner(1, nearY, 0)], outward: outward(0) },
    { ends: [corner(nearX, 0, 0), corner(nearX, 1, 0)], outward: outward(1), taken: corner(nearX, nearY, 0) },
    { ends: [corner(leftX, leftY, 0), corner(leftX, leftY, 1)], outward: [-1, 0], taken: corner(leftX, leftY, 0) },
  ] as const;
  return [
    svgElement("polygon", { points: base.join(" "), fill: "currentColor", "fill-opacity": 0.06 }),
    // An axis that points at the eye is left out.
    ...edges.flatMap((edge, axis) => (Math.abs(toEye[axis]) > 0.98 ? [] : drawAxis({ ...edge, ...film.axis(axis) }))),
  ];
}

export function drawStage(film: Film, camera: Camera): SVGElement {
  const { width, height, scale } = camera;
  const microns = roundLength(Math.min(140, width / 3) / scale);
  const [end, level] = [4 + microns * scale, height + FOOT / 2];
  const key = drawKey(film.layer.key, 4, height + FOOT, width);
  return svgRoot(
    width,
    key.bottom,
    drawFluid({ width, height }),
    // An inner drawing clips what a zoom pushes out.
    svgElement("svg", { width, height }, ...drawAxes(film, camera)),
    svgElement(
      "g",
      { class: "scale-bar" },
      line([4, level], [end, level], { "stroke-width": 4 }),
      text([end + 8, level], `${formatNumber(microns)} µm`, "start"),
    ),
    key.element,
  );
}
