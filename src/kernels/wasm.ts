import { instantiateSync } from "@assemblyscript/loader";
import type { Backend, CellConstants, Kernels, OpenProblem } from "./interface.ts";
import { type Dimensions, layOut } from "./layout.ts";

/** The exports of assembly/index.ts. Its settings are globals, set by name. */
type Core = {
  memory: WebAssembly.Memory;
  deathCount: WebAssembly.Global;
  divisionCount: WebAssembly.Global;
  heapStart(): number;
  addLevel(rows: number, half: number, ...addresses: number[]): void;
  cycleOpen(depth: number): number;
  applyTrend(values: number, trend: number): void;
  krylovOpen(depth: number): number;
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
  sweepFinest(): void;
  setDrug(index: number, field: number, inside: number, responses: number, ...action: number[]): void;
  stepCells(count: number, depth: number, drugCount: number, hours: number, substeps: number): number;
  drawThresholds(count: number, salt: number, liveShare: number): void;
  permute(from: number, order: number, count: number, to: number): void;
  deposit(count: number, depth: number): void;
  sumDrugSink(depth: number, perHour: number): void;
  spreadDrugSink(count: number, depth: number, perHour: number, responses: number): void;
};

const PAGE_BYTES = 65536;

function assign(core: Core, settings: object): void {
  const globals = core as unknown as Record<string, WebAssembly.Global>;
  for (const [name, value] of Object.entries(settings))
    globals[name].value = ArrayBuffer.isView(value) ? value.byteOffset : Number(value);
}

function createKernels(module: WebAssembly.Module, dimensions: Dimensions, constants: CellConstants): Kernels {
  const core: Core = instantiateSync<Core>(module).exports;
  const arrays = layOut(dimensions, core.heapStart(), (bytes) => {
    core.memory.grow(Math.max(0, Math.ceil((bytes - core.memory.buffer.byteLength) / PAGE_BYTES)));
    return core.memory.buffer;
  });
  for (const { grid, spans, volume, east, north, tie, sink, inverse, residual, correction } of arrays.levels) {
    const views = [spans, volume, east, north, tie, sink, inverse, residual, correction];
    core.addLevel(grid.rows, grid.half, ...views.map((view) => view.byteOffset));
  }
  const { diffusedEps: _passedWithEachCall, oxygenTrend, ...shared } = arrays.shared;
  assign(core, { ...arrays.cells, ...shared, ...constants });
  const pose = ({ depth, ...settings }: OpenProblem): number => {
    assign(core, settings);
    return depth;
  };
  return {
    arrays,
    cycleOpen: (problem) => core.cycleOpen(pose(problem)),
    applyTrend: () => core.applyTrend(shared.oxygen.byteOffset, oxygenTrend.byteOffset),
    krylovOpen: (problem) => core.krylovOpen(pose(problem)),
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
    sweepFinest: () => core.sweepFinest(),
    stepCells({ count, depth }, drugs, hours, substeps) {
      drugs.forEach(
        ({ byTile, target, bulk, inhibition, referenceEnergy, reference, hill, saturated, logUnsaturated }, index) => {
          const { field, inside, responses } = arrays.drugs[index];
          const action = [
            Number(byTile),
            target,
            bulk,
            inhibition,
            referenceEnergy,
            reference,
            hill,
            saturated,
            logUnsaturated,
          ];
          core.setDrug(index, field.byteOffset, inside.byteOffset, responses.byteOffset, ...action);
        },
      );
      const finite = core.stepCells(count, depth, drugs.length, hours, substeps) !== 0;
      return { finite, deaths: core.deathCount.value, divisions: core.divisionCount.value };
    },
    drawThresholds: ({ count }, salt, liveShare) => core.drawThresholds(count, salt, liveShare),
    permute: (from, order, count, to) => core.permute(from.byteOffset, order.byteOffset, count, to.byteOffset),
    deposit: ({ count, depth }) => core.deposit(count, depth),
    sumDrugSink: ({ depth }, perHour) => core.sumDrugSink(depth, perHour),
    spreadDrugSink: ({ count, depth }, perHour, drug) =>
      core.spreadDrugSink(count, depth, perHour, arrays.drugs[drug].responses.byteOffset),
  };
}

/** Each set of kernels is an instance with a memory of its own, which is freed with it. */
export function wasmBackend(module: WebAssembly.Module): Backend {
  return { name: "wasm", create: (dimensions, constants) => createKernels(module, dimensions, constants) };
}
