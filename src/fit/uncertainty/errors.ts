// Where a study's errors come from. Points about a curve are not independent: a flask has an offset, a flask and a day
// each respond a little differently, and the model misses the true curve smoothly. Near a fit all of these, and the
// parameters, act linearly, so they can be integrated out exactly. That gives the probability of the data for any
// sizes of error, and with it both those sizes and the evidence for the model.
import { JITTERS } from "../candidates/parameters.ts";
import { comparesDays } from "../data/experiments.ts";
import { dot } from "../search/damped-step.ts";
import type { Position } from "../search/descend.ts";
import { usualNoise } from "../search/misfit.ts";
import type { Problem } from "../search/problem.ts";
import type { Draws } from "./draws.ts";

/** Standard deviations. The first three are in the data's unit, the jitters in ln(parameter), in the order of `JITTERS`. */
export interface Errors {
  readonly point: number;
  readonly offset: number;
  /** The model's own error, where a drug has made a difference of 1. */
  readonly model: number;
  readonly flask: readonly number[];
  readonly day: readonly number[];
}

/** The model's error is a sum of these many cosines in √time, each weaker than the last. */
const WAVES = 6;
const WAVE_NORM = Math.sqrt(
  Array.from({ length: WAVES }, (_, wave) => (wave > 0 ? 0.5 : 1) / (1 + wave) ** 2).reduce((sum, part) => sum + part),
);

/** How the model's error grows with the difference that a drug makes. It is not quite 0 in a control. */
export const modelErrorScale = (difference: number): number => Math.sqrt(0.03 + Math.abs(difference));

/** Each size's logarithm has a normal prior: [the usual value, its SD]. Survivors vary more, and growth less. */
function priorsOf(data: { linear: boolean }): [number, number][] {
  const noise = usualNoise(data);
  const jitters = (usual: number, spread: number): [number, number][] =>
    [1, 1, 0.5, 2].map((factor) => [factor * usual, spread]);
  return [[noise, 1.5], [0.3 * noise, 1.5], [0.2 * noise, 1.7], ...jitters(0.02, 1.5), ...jitters(0.07, 1)];
}

function errorsAt(logs: readonly number[]): Errors {
  const [point, offset, model, ...jitters] = logs.map(Math.exp);
  return { point, offset, model, flask: jitters.slice(0, JITTERS.length), day: jitters.slice(JITTERS.length) };
}

/**
 * Integrates the first `precisions.length` unknowns out of the quadratic form `matrix`, each under a normal prior, in
 * place. Returns what that adds to −2 ln(probability).
 */
function eliminate(matrix: Float64Array, size: number, precisions: readonly number[]): number {
  let cost = 0;
  precisions.forEach((precision, at) => {
    const pivot = matrix[at * size + at] + precision;
    cost += Math.log(pivot / precision);
    for (let row = at + 1; row < size; row++) {
      const factor = matrix[at * size + row] / pivot;
      if (factor !== 0)
        for (let column = row; column < size; column++)
          matrix[row * size + column] -= factor * matrix[at * size + column];
    }
  });
  return cost;
}

/** Adds the lower right corner of one such matrix to another of the corner's size. */
function addCorner(from: Float64Array, fromSize: number, to: Float64Array, size: number): void {
  const skipped = fromSize - size;
  for (let row = 0; row < size; row++)
    for (let column = row; column < size; column++)
      to[row * size + column] += from[(skipped + row) * fromSize + skipped + column];
}

/** A curve's products of columns: its own errors, its experiment's, the parameters, and last the residuals. */
interface CurveForm {
  readonly experiment: number;
  readonly matrix: Float64Array;
  /** For each of its own errors, what a unit of it does to each point. */
  readonly effects: readonly Float64Array[];
}

export class ErrorModel {
  private readonly problem: Problem;
  private readonly priors: [number, number][];
  private readonly curves: CurveForm[];
  /** The prior precisions of the parameters that all share, and for each experiment of its inoculum and its growth. */
  private readonly shared: number[];
  private readonly owned: number[][];
  private readonly count: number;
  readonly comparesDays: boolean;

  constructor(problem: Problem, { position, fitted, misfit }: Position) {
    const { parameters, data, points, firsts } = problem;
    const slopes = problem.slopes(position, fitted);
    const untreated = problem.untreated(position);
    const places = (experiment: number | undefined): number[] =>
      [...parameters.keys()].filter((at) => parameters[at].experiment === experiment);
    const precisionsOf = (experiment: number | undefined): number[] =>
      places(experiment).map((at) => 1 / parameters[at].spread ** 2);
    this.problem = problem;
    this.priors = priorsOf(data);
    this.shared = precisionsOf(undefined);
    this.owned = data.experiments.map((_, experiment) => precisionsOf(experiment));
    this.count = points.filter(({ censored }) => !censored).length;
    this.comparesDays = comparesDays(data);
    this.curves = data.series.map(({ condition }, curve): CurveForm => {
      const { experiment } = data.conditions[condition];
      const column = (value: (at: number) => number): Float64Array =>
        new Float64Array(firsts[curve + 1] - firsts[curve]).map((_, at) => value(firsts[curve] + at));
      const along = (chosen: (at: number) => number): Float64Array =>
        column((point) => slopes.reduce((sum, slope, at) => sum + chosen(at) * slope[point], 0));
      const jitters = JITTERS.map((kind) => along((at) => Number(parameters[at].jitter === kind)));
      const waves = Array.from({ length: WAVES }, (_, wave) =>
        column((point) => {
          const { time } = points[point];
          const shape = Math.cos(Math.PI * wave * Math.sqrt(time / data.hours)) / ((1 + wave) * WAVE_NORM);
          return time > 0 ? shape * modelErrorScale(untreated[point] - fitted[point]) : 0;
        }),
      );
      const effects = [column(() => Number(data.counts)), ...waves, ...jitters];
      const own = [...places(experiment), ...places(undefined)].map((at) => column((point) => slopes[at][point]));
      // Measured from the priors' centres, so that every unknown has a mean of 0.
      const moved = along((at) => position[at] - parameters[at].centre).map((shift) => shift + misfit.offsets[curve]);
      const weighed = (values: Float64Array): Float64Array =>
        values.map((value, at) => value * misfit.weights[firsts[curve] + at]);
      const residuals = weighed(moved).map((shift, at) => shift + misfit.residuals[firsts[curve] + at]);
      const columns = [...[...effects, ...jitters, ...own].map(weighed), residuals];
      return {
        experiment,
        effects,
        matrix: Float64Array.from(columns.flatMap((one) => columns.map((other) => dot(one, other)))),
      };
    });
  }

