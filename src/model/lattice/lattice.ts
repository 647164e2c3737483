import type { Size } from "../../kernels/grid.ts";
import { Bitmap, lowestBit } from "./bitmap.ts";

/** What a tile holds. A live cell's type is in its flags. */
export enum Content {
  fluid = 0,
  live = 1,
  dead = 2,
  matrix = 3,
}

/** 1 for a live or a dead cell, otherwise 0. */
const isCell = (content: Content): number => (((1 << Content.live) | (1 << Content.dead)) >> content) & 1;

/** Of a tile, across faces, edges and corners. */
const NEIGHBOURS = { section: 8, space: 26 };

export interface Tile {
  x: number;
  y: number;
  z: number;
}

/** The lattice's extent and contents, in plain order with y = 0 on the substratum. A section has one slice. */
export interface Shape extends Size {
  /** Columns of fluid to the left of the starting film's box, and the width of that box. */
  readonly margin: number;
  readonly baseWidth: number;
  /** The same along z. */
  readonly frontMargin: number;
  readonly baseLength: number;
  /** A closed side is a wall. An open one, like the top, always has fluid along it. */
  readonly closedLeft: boolean;
  readonly closedRight: boolean;
  readonly closedFront: boolean;
  readonly closedBack: boolean;
  readonly contents: Uint8Array;
}

/** Which cell is where. A line along x is y × slices + z, and a place is line × columns + x. */
export class Lattice {
  readonly shape: Shape;
  readonly columns: number;
  readonly rows: number;
  readonly slices: number;
  readonly contents: Uint8Array;
  /** The slot of the cell at each place that holds a live one. */
  readonly cellAt: Int32Array;
  /** The node of each place whose smooth fields are not those of its block; otherwise 0. See nodes.ts. */
  readonly lodging: Int32Array;
  /** Live neighbours that free a dead cell's place. */
  private readonly reabsorbNeighbours: number;
  private readonly reabsorbs: boolean;
  /** Set on all but fluid. Like the others, it has a row for each line. */
  readonly film: Bitmap;
  /** Set where a newborn may find room: on fluid and empty matrix, and on the dead if any can be reabsorbed. */
  readonly vacant: Bitmap;
  /** Bit y of row z × words + k is set if word k of `vacant` at that y and z is not 0. */
  readonly vacantRows: Bitmap;
  /** Set on the dead, if any can be reabsorbed. */
  private readonly dead: Bitmap;
  /** Tiles that hold a cell, live or dead. */
  cellTiles = 0;
  /** Counts the calls of `put`. While it stands, so does the film's shape. */
  changes = 0;
  /** No row from this one up holds film. */
  private top: number;
  /** Bit k is set if content k is vacant. */
  private readonly vacantContents: number;

  /** `ofEight` is the scenario's count of neighbours. In space the same share of 26 is asked for. */
  constructor(shape: Shape, ofEight: number) {
    const { columns, rows, slices } = shape;
    const { section, space } = NEIGHBOURS;
    this.shape = shape;
    this.columns = columns;
    this.rows = this.top = rows;
    this.slices = slices;
    this.contents = shape.contents;
    this.reabsorbNeighbours = slices > 1 ? Math.round((ofEight * space) / section) : ofEight;
    this.reabsorbs = ofEight <= section;
    this.vacantContents = ~((1 << Content.live) | (this.reabsorbs ? 0 : 1 << Content.dead));
    this.cellAt = new Int32Array(shape.contents.length);
    this.lodging = new Int32Array(shape.contents.length);
    this.film = new Bitmap(columns, rows * slices);
    this.vacant = new Bitmap(columns, rows * slices);
    this.dead = new Bitmap(columns, rows * slices);
    this.vacantRows = new Bitmap(rows, slices * this.vacant.wordsPerRow);
    for (let y = 0; y < rows; y++) for (let z = 0; z < slices; z++) this.markLine(y, z);
  }

  /** Rows that hold film. */
  get height(): number {
    const { words, wordsPerRow } = this.film;
    const plane = wordsPerRow * this.slices;
    for (; this.top > 0; this.top--)
      for (let at = (this.top - 1) * plane; at < this.top * plane; at++) if (words[at] !== 0) return this.top;
    return 0;
  }

  placeOf(x: number, y: number, z: number): number {
    return (y * this.slices + z) * this.columns + x;
  }

  put(x: number, y: number, z: number, content: Content): void {
    const line = y * this.slices + z;
    const place = line * this.columns + x;
    this.cellTiles += isCell(content) - isCell(this.contents[place]);
    this.contents[place] = content;
    this.changes++;
    this.film.put(x, line, content !== Content.fluid);
    if (this.reabsorbs) this.dead.put(x, line, content === Content.dead);
    const word = this.vacant.put(x, line, ((this.vacantContents >> content) & 1) === 1);
    this.vacantRows.put(y, z * this.vacant.wordsPerRow + (x >> 5), word !== 0);
    if (content !== Content.fluid && y >= this.top) this.top = y + 1;
  }

