// The film as it stands: its lattice, its cells and its fields, kept consistent with each other.
import { Geometry } from "../../kernels/geometry.ts";
import type { Grid } from "../../kernels/grid.ts";
import type { Backend, CellEvents, Kernels, Population } from "../../kernels/interface.ts";
import { type Arrays, type Dimensions, fitSlots, latticeRoom, RoomError } from "../../kernels/layout.ts";
import { NodeSet } from "../../kernels/node-set.ts";
import { CELL, type Column, DRUG, type Entry, present } from "../../kernels/state.ts";
import { tileThatFits } from "../../scenario/film.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Binding } from "../common/binding.ts";
import {
  actionOf,
  cellConstants,
  fastestRate,
  needsOf,
  partsFor,
  setExchange,
  setTraits,
  stepCells,
} from "../common/cells.ts";
import { Content, Lattice, type Shape, type Tile } from "./lattice.ts";
import { groupTiles, handOver, missedRise, type Nodes } from "./nodes.ts";
import { findPieces } from "./pieces.ts";

/** The cells are sorted again once so many slots are empty or out of order. That passes over all tiles, however few live. */
const UNTIDY = { ofSlots: 0.1, ofTiles: 0.002 };
const MOST_SUBSTEPS = 256;

export const detaches = ({ detachment }: Scenario): boolean =>
  detachment.erosion > 0 || detachment.maxHeight !== undefined;

const wordsOf = ({ buffer, byteOffset, length }: Column): Int32Array => new Int32Array(buffer, byteOffset, length);

function dimensionsOf(scenario: Scenario, { shape, cellTiles }: Lattice): Dimensions {
  const { needs, drugs } = needsOf(scenario);
  const room = latticeRoom(shape, 1 + scenario.strains.length);
  const wanted: Dimensions = { room, needs: shape.slices > 1 ? new Set(needs).add("space") : needs, drugs };
  const { fitted, share } = fitSlots(wanted, cellTiles);
  if (share <= 1) return fitted;
  const { tile } = scenario.film;
  // The fluid around the film does not shrink with it, hence the margin.
  const fitting = tileThatFits(tile, (other) => share * (tile / other) ** 3 < 0.9);
  throw new RoomError(
    `The film and its drugs need more than the 4 GB that can be addressed. film.tile: ${fitting} would fit.`,
  );
}

export class World {
  readonly scenario: Scenario;
  readonly backend: Backend;
  readonly kernels: Kernels;
  readonly arrays: Arrays;
  readonly lattice: Lattice;
  readonly geometry: Geometry;
  /** All that a cell carries from step to step, as 32-bit words, and the same by what a newborn has of it. */
  private readonly cellWords: readonly Int32Array[];
  private readonly heritage: { same: Int32Array[]; half: Float32Array[]; zero: Int32Array[] };
  /** The drugs that bind, each with its free level by tile. */
  readonly boundDrugs: readonly { field: Float32Array; binding: Binding }[];
  /** The finest grid. */
  readonly grid: Grid;
  /** What carries ε, C_e and the smooth drug fields. It is set by `setNodes`. */
  nodes!: Nodes;
  /** On coarse nodes, ε and then C_e as the step began, in case it must be done again on finer ones. */
  closedBefore = new Float64Array(0);
  /** For each drug, whether its field has to be solved tile by tile. */
  readonly drugsByTile: boolean[];
  /** Slots in use, empty ones among them. */
  slots = 0;
  /** Deaths, births and moves between nodes since the cells were sorted. */
  disorder = 0;
  /** The tiles that have joined the film or left it in this step. */
  private readonly touched: NodeSet;

