// Why a band is as wide as it is, and where a prediction reaches beyond what was measured.
import { sampleRankCorrelation } from "simple-statistics";
import { rounded } from "../../model/results.ts";
import { significant } from "../../output/summary-text.ts";
import { filmThickness } from "../../scenario/film.ts";
import { illustrativeNote } from "../../scenario/presets.ts";
import type { Scenario } from "../../scenario/types.ts";
import { CAPACITY, GROWTH, keyOf } from "../candidates/parameters.ts";
import { peakOf } from "../data/study.ts";
import type { Bands } from "./bands.ts";
import type { Ensemble } from "./ensemble.ts";
import { type Graft, isFull } from "./graft.ts";

export interface Source {
  readonly name: string;
  readonly label: string;
  /** Of the variance of the members' ranks. Parameters that go together each claim what they share. */
  readonly share: number;
  /** The experiment that would narrow it. */
  readonly advice: string;
}

/** Less than this could be chance, among some 120 members and 20 parameters. */
const LEAST_SHARE = 0.08;
const [MOST_SOURCES, FEWEST_MEMBERS] = [3, 10];

/** The parameters that best explain the members' order at row `at`: by their value, or by being in the model at all. */
export function sourcesOf({ parameters, members }: Ensemble, { curves }: Bands, at: number): Source[] {
  const explained = (one: number[], other: number[]): number =>
    new Set(one).size > 1 && new Set(other).size > 1 && one.length >= FEWEST_MEMBERS
      ? sampleRankCorrelation(one, other) ** 2
      : 0;
  const outcomes = curves.map((curve) => curve[at]);
  const ranks = outcomes.map((outcome) => outcomes.filter((other) => other < outcome).length / outcomes.length);
  const sources = parameters.map((parameter) => {
    const having = [...members.keys()].filter((member) => parameter.name in members[member].values);
    const share = having.length / members.length;
    const byValue =
      share *
      explained(
        having.map((member) => members[member].values[parameter.name]),
        having.map((member) => outcomes[member]),
      );
    // Ranks from 0 to 1 have a mean of 1/2 and a variance of 1/12.
    const lead = having.reduce((sum, member) => sum + ranks[member] - 0.5, 0) / members.length;
    const byPresence =
      share > 0 && share < 1 && new Set(outcomes).size > 1 ? (12 * lead ** 2) / (share * (1 - share)) : 0;
    return { ...parameter, name: keyOf(parameter.name), share: rounded(Math.min(1, byValue + byPresence), 2) };
  });
  return sources
    .filter(({ share }) => share >= LEAST_SHARE)
    .sort((one, other) => other.share - one.share)
    .slice(0, MOST_SOURCES);
}

/** What the members cannot speak for. `graft` must have been used. */
export function cellNotes({ drugs, values }: Ensemble, scenario: Scenario, graft: Graft): string[] {
  // A starved or stationary culture is told by its capacity.
  const held = [...graft.held].filter((path) => path !== CAPACITY);
  const others = scenario.drugs.filter(({ name }) => !drugs.some((drug) => drug.name === name.toLowerCase()));
  return [
    !(GROWTH in values) &&
      "A dead share is fitted as that of cells that do not grow. So nothing regrows here, and a film of them uses next to no oxygen.",
    scenario.system === "broth" &&
      isFull(scenario) &&
      "The broth is stationary or starved: broth.capacity is no more than its inoculum. For a growing one, raise that.",
    held.length > 0 &&
      `These are held as given in every member whose model has them, and not fitted: ${held.join(", ")}.`,
    "persisters.switchOut" in values &&
      held.some((path) => /\.kill(\.restingRate)?$/.test(path)) &&
      "Persisters die at a multiple of the drug's restingRate, so a change to it changes their kill too, in broth as well.",
    ...others.map(({ name }) => `${name} was not in the fit, so the bands leave out any doubt about it.`),
    illustrativeNote(others),
  ].filter((note) => typeof note === "string");
}

/** A level or a time counts as beyond what was measured only by more than this share. */
const SLACK = 1.001;

export function reachNotes({ drugs, hours, measured }: Ensemble, scenario: Scenario): string[] {
  const { duration, system, film } = scenario;
  const given = scenario.drugs
    .map((drug) => ({ ...drug, peak: peakOf(drug.dosing, duration) }))
    .filter(({ peak }) => peak > 0);
  const names = given.map(({ name }) => name.toLowerCase());
  const changing = given
    .flatMap(({ dosing }) => dosing)
    .some((regimen) => !("constant" in regimen) || (regimen.until ?? duration) < duration);
  const height = rounded(filmThickness(film), 4);
  const [thinnest, thickest] = [Math.min(...measured.thicknesses), Math.max(...measured.thicknesses)];
  const notes = given.map(({ name, peak }) => {
    const levels = drugs.find((drug) => drug.name === name.toLowerCase())?.levels;
    if (!levels) return false;
    const [lowest, highest] = [levels[0], levels[levels.length - 1]];
    const range = lowest === highest ? significant(lowest) : `${significant(lowest)} to ${significant(highest)}`;
    return (
      (peak > SLACK * highest || SLACK * peak < lowest) &&
      `A level of ${significant(peak)} mg/l of ${name} is beyond those measured (${range} mg/l).`
    );
  });
  return [
    ...notes,
    duration > SLACK * hours &&
      `The time after ${significant(hours)} h is beyond what was measured. Slow regrowth may not have shown by then.`,
    names.length > 1 &&
      !measured.combinations.some((combination) => names.every((name) => combination.includes(name))) &&
      `The combination of ${names.join(" and ")} is beyond what was measured. The kills are taken to add up, and the bands allow for no synergy or antagonism but that through growth.`,
    changing &&
      !measured.changingLevels &&
      "Only constant levels were measured, so recovery as a level falls is beyond the data.",
    system === "broth" && !measured.broth && "Only films were measured, so a broth is beyond the data.",
    system !== "broth" &&
      measured.thicknesses.length === 0 &&
      "No film was measured, so this one is beyond the data. Its fate hangs on the kill of resting cells, of which growing broth says little, and on the breathing of the dead, of which it says nothing. The median rests on our guesses at those, and may be far from the truth: go by the whole band. The drug's diffusion and binding are taken as the scenario has them.",
    system !== "broth" &&
      measured.thicknesses.length > 0 &&
      (height > SLACK * thickest || SLACK * height < thinnest) &&
      `A film of ${height} µm is beyond those measured (${measured.thicknesses.join(", ")} µm).`,
  ].filter((note) => note !== false);
}
