// The core's exports. src/kernels/wasm.ts holds the one typed view of them.
export { deposit, spreadDrugSink, sumDrugSink } from "./cells/deposit";
export { setDrug } from "./cells/drugs";
export { deathCount, divisionCount, drawThresholds } from "./cells/rules";
export * from "./cells/state";
export { permute, stepCells } from "./cells/step";
export { demand, field, firstRate, firstSaturation, floor, secondRate, secondSaturation } from "./fields/balance";
export { advanceClosed, colonies, colonySums } from "./fields/closed";
export { sweepFinest } from "./fields/cycle";
export { direction, product, solution } from "./fields/krylov";
export { addLevel } from "./fields/level";
export * from "./fields/open";

/** The first byte that the host may lay its arrays on. */
export function heapStart(): usize {
  return __heap_base;
}
