// The field equations of docs/model.md, down the depth of a stack.

import type { Scenario } from "../../scenario/types.ts";
import { volumeOf } from "../amounts/cohorts.ts";
import { columns } from "../amounts/columns.ts";
import { type Binding, boundAt, freeOf } from "../common/binding.ts";
import { CELLS_PER_MICRON } from "../common/cells.ts";
import { facesReached, oxygenUptake, SECONDS_PER_HOUR, type Uptake } from "../common/oxygen.ts";
import { sampleAt } from "../record/layers.ts";
import { Diffusion } from "./diffusion.ts";
import type { Bound, Stack, Steady } from "./stack.ts";

/** Newton's error must stay well below the change in a step, from which the trend is taken. */
const NEWTON_TIGHTENING = 0.01;
/** A drug that falls by less than this many tolerances, from the bulk to the base, is solved only when layers are judged. */
const SLIGHT_FALL = 3;
/** For a drug that binds the error is drug lost or made, and adds up. */
const BALANCE_TOLERANCE = 1e-12;

/** The fields that are the same at every depth, and the first oxygen solution if that is to stay. */
export interface Uniform {
  degradation: number;
  diffusedEps: number;
  /** R′, /h. */
  epsGrowth: number;
  frozen: { tops: Float64Array; values: Float64Array } | null;
}

/** A steady field's value after `hours` more along its trend. */
function ahead(value: number, trend: number, hours: number): number {
  const change = trend * hours;
  const next = value * (Math.abs(change) < 0.5 ? 1 + change : 1 + 0.5 * Math.sign(change));
  return next > 1 ? 1 : next;
}

export class Fields {
  readonly uniform: Uniform;
  private readonly scenario: Scenario;
  private readonly stack: Stack;
  private readonly diffusion: Diffusion;
  private readonly uptake: Uptake;
  private readonly volume: number;
  private readonly before: Float64Array;
  /** For the drug at hand: thickness × its first-order sink. */
  private readonly sinks: Float64Array;

  constructor(scenario: Scenario, stack: Stack) {
    this.scenario = scenario;
    this.stack = stack;
    this.diffusion = new Diffusion(stack);
    this.uptake = oxygenUptake(scenario, 1);
    this.volume = volumeOf(scenario);
    [this.before, this.sinks] = columns(2, stack.most);
    const diffusedEps = scenario.initial.diffusedEps * scenario.parameters.cellDensity * this.volume;
    this.uniform = { degradation: 0, diffusedEps, epsGrowth: 0, frozen: null };
  }

  /** Has the kernels sum the cells' sinks and sources in each layer, over the film's height. */
  deposit(): void {
    const { cohorts, height } = this.stack;
    const { amount, weight } = cohorts.arrays.cells;
    const { population } = cohorts;
    const [perFilm, cells] = [1 / (height * CELLS_PER_MICRON), cohorts.places * cohorts.strains];
    for (let cell = 0; cell < cells; cell++) weight[cell] = amount[cell] * perFilm > 1e-20 ? amount[cell] * perFilm : 0;
    for (let cell = cells; cell < population.count; cell++) weight[cell] = 0;
    cohorts.kernels.deposit(population);
  }

  /** dε/dt = ν_ε (r + ν_m m) X − λ ε and dC_e/dt = (1 − α) r_e X, as means over the film. The second gives R′. */
  advanceUniform(hours: number): void {
    const { parameters } = this.scenario;
    const { uniform } = this;
    const { respirationSum, secretionSum, degradation, epsGrowth } = this.stack.cohorts.arrays.shared;
    const { count } = this.stack;
    let [respiration, secretion] = [0, 0];
    for (let layer = 0; layer < count; layer++) {
      respiration += respirationSum[layer];
      secretion += secretionSum[layer];
    }
    const made = parameters.cellDensity * hours;
    const gained = uniform.degradation + parameters.degradationCoefficient * made * respiration;
    const after = gained / (1 + parameters.degradationWashout * hours);
    const secreted = (1 - parameters.attachedEpsFraction) * made * secretion;
    const growth = Math.log1p(secreted / uniform.diffusedEps);
    degradation.fill((uniform.degradation + after) / 2, 0, count);
    epsGrowth.fill(growth, 0, count);
    uniform.degradation = after;
    uniform.diffusedEps += secreted;
    uniform.epsGrowth = growth / hours;
  }

