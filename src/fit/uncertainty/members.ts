// Members of the ensemble. Each is a fit to the study as it might have come out another time, with the parameters'
// ranges centred at random. So what the data fix stays put, what they cannot see roams its whole range, and ridges
// and bends of the likelihood are followed as they are.
import { mean, sampleStandardDeviation } from "simple-statistics";
import type { Backend } from "../../model/backends.ts";
import type { Features } from "../candidates/features.ts";
import { GROWTH, growthOf, JITTERS, type Values } from "../candidates/parameters.ts";
import { sparesResting } from "../candidates/scenario.ts";
import { type Data, hasFilms } from "../data/experiments.ts";
import type { Candidate } from "../search/candidate.ts";
import { dot } from "../search/damped-step.ts";
import { cheapest, descend, judge, targetOf } from "../search/descend.ts";
import { Problem } from "../search/problem.ts";
import { doubtOf } from "../search/select.ts";
import { Draws } from "./draws.ts";
import { ErrorModel, type Errors } from "./errors.ts";

const ITERATIONS = 8;
/** Members start with the parameters that the data see less well than one of these at their new centres. */
const UNSEEN = [1e-9, 0.1, 1];
/** Members in one job: enough to share its set-up, and few enough to keep every thread busy. */
const MEMBERS_A_JOB = 12;
/** The evidence is an approximation, of a model that is one too, so its verdict is softened by this factor. */
const TEMPERING = 1.5;
/** The chosen model has at least this share, so that its parameters get intervals. */
const CHOSEN_SHARE = 0.25;
/** ln(parameter): the difference between days that is assumed where the study has one. */
const ASSUMED_DAY = 0.1;
/** The share of members in which a drug that ages cells does so to resting ones too, where no film tells. */
const AGES_RESTING = 0.2;

export interface MemberJob {
  readonly data: Data;
  readonly candidate: Candidate;
  readonly count: number;
  readonly seed: number;
}

export interface Member {
  readonly features: Features;
  readonly values: Values;
  /** The same cells in one new flask on a new day. */
  readonly repeat: Values;
  readonly errors: Errors;
}

/** Shares `size` members out among the candidates, the chosen one first, by their weights. */
export function memberJobs(data: Data, candidates: readonly Candidate[], size: number): MemberJob[] {
  const least = Math.min(...candidates.map(doubtOf));
  const weights = candidates.map((candidate) => Math.exp((least - doubtOf(candidate)) / (2 * TEMPERING)));
  const others = weights.slice(1).reduce((sum, weight) => sum + weight, 0);
  weights[0] = Math.max(weights[0], (others * CHOSEN_SHARE) / (1 - CHOSEN_SHARE), 1e-9);
  const jobs: MemberJob[] = [];
  let [sum, given] = [0, 0];
  candidates.forEach((candidate, at) => {
    sum += weights[at] / (weights[0] + others);
    for (const due = Math.round(sum * size); given < due; given += jobs[jobs.length - 1].count)
      jobs.push({ data, candidate, count: Math.min(MEMBERS_A_JOB, due - given), seed: given });
  });
  return jobs;
}

/** The experiments' growth as its geometric mean, and the SD of its logarithm between them. */
export function usualGrowth({ experiments }: Data, values: Values): { values: Values; days: number; spread: number } {
  const names = [...experiments.keys()].map(growthOf).filter((name) => name in values);
  if (names.length === 0) return { values, days: 1, spread: 0 };
  const logs = names.map((name) => Math.log(values[name]));
  const usual = Math.exp(mean(logs));
  const own = Object.fromEntries(names.map((name) => [name, values[name] / usual]));
  return {
    values: { ...values, ...own, [GROWTH]: values[GROWTH] * usual },
    days: names.length,
    spread: sampleStandardDeviation(logs),
  };
}

export function drawMembers({ data, candidate, count, seed }: MemberJob, backend: Backend): Member[] {
  const { features } = candidate;
  const problem = new Problem(data, features, backend);
  const { parameters } = problem;
  const [study, draws, start] = [targetOf(problem), new Draws(seed, 1), problem.positionOf(candidate.values)];
  problem.correct(start);
  const [best] = judge(problem, study, [start], candidate.noise);
  const model = new ErrorModel(problem, best);
  // What a move by one SD of its prior does to the fit, in SDs of the noise. Damped steps would not take such a
  // parameter all the way to its new centre, so a member may start there.
  const sights = problem
    .slopes(start, best.fitted)
    .map((slopes, at) => (Math.sqrt(dot(slopes, slopes)) * parameters[at].spread) / best.noise);
  return model.sample(count, best.noise, draws).map((errors) => {
    const target = {
      observed: model.simulate(errors, draws).map((error, at) => study.observed[at] + error),
      centres: parameters.map(
        ({ centre, spread, experiment }) => centre + (experiment === undefined ? spread * draws.normal() : 0),
      ),
      noise: Math.max(best.noise, errors.point),
    };
    const starts = UNSEEN.map((limit) =>
      problem.within(start.map((log, at) => (sights[at] < limit ? target.centres[at] : log))),
    );
    const { position } = descend(problem, target, cheapest(judge(problem, target, starts))[0], ITERATIONS);
    const { values, days, spread } = usualGrowth(data, problem.valuesAt(position));
    const shifted = (from: Values, sizes: readonly number[]): Values => {
      const shifts = sizes.map((size) => size * draws.normal());
      const moved = problem
        .positionOf(from)
        .map((log, at) => log + (shifts[JITTERS.indexOf(parameters[at].jitter as never)] ?? 0));
      return { ...from, ...problem.valuesAt(problem.within(moved)) };
    };
    // A broth cannot show whether a drug ages resting cells too.
    const inFilms = hasFilms(data);
    const unseen = data.drugs.map((_, drug) => [sparesResting(drug), inFilms ? 1 : draws.uniform() / AGES_RESTING]);
    // Each experiment's own growth is fitted, so its spread is not among the errors.
    const ofGrowth = (size: number): number[] => JITTERS.map((kind) => (kind === "growth" ? size : 0));
    const usual = shifted({ ...values, ...Object.fromEntries(unseen) }, ofGrowth(spread / Math.sqrt(days)));
    const day = model.comparesDays ? errors.day : JITTERS.map(() => ASSUMED_DAY);
    const repeat = shifted(
      usual,
      ofGrowth(spread).map((size, at) => Math.hypot(size, errors.flask[at], day[at])),
    );
    return { features, values: usual, repeat, errors };
  });
}
