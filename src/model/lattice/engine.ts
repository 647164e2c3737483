// Single cells on tiles. A step is oxygen → ε and C_e → drugs → cells → rules. Oxygen is solved as soon as the
// rules have run, which is the same sequence, so that between steps it matches the cells.
import type { Backend, CellEvents } from "../../kernels/interface.ts";
import { type Convergence, forget, unknownConvergence } from "../../kernels/steady.ts";
import { firstDifference } from "../../scenario/compare.ts";
import { InputError } from "../../scenario/errors.ts";
import type { Scenario } from "../../scenario/types.ts";
import { needsOf } from "../common/cells.ts";
import { Engine, type EngineState, type Stage, type Step } from "../common/engine.ts";
import { type CellTable, tabulateCells } from "../record/cell-table.ts";
import { type RowMaker, rowMaker } from "../record/row.ts";
import type { Snapshot, TimeseriesRow } from "../results.ts";
import { rebind } from "./binding.ts";
import { filmMean, takeCensus } from "./census.ts";
import { advanceBoundDrug, advanceClosedFields, solveDrug, solveOxygen, updateOxygen } from "./fields.ts";
import { latticeNotes } from "./notes.ts";
import { loadDrug, populate, setEnergies, startDrugField } from "./populate.ts";
import { chooseNodes, coarsenIfSmooth, moveToDepth } from "./resolution.ts";
import { breathing } from "./rules/breathing.ts";
import { ceiling } from "./rules/ceiling.ts";
import { death } from "./rules/death.ts";
import { division } from "./rules/division.ts";
import { erosion } from "./rules/erosion.ts";
import type { Film, Rule } from "./rules/rule.ts";
import { sloughing } from "./rules/sloughing.ts";
import { startClocks, switching } from "./rules/switching.ts";
import { startingShape } from "./shapes.ts";
import { takeSnapshot } from "./snapshot.ts";
import { checkLatticeState } from "./soundness.ts";
import { World } from "./world.ts";
import { captureWorld, restoreWorld, type WorldState } from "./world-state.ts";

/** In order. Those that read the kernel's lists come first, since division may replace the world. */
const RULES: readonly Rule[] = [switching, breathing, death, division, erosion, ceiling, sloughing];

export interface LatticeState extends EngineState {
  readonly tally: Film["tally"];
  /** Oxygen's, then each drug's. */
  readonly convergence: readonly Convergence[];
  readonly world: WorldState;
}

export class LatticeEngine extends Engine implements Film {
  world: World;
  readonly tally: Film["tally"];
  readonly makeRow: RowMaker;
  private convergence: Convergence[];
  private events: CellEvents = { deaths: 0, divisions: 0, switches: 0, finite: true };

  stages: readonly Stage[] = [
    { name: "closed fields", run: ({ hours }) => this.advanceClosedFields(hours) },
    { name: "drugs", run: (step) => this.solveDrugs(step) },
    { name: "cells", run: (step) => this.stepCells(step) },
    { name: "rules", run: ({ hours }) => this.applyRules(hours) },
    { name: "deposit", run: () => this.world.kernels.deposit(this.world.population) },
    { name: "oxygen", run: () => this.updateOxygen() },
  ];

  private constructor(world: World, tally: Film["tally"]) {
    super(world.scenario, world.backend.name);
    this.world = world;
    this.tally = tally;
    this.makeRow = rowMaker(world.scenario);
    this.convergence = Array.from({ length: 1 + this.curves.length }, unknownConvergence);
  }

