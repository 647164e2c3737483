import { instantiateSync } from "@assemblyscript/loader";
import type { Backend, CellConstants, Kernels, OpenProblem } from "./interface.ts";
import { type Dimensions, layOut } from "./layout.ts";
import { RECORDS } from "./state.ts";
import type { Crew, Team } from "./team.ts";

/** The exports of assembly/index.ts. Its settings are globals, set by name. */
export type Core = {
  memory: WebAssembly.Memory;
  threads: WebAssembly.Global;
  deathCount: WebAssembly.Global;
  divisionCount: WebAssembly.Global;
  switchCount: WebAssembly.Global;
  heapStart(): number;
  levelAt(depth: number): number;
  drugAt(index: number): number;
  problemAt(index: number): number;
  work(task: number, piece: number, pieces: number): void;
  cycleOpen(depth: number, steep: boolean, first: boolean): number;
  krylovOpen(depth: number, share: number): number;
  relaxExplicit(sweeps: number, pace: number): void;
  advanceClosed(
    depth: number,
    values: number,
    source: number,
    gain: number,
    washout: number,
    inertia: number,
    tolerance: number,
    colonyCount: number,
    growth: number,
  ): number;
  roughness(depth: number, values: number, wide: boolean, floor: number): number;
  sweepFinest(): void;
  stepCells(count: number, nodes: number, drugCount: number, hours: number, substeps: number): number;
  stepAmounts(places: number, strains: number, hours: number): void;
  drawThresholds(count: number, salt: number, liveShare: number): void;
  permute(from: number, order: number, count: number, to: number): void;
  fadeDead(kept: number): void;
  deposit(count: number, nodes: number): void;
  sumDrugSink(depth: number, perHour: number): void;
  spreadDrugSink(count: number, depth: number, perHour: number, enzymes: number): void;
};

const PAGE_BYTES = 65536;
const PLAIN_PROBLEM = { before: 0, ceiling: 1, past: 0 };

const toNumber = (value: unknown): number => (ArrayBuffer.isView(value) ? value.byteOffset : Number(value));

/** Each instance has the same globals: the addresses of the arrays, and the constants. */
function globalsOf(...sources: object[]): Record<string, number> {
  const globals: Record<string, number> = {};
  for (const source of sources) for (const name in source) globals[name] = toNumber(Reflect.get(source, name));
  return globals;
}

/** `share` is called only if the global `threads` is above 1. */
export function instantiate(
  module: WebAssembly.Module,
  shared = false,
  share = (_task: number, _pieces: number): void => {},
): Core {
  // The pages are those of asconfig.json.
  const memory = new WebAssembly.Memory({ initial: 16, maximum: 65536, shared });
  return instantiateSync<Core>(module, { env: { memory }, host: { thread: 0, share } } as never).exports;
}

const DRUG_FIELDS = Object.entries(RECORDS.Drug.fields);
const PROBLEM_FIELDS = Object.entries(RECORDS.Problem.fields);
const LEVEL_FIELDS = Object.entries(RECORDS.Level.fields);

/** Writes those fields of a record that `values` has. */
function writeRecord(view: DataView, address: number, fields: readonly [string, unknown][], values: object): void {
  for (let index = 0; index < fields.length; index++) {
    const value: unknown = Reflect.get(values, fields[index][0]);
    if (value === undefined) continue;
    if (fields[index][1] === "f32") view.setFloat32(address + 4 * index, toNumber(value), true);
    else view.setUint32(address + 4 * index, toNumber(value), true);
  }
}

/** For each module, an instance that a finished run has released. Making one would be most of a short run. */
const spares = new WeakMap<WebAssembly.Module, Core>();

