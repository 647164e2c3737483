// log10 survival of many scenarios at chosen times, with no record kept: what fits and predictions are made of.
import type { Backend } from "../kernels/interface.ts";
import type { Scenario } from "../scenario/types.ts";
import { type Stepping, survivalCurves } from "./amounts/curves.ts";
import { runBroths } from "./broth/batch.ts";
import { LayersEngine } from "./layers/engine.ts";

export type { Stepping };

function runLayers(
  scenario: Scenario,
  times: readonly number[],
  backend: Backend,
  stepping?: Stepping,
  strain?: number,
): Float64Array {
  const engine = LayersEngine.start(scenario, backend);
  const count = (): number => (strain === undefined ? engine.live : engine.amounts[strain]);
  const [initial, counted] = [Float64Array.of(engine.initial), Float64Array.of(count())];
  const advance = (time: number, hours: number): void => {
    engine.advanceTo(time + hours);
    counted[0] = count();
  };
  const [curve] = survivalCurves({ initial, counted, stride: 1, advance }, times, stepping ?? (() => scenario.step));
  engine.release();
  return curve;
}

/**
 * For broth and layers; −Infinity where none is left. Broths run side by side. With `strain` (0 is the wild type), only
 * its cells count, over all those at the start.
 */
export function survivalOf(
  scenarios: readonly Scenario[],
  times: readonly number[],
  backend: Backend,
  stepping?: Stepping,
  strain?: number,
): Float64Array[] {
  const broths = [...scenarios.keys()].filter((index) => scenarios[index].system === "broth");
  const curves: Float64Array[] = [];
  for (const group of runBroths(
    broths.map((index) => scenarios[index]),
    times,
    backend,
    stepping,
    strain,
  ))
    for (const [index, curve] of group) curves[broths[index]] = curve;
  return scenarios.map((scenario, index) => curves[index] ?? runLayers(scenario, times, backend, stepping, strain));
}
