// The one table of what a cell, a tile, a drug and a level of the grid hold. From it follow the layout in memory,
// the core's globals and records (scripts/core.mjs), the twin's types, division, mixing and the checkpoint.

/** Bits of `cells.flags`. A slot whose cell has died has none. */
export enum CellFlag {
  live = 1,
  mature = 2,
  producer = 4,
  dormant = 8,
}

/** With the wild type. */
export const MOST_STRAINS = 17;

/** What a scenario, or one of its drugs, may need. An array with a `need` is empty without it. */
export type Need =
  "lattice" | "space" | "amounts" | "growthFactors" | "switching" | "kill" | "adaptation" | "binding" | "breathingDead";

/**
 * What an array has a value for. A node is a block of tiles that carries the smooth fields, a parent is a node that is
 * 2 tiles across. Strain 0 is the wild type. Where cells stand for
 * amounts, a layer or a culture is both a tile and a node, each culture has strains of its own, and a `row` is a short list.
 */
export type Extent = "cell" | "tile" | "node" | "parent" | "colony" | "strain" | "row";

export interface Entry {
  readonly type: Float32ArrayConstructor | Float64ArrayConstructor | Int32ArrayConstructor;
  readonly per: Extent;
  readonly need?: Need;
  /** Whether it lasts from step to step, and so goes into a checkpoint. */
  readonly kept?: boolean;
  /** What a newborn has of its mother's. Without this, the rule of division sets it. */
  readonly birth?: "same" | "half" | "zero";
  /** Whether it is averaged when amounts of cells are pooled. */
  readonly mixes?: boolean;
}
export type Table = Readonly<Record<string, Entry>>;

const [f32, f64, i32] = [Float32Array, Float64Array, Int32Array];

export const CELL = {
  /** e, v, v_e, a, q, h and H. */
  energy: { type: f32, per: "cell", kept: true, birth: "same", mixes: true },
  volume: { type: f32, per: "cell", kept: true, birth: "half" },
  attachedEps: { type: f32, per: "cell", kept: true, birth: "half", mixes: true },
  acclimation: { type: f32, per: "cell", kept: true, birth: "same", mixes: true },
  aging: { type: f32, per: "cell", kept: true, birth: "zero", mixes: true },
  hazard: { type: f32, per: "cell", kept: true, birth: "same", mixes: true },
  cumulativeHazard: { type: f32, per: "cell", kept: true, birth: "zero" },
  /** The H at which the cell dies. */
  threshold: { type: f32, per: "cell", kept: true },
  /** r at the end of the last step. */
  growthRate: { type: f32, per: "cell", kept: true, birth: "same" },
  flags: { type: i32, per: "cell", kept: true },
  /** Falls at the cell's rate of switching. On the lattice the cell switches as it passes 0. */
  untilSwitch: { type: f32, per: "cell", kept: true, need: "switching" },
  /** N; N as a share of the film; and ∫ r a/a_M dt over the last step, which N takes in place of v. */
  amount: { type: f64, per: "cell", kept: true, need: "amounts" },
  weight: { type: f32, per: "cell", need: "amounts" },
  grown: { type: f32, per: "cell", need: "amounts" },
  /** What the cell's random draws are keyed by. */
  key: { type: i32, per: "cell", kept: true, need: "lattice" },
  strain: { type: i32, per: "cell", kept: true, birth: "same" },
  /** Where the cell reads its fields. On the lattice 0 is padding, and marks an empty slot. */
  tile: { type: i32, per: "cell", kept: true },
  node: { type: i32, per: "cell", kept: true },
} as const satisfies Table;