function createKernels(
  module: WebAssembly.Module,
  dimensions: Dimensions,
  constants: CellConstants,
  team?: Team,
): Kernels {
  const spare = dimensions.needs.has("lattice") ? undefined : spares.get(module);
  if (spare) spares.delete(module);
  const core: Core =
    spare ?? (team ? instantiate(team.module, true, (task, pieces) => crew?.share(task, pieces)) : instantiate(module));
  const arrays = layOut(dimensions, core.heapStart(), (bytes) => {
    core.memory.grow(Math.max(0, Math.ceil((bytes - core.memory.buffer.byteLength) / PAGE_BYTES)));
    if (spare) new Uint8Array(core.memory.buffer).fill(0, core.heapStart(), bytes);
    return core.memory.buffer;
  });
  const view = new DataView(core.memory.buffer);
  for (const [index, drug] of arrays.drugs.entries()) writeRecord(view, core.drugAt(index), DRUG_FIELDS, drug);
  arrays.levels.forEach((level, depth) => {
    const { lines, stack, half, pitch, aside } = level.grid;
    const shape = { lines, stack, half: 4 * half, pitch: 4 * pitch, aside: 4 * aside };
    writeRecord(view, core.levelAt(depth), LEVEL_FIELDS, { ...level, ...shape });
  });
  const { cells, shared, drugs, levels } = arrays;
  const globals = globalsOf(cells, shared, constants, { levelCount: levels.length, threads: 1 });
  for (const name in globals) (Reflect.get(core, name) as WebAssembly.Global).value = globals[name];
  const crew: Crew | undefined = team?.join(core, globals);
  const pose = (problem: OpenProblem): number => {
    for (const values of [PLAIN_PROBLEM, problem, problem.storage ?? {}])
      writeRecord(view, core.problemAt(0), PROBLEM_FIELDS, values);
    return problem.depth;
  };
  return {
    arrays,
    release: () => void spares.set(module, core),
    cycleOpen: (problem, first) => core.cycleOpen(pose(problem), problem.steep ?? false, first),
    krylovOpen: (problem, share) => core.krylovOpen(pose(problem), share),
    relaxExplicit(problem, sweeps, pace) {
      pose(problem);
      core.relaxExplicit(sweeps, pace);
    },
    advanceClosed: ({ depth, values, source, gain, washout, inertia, tolerance, colonyCount, growth }) =>
      core.advanceClosed(
        depth,
        values.byteOffset,
        source.byteOffset,
        gain,
        washout,
        inertia,
        tolerance,
        colonyCount,
        growth?.byteOffset ?? 0,
      ),
    roughness: (depth, values, floor) =>
      core.roughness(depth, values.byteOffset, values instanceof Float64Array, floor),
    sweepFinest: () => core.sweepFinest(),
    setDrugs(actions) {
      for (const [index, action] of actions.entries()) writeRecord(view, core.drugAt(index), DRUG_FIELDS, action);
    },
    stepCells({ count, nodes }, hours, substeps) {
      crew?.review();
      const finite = core.stepCells(count, nodes, drugs.length, hours, substeps) !== 0;
      return {
        finite,
        deaths: core.deathCount.value,
        divisions: core.divisionCount.value,
        switches: core.switchCount.value,
      };
    },
    stepAmounts: core.stepAmounts,
    drawThresholds: ({ count }, salt, liveShare) => core.drawThresholds(count, salt, liveShare),
    permute: (from, order, count, to) => core.permute(from.byteOffset, order.byteOffset, count, to.byteOffset),
    fadeDead: (kept) => core.fadeDead(kept),
    deposit: ({ count, nodes }) => core.deposit(count, nodes),
    sumDrugSink: ({ depth }, perHour) => core.sumDrugSink(depth, perHour),
    spreadDrugSink: ({ count, depth }, perHour, drug) =>
      core.spreadDrugSink(count, depth, perHour, drugs[drug].enzyme.byteOffset),
  };
}

/** Each set of kernels is an instance with a memory of its own, which is freed with it. A `team` helps with one run. */
export function wasmBackend(module: WebAssembly.Module, team?: Team): Backend {
  return {
    name: "wasm",
    create: (dimensions, constants) =>
      createKernels(module, dimensions, constants, team?.isFor(dimensions) ? team : undefined),
    close: () => team?.close(),
  };
}