  /** `put` for a live cell that dies, which changes far less. */
  putDead(x: number, y: number, z: number): void {
    const line = y * this.slices + z;
    this.contents[line * this.columns + x] = Content.dead;
    if (!this.reabsorbs) return;
    this.dead.put(x, line, true);
    if (this.vacant.put(x, line, true) === 1 << x) this.vacantRows.put(y, z * this.vacant.wordsPerRow + (x >> 5), true);
  }

  /** Gives the live cells of part of a line the slots from `first` on, and lists their old ones there. Returns the next. */
  renumber(line: number, left: number, right: number, oldSlots: Int32Array, first: number): number {
    const { contents, cellAt, columns } = this;
    let slot = first;
    for (let x = left; x < right; x = (x | 31) + 1) {
      const within = -1 >>> Math.max(0, 32 - (right - x));
      for (let bits = (this.liveWord(x >> 5, line) >>> x) & within; bits !== 0; bits &= bits - 1) {
        const place = line * columns + x + lowestBit(bits);
        if (contents[place] !== Content.live) continue;
        oldSlots[slot] = cellAt[place];
        cellAt[place] = slot++;
      }
    }
    return slot;
  }

  private markLine(y: number, z: number): void {
    const { contents, columns, vacantContents } = this;
    const { wordsPerRow } = this.film;
    const line = y * this.slices + z;
    for (let word = 0, at = line * wordsPerRow; word < wordsPerRow; word++, at++) {
      let film = 0;
      let vacant = 0;
      let dead = 0;
      let cells = 0;
      for (let x = 32 * word, end = Math.min(columns, x + 32); x < end; x++) {
        const content = contents[line * columns + x];
        if (content !== Content.fluid) film |= 1 << x;
        vacant |= ((vacantContents >> content) & 1) << x;
        if (content === Content.dead) dead |= 1 << x;
        cells += isCell(content);
      }
      this.film.words[at] = film;
      this.vacant.words[at] = vacant;
      this.dead.words[at] = dead & vacant;
      this.vacantRows.put(y, z * wordsPerRow + word, vacant !== 0);
      this.cellTiles += cells;
    }
  }

  /** Word k of a line, set on the free places: the vacant ones, but for dead cells with too few live neighbours. */
  freeWord(k: number, y: number, z: number): number {
    const at = (y * this.slices + z) * this.vacant.wordsPerRow + k;
    const vacant = this.vacant.words[at];
    const dead = this.dead.words[at];
    return dead === 0 ? vacant : vacant & (~dead | this.surrounded(k, y, z));
  }

  /** The same, set where a place with no live cell has enough live neighbours. All 32 are counted at once. */
  private surrounded(k: number, y: number, z: number): number {
    // The binary digits of the counts.
    let ones = 0;
    let twos = 0;
    let fours = 0;
    let eights = 0;
    let sixteens = 0;
    for (let row = Math.max(0, y - 1); row <= y + 1; row++) {
      for (let slice = Math.max(0, z - 1); slice <= z + 1 && slice < this.slices; slice++) {
        const line = row * this.slices + slice;
        const middle = this.liveWord(k, line);
        const west = (middle << 1) | (this.liveWord(k - 1, line) >>> 31);
        const east = (middle >>> 1) | (this.liveWord(k + 1, line) << 31);
        const odd = west ^ middle ^ east;
        const pair = (west & middle) | (east & (west ^ middle));
        const carried = ones & odd;
        const four = (twos & pair) | (carried & (twos ^ pair));
        ones ^= odd;
        twos ^= pair ^ carried;
        sixteens |= eights & fours & four;
        eights ^= fours & four;
        fours ^= four;
      }
    }
    // A count reaches the limit if it does so in its highest digit that differs.
    const limit = this.reabsorbNeighbours;
    let reaches = limit & 1 ? ones : -1;
    reaches = limit & 2 ? twos & reaches : twos | reaches;
    reaches = limit & 4 ? fours & reaches : fours | reaches;
    reaches = limit & 8 ? eights & reaches : eights | reaches;
    return limit & 16 ? sixteens & reaches : sixteens | reaches;
  }

  /** Set on the live, and on the dead if none can be reabsorbed. */
  private liveWord(k: number, line: number): number {
    const { wordsPerRow } = this.film;
    const at = line * wordsPerRow + k;
    return k < 0 || k >= wordsPerRow ? 0 : this.film.words[at] & ~this.vacant.words[at];
  }
}
