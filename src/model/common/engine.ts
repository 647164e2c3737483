// What the three systems have in common: a step is a list of named stages, and between steps they can be read.
import type { BackendName } from "../../kernels/interface.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { CellTable } from "../record/cell-table.ts";
import type { LayerRecord, Snapshot, TimeseriesRow } from "../results.ts";
import { bulkCurve, type Curve } from "./dosing.ts";

export interface Step {
  readonly end: number;
  readonly hours: number;
  /** Each drug's mean bulk level over the step. */
  readonly bulks: readonly number[];
}

export interface Stage {
  readonly name: string;
  run(step: Step): void;
}

/** What every checkpoint holds of its engine. Each system adds its own. */
export interface EngineState {
  readonly time: number;
  readonly steps: number;
  readonly extinctAt: number | null;
}

export abstract class Engine {
  readonly scenario: Scenario;
  readonly backend: BackendName;
  /** Hours. */
  time = 0;
  steps = 0;
  extinctAt: number | null = null;
  /** Each drug's bulk level over time. */
  readonly curves: Curve[];
  /** Without one there is nothing to map, and no snapshot is recorded. */
  readonly hasFilm: boolean = true;
  /** In order. The benchmark wraps them. */
  abstract stages: readonly Stage[];

  protected constructor(scenario: Scenario, backend: BackendName) {
    this.scenario = scenario;
    this.backend = backend;
    this.curves = scenario.drugs.map((drug) => bulkCurve(drug.dosing));
  }

  /** Live cells at t = 0. */
  abstract get initial(): number;
  /** ε, averaged over the film. */
  abstract get degradation(): number;
  protected abstract get isExtinct(): boolean;
  abstract census(): TimeseriesRow;
  abstract snapshot(): Snapshot;
  abstract cells(): CellTable;
  /** For an engine that was restored under another scenario than `before`. */
  abstract adapt(before: Scenario): void;

  /** Only layers have them. */
  layers?(): LayerRecord;
  /** Hands the kernels back for another run to use. The engine is of no use afterwards. */
  release?(): void;

  /** What a reader must know of this run, and that only its engine can tell. */
  notes(): string[] {
    return [];
  }

  capture(): EngineState {
    const { time, steps, extinctAt } = this;
    return { time, steps, extinctAt };
  }

  protected resume({ time, steps, extinctAt }: EngineState): this {
    return Object.assign(this, { time, steps, extinctAt });
  }

  /** One step, to the time `end`. */
  advanceTo(end: number): void {
    const hours = end - this.time;
    const step = { end, hours, bulks: this.curves.map((curve) => curve.area(this.time, end) / hours) };
    for (const stage of this.stages) stage.run(step);
    if (this.isExtinct) this.extinctAt ??= end;
    this.time = end;
    this.steps++;
  }
}
