// Multigrid against the paper's explicit scheme: the first oxygen field of the paper's film, both on SIMD WASM,
// from the same start, until every tile is within the same error of a much tighter solution.
import { LatticeEngine } from "../src/model/lattice/engine.ts";
import { oxygenProblem } from "../src/model/lattice/fields.ts";
import { CONTENDERS, headlineScenario, largestDifference } from "./contenders.ts";
import { type Figure, figure, type Measure } from "./figures.ts";
import { milliseconds } from "./unit.ts";

const ACCURACY = 1e-3;
const PACE = 0.24;
const SWEEPS_BETWEEN_CHECKS = 200;
const MOST_CHECKS = 1000;
const REPEATS = 3;

export const measure: Measure = async (): Promise<Figure[]> => {
  const { world } = LatticeEngine.start(headlineScenario(), CONTENDERS[0][1]);
  const problem = oxygenProblem(world);
  const exact = problem.field.slice();
  const empty = world.arrays.levels[0].volume.map((inFilm, at) => (inFilm ? 0 : exact[at]));
  const converge = (advance: () => void): { time: number; turns: number } => {
    problem.field.set(empty);
    let [time, turns] = [0, 0];
    for (; !(largestDifference(problem.field, exact, problem.floor) <= ACCURACY); turns++) {
      if (turns === MOST_CHECKS) throw new Error("The two schemes do not reach the same field.");
      time += milliseconds(advance);
    }
    return { time, turns };
  };
  const rounds = Array.from({ length: 1 + REPEATS }, () => ({
    multigrid: converge(() => world.kernels.cycleOpen(problem, false)),
    explicit: converge(() => world.kernels.relaxExplicit(problem, SWEEPS_BETWEEN_CHECKS, PACE)),
  })).slice(1);
  return [
    figure("Multigrid, cycles", [rounds[0].multigrid.turns], ""),
    figure(
      "Multigrid, time",
      rounds.map(({ multigrid }) => multigrid.time),
      "ms",
    ),
    figure("Explicit scheme, sweeps", [rounds[0].explicit.turns * SWEEPS_BETWEEN_CHECKS], ""),
    figure(
      "Explicit scheme, time",
      rounds.map(({ explicit }) => explicit.time),
      "ms",
    ),
    figure(
      "Explicit over multigrid",
      rounds.map(({ explicit, multigrid }) => explicit.time / multigrid.time),
      "×",
    ),
  ];
};