  /** Gives the cells the fields of `hours` from now, under these bulk levels. */
  expose(bulks: readonly number[], hours: number): void {
    const { oxygen, drugs, cohorts } = this.stack;
    this.carryOn(oxygen, hours, this.uptake.firstSaturation, cohorts.arrays.shared.oxygen);
    drugs.forEach((drug, index) => {
      const { field } = cohorts.arrays.drugs[index];
      if ("trend" in drug) this.carryOn(drug, hours, bulks[index], field);
      else
        for (let layer = 0; layer < cohorts.places; layer++)
          field[layer] = drug.values[layer] > 1e-25 ? drug.values[layer] : 0;
    });
  }

  /** Brings each field into line with the cells. With `hours` since the last time, its trend is taken too. */
  settle(hours = 0): void {
    const { oxygen, drugs, thickness, count } = this.stack;
    this.deposit();
    this.withTrend(oxygen, hours, () => this.solveOxygen());
    drugs.forEach((drug, index) => {
      const { binding } = this.scenario.drugs[index];
      if ("held" in drug) {
        for (let layer = 0; layer < count; layer++)
          drug.values[layer] = freeOf(binding as Binding, drug.held[layer] / thickness[layer]);
      } else if (hours > 0 && 1 - drug.values[0] > SLIGHT_FALL * this.scenario.solver.tolerance) {
        this.withTrend(drug, hours, () => this.solveDrug(index, drug.values));
      } else if (hours === 0) this.solveDrug(index, drug.values);
      else drug.trend.fill(0, 0, count);
    });
  }

  /** ∂(C_a + bound)/∂t = d_a ΔC_a − sink C_a for each drug that binds, by a backward Euler step. */
  advanceBound(bulks: readonly number[], hours: number): void {
    this.stack.drugs.forEach((drug, index) => {
      if ("held" in drug) this.stepBound(index, drug, bulks[index], hours);
    });
  }

  /** Keeps oxygen as it is. A last layer of no thickness carries its slope on to the surface, for when the top is split. */
  freeze(tops: Float64Array): void {
    const { oxygen, count } = this.stack;
    const surface = this.stack.atSurface(oxygen.values, 1);
    this.uniform.frozen = {
      tops: Float64Array.of(...tops, tops[count - 1]),
      values: Float64Array.of(...oxygen.values.subarray(0, count), surface),
    };
  }

  /** In µm, by the paper's rule. */
  oxygenDepth(): number {
    const { thickness, count, oxygen } = this.stack;
    const { values } = oxygen;
    if (this.scenario.oxygen.bulk === 0) return 0;
    const gradients = [(1 - values[count - 1]) / (thickness[count - 1] / 2 + this.scenario.film.boundaryLayer)];
    for (let layer = count - 1; layer > 0; layer--)
      gradients.push((2 * (values[layer] - values[layer - 1])) / (thickness[layer] + thickness[layer - 1]));
    gradients.push(0);
    let depth = 0;
    for (let layer = count - 1, left = facesReached(gradients, values[count - 1], values[0]); left > 0; left--)
      depth += Math.min(1, left) * thickness[layer--];
    return depth;
  }

  private carryOn({ values, trend }: Steady, hours: number, scale: number, field: Float32Array): void {
    for (let layer = 0, { count } = this.stack; layer < count; layer++) {
      const level = scale * ahead(values[layer], trend[layer], hours);
      field[layer] = level > 1e-20 ? level : 0;
    }
  }

  /** The solve starts from where the trend has led, which nearly always saves Newton a second step. */
  private withTrend({ values, trend }: Steady, hours: number, solve: () => void): void {
    const { before } = this;
    const count = hours > 0 ? this.stack.count : 0;
    for (let layer = 0; layer < count; layer++) {
      before[layer] = values[layer];
      values[layer] = ahead(values[layer], trend[layer], hours);
    }
    solve();
    for (let layer = 0; layer < count; layer++)
      trend[layer] = (values[layer] - before[layer]) / (0.5 * hours * (values[layer] + before[layer]) + 1e-100);
  }

