// The file of `biofilm optimize`: the scenario or the fit, each drug's limits, and the goal.

import * as z from "zod/mini";
import { UNNAMED_DRUG } from "../../fit/data/study.ts";
import { loadQuestion } from "../../fit/predict/load.ts";
import { type Fitted, noFiles, type OpenSources, resolveFrom } from "../../fit/sources.ts";
import {
  checkRange,
  firstVersion,
  isMapping,
  label,
  level,
  optional,
  quantity,
  readWith,
  section,
  text,
  withDefault,
} from "../../scenario/builders.ts";
import { InputError, quote, suggest, withPlace } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import { presetUnder } from "../../scenario/presets.ts";
import { POSITIVE_CONCENTRATION } from "../../scenario/schema.ts";
import type { Scenario } from "../../scenario/types.ts";
import { type Subject, subjectOfFit } from "../subject.ts";

/** Of one drug, and of all. The search slows with the square of the doses. */
const [MOST_DOSES, MOST_DOSES_IN_ALL] = [48, 96];
const hours = (min: number, meaning: string): ReturnType<typeof quantity> =>
  quantity("time", { min, max: 1e4 }, meaning);

const limitsSchema = section(
  {
    halfLife: hours(1e-3, "Half-life of elimination"),
    auc: optional(quantity("exposure", { min: 1e-9, max: 1e10 }, "The most AUC over the whole duration, in mg·h/l")),
    peak: optional(level("The highest level, summed doses included")),
    doses: optional(quantity("plain", { min: 1, max: MOST_DOSES, whole: true }, "The most doses")),
    infusion: withDefault(hours(0, "Length of each infusion"), 0),
    shortestGap: withDefault(hours(0, "The least time between the starts of two doses"), 0),
  },
  "A drug's limits",
);

const problemSchema = section(
  {
    version: optional(firstVersion()),
    name: optional(label(200, "The report's title")),
    scenario: optional(z.unknown()),
    fit: optional(
      z.custom<string | Fitted>((fit) => typeof fit === "string" || (isMapping(fit) && isMapping(fit.scenario)), {
        error: "expected the folder of a fit.",
      }),
    ),
    drugs: z.record(z.string(), limitsSchema, { error: "expected drug names as keys, each with its limits." }),
    minimize: withDefault(text("live, live_NAME or auc"), "live"),
    target: optional(quantity("plain", { min: -100, max: 20 }, "log10 survival at the end")),
  },
  "What to optimise",
);

export type ProblemInput = z.input<typeof problemSchema>;

/** In hours and mg/l. An `auc` that was not given is infinite. */
export interface Limits {
  /** Its place in the scenario. */
  readonly drug: number;
  readonly halfLife: number;
  readonly infusion: number;
  readonly shortestGap: number;
  readonly doses: number;
  readonly auc: number;
  readonly peak: number;
}

export interface Problem extends Subject {
  readonly name: string;
  readonly limits: readonly Limits[];
  readonly minimize: string;
  /** The strain whose cells count; all do, without it. */
  readonly strain?: string;
  /** Set where the least AUC is sought. */
  readonly target?: number;
}

type Draft = z.output<typeof problemSchema>;
/** In reference concentrations: the peak that stands in where the least AUC is sought with no limit at all. */
const UNLIMITED_PEAK = 1e4;

const placeOf = ({ drugs }: Scenario, name: string): number =>
  drugs.findIndex((drug) => drug.name.toLowerCase() === name.trim().toLowerCase());

