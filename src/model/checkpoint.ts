// What a checkpoint holds, and the checks that it holds together. container.ts has the bytes.
import * as z from "zod/mini";
import { hierarchy } from "../kernels/grid.ts";
import type { BackendName } from "../kernels/interface.ts";
import { CELL_COLUMNS, CellFlag, slotsFor, TREND_DEPTH } from "../kernels/layout.ts";
import { withPlace } from "../scenario/errors.ts";
import { LIMITS } from "../scenario/limits.ts";
import { resolveScenario } from "../scenario/resolve.ts";
import type { Scenario } from "../scenario/types.ts";
import { damaged, pack, unpack } from "./container.ts";
import type { EngineState } from "./engine.ts";
import { Content } from "./lattice.ts";
import type { History } from "./record/history.ts";
import type { WorldState } from "./world-state.ts";

const CHECKPOINT_VERSION = 1;

export interface Checkpoint {
  /** The release that wrote it. */
  readonly release: string;
  readonly backend: BackendName;
  readonly scenario: Scenario;
  readonly engine: EngineState;
  readonly history: History;
}

function checkpointSchema(): z.ZodMiniType {
  const count = z.int().check(z.gte(0));
  const [bytes, floats, doubles] = [z.instanceof(Uint8Array), z.instanceof(Float32Array), z.instanceof(Float64Array)];
  const field = z.object({ block: count, columns: count, values: floats });
  const world = z.object({
    shape: z.object({
      columns: count,
      rows: count,
      margin: count,
      baseWidth: count,
      closedLeft: z.boolean(),
      closedRight: z.boolean(),
      contents: bytes,
    }),
    depth: count,
    disorder: count,
    cells: z.object(Object.fromEntries(Object.entries(CELL_COLUMNS).map(([name, kind]) => [name, z.instanceof(kind)]))),
    oxygen: floats,
    oxygenTrend: floats,
    degradation: doubles,
    diffusedEps: doubles,
    drugs: z.array(z.object({ name: z.string(), byTile: z.boolean(), field: floats, inside: floats })),
  });
  return z.object({
    release: z.string(),
    backend: z.enum(["wasm", "ts"]),
    engine: z.object({
      time: z.number().check(z.gte(0)),
      steps: count,
      tally: z.object({ initial: count, births: count, deaths: count }),
      extinctAt: z.nullable(z.number()),
      convergence: z.array(z.object({ contraction: z.number(), age: z.number() })),
      world,
    }),
    history: z.object({
      timeseries: z.array(z.record(z.string(), z.nullable(z.number()))).check(z.minLength(1)),
      snapshots: z.array(
        z.object({
          time_h: z.number(),
          width: count,
          height: count,
          types: bytes,
          oxygen: field,
          energy: field,
          eps: field,
          degradation: field,
          drugs: z.array(field),
        }),
      ),
      degradation: z.number(),
      branch: z.nullable(z.object({ time: z.number(), exposures: z.array(z.object({ name: z.string() })) })),
    }),
  });
}

/** Every index must lie in its array, or the kernels would read and write elsewhere. */
function holdsTogether(
  { shape, depth, cells, oxygen, oxygenTrend, degradation, diffusedEps, drugs }: WorldState,
  strains: number,
): boolean {
  const tiles = shape.columns * shape.rows;
  if (tiles === 0 || tiles > LIMITS.latticeTiles || shape.contents.length !== tiles || oxygen.length !== tiles)
    return false;
  const sizes = hierarchy(shape.columns, shape.rows).map((grid) => grid.columns * grid.rows);
  const nodes = sizes[depth];
  const slots = cells.flags.length;
  const sized =
    slots <= slotsFor(tiles) &&
    oxygenTrend.length === sizes[TREND_DEPTH] &&
    [degradation, diffusedEps].every((values) => values.length === nodes) &&
    Object.values(cells).every((column) => column.length === slots) &&
    drugs.every(({ byTile, field, inside }) => field.length === (byTile ? tiles : nodes) && inside.length === slots);
  if (!sized || shape.contents.subarray(tiles - shape.columns).some((content) => content !== Content.fluid))
    return false;
  let live = 0;
  for (let cell = 0; cell < slots; cell++) {
    const isLive = (cells.flags[cell] & CellFlag.live) !== 0;
    if (isLive ? shape.contents[cells.tile[cell]] !== Content.live : cells.tile[cell] !== -1) return false;
    if (cells.node[cell] < -1 || cells.node[cell] >= nodes || cells.strain[cell] < 0 || cells.strain[cell] > strains)
      return false;
    if (isLive) live++;
  }
  return live === shape.contents.reduce((sum, content) => sum + Number(content === Content.live), 0);
}

export const encodeCheckpoint = (checkpoint: Checkpoint): Uint8Array => pack(CHECKPOINT_VERSION, checkpoint);

/** Throws an InputError that says why, if the bytes are not a sound checkpoint. */
export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  const content = unpack(bytes, CHECKPOINT_VERSION);
  const { error } = z.safeParse(checkpointSchema(), content);
  if (error) throw damaged(`${error.issues[0].path.join(".") || "its header"} is not as it should be`);
  const checkpoint = content as Checkpoint;
  const scenario = withPlace("The checkpoint's scenario", () => resolveScenario(checkpoint.scenario ?? null));
  const { world, convergence } = checkpoint.engine;
  if (convergence.length !== 1 + world.drugs.length || !holdsTogether(world, scenario.strains.length))
    throw damaged("its cells and its lattice do not match");
  return { ...checkpoint, scenario };
}
