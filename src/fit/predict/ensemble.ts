// ensemble.json: the models that a fit could not rule out, and what was measured. With fitted.yaml, all that a
// prediction needs. A member's values mean what candidates/scenario.ts makes of them, so that is part of the format.
import * as z from "zod/mini";
import { rounded } from "../../model/results.ts";
import { VERSION } from "../../model/version.ts";
import { isMapping } from "../../scenario/builders.ts";
import { InputError, quote } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import { CAPACITY, DEAD_BREATHING, GROWTH, parametersOf, type Values } from "../candidates/parameters.ts";
import { cellsOf, sparesResting } from "../candidates/scenario.ts";
import type { Data } from "../data/experiments.ts";
import type { FitScale } from "../result.ts";
import type { Member } from "../uncertainty/members.ts";

const FORMAT = "biofilm-deb ensemble";
const FORMAT_VERSION = 1;
const [MOST_MEMBERS, MOST_PARAMETERS] = [10_000, 1000];

const size = z.number().check(z.gte(0));
const positive = z.number().check(z.positive());
const values = z.record(z.string(), positive);
/** No parameter of the cells has a higher bound. */
const cellValues = z.record(z.string(), positive.check(z.lte(1e26)));

const ensembleSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(FORMAT_VERSION),
  release: z.string(),
  scale: z.enum(["log10", "survival", "dead-fraction"]),
  /** Whether the errors are of shares, and not of logs. */
  linear: z.boolean(),
  hours: positive,
  drugs: z.array(z.object({ name: z.string(), reference: positive, levels: z.array(positive).check(z.minLength(1)) })),
  measured: z.object({
    combinations: z.array(z.array(z.string())),
    changingLevels: z.boolean(),
    broth: z.boolean(),
    thicknesses: z.array(positive),
  }),
  parameters: z.array(z.object({ name: z.string(), label: z.string(), advice: z.string() })),
  /** Those of fitted.yaml. */
  values,
  /** `repeat` is the same cells in one new flask on a new day. `modelError` and `noise` are SDs. */
  members: z
    .array(z.object({ values: cellValues, repeat: cellValues, modelError: size, noise: size }))
    .check(z.minLength(1)),
});

export type Ensemble = z.output<typeof ensembleSchema>;

const short = (given: Values): Values =>
  Object.fromEntries(
    Object.entries(given).flatMap(([name, value]) =>
      name.startsWith("experiments.") ? [] : [[name, rounded(value, 6)]],
    ),
  );

export function ensembleOf(data: Data, scale: FitScale, best: Values, members: readonly Member[]): Ensemble {
  const { drugs, hours, linear, experiments, conditions } = data;
  const used = [...new Set(members.flatMap(({ features }) => features))];
  const regimens = conditions.flatMap(({ dosing }) => Object.values(dosing).flat());
  const combinations = new Map(
    conditions.map(({ dosing }) => Object.keys(dosing).sort()).map((names) => [JSON.stringify(names), names]),
  );
  // The points that were fitted are means of replicates. One new count has all their scatter.
  const replicates = (2 / 3) * data.replicateScatter;
  return {
    ...{ format: FORMAT, version: FORMAT_VERSION, release: VERSION, scale, linear, hours },
    drugs: drugs.map(({ name, reference, levels }) => ({ name, reference, levels: [...levels] })),
    measured: {
      combinations: [...combinations.values()].filter(({ length }) => length > 1),
      changingLevels: regimens.some((regimen) => !("constant" in regimen) || (regimen.until ?? hours) < hours),
      broth: experiments.some(({ thickness }) => thickness === undefined),
      thicknesses: [...new Set(experiments.flatMap(({ thickness }) => thickness ?? []))],
    },
    parameters: [
      ...parametersOf(used, data).flatMap(({ name, label, advice, experiment }) =>
        experiment === undefined ? { name, label, advice } : [],
      ),
      ...drugs.map(({ name }, drug) => ({
        name: sparesResting(drug),
        label: `${name}: whether it ages resting cells too`,
        advice: `${name}: a kill curve of a film of known thickness`,
      })),
    ],
    values: best,
    members: members.map(({ values: own, repeat, errors: { point, model } }) => {
      // Survival is a count over the count at time 0, which has noise too.
      const start = data.counts ? Math.min(point ** 2, data.startScatter) + replicates : 0;
      return {
        values: short(own),
        repeat: short(repeat),
        modelError: rounded(model, 4),
        noise: rounded(Math.sqrt(point ** 2 + replicates + start), 4),
      };
    }),
  };
}

/** Checks what was read from ensemble.json. */
export function readEnsemble(document: unknown): Ensemble {
  if (!isMapping(document) || document.format !== FORMAT)
    throw new InputError('is not the ensemble of a "biofilm fit".');
  if (document.version !== FORMAT_VERSION)
    throw new InputError(
      `has format version ${quote(document.version)}, and this release reads ${FORMAT_VERSION}. It is damaged, or from a newer release.`,
    );
  for (const [key, most] of Object.entries({ members: MOST_MEMBERS, drugs: LIMITS.drugs, parameters: MOST_PARAMETERS }))
    if (Array.isArray(document[key])) checkLimit(key, document[key].length, most, key);
  const { data, error } = z.safeParse(ensembleSchema, document);
  if (error) throw new InputError(`is damaged: ${error.issues[0].path.join(".")} is not as it should be.`);
  const refuseGaps = (key: string, value: unknown): unknown => {
    if (value === undefined || Number.isNaN(value))
      throw new InputError(`is damaged: a model has no value for ${key}.`);
    return value;
  };
  const ofMembers = data.members.flatMap((member) => [member.values, member.repeat]);
  // A value under a wrong name would pass for a model without that feature.
  const known = new Set(data.parameters.map(({ name }) => name));
  const stray = ofMembers.flatMap(Object.keys).find((name) => !known.has(name));
  if (stray !== undefined) throw new InputError(`is damaged: ${quote(stray)} is not among its parameters.`);
  const orphan = [...known].find((name) => Number(/^drugs\.(\d+)\./.exec(name)?.[1]) >= data.drugs.length);
  if (orphan !== undefined) throw new InputError(`is damaged: ${quote(orphan)} is of none of its drugs.`);
  // Every model of a fit has these, or none does.
  const always = [GROWTH, CAPACITY, DEAD_BREATHING].filter((name) => known.has(name));
  for (const some of [data.values, ...ofMembers]) {
    for (const name of always) refuseGaps(name, some[name]);
    const { drugs, strains } = cellsOf(data, some);
    JSON.stringify([drugs, strains], refuseGaps);
  }
  return data;
}
