// The stencil's geometry on every level, from the film's shape. Both backends work from it.
import type { Level } from "./layout.ts";

/** For each node, the faces of tiles on its east side, on its north side, and toward the fluid. */
interface Faces {
  readonly east: Float32Array;
  readonly north: Float32Array;
  readonly exposed: Float32Array;
}

/** A rectangle of nodes, both ends included. */
interface Patch {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/**
 * A coarse face conducts its area over the distance between the two centres, as a fine one does. A node that is
 * only partly film is taken as a slab behind that face, so its centre lies half this thickness away.
 */
const thickness = (side: number, volume: number, area: number): number => Math.min(side, volume / area);

/** Whether the 8 nodes at 4 places of both halves of a row are full, with full neighbours. They then stay so. */
function isPlain({ grid: { half }, east, north, tie }: Level, start: number): boolean {
  for (let at = start; at < start + 4; at++) {
    if (east[at + half - 1] !== 1 || east[at] !== 1 || east[at + half] !== 1 || tie[at] + tie[at + half] !== 0)
      return false;
    if (north[at] !== 1 || north[at + half] !== 1 || north[at - 2 * half] !== 1 || north[at - half] !== 1) return false;
  }
  return true;
}

export class Geometry {
  private readonly levels: readonly Level[];
  private readonly faces: Faces[];
  private readonly film: Uint8Array;
  private readonly boundaryLayer: number;

  /** `film` is nonzero on film, in plain row order. Faces on the lattice's edge are closed. Lengths in tiles. */
  constructor(levels: readonly Level[], film: Uint8Array, boundaryLayer: number) {
    this.levels = levels;
    this.film = film;
    this.boundaryLayer = boundaryLayer;
    // On the finest level the counts are the conductances themselves, the tie but for a factor.
    this.faces = levels.map(({ grid, east, north, tie }, depth) =>
      depth === 0
        ? { east, north, exposed: tie }
        : {
            east: new Float32Array(grid.length),
            north: new Float32Array(grid.length),
            exposed: new Float32Array(grid.length),
          },
    );
    this.refreshAll();
  }

  refreshAll(): void {
    const { columns, rows } = this.levels[0].grid;
    this.refresh({ left: 0, right: columns - 1, bottom: 0, top: rows - 1 });
  }

  /** Call when tile (x, y) has joined the film. */
  refreshAround(x: number, y: number): void {
    const { columns, rows } = this.levels[0].grid;
    this.refresh({
      left: Math.max(0, x - 1),
      right: Math.min(columns - 1, x + 1),
      bottom: Math.max(0, y - 1),
      top: Math.min(rows - 1, y + 1),
    });
  }

  /** Whether the film within each node of a level is in one piece, given that it is on the level before. */
  nodesAreWhole(depth: number): boolean {
    const { grid, volume } = this.levels[depth - 1];
    const { east, north } = this.faces[depth - 1];
    const { half } = grid;
    for (let y = 0; y < grid.rows; y += 2) {
      for (let at = grid.index(0, y), end = at + (grid.columns + 1) / 2; at < end; at++) {
        const parts =
          Math.sign(volume[at]) +
          Math.sign(volume[at + half]) +
          Math.sign(volume[at + 2 * half]) +
          Math.sign(volume[at + 3 * half]);
        const joints =
          Math.sign(east[at]) + Math.sign(east[at + 2 * half]) + Math.sign(north[at]) + Math.sign(north[at + half]);
        if (parts - joints > 1) return false;
      }
    }
    return true;
  }

  private refresh(patch: Patch): void {
    for (let y = patch.bottom; y <= patch.top; y++) this.measureTiles(y, patch.left, patch.right);
    for (let y = patch.bottom; y <= patch.top; y++) this.widenCore(0, y);
    for (let depth = 1; depth < this.levels.length; depth++) {
      patch.left >>= 1;
      patch.right >>= 1;
      patch.bottom >>= 1;
      patch.top >>= 1;
      for (let y = patch.bottom; y <= patch.top; y++) this.sumNodes(depth, y, patch.left, patch.right);
      // The faces of a node's west and south neighbours depend on it too.
      for (let y = Math.max(0, patch.bottom - 1); y <= patch.top; y++)
        this.setConductances(depth, y, Math.max(0, patch.left - 1), patch.right);
      for (let y = patch.bottom; y <= patch.top; y++) this.widenCore(depth, y);
    }
  }

