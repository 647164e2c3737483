// The ways to start a run.
import { loadBackend } from "../kernels/backends.ts";
import type { Backend, BackendName } from "../kernels/interface.ts";
import { choice, isMapping, readWith } from "../scenario/builders.ts";
import { firstDifference } from "../scenario/compare.ts";
import { InputError, quote, withPlace } from "../scenario/errors.ts";
import { resolveScenario } from "../scenario/resolve.ts";
import { timesSchema } from "../scenario/schema.ts";
import type { ScenarioInput } from "../scenario/types.ts";
import { runBroths } from "./broth/batch.ts";
import { branchHistory } from "./record/history.ts";
import type { Result, TimeseriesRow } from "./results.ts";
import { Run, type RunSettings, type Simulation } from "./simulation.ts";
import { branchScenario } from "./storage/branch.ts";
import { decodeCheckpoint } from "./storage/checkpoint.ts";
import { startEngine, systemOf } from "./systems.ts";

export interface SimulationOptions {
  /** `wasm` by default. Where WASM SIMD is missing the run uses `ts`, and says so in its notes. */
  backend?: BackendName;
  /** False records no snapshots and no profile, which saves time and memory in a batch. */
  snapshots?: boolean;
  /** Threads that share a lattice's work on WASM. By default as many as pay. The results do not depend on it. */
  threads?: number;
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

const FALLBACK_NOTE = "WASM SIMD is not available here, so the slower TypeScript backend is used.";

async function prepare(
  name: BackendName,
  { snapshots = true, threads }: SimulationOptions,
): Promise<{ backend: Backend; settings: RunSettings }> {
  const wanted = withPlace("backend", () => readWith(choice(["wasm", "ts"], "Backend"), name));
  if (threads !== undefined && !(Number.isInteger(threads) && threads > 0))
    throw new InputError(`threads: expected a whole number from 1, but found ${quote(threads)}.`);
  const backend = await loadBackend(wanted, threads ?? "auto");
  return {
    backend,
    settings: { snapshots, close: backend.close, notes: backend.name === wanted ? [] : [FALLBACK_NOTE] },
  };
}

/** A run ends its threads with its last step. One that cannot start, or has no step left, ends them here. */
async function open(
  name: BackendName,
  options: SimulationOptions,
  start: (backend: Backend, settings: RunSettings) => Run,
): Promise<Run> {
  const { backend, settings } = await prepare(name, options);
  let run: Run | undefined;
  try {
    run = start(backend, settings);
    return run;
  } finally {
    if (!run || run.done) backend.close?.();
  }
}

async function startRun(scenario: ScenarioInput, options: SimulationOptions): Promise<Run> {
  const resolved = resolveScenario(scenario);
  return open(
    options.backend ?? "wasm",
    options,
    (backend, settings) => new Run(startEngine(resolved, backend), settings),
  );
}

/** Sets up a run at t = 0, to be stepped by hand. */
export function createSimulation(scenario: ScenarioInput = {}, options: SimulationOptions = {}): Promise<Simulation> {
  return startRun(scenario, options);
}

/** Carries on from `Simulation.save()`: exactly as the saved run would have, or as a branch with `changes`. */
export async function restoreSimulation(
  checkpoint: Uint8Array | ArrayBuffer,
  options: RestoreOptions = {},
): Promise<Simulation> {
  const bytes = checkpoint instanceof ArrayBuffer ? new Uint8Array(checkpoint) : checkpoint;
  if (!ArrayBuffer.isView(bytes))
    throw new InputError(`A checkpoint is the bytes from save(), but this is ${quote(bytes)}.`);
  const { changes } = options;
  if (changes !== undefined && !isMapping(changes))
    throw new InputError(`changes: expected scenario keys with their values, but found ${quote(changes)}.`);
  const saved = decodeCheckpoint(bytes);
  const { time } = saved.engine;
  const scenario = branchScenario(saved.scenario, time, changes);
  return open(options.backend ?? saved.backend, options, (backend, settings) => {
    const engine = systemOf(scenario).restore(scenario, backend, saved.engine);
    if (!firstDifference(saved.scenario, scenario)) return new Run(engine, settings, saved.history);
    engine.adapt(saved.scenario);
    return new Run(engine, settings, branchHistory(saved.history, saved.scenario, engine));
  });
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
  const run = await startRun(scenario, options);
  const result = await finishSimulation(run, options).finally(run.settings.close);
  run.engine.release?.();
  return result;
}

/** `Array.from` would also take a number as no times, and "24" as two. */
const isCollection = (value: unknown): boolean => typeof value === "object" && Symbol.iterator in Object(value);

/**
 * Runs many broth scenarios side by side and keeps no record. Gives each one's log10 survival at `times`, in hours,
 * whatever its own `duration`; −Infinity where none is left.
 */
export async function simulateBroths(
  scenarios: readonly ScenarioInput[],
  times: readonly number[],
  { backend: name = "wasm", signal }: Pick<SimulationOptions & RunOptions, "backend" | "signal"> = {},
): Promise<Float64Array[]> {
  const hours = withPlace("times", () => readWith(timesSchema, isCollection(times) ? Array.from(times) : times));
  if (!Array.isArray(scenarios)) throw new InputError(`scenarios: expected a list, but found ${quote(scenarios)}.`);
  const duration = hours.reduce((latest, time) => Math.max(latest, time), 1e-5);
  const resolved = scenarios.map((input, index) =>
    withPlace(`scenarios.${index}`, () => {
      const scenario = resolveScenario(isMapping(input) ? { ...input, duration, output: { every: duration } } : input);
      if (scenario.system !== "broth") throw new InputError(`system: is ${scenario.system}, but must be broth here.`);
      return scenario;
    }),
  );
  const { backend } = await prepare(name, { threads: 1 });
  const curves: Float64Array[] = [];
  signal?.throwIfAborted();
  for (const group of runBroths(resolved, hours, backend)) {
    for (const [index, curve] of group) curves[index] = curve;
    await nextTurn();
    signal?.throwIfAborted();
  }
  return curves;
}
