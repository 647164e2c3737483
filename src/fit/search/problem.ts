// A candidate against the data: its values at every point, and their slopes. Positions are logarithms of parameters.
import type { Backend } from "../../model/backends.ts";
import { bulkCurve } from "../../model/common/dosing.ts";
import { type Stepping, survivalOf } from "../../model/survival.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Features } from "../candidates/features.ts";
import { type Parameter, parametersOf, type Values } from "../candidates/parameters.ts";
import { cellsOf, scenarioOf, startOf } from "../candidates/scenario.ts";
import type { Observation } from "../data/curves.ts";
import { type Data, inFilm } from "../data/experiments.ts";

/** log10. A deeper kill is as far below any count as makes no difference. */
const DEEPEST = -40;
/** In ln(parameter): well above the rounding of f32, and in a film above the noise of splitting layers. */
const SLOPE_STEP = { broth: 2e-3, layers: 4e-2 };
/** Hours, and the least number of steps in a study. */
const [LONGEST_STEP, FEWEST_STEPS] = [0.25, 48];
/** Where a level jumps, steps are this many times shorter. */
const REFINEMENT = 8;
const MOST_JUMPS = 60;
/** For the search. It leaves an error of about 1% in a film's height. */
const ROUGH_LAYERS = { tolerance: 1e-2 };

/** Longer steps than a run's own. Their error is taken out again: see `Problem.correct`. */
function steppingFor({ hours, conditions }: Data): Stepping {
  const long = LONGEST_STEP / 2 ** Math.max(0, Math.ceil(Math.log2((LONGEST_STEP * FEWEST_STEPS) / hours)));
  const corners = conditions.flatMap(({ dosing }) =>
    Object.values(dosing).flatMap((regimen) => bulkCurve(regimen).corners(hours)),
  );
  const refined = new Set(corners.map((corner) => Math.floor(corner / long + 1e-9)));
  if (refined.size > MOST_JUMPS) refined.clear();
  refined.add(0);
  return (time) => {
    const at = Math.floor(time / long + 1e-9);
    return refined.has(at) ? long / REFINEMENT : refined.has(at - 1) ? long / 2 : long;
  };
}

export class Problem {
  readonly data: Data;
  readonly parameters: readonly Parameter[];
  /** All points, curve by curve, and where each curve's begin. */
  readonly points: readonly Observation[];
  readonly firsts: readonly number[];
  private readonly backend: Backend;
  private readonly stepping: Stepping;
  private readonly times: readonly number[];
  /** For each point, its time's place in `times`. */
  private readonly moments: readonly number[];
  /** The conditions that have curves, and for each parameter those that it acts in. */
  private readonly used: readonly number[];
  private readonly reached: readonly (readonly number[])[];
  private correction: Float64Array;

  constructor(data: Data, features: Features, backend: Backend) {
    this.data = data;
    this.backend = backend;
    this.parameters = parametersOf(features, data);
    this.points = data.series.flatMap(({ points }) => points);
    let first = 0;
    this.firsts = [0, ...data.series.map(({ points }) => (first += points.length))];
    this.stepping = steppingFor(data);
    this.times = [...new Set(this.points.map(({ time }) => time))];
    const places = new Map(this.times.map((time, at) => [time, at]));
    this.moments = this.points.map(({ time }) => places.get(time) ?? 0);
    this.used = [...new Set(data.series.map(({ condition }) => condition))];
    this.reached = this.parameters.map(({ drug, experiment, ofFilms }) =>
      this.used.filter((index) => {
        const condition = data.conditions[index];
        return (
          (drug === undefined || Object.hasOwn(condition.dosing, data.drugs[drug].name)) &&
          (experiment === undefined || experiment === condition.experiment) &&
          (!ofFilms || inFilm(data, index))
        );
      }),
    );
    this.correction = new Float64Array(first);
  }

  valuesAt(position: readonly number[]): Values {
    const values: Record<string, number> = {};
    for (const [at, { name }] of this.parameters.entries()) values[name] = Math.exp(position[at]);
    return values;
  }

  /** A parameter that `values` lacks is at the centre of its range. */
  positionOf(values: Values): number[] {
    return this.within(this.parameters.map(({ name, centre }) => (name in values ? Math.log(values[name]) : centre)));
  }

  within(position: readonly number[]): number[] {
    return this.parameters.map(({ least, most }, at) => Math.max(least, Math.min(most, position[at])));
  }

  /** The model's value at every point, for each position. */
  fitted(positions: readonly (readonly number[])[]): Float64Array[] {
    return this.evaluate(
      positions.map((position) => [position, this.used]),
      this.stepping,
    );
  }

  /** For each parameter, the slopes of the values, which are `fitted` at this position. */
  slopes(position: readonly number[], fitted: Float64Array): Float64Array[] {
    const steps = this.parameters.map(({ most }, at) => {
      const step = SLOPE_STEP[this.reached[at].some((condition) => inFilm(this.data, condition)) ? "layers" : "broth"];
      return position[at] + step > most ? -step : step;
    });
    const moved = this.evaluate(
      steps.map((step, at) => [position.with(at, position[at] + step), this.reached[at]]),
      this.stepping,
      fitted,
    );
    return moved.map((values, at) => values.map((value, point) => (value - fitted[point]) / steps[at]));
  }

  /** From now on, adds what the long steps miss at this position. Near it, the search then sees the simulator's own values. */
  correct(position: readonly number[]): void {
    this.correction.fill(0);
    const [[exact], [rough]] = [this.evaluate([[position, this.used]]), this.fitted([position])];
    this.correction = exact.map((value, point) => value - rough[point]);
  }

  /** For each point, the fit with no drug. */
  untreated(position: readonly number[]): Float64Array {
    const undosed = {
      ...this.data,
      conditions: this.data.conditions.map((condition) => ({ ...condition, dosing: {} })),
    };
    return this.evaluate([[position, this.used]], this.stepping, undefined, undosed)[0];
  }

  /** Points of the conditions that a request leaves out keep their values in `rest`. */
  private evaluate(
    requests: readonly (readonly [position: readonly number[], conditions: readonly number[]])[],
    stepping?: Stepping,
    rest?: Float64Array,
    data = this.data,
  ): Float64Array[] {
    const scenarios: Scenario[] = [];
    const runs = requests.map(([position, conditions]) => {
      const values = this.valuesAt(position);
      const cells = cellsOf(data, values);
      if (stepping) cells.solver = ROUGH_LAYERS;
      const places = new Map(
        conditions.map((at) => [at, scenarios.push(scenarioOf(data, cells, values, data.conditions[at])) - 1]),
      );
      return { values, places };
    });
    const curves = survivalOf(scenarios, this.times, this.backend, stepping);
    return runs.map(({ values, places }) => {
      const fitted = rest?.slice() ?? new Float64Array(this.points.length);
      data.series.forEach(({ condition }, series) => {
        const curve = curves[places.get(condition) ?? -1];
        if (!curve) return;
        const start = startOf(values, data.conditions[condition].experiment);
        for (let point = this.firsts[series]; point < this.firsts[series + 1]; point++) {
          const survival = Math.max(DEEPEST, curve[this.moments[point]]);
          fitted[point] = (data.linear ? 10 ** survival : start + survival) + this.correction[point];
        }
      });
      return fitted;
    });
  }
}
