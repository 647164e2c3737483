// The one contract between the model and its two backends. Lengths are in tiles and times in hours.
// Conductances are relative to a full face of their level, and so are the terms of a problem that lives there.
import type { Arrays, Dimensions } from "./layout.ts";
import type { CELL_CONSTANTS, DRUG_ACTION, ValuesOf } from "./state.ts";

export type BackendName = "wasm" | "ts";

/**
 * A steady field held by the fluid, as u = C / C_bulk:
 * Σ_faces conductance (u_neighbour − u) + tie (1 − u) = demand Σ_k rate_k u / (1 + saturation_k u)
 */
export interface OpenProblem {
  /** The level that the field lives on: a node is 2^depth tiles across. */
  readonly depth: number;
  readonly field: Float32Array;
  readonly demand: Float32Array;
  readonly firstRate: number;
  readonly firstSaturation: number;
  readonly secondRate: number;
  readonly secondSaturation: number;
  /** Changes are measured against u, or against this where u is smaller. */
  readonly floor: number;
  /** Whether u may decay within a few tiles. Each cycle is then dearer, and far fewer are needed. */
  readonly steep?: boolean;
  readonly storage?: Storage;
  /**
   * A running mean of the field, for one that has a trend: as cells die, oxygen rises by about the same factor every step.
   * That is only where a solve starts; its error estimate still decides.
   */
  readonly past?: Float32Array;
}

/**
 * Makes an open problem one backward Euler step of a field that the film stores, as S(u) = u + affinity u/(1 + filling u).
 * The fluid is then at `outside` in place of 1, and the right side gains inertia × volume × (S(u) − S(before)).
 */
export interface Storage {
  readonly before: Float32Array;
  /** tile² / (d Δt) */
  readonly inertia: number;
  readonly affinity: number;
  readonly filling: number;
  readonly outside: number;
  /** No u can exceed this. In a steady field it is 1. */
  readonly ceiling: number;
}

/**
 * One backward Euler step of a field with closed faces:
 * volume (c′ − c) = Σ_faces conductance (c′_neighbour − c′) / inertia + gain × source − washout × volume × c′
 */
export interface ClosedProblem {
  readonly depth: number;
  readonly values: Float64Array;
  readonly source: Float32Array;
  readonly gain: number;
  readonly washout: number;
  /** tile² / (d Δt) */
  readonly inertia: number;
  /** Error allowed, relative to the least value, or to a hundredth of the largest if that is more. */
  readonly tolerance: number;
  readonly colonyCount: number;
  /** If given, receives max(0, ln(c′/c)). */
  readonly growth?: Float32Array;
}

export type CellConstants = ValuesOf<typeof CELL_CONSTANTS>;
export type DrugAction = ValuesOf<typeof DRUG_ACTION>;

export interface Population {
  /** The slots in use and the nodes that they may index, both multiples of 4. */
  readonly count: number;
  readonly nodes: number;
  /** The level of those nodes, on a lattice. */
  readonly depth: number;
}

export interface CellEvents {
  /** Lengths of the lists in `shared.deaths`, `shared.divisions` and `shared.switches`. */
  readonly deaths: number;
  readonly divisions: number;
  readonly switches: number;
  readonly finite: boolean;
}

export interface Kernels {
  readonly arrays: Arrays;
  /** One V-cycle. The `first` of a solve starts along the trend, if there is one. Returns the largest relative change. */
  cycleOpen(problem: OpenProblem, first: boolean): number;
  /** The same with conjugate gradients around the cycle, until this `share` of the step is left: slower, but sure on any shape. */
  krylovOpen(problem: OpenProblem, share: number): number;
  /** The paper's explicit scheme on the finest level, with pace = δt d/δx². */
  relaxExplicit(problem: OpenProblem, sweeps: number, pace: number): void;
  /** Returns the cycles used, negated if it did not converge. */
  advanceClosed(problem: ClosedProblem): number;
  /**
   * The error of giving a node's value to all its tiles: half the largest difference between neighbours.
   * It is relative to the smaller of the two, or to `floor` if that is more.
   */
  roughness(depth: number, values: Float32Array | Float64Array, floor: number): number;
  /** One linear red-black sweep of the finest level, for the benchmark. */
  sweepFinest(): void;
  /** Sets how the drugs act in the steps that follow. */
  setDrugs(drugs: readonly DrugAction[]): void;
  /** Integrates every cell, sets its type, and lists those that die, switch or are ready to divide. */
  stepCells(population: Population, hours: number, substeps: number): CellEvents;
  /** After a cell step: grows, kills and exchanges the amounts that the cells stand for, and zeroes H again. */
  stepAmounts(places: number, strains: number, hours: number): void;
  /** Sets each threshold to −ln(n × liveShare), n uniform. */
  drawThresholds(population: Population, salt: number, liveShare: number): void;
  /** to[k] = from[order[k]] for k below `count`, a multiple of 4. */
  permute(from: Int32Array, order: Int32Array, count: number, to: Int32Array): void;
  /** Multiplies `deadBiomass` by `kept`. */
  fadeDead(kept: number): void;
  /** Sets `biomass` and the three sums from the cells. */
  deposit(population: Population): void;
  /** Sets `drugSink` by node, without enzymes. R′ is `epsGrowth` × `perHour`. */
  sumDrugSink(population: Population, perHour: number): void;
  /** Sets `drugSink` by tile, with the enzymes against one drug. */
  spreadDrugSink(population: Population, perHour: number, drug: number): void;
  /** Lets the next kernels have this memory. The arrays must not be used afterwards. */
  release?(): void;
}

export interface Backend {
  readonly name: BackendName;
  create(dimensions: Dimensions, constants: CellConstants): Kernels;
  /** Ends its threads, if it has any. The kernels still work afterwards. */
  close?(): void;
}
