// The amount of a bound drug on a tile. What is kept is the free level, from which the amount follows.
import { firstDifference } from "../../scenario/compare.ts";
import type { Scenario } from "../../scenario/types.ts";
import { type Binding, boundAt, freeOf } from "../common/binding.ts";
import { bulkCurve } from "../common/dosing.ts";
import { startDrugField } from "./populate.ts";
import type { World } from "./world.ts";

const amountAt = (binding: Binding, free: number): number => free + boundAt(binding, free);

/** Adds what tile `from` holds of each bound drug to tile `to`. */
export function pourDrugs({ boundDrugs }: World, from: number, to: number): void {
  for (const { field, binding } of boundDrugs)
    field[to] = freeOf(binding, amountAt(binding, field[to]) + amountAt(binding, field[from]));
}

export function halveDrugs({ boundDrugs }: World, tile: number): void {
  for (const { field, binding } of boundDrugs) field[tile] = freeOf(binding, amountAt(binding, field[tile]) / 2);
}

/** What is bound on each tile, in mg/l; null for a drug that does not bind. */
export function boundLevels({ scenario, arrays }: World, drug: number): Float32Array | null {
  const { binding } = scenario.drugs[drug];
  if (!binding) return null;
  const levels = arrays.drugs[drug].field.slice();
  for (let at = 0; at < levels.length; at++) levels[at] = boundAt(binding, levels[at]);
  return levels;
}

/** For a branch at `time` hours that changes how a drug binds: each tile keeps its amount. */
export function rebind(world: World, before: Scenario, time: number): void {
  const { volume } = world.arrays.levels[0];
  for (const [index, { name, binding }] of world.scenario.drugs.entries()) {
    const old = before.drugs.find((drug) => drug.name === name);
    if (!old || !firstDifference([old.binding ?? null], [binding ?? null])) continue;
    if (!binding) startDrugField(world, index);
    const { field } = world.arrays.drugs[index];
    const bulk = bulkCurve(old.dosing).level(time);
    for (let at = 0; binding && at < field.length; at++)
      field[at] = volume[at] * freeOf(binding, old.binding ? amountAt(old.binding, field[at]) : bulk * field[at]);
  }
}
