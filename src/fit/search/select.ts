// The search among candidates: from several kinds of model, a feature at a time, for as long as that helps.
import { type Features, firstCandidates, joined, neighboursOf } from "../candidates/features.ts";
import { DEAD_BREATHING, type Values } from "../candidates/parameters.ts";
import { type Data, hasFilms, inFilm, withSeries } from "../data/experiments.ts";
import type { Work } from "../work.ts";
import type { Candidate, CandidateJob } from "./candidate.ts";
import { cheapest } from "./descend.ts";

/** In −2 ln(probability): before any data, a model is e times less likely for each feature that it has. */
const FEATURE_PRICE = 2;
const MOST_ROUNDS = 6;
/** A smaller gain is the search's own noise. */
const CLEAR_GAIN = 0.5;
/** Candidates that go on from the broths to the films, which are a hundred times slower. */
const TRIED_ON_FILMS = 6;

/** Lower is better. Evidence alone would put a plain misfit down to the flasks, so the fit itself counts as much. */
export const scoreOf = ({ cost, evidence, features }: Candidate): number =>
  (cost + evidence) / 2 + FEATURE_PRICE * features.length;

/** −2 ln of a model's weight in the ensemble, but for a constant. */
export const doubtOf = ({ evidence, features }: Candidate): number => evidence + FEATURE_PRICE * features.length;

const ranked = (candidates: Iterable<Candidate>): Candidate[] =>
  [...candidates].sort((one, other) => scoreOf(one) - scoreOf(other));

async function explore(data: Data, work: Work): Promise<Candidate[]> {
  const found = new Map<string, Candidate>();
  let seed = 0;
  const attempt = async (stage: string, trials: readonly (readonly [Features, Values])[]): Promise<Candidate[]> => {
    const jobs = trials.map(([features, from]): CandidateJob => ({ data, features, from, seed: seed++ }));
    const candidates = await work("candidate", jobs, stage);
    for (const candidate of candidates) {
      const known = found.get(candidate.features.join());
      if (!known || candidate.cost < known.cost) found.set(candidate.features.join(), candidate);
    }
    return candidates;
  };
  await attempt(
    "first models",
    firstCandidates(data).map((features) => [features, {}]),
  );
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    const [leader] = ranked(found.values());
    const { features, values } = leader;
    const neighbours = await attempt(
      `round ${round}`,
      neighboursOf(features, data).map((neighbour) => [neighbour, values]),
    );
    const better = ranked(neighbours).filter((neighbour) => scoreOf(neighbour) < scoreOf(leader) - CLEAR_GAIN);
    // A neighbour's values may lead the leader itself, or the best of them, to a better place.
    const [runnerUp] = cheapest(neighbours);
    const best = better.slice(0, 3);
    const union = best.length > 1 ? joined(features, best, data) : [];
    const pooled: Values = Object.assign({}, ...best.toReversed().map((one) => one.values));
    await attempt(`round ${round}`, [
      ...union.map((all) => [all, pooled] as const),
      [features, runnerUp?.values ?? {}],
      [(better[0] ?? leader).features, {}],
    ]);
    if (scoreOf(ranked(found.values())[0]) > scoreOf(leader) - CLEAR_GAIN) break;
  }
  return ranked(found.values());
}

/** Every candidate that was tried, the best first. */
export async function selectModels(data: Data, work: Work): Promise<Candidate[]> {
  const broths = withSeries(data, ({ condition }) => !inFilm(data, condition));
  const dosed = new Set(broths.series.flatMap(({ condition }) => Object.keys(data.conditions[condition].dosing)));
  if (!hasFilms(data) || dosed.size < Math.max(1, data.drugs.length)) return explore(data, work);
  const jobs = (await explore(broths, work)).slice(0, TRIED_ON_FILMS).map(({ features, values }, seed) => {
    const seen = Object.entries(values).filter(([name]) => name !== DEAD_BREATHING && !name.endsWith("restingShare"));
    return { data, features, from: Object.fromEntries(seen), seed };
  });
  return ranked(await work("candidate", jobs, "films"));
}