export const SHARED = {
  /** C over its bulk level, and w v. */
  oxygen: { type: f32, per: "tile", kept: true },
  biomass: { type: f32, per: "tile" },
  /** The v for which the dead of a tile still take oxygen. `biomass` includes it. */
  deadBiomass: { type: f32, per: "tile", kept: true, need: "breathingDead" },
  /** The free level of the bound drug being solved, as the step began. */
  drugBefore: { type: f32, per: "tile", need: "binding" },
  /** By tile or by node: the first-order sink of the drug being solved, /h. */
  drugSink: { type: f32, per: "tile", need: "lattice" },
  /** ε, C_e, R′ Δt, and ν′ but for the drugs that are kept by tile. */
  degradation: { type: f64, per: "node", kept: true },
  diffusedEps: { type: f64, per: "node", kept: true, need: "lattice" },
  epsGrowth: { type: f32, per: "node" },
  nodeConductance: { type: f32, per: "node" },
  /** ν, times the crowding in a broth. It stands in for the constant. */
  ownConductance: { type: f32, per: "node", need: "amounts" },
  /** Summed over a node's cells: w v (r + ν_m m), w v r_e and w (r + α r_e). */
  respirationSum: { type: f32, per: "node" },
  secretionSum: { type: f32, per: "node" },
  bindingSum: { type: f32, per: "node" },
  /** Which connected piece of film a node is in. Then three sums for each piece. */
  colonies: { type: i32, per: "node", need: "lattice" },
  colonySums: { type: f64, per: "colony", need: "lattice" },
  /** A running mean of `oxygen`, which gives its trend. */
  pastOxygen: { type: f32, per: "tile", kept: true, need: "lattice" },
  /** Where a cycle sums the residual and the sink's slope for the next coarser level, in the order of x. */
  residualSums: { type: f32, per: "parent", need: "lattice" },
  slopeSums: { type: f32, per: "parent", need: "lattice" },
  /** Work arrays of conjugate gradients. */
  solution: { type: f32, per: "tile", need: "lattice" },
  direction: { type: f32, per: "tile", need: "lattice" },
  product: { type: f32, per: "tile", need: "lattice" },
  /** m */
  maintenance: { type: f32, per: "strain" },
  /** 1/r*, or 0 if the wild type cannot grow. */
  perFastestGrowth: { type: f32, per: "strain" },
  growthFactor: { type: f32, per: "strain", need: "growthFactors" },
  /** A cell switches at switchRate + wakeRate × vigour. */
  switchRate: { type: f32, per: "strain", need: "switching" },
  wakeRate: { type: f32, per: "strain", need: "switching" },
  /** Of a place's amounts: those alive, and those that were born, died and were washed out in the last step. */
  live: { type: f64, per: "node", need: "amounts" },
  born: { type: f64, per: "node", need: "amounts" },
  died: { type: f64, per: "node", need: "amounts" },
  washedOut: { type: f64, per: "node", need: "amounts" },
  /** /h */
  dilution: { type: f64, per: "node", need: "amounts" },
  /** A strain's share of the wild type's switching, and of its growth. */
  switchShare: { type: f64, per: "strain", need: "amounts" },
  mutationRate: { type: f64, per: "strain", need: "amounts" },
  /** The addresses of the arrays that mix, ended by 0. */
  mixedStates: { type: i32, per: "row", need: "amounts" },
  /** The slots that the last cell step reported. */
  deaths: { type: i32, per: "cell", need: "lattice" },
  divisions: { type: i32, per: "cell", need: "lattice" },
  switches: { type: i32, per: "cell", need: "lattice" },
} as const satisfies Table;

export const DRUG = {
  /** C_a over `bulk`: by tile if `byTile`, otherwise by node. For a drug that binds, `bulk` is 1 mg/l. */
  field: { type: f32, per: "tile", kept: true },
  /** c */
  inside: { type: f32, per: "cell", kept: true, birth: "same", mixes: true },
  /** One step takes c to c − loss c + gain C_a, and its mean over the step likewise. */
  loss: { type: f32, per: "strain" },
  gain: { type: f32, per: "strain" },
  meanLoss: { type: f32, per: "strain" },
  meanGain: { type: f32, per: "strain" },
  /** toxicity× · s */
  toxicity: { type: f32, per: "strain" },
  enzyme: { type: f32, per: "strain" },
  /** K_V. It stands in for the constant. */
  ownInhibition: { type: f32, per: "node", need: "amounts" },
  /** Of κ: its two rates, each times toxicity×, and its Hill curve. */
  killRate: { type: f32, per: "strain", need: "kill" },
  restingRate: { type: f32, per: "strain", need: "kill" },
  halfMax: { type: f32, per: "strain", need: "kill" },
  killHill: { type: f32, per: "strain", need: "kill" },
  /** A, and the constants of its equation. */
  adaptation: { type: f32, per: "cell", kept: true, birth: "same", mixes: true, need: "adaptation" },
  adaptationRate: { type: f32, per: "strain", need: "adaptation" },
  fold: { type: f32, per: "strain", need: "adaptation" },
  reversal: { type: f32, per: "strain", need: "adaptation" },
} as const satisfies Table;

/** One grid of the lattice's multigrid hierarchy. */
export const LEVEL = {
  /** Tiles of film in the node. */
  volume: { type: f32, per: "node" },
  /** Conductances to the next node in x, in y and in z, and to the bulk fluid, over that of a full face. */
  east: { type: f32, per: "node" },
  north: { type: f32, per: "node" },
  back: { type: f32, per: "node", need: "space" },
  tie: { type: f32, per: "node" },
  /** The linear problem being solved, shared by all fields. `inverse` is 1 over its diagonal, and 0 outside the film. */
  sink: { type: f32, per: "node" },
  inverse: { type: f32, per: "node" },
  residual: { type: f32, per: "node" },
  correction: { type: f32, per: "node" },
} as const satisfies Table;

