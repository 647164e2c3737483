// A flat film as a stack of layers, bottom first. A layer keeps its cells, so growth lifts all above it and nothing
// is smeared between depths. Amounts are in CFU/cm².

import { CELL, type Column, DRUG, present } from "../../kernels/state.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Cohorts } from "../amounts/cohorts.ts";
import { columns } from "../amounts/columns.ts";
import { carried } from "../amounts/engine.ts";
import { CELLS_PER_MICRON } from "../common/cells.ts";

/** A field that is steady at each moment, over its bulk level, and its relative rate of change in each layer. */
export type Steady = { readonly values: Float64Array; readonly trend: Float64Array };
/** A drug that binds: its free level in mg/l, and all that each layer holds of it, in mg/l × µm. */
export type Bound = { readonly values: Float64Array; readonly held: Float64Array };

/** An array with `width` values for each layer. */
interface Quantity {
  readonly values: Column;
  readonly width: number;
}

/** Of two slopes, the gentler; 0 at a peak or a trough. So splitting makes no new extreme. */
const gentler = (below: number, above: number): number =>
  below * above > 0 ? (Math.abs(below) < Math.abs(above) ? below : above) : 0;

export class Stack {
  readonly cohorts: Cohorts;
  readonly most: number;
  readonly boundaryLayer: number;
  /** µm. It follows from the amounts. */
  readonly thickness: Float64Array;
  height = 0;
  readonly dead: Float64Array;
  /** The dead, each counted by the share of its oxygen demand that is left. */
  readonly breathing: Float64Array;
  readonly oxygen: Steady;
  readonly drugs: readonly (Steady | Bound)[];
  /** What adds up when layers are joined; what is averaged over their thickness; and over each strain's cells. */
  private readonly amounts: readonly Quantity[];
  private readonly levels: readonly Quantity[];
  private readonly states: readonly Quantity[];
  private readonly all: readonly Quantity[];

  constructor(cohorts: Cohorts, { drugs, film }: Scenario, most: number) {
    const [thickness, dead, breathing, values, trend, ...rest] = columns(5 + 2 * drugs.length, most);
    this.cohorts = cohorts;
    this.most = most;
    this.boundaryLayer = film.boundaryLayer;
    this.thickness = thickness;
    this.dead = dead;
    this.breathing = breathing;
    this.oxygen = { values, trend };
    this.drugs = drugs.map(({ binding }, drug) =>
      binding
        ? { values: rest[2 * drug], held: rest[2 * drug + 1] }
        : { values: rest[2 * drug], trend: rest[2 * drug + 1] },
    );
    const { cells } = cohorts.arrays;
    const ofLayer = (values: Column): Quantity => ({ values, width: 1 });
    const ofCells = (values: Column): Quantity => ({ values, width: cohorts.strains });
    const held = this.drugs.flatMap((drug) => ("held" in drug ? [drug.held] : []));
    this.amounts = [ofCells(cells.amount), ...[dead, breathing, ...held].map(ofLayer)];
    this.levels = [values, trend, ...rest.filter((array) => !held.includes(array))].map(ofLayer);
    this.states = cohorts.mixed.map(ofCells);
    const ofEveryCell = carried([
      ...present(CELL, cells),
      ...cohorts.arrays.drugs.flatMap((drug) => present(DRUG, drug)),
    ]);
    this.all = [
      ...ofEveryCell.map(([, values]) => ofCells(values)),
      ...[thickness, cohorts.arrays.shared.live, dead, breathing, values, trend, ...rest].map(ofLayer),
    ];
  }

  get count(): number {
    return this.cohorts.places;
  }

  /** Sets each thickness, and the height, from the amounts. */
  measure(): void {
    const { thickness, dead, count } = this;
    const { live } = this.cohorts.arrays.shared;
    let height = 0;
    for (let layer = 0; layer < count; layer++) {
      thickness[layer] = (live[layer] + dead[layer]) / CELLS_PER_MICRON;
      height += thickness[layer];
    }
    this.height = height;
  }

  /** The mean of a field over the film. */
  mean(values: Float64Array): number {
    let total = 0;
    for (let layer = 0; layer < this.count; layer++) total += values[layer] * this.thickness[layer];
    return total / this.height;
  }

