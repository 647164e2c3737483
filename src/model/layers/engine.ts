// A flat film as amounts of each strain by depth, in CFU/cm². The cells are stepped in the fields of the step's
// middle, carried on from their trend, between two halves of the erosion: so the whole is of second order.
import * as z from "zod/mini";
import type { Backend } from "../../kernels/interface.ts";
import { RoomError } from "../../kernels/layout.ts";
import { firstDifference } from "../../scenario/compare.ts";
import { deadShare, filmThickness } from "../../scenario/film.ts";
import type { Scenario } from "../../scenario/types.ts";
import { AmountEngine, type AmountState, checkAmountState, type FilmFigures } from "../amounts/engine.ts";
import { columnSnapshot } from "../amounts/snapshot.ts";
import { boundAt } from "../common/binding.ts";
import { CELLS_PER_MICRON, partsFor } from "../common/cells.ts";
import type { Stage, Step } from "../common/engine.ts";
import { type LayerRecord, rounded, type Snapshot } from "../results.ts";
import { checkShape, sized } from "../storage/shape.ts";
import { Fields, type Uniform } from "./fields.ts";
import { mostLayers, Resolution } from "./resolution.ts";
import { Stack } from "./stack.ts";

/** µm. The square of a greater height would overflow. */
const GREATEST_HEIGHT = 1e100;
/** Each round halves a layer, so this many take the greatest step in thickness that is ever needed. */
const MOST_ROUNDS = 40;

type Saved = Readonly<Record<string, Float64Array>>;

interface LayersState extends AmountState {
  readonly layers: Saved;
  readonly oxygen: Saved;
  /** In the order of `drugs`. */
  readonly levels: readonly Saved[];
  readonly uniform: Uniform;
  readonly exhausted: boolean;
}

export class LayersEngine extends AmountEngine {
  readonly stack: Stack;
  private readonly fields: Fields;
  private readonly resolution: Resolution;
  /** Whether the layers must be judged again at the end of this step, before their turn. */
  private upset = false;

  stages: readonly Stage[] = [
    { name: "uniform fields", run: ({ hours }) => this.fields.advanceUniform(hours) },
    { name: "detachment", run: ({ hours }) => this.detach(hours / 2, Number.POSITIVE_INFINITY) },
    { name: "binding", run: ({ bulks, hours }) => this.fields.advanceBound(bulks, hours) },
    { name: "exposure", run: ({ bulks, hours }) => this.fields.expose(bulks, hours / 2) },
    { name: "cells", run: (step) => this.stepCohorts(step) },
    { name: "the dead", run: ({ hours }) => this.bury(hours) },
    { name: "detachment", run: ({ hours }) => this.detach(hours / 2, this.scenario.detachment.maxHeight) },
    { name: "fields", run: ({ hours }) => this.fields.settle(hours) },
    { name: "resolution", run: (step) => this.isDue(step) && this.resolve(step.bulks) },
    { name: "stock", run: (step) => this.takeStock(step) },
  ];

  private constructor(scenario: Scenario, backend: Backend, most = mostLayers(scenario)) {
    super(scenario, backend, most);
    this.stack = new Stack(this.cohorts, scenario, most);
    this.fields = new Fields(scenario, this.stack);
    this.resolution = new Resolution(scenario, this.stack);
  }

  static start(scenario: Scenario, backend: Backend): LayersEngine {
    const engine = new LayersEngine(scenario, backend);
    const { cohorts, stack, fields, resolution } = engine;
    const bulks = engine.curves.map((curve) => curve.level(0));
    const cells = filmThickness(scenario.film) * CELLS_PER_MICRON;
    // As on the lattice, those that start dead keep their room and use no oxygen.
    const dead = cells * deadShare(scenario.film);
    for (let layer = 0; layer < resolution.fewest; layer++) cohorts.seed((cells - dead) / resolution.fewest);
    stack.dead.fill(dead / resolution.fewest, 0, resolution.fewest);
    engine.tally.deaths = dead;
    stack.measure();
    fields.settle();
    engine.resolve(bulks);
    if (scenario.oxygen.frozen) fields.freeze(engine.tops());
    // Types and growth rates come first, since the drugs' sinks depend on them.
    fields.expose(bulks, 0);
    cohorts.energise();
    fields.settle();
    fields.expose(bulks, 0);
    cohorts.loadDrugs();
    return engine.begin();
  }

  static check(scenario: Scenario, state: unknown): void {
    checkAmountState(scenario, state, mostLayers({ ...scenario, solver: { tolerance: 1e-5 } }));
    const column = sized(Float64Array, (state as LayersState).places);
    const steady = z.object({ values: column, trend: column });
    const levels = scenario.drugs.map(({ binding }) => (binding ? z.object({ values: column, held: column }) : steady));
    const [size, doubles] = [z.number().check(z.gte(0)), z.instanceof(Float64Array)];
    const frozen = z.nullable(z.object({ tops: doubles, values: doubles }));
    const schema = z.object({
      layers: z.object({ dead: column, breathing: column }),
      oxygen: steady,
      levels: z.tuple(levels as []),
      uniform: z.object({ degradation: size, diffusedEps: size, epsGrowth: size, frozen }),
      exhausted: z.boolean(),
    });
    checkShape(schema, state, "engine");
  }