  /** A world of this shape, with its cells and fields yet to be filled in. */
  constructor(scenario: Scenario, backend: Backend, shape: Shape) {
    this.scenario = scenario;
    this.backend = backend;
    this.lattice = new Lattice(shape, scenario.rules.reabsorbNeighbours);
    this.kernels = backend.create(dimensionsOf(scenario, this.lattice), cellConstants(scenario));
    this.arrays = this.kernels.arrays;
    this.grid = this.arrays.levels[0].grid;
    this.touched = new NodeSet(this.grid);
    this.geometry = new Geometry(this.arrays.levels, shape.contents, scenario.film.boundaryLayer / scenario.film.tile);
    this.drugsByTile = scenario.drugs.map(() => false);
    // Empty slots read place 0. With only a trace there, they do not make their chunk seem to grow.
    this.arrays.shared.oxygen.fill(1)[0] = 1e-20;
    this.arrays.shared.pastOxygen.fill(1);
    setTraits(this.arrays, scenario);
    const { cells, drugs } = this.arrays;
    this.boundDrugs = scenario.drugs.flatMap(({ binding }, drug) =>
      binding ? { field: drugs[drug].field, binding } : [],
    );
    const columns = [...present(CELL, cells), ...drugs.flatMap((drug) => present(DRUG, drug))]
      // A column of zeros is left untouched, and so takes no memory.
      .filter(
        ([name, , { per, kept }]) => per === "cell" && kept && (name !== "strain" || scenario.strains.length > 0),
      );
    const given = (how: Entry["birth"]): Column[] =>
      columns.filter(([, , { birth }]) => birth === how).map(([, values]) => values);
    this.cellWords = columns.map(([, values]) => wordsOf(values));
    this.heritage = {
      same: given("same").map(wordsOf),
      half: given("half") as Float32Array[],
      zero: given("zero").map(wordsOf),
    };
  }

  get population(): Population {
    const { length, depth } = this.nodes;
    return { count: (this.slots + 3) & ~3, nodes: (length + 3) & ~3, depth };
  }

  /** The level of the nodes. */
  get depth(): number {
    return this.nodes.depth;
  }

  /** How many tiles each node has. */
  get nodeTiles(): Float32Array {
    return this.nodes.lodgeCount > 0 ? this.nodes.tiles : this.arrays.levels[this.depth].volume;
  }

  /** The grid that a drug's field lives on. */
  drugDepth(drug: number): number {
    return this.drugsByTile[drug] ? 0 : this.depth;
  }

  /** The mg/l that 1 stands for in a drug's field. A drug that binds outlasts its bulk level, so it is kept in mg/l. */
  unitOf(drug: number, bulk: number): number {
    return this.scenario.drugs[drug].binding ? 1 : bulk;
  }

  /** Steps every cell under these mean bulk levels. */
  stepCells(bulks: readonly number[], hours: number): CellEvents {
    const { scenario, kernels } = this;
    const substeps = Math.min(MOST_SUBSTEPS, partsFor(fastestRate(scenario), hours));
    setExchange(this.arrays, scenario, hours / substeps);
    kernels.setDrugs(
      scenario.drugs.map((drug, index) => actionOf(drug, this.drugsByTile[index], this.unitOf(index, bulks[index]))),
    );
    return stepCells(kernels, this.population, hours, substeps);
  }

  /** For a world whose cells and fields are yet to be filled in, or have been handed over to these nodes. */
  setNodes(nodes: Nodes): void {
    const { colonies, colonySums } = this.arrays.shared;
    if (3 * nodes.colonyCount > colonySums.length)
      throw new RoomError(`The film is in ${nodes.colonyCount} pieces, which is too many. Use a larger film.tile.`);
    this.nodes = nodes;
    colonies.fill(0, 0, nodes.grid.length).set(nodes.colonies);
    for (const { y, z, left, right, piece } of nodes.lodged)
      this.lattice.lodging.fill(
        nodes.lodgeOf[piece],
        this.lattice.placeOf(left, y, z),
        this.lattice.placeOf(right, y, z),
      );
    const room = nodes.depth > 0 ? 2 * nodes.grid.length : 0;
    if (this.closedBefore.length !== room) this.closedBefore = new Float64Array(room);
  }

