// What a checkpoint holds. container.ts has the bytes, and each system checks its own state.
import * as z from "zod/mini";
import type { BackendName } from "../../kernels/interface.ts";
import { withPlace } from "../../scenario/errors.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { EngineState } from "../common/engine.ts";
import type { History } from "../record/history.ts";
import { systemOf } from "../systems.ts";
import { pack, unpack, versionOf } from "./container.ts";
import { checkShape, count } from "./shape.ts";
import { completeRows, completeState } from "./version-1.ts";

/** version-1.ts says what the first version lacks. */
const CHECKPOINT_VERSION = 2;

export interface Checkpoint {
  /** The release that wrote it. */
  readonly release: string;
  readonly backend: BackendName;
  readonly scenario: Scenario;
  readonly engine: EngineState;
  readonly history: History;
}

function checkpointSchema(): z.ZodMiniType {
  const floats = z.instanceof(Float32Array);
  const field = z.object({ block: count, columns: count, values: floats });
  const maps = {
    time_h: z.number(),
    width: count,
    height: count,
    types: z.instanceof(Uint8Array),
    oxygen: field,
    energy: field,
    eps: field,
    degradation: field,
    drugs: z.array(field),
    adaptation: z.optional(z.array(z.nullable(field))),
    bound: z.optional(z.array(z.nullable(field))),
  };
  return z.object({
    release: z.string(),
    backend: z.enum(["wasm", "ts"]),
    engine: z.object({ time: z.number().check(z.gte(0)), steps: count, extinctAt: z.nullable(z.number()) }),
    history: z.object({
      timeseries: z.array(z.record(z.string(), z.nullable(z.number()))).check(z.minLength(1)),
      snapshots: z.array(z.object({ ...maps, space: z.optional(z.object({ ...maps, length: count })) })),
      layers: z.optional(
        z.array(
          z.object({
            time_h: z.number(),
            top_um: z.instanceof(Float64Array),
            live: floats,
            oxygen: floats,
            drugs: z.array(floats),
          }),
        ),
      ),
      degradation: z.number(),
      branch: z.nullable(z.object({ time: z.number(), exposures: z.array(z.object({ name: z.string() })) })),
    }),
  });
}

export const encodeCheckpoint = (checkpoint: Checkpoint): Uint8Array => pack(CHECKPOINT_VERSION, checkpoint);

/** Throws an InputError that says why, if the bytes are not a sound checkpoint. */
export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  const content = unpack(bytes, CHECKPOINT_VERSION);
  checkShape(checkpointSchema(), content);
  const checkpoint = content as Checkpoint;
  const scenario = withPlace("The checkpoint's scenario", () => resolveScenario(checkpoint.scenario ?? null));
  const isFirst = versionOf(bytes) === 1;
  if (isFirst) completeState(checkpoint.engine);
  systemOf(scenario).check(scenario, checkpoint.engine);
  if (isFirst) checkpoint.history.timeseries = completeRows({ ...checkpoint, scenario });
  return { ...checkpoint, scenario };
}
