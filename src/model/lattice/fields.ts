// The field equations of docs/model.md, put into the kernels' terms.
import { fullFace } from "../../kernels/geometry.ts";
import type { OpenProblem } from "../../kernels/interface.ts";
import { type Convergence, forget, SolverError, solveSteady, unknownConvergence } from "../../kernels/steady.ts";
import type { Binding } from "../common/binding.ts";
import { oxygenUptake, SECONDS_PER_HOUR } from "../common/oxygen.ts";
import { advanceLodges, type Balance, fallInLodges, forEachLodger, withoutLodgers } from "./lodges.ts";
import { closedError, moveToDepth, refineField, surfaceFall } from "./resolution.ts";
import type { World } from "./world.ts";

/** mg/l down to which a steady field converges relative to its own value. */
const SMALLEST_LEVEL = 1e-9;
/**
 * For the first oxygen solve, which sets every cell's energy and may be kept for good; and for a drug that binds,
 * whose error is drug lost or made.
 */
const TIGHTEST_TOLERANCE = 1e-5;
/** mg/l. With less than this anywhere, free or bound, a drug has gone. */
const LEAST_HELD = 1e-12;
/** With this sink on a tile, a field decays by e within some 6 tiles. */
const STEEP_SINK = 1 / 32;
/** A step changes a closed field by little, and R′ is that change, so it is solved this much more tightly. */
const CLOSED_TIGHTENING = 0.01;

/** tile²/d in hours: what turns a rate into a sink of the stencil, in the units of a level. */
const crossingTime = (world: World, diffusivity: number, depth: number): number =>
  world.scenario.film.tile ** 2 / (diffusivity * SECONDS_PER_HOUR) / fullFace(world.grid, depth);

/** The floor keeps well above the least value that the kernels hold, which matters only over 10 g/l. */
const floorFor = (bulk: number): number => Math.max(1e-13, Math.min(1, SMALLEST_LEVEL / bulk));

export function oxygenProblem({ scenario, arrays: { shared } }: World): OpenProblem {
  return {
    depth: 0,
    field: shared.oxygen,
    demand: shared.biomass,
    ...oxygenUptake(scenario, scenario.film.tile),
    floor: floorFor(scenario.oxygen.bulk),
  };
}

/** A solve with nothing known: the first of a run, or of a branch that changes the oxygen. */
export function solveOxygen(world: World): void {
  if (world.scenario.oxygen.bulk > 0)
    solveSteady(world.kernels, oxygenProblem(world), TIGHTEST_TOLERANCE, unknownConvergence(), "oxygen");
  world.arrays.shared.pastOxygen.set(world.arrays.shared.oxygen);
}

/**
 * A later solve, which starts from the last solution carried on along its trend. A film that is `stirred` by births or
 * detachment changes the whole tail of the field at each step, and then the steep cycle pays.
 */
export function updateOxygen(world: World, known: Convergence, stirred: boolean): void {
  if (world.scenario.oxygen.bulk === 0) return;
  const plain = oxygenProblem(world);
  const problem = { ...plain, past: world.arrays.shared.pastOxygen, steep: stirred && plain.firstRate > STEEP_SINK };
  solveSteady(world.kernels, problem, world.scenario.solver.tolerance, known, "oxygen");
}

function advance(world: World, name: string, diffusivity: number, hours: number, balance: Balance): void {
  const { depth, colonyCount } = world.nodes;
  const { values, source, gain, washout, growth } = balance;
  const tolerance = CLOSED_TIGHTENING * world.scenario.solver.tolerance;
  const inertia = crossingTime(world, diffusivity, depth) / hours;
  const problem = { depth, values, source, gain, washout, inertia, tolerance, colonyCount, growth };
  const cycles = world.kernels.advanceClosed(problem);
  if (cycles < 0)
    throw new SolverError(`The ${name} field did not converge, or is no longer a number, after ${-cycles} cycles.`);
}

