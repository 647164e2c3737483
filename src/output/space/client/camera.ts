// How the turning view sees the film. There is no perspective, so one scale bar holds for all of it.
import { Vec3 } from "ogl";
import type { Point } from "../../client/axis.ts";
import type { Film } from "./film.ts";

export interface Pose {
  /** Degrees that the eye has gone round to the right, from the front. */
  turn: number;
  /** Degrees of the eye above the substratum. */
  tilt: number;
  zoom: number;
}

/** Pixels kept round the box for its axes. */
const MARGIN = { across: 56, up: 44 };

export const vector = (of: (axis: number) => number): Vec3 => new Vec3(of(0), of(1), of(2));

/** Lengths are in µm. */
export class Camera {
  readonly width: number;
  readonly height: number;
  readonly right: Vec3;
  readonly up: Vec3;
  readonly toEye: Vec3;
  readonly centre: Vec3;
  /** Pixels for each µm. */
  readonly scale: number;

  constructor(film: Film, { turn, tilt, zoom }: Pose, width: number) {
    const [around, above] = [turn, tilt].map((degrees) => (degrees * Math.PI) / 180);
    this.right = new Vec3(Math.cos(around), Math.sin(around), 0);
    this.toEye = new Vec3(Math.sin(around) * Math.cos(above), -Math.cos(around) * Math.cos(above), Math.sin(above));
    this.up = new Vec3().cross(this.toEye, this.right);
    const size = vector((axis) => film.span(axis)[1] - film.span(axis)[0]);
    // Zooming in closes on the sections' crossing.
    this.centre = vector((axis) => {
      const crossing = (film.crossing[axis] + 0.5) / film.grid.counts[axis];
      return film.span(axis)[0] + size[axis] * (crossing + (0.5 - crossing) / zoom);
    });
    [this.width, this.height] = [width, Math.round(Math.min(520, 0.9 * width))];
    // The base's diagonal, so that the film keeps its size while it turns.
    const across = Math.hypot(size.x, size.y);
    const upward = across * Math.sin(above) + size.z * Math.cos(above);
    this.scale = zoom * Math.min((width - 2 * MARGIN.across) / across, (this.height - 2 * MARGIN.up) / upward);
  }

  project(place: Vec3): Point {
    const offset = place.clone().sub(this.centre).scale(this.scale);
    return [this.width / 2 + offset.dot(this.right), this.height / 2 - offset.dot(this.up)];
  }
}