  static start(scenario: Scenario, backend: Backend): LatticeEngine {
    const world = new World(scenario, backend, startingShape(scenario.film, scenario.seed));
    if (world.lattice.height === 0)
      throw new InputError("film: no tile has its centre inside the mound. Use a smaller film.tile.");
    chooseNodes(world);
    populate(world);
    const [initial, startedLive] = [world.lattice.cellTiles, world.slots];
    const tally = { initial, startedLive, births: 0, deaths: initial - startedLive, removed: 0, detached: 0 };
    const engine = new LatticeEngine(world, tally);
    solveOxygen(world);
    setEnergies(world);
    const bulks = engine.curves.map((curve) => curve.level(0));
    for (const drug of bulks.keys()) startDrugField(world, drug);
    // Types and growth rates come first, since the drugs' sinks depend on them.
    world.stepCells(bulks, 0);
    world.kernels.deposit(world.population);
    bulks.forEach((bulk, drug) => {
      if (scenario.drugs[drug].binding) return;
      solveDrug(world, drug, bulk, scenario.step, engine.convergence[1 + drug]);
      if (scenario.initial.drugLoad === "equilibrium") loadDrug(world, drug, bulk);
    });
    return engine;
  }

  static readonly check = checkLatticeState;

  static restore(scenario: Scenario, backend: Backend, state: LatticeState): LatticeEngine {
    const world = restoreWorld(scenario, backend, state.world);
    world.kernels.deposit(world.population);
    const engine = new LatticeEngine(world, { ...state.tally });
    const saved = scenario.drugs.map(({ name }) => state.world.drugs.findIndex((drug) => drug.name === name));
    engine.convergence = [
      state.convergence[0],
      ...saved.map((at) => (at < 0 ? unknownConvergence() : state.convergence[1 + at])),
    ].map((known) => ({ ...known }));
    return engine.resume(state);
  }

  get initial(): number {
    return this.tally.startedLive;
  }

  get degradation(): number {
    return filmMean(this.world.nodeTiles, this.world.arrays.shared.degradation);
  }

  protected get isExtinct(): boolean {
    const { initial, births, deaths, removed } = this.tally;
    return deaths + removed === initial + births;
  }

  census(): TimeseriesRow {
    return takeCensus(this);
  }

  snapshot(): Snapshot {
    return takeSnapshot(this);
  }

  cells(): CellTable {
    const { arrays, slots, grid } = this.world;
    return tabulateCells(arrays, slots, grid);
  }

  adapt(before: Scenario): void {
    const { world } = this;
    const { oxygen, parameters } = world.scenario;
    moveToDepth(world, world.depth);
    if (!needsOf(before).needs.has("switching")) startClocks(world, this.steps);
    rebind(world, before, this.time);
    if (oxygen.frozen || !firstDifference([before.oxygen, before.parameters], [oxygen, parameters])) return;
    solveOxygen(world);
  }

  override notes(): string[] {
    return latticeNotes(this.world);
  }

  override capture(): LatticeState {
    const { tally, convergence } = this;
    return { ...super.capture(), tally, convergence, world: captureWorld(this.world) };
  }

  private advanceClosedFields(hours: number): void {
    if (coarsenIfSmooth(this.world, this.steps)) this.convergence.forEach(forget);
    advanceClosedFields(this.world, hours);
  }

  private solveDrugs({ end, hours, bulks }: Step): void {
    bulks.forEach((bulk, drug) => {
      const known = this.convergence[1 + drug];
      // A dose at the very end of the step shows in that row, so its field is needed then too.
      const level = Math.max(bulk, this.curves[drug].level(end));
      if (this.scenario.drugs[drug].binding) advanceBoundDrug(this.world, drug, bulk, hours, known);
      else if (level > 0) solveDrug(this.world, drug, level, hours, known);
    });
  }

  private stepCells({ hours, bulks }: Step): void {
    for (const rule of RULES) rule.beforeCells?.(this, hours);
    this.events = this.world.stepCells(bulks, hours);
  }

  private applyRules(hours: number): void {
    for (const rule of RULES) rule.afterCells(this, this.events, hours);
    const reshaped = this.world.settle();
    if (reshaped || this.events.divisions > 0) this.convergence.forEach(forget);
  }

  private updateOxygen(): void {
    const { oxygen, parameters } = this.scenario;
    const isTaken = this.extinctAt === null || parameters.deadRespirationHalfLife > 0;
    if (!oxygen.frozen && isTaken)
      updateOxygen(this.world, this.convergence[0], this.tally.births + this.tally.removed > 0);
  }
}
