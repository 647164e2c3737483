// The ways to start a run.
import { loadBackend } from "../kernels/backends.ts";
import type { Backend, BackendName } from "../kernels/interface.ts";
import { choice, readWith } from "../scenario/builders.ts";
import { firstDifference } from "../scenario/compare.ts";
import { InputError, withPlace } from "../scenario/errors.ts";
import { resolveScenario } from "../scenario/resolve.ts";
import type { Scenario, ScenarioInput } from "../scenario/types.ts";
import { decodeCheckpoint } from "./checkpoint.ts";
import { Engine } from "./engine.ts";
import { branchHistory } from "./record/history.ts";
import type { Result, TimeseriesRow } from "./results.ts";
import { Run, type RunSettings, type Simulation } from "./simulation.ts";

export interface SimulationOptions {
  /** `wasm` by default. Where WASM SIMD is missing the run uses `ts`, and says so in its notes. */
  backend?: BackendName;
  /** False records no snapshots and no profile, which saves time and memory in a batch. */
  snapshots?: boolean;
}

export interface RestoreOptions extends SimulationOptions {
  /** Top-level scenario keys that replace the saved ones from now on, such as `drugs` and `duration`. */
  changes?: ScenarioInput;
}

export interface Progress {
  readonly time_h: number;
  readonly duration_h: number;
  /** From 0 to 1. */
  readonly fraction: number;
  /** The latest row of the time series. */
  readonly row: TimeseriesRow;
}

export interface RunOptions {
  /** Aborting rejects the run with the signal's reason. */
  signal?: AbortSignal;
  /** Called after each step that adds a row to the time series. */
  onProgress?: (progress: Progress) => void;
}

/** Milliseconds of stepping after which timers, signals and the page get a turn. */
const SLICE = 25;

export const FALLBACK_NOTE = "WASM SIMD is not available here, so the slower TypeScript backend is used.";

async function prepare(name: BackendName, snapshots = true): Promise<{ backend: Backend; settings: RunSettings }> {
  const wanted = withPlace("backend", () => readWith(choice(["wasm", "ts"], "Backend"), name));
  const backend = await loadBackend(wanted);
  return { backend, settings: { snapshots, notes: backend.name === wanted ? [] : [FALLBACK_NOTE] } };
}

/** Sets up a run at t = 0, to be stepped by hand. */
export async function createSimulation(
  scenario: ScenarioInput = {},
  options: SimulationOptions = {},
): Promise<Simulation> {
  const resolved = resolveScenario(scenario);
  const { backend, settings } = await prepare(options.backend ?? "wasm", options.snapshots);
  return new Run(Engine.start(resolved, backend), settings);
}

/** What is built into the cells and the lattice, and so cannot change in a branch. */
const foundation = ({ seed, film, initial, oxygen, rules, strains }: Scenario): object => ({
  seed,
  film,
  initial,
  oxygen: oxygen.frozen ? oxygen : { frozen: false },
  rules: { death: rules.death },
  strains: strains.map(({ name, fraction }) => ({ name, fraction })),
});

/** Carries on from `Simulation.save()`: exactly as the saved run would have, or as a branch with `changes`. */
export async function restoreSimulation(checkpoint: Uint8Array, options: RestoreOptions = {}): Promise<Simulation> {
  const saved = decodeCheckpoint(checkpoint);
  const scenario = resolveScenario({ ...saved.scenario, ...options.changes });
  const fixed = firstDifference(foundation(saved.scenario), foundation(scenario));
  if (fixed) throw new InputError(`${fixed.path}: cannot change in a restored run.`);
  const { time } = saved.engine;
  if (scenario.duration < time * (1 - 1e-9))
    throw new InputError(
      `duration: ${scenario.duration} h is before the checkpoint at ${time} h. Times count from the first start.`,
    );
  const { backend, settings } = await prepare(options.backend ?? saved.backend, options.snapshots);
  const history = firstDifference(saved.scenario, scenario)
    ? branchHistory(saved.history, saved.scenario, scenario, time)
    : saved.history;
  return new Run(Engine.restore(scenario, backend, saved.engine), settings, history);
}

/** A turn of the event loop, without the millisecond or more that a timer would wait. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
    (setImmediate ?? setTimeout)(resolve);
  });
}

/** Steps a simulation to its end. */
export async function finishSimulation(
  simulation: Simulation,
  { signal, onProgress }: RunOptions = {},
): Promise<Result> {
  let turnAt = performance.now() + SLICE;
  signal?.throwIfAborted();
  while (!simulation.done) {
    const rows = simulation.timeseries.length;
    simulation.step();
    const { time, timeseries, scenario, done } = simulation;
    if (timeseries.length > rows)
      onProgress?.({
        time_h: time,
        duration_h: scenario.duration,
        fraction: done ? 1 : time / scenario.duration,
        row: timeseries[rows],
      });
    if (performance.now() >= turnAt) {
      await nextTurn();
      turnAt = performance.now() + SLICE;
    }
    signal?.throwIfAborted();
  }
  return simulation.result();
}

/** Runs a scenario from start to end. */
export async function simulate(
  scenario: ScenarioInput = {},
  options: SimulationOptions & RunOptions = {},
): Promise<Result> {
  options.signal?.throwIfAborted();
  return finishSimulation(await createSimulation(scenario, options), options);
}