  static restore(scenario: Scenario, backend: Backend, state: LayersState): LayersEngine {
    const engine = new LayersEngine(scenario, backend, Math.max(mostLayers(scenario), state.places)).resume(state);
    const { stack, fields } = engine;
    const load = (arrays: Saved, saved: Saved = {}): void => {
      for (const [name, values] of Object.entries(arrays)) values.set(saved[name] ?? []);
    };
    load({ dead: stack.dead, breathing: stack.breathing }, state.layers);
    load(stack.oxygen, state.oxygen);
    for (const [drug, { name }] of scenario.drugs.entries())
      load(stack.drugs[drug], state.levels[state.drugs.findIndex((saved) => saved.name === name)]);
    Object.assign(fields.uniform, state.uniform);
    engine.resolution.exhausted = state.exhausted;
    stack.measure();
    fields.deposit();
    return engine;
  }

  get degradation(): number {
    return this.fields.uniform.degradation;
  }

  adapt(before: Scenario): void {
    const bearing = ({ oxygen, parameters, solver, strains, drugs }: Scenario): unknown => [
      ...[oxygen, parameters, solver, strains],
      drugs.map(({ name, diffusivity, binding }) => ({ name, diffusivity, binding })),
    ];
    if (!firstDifference(bearing(before), bearing(this.scenario))) return;
    this.fields.settle();
    this.resolve(this.curves.map((curve) => curve.level(this.time)));
  }

  override layers(): LayerRecord {
    const { stack, cohorts, time } = this;
    const { count, drugs } = stack;
    const all = new Float32Array((2 + drugs.length) * count);
    const part = (index: number, values: Float64Array, scale: number): Float32Array => {
      for (let layer = 0; layer < count; layer++) all[index * count + layer] = scale * values[layer];
      return all.subarray(index * count, (index + 1) * count);
    };
    for (let layer = 0; layer < count; layer++)
      all[layer] = cohorts.arrays.shared.live[layer] / (cohorts.arrays.shared.live[layer] + stack.dead[layer]);
    return {
      time_h: time,
      top_um: this.tops(),
      live: all.subarray(0, count),
      oxygen: part(1, stack.oxygen.values, this.scenario.oxygen.bulk),
      drugs: drugs.map((drug, index) =>
        part(2 + index, drug.values, "held" in drug ? 1 : this.curves[index].level(time)),
      ),
    };
  }

  snapshot(): Snapshot {
    return columnSnapshot(this, this.layers(), this.fields.uniform.diffusedEps);
  }

  override notes(): string[] {
    const coarse = `This film needed more than ${this.stack.most} layers, so its error may be above solver.tolerance.`;
    return [...super.notes(), ...(this.resolution.exhausted ? [coarse] : [])];
  }

  override capture(): LayersState {
    const { dead, breathing, oxygen, drugs, count } = this.stack;
    const save = (arrays: Saved): Saved =>
      Object.fromEntries(Object.entries(arrays).map(([name, values]) => [name, values.subarray(0, count)]));
    return {
      ...super.capture(),
      layers: save({ dead, breathing }),
      oxygen: save(oxygen),
      levels: drugs.map(save),
      uniform: this.fields.uniform,
      exhausted: this.resolution.exhausted,
    };
  }

  protected filmFigures(): FilmFigures {
    return {
      eps_diffused_mg_l: rounded(this.fields.uniform.diffusedEps, 9),
      height_um: rounded(this.stack.height, 9),
      coverage: 1,
      oxygen_depth_um: rounded(this.fields.oxygenDepth(), 4),
    };
  }

  protected drugLevels(drug: number, bulk: number): { mean: number; bound: number } {
    const { values } = this.stack.drugs[drug];
    const { binding } = this.scenario.drugs[drug];
    if (!binding) return { mean: bulk * this.stack.mean(values), bound: 0 };
    const bound = values.subarray(0, this.stack.count).map((free) => boundAt(binding, free));
    return { mean: this.stack.mean(values), bound: this.stack.mean(bound) };
  }

  private tops(): Float64Array {
    const tops = this.stack.thickness.slice(0, this.stack.count);
    for (let layer = 1; layer < tops.length; layer++) tops[layer] += tops[layer - 1];
    return tops;
  }

  /** The dead keep their room, and their oxygen demand halves every `deadRespirationHalfLife`. */
  private bury(hours: number): void {
    const { dead, breathing, count } = this.stack;
    const { died } = this.cohorts.arrays.shared;
    const fading = (-Math.LN2 * hours) / this.scenario.parameters.deadRespirationHalfLife;
    const [kept, fresh] = [Math.exp(fading), Math.expm1(fading) / fading];
    for (let layer = 0; layer < count; layer++) {
      const demand = kept * breathing[layer] + fresh * died[layer];
      breathing[layer] = demand > 1e-100 ? demand : 0;
      dead[layer] += died[layer];
    }
    this.stack.measure();
    if (!(this.stack.height < GREATEST_HEIGHT))
      throw new RoomError("The film has grown beyond any number. Set detachment.erosion or detachment.maxHeight.");
  }

  /** dz/dt = −erosion z² has the solution z/(1 + erosion z t). */
  private detach(hours: number, maxHeight = Number.POSITIVE_INFINITY): void {
    const { height, count } = this.stack;
    const eroded = height / (1 + this.scenario.detachment.erosion * height * hours);
    this.tally.detached += this.stack.cut(Math.min(eroded, maxHeight));
    this.upset ||= this.stack.count < count - 1;
  }

  /** As often as the fastest rate can change a cell by two fifths. A drug that binds has a front, which may move faster than that. */
  private isDue({ end }: Step): boolean {
    const turn = (time: number): number => partsFor(this.pace / 2, time * (1 + 1e-9));
    return this.upset || turn(end) > turn(this.time) || this.stack.drugs.some((drug) => "held" in drug);
  }

  private resolve(bulks: readonly number[]): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const again = this.resolution.adjust(bulks, round === 0);
      this.fields.settle();
      if (!again) break;
    }
    this.upset = false;
  }
}