  /** A field at the film's surface, given that it is `outside` beyond the boundary layer. */
  atSurface(values: Float64Array, outside: number): number {
    const [top, thickness] = [values[this.count - 1], this.thickness[this.count - 1]];
    return top + ((outside - top) * thickness) / (thickness + 2 * this.boundaryLayer);
  }

  /** Removes all above `height`, and returns the live cells in it. */
  cut(height: number): number {
    const { thickness, cohorts } = this;
    let [excess, lost] = [this.height - height, 0];
    if (excess <= 0) return 0;
    // A sliver that rounding would leave goes too.
    for (; this.count > 1 && thickness[this.count - 1] * (1 - 1e-9) <= excess; cohorts.places--) {
      excess -= thickness[this.count - 1];
      lost += cohorts.arrays.shared.live[this.count - 1];
    }
    const top = this.count - 1;
    const kept = Math.min(1, top === 0 ? height / thickness[0] : 1 - excess / thickness[top]);
    lost += (1 - kept) * cohorts.arrays.shared.live[top];
    for (const { values, width } of this.amounts)
      for (let at = top * width; at < (top + 1) * width; at++) values[at] *= kept;
    cohorts.count(top);
    this.measure();
    return lost;
  }

  /** Halves a layer along the slopes that its neighbours show: of the logarithm, for an amount. Amounts are conserved. */
  split(layer: number): void {
    const { thickness } = this;
    const inner = layer > 0 && layer < this.count - 1;
    this.shift(layer, layer + 1);
    const own = thickness[layer];
    // Half the layer's thickness, over the distance to each neighbour's centre.
    const [down, up] = inner ? [own / (own + thickness[layer - 1]), own / (own + thickness[layer + 2])] : [0, 0];
    for (const { values, width } of this.amounts) {
      for (let at = layer * width; at < (layer + 1) * width; at++) {
        const whole = values[at];
        const density = (other: number): number =>
          Math.log((values[at + other * width] * own) / (thickness[layer + other] * whole));
        const rise = inner && whole > 0 ? gentler(-density(-1) * down, density(2) * up) : 0;
        values[at] = whole / (1 + Math.exp(rise));
        values[at + width] = whole / (1 + Math.exp(-rise));
      }
    }
    for (const { values, width } of inner ? [...this.levels, ...this.states] : []) {
      for (let at = layer * width; at < (layer + 1) * width; at++) {
        const rise = gentler((values[at] - values[at - width]) * down, (values[at + 2 * width] - values[at]) * up);
        values[at] -= rise / 2;
        values[at + width] += rise / 2;
      }
    }
    this.recount(layer);
    this.recount(layer + 1);
  }

  /** Joins a layer and the one above it. */
  merge(layer: number): void {
    const { thickness, cohorts } = this;
    const { amount, flags } = cohorts.arrays.cells;
    const share = thickness[layer + 1] / (thickness[layer] + thickness[layer + 1]);
    for (const { values } of this.levels) values[layer] += share * (values[layer + 1] - values[layer]);
    for (
      let cell = layer * cohorts.strains, above = cell + cohorts.strains;
      cell < (layer + 1) * cohorts.strains;
      cell++, above++
    ) {
      const upper = amount[above] > 0 ? amount[above] / (amount[cell] + amount[above]) : 0;
      for (const { values } of this.states) values[cell] += upper * (values[above] - values[cell]);
      if (upper > 0.5) flags[cell] = flags[above];
    }
    for (const { values, width } of this.amounts)
      for (let at = layer * width; at < (layer + 1) * width; at++) values[at] += values[at + width];
    this.shift(layer + 2, layer + 1);
    this.recount(layer);
  }

  /** Moves the layers from `from` upward, so that they start at `to`. */
  private shift(from: number, to: number): void {
    for (const { values, width } of this.all) values.copyWithin(to * width, from * width, this.count * width);
    this.cohorts.places += to - from;
  }

  private recount(layer: number): void {
    this.cohorts.count(layer);
    this.thickness[layer] = (this.cohorts.arrays.shared.live[layer] + this.dead[layer]) / CELLS_PER_MICRON;
  }
}
