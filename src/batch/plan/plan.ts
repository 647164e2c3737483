// A sweep whose every scenario has been checked.
import { dirname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { readDocument } from "../../input/files.ts";
import { isMapping } from "../../scenario/builders.ts";
import { InputError, withPlace } from "../../scenario/errors.ts";
import { illustrativeNote } from "../../scenario/presets.ts";
import { Design, isOpen } from "./design.ts";
import { Fingerprints } from "./fingerprints.ts";
import { Scenarios } from "./scenarios.ts";
import { readSweep, type SweepFile, type SweepInput } from "./sweep-file.ts";

export interface Plan {
  readonly design: Design;
  readonly scenarios: Scenarios;
  readonly fingerprints: Fingerprints;
  readonly title: string;
  /** The runs to simulate. Each of the others repeats one of these. */
  readonly distinct: readonly number[];
  /** Names over all conditions, in order of first use. */
  readonly drugs: readonly string[];
  readonly strains: readonly string[];
  /** What is known before any run, and must be read with the results. */
  readonly notes: readonly string[];
}

export interface PlanOptions {
  signal?: AbortSignal;
  onNote?: (note: string) => void;
}

const CONDITIONS_IN_A_TURN = 256;

/** Lets signals through now and then in a long loop over conditions. */
export async function pause(condition: number, signal: AbortSignal | undefined): Promise<void> {
  if (condition % CONDITIONS_IN_A_TURN === 0) await nextTurn();
  signal?.throwIfAborted();
}

export const listSome = (items: readonly string[], most = 5): string =>
  items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");

function axisNotes({ grid, sample, file }: Design): string[] {
  const pathsByVariants = new Map<string, string[]>();
  for (const axis of [...grid, ...sample]) {
    const closed = file.variants.filter((variant) => !isOpen(variant, axis)).map(({ name }) => name);
    if (closed.length === file.variants.length)
      throw new InputError(
        `${axis.path}: cannot be varied, since every variant sets it or removes it. Leave it out of a variant, or add one that changes nothing, as in treated: {}.`,
      );
    const names = listSome(closed);
    if (names !== "") pathsByVariants.set(names, [...(pathsByVariants.get(names) ?? []), axis.path]);
  }
  return [...pathsByVariants].map(
    ([names, paths]) => `Not varied in ${names}, where the variant itself sets or removes it: ${listSome(paths)}.`,
  );
}

/** `film: { height: 50 }` replaces all of `film`, which is easily taken for a change to the height alone. */
function replacementNotes({ variants, scenario }: SweepFile): string[] {
  const notes = variants.flatMap(({ name, settings }) =>
    settings.flatMap(([path, value]) => {
      const before = scenario[path];
      const lost = isMapping(value) && isMapping(before) ? Object.keys(before).filter((key) => !(key in value)) : [];
      return lost.length === 0
        ? []
        : `Variant ${name} replaces all of ${path}, so the scenario's ${listSome(lost)} no longer ${lost.length > 1 ? "apply" : "applies"}. A path such as ${path}.${lost[0]} changes one key alone.`;
    }),
  );
  return notes.slice(0, 5);
}

async function check(file: SweepFile, { signal, onNote }: PlanOptions): Promise<Plan> {
  const design = withPlace("scenario", () => new Design(file));
  const scenarios = new Scenarios(design, onNote);
  const fingerprints = new Fingerprints(design.conditions);
  const notes = new Set([...axisNotes(design), ...replacementNotes(file)]);
  const [drugs, strains] = [new Set<string>(), new Set<string>()];
  const distinct: number[] = [];
  let title = file.name;
  for (let condition = 0; condition < design.conditions; condition++) {
    await pause(condition, signal);
    if (design.firstAlike(condition) !== condition) continue;
    const outline = await withPlace(design.describe(condition), () => scenarios.outline(condition));
    const { scenario } = outline;
    fingerprints.take(condition, outline);
    title ??= scenario.name;
    for (const { name } of scenario.drugs) drugs.add(name);
    for (const { name } of scenario.strains) strains.add(name);
    const illustrative = illustrativeNote(scenario.drugs);
    if (illustrative) notes.add(illustrative);
    for (let replicate = 0; replicate < file.replicates; replicate++)
      distinct.push(condition * file.replicates + replicate);
  }
  return {
    design,
    scenarios,
    fingerprints,
    title: title ?? "",
    distinct,
    drugs: [...drugs],
    strains: [...strains],
    notes: [...notes],
  };
}

/** Reads a sweep from its file, or takes it as given, and checks the scenario of every run. */
export async function planSweep(source: string | SweepInput, options: PlanOptions = {}): Promise<Plan> {
  if (typeof source !== "string") return check(readSweep(source, ".", options.onNote), options);
  const document = readDocument(source, options.onNote);
  return withPlace(source, () => check(readSweep(document, dirname(source), options.onNote), options));
}
