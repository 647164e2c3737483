// A fit, with the user's film and changes.

import type { LoadOptions } from "../../input/scenario-file.ts";
import { isMapping } from "../../scenario/builders.ts";
import { InputError, quote, suggest, withPlace } from "../../scenario/errors.ts";
import { applyOverrides } from "../../scenario/overrides.ts";
import { presetUnder } from "../../scenario/presets.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import type { Scenario, ScenarioInput } from "../../scenario/types.ts";
import { NO_DOSE, UNNAMED_DRUG } from "../data/study.ts";
import { type Fitted, type OpenSources, resolveFrom } from "../sources.ts";
import { readEnsemble } from "./ensemble.ts";
import type { Question } from "./predict.ts";

export interface QuestionOptions extends LoadOptions {
  /** A film to predict in, as a file or written out. Its cells and its drugs' action are replaced by the fit's. */
  scenario?: string | ScenarioInput;
}

type Mapping = Record<string, unknown>;

/** What says how a drug acts. A film keeps its dosing, diffusivity and binding. */
const OF_THE_FIT = [
  "target",
  "toxicity",
  "referenceConcentration",
  "referenceEnergy",
  "saturation",
  "kill",
  "adaptation",
  "equilibrationRate",
  "inhibition",
];
/** What says how the cells grow and age, in each section. */
const OF_THE_CELLS: Readonly<Record<string, readonly string[]>> = {
  initial: ["hazard", "acclimation"],
  parameters: [
    ...[
      "conductance",
      "maintenanceRate",
      "maxGrowthRate",
      "investmentRatio",
      "acclimationTarget",
      "weibullAcceleration",
    ],
    ...["maturityAging", "epsBaseRate", "epsPerGrowth", "epsEnergyMin", "epsEnergyMax", "attachedEpsFraction"],
  ],
};

/** The fitted drugs, dosed as the film's are. One that the film does not name is not given. */
function drugsIn(
  given: readonly unknown[],
  fitted: Scenario,
  replaced: string[],
  onNote: LoadOptions["onNote"],
): unknown[] {
  const seen = new Set<number>();
  const names = fitted.drugs.map(({ name }) => name.toLowerCase());
  const drugs: unknown[] = fitted.drugs.map((drug) => ({ ...drug, dosing: NO_DOSE }));
  for (const [index, drug] of given.entries()) {
    if (!isMapping(drug)) throw new InputError(`drugs.${index}: expected a set of keys, but found ${quote(drug)}.`);
    const name = String(drug.name).trim().toLowerCase();
    const at = given.length === 1 && names.join() === UNNAMED_DRUG ? 0 : names.indexOf(name);
    if (at < 0 && !presetUnder("laboratory", name) && !OF_THE_FIT.some((key) => key in drug))
      throw new InputError(
        `drugs.${index}.name: ${quote(drug.name)} is not a drug of the fit. ${suggest(name, names)}`,
      );
    if (at < 0) {
      drugs.push(drug);
      continue;
    }
    if (seen.has(at)) throw new InputError(`drugs.${index}.name: ${quote(drug.name)} is given twice.`);
    seen.add(at);
    if (name !== names[at] && drug.name !== undefined)
      onNote?.(`The fit's drug has no name, so it is taken to be the film's ${name}.`);
    const isOwn = ([key]: [string, unknown]): boolean => !OF_THE_FIT.includes(key);
    replaced.push(
      ...Object.entries(drug)
        .filter((entry) => !isOwn(entry))
        .map(([key]) => `drugs.${index}.${key}`),
    );
    drugs[at] = {
      ...fitted.drugs[at],
      dosing: undefined,
      ...Object.fromEntries(Object.entries(drug).filter(isOwn)),
      name: fitted.drugs[at].name,
    };
  }
  return drugs;
}

/** The fitted cells in a film as written. */
function inFilm(film: Mapping, fitted: Scenario, onNote: LoadOptions["onNote"]): Mapping {
  const { defaults = fitted.defaults, drugs, strains, ...rest } = film;
  const replaced = defaults === fitted.defaults ? [] : [`"defaults: ${defaults}"`];
  const document: Mapping = { ...fitted, system: "layers", film: {}, detachment: {}, ...rest };
  for (const section of ["parameters", "initial", "oxygen", "broth"] as const) {
    const given = film[section] ?? {};
    if (!isMapping(given)) continue;
    const cells = (OF_THE_CELLS[section] ?? []).filter((key) => key in given);
    replaced.push(...cells.map((key) => `${section}.${key}`));
    document[section] = {
      ...fitted[section],
      ...Object.fromEntries(Object.entries(given).filter(([key]) => !cells.includes(key))),
    };
  }
  document.drugs = Array.isArray(drugs) ? drugsIn(drugs, fitted, replaced, onNote) : (drugs ?? fitted.drugs);
  if (!Array.isArray(drugs)) onNote?.("The film names no drug, so the dosing is that of fitted.yaml.");
  const isFitted = (strain: unknown): boolean =>
    isMapping(strain) && /^(persister|resistant)(_\d+)?$/.test(String(strain.name));
  if (Array.isArray(strains))
    replaced.push(...strains.flatMap((strain, index) => (isFitted(strain) ? `strains.${index}` : [])));
  document.strains = Array.isArray(strains)
    ? [...fitted.strains, ...strains.filter((strain) => !isFitted(strain))]
    : (strains ?? fitted.strains);
  if (replaced.length > 0)
    onNote?.(
      `The cells are the fit's, so the film's ${replaced.join(", ")} ${replaced.length > 1 ? "are" : "is"} not used.`,
    );
  return document;
}

/** A fit in memory may have come from anywhere, as from a goal file. */
function checked({ ensemble, scenario }: Fitted): Required<Fitted> {
  if (!ensemble) throw new InputError('fit: has no ensemble. Only a fit with the model "auto" or "broth" has one.');
  return {
    ensemble: withPlace("fit.ensemble", () => readEnsemble(ensemble)),
    scenario: withPlace("fit.scenario", () => resolveScenario(scenario)),
  };
}

export async function loadQuestion(
  fit: string | Fitted,
  { scenario: film, set = [], onNote }: QuestionOptions,
  open: OpenSources,
): Promise<Question> {
  const sources = open(onNote);
  const { ensemble, scenario: fitted } = typeof fit === "string" ? await sources.readFit(fit) : checked(fit);
  let document: unknown = fitted;
  if (film !== undefined) {
    const place = typeof film === "string" ? film : "scenario";
    const { document: given, folder: home } =
      typeof film === "string" ? sources.read(film) : { document: film, folder: "." };
    document = await withPlace(place, () => {
      if (!isMapping(given)) throw new InputError(`expected a set of keys, but found ${quote(given)}.`);
      return resolveFrom(sources, inFilm(given, fitted, onNote), home);
    });
  }
  const changes = Array.isArray(set) ? set : Object.entries(set);
  const scenario = await withPlace("--set", async () => resolveFrom(sources, applyOverrides(document, changes), "."));
  return { ensemble, fitted, scenario, set: changes.map(([key]) => key) };
}
