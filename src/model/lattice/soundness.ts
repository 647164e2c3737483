// The checks that a saved lattice holds together. Every index must lie in its array, or the kernels would read and
// write elsewhere.
import * as z from "zod/mini";
import { countOf, hierarchy } from "../../kernels/grid.ts";
import { slotsFor } from "../../kernels/layout.ts";
import { CELL, CellFlag, DRUG, SHARED } from "../../kernels/state.ts";
import type { Scenario } from "../../scenario/types.ts";
import { needsOf } from "../common/cells.ts";
import { damaged } from "../storage/container.ts";
import { checkShape, count, keptArrays } from "../storage/shape.ts";
import type { LatticeState } from "./engine.ts";
import { Content } from "./lattice.ts";
import { mostTiles, type WorldState } from "./world-state.ts";

const outline = (drugs: number): z.ZodMiniType =>
  z.object({
    tally: z.object({
      initial: count,
      startedLive: count,
      births: count,
      deaths: count,
      removed: count,
      detached: z.number().check(z.gte(0)),
    }),
    convergence: z.array(z.object({ contraction: z.number(), age: z.number() })).check(z.length(1 + drugs)),
    world: z.object({
      shape: z.object({
        columns: count,
        rows: count,
        slices: count,
        margin: count,
        frontMargin: count,
        baseLength: count,
        baseWidth: count,
        closedLeft: z.boolean(),
        closedRight: z.boolean(),
        closedFront: z.boolean(),
        closedBack: z.boolean(),
        contents: z.instanceof(Uint8Array),
      }),
      depth: count,
      lodges: z.optional(
        z.object({ reach: count, degradation: z.instanceof(Float64Array), diffusedEps: z.instanceof(Float64Array) }),
      ),
      disorder: count,
      cells: z.object({ flags: z.instanceof(Int32Array) }),
      drugs: z.array(z.object({ name: z.string(), byTile: z.boolean() })).check(z.length(drugs)),
    }),
  });

function cellsMatchTiles({ shape, cells }: WorldState, nodes: number, strains: number): boolean {
  const { contents, columns, slices } = shape;
  if (contents.subarray(contents.length - columns * slices).some((content) => content !== Content.fluid)) return false;
  let live = 0;
  for (let cell = 0; cell < cells.flags.length; cell++) {
    const isLive = (cells.flags[cell] & CellFlag.live) !== 0;
    if (isLive ? contents[cells.tile[cell]] !== Content.live : cells.tile[cell] !== -1) return false;
    if (cells.node[cell] < -1 || cells.node[cell] >= nodes || cells.strain[cell] < 0 || cells.strain[cell] > strains)
      return false;
    if (isLive) live++;
  }
  return live === contents.reduce((sum, content) => sum + Number(content === Content.live), 0);
}

export function checkLatticeState(scenario: Scenario, state: unknown): void {
  checkShape(outline(scenario.drugs.length), state, "engine");
  const { world } = state as LatticeState;
  const { shape } = world;
  const [tile, cell] = [countOf(shape), world.cells.flags.length];
  const mismatch = damaged("its cells and its lattice do not match");
  if (tile === 0 || tile > mostTiles(shape) || shape.contents.length !== tile || cell > slotsFor(tile)) throw mismatch;
  const sizes = hierarchy(shape).map(countOf);
  const lengths = { cell, tile, node: sizes[world.depth] };
  const { needs, drugs } = needsOf(scenario);
  const arrays = z.object({ ...keptArrays(SHARED, needs, lengths), cells: z.object(keptArrays(CELL, needs, lengths)) });
  checkShape(arrays, world, "engine.world");
  world.drugs.forEach((drug, index) => {
    const own = keptArrays(DRUG, drugs[index], { cell, tile: drug.byTile ? tile : lengths.node });
    checkShape(z.object(own), drug, `engine.world.drugs.${index}`);
  });
  if (!cellsMatchTiles(world, lengths.node, scenario.strains.length)) throw mismatch;
}
