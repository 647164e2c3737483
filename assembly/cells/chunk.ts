// Cells are stepped a chunk at a time, in stages that hand on their results through a small table.
// Short loops keep their values in registers and let the processor overlap many cells.
import { allAre, gather, Lanes, readSplat, STRIDE } from "lanes";
import { MOST_THREADS } from "records";
import { hasStrains, strain } from "state";
import { thread } from "../host";

export const CHUNK_BYTES = 512;
export const CHUNK_CELLS = CHUNK_BYTES / 4;

/** What the stages hand on, for one group of lanes. Side by side, these are all reached from one register. */
class Work {
  /** ν′, and R′ times the fields' step. */
  conductance!: Lanes;
  epsGrowth!: Lanes;
  /** e, v and r at the middle of the step. */
  midEnergy!: Lanes;
  midVolume!: Lanes;
  /** e (ν′ − r) */
  mobilisation!: Lanes;
  /** Σ T */
  toxicAging!: Lanes;
  /** b Δt */
  dilution!: Lanes;
  /** For the drug at hand: the mean of c over the step, and a logarithm of it. */
  level!: Lanes;
  logarithm!: Lanes;
  midGrowth!: Lanes;
  /** ∫ r a/a_M dt */
  grown!: Lanes;
  /** Of κ: the cell's activity, and E. */
  activity!: Lanes;
  halfMax!: Lanes;
  /** p as the step began. */
  survivalBefore!: Lanes;
}

/** Each thread has a chunk's worth to itself. */
const FIELDS = i32(offsetof<Work>()) / i32(STRIDE);
const ownWork = memory.data(MOST_THREADS * FIELDS * CHUNK_BYTES, 64) + thread * FIELDS * CHUNK_BYTES;

/** For the cells at byte `at` within a chunk. */
export function workAt(at: usize): Work {
  return changetype<Work>(ownWork + at * FIELDS);
}

/** The strain indices of the chunk that starts at `start`; 0 if all cells are wild type. */
export function strainsAt(start: usize): usize {
  return hasStrains ? strain + start : 0;
}

/** table[strain] for the cells at `at` within a chunk. */
export function ofStrain(table: usize, strains: usize, at: usize): Lanes {
  return strains ? inline.always(gather(table, strains + at)) : readSplat(table);
}

/** table[index] for each index. Cells are sorted by node, so one read usually serves. */
export function lookUp(table: usize, indices: usize): Lanes {
  const first = load<i32>(indices);
  if (inline.always(allAre(indices, first))) return readSplat(table + (usize(first) << 2));
  return inline.always(gather(table, indices));
}
