// How thick each layer may be. Giving a whole layer the value at its centre is wrong by about a twelfth of the square
// of the relative change across it. So the tolerance sets a largest change, for each quantity that the cells feel
// or remember, and each is measured on a scale that counts it by how much it matters.
import type { Drug, Scenario } from "../../scenario/types.ts";
import { columns } from "../amounts/columns.ts";
import type { Stack } from "./stack.ts";

const largestChange = ({ solver }: Scenario): number => Math.sqrt(12 * solver.tolerance);

/** Far more than any film has needed. */
export const mostLayers = (scenario: Scenario): number => Math.ceil(60 / largestChange(scenario));

/** A layer may be thicker than its neighbour by this share of the distance, which also refines ahead of a front. */
const GRADING = 0.4;
/** Two layers are joined only if the result is this far within what is allowed, so that it is not split again at once. */
const MERGE_MARGIN = 0.9;
/** µm for each unit of the largest change: the least thickness for a field, and for the cells, whose states may jump. */
const FINEST = { field: 0.1, cells: 10 };
/** An e-fold in a field's far tail counts for this much, down to where it stops mattering. */
const OXYGEN_TAIL = 0.12;
const DRUG_TAIL = 0.4;
const DENSITY_SCALE = 1.5;

/** Well below any level at which the drug does something. */
const idleLevel = ({ referenceConcentration, inhibition, kill, saturation, binding }: Drug): number =>
  0.1 *
  Math.min(
    referenceConcentration,
    inhibition,
    ...[kill, saturation, binding].map((curve) => curve?.halfMax ?? inhibition),
  );

export class Resolution {
  /** Whether a layer that should have been split could not be. */
  exhausted = false;
  private readonly stack: Stack;
  private readonly scenario: Scenario;
  private readonly change: number;
  private readonly idleLevels: number[];
  private readonly measure: Float64Array;
  private readonly weight: Float64Array;
  /** At the face above each layer: the largest change in a field's measure, and in the cells'. */
  private readonly fieldJumps: Float64Array;
  private readonly cellJumps: Float64Array;
  private readonly allowed: Float64Array;

  constructor(scenario: Scenario, stack: Stack) {
    this.stack = stack;
    this.scenario = scenario;
    this.change = largestChange(scenario);
    this.idleLevels = scenario.drugs.map(idleLevel);
    [this.measure, this.weight, this.fieldJumps, this.cellJumps, this.allowed] = columns(5, stack.most);
  }

  /** Equal layers to start from. */
  get fewest(): number {
    return Math.ceil(1 / this.change);
  }

  /**
   * Splits the layers that are too thick, and joins those that need not be apart, if `merging`.
   * Returns whether a layer was so far off that its halves should be judged too.
   */
  adjust(bulks: readonly number[], merging: boolean): boolean {
    const { stack, allowed } = this;
    const { thickness } = stack;
    this.setAllowed(bulks);
    let again = false;
    // From the top, so that the layers still to be judged stay in their places.
    for (let layer = stack.count - 1; layer >= 0; layer--) {
      if (thickness[layer] > allowed[layer]) {
        this.exhausted ||= stack.count === stack.most;
        if (stack.count === stack.most) continue;
        again ||= thickness[layer] > 1.5 * allowed[layer];
        stack.split(layer);
      } else if (
        merging &&
        layer > 0 &&
        thickness[layer] + thickness[layer - 1] < MERGE_MARGIN * Math.min(allowed[layer], allowed[layer - 1])
      ) {
        stack.merge(--layer);
      }
    }
    stack.measure();
    return again;
  }

  private setAllowed(bulks: readonly number[]): void {
    const { fieldJumps, cellJumps, allowed, change } = this;
    const { thickness, count, height } = this.stack;
    fieldJumps.fill(0, 0, count);
    cellJumps.fill(0, 0, count);
    this.judgeOxygen();
    for (let drug = 0; drug < bulks.length; drug++) this.judgeDrug(drug, bulks[drug]);
    this.judgeCells();
    // Against a great height, a thinner layer would be lost in rounding.
    const finest = Math.max(FINEST.field, 1e-9 * height);
    let below = change * height;
    for (let layer = 0; layer < count; layer++) {
      const distance = layer + 1 < count ? (thickness[layer] + thickness[layer + 1]) / 2 : thickness[layer] / 2;
      const forFields = Math.max(finest, distance / fieldJumps[layer]);
      const above = change * Math.min(height, forFields, Math.max(FINEST.cells, finest, distance / cellJumps[layer]));
      allowed[layer] = Math.min(below, above);
      below = above;
    }
    for (let layer = 1; layer < count; layer++)
      allowed[layer] = Math.min(
        allowed[layer],
        allowed[layer - 1] + (GRADING * (thickness[layer] + thickness[layer - 1])) / 2,
      );
    for (let layer = count - 2; layer >= 0; layer--)
      allowed[layer] = Math.min(
        allowed[layer],
        allowed[layer + 1] + (GRADING * (thickness[layer] + thickness[layer + 1])) / 2,
      );
  }

