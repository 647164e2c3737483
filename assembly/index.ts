// The core's exports. src/kernels/wasm.ts holds the one typed view of them.

export { drugAt, levelAt, problemAt } from "records";
export * from "state";
export { stepAmounts } from "./cells/amounts";
export { fadeDead } from "./cells/dead";
export { deposit, spreadDrugSink, sumDrugSink } from "./cells/deposit";
export { deathCount, divisionCount, drawThresholds, switchCount } from "./cells/rules";
export { permute, stepCells } from "./cells/step";
export { advanceClosed } from "./fields/closed";
export { sweepFinest } from "./fields/cycle";
export { cycleOpen, krylovOpen, relaxExplicit } from "./fields/open";
export { fetched } from "./fields/pipeline";
export { roughness } from "./fields/roughness";
export { work } from "./tasks";

/** The first byte that the host may lay its arrays on. */
export function heapStart(): usize {
  return __heap_base;
}
