// All that a run has recorded so far.
import type { Scenario } from "../../scenario/types.ts";
import type { Engine } from "../common/engine.ts";
import { exposureOf } from "../common/exposure.ts";
import {
  blankField,
  type DrugExposure,
  type LaterFigures,
  type LayerRecord,
  type Snapshot,
  type Summary,
  type TimeseriesRow,
} from "../results.ts";
import { VERSION } from "../version.ts";
import { notesOn } from "./notes.ts";
import { withColumns } from "./row.ts";

export interface History {
  timeseries: TimeseriesRow[];
  snapshots: Snapshot[];
  layers?: LayerRecord[];
  /** The highest mean ε in any row. */
  degradation: number;
  /** For a run that changed its scenario on being restored: when, and the exposure until then. */
  branch: { time: number; exposures: DrugExposure[] } | null;
}

export function recordRow(history: History, engine: Engine): void {
  history.timeseries.push(engine.census());
  history.degradation = Math.max(history.degradation, engine.degradation);
}

/** Records of the layers in a run, at most: as many as a picture can show. */
const MOST_LAYER_RECORDS = 160;

export function recordLayers(history: History, engine: Engine, isLast: boolean): void {
  if (!engine.layers) return;
  history.layers ??= [];
  const since = engine.time - (history.layers.at(-1)?.time_h ?? Number.NEGATIVE_INFINITY);
  if (isLast || since * MOST_LAYER_RECORDS > 0.999 * engine.scenario.duration) history.layers.push(engine.layers());
}

const exposures = ({ branch }: History, { drugs }: Scenario, time: number): DrugExposure[] =>
  drugs.map((drug) =>
    exposureOf(
      drug,
      branch?.time ?? 0,
      time,
      branch?.exposures.find(({ name }) => name === drug.name),
    ),
  );

/** The history of a run under `before`, carried on by an engine under another scenario. A new drug was at 0 until then. */
export function branchHistory(history: History, before: Scenario, engine: Engine): History {
  const { scenario: after, time } = engine;
  const columns = Object.keys(engine.census());
  const places = after.drugs.map(({ name }) => before.drugs.findIndex((drug) => drug.name === name));
  const withDrugs = <T extends Snapshot>(maps: T): T => ({
    ...maps,
    drugs: places.map((place) => maps.drugs[place] ?? blankField(maps)),
    ...(maps.adaptation && { adaptation: places.map((place) => maps.adaptation?.[place] ?? null) }),
    ...(maps.bound && { bound: places.map((place) => maps.bound?.[place] ?? null) }),
  });
  return {
    timeseries: history.timeseries.map((row) => withColumns(row, columns)),
    snapshots: history.snapshots.map((snapshot) => ({
      ...withDrugs(snapshot),
      ...(snapshot.space && { space: withDrugs(snapshot.space) }),
    })),
    layers: history.layers?.map((record) => ({
      ...record,
      drugs: places.map((place) => record.drugs[place] ?? new Float32Array(record.live.length)),
    })),
    degradation: history.degradation,
    branch: { time, exposures: exposures(history, before, time) },
  };
}

export function summarise(
  history: History,
  engine: Engine,
  scenario: Scenario,
  complete: boolean,
  extraNotes: readonly string[],
): Summary {
  const row = history.timeseries[history.timeseries.length - 1];
  const { time_h, live, dead, active, producers, dormant, births, log10_survival } = row;
  const { eps_attached, eps_diffused_mg_l, height_um, coverage, oxygen_depth_um } = row;
  const { log10_cfu, detached, biomass_um, mean_height_um, roughness } = row;
  const branched = history.branch
    ? [
        `This run was branched at ${history.branch.time} h from another, so its scenario describes the time after that only.`,
      ]
    : [];
  return {
    name: scenario.name,
    version: VERSION,
    system: scenario.system,
    seed: scenario.seed,
    backend: engine.backend,
    complete,
    initial_cells: engine.initial,
    ...{ time_h, live, dead, active, producers, dormant, births, log10_survival },
    ...{ eps_attached, eps_diffused_mg_l, height_um, coverage, oxygen_depth_um },
    ...({ log10_cfu, detached, biomass_um, mean_height_um, roughness } as LaterFigures),
    extinct_at_h: engine.extinctAt,
    drugs: exposures(history, scenario, Math.max(time_h, history.branch?.time ?? 0)),
    strains: scenario.strains.map(({ name }) => ({ name, live: row[`live_${name}`] ?? 0 })),
    notes: [...notesOn(scenario, history), ...engine.notes(), ...branched, ...extraNotes],
  };
}
