// The engine of each system.
import type { Backend } from "../kernels/interface.ts";
import type { Scenario, SystemName } from "../scenario/types.ts";
import { BrothEngine } from "./broth/engine.ts";
import type { Engine, EngineState } from "./common/engine.ts";
import { LatticeEngine } from "./lattice/engine.ts";
import { LayersEngine } from "./layers/engine.ts";

interface System {
  start(scenario: Scenario, backend: Backend): Engine;
  /** Whether a checkpoint's state is whole, and one of this scenario. Throws an InputError if it is not. */
  check(scenario: Scenario, state: unknown): void;
  restore(scenario: Scenario, backend: Backend, state: EngineState): Engine;
}

const SYSTEMS: Readonly<Record<SystemName, System>> = {
  lattice: LatticeEngine,
  layers: LayersEngine,
  broth: BrothEngine,
};

export const systemOf = ({ system }: Scenario): System => SYSTEMS[system];

export const startEngine = (scenario: Scenario, backend: Backend): Engine =>
  systemOf(scenario).start(scenario, backend);
