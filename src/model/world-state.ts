// A world as plain arrays that do not depend on the kernels' layout: what a checkpoint stores, and how the
// film moves to a larger lattice.
import type { Grid } from "../kernels/grid.ts";
import type { Backend } from "../kernels/interface.ts";
import { CellFlag, RoomError, TREND_DEPTH } from "../kernels/layout.ts";
import { formatCount, LIMITS } from "../scenario/limits.ts";
import type { Scenario } from "../scenario/types.ts";
import type { Shape } from "./lattice.ts";
import { startDrugField } from "./populate.ts";
import { refineField } from "./resolution.ts";
import { MARGIN } from "./shapes.ts";
import { World } from "./world.ts";

export interface WorldState {
  readonly shape: Shape;
  readonly depth: number;
  readonly disorder: number;
  /** As CellArrays, but `tile` and `node` count places in plain row order, with −1 for none. */
  readonly cells: Readonly<Record<string, Float32Array | Int32Array>>;
  readonly oxygen: Float32Array;
  readonly oxygenTrend: Float32Array;
  readonly degradation: Float64Array;
  readonly diffusedEps: Float64Array;
  readonly drugs: readonly { name: string; byTile: boolean; field: Float32Array; inside: Float32Array }[];
}

const plainPlaces = (indices: Int32Array, grid: Grid): Int32Array =>
  indices.map((index) => (index === 0 ? -1 : grid.rowOf(index) * grid.columns + grid.columnOf(index)));

/** The state shares memory with the world, so it holds only until the next step. */
export function captureWorld(world: World): WorldState {
  const { cells, shared, drugs, levels } = world.arrays;
  const { grid, nodeGrid, slots, depth, disorder } = world;
  const trendGrid = levels[TREND_DEPTH].grid;
  const size = ({ columns, rows }: Grid): number => columns * rows;
  return {
    shape: world.lattice.shape,
    depth,
    disorder,
    cells: {
      ...Object.fromEntries(Object.entries(cells).map(([name, column]) => [name, column.subarray(0, slots)])),
      tile: plainPlaces(cells.tile.subarray(0, slots), grid),
      node: plainPlaces(cells.node.subarray(0, slots), nodeGrid),
    },
    oxygen: grid.unpack(shared.oxygen, new Float32Array(size(grid))),
    oxygenTrend: trendGrid.unpack(shared.oxygenTrend, new Float32Array(size(trendGrid))),
    degradation: nodeGrid.unpack(shared.degradation, new Float64Array(size(nodeGrid))),
    diffusedEps: nodeGrid.unpack(shared.diffusedEps, new Float64Array(size(nodeGrid))),
    drugs: drugs.map(({ field, inside }, index) => {
      const own = levels[world.drugDepth(index)].grid;
      const { name } = world.scenario.drugs[index];
      return {
        name,
        byTile: world.drugsByTile[index],
        field: own.unpack(field, new Float32Array(size(own))),
        inside: inside.subarray(0, slots),
      };
    }),
  };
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
  const columnsAt = (depth: number): number => ((state.shape.columns - 1) >> depth) + 1;
  const shift = shape.margin - state.shape.margin;
  const pack = (plain: Float32Array | Float64Array, depth: number, stored: Float32Array | Float64Array): void =>
    levels[depth].grid.pack(plain, columnsAt(depth), shift >> depth, stored);
  const indexOf = (place: number, depth: number): number =>
    place < 0
      ? 0
      : levels[depth].grid.index((place % columnsAt(depth)) + (shift >> depth), Math.floor(place / columnsAt(depth)));

  world.setDepth(state.depth);
  world.slots = state.cells.flags.length;
  world.disorder = state.disorder;
  for (const [name, column] of Object.entries(cells)) column.set(state.cells[name]);
  for (let cell = 0; cell < world.slots; cell++) {
    const tile = indexOf(cells.tile[cell], 0);
    cells.tile[cell] = tile;
    cells.node[cell] = indexOf(cells.node[cell], state.depth);
    if (cells.flags[cell] & CellFlag.live)
      world.lattice.putCell(world.grid.columnOf(tile), world.grid.rowOf(tile), cell);
  }
  pack(state.oxygen, 0, shared.oxygen);
  pack(state.oxygenTrend, TREND_DEPTH, shared.oxygenTrend);
  pack(state.degradation, state.depth, shared.degradation);
  pack(state.diffusedEps, state.depth, shared.diffusedEps);
  drugs.forEach(({ field, inside }, index) => {
    const saved = state.drugs.find(({ name }) => name === scenario.drugs[index].name);
    world.drugsByTile[index] = saved?.byTile ?? false;
    startDrugField(world, index);
    if (!saved) return;
    inside.set(saved.inside);
    pack(saved.field, saved.byTile ? 0 : state.depth, field);
    if (world.drugsByTile[index] && !saved.byTile) refineField(field, world.nodeGrid, world.grid, state.depth);
  });
  return world;
}

/** The same world if tile (x, y) is clear of the lattice's open edges, otherwise one with more room on that side. */
export function withRoomAround(world: World, x: number, y: number): World {
  const old = world.lattice.shape;
  const sides = [x === 0 && !old.closedLeft, x === old.columns - 1 && !old.closedRight, y === old.rows - 1];
  if (!sides.includes(true)) return world;
  const sized = (share: number): { left: number; columns: number; rows: number } => {
    const more = (tiles: number): number => MARGIN * Math.max(1, Math.ceil((share * tiles) / MARGIN));
    // Sideways growth is about as fast as upward growth, so both go by the height.
    const [left, right, top] = sides.map((touched) => (touched ? more(old.rows) : 0));
    return { left, columns: old.columns + left + right, rows: old.rows + top };
  };
  const size = [0.25, 0].map(sized).find(({ columns, rows }) => columns * rows <= LIMITS.latticeTiles);
  if (!size)
    throw new RoomError(
      `The film has outgrown the largest lattice, of ${formatCount(LIMITS.latticeTiles)} tiles. Use a larger film.tile or a shorter duration.`,
    );
  const { left, columns, rows } = size;
  const contents = new Uint8Array(columns * rows);
  for (let row = 0; row < old.rows; row++)
    contents.set(old.contents.subarray(row * old.columns, (row + 1) * old.columns), row * columns + left);
  return restoreWorld(world.scenario, world.backend, captureWorld(world), {
    ...old,
    columns,
    rows,
    margin: old.margin + left,
    contents,
  });
}
