// A world as plain arrays that do not depend on the kernels' layout: what a checkpoint stores, and how the
// film moves to a larger lattice.
import { countOf, type Grid, hierarchy, type Size } from "../../kernels/grid.ts";
import type { Backend } from "../../kernels/interface.ts";
import { RoomError } from "../../kernels/layout.ts";
import { CELL, CellFlag, type Column, DRUG, type Extent, present, SHARED } from "../../kernels/state.ts";
import { MARGIN } from "../../scenario/film.ts";
import { formatCount, LIMITS } from "../../scenario/limits.ts";
import type { Scenario } from "../../scenario/types.ts";
import { damaged } from "../storage/container.ts";
import type { Shape, Tile } from "./lattice.ts";
import { groupTiles } from "./nodes.ts";
import { findPieces } from "./pieces.ts";
import { startDrugField } from "./populate.ts";
import { refineField } from "./resolution.ts";
import { World } from "./world.ts";

/** Kept arrays by name: those of cells up to the last slot, and fields in plain order. */
type Saved = Readonly<Record<string, unknown>>;

/** With the kept arrays of `SHARED`. */
export interface WorldState extends Saved {
  readonly shape: Shape;
  readonly depth: number;
  /** The `reach` of the nodes, and ε and C_e in each lodge. Without it there are none. */
  readonly lodges?: { readonly reach: number; readonly degradation: Float64Array; readonly diffusedEps: Float64Array };
  readonly disorder: number;
  /** `tile` and `node` count places in plain order, with −1 for none, or for a lodge. */
  readonly cells: Readonly<Record<string, Column>>;
  readonly drugs: readonly (Saved & { name: string; byTile: boolean })[];
}

/** The level that a field lives on. `tileDepth` is above 0 for a drug that is kept by node. */
const depthOf = (per: Extent, depth: number, tileDepth: number): number => (per === "node" ? depth : tileDepth);

const plainPlaces = (indices: Int32Array, grid: Grid): Int32Array =>
  indices.map((index) => (index === 0 || index >= grid.length ? -1 : grid.placeOf(index)));

/** The state shares memory with the world, so it holds only until the next step. */
export function captureWorld(world: World): WorldState {
  const { cells, shared, drugs, levels } = world.arrays;
  const { slots, depth, disorder } = world;
  const { grid: nodeGrid, length, reach } = world.nodes;
  const inLodges = (values: Float64Array): Float64Array => values.subarray(nodeGrid.length, length);
  const capture = (arrays: ReturnType<typeof present>, tileDepth = 0): Record<string, Column> => {
    const saved: Record<string, Column> = {};
    for (const [name, values, { type, per, kept }] of arrays) {
      if (!kept) continue;
      const { grid } = levels[depthOf(per, depth, tileDepth)];
      saved[name] = per === "cell" ? values.subarray(0, slots) : grid.unpack(values, new type(countOf(grid)));
    }
    return saved;
  };
  return {
    shape: world.lattice.shape,
    depth,
    lodges: { reach, degradation: inLodges(shared.degradation), diffusedEps: inLodges(shared.diffusedEps) },
    disorder,
    cells: {
      ...capture(present(CELL, cells)),
      tile: plainPlaces(cells.tile.subarray(0, slots), world.grid),
      node: plainPlaces(cells.node.subarray(0, slots), nodeGrid),
    },
    ...capture(present(SHARED, shared)),
    drugs: drugs.map((drug, index) => ({
      name: world.scenario.drugs[index].name,
      byTile: world.drugsByTile[index],
      ...capture(present(DRUG, drug), world.drugDepth(index)),
    })),
  };
}

export const mostTiles = ({ slices }: Size): number => (slices > 1 ? LIMITS.spaceLatticeTiles : LIMITS.latticeTiles);

const outgrown = (what: string): RoomError =>
  new RoomError(`The film has outgrown ${what}. Use a larger film.tile or a shorter duration.`);

/** Near the largest lattice there are fewer slots than tiles. */
export function checkSlots({ arrays }: World, slots: number): void {
  if (slots + 4 > arrays.cells.flags.length) throw outgrown("the 4 GB that can be addressed");
}