/** ∂ε/∂t = d_ε Δε + ν_ε (r + ν_m m) X − λ ε and ∂C_e/∂t = d_e ΔC_e + (1 − α) r_e X, which also gives R′. */
export function advanceClosedFields(world: World, hours: number): void {
  const { parameters, solver } = world.scenario;
  const { degradation, diffusedEps, respirationSum, secretionSum, epsGrowth } = world.arrays.shared;
  const { depth, closedBefore: before } = world;
  const length = before.length / 2;
  before.set(degradation.subarray(0, length));
  before.set(diffusedEps.subarray(0, length), length);
  const made = parameters.cellDensity * hours;
  const ofDegradation = {
    values: degradation,
    source: respirationSum,
    gain: parameters.degradationCoefficient * made,
    washout: parameters.degradationWashout * hours,
    growth: undefined,
  };
  const gain = (1 - parameters.attachedEpsFraction) * made;
  const ofEps = { values: diffusedEps, source: secretionSum, gain, washout: 0, growth: epsGrowth };
  const error = withoutLodgers(world, () => {
    advance(world, "degradation", parameters.degradationDiffusivity, hours, ofDegradation);
    advance(world, "diffused EPS", parameters.epsDiffusivity, hours, ofEps);
    return depth > 0 ? closedError(world) : 0;
  });
  if (error <= solver.tolerance) {
    advanceLodges(world, ofDegradation);
    advanceLodges(world, ofEps);
    return;
  }
  degradation.set(before.subarray(0, length));
  diffusedEps.set(before.subarray(length));
  moveToDepth(world, depth - 1);
  advanceClosedFields(world, hours);
}

/** d_a ΔC_a = [w (r + α r_e) + R′ + enzyme X/ρ] C_a, for a field in units of `unit` mg/l. Sets its sink. */
function drugProblem(world: World, index: number, unit: number, hours: number): OpenProblem {
  const { drugSink, epsGrowth } = world.arrays.shared;
  if (world.drugsByTile[index]) {
    world.kernels.spreadDrugSink(world.population, 1 / hours, index);
    // The kernel has given each tile the R′ of its block, which is 0 in one that holds only lodgers.
    forEachLodger(world, (x, y, z, lodge, block) => {
      const tile = world.grid.index(x, y, z);
      drugSink[tile] = Math.max(0, drugSink[tile] + (epsGrowth[lodge] - epsGrowth[block]) / hours);
    });
  } else world.kernels.sumDrugSink(world.population, 1 / hours);
  return {
    depth: world.drugDepth(index),
    field: world.arrays.drugs[index].field,
    demand: drugSink,
    firstRate: crossingTime(world, world.scenario.drugs[index].diffusivity, world.drugDepth(index)),
    firstSaturation: 0,
    secondRate: 0,
    secondSaturation: 0,
    floor: floorFor(unit),
  };
}

function largestOf(values: Float32Array): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > most) most = values[at];
  return most;
}

/** ∂(C_a + bound)/∂t = d_a ΔC_a − sink C_a, by one backward Euler step under the mean bulk level. */
export function advanceBoundDrug(world: World, index: number, bulk: number, hours: number, known: Convergence): void {
  const { name, binding } = world.scenario.drugs[index];
  const { capacity, halfMax } = binding as Binding;
  const { drugBefore: before } = world.arrays.shared;
  const { field } = world.arrays.drugs[index];
  const ceiling = Math.max(bulk, largestOf(field));
  if (ceiling < LEAST_HELD * Math.min(1, halfMax / capacity)) {
    field.fill(0);
    return;
  }
  before.set(field);
  const problem = drugProblem(world, index, 1, hours);
  const inertia = problem.firstRate / hours;
  const storage = { before, inertia, affinity: capacity / halfMax, filling: 1 / halfMax, outside: bulk, ceiling };
  solveSteady(world.kernels, { ...problem, storage, steep: true }, TIGHTEST_TOLERANCE, known, name);
}

/** The steady field of a drug that does not bind. `hours` is the step that R′ was taken over. */
export function solveDrug(world: World, index: number, bulk: number, hours: number, known: Convergence): void {
  const { drugs, solver, film } = world.scenario;
  const problem = drugProblem(world, index, bulk, hours);
  const { depth, field } = problem;
  solveSteady(world.kernels, problem, solver.tolerance, known, drugs[index].name);
  if (depth === 0) return;
  const level = world.arrays.levels[depth];
  const error = Math.max(
    world.kernels.roughness(depth, field, problem.floor),
    surfaceFall(level, field, 1 << depth, film.boundaryLayer / film.tile),
    fallInLodges(world, hours) * crossingTime(world, drugs[index].diffusivity, 0),
  );
  if (error <= solver.tolerance) return;
  refineField(field, level.grid, world.grid, depth);
  world.drugsByTile[index] = true;
  forget(known);
  solveDrug(world, index, bulk, hours, known);
}