  /** Groups the tiles afresh, on nodes of this depth or on the coarsest finer ones that no two colonies share. */
  regroup(depth = this.depth, reach = this.nodes.reach): void {
    const { cells, shared, drugs, levels } = this.arrays;
    const old = this.nodes;
    const pieces = findPieces(this.lattice);
    const staysOne = old.colonyCount === 1 && pieces.count === 1;
    if (staysOne && depth === old.depth && reach === old.reach) return;
    const missed = missedRise(this.lattice, pieces, old, shared.diffusedEps);
    const first = missed > this.scenario.solver.tolerance ? 0 : depth;
    let next = groupTiles(pieces, levels[first].grid, first, reach);
    while (next.isShared) next = groupTiles(pieces, levels[next.depth - 1].grid, next.depth - 1, reach);
    if (old.depth + next.depth > 0) {
      const smoothDrugs = drugs.filter((_, drug) => !this.drugsByTile[drug]).map(({ field }) => field);
      handOver(this.lattice, pieces, [old, next], [shared.degradation, shared.diffusedEps, ...smoothDrugs], cells.node);
      for (const field of smoothDrugs)
        for (let at = 0; at < next.length; at++) if (field[at] === 0 || at >= next.grid.length) field[at] = 1;
      shared.epsGrowth.fill(0, 0, old.length);
    }
    // The empty slots still name old nodes.
    if (next.depth !== old.depth) this.disorder = this.slots + this.grid.length;
    this.setNodes(next);
  }

  nodeAt(x: number, y: number, z: number): number {
    const { grid, depth, colonyCount } = this.nodes;
    const lodging = colonyCount > 1 && depth > 0 ? this.lattice.lodging[this.lattice.placeOf(x, y, z)] : 0;
    return lodging || grid.index(x >> depth, y >> depth, z >> depth);
  }

  /** Tells a cell and the lattice that it is on a tile, which must be marked live. */
  seat(x: number, y: number, z: number, cell: number): void {
    const { tile, node } = this.arrays.cells;
    const at = this.nodeAt(x, y, z);
    if (node[cell] !== at) this.disorder++;
    this.lattice.cellAt[this.lattice.placeOf(x, y, z)] = cell;
    tile[cell] = this.grid.index(x, y, z);
    node[cell] = at;
  }

  /** A new slot, with what the table of state says that a newborn has of its mother. */
  split(mother: number): number {
    const { same, half, zero } = this.heritage;
    const newborn = this.slots++;
    for (let at = 0; at < same.length; at++) same[at][newborn] = same[at][mother];
    for (let at = 0; at < half.length; at++) half[at][newborn] = half[at][mother] /= 2;
    for (let at = 0; at < zero.length; at++) zero[at][newborn] = 0;
    return newborn;
  }

  /** Empties a live cell's slot. Its tile must be given something else. */
  private release(cell: number): void {
    const { flags, tile, node } = this.arrays.cells;
    // A lodge may be gone before the slot is.
    if (node[cell] >= this.nodes.grid.length) node[cell] = 0;
    this.arrays.shared.biomass[tile[cell]] = 0;
    flags[cell] = tile[cell] = 0;
    this.disorder++;
  }

  bury(cell: number): void {
    const tile = this.arrays.cells.tile[cell];
    this.lattice.putDead(this.grid.columnOf(tile), this.grid.rowOf(tile), this.grid.sliceOf(tile));
    this.release(cell);
  }

  /** A fluid tile is about to receive a cell from another tile, whose fields it takes. */
  join({ x, y, z }: Tile, from: Tile): void {
    const { shared, drugs, levels } = this.arrays;
    const { degradation, diffusedEps, oxygen, pastOxygen } = shared;
    const { volume } = levels[this.depth];
    const fromNode = this.nodeAt(from.x, from.y, from.z);
    // Its block may be another colony's, so it stays with the node that it came from until the film settles.
    if (this.depth > 0 && this.nodes.colonyCount > 1) this.lattice.lodging[this.lattice.placeOf(x, y, z)] = fromNode;
    const node = this.nodeAt(x, y, z);
    const tile = this.grid.index(x, y, z);
    const fromTile = this.grid.index(from.x, from.y, from.z);
    const tiles = volume[node];
    if (node !== fromNode) {
      degradation[node] = (tiles * degradation[node] + degradation[fromNode]) / (tiles + 1);
      diffusedEps[node] = (tiles * diffusedEps[node] + diffusedEps[fromNode]) / (tiles + 1);
    }
    // For the steady fields this is only where the next solve starts.
    if (!this.scenario.oxygen.frozen) pastOxygen[tile] = oxygen[tile] = oxygen[fromTile];
    for (let drug = 0; drug < drugs.length; drug++) {
      const { field } = drugs[drug];
      if (this.drugsByTile[drug]) field[tile] = field[fromTile];
      else if (tiles === 0) field[node] = field[fromNode];
    }
    // On the tiles themselves, the geometry tells by the old volume what has changed.
    if (this.depth > 0 && this.nodes.colonyCount === 1) volume[node]++;
    this.touched.add(x, y, z);
  }