/** Builds the world of `state` on a lattice of `shape`, which holds the state's own. Drugs are matched by name. */
export function restoreWorld(
  scenario: Scenario,
  backend: Backend,
  state: WorldState,
  shape: Shape = state.shape,
): World {
  const world = new World(scenario, backend, shape);
  const { cells, shared, drugs, levels } = world.arrays;
  const sizes = hierarchy(state.shape);
  const [left, front] = [shape.margin - state.shape.margin, shape.frontMargin - state.shape.frontMargin];
  checkSlots(world, state.cells.flags.length);
  // What a branch needs afresh was not saved, and starts at 0.
  const restore = (arrays: ReturnType<typeof present>, saved: Saved, tileDepth = 0): void => {
    for (const [name, values, { per, kept }] of arrays) {
      const plain = saved[name] as Column | undefined;
      if (!kept || !plain) continue;
      const depth = depthOf(per, state.depth, tileDepth);
      if (per === "cell") values.set(plain);
      else levels[depth].grid.pack(plain, values, sizes[depth], left >> depth, front >> depth);
    }
  };
  const indexOf = (place: number, depth: number): number => {
    const { columns, slices } = sizes[depth];
    const line = Math.floor(place / columns);
    const [x, z] = [(place % columns) + (left >> depth), (line % slices) + (front >> depth)];
    return place < 0 ? 0 : levels[depth].grid.index(x, Math.floor(line / slices), z);
  };

  const nodes = groupTiles(findPieces(world.lattice), levels[state.depth].grid, state.depth, state.lodges?.reach ?? 0);
  world.setNodes(nodes);
  for (const name of ["degradation", "diffusedEps"] as const) {
    const saved = state.lodges?.[name] ?? [];
    if (saved.length !== nodes.lodgeCount) throw damaged("its colonies and its lattice do not match");
    shared[name].set(saved, nodes.grid.length);
  }
  world.slots = state.cells.flags.length;
  world.disorder = state.disorder;
  restore(present(CELL, cells), state.cells);
  for (let cell = 0; cell < world.slots; cell++) {
    const tile = indexOf(cells.tile[cell], 0);
    cells.tile[cell] = tile;
    cells.node[cell] = indexOf(cells.node[cell], state.depth);
    if (!(cells.flags[cell] & CellFlag.live)) continue;
    const place = world.grid.placeOf(tile);
    world.lattice.cellAt[place] = cell;
    cells.node[cell] ||= world.lattice.lodging[place];
  }
  restore(present(SHARED, shared), state);
  drugs.forEach((drug, index) => {
    const saved = state.drugs.find(({ name }) => name === scenario.drugs[index].name);
    world.drugsByTile[index] = saved?.byTile ?? false;
    startDrugField(world, index);
    if (!saved) return;
    restore(present(DRUG, drug), saved, saved.byTile ? 0 : state.depth);
    if (world.drugsByTile[index] && !saved.byTile) refineField(drug.field, nodes.grid, world.grid, state.depth);
  });
  return world;
}

/** The same world if a tile is clear of the lattice's open edges, otherwise one with more room on that side. */
export function withRoomAround(world: World, { x, y, z }: Tile): World {
  const old = world.lattice.shape;
  const atLeft = x === 0 && !old.closedLeft;
  const atRight = x === old.columns - 1 && !old.closedRight;
  const atFront = z === 0 && !old.closedFront;
  const atBack = z === old.slices - 1 && !old.closedBack;
  const atTop = y === old.rows - 1;
  return atLeft || atRight || atFront || atBack || atTop
    ? enlarged(world, [atLeft, atRight, atFront, atBack, atTop])
    : world;
}

function enlarged(world: World, sides: readonly boolean[]): World {
  // Only the nodes that follow from the film's shape can be saved.
  if (world.nodes.colonyCount > 1) world.regroup();
  const old = world.lattice.shape;
  const sized = (share: number): Shape => {
    // Sideways growth is about as fast as upward growth, so both go by the height.
    const more = MARGIN * Math.max(1, Math.ceil((share * old.rows) / MARGIN));
    const [left, right, front, back, top] = sides.map((touched) => (touched ? more : 0));
    const size = { columns: old.columns + left + right, rows: old.rows + top, slices: old.slices + front + back };
    return { ...old, ...size, margin: old.margin + left, frontMargin: old.frontMargin + front };
  };
  const shape = [0.25, 0].map(sized).find((size) => countOf(size) <= mostTiles(size));
  if (!shape) throw outgrown(`the largest lattice, of ${formatCount(mostTiles(old))} tiles`);
  const contents = new Uint8Array(countOf(shape));
  const first = (shape.frontMargin - old.frontMargin) * shape.columns + shape.margin - old.margin;
  for (let y = 0, from = 0; y < old.rows; y++)
    for (let z = 0; z < old.slices; z++, from += old.columns)
      contents.set(old.contents.subarray(from, from + old.columns), first + (y * shape.slices + z) * shape.columns);
  return restoreWorld(world.scenario, world.backend, captureWorld(world), { ...shape, contents });
}
