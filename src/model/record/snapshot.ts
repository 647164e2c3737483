import { CellFlag } from "../../kernels/layout.ts";
import type { Engine } from "../engine.ts";
import { Content } from "../lattice.ts";
import { type Field, rounded, type Snapshot, TileType } from "../results.ts";
import type { World } from "../world.ts";

export const typeOf = (flags: number): number =>
  flags & CellFlag.dormant ? TileType.dormant : flags & CellFlag.producer ? TileType.producer : TileType.active;

function copyField(world: World, depth: number, stored: Float32Array | Float64Array, scale: number): Field {
  const { grid } = world.arrays.levels[depth];
  return {
    block: 2 ** depth,
    columns: grid.columns,
    values: grid.unpack(stored, new Float32Array(grid.columns * grid.rows), scale),
  };
}

function mapCells({ lattice, arrays, scenario }: World): Pick<Snapshot, "types" | "strains" | "survival" | "energy"> {
  const { contents, cellAt, columns } = lattice;
  const { flags, energy, strain, cumulativeHazard } = arrays.cells;
  const types = new Uint8Array(contents.length);
  const values = new Float32Array(contents.length);
  const strains = scenario.strains.length > 0 ? new Uint8Array(contents.length) : null;
  const survival = scenario.rules.death === "expected" ? new Float32Array(contents.length) : null;
  for (let place = 0, end = lattice.height * columns; place < end; place++) {
    const content = contents[place];
    if (content === Content.live) {
      const cell = cellAt[place];
      types[place] = typeOf(flags[cell]);
      values[place] = energy[cell];
      if (strains) strains[place] = strain[cell];
      if (survival) survival[place] = Math.exp(-cumulativeHazard[cell]);
    } else if (content !== Content.fluid) types[place] = content === Content.dead ? TileType.dead : TileType.matrix;
  }
  return { types, strains, survival, energy: { block: 1, columns, values } };
}

/** A copy of the film as it stands. */
export function takeSnapshot({ world, time, curves }: Engine): Snapshot {
  const { scenario, lattice, arrays } = world;
  return {
    time_h: time,
    width: lattice.columns,
    height: lattice.rows,
    tile_um: scenario.film.tile,
    left_um: rounded(-lattice.shape.margin * scenario.film.tile),
    ...mapCells(world),
    oxygen: copyField(world, 0, arrays.shared.oxygen, scenario.oxygen.bulk),
    eps: copyField(world, world.depth, arrays.shared.diffusedEps, 1),
    degradation: copyField(world, world.depth, arrays.shared.degradation, 1),
    drugs: arrays.drugs.map(({ field }, drug) =>
      copyField(world, world.drugDepth(drug), field, curves[drug].level(time)),
    ),
  };
}
