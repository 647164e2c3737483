// The stencil's geometry on every level, from the film's shape. Both backends work from it.
import type { Grid } from "./grid.ts";
import { coarserRuns, interiorOf, middleRuns } from "./interior.ts";
import type { Level } from "./layout.ts";
import { NodeSet } from "./node-set.ts";
import { coverAfresh, coverRows, noteChange } from "./spans.ts";

/** For each node, the faces of tiles on its east side, on its north side, at its back, and toward the fluid. */
interface Faces {
  readonly east: Float32Array;
  readonly north: Float32Array;
  readonly back: Float32Array;
  readonly exposed: Float32Array;
}

/**
 * A coarse face conducts its area over the distance between the two centres, as a fine one does. A node that is
 * only partly film is taken as a slab behind that face, so its centre lies half this thickness away.
 */
const thickness = (side: number, volume: number, area: number): number => Math.min(side, volume / area);

const conductance = (side: number, area: number, own: number, other: number): number =>
  area > 0 ? (2 * area) / (thickness(side, own, area) + thickness(side, other, area)) : 0;

/** What a full face of a level conducts, over that of a tile: its area over its side. */
export const fullFace = ({ aside }: Grid, depth: number): number => (aside > 0 ? 1 << depth : 1);

/** The sum over two nodes along one axis, and along another too unless its step is 0. */
const sumAlong = (values: Float32Array, at: number, step: number, other: number): number =>
  values[at] + values[at + step] + (other && values[at + other] + values[at + other + step]);

export class Geometry {
  private readonly levels: readonly Level[];
  private readonly faces: Faces[];
  /** On each level, the nodes that must be measured again. */
  private readonly stale: NodeSet[];
  private readonly film: Uint8Array;
  private readonly boundaryLayer: number;

  /** `film` is nonzero on film, in plain order. Faces on the lattice's edge are closed. Lengths in tiles. */
  constructor(levels: readonly Level[], film: Uint8Array, boundaryLayer: number) {
    this.levels = levels;
    this.film = film;
    this.boundaryLayer = boundaryLayer;
    // On the finest level the counts are the conductances themselves, the tie but for a factor.
    this.faces = levels.map(({ grid, east, north, back, tie }, depth) =>
      depth === 0
        ? { east, north, back, exposed: tie }
        : {
            east: new Float32Array(grid.length),
            north: new Float32Array(grid.length),
            back: new Float32Array(back.length),
            exposed: new Float32Array(grid.length),
          },
    );
    this.stale = levels.map(({ grid }) => new NodeSet(grid));
    let runs = middleRuns(film, levels[0].grid);
    levels.forEach((level, depth) => {
      const { rows, slices } = level.grid;
      if (depth > 0) runs = coarserRuns(runs, levels[depth - 1].grid, level.grid);
      for (let y = 0; y < rows; y++)
        for (let z = 0; z < slices; z++) this.measureLine(depth, y, z, interiorOf(runs, level.grid, y, z));
      for (let y = 0; y < rows && depth > 0; y++) for (let z = 0; z < slices; z++) this.conductLine(depth, y, z);
      coverAfresh(level);
    });
  }

  /** Call when a tile may have joined the film or left it, and then `update`. Returns whether it has. */
  touch(x: number, y: number, z: number): boolean {
    const { grid, volume } = this.levels[0];
    const changed = volume[grid.index(x, y, z)] !== Math.sign(this.film[(y * grid.slices + z) * grid.columns + x]);
    if (changed) this.stale[0].add(x, y, z);
    return changed;
  }

  /** Brings every level into line with the tiles that were touched. The result is that of measuring afresh. */
  update(): void {
    const { levels, stale } = this;
    stale[0].addNeighbours();
    for (let depth = 0; depth < levels.length && stale[depth].size > 0; depth++) {
      const nodes = stale[depth];
      const { xs, ys, zs } = nodes;
      const parents = stale.at(depth + 1);
      for (let at = 0; at < nodes.size; at++) {
        const x = xs[at];
        const y = ys[at];
        const z = zs[at];
        const hasFilm = depth === 0 ? this.measureTile(x, y, z) : this.sumNode(depth, x, y, z);
        if (!hasFilm) this.clear(depth, levels[depth].grid.index(x, y, z));
        parents?.add(x >> 1, y >> 1, z >> 1);
      }
      if (depth > 0) {
        // A coarse face depends on the nodes on both its sides.
        nodes.addNeighbours();
        for (let at = 0; at < nodes.size; at++) this.conduct(depth, xs[at], ys[at], zs[at]);
      }
      const { stack } = levels[depth].grid;
      for (let at = 0; at < nodes.size; at++) noteChange(levels[depth], xs[at], ys[at] * stack + zs[at]);
      coverRows(levels[depth], nodes.lines);
      nodes.clear();
    }
  }