  /** Oxygen is taken by the live and the breathing dead. */
  private solveOxygen(): void {
    const { oxygen, breathing, thickness, count, cohorts } = this.stack;
    const { values } = oxygen;
    const { frozen } = this.uniform;
    if (frozen) {
      // It stays in place as the cells move through it, and above it is the bulk.
      for (let layer = 0, base = 0; layer < count; base += thickness[layer++]) {
        const centre = base + thickness[layer] / 2;
        values[layer] = centre > frozen.tops[frozen.tops.length - 1] ? 1 : sampleAt(frozen.tops, frozen.values, centre);
      }
      return;
    }
    const { slope, source } = this.diffusion;
    const { firstRate, firstSaturation, secondRate, secondSaturation } = this.uptake;
    const { live } = cohorts.arrays.shared;
    const perCell = this.volume / CELLS_PER_MICRON;
    const scale = Math.min(1, 1 / (secondRate > 0 ? secondSaturation : firstSaturation));
    this.diffusion.iterate("oxygen", 1, values, scale, NEWTON_TIGHTENING * this.scenario.solver.tolerance, () => {
      for (let layer = 0; layer < count; layer++) {
        const u = values[layer];
        const demand = perCell * (live[layer] + breathing[layer]);
        const crowding = 1 + firstSaturation * u;
        const first = (demand * firstRate) / (crowding * crowding);
        const second = secondRate > 0 ? (demand * secondRate) / (1 + secondSaturation * u) ** 2 : 0;
        slope[layer] = first + second;
        source[layer] = -(first * firstSaturation + second * secondSaturation) * u * u;
      }
    });
  }

  /** The sink is w (r + α r_e) + R′ + enzyme X/ρ. */
  private sumSinks(drug: number): void {
    const { thickness, count, height, cohorts } = this.stack;
    const { cells, shared, drugs } = cohorts.arrays;
    const { sinks } = this;
    const { epsGrowth } = this.uniform;
    for (let layer = 0; layer < count; layer++)
      sinks[layer] = height * shared.bindingSum[layer] + epsGrowth * thickness[layer];
    for (let strain = 1; strain < cohorts.strains; strain++) {
      const perCell = (drugs[drug].enzyme[strain] * this.volume) / CELLS_PER_MICRON;
      for (let layer = 0; perCell > 0 && layer < count; layer++)
        sinks[layer] += perCell * cells.amount[layer * cohorts.strains + strain];
    }
  }

  /** d_a ΔC_a = sink C_a */
  private solveDrug(drug: number, values: Float64Array): void {
    const { name, diffusivity } = this.scenario.drugs[drug];
    const { slope, source } = this.diffusion;
    const perDiffusivity = 1 / (diffusivity * SECONDS_PER_HOUR);
    this.sumSinks(drug);
    // The equation is linear, so the first step is the last.
    this.diffusion.iterate(name, 1, values, 1, Number.POSITIVE_INFINITY, () => {
      for (let layer = 0, { count } = this.stack; layer < count; layer++) {
        slope[layer] = perDiffusivity * this.sinks[layer];
        source[layer] = 0;
      }
    });
  }

  private stepBound(drug: number, { values, held }: Bound, bulk: number, hours: number): void {
    const { name, diffusivity } = this.scenario.drugs[drug];
    const binding = this.scenario.drugs[drug].binding as Binding;
    const { thickness, count } = this.stack;
    const { slope, source } = this.diffusion;
    const perSpread = 1 / (diffusivity * SECONDS_PER_HOUR * hours);
    this.deposit();
    this.sumSinks(drug);
    this.diffusion.iterate(name, bulk, values, binding.halfMax, BALANCE_TOLERANCE, () => {
      for (let layer = 0; layer < count; layer++) {
        const free = values[layer];
        const holding = (thickness[layer] * binding.capacity) / (free + binding.halfMax) ** 2;
        slope[layer] = perSpread * (thickness[layer] + holding * binding.halfMax + hours * this.sinks[layer]);
        source[layer] = perSpread * (held[layer] - holding * free * free);
      }
    });
    for (let layer = 0; layer < count; layer++)
      held[layer] = thickness[layer] * (values[layer] + boundAt(binding, values[layer]));
  }
}