  private measureTiles(y: number, left: number, right: number): void {
    const { film } = this;
    const { grid, volume, east, north, tie } = this.levels[0];
    const { columns, rows } = grid;
    const faceTie = 1 / (0.5 + this.boundaryLayer);
    let [first, last] = [-1, -1];
    for (let x = left, place = y * columns + left; x <= right; x++, place++) {
      if (film[place] === 0) continue;
      const at = grid.index(x, y);
      let exposed = 0;
      if (x > 0 && film[place - 1] === 0) exposed++;
      if (y > 0 && film[place - columns] === 0) exposed++;
      if (x + 1 < columns) {
        if (film[place + 1] === 0) exposed++;
        else east[at] = 1;
      }
      if (y + 1 < rows) {
        if (film[place + columns] === 0) exposed++;
        else north[at] = 1;
      }
      volume[at] = 1;
      tie[at] = exposed * faceTie;
      if (first < 0) first = x;
      last = x;
    }
    this.widenSpan(0, y, first, last);
  }

  private sumNodes(depth: number, y: number, left: number, right: number): void {
    const { grid, volume } = this.levels[depth];
    const { east, north, exposed } = this.faces[depth];
    const fine = this.faces[depth - 1];
    const { grid: fineGrid, volume: fineVolume } = this.levels[depth - 1];
    const perTie = depth === 1 ? 0.5 + this.boundaryLayer : 1;
    let [first, last] = [-1, -1];
    for (let x = left; x <= right; x++) {
      const southWest = fineGrid.index(2 * x, 2 * y);
      const southEast = southWest + fineGrid.half;
      const northWest = southEast + fineGrid.half;
      const northEast = northWest + fineGrid.half;
      const tiles = fineVolume[southWest] + fineVolume[southEast] + fineVolume[northWest] + fineVolume[northEast];
      if (tiles === 0) continue;
      const at = grid.index(x, y);
      volume[at] = tiles;
      east[at] = fine.east[southEast] + fine.east[northEast];
      north[at] = fine.north[northWest] + fine.north[northEast];
      exposed[at] = Math.round(
        perTie *
          (fine.exposed[southWest] + fine.exposed[southEast] + fine.exposed[northWest] + fine.exposed[northEast]),
      );
      if (first < 0) first = x;
      last = x;
    }
    this.widenSpan(depth, y, first, last);
  }

  private setConductances(depth: number, y: number, left: number, right: number): void {
    const { grid, volume, east, north, tie } = this.levels[depth];
    const faces = this.faces[depth];
    const side = 1 << depth;
    for (let x = left; x <= right; x++) {
      const at = grid.index(x, y);
      const own = volume[at];
      const across = faces.east[at];
      const upward = faces.north[at];
      const exposed = faces.exposed[at];
      if (across > 0)
        east[at] =
          (2 * across) / (thickness(side, own, across) + thickness(side, volume[grid.index(x + 1, y)], across));
      if (upward > 0)
        north[at] =
          (2 * upward) / (thickness(side, own, upward) + thickness(side, volume[grid.index(x, y + 1)], upward));
      tie[at] = exposed > 0 ? exposed / (Math.max(1, thickness(side, own, exposed)) / 2 + this.boundaryLayer) : 0;
    }
  }

  /** A row's core is its longest plain run, however the film came to its shape, so a restored run rounds alike. */
  private widenCore(depth: number, y: number): void {
    const level = this.levels[depth];
    const { spans } = level;
    const row = level.grid.index(0, y);
    const start = spans[4 * y];
    const end = spans[4 * y + 1];
    let left = spans[4 * y + 2];
    let right = spans[4 * y + 3];
    if (2 * (right - left) > end - start) {
      while (left > start && isPlain(level, row + left - 4)) left -= 4;
      while (right < end && isPlain(level, row + right)) right += 4;
    } else {
      left = right = start;
      for (let from = start, to = start; to < end; to += 4) {
        if (!isPlain(level, row + to)) from = to + 4;
        else if (to + 4 - from > right - left) {
          left = from;
          right = to + 4;
        }
      }
    }
    spans[4 * y + 2] = left;
    spans[4 * y + 3] = right;
  }

  /** The film only ever gains tiles, so a span only ever widens. */
  private widenSpan(depth: number, y: number, first: number, last: number): void {
    if (first < 0) return;
    const { spans } = this.levels[depth];
    const start = (first >> 3) << 2;
    spans[4 * y] = spans[4 * y + 1] === 0 ? start : Math.min(spans[4 * y], start);
    spans[4 * y + 1] = Math.max(spans[4 * y + 1], ((last >> 3) + 1) << 2);
  }
}
