// A sweep as its file states it, checked key by key.
import { dirname } from "node:path";
import * as z from "zod/mini";
import { locate, readDocument } from "../../input/files.ts";
import {
  firstVersion,
  isMapping,
  label,
  optional,
  quantity,
  readWith,
  section,
  withDefault,
} from "../../scenario/builders.ts";
import { InputError, quote, withPlace } from "../../scenario/errors.ts";
import { checkLimit, LIMITS } from "../../scenario/limits.ts";
import type { ScenarioInput } from "../../scenario/types.ts";
import type { Setting } from "./paths.ts";
import { readRange, type SampleRange } from "./sample.ts";

type OnNote = ((note: string) => void) | undefined;
type Ends = readonly [low: number | string, high: number | string];

/** A sweep as a user writes it. The keys of a variant, of `grid` and of `ranges` are dotted paths. */
export interface SweepInput {
  version?: 1;
  name?: string;
  /** A scenario, or the name of its file. */
  scenario?: string | ScenarioInput;
  variants?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  grid?: Readonly<Record<string, readonly unknown[]>>;
  sample?: { runs: number; ranges: Readonly<Record<string, Ends | { log: Ends }>> };
  replicates?: number;
}

export interface Variant {
  readonly name: string;
  readonly settings: readonly Setting[];
}

export interface SweepFile {
  readonly name: string | undefined;
  /** As written, and the folder from which the files that it names are found. */
  readonly scenario: Record<string, unknown>;
  readonly folder: string;
  readonly variants: readonly Variant[];
  readonly grid: readonly (readonly [path: string, values: readonly unknown[]])[];
  readonly ranges: readonly (readonly [path: string, range: SampleRange])[];
  /** 1 without a sample. */
  readonly samplePoints: number;
  readonly replicates: number;
}

const MOST_PATHS = 100;

const anything = optional(z.unknown());
const count = quantity("number", { min: 1, max: LIMITS.sweepRuns, whole: true }, "A number of runs");

const sweepSchema = section(
  {
    version: optional(firstVersion()),
    name: optional(label(200, "A title for the report")),
    scenario: anything,
    variants: anything,
    grid: anything,
    sample: optional(section({ runs: count, ranges: anything }, "A Latin hypercube")),
    replicates: withDefault(count, 1),
  },
  "A biofilm-deb sweep",
);

/** Reads each entry of a set of keys, which may be left blank. */
function readEntries<T>(place: string, written: unknown, read: (value: unknown) => T): [string, T][] {
  if (written === undefined || written === null) return [];
  if (!isMapping(written)) throw new InputError(`${place}: expected a set of keys, but found ${quote(written)}.`);
  checkLimit(place, Object.keys(written).length, MOST_PATHS, "paths");
  return Object.entries(written).map(([key, value]) => [key.trim(), withPlace(`${place}.${key}`, () => read(value))]);
}

function readValues(written: unknown): unknown[] {
  const advice = isMapping(written) ? " Write the whole path as one key, as in film.height: [50, 100]." : "";
  if (!Array.isArray(written)) throw new InputError(`expected a list of values, but found ${quote(written)}.${advice}`);
  if (written.length === 0) throw new InputError("the list has no value.");
  return written;
}

function readVariants(written: unknown = {}): Variant[] {
  if (!isMapping(written))
    throw new InputError(
      `variants: expected names as keys, as in control: { drugs: [] }, but found ${quote(written)}.`,
    );
  const nameSchema = label(200, "A variant's name");
  const seen = new Set<string>();
  const variants = Object.entries(written).map(([key, settings]): Variant => {
    const name = withPlace("variants", () => readWith(nameSchema, key));
    if (seen.has(name.toLowerCase())) throw new InputError(`variants: "${name}" is used twice.`);
    seen.add(name.toLowerCase());
    return { name, settings: readEntries(`variants.${name}`, settings, (value) => value) };
  });
  return variants.length > 0 ? variants : [{ name: "base", settings: [] }];
}

function readScenario(written: unknown, folder: string, onNote: OnNote): Pick<SweepFile, "scenario" | "folder"> {
  if (typeof written === "string") {
    const path = locate(folder, written);
    const scenario = readDocument(path, onNote);
    if (!isMapping(scenario)) throw new InputError(`${path}: expected a set of keys, but found ${quote(scenario)}.`);
    return { scenario, folder: dirname(path) };
  }
  if (isMapping(written)) return { scenario: written, folder };
  throw new InputError(`expected a file name or a scenario, but found ${quote(written)}.`);
}

function checkBetweenKeys({ variants, grid, ranges, samplePoints, replicates }: SweepFile): void {
  const runs = grid.reduce((total, [, values]) => total * values.length, variants.length * samplePoints * replicates);
  checkLimit("variants × grid × sample × replicates", runs, LIMITS.sweepRuns, "runs", "Split the sweep.");
  const paths = [...grid, ...ranges].map(([path]) => path);
  const twice = paths.find((path, index) => paths.indexOf(path) < index);
  if (twice !== undefined) throw new InputError(`${twice}: is varied twice. Keep it in the grid or in the sample.`);
  const lists = [
    { place: "sample.ranges", settings: ranges },
    ...variants.map(({ name, settings }) => ({ place: `variants.${name}`, settings })),
  ];
  const seeded = lists.find(({ settings }) => settings.some(([path]) => path === "seed"));
  if (seeded)
    throw new InputError(
      `${seeded.place}.seed: all variants and points share their seeds. Use replicates for more seeds.`,
    );
}

/** Checks a sweep's own keys. Files are found from `folder`. */
export function readSweep(document: unknown, folder: string, onNote?: OnNote): SweepFile {
  const stray = ["film", "drugs", "duration"].find((key) => isMapping(document) && key in document);
  if (stray) throw new InputError(`${stray}: belongs in a scenario. A sweep has its scenario under "scenario".`);
  const { name, scenario = {}, variants, grid, sample, replicates } = readWith(sweepSchema, document);
  if (Object.keys(document as object).length === 0)
    throw new InputError("is empty. A sweep has a scenario, and any of variants, grid, sample and replicates.");
  const ranges = readEntries("sample.ranges", sample?.ranges, readRange);
  if (sample && ranges.length === 0)
    throw new InputError("sample.ranges: is missing. Give at least one, as in parameters.conductance: [0.4, 1.6].");
  const file: SweepFile = {
    name,
    ...withPlace("scenario", () => readScenario(scenario, folder, onNote)),
    variants: readVariants(variants),
    grid: readEntries("grid", grid, readValues),
    ranges,
    samplePoints: sample?.runs ?? 1,
    replicates,
  };
  checkBetweenKeys(file);
  return file;
}
