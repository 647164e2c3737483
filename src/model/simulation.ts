// One run: the engine, the clock and the record, behind the public interface.

import type { BackendName } from "../kernels/interface.ts";
import { RoomError } from "../kernels/layout.ts";
import { SolverError } from "../kernels/steady.ts";
import { isMapping } from "../scenario/builders.ts";
import { InputError, quote, suggest } from "../scenario/errors.ts";
import { applyOverrides } from "../scenario/overrides.ts";
import { resolveScenario } from "../scenario/resolve.ts";
import type { RegimenInput, Scenario } from "../scenario/types.ts";
import { Clock } from "./common/clock.ts";
import { bulkCurve } from "./common/dosing.ts";
import type { Engine } from "./common/engine.ts";
import type { CellTable } from "./record/cell-table.ts";
import { type History, recordLayers, recordRow, summarise } from "./record/history.ts";
import { profilesOf } from "./record/profile.ts";
import { type Result, RunError, type Snapshot, type TimeseriesRow, tileValues } from "./results.ts";
import { encodeCheckpoint } from "./storage/checkpoint.ts";
import { VERSION } from "./version.ts";

/** Each field with one value for each tile, at index y × width + x, in mg/l (ε has no unit). */
export interface Fields {
  readonly width: number;
  readonly height: number;
  /** Only in space, where the index is (y × length + z) × width + x. */
  readonly length?: number;
  /** A `TileType` for each tile. */
  readonly types: Uint8Array;
  readonly oxygen: Float32Array;
  readonly eps: Float32Array;
  readonly degradation: Float32Array;
  readonly drugs: readonly Float32Array[];
}

export interface Simulation {
  readonly scenario: Scenario;
  /** The backend in use, which is `ts` where WASM SIMD is missing. */
  readonly backend: BackendName;
  /** Hours simulated so far, and the time at which the next step ends. */
  readonly time: number;
  readonly nextTime: number;
  readonly done: boolean;
  readonly timeseries: readonly TimeseriesRow[];
  /** Copies of the fields and of the live cells as they stand, made on each access. */
  readonly fields: Fields;
  readonly cells: CellTable;
  /** Advances one step, unless the run is done. Returns whether there is more to do. */
  step(): boolean;
  /** A copy of the whole film as it stands. */
  snapshot(): Snapshot;
  /** Adds a regimen, which must start after `time`, to one of the drugs. `scenario` then reproduces the run. */
  addDose(drug: string, regimen: RegimenInput): void;
  /** All that has been recorded so far. */
  result(): Result;
  /** A checkpoint for `restoreSimulation`. */
  save(): Uint8Array;
}

export interface RunSettings {
  readonly snapshots: boolean;
  readonly notes: readonly string[];
  /** Ends the threads that help with the run. */
  readonly close?: () => void;
}

export class Run implements Simulation {
  scenario: Scenario;
  readonly engine: Engine;
  private readonly clock: Clock;
  private readonly history: History;
  readonly settings: RunSettings;
  private failure: RunError | undefined;

  /** Without a history the run is new, and its start is recorded. */
  constructor(engine: Engine, settings: RunSettings, history?: History) {
    this.engine = engine;
    this.scenario = engine.scenario;
    this.settings = settings;
    this.clock = new Clock(this.scenario);
    this.history = history ?? { timeseries: [], snapshots: [], degradation: 0, branch: null };
    // A branch may end where it starts, between two rows.
    if (!history || (this.done && history.timeseries.at(-1)?.time_h !== this.time)) this.record();
  }

  get backend(): BackendName {
    return this.engine.backend;
  }

  get time(): number {
    return this.engine.time;
  }

  get nextTime(): number {
    return this.done ? this.time : this.clock.next(this.time);
  }

  get done(): boolean {
    return this.clock.isOver(this.time);
  }

  get timeseries(): readonly TimeseriesRow[] {
    return this.history.timeseries;
  }

  get fields(): Fields {
    const section = this.snapshot();
    const snapshot = section.space ?? section;
    const [oxygen, eps, degradation, ...drugs] = [
      snapshot.oxygen,
      snapshot.eps,
      snapshot.degradation,
      ...snapshot.drugs,
    ].map((field) => tileValues(snapshot, field));
    const { width, height, types } = snapshot;
    return {
      width,
      height,
      ...(section.space && { length: section.space.length }),
      types,
      oxygen,
      eps,
      degradation,
      drugs,
    };
  }

  get cells(): CellTable {
    return this.engine.cells();
  }

  step(): boolean {
    if (this.failure) throw this.failure;
    if (this.done) return false;
    try {
      this.engine.advanceTo(this.nextTime);
    } catch (error) {
      this.settings.close?.();
      if (!(error instanceof SolverError || error instanceof RoomError)) throw error;
      const message = `The run stopped in the step from ${this.time} h. ${error.message}`;
      this.failure = new RunError(message, this.result([message]));
      throw this.failure;
    }
    if (this.done) this.settings.close?.();
    this.record();
    return !this.done;
  }

  snapshot(): Snapshot {
    return this.engine.snapshot();
  }

  addDose(drug: string, regimen: RegimenInput): void {
    const names = this.scenario.drugs.map(({ name }) => name);
    const index = names.findIndex((name) => name.toLowerCase() === String(drug).toLowerCase());
    if (index < 0) throw new InputError(`"${drug}" is not among the scenario's drugs. ${suggest(String(drug), names)}`);
    if (!isMapping(regimen))
      throw new InputError(`regimen: expected one regimen, such as { constant: 2 }, but found ${quote(regimen)}.`);
    const timed = regimen.table === undefined ? { ...regimen, from: regimen.from ?? this.nextTime } : regimen;
    const scenario = resolveScenario(
      applyOverrides(this.scenario, [[`drugs.${index}.dosing`, [this.scenario.drugs[index].dosing, timed].flat()]]),
    );
    const { dosing } = scenario.drugs[index];
    const [start] = bulkCurve([dosing].flat().slice(-1)).corners(this.time + 1e-9);
    if (start !== undefined)
      throw new InputError(`A dose added at ${this.time} h must start after that, but this one starts at ${start} h.`);
    this.scenario = scenario;
    this.engine.curves[index] = bulkCurve(dosing);
  }

  result(notes: readonly string[] = []): Result {
    if (this.failure) return this.failure.result;
    const { scenario, history } = this;
    return {
      scenario,
      timeseries: [...history.timeseries],
      profile: profilesOf(history.snapshots, scenario.drugs),
      snapshots: [...history.snapshots],
      ...(history.layers && { layers: [...history.layers] }),
      summary: summarise(history, this.engine, scenario, this.done, [...this.settings.notes, ...notes]),
    };
  }

  save(): Uint8Array {
    if (this.failure) throw this.failure;
    return encodeCheckpoint({
      release: VERSION,
      backend: this.backend,
      scenario: this.scenario,
      engine: this.engine.capture(),
      history: this.history,
    });
  }

  private record(): void {
    if (this.clock.hasRow(this.time)) recordRow(this.history, this.engine);
    if (!this.settings.snapshots || !this.engine.hasFilm) return;
    recordLayers(this.history, this.engine, this.done);
    const taken = this.history.snapshots.at(-1)?.time_h === this.time;
    if (this.clock.hasSnapshot(this.time) && !taken) this.history.snapshots.push(this.snapshot());
  }
}
