// The three ways to fit: the simplest well-mixed cell, the paper's closed form, and a spatial film.
import type { Backend } from "../../model/backends.ts";
import { rounded } from "../../model/results.ts";
import { InputError, quote, suggest } from "../../scenario/errors.ts";
import type { Scenario } from "../../scenario/types.ts";
import { testedLevels } from "../data/curves.ts";
import { durationFor, isControl, lastTime } from "../data/study.ts";
import type { Estimate } from "../result.ts";
import { bathScenario, DILUTION, HAZARD, inWholeCells, TOLERANT, tolerantShares } from "./bath-scenario.ts";
import { estimatesOf } from "./intervals.ts";
import type { Values } from "./model.ts";
import type { Observations } from "./observations.ts";
import { type Candidate, cellParameters, isToxicity } from "./parameters.ts";
import { type Problem, problemOf } from "./residuals.ts";
import { type Solution, searchFromScans, solutionAt } from "./search.ts";
import { selectModel, toxicitiesOnly, withParameters } from "./select.ts";
import { spatialModel, spatialParameter, spatialScenario } from "./spatial.ts";
import { closedFormModel, wellMixedModel } from "./well-mixed.ts";

export interface Outcome {
  readonly problem: Problem;
  /** For fitted.yaml. */
  readonly values: Values;
  /** What its run amounts to, where that differs: strains come in whole cells. */
  readonly effective?: Values;
  readonly estimates: readonly Estimate[];
  readonly converged: boolean;
  readonly notes: readonly (string | false)[];
}

/** Six digits are more than any data fix, and keep fitted.yaml readable. */
const tidied = ({ values }: Solution): Values =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, rounded(value, 6)]));

function outcomeOf(problem: Problem, solution: Solution): Omit<Outcome, "notes"> {
  const values = tidied(solution);
  const estimates = estimatesOf(problem, solution).map(
    ({ interval, ...estimate }): Estimate => ({
      ...estimate,
      value: values[estimate.name],
      interval: interval && [rounded(interval[0], 6), rounded(interval[1], 6)],
    }),
  );
  return { problem, values, estimates, converged: solution.converged };
}

/** The toxicities and the parameters asked for, added in an order in which each has what it needs. */
function fitNamed(problem: Problem, candidates: readonly Candidate[], names: readonly string[]): Solution {
  const known = candidates.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `--fit ${quote(unknown)}: is not a parameter of the well-mixed cell. ${suggest(unknown, known)}`,
    );
  const wanted = candidates.filter((candidate) => names.includes(candidate.name) && !isToxicity(candidate));
  const orphan = wanted.find(({ needs }) => needs !== undefined && !names.includes(needs));
  if (orphan) throw new InputError(`--fit ${orphan.name}: needs --fit ${orphan.needs} too.`);
  return wanted.reduce(
    (solution, added) => withParameters(problem, solution, [added]),
    toxicitiesOnly(problem, candidates),
  );
}

function designNotes(observations: Observations, values: Values): (string | false)[] {
  const { drugs, series } = observations;
  const tolerant = tolerantShares(values, drugs.length).filter((share) => share > 0).length;
  const combined = series.some(({ dosing }) => Object.keys(dosing).length > 1);
  return [
    ...drugs.map((drug, index) => {
      const levels = testedLevels(series, drug).length;
      const saturates = `drugs.${index}.saturation.halfMax` in values;
      return (
        levels < 3 &&
        !saturates &&
        `${drug} was tested at ${levels === 1 ? "one level" : "two levels"}, too few to show saturation, so its harm is taken as proportional to its level.`
      );
    }),
    tolerant > 0 &&
      "A plateau is fitted as a tolerant fraction, which no dose harms. An assay that cannot read a full kill gives a plateau too.",
    drugs.length > 1 &&
      !combined &&
      `No curve has two drugs. In fitted.yaml their damage adds up${tolerant > 1 ? ", and the same cells withstand them" : ""}; the data do not test that.`,
  ];
}

