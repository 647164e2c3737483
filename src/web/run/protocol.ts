// What a page and its worker say to each other. Each request gets one reply, in order.
import type { BackendName } from "../../kernels/interface.ts";
import type { Snapshot, Summary, TimeseriesRow } from "../../model/results.ts";
import type { RegimenInput, Scenario, ScenarioInput } from "../../scenario/types.ts";

export type Source = { readonly example: string } | { readonly scenario: string | ScenarioInput };

export type Request =
  | { readonly kind: "load"; readonly source: Source; readonly backend: BackendName }
  | { readonly kind: "advance"; readonly until: number }
  | { readonly kind: "dose"; readonly drug: string; readonly regimen: RegimenInput };

/** A run as it stands. */
export interface RunState {
  readonly scenario: Scenario;
  readonly backend: BackendName;
  readonly snapshot: Snapshot;
  readonly timeseries: readonly TimeseriesRow[];
  /** When the next step ends, in hours. */
  readonly nextTime: number;
  readonly notes: readonly string[];
  /** Null until the run is over. */
  readonly summary: Summary | null;
  /** Milliseconds spent in steps. */
  readonly stepping: number;
}

/** What has changed in a RunState. `rows` replace the time series from `firstRow` on. */
export interface Frame extends Partial<Omit<RunState, "timeseries">> {
  readonly snapshot: Snapshot;
  readonly firstRow: number;
  readonly rows: readonly TimeseriesRow[];
}

export type Reply = { readonly frame: Frame } | { readonly error: { readonly name: string; readonly message: string } };

/** As much of a run as it takes to draw it. */
export type ShownRun = Pick<RunState, "scenario" | "snapshot" | "timeseries">;
