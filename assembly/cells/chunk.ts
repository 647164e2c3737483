// Cells are stepped a chunk at a time, in stages that hand on their results through these small arrays.
// Short loops keep their values in registers and let the processor overlap many cells.
import { allAre, gather, Lanes, readSplat } from "lanes";
import { hasStrains, strain } from "./state";

export const CHUNK_BYTES = 1024;

/** ν′ */
export const CONDUCTANCE = memory.data(CHUNK_BYTES, 16);
/** e and r at the middle of the step. */
export const MID_ENERGY = memory.data(CHUNK_BYTES, 16);
export const MID_GROWTH = memory.data(CHUNK_BYTES, 16);
/** e (ν′ − r) */
export const MOBILISATION = memory.data(CHUNK_BYTES, 16);
/** Σ T */
export const TOXIC_AGING = memory.data(CHUNK_BYTES, 16);
/** b Δt, and the volume at the middle of the step. */
export const DILUTION = memory.data(CHUNK_BYTES, 16);
export const MID_VOLUME = memory.data(CHUNK_BYTES, 16);
const WILD_TYPES = memory.data(CHUNK_BYTES, 16);

export const LIVE = 1;
export const MATURE = 2;
export const PRODUCER = 4;
export const DORMANT = 8;

/** The strain indices of the chunk that starts at `start`. */
export function strainsAt(start: usize): usize {
  return hasStrains ? strain + start : WILD_TYPES;
}

/** table[index] for each index. Cells are sorted by node and most are wild type, so one read usually serves. */
export function lookUp(table: usize, indices: usize): Lanes {
  const first = load<i32>(indices);
  if (inline.always(allAre(indices, first))) return readSplat(table + (usize(first) << 2));
  return inline.always(gather(table, indices));
}