  /** Takes in the jumps of `measure`. */
  private judge(jumps: Float64Array): void {
    const { measure } = this;
    for (let layer = 0, last = this.stack.count - 1; layer < last; layer++) {
      const jump = Math.abs(measure[layer + 1] - measure[layer]);
      if (jump > jumps[layer]) jumps[layer] = jump;
    }
  }

  /** The same for a field, which is `outside` beyond the boundary layer. */
  private judgeField(values: Float64Array, outside: number, measureOf: (value: number) => number): void {
    const { count } = this.stack;
    const top = count - 1;
    for (let layer = 0; layer < count; layer++) this.measure[layer] = measureOf(values[layer]);
    this.judge(this.fieldJumps);
    const surface = this.stack.atSurface(values, outside);
    this.fieldJumps[top] = Math.max(this.fieldJumps[top], Math.abs(measureOf(surface) - this.measure[top]));
  }

  /** The field itself, f, which sets growth, and the tail in which cells change their type. */
  private judgeOxygen(): void {
    const { oxygen, parameters } = this.scenario;
    if (oxygen.bulk === 0) return;
    const saturation = oxygen.bulk / parameters.oxygenHalfSaturation;
    const floor = Math.max(1e-9, parameters.epsEnergyMin / 2);
    this.judgeField(this.stack.oxygen.values, 1, (u) => {
      const f = (saturation * u) / (1 + saturation * u);
      return 0.7 * Math.sqrt(u) + 0.7 * f + OXYGEN_TAIL * Math.log(f + floor);
    });
  }

  private judgeDrug(drug: number, bulk: number): void {
    const field = this.stack.drugs[drug];
    const [scale, outside] = "held" in field ? [1, bulk] : [bulk, 1];
    const idle = this.idleLevels[drug];
    // A field that is all but uniform needs no logarithms.
    if (scale === 0 || ("trend" in field && field.values[0] > 1 - this.change)) return;
    this.judgeField(field.values, outside, (value) => DRUG_TAIL * Math.log(scale * value + idle));
  }

  /**
   * Each strain's density, on a scale that still sees survivors a few logs below its best layer, since regrowth may
   * start from them. Then the states of the commonest cells, where many live.
   */
  private judgeCells(): void {
    const { measure, weight, cellJumps } = this;
    const { cohorts } = this.stack;
    const { strains } = cohorts;
    const { cells, shared, drugs } = cohorts.arrays;
    let commonest = 0;
    for (let strain = 0, most = 0; strain < strains; strain++) {
      const total = this.densities(cells.amount, strain, strains, DENSITY_SCALE, measure);
      if (total > most) [commonest, most] = [strain, total];
      this.judge(cellJumps);
    }
    this.densities(shared.live, 0, 1, 1, weight);
    for (const values of [cells.energy, cells.acclimation, cells.hazard, ...drugs.map(({ adaptation }) => adaptation)])
      if (values.length > 0) this.judgeState(values, commonest);
  }

  /** Puts `scale` × the fourth root of each layer's density, over the greatest, into `into`. Returns the total. */
  private densities(amounts: Float64Array, first: number, stride: number, scale: number, into: Float64Array): number {
    const { thickness, count } = this.stack;
    let total = 0;
    let most = Number.MIN_VALUE;
    for (let layer = 0; layer < count; layer++) {
      total += amounts[first + layer * stride];
      into[layer] = Math.sqrt(Math.sqrt(amounts[first + layer * stride] / thickness[layer]));
      if (into[layer] > most) most = into[layer];
    }
    for (let layer = 0, factor = total > 0 ? scale / most : 0; layer < count; layer++) into[layer] *= factor;
    return total;
  }

  private judgeState(values: Float32Array, strain: number): void {
    const { weight, cellJumps } = this;
    const { count, cohorts } = this.stack;
    const { strains } = cohorts;
    let most = 0;
    for (let cell = strain; cell < count * strains; cell += strains) if (values[cell] > most) most = values[cell];
    for (let layer = 0, cell = strain; most > 0 && layer + 1 < count; layer++, cell += strains) {
      const jump =
        (Math.min(weight[layer], weight[layer + 1]) * Math.abs(values[cell + strains] - values[cell])) / most;
      if (jump > cellJumps[layer]) cellJumps[layer] = jump;
    }
  }
}