  /** A tile becomes fluid, and all that it held is gone. ε and C_e keep their level in what is left. */
  leave(x: number, y: number, z: number): void {
    const { shared, levels } = this.arrays;
    const tile = this.grid.index(x, y, z);
    const { lattice } = this;
    const place = lattice.placeOf(x, y, z);
    if (lattice.contents[place] === Content.live) this.release(lattice.cellAt[place]);
    lattice.put(x, y, z, Content.fluid);
    shared.biomass[tile] = 0;
    shared.pastOxygen[tile] = shared.oxygen[tile] = 1;
    if (shared.deadBiomass.length > 0) shared.deadBiomass[tile] = 0;
    for (const { field } of this.boundDrugs) field[tile] = 0;
    if (this.depth === 0) shared.epsGrowth[tile] = 0;
    else if (this.nodes.colonyCount > 1) lattice.lodging[place] = 0;
    else levels[this.depth].volume[this.nodeAt(x, y, z)]--;
    this.touched.add(x, y, z);
  }

  /** Brings the stencil, the colonies and the order of the cells up to date, after the rules. Returns whether the film's shape has changed. */
  settle(): boolean {
    const { touched } = this;
    const isTouched = touched.size > 0;
    let reshaped = false;
    for (let at = 0; at < touched.size; at++)
      if (this.geometry.touch(touched.xs[at], touched.ys[at], touched.zs[at])) reshaped = true;
    touched.clear();
    this.geometry.update();
    // A single colony that only grows stays one.
    if (this.nodes.colonyCount > 1 ? isTouched : reshaped && detaches(this.scenario)) this.regroup();
    if (this.disorder > UNTIDY.ofSlots * this.slots + UNTIDY.ofTiles * this.grid.length) this.tidy();
    return reshaped;
  }

  /** Calls `visit` with each line of each node, node by node: the order in which cells are kept. */
  forEachRun(visit: (y: number, z: number, left: number, right: number) => void): void {
    const { columns, slices, height } = this.lattice;
    // On the finest levels a node is too small to matter, and whole lines keep the tiles in order.
    const [side, width] = this.depth >= 2 ? [1 << this.depth, 1 << this.depth] : [1, columns];
    for (let bottom = 0; bottom < height; bottom += side)
      for (let front = 0; front < slices; front += side)
        for (let left = 0; left < columns; left += width)
          for (let y = bottom; y < Math.min(height, bottom + side); y++)
            for (let z = front; z < Math.min(slices, front + side); z++)
              visit(y, z, left, Math.min(columns, left + width));
  }

  /** Drops empty slots and sorts the cells by node, so that the kernels step no dead cell and read few nodes. */
  tidy(): void {
    // The event lists are free between steps.
    const { deaths: order, divisions: sorted } = this.arrays.shared;
    let count = 0;
    this.forEachRun((y, z, left, right) => {
      count = this.lattice.renumber(y * this.lattice.slices + z, left, right, order, count);
    });
    // Cells are kept from the base up, and most of a thick film's have not stirred.
    let first = 0;
    while (first < count && order[first] === first) first++;
    first &= ~3;
    const moved = order.fill(0, count, count + 3).subarray(first);
    const result = sorted.subarray(0, count - first);
    for (const words of this.cellWords) {
      this.kernels.permute(words, moved, (count - first + 3) & ~3, sorted);
      words.set(result, first);
      words.fill(0, count, this.slots + 3);
    }
    this.slots = count;
    this.disorder = 0;
  }
}
