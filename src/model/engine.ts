// The step loop: oxygen → ε and C_e → drugs → cells → rules. Oxygen is solved as soon as the rules have run,
// which is the same sequence, so that between steps it matches the cells.
import type { Backend } from "../kernels/interface.ts";
import { type Convergence, forget, unknownConvergence } from "../kernels/steady.ts";
import { firstDifference } from "../scenario/compare.ts";
import { InputError } from "../scenario/errors.ts";
import type { Scenario } from "../scenario/types.ts";
import { stepCells } from "./cells.ts";
import { bulkCurve, type Curve } from "./dosing.ts";
import { advanceClosedFields, solveDrug, solveOxygen, updateOxygen } from "./fields.ts";
import { loadDrug, populate, setEnergies, startDrugField } from "./populate.ts";
import { chooseDepth, deepestAllowed, refine } from "./resolution.ts";
import { death } from "./rules/death.ts";
import { division } from "./rules/division.ts";
import type { Film, Rule } from "./rules/rule.ts";
import { startingShape } from "./shapes.ts";
import { World } from "./world.ts";
import { captureWorld, restoreWorld, type WorldState } from "./world-state.ts";

const RULES: readonly Rule[] = [death, division];

export type Phase = "closed fields" | "drugs" | "cells" | "rules" | "deposit" | "oxygen";

export interface EngineState {
  readonly time: number;
  readonly steps: number;
  readonly tally: Film["tally"];
  readonly extinctAt: number | null;
  /** Oxygen's, then each drug's. */
  readonly convergence: readonly Convergence[];
  readonly world: WorldState;
}

export class Engine implements Film {
  world: World;
  /** Hours. */
  time = 0;
  steps = 0;
  readonly tally: Film["tally"];
  extinctAt: number | null = null;
  /** Each drug's bulk level over time. */
  curves: Curve[];
  /** Called as each phase of a step ends; the benchmark times them with it. */
  onPhase?: (phase: Phase) => void;
  private convergence: Convergence[];

  private constructor(world: World, tally: Film["tally"]) {
    this.world = world;
    this.tally = tally;
    this.curves = world.scenario.drugs.map((drug) => bulkCurve(drug.dosing));
    this.convergence = Array.from({ length: 1 + this.curves.length }, unknownConvergence);
  }

  static start(scenario: Scenario, backend: Backend): Engine {
    const world = new World(scenario, backend, startingShape(scenario.film, scenario.seed));
    if (world.lattice.height === 0)
      throw new InputError("film: no tile has its centre inside the mound. Use a smaller film.tile.");
    chooseDepth(world);
    populate(world);
    const engine = new Engine(world, { initial: world.slots, births: 0, deaths: 0 });
    solveOxygen(world);
    setEnergies(world);
    const bulks = engine.curves.map((curve) => curve.level(0));
    for (const drug of bulks.keys()) startDrugField(world, drug);
    // Types and growth rates come first, since the drugs' sinks depend on them.
    stepCells(world, bulks, 0);
    world.kernels.deposit(world.population);
    bulks.forEach((bulk, drug) => {
      solveDrug(world, drug, bulk, scenario.step, engine.convergence[1 + drug]);
      if (scenario.initial.drugLoad === "equilibrium") loadDrug(world, drug, bulk);
    });
    return engine;
  }

  static restore(scenario: Scenario, backend: Backend, state: EngineState): Engine {
    const world = restoreWorld(scenario, backend, state.world);
    world.kernels.deposit(world.population);
    const engine = new Engine(world, { ...state.tally });
    const saved = scenario.drugs.map(({ name }) => state.world.drugs.findIndex((drug) => drug.name === name));
    engine.convergence = [
      state.convergence[0],
      ...saved.map((at) => (at < 0 ? unknownConvergence() : state.convergence[1 + at])),
    ].map((known) => ({ ...known }));
    return Object.assign(engine, { time: state.time, steps: state.steps, extinctAt: state.extinctAt });
  }

  /** For a world that was restored under another scenario than `before`. */
  adapt(before: Scenario): void {
    const { world } = this;
    const { oxygen, parameters } = world.scenario;
    while (world.depth > deepestAllowed(world)) refine(world);
    world.kernels.deposit(world.population);
    if (oxygen.frozen || !firstDifference([before.oxygen, before.parameters], [oxygen, parameters])) return;
    world.arrays.shared.oxygenTrend.fill(0);
    solveOxygen(world);
  }

  capture(): EngineState {
    const { time, steps, tally, extinctAt, convergence } = this;
    return { time, steps, tally, extinctAt, convergence, world: captureWorld(this.world) };
  }

  /** One step, to the time `end`. */
  advanceTo(end: number): void {
    const { oxygen } = this.world.scenario;
    const { tally, onPhase } = this;
    const hours = end - this.time;
    advanceClosedFields(this.world, hours);
    onPhase?.("closed fields");
    const bulks = this.curves.map((curve) => curve.area(this.time, end) / hours);
    bulks.forEach((bulk, drug) => {
      // A dose at the very end of the step shows in that row, so its field is needed then too.
      const level = Math.max(bulk, this.curves[drug].level(end));
      if (level > 0) solveDrug(this.world, drug, level, hours, this.convergence[1 + drug]);
    });
    onPhase?.("drugs");
    for (const rule of RULES) rule.beforeCells?.(this);
    const events = stepCells(this.world, bulks, hours);
    onPhase?.("cells");
    for (const rule of RULES) rule.afterCells(this, events);
    this.world.settle();
    if (events.divisions > 0) this.convergence.forEach(forget);
    onPhase?.("rules");
    this.world.kernels.deposit(this.world.population);
    onPhase?.("deposit");
    if (!oxygen.frozen && this.extinctAt === null) updateOxygen(this.world, this.convergence[0]);
    onPhase?.("oxygen");
    if (tally.deaths === tally.initial + tally.births) this.extinctAt ??= end;
    this.time = end;
    this.steps++;
  }
}
