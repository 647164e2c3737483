// The scenarios shipped in examples/paper, and the runs made from them.
import ceftazidime from "../../examples/paper/ceftazidime.yaml?raw";
import colistin from "../../examples/paper/colistin.yaml?raw";
import drugField from "../../examples/paper/drug-field.yaml?raw";
import epsProduction from "../../examples/paper/eps-production.yaml?raw";
import equilibrium from "../../examples/paper/equilibrium.yaml?raw";
import lowEnergy from "../../examples/paper/low-energy.yaml?raw";
import noise from "../../examples/paper/noise.yaml?raw";
import untreated from "../../examples/paper/untreated.yaml?raw";
import { InputError } from "../scenario/errors.ts";
import { applyOverrides } from "../scenario/overrides.ts";
import { resolveScenario } from "../scenario/resolve.ts";
import { parseYaml } from "../scenario/text.ts";
import type { Scenario } from "../scenario/types.ts";

export const SCENARIO_FILES = {
  equilibrium,
  noise,
  "drug-field": drugField,
  untreated,
  "low-energy": lowEnergy,
  ceftazidime,
  "eps-production": epsProduction,
  colistin,
};

export type Setting = readonly [path: string, value: unknown];

/** One run: a shipped scenario, and the dotted paths in which the run differs from it. */
export interface Recipe {
  readonly file: keyof typeof SCENARIO_FILES;
  readonly set?: (scenario: Scenario) => Readonly<Record<string, unknown>>;
}

/** The other keys are what the claims are about, so a change to them would test nothing. */
const OPEN_TO_CHANGE = /^((parameters|solver)\.\w+|film\.tile|seed|step)$/;

/** The user's settings come first, so that a run that varies one of them varies the user's value. */
export function scenarioOf({ file, set }: Recipe, settings: readonly Setting[]): Scenario {
  const closed = settings.find(([path]) => !OPEN_TO_CHANGE.test(path.trim()));
  if (closed)
    throw new InputError(
      `--set ${closed[0]}: is fixed by the paper's experiments. Only parameters.NAME, film.tile, step, seed and solver.tolerance can be changed.`,
    );
  const scenario = resolveScenario(applyOverrides(parseYaml(SCENARIO_FILES[file]), settings));
  return set ? resolveScenario(applyOverrides(scenario, Object.entries(set(scenario)))) : scenario;
}