  /** The likeliest sizes' logarithms, with −2 ln(evidence) there. */
  likeliest(noise: number): { logs: number[]; cost: number } {
    let logs = this.priors.map(([usual]) => Math.log(usual)).with(0, Math.log(noise));
    let cost = this.cost(logs);
    for (const stride of [1, 1, 0.4]) {
      for (const at of this.searched()) {
        for (const sign of [1, -1]) {
          for (;;) {
            const trial = logs.with(at, logs[at] + sign * stride * (at === 0 ? 0.3 : 1));
            const trialCost = this.cost(trial);
            if (!(trialCost < cost)) break;
            [logs, cost] = [trial, trialCost];
          }
        }
      }
    }
    return { logs, cost };
  }

  /** Sizes of error drawn from their posterior, by Metropolis. */
  sample(count: number, noise: number, draws: Draws): Errors[] {
    let { logs, cost } = this.likeliest(noise);
    return Array.from({ length: 3 + count }, () => {
      for (const at of [...this.searched(), ...this.searched()]) {
        const trial = logs.with(at, logs[at] + draws.normal() * (at === 0 ? 2 / Math.sqrt(this.count) : 1));
        const trialCost = this.cost(trial);
        if (-2 * Math.log(draws.uniform()) > trialCost - cost) [logs, cost] = [trial, trialCost];
      }
      return errorsAt(logs);
    }).slice(3);
  }

  /** What errors of these sizes might add to each point, in another run of the same study. */
  simulate(errors: Errors, draws: Draws): number[] {
    const days = this.problem.data.experiments.map(() =>
      errors.day.map((size) => (this.comparesDays ? size * draws.normal() : 0)),
    );
    return this.curves.flatMap(({ experiment, effects }) => {
      const sizes = this.sizesOf(errors).map(
        (size, at) => size * draws.normal() + (days[experiment][at - 1 - WAVES] ?? 0),
      );
      return Array.from(effects[0], (_, point) =>
        effects.reduce((sum, effect, at) => sum + sizes[at] * effect[point], errors.point * draws.normal()),
      );
    });
  }

  private searched(): number[] {
    return [...this.priors.keys()].slice(0, this.comparesDays ? undefined : -JITTERS.length);
  }

  private sizesOf({ offset, model, flask }: Errors): number[] {
    return [offset, ...Array.from({ length: WAVES }, () => model), ...flask];
  }

  /** −2 ln of the probability of the data and of these sizes, but for a constant. */
  private cost(logs: readonly number[]): number {
    const errors = errorsAt(logs);
    // The matrices are in the data's unit, so each precision is scaled by the points' variance.
    const variance = errors.point ** 2;
    const ofCurves = this.sizesOf(errors).map((size) => variance / size ** 2);
    const ofDays = errors.day.map((size) => (this.comparesDays ? variance / size ** 2 : 1e30));
    const size = this.shared.length + 1;
    const days = this.owned.map((owned) => {
      const precisions = [...ofDays, ...owned.map((precision) => variance * precision)];
      return { precisions, size: precisions.length + size, matrix: new Float64Array((precisions.length + size) ** 2) };
    });
    let cost = this.count * Math.log(variance);
    for (const { experiment, matrix } of this.curves) {
      const [day, form] = [days[experiment], matrix.slice()];
      cost += eliminate(form, ofCurves.length + day.size, ofCurves);
      addCorner(form, ofCurves.length + day.size, day.matrix, day.size);
    }
    const whole = new Float64Array(size * size);
    for (const day of days) {
      cost += eliminate(day.matrix, day.size, day.precisions);
      addCorner(day.matrix, day.size, whole, size);
    }
    cost += eliminate(
      whole,
      size,
      this.shared.map((precision) => variance * precision),
    );
    const prior = this.priors.reduce(
      (sum, [usual, spread], at) => sum + ((logs[at] - Math.log(usual)) / spread) ** 2,
      0,
    );
    // No assay is exact, though a made-up table may be.
    const squares = Math.max(0, whole[size * size - 1]) + (usualNoise(this.problem.data) / 3) ** 2;
    return cost + squares / variance + prior;
  }
}
