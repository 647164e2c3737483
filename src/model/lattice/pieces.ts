// The connected pieces of the film, found from its runs along the rows. A film has few runs, however many tiles.
import type { Lattice } from "./lattice.ts";

/** Tiles `left` to before `right` of the line at y and z. */
export interface Run {
  readonly y: number;
  readonly z: number;
  readonly left: number;
  readonly right: number;
  /** Numbered from 0 in the order of their lowest runs, so those that stand on the substratum come first. */
  piece: number;
}

export interface Pieces {
  readonly runs: readonly Run[];
  readonly count: number;
  /** How many of them stand on the substratum. */
  readonly anchored: number;
}

/** Tiles from `left`, `bottom` and `front` to before `right`, `top` and `back`. */
export type Window = Readonly<Record<"left" | "right" | "bottom" | "top" | "front" | "back", number>>;

/** By union-find: until the end, a run's `piece` is the place of an earlier run that it is joined to, or its own. */
export function findPieces(
  { film, columns, slices, height }: Pick<Lattice, "film" | "columns" | "slices" | "height">,
  window: Window = { left: 0, right: columns, bottom: 0, top: height, front: 0, back: slices },
): Pieces {
  const deep = window.back - window.front;
  const lines = (window.top - window.bottom) * deep;
  const runs: Run[] = [];
  const rootOf = (start: number): number => {
    let at = start;
    while (runs[at].piece !== at) at = runs[at].piece = runs[runs[at].piece].piece;
    return at;
  };
  const firstOfLine = new Int32Array(lines + 1);
  /** Joins the runs of a line to those of an earlier one that they touch. */
  const join = (line: number, earlier: number): void => {
    for (
      let own = firstOfLine[line], other = firstOfLine[earlier];
      own < runs.length && other < firstOfLine[earlier + 1];
    ) {
      if (runs[own].left < runs[other].right && runs[other].left < runs[own].right) {
        const [one, two] = [rootOf(own), rootOf(other)];
        runs[Math.max(one, two)].piece = Math.min(one, two);
      }
      if (runs[own].right < runs[other].right) own++;
      else other++;
    }
  };
  for (let line = 0; line < lines; line++) {
    const y = window.bottom + Math.floor(line / deep);
    const z = window.front + (line % deep);
    const row = y * slices + z;
    for (let left = film.next(window.left, row); left >= 0 && left < window.right; ) {
      const right = Math.min(window.right, film.next(left, row, -1) >>> 0);
      runs.push({ y, z, left, right, piece: runs.length });
      left = film.next(right, row);
    }
    firstOfLine[line + 1] = runs.length;
    if (y > window.bottom) join(line, line - deep);
    if (z > window.front) join(line, line - 1);
  }
  let [count, anchored] = [0, 0];
  runs.forEach((run, at) => {
    run.piece = run.piece === at ? count++ : runs[run.piece].piece;
    if (run.y === 0) anchored = count;
  });
  return { runs, count, anchored };
}