/** A drug that has limits need not be in the scenario, if it is of the fit or, without one, a preset. */
async function loadSubject(
  { scenario: given, fit, drugs }: Draft,
  folder: string,
  open: OpenSources,
): Promise<Subject> {
  if (given === undefined && fit === undefined)
    throw new InputError('scenario: is missing. Give "scenario", "fit" or both.');
  const notes: string[] = [];
  const onNote = (note: string): number => notes.push(note);
  const sources = open(onNote);
  const path = typeof given === "string" ? sources.locate(folder, given) : undefined;
  const written = path === undefined ? { document: given ?? {}, folder } : sources.read(path);
  return withPlace(path ?? (given === undefined ? "fit" : "scenario"), async () => {
    const film = await sources.inline(written.document, written.folder);
    if (!isMapping(film)) throw new InputError(`expected a file name or a set of keys, but found ${quote(film)}.`);
    const listed = film.drugs ?? [];
    if (fit !== undefined) {
      // A film's only drug would be taken for a fit's unnamed one, though the limits tell them apart.
      const unnamed = UNNAMED_DRUG in drugs && Array.isArray(listed) && listed.length === 1;
      const all = unnamed && listed[0]?.name !== UNNAMED_DRUG ? [...listed, { name: UNNAMED_DRUG }] : listed;
      const scenario = given === undefined ? undefined : ({ ...film, drugs: all } as never);
      const question = await loadQuestion(
        typeof fit === "string" ? sources.locate(folder, fit) : fit,
        { scenario, onNote },
        open,
      );
      const undosed = question.scenario.drugs.map((drug) => ({ ...drug, dosing: { constant: 0, from: 0 } }));
      return subjectOfFit(
        scenario ? question : { ...question, scenario: { ...question.scenario, drugs: undosed } },
        notes,
      );
    }
    const scenario = await resolveFrom(sources, film, folder);
    const added = Object.keys(drugs)
      .filter((name) => placeOf(scenario, name) < 0 && presetUnder(scenario.defaults, name.trim()))
      .map((name) => ({ name }));
    const isKnown = added.length === 0 || !Array.isArray(listed);
    const whole = isKnown ? scenario : await resolveFrom(sources, { ...film, drugs: [...listed, ...added] }, folder);
    return { scenario: whole, members: [], notes };
  });
}

function limitsOf(scenario: Scenario, name: string, { drugs, minimize, fit }: Draft): Limits {
  const { auc = Number.POSITIVE_INFINITY, peak, doses, ...timing } = drugs[name];
  const names = scenario.drugs.map((drug) => drug.name);
  const drug = fit && names.join() === UNNAMED_DRUG && Object.keys(drugs).length === 1 ? 0 : placeOf(scenario, name);
  if (drug < 0) throw new InputError(`is not a drug of the scenario or the fit. ${suggest(name, names)}`);
  if (peak === undefined && !Number.isFinite(auc) && minimize !== "auc")
    throw new InputError('needs a limit on "auc" or on "peak", or more would always be better.');
  if (timing.infusion >= scenario.duration)
    throw new InputError(
      `an infusion of ${timing.infusion} h does not end within the scenario's ${scenario.duration} h.`,
    );
  const { referenceConcentration } = scenario.drugs[drug];
  const usual = Number.isFinite(auc) ? POSITIVE_CONCENTRATION.max : UNLIMITED_PEAK * referenceConcentration;
  const given = peak && peak.amount * (peak.relative ? referenceConcentration : 1);
  return {
    ...{ drug, auc, ...timing, doses: doses ?? Math.min(MOST_DOSES, Math.ceil(scenario.duration / 8)) },
    peak:
      given === undefined
        ? Math.min(POSITIVE_CONCENTRATION.max, usual)
        : withPlace("peak", () => checkRange(given, POSITIVE_CONCENTRATION, "mg/l")),
  };
}

/** Files are found from `folder`. */
export async function readProblem(document: unknown, folder = ".", open = noFiles): Promise<Problem> {
  const read = readWith(problemSchema, document);
  const draft = { ...read, minimize: read.minimize.trim().toLowerCase() };
  const { minimize, target } = draft;
  if (Object.keys(draft.drugs).length === 0) throw new InputError("drugs: name at least one drug, with its limits.");
  checkLimit("drugs", Object.keys(draft.drugs).length, LIMITS.drugs, "drugs");
  if ((minimize === "auc") !== (target !== undefined))
    throw new InputError('target: goes with "minimize: auc", and each needs the other.');
  const subject = await loadSubject(draft, folder, open);
  const { scenario } = subject;
  const limits = Object.keys(draft.drugs).map((name) =>
    withPlace(`drugs.${name}`, () => limitsOf(scenario, name, draft)),
  );
  if (new Set(limits.map(({ drug }) => drug)).size < limits.length) throw new InputError("drugs: one is given twice.");
  const doses = limits.reduce((sum, one) => sum + one.doses, 0);
  checkLimit("drugs", doses, MOST_DOSES_IN_ALL, "doses in all", 'Give fewer "doses".');
  const goals = ["live", "auc", ...scenario.strains.map(({ name }) => `live_${name}`)];
  const goal = goals.find((one) => one.toLowerCase() === minimize);
  if (!goal) throw new InputError(`minimize: ${quote(read.minimize)} is not known. ${suggest(minimize, goals)}`);
  const strain = goal.startsWith("live_") ? goal.slice("live_".length) : undefined;
  return { ...subject, name: draft.name ?? scenario.name, limits, minimize: goal, strain, target };
}