/** Single numbers, each with its type in the core. */
export type Scalars = Readonly<Record<string, "f32" | "i32" | "usize" | "bool">>;

/** The scenario's parameters that the cell kernels take as they are. */
export const CELL_PARAMETERS = {
  conductance: "f32",
  degradationEffect: "f32",
  investmentRatio: "f32",
  weibullAcceleration: "f32",
  acclimationTarget: "f32",
  epsPerGrowth: "f32",
  epsBaseRate: "f32",
  attachedEpsFraction: "f32",
  maintenanceRespiration: "f32",
  maturityAging: "f32",
  epsEnergyMin: "f32",
  epsEnergyMax: "f32",
  divisionEnergy: "f32",
} as const satisfies Scalars;

export const CELL_CONSTANTS = {
  ...CELL_PARAMETERS,
  hasStrains: "bool",
  /** Whether a cell on the lattice weighs its survival p, or 1. */
  weighted: "bool",
  /** C_bulk / K */
  oxygenSaturation: "f32",
  /** The least m of any strain. */
  leastMaintenance: "f32",
  /** s_q ρ */
  stress: "f32",
  divisionVolume: "f32",
} as const satisfies Scalars;

export enum TargetCode {
  all = 0,
  active = 1,
  dormant = 2,
}

/** A drug during one step, the same for every strain. */
export const DRUG_ACTION = {
  byTile: "bool",
  /** Whether it has any toxicity. */
  ages: "bool",
  /** A `TargetCode`. */
  target: "i32",
  /** Mean bulk level over the step. */
  bulk: "f32",
  inhibition: "f32",
  referenceEnergy: "f32",
  reference: "f32",
  /** 0 for no saturation. */
  hill: "f32",
  /** G(reference), and ln(1 − G(reference)). */
  saturated: "f32",
  logUnsaturated: "f32",
} as const satisfies Scalars;

/** The shape of a level as in `Grid`, but in bytes, and where its `spans` and `kin` lie. */
const LEVEL_SHAPE = {
  lines: "i32",
  stack: "i32",
  half: "usize",
  pitch: "usize",
  aside: "usize",
  spans: "usize",
  kin: "usize",
} as const satisfies Scalars;

/** The steady field at hand; see `OpenProblem` and `Storage`. */
const PROBLEM = {
  field: "usize",
  demand: "usize",
  past: "usize",
  firstRate: "f32",
  firstSaturation: "f32",
  secondRate: "f32",
  secondSaturation: "f32",
  floor: "f32",
  before: "usize",
  inertia: "f32",
  affinity: "f32",
  filling: "f32",
  outside: "f32",
  ceiling: "f32",
} as const satisfies Scalars;

/** The arguments of the kernel at hand, where all threads can read them. */
const JOB = {
  level: "usize",
  stages: "i32",
  inBands: "bool",
  tied: "f32",
  steep: "bool",
  count: "i32",
  nodes: "i32",
  drugCount: "i32",
  hours: "f32",
  substeps: "i32",
} as const satisfies Scalars;

/** Where one piece of a job starts, and what it has found. */
const PIECE = {
  start: "i32",
  most: "f32",
  deaths: "i32",
  divisions: "i32",
  switches: "i32",
} as const satisfies Scalars;

export const MOST_THREADS = 32;
export const MOST_PIECES = 128;

/** What the core keeps a list of, or one of. Each field takes four bytes, in this order, an array's field being its address. */
export const RECORDS = {
  Drug: { most: 8, fields: { ...DRUG, ...DRUG_ACTION } },
  Level: { most: 24, fields: { ...LEVEL_SHAPE, ...LEVEL } },
  Problem: { most: 1, fields: PROBLEM },
  Job: { most: 1, fields: JOB },
  Piece: { most: MOST_PIECES, fields: PIECE },
} as const;

export type ArraysOf<T extends Table> = { readonly [Name in keyof T]: T[Name]["type"]["prototype"] };
export type ValuesOf<T extends Scalars> = { readonly [Name in keyof T]: T[Name] extends "bool" ? boolean : number };
export type Column = Float32Array | Float64Array | Int32Array;

/** The arrays of a table that exist, with their names and entries. */
export const present = <T extends Table>(table: T, arrays: ArraysOf<T>): [string, Column, Entry][] =>
  Object.entries(table)
    .filter(([name]) => arrays[name].length > 0)
    .map(([name, entry]) => [name, arrays[name], entry]);
