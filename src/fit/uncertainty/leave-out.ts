// How well a level is predicted by a fit that has not seen it.
import type { Backend } from "../../model/backends.ts";
import type { Values } from "../candidates/parameters.ts";
import { type Data, dosingKey, withSeries } from "../data/experiments.ts";
import { isControl } from "../data/study.ts";
import type { Candidate } from "../search/candidate.ts";
import { descend, judge, targetOf } from "../search/descend.ts";
import { Problem } from "../search/problem.ts";

/** With more dosings than this, several that lie far apart are left out together. */
const MOST_FOLDS = 12;
const ITERATIONS = 25;

export interface LeaveOutJob {
  readonly data: Data;
  readonly candidate: Candidate;
  /** The curves that the fit does not see. */
  readonly hidden: readonly number[];
}

/** One for each dosing, with all its repeats. A drug's only dosing cannot be left out. */
export function leaveOutJobs(data: Data, candidate: Candidate): LeaveOutJob[] {
  const dosings = data.series.map(({ condition }) => data.conditions[condition].dosing);
  const keys = dosings.map((dosing) => dosingKey({ dosing }));
  const isCovered = (at: number): boolean =>
    Object.keys(dosings[at]).every((drug) =>
      dosings.some((other, index) => keys[index] !== keys[at] && Object.hasOwn(other, drug)),
    );
  const distinct = [...new Set(keys.filter((_, at) => !isControl({ dosing: dosings[at] }) && isCovered(at)))];
  const folds = Math.min(MOST_FOLDS, distinct.length);
  return Array.from({ length: folds }, (_, fold) => ({
    ...{ data, candidate },
    hidden: [...keys.keys()].filter((at) => distinct.includes(keys[at]) && distinct.indexOf(keys[at]) % folds === fold),
  }));
}

export function refitWithout({ data, candidate, hidden }: LeaveOutJob, backend: Backend): Values {
  const problem = new Problem(
    withSeries(data, (_, index) => !hidden.includes(index)),
    candidate.features,
    backend,
  );
  const [target, start] = [targetOf(problem), problem.positionOf(candidate.values)];
  problem.correct(start);
  return problem.valuesAt(
    descend(problem, target, judge(problem, target, [start], candidate.noise)[0], ITERATIONS).position,
  );
}
