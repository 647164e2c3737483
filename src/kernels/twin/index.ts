// The WASM core's algorithms in pure TypeScript, on the same arrays: the fallback, and the benchmark's baseline.
import type { Backend, DrugAction, OpenProblem } from "../interface.ts";
import { layOut } from "../layout.ts";
import { stepAmounts } from "./amounts.ts";
import { drawThresholds, permute, stepCells } from "./cells.ts";
import { advanceClosed } from "./closed.ts";
import { fadeDead } from "./dead.ts";
import { deposit, spreadDrugSink, sumDrugSink } from "./deposit.ts";
import { RED, sweep } from "./multigrid.ts";
import { cycleOpen, krylovOpen, relaxExplicit } from "./open.ts";
import { roughness } from "./roughness.ts";

/** V8 compiles the loops well only if every problem has the same keys in the same order. */
function posed(problem: OpenProblem): OpenProblem {
  const { depth, field, demand, firstRate, firstSaturation, secondRate, secondSaturation, floor } = problem;
  const { steep = false, storage, past } = problem;
  return {
    depth,
    field,
    demand,
    firstRate,
    firstSaturation,
    secondRate,
    secondSaturation,
    floor,
    steep,
    storage,
    past,
  };
}

export const twinBackend: Backend = {
  name: "ts",
  create(dimensions, constants) {
    const arrays = layOut(dimensions, 1, (bytes) => new ArrayBuffer(bytes));
    const floats = new Float32Array(arrays.cells.energy.buffer);
    let drugs: readonly DrugAction[] = [];
    return {
      arrays,
      cycleOpen: (problem, first) => cycleOpen(arrays, posed(problem), first),
      krylovOpen: (problem, share) => krylovOpen(arrays, posed(problem), share),
      relaxExplicit: (problem, sweeps, pace) => relaxExplicit(arrays, posed(problem), sweeps, pace),
      advanceClosed: (problem) => advanceClosed(arrays, problem),
      roughness: (depth, values, floor) => roughness(arrays.levels[depth], values, floor),
      sweepFinest: () => sweep(arrays.levels[0], RED, true),
      setDrugs(actions) {
        drugs = actions;
      },
      stepCells: (population, hours, substeps) => stepCells(arrays, constants, population, drugs, hours, substeps),
      drawThresholds: (population, salt, liveShare) => drawThresholds(arrays, population, salt, liveShare),
      stepAmounts: (places, strains, hours) => stepAmounts(arrays, floats, places, strains, hours),
      permute,
      fadeDead: (kept) => fadeDead(arrays, kept),
      deposit: (population) => deposit(arrays, constants, population),
      sumDrugSink: (population, perHour) => sumDrugSink(arrays, population, perHour),
      spreadDrugSink: (population, perHour, drug) => spreadDrugSink(arrays, constants, population, perHour, drug),
    };
  },
};