export function fitWellMixed(
  name: string,
  observations: Observations,
  names: readonly string[],
  backend: Backend,
): Outcome {
  const base = bathScenario(name, observations);
  const problem = problemOf(observations, wellMixedModel(base, backend));
  const candidates = cellParameters(base, observations);
  const outcome = outcomeOf(
    problem,
    names.length > 0 ? fitNamed(problem, candidates, names) : selectModel(problem, candidates),
  );
  const effective = Object.keys(outcome.values).some((key) => key.endsWith(TOLERANT))
    ? inWholeCells(outcome.values, base.drugs.length)
    : undefined;
  const sharing = observations.drugs.filter((_, drug) => !(`drugs.${drug}.${TOLERANT}` in outcome.values));
  const estimates = outcome.estimates.map((estimate) =>
    estimate.name === TOLERANT && sharing.length > 0
      ? { ...estimate, label: `${sharing.join(", ")}: ${estimate.label}` }
      : estimate,
  );
  return { ...outcome, estimates, effective, notes: designNotes(observations, outcome.values) };
}

/** The control's initial hazard and its decay, or as many of the two as it determines. */
function fitControl(problem: Problem, candidates: readonly Candidate[]): Solution {
  const [hazard, dilution] = [HAZARD, DILUTION].flatMap((name) =>
    candidates.filter((candidate) => candidate.name === name),
  );
  const none = solutionAt(problem, [], {});
  const one = withParameters(problem, none, [hazard]);
  const determined = (solution: Solution): boolean =>
    estimatesOf(problem, solution).every(({ status }) => status === "determined");
  return [withParameters(problem, one, [dilution]), one].find(determined) ?? none;
}

export function fitClosedForm(name: string, observations: Observations): Outcome {
  const base = bathScenario(name, observations);
  const model = closedFormModel(base);
  const candidates = cellParameters(base, observations);
  const part = (controls: boolean): Problem =>
    problemOf({ ...observations, series: observations.series.filter((one) => isControl(one) === controls) }, model);
  const [untreated, treated] = [part(true), part(false)];
  const control = untreated.points.length > 1 ? outcomeOf(untreated, fitControl(untreated, candidates)) : undefined;
  const drugs =
    treated.points.length > 1 ? outcomeOf(treated, toxicitiesOnly(treated, candidates, control?.values)) : undefined;
  const values = { ...control?.values, ...drugs?.values };
  const stages = [control, drugs].filter((stage) => stage !== undefined);
  return {
    problem: problemOf(observations, model),
    values,
    estimates: stages.flatMap(({ estimates }) => estimates),
    converged: stages.every(({ converged }) => converged),
    notes: [
      !(HAZARD in values) && "No control shows a loss of cells, so the initial hazard is 0.",
      !(DILUTION in values) &&
        `No control shows how fast the hazard decays, so that stays at the paper's ${base.parameters.epsBaseRate} /h.`,
      HAZARD in values &&
        drugs !== undefined &&
        "The toxicities' intervals take the control's parameters as exact, so they are too narrow.",
      "The closed form starts with the drug inside the cell, so fitted.yaml sets initial.drugLoad: equilibrium.",
    ],
  };
}

export async function fitSpatial(
  scenario: Scenario,
  observations: Observations,
  names: readonly string[],
  onRun?: (runs: number) => void,
): Promise<Outcome> {
  const { drugs, series } = observations;
  const base = spatialScenario(scenario, drugs, durationFor(lastTime(series)));
  const toxicities = base.drugs.flatMap(({ name }, drug) =>
    drugs.includes(name.toLowerCase()) ? `drugs.${drug}.toxicity` : [],
  );
  const parameters = (names.length > 0 ? names : toxicities).map((request) => spatialParameter(base, request));
  if (parameters.length === 0)
    throw new InputError("There is no drug to fit. Name the parameters with --fit, as in --fit initial.hazard.");
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length)
    throw new InputError("--fit: names a parameter twice.");
  const problem = problemOf(observations, await spatialModel(base, onRun));
  const given = Object.fromEntries(parameters.map(({ name, starts }) => [name, starts[0]]));
  const solution = searchFromScans(problem, parameters, given);
  const idle = base.drugs.filter(({ name }) => !drugs.includes(name.toLowerCase()));
  return {
    ...outcomeOf(problem, solution),
    notes: [
      scenario.rules.death !== "expected" &&
        "The film is fitted under expected death, in which no cell divides, and fitted.yaml keeps that rule.",
      ...idle.map(({ name }) => `No curve has ${name}, so it is not given.`),
    ],
  };
}
