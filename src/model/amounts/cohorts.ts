// In broth and in layers, a strain in one place is one cell with an amount N. The kernels step the cell.
import type { Backend, CellConstants, Kernels } from "../../kernels/interface.ts";
import type { Arrays } from "../../kernels/layout.ts";
import { CELL, CellFlag, DRUG, present } from "../../kernels/state.ts";
import type { Scenario } from "../../scenario/types.ts";
import {
  actionOf,
  cellConstants,
  equilibriumRatios,
  needsOf,
  setExchange,
  setTraits,
  stepCells,
} from "../common/cells.ts";

/** v, which stays at the mean of its starting range. */
export const volumeOf = ({ initial: { volume } }: Scenario): number =>
  Array.isArray(volume) ? (volume[0] + volume[1]) / 2 : volume;

/** What all cultures that are stepped together must share. Cells read oxygen as C/K, and drugs in mg/l. */
const sharedConstants = (scenario: Scenario): CellConstants =>
  Object.assign(cellConstants(scenario), {
    hasStrains: true,
    oxygenSaturation: 1,
    conductance: 0,
    leastMaintenance: 0,
  });

const inFours = (count: number): number => (count + 3) & ~3;

export class Cohorts {
  readonly kernels: Kernels;
  readonly arrays: Arrays;
  /** Cells in each place: the wild type, then each strain. */
  readonly strains: number;
  /** Places in use. */
  places = 0;
  /** The states that are averaged when amounts are pooled. */
  readonly mixed: readonly Float32Array[];
  private readonly scenarios: readonly Scenario[];
  private exchangeHours = Number.NaN;

  /** Room for `most` places, which have one scenario between them or one each. */
  constructor(scenarios: readonly Scenario[], backend: Backend, most: number) {
    const [first] = scenarios;
    const strains = 1 + first.strains.length;
    const [places, kinds] = [inFours(most), scenarios.length * strains];
    const room = {
      grids: [],
      cell: (places + 4) * strains,
      tile: places,
      node: places,
      strain: kinds,
      parent: 0,
      colony: 0,
      row: 32,
    };
    this.scenarios = scenarios;
    this.strains = strains;
    const needs = needsOf({ ...first, strains: scenarios.flatMap((scenario) => scenario.strains) });
    this.kernels = backend.create({ room, ...needs }, sharedConstants(first));
    this.kernels.setDrugs(first.drugs.map((drug) => actionOf(drug, false, 1)));
    this.arrays = this.kernels.arrays;
    const { cells, shared, drugs } = this.arrays;
    this.mixed = [...present(CELL, cells), ...drugs.flatMap((drug) => present(DRUG, drug))]
      .filter(([, , { mixes }]) => mixes)
      .map(([, values]) => values as Float32Array);
    shared.mixedStates.set(this.mixed.map(({ byteOffset }) => byteOffset));
    for (const [index, scenario] of scenarios.entries()) setTraits(this.arrays, scenario, index * strains);
    for (let place = 0, cell = 0; place < places; place++) {
      const scenario = this.scenarioAt(place);
      shared.ownConductance[place] = scenario.parameters.conductance;
      for (let drug = 0; drug < drugs.length; drug++)
        drugs[drug].ownInhibition[place] = scenario.drugs[drug].inhibition;
      for (let strain = 0; strain < strains; strain++, cell++) {
        cells.tile[cell] = cells.node[cell] = place;
        cells.strain[cell] = (place % scenarios.length) * strains + strain;
      }
    }
    cells.threshold.fill(Number.POSITIVE_INFINITY);
  }

  /** Adds a place that holds `amount` cells in the scenario's shares, with all that does not depend on a field. */
  seed(amount: number): void {
    const { cells } = this.arrays;
    const scenario = this.scenarioAt(this.places);
    const fractions = scenario.strains.map(({ fraction }) => fraction);
    const others = fractions.reduce((sum, fraction) => sum + fraction, 0);
    // Shares that add up to 1 but for rounding leave no wild type.
    [others > 1 - 1e-15 ? 0 : 1 - others, ...fractions].forEach((fraction, strain) => {
      const cell = this.places * this.strains + strain;
      cells.amount[cell] = (amount * fraction) / Math.max(1, others);
      cells.flags[cell] = CellFlag.live;
      cells.volume[cell] = volumeOf(scenario);
      cells.hazard[cell] = scenario.initial.hazard;
      cells.aging[cell] = scenario.initial.aging;
      cells.acclimation[cell] = scenario.initial.acclimation;
    });
    this.count(this.places++);
  }

  /** e(0) = energyScale × f, and the types, once oxygen is known. */
  energise(): void {
    const { cells, shared } = this.arrays;
    for (let cell = 0; cell < this.places * this.strains; cell++) {
      const supply = shared.oxygen[cells.tile[cell]];
      cells.energy[cell] = (this.scenarioAt(cells.tile[cell]).initial.energyScale * supply) / (1 + supply);
    }
    this.stepCells(0);
  }

  /** c(0) = C_a × influx/efflux where the scenario says so, once the drugs' levels are known. */
  loadDrugs(): void {
    for (let place = 0; place < this.places; place++) {
      const scenario = this.scenarioAt(place);
      if (scenario.initial.drugLoad !== "equilibrium") continue;
      this.arrays.drugs.forEach(({ field, inside }, drug) => {
        const levels = equilibriumRatios(scenario.drugs[drug], scenario).map((ratio) => ratio * field[place]);
        inside.set(levels, place * this.strains);
      });
    }
  }

  get population(): { count: number; nodes: number; depth: number } {
    return { count: inFours(this.places * this.strains), nodes: inFours(this.places), depth: 0 };
  }

  step(hours: number): void {
    this.stepCells(hours);
    this.kernels.stepAmounts(this.places, this.strains, hours);
  }

  /** Sets `live` from the amounts, as the kernels add them up. */
  count(place: number): void {
    const { cells, shared } = this.arrays;
    let live = 0;
    for (let cell = (place + 1) * this.strains - 1; cell >= place * this.strains; cell--) live += cells.amount[cell];
    shared.live[place] = live;
  }

  private stepCells(hours: number): void {
    // Steps differ in their last digits, which the kernels do not see.
    const rounded = Math.fround(hours);
    if (rounded !== this.exchangeHours) {
      for (const [index, scenario] of this.scenarios.entries())
        setExchange(this.arrays, scenario, rounded, index * this.strains);
      this.exchangeHours = rounded;
    }
    stepCells(this.kernels, this.population, hours, 1);
  }

  private scenarioAt(place: number): Scenario {
    return this.scenarios[place % this.scenarios.length];
  }
}