  /** The interior is filled in whole, and stands as the line's core until that is widened. */
  private measureLine(depth: number, y: number, z: number, interior: readonly number[]): void {
    const { grid, spans, volume, east, north, back } = this.levels[depth];
    const left = interior[0];
    const right = interior[1];
    for (let x = 0; x < grid.columns; x++) {
      if (x === left) x = right;
      if (depth === 0) this.measureTile(x, y, z);
      else this.sumNode(depth, x, y, z);
    }
    if (left === right) return;
    const line = y * grid.stack + z;
    spans[4 * line + 2] = left >> 1;
    spans[4 * line + 3] = right >> 1;
    const faces = this.faces[depth];
    const area = fullFace(grid, depth) << depth;
    for (let odd = 0; odd < 2; odd++) {
      const from = grid.index(left + odd, y, z);
      const to = grid.index(right + odd, y, z);
      volume.fill(area << depth, from, to);
      for (const conductances of [east, north, back]) conductances.fill(1, from, to);
      if (depth > 0) for (const areas of [faces.east, faces.north, faces.back]) areas.fill(area, from, to);
    }
  }

  private conductLine(depth: number, y: number, z: number): void {
    const { grid, spans } = this.levels[depth];
    const line = y * grid.stack + z;
    for (let x = 0; x < grid.columns; x++) {
      if (x === 2 * spans[4 * line + 2]) x = 2 * spans[4 * line + 3];
      this.conduct(depth, x, y, z);
    }
  }

  /** The solvers count on zeros outside the film, in their work arrays too. */
  private clear(depth: number, at: number): void {
    const { volume, east, north, back, tie, sink, inverse, residual, correction } = this.levels[depth];
    const faces = this.faces[depth];
    volume[at] = east[at] = north[at] = tie[at] = faces.east[at] = faces.north[at] = faces.exposed[at] = 0;
    sink[at] = inverse[at] = residual[at] = correction[at] = 0;
    if (back.length > 0) back[at] = faces.back[at] = 0;
  }

  /** Like `sumNode`, it counts tiles and faces. Where there is no film it writes nothing, and returns false. */
  private measureTile(x: number, y: number, z: number): boolean {
    const { film } = this;
    const { grid, volume, east, north, back, tie } = this.levels[0];
    const { columns, rows, slices } = grid;
    const plane = columns * slices;
    const place = y * plane + z * columns + x;
    if (film[place] === 0) return false;
    const at = grid.index(x, y, z);
    const hasEast = x + 1 < columns;
    const hasNorth = y + 1 < rows;
    const eastward = hasEast && film[place + 1] !== 0 ? 1 : 0;
    const upward = hasNorth && film[place + plane] !== 0 ? 1 : 0;
    let exposed = Number(hasEast) - eastward + Number(hasNorth) - upward;
    if (x > 0 && film[place - 1] === 0) exposed++;
    if (y > 0 && film[place - plane] === 0) exposed++;
    if (z > 0 && film[place - columns] === 0) exposed++;
    if (z + 1 < slices) {
      back[at] = film[place + columns] !== 0 ? 1 : 0;
      exposed += 1 - back[at];
    }
    volume[at] = 1;
    east[at] = eastward;
    north[at] = upward;
    tie[at] = exposed * (1 / (0.5 + this.boundaryLayer));
    return true;
  }

  private sumNode(depth: number, x: number, y: number, z: number): boolean {
    const { grid, volume } = this.levels[depth];
    const { east, north, back, exposed } = this.faces[depth];
    const fine = this.faces[depth - 1];
    const { grid: fineGrid, volume: fineVolume } = this.levels[depth - 1];
    const { half, pitch, aside } = fineGrid;
    const first = fineGrid.index(2 * x, 2 * y, 2 * z);
    const tiles =
      sumAlong(fineVolume, first, half, pitch) + (aside && sumAlong(fineVolume, first + aside, half, pitch));
    if (tiles === 0) return false;
    const at = grid.index(x, y, z);
    const perTie = depth === 1 ? 0.5 + this.boundaryLayer : 1;
    const ties =
      sumAlong(fine.exposed, first, half, pitch) + (aside && sumAlong(fine.exposed, first + aside, half, pitch));
    volume[at] = tiles;
    east[at] = sumAlong(fine.east, first + half, pitch, aside);
    north[at] = sumAlong(fine.north, first + pitch, half, aside);
    if (aside > 0) back[at] = sumAlong(fine.back, first + aside, half, pitch);
    exposed[at] = Math.round(perTie * ties);
    return true;
  }

  /** Sets the conductances of a coarse node. */
  private conduct(depth: number, x: number, y: number, z: number): void {
    const { grid, volume, east, north, back, tie } = this.levels[depth];
    const at = grid.index(x, y, z);
    const own = volume[at];
    if (own === 0) return;
    const faces = this.faces[depth];
    const side = 1 << depth;
    const full = fullFace(grid, depth);
    const exposed = faces.exposed[at];
    east[at] = conductance(side, faces.east[at], own, volume[grid.index(x + 1, y, z)]) / full;
    north[at] = conductance(side, faces.north[at], own, volume[at + grid.pitch]) / full;
    if (grid.aside > 0) back[at] = conductance(side, faces.back[at], own, volume[at + grid.aside]) / full;
    tie[at] = exposed > 0 ? exposed / (Math.max(1, thickness(side, own, exposed)) / 2 + this.boundaryLayer) / full : 0;
  }
}
