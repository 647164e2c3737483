// What an assay or a search is asked of: one scenario, or a fit's cells with the members of its ensemble.
import { cellNotes } from "../fit/predict/doubts.ts";
import { Graft } from "../fit/predict/graft.ts";
import type { Question } from "../fit/predict/predict.ts";
import { rounded } from "../model/results.ts";
import type { Scenario } from "../scenario/types.ts";

export interface Subject {
  readonly scenario: Scenario;
  /** The same with each member's cells; none without a fit. */
  readonly members: readonly Scenario[];
  readonly notes: readonly string[];
  readonly fit?: Question;
}

export function subjectOfFit(fit: Question, notes: readonly string[]): Subject {
  const { ensemble, scenario } = fit;
  const graft = new Graft(fit);
  const members = ensemble.members.map(({ values }) => graft.onto(scenario, values));
  return { scenario, fit, members, notes: [...notes, ...cellNotes(ensemble, scenario, graft)] };
}

/** At most `count`, evenly spread. Members come sorted by model, so each model keeps its share. */
export const someOf = <T>(members: readonly T[], count: number): readonly T[] =>
  members.length <= count
    ? members
    : Array.from({ length: count }, (_, at) => members[Math.floor(((at + 0.5) * members.length) / count)]);

/** The scenario's own, and at most `count` of the members'. */
export const fewer = <T>([own, ...members]: readonly T[], count: number): T[] => [own, ...someOf(members, count)];

/** A lattice is stood in for by layers. */
export const asAmounts = (scenario: Scenario): Scenario =>
  scenario.system === "lattice" ? { ...scenario, system: "layers" } : scenario;

/** A figure of the scenario itself and, from a fit, the 90% band of the members. `null` is beyond what was tried. */
export interface Banded {
  readonly value: number | null;
  readonly band?: readonly [lower: number | null, upper: number | null];
}

const TAIL = 0.05;
const finite = (value: number): number | null => (Number.isFinite(value) ? rounded(value, 5) : null);

/** The first value is the scenario's own. NaN stands for a member that has no such figure. */
export function banded([value, ...ofMembers]: readonly number[]): Banded {
  const sorted = Float64Array.from(ofMembers.filter((one) => !Number.isNaN(one))).sort();
  if (sorted.length === 0) return { value: finite(value) };
  const outside = Math.max(0, Math.floor(TAIL * (sorted.length + 1)) - 1);
  const ends = [sorted[outside], sorted[sorted.length - 1 - outside], ...(Number.isNaN(value) ? [] : [value])];
  return { value: finite(value), band: [finite(Math.min(...ends)), finite(Math.max(...ends))] };
}

/** A flat list as rows of this length. */
export const inRows = <T>(values: readonly T[], length: number): T[][] =>
  Array.from({ length: values.length / length }, (_, row) => values.slice(row * length, (row + 1) * length));
