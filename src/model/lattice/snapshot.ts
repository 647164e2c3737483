import { countOf } from "../../kernels/grid.ts";
import { TYPE_OF_FLAGS } from "../record/cell-table.ts";
import { withSection } from "../record/section.ts";
import { type Field, rounded, type Snapshot, TileType, tileValues } from "../results.ts";
import { boundLevels } from "./binding.ts";
import type { LatticeEngine } from "./engine.ts";
import { Content } from "./lattice.ts";
import { forEachLodger } from "./lodges.ts";
import type { World } from "./world.ts";

const TYPE_OF_CONTENT = Uint8Array.of(TileType.fluid, TileType.active, TileType.dead, TileType.matrix);

function fieldOf({ arrays: { levels } }: World, depth: number, values: Float32Array): Field {
  const { columns, slices, aside } = levels[depth].grid;
  return { block: 2 ** depth, columns, ...(aside > 0 && { slices }), values };
}

function copyField(world: World, depth: number, stored: Float32Array | Float64Array, scale: number): Field {
  const { grid } = world.arrays.levels[depth];
  return fieldOf(world, depth, grid.unpack(stored, new Float32Array(countOf(grid)), scale));
}

/** Blocks cannot show the colonies that have a lodge, so with any of those it is given by tile. */
function copyClosed(world: World, stored: Float64Array): Field {
  const blocks = copyField(world, world.depth, stored, 1);
  if (world.nodes.lodgeCount === 0) return blocks;
  const { lattice } = world;
  const values = tileValues({ width: lattice.columns, height: lattice.rows, length: lattice.slices }, blocks);
  forEachLodger(world, (x, y, z, lodge) => {
    values[lattice.placeOf(x, y, z)] = stored[lodge];
  });
  return fieldOf(world, 0, values);
}

type CellMaps = Pick<Snapshot, "types" | "strains" | "survival" | "energy">;

function mapLine(
  { lattice, arrays }: World,
  line: number,
  { types, strains, survival, energy: { values } }: CellMaps,
): void {
  const { contents, cellAt, columns } = lattice;
  const { flags, energy, strain, cumulativeHazard } = arrays.cells;
  for (let place = line * columns, end = place + columns; place < end; place++) {
    const content = contents[place];
    types[place] = TYPE_OF_CONTENT[content];
    if (content !== Content.live) continue;
    const cell = cellAt[place];
    types[place] = TYPE_OF_FLAGS[flags[cell]];
    values[place] = energy[cell];
    if (strains) strains[place] = strain[cell];
    if (survival) survival[place] = Math.exp(-cumulativeHazard[cell]);
  }
}

function mapCells(world: World): CellMaps {
  const { contents, slices, height } = world.lattice;
  const maps = {
    types: new Uint8Array(contents.length),
    strains: world.scenario.strains.length > 0 ? new Uint8Array(contents.length) : null,
    survival: world.scenario.rules.death === "expected" ? new Float32Array(contents.length) : null,
    energy: fieldOf(world, 0, new Float32Array(contents.length)),
  };
  for (let line = 0; line < height * slices; line++) mapLine(world, line, maps);
  return maps;
}

/** A quantity of the live cells, with 0 elsewhere. */
function mapColumn(world: World, column: Float32Array): Field {
  const { contents, cellAt } = world.lattice;
  const values = new Float32Array(contents.length);
  for (let place = 0; place < values.length; place++)
    if (contents[place] === Content.live) values[place] = column[cellAt[place]];
  return fieldOf(world, 0, values);
}

/** A copy of the film as it stands. */
export function takeSnapshot({ world, time, curves }: LatticeEngine): Snapshot {
  const { scenario, lattice, arrays } = world;
  const whole = {
    time_h: time,
    width: lattice.columns,
    height: lattice.rows,
    tile_um: scenario.film.tile,
    left_um: rounded(-lattice.shape.margin * scenario.film.tile),
    ...mapCells(world),
    oxygen: copyField(world, 0, arrays.shared.oxygen, scenario.oxygen.bulk),
    eps: copyClosed(world, arrays.shared.diffusedEps),
    degradation: copyClosed(world, arrays.shared.degradation),
    drugs: arrays.drugs.map(({ field }, drug) =>
      copyField(world, world.drugDepth(drug), field, world.unitOf(drug, curves[drug].level(time))),
    ),
    ...(scenario.drugs.some(({ adaptation }) => adaptation) && {
      adaptation: arrays.drugs.map(({ adaptation }) => (adaptation.length > 0 ? mapColumn(world, adaptation) : null)),
    }),
    ...(world.boundDrugs.length > 0 && {
      bound: scenario.drugs.map((_, drug) => {
        const levels = boundLevels(world, drug);
        return levels && copyField(world, 0, levels, 1);
      }),
    }),
  };
  if (lattice.slices === 1) return whole;
  const { frontMargin, baseLength } = lattice.shape;
  const front_um = rounded(-frontMargin * scenario.film.tile);
  return withSection({ ...whole, length: lattice.slices, front_um, section: frontMargin + (baseLength >> 1) });
}
