// Connected sets of pixels, and their shapes.
import type { Size } from "./png.ts";

/** Pixels that touch at a side or a corner, and the box around them. Rows count from the top. */
export interface Piece extends Size {
  readonly pixels: Int32Array;
  readonly left: number;
  readonly top: number;
}

/** Anything wider than this share of the image is a layer of the film, unless it is a bar that is clear of the edges. */
const WIDEST_MARK = 0.6;
export const SHORTEST_BAR = 8;
const BAR_ASPECT = 3;
/** Length over area ÷ outline, which is 5 to 6 for a disc. */
const THIN = 7;

export function around({ width, height }: Size, at: number, visit: (next: number) => void): void {
  const [x, y] = [at % width, Math.floor(at / width)];
  for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++)
    for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) visit(row * width + column);
}

/** Each piece that grows from a pixel which `starts` accepts, through those that `joins` accepts. */
export function* piecesOf(
  size: Size,
  starts: (at: number) => boolean,
  joins: (at: number, start: number) => boolean = starts,
): Generator<Piece> {
  const { width, height } = size;
  const seen = new Uint8Array(width * height);
  const found = new Int32Array(width * height);
  let [start, count] = [0, 0];
  const claim = (at: number): void => {
    if (seen[at] || !joins(at, start)) return;
    seen[at] = 1;
    found[count++] = at;
  };
  for (; start < seen.length; start++) {
    if (seen[start] || !starts(start)) continue;
    const first = count;
    let [left, right, least, most] = [width, 0, start, start];
    claim(start);
    for (let next = first; next < count; next++) {
      const at = found[next];
      left = Math.min(left, at % width);
      right = Math.max(right, at % width);
      least = Math.min(least, at);
      most = Math.max(most, at);
      around(size, at, claim);
    }
    const [top, bottom] = [Math.floor(least / width), Math.floor(most / width)];
    yield { pixels: found.subarray(first, count), left, top, width: right - left + 1, height: bottom - top + 1 };
  }
}

/** The pixels next to a piece. */
export function ringOf(size: Size, { pixels }: Piece): number[] {
  const ring = new Set<number>();
  for (const at of pixels) around(size, at, (next) => ring.add(next));
  for (const at of pixels) ring.delete(at);
  return [...ring];
}

export const lengthOf = ({ width, height }: Piece): number => Math.max(width, height);
export const isGrounded = (size: Size, { top, height }: Piece): boolean => top + height === size.height;
export const isNarrow = (size: Size, { width }: Piece): boolean => width <= WIDEST_MARK * size.width;

/** A long rectangle, or a line with ticks: each row is full, or holds just the full columns' worth of ticks. */
export function isBar(size: Size, piece: Piece): boolean {
  const { pixels, left, top, width, height } = piece;
  const length = lengthOf(piece);
  if (length < SHORTEST_BAR || length < BAR_ASPECT * Math.min(width, height)) return false;
  if (!isNarrow(size, piece) && (left === 0 || left + width === size.width || isGrounded(size, piece))) return false;
  const [rows, columns] = [new Int32Array(height), new Int32Array(width)];
  for (const at of pixels) {
    rows[Math.floor(at / size.width) - top]++;
    columns[(at % size.width) - left]++;
  }
  const [lines, across] = width > height ? [rows, columns] : [columns, rows];
  const ticks = across.filter((count) => count === lines.length).length;
  if (ticks === length) return true;
  const hasEnds = across[0] === lines.length && across[length - 1] === lines.length;
  return hasEnds && ticks <= length / 2 && lines.every((count) => count === length || count === ticks);
}

/** Made of strokes, as letters are. */
export function isThin(size: Size, piece: Piece): boolean {
  return lengthOf(piece) * ringOf(size, piece).length >= THIN * piece.pixels.length;
}

/** 1 for the cells that stand on the substratum or, if none does, for the largest piece. */
export function bodyOf(size: Size, cells: Uint8Array): Uint8Array {
  const body = new Uint8Array(cells.length);
  let largest: Int32Array = new Int32Array(0);
  for (const piece of piecesOf(size, (at) => cells[at] === 1)) {
    if (piece.pixels.length > largest.length) largest = piece.pixels;
    if (isGrounded(size, piece)) for (const at of piece.pixels) body[at] = 1;
  }
  if (!body.includes(1)) for (const at of largest) body[at] = 1;
  return body;
}
