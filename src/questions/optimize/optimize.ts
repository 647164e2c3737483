// The best regimen within the limits, beside the plain ones of the same AUC and the best at other budgets.

import { sum } from "simple-statistics";
import { peakOf } from "../../fit/data/study.ts";
import { reachNotes } from "../../fit/predict/doubts.ts";
import { LOWEST_SHOWN, NONE_LEFT } from "../../fit/result.ts";
import type { Work } from "../../fit/work.ts";
import { bulkCurve } from "../../model/common/dosing.ts";
import { rounded } from "../../model/results.ts";
import { simulate } from "../../model/simulate.ts";
import { VERSION } from "../../model/version.ts";
import { DISCLAIMER } from "../../output/page.ts";
import { significant } from "../../output/summary-text.ts";
import { spreadNote } from "../../scenario/film.ts";
import { idleKeyNotes } from "../../scenario/idle-keys.ts";
import { illustrativeNote } from "../../scenario/presets.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import type { Drug, Scenario } from "../../scenario/types.ts";
import { type Banded, banded, fewer } from "../subject.ts";
import type { Limits, Problem } from "./problem.ts";
import { type Dosings, dosingsAt, PLAIN, type Position, plainDosing } from "./regimen.ts";
import { overMembers, Seek, withDosings } from "./seek.ts";

/** Multiples of the budget at which the best kill is found too. */
const BUDGETS = [0.125, 0.25, 0.5, 1, 2];
/** log10: a factor of two, which is within the scatter of plate counts. */
const LEAST_GAIN = 0.3;
/** Members behind the bands at other budgets. */
const MEMBERS_AT_BUDGETS = 39;
/** A note is given where the AUC after the end is more than this share of that before it. */
const MOST_AFTER = 0.25;
const POINTS = 144;

export interface DrugRegimen {
  readonly name: string;
  readonly dosing: Drug["dosing"];
  readonly auc_mg_h_l: number;
  readonly peak_mg_l: number;
}

export interface Compared {
  readonly name: string;
  readonly drugs: readonly DrugRegimen[];
  /** At the end. Of a strain, it is that strain's count over all cells at the start. */
  readonly log10_survival: Banded;
  /** The limits that it does not keep. */
  readonly breaks: readonly string[];
}

/** optimize.json */
export interface OptimumSummary {
  readonly name: string;
  readonly version: string;
  /** Where the search ran. */
  readonly system: "broth" | "layers";
  readonly minimize: string;
  readonly target?: number;
  readonly target_reached?: boolean;
  readonly best: Compared;
  readonly plain: readonly Compared[];
  readonly best_plain: string;
  /** By how many log10 the answer leaves fewer cells than that. */
  readonly gain: Banded;
  /** From a fit: of the members, those in which the answer beats that, and those in which it reaches the target. */
  readonly share_beating_plain?: number;
  readonly share_reaching_target?: number;
  /** The answer's own run, for a lattice scenario; `null` if no cell is left. */
  readonly lattice_log10_survival?: number | null;
  readonly budgets: readonly { auc_mg_h_l: number; log10_survival: Banded }[];
  /** Sentences that must be shown with the figures. */
  readonly notes: readonly string[];
}

export interface Optimum {
  readonly summary: OptimumSummary;
  /** best.yaml */
  readonly scenario: Scenario;
  /** log10 survival against time: under the answer, and then under each plain regimen. */
  readonly curves: readonly (readonly (readonly [time: number, survival: Banded])[])[];
}

const aucOf = (dosing: Drug["dosing"], duration: number): number => bulkCurve(dosing).area(0, duration);

function breaksOf({ peak, doses, shortestGap }: Limits, dosing: Drug["dosing"], duration: number): string[] {
  if (Array.isArray(dosing) || aucOf(dosing, duration) === 0) return [];
  const { doses: count = Number.POSITIVE_INFINITY, every = Number.POSITIVE_INFINITY } = "peak" in dosing ? dosing : {};
  const broken = {
    peak: peakOf(dosing, duration) > peak,
    doses: count > doses,
    shortestGap: count > 1 && every < shortestGap,
  };
  return Object.entries(broken).flatMap(([name, isBroken]) => (isBroken ? name : []));
}

function compare(
  { scenario: { drugs, duration }, limits }: Problem,
  name: string,
  dosings: Dosings,
  ends: readonly number[],
): Compared {
  return {
    name,
    drugs: dosings.map((dosing, at) => ({
      ...{ name: drugs[limits[at].drug].name, dosing },
      ...{ auc_mg_h_l: rounded(aucOf(dosing, duration), 6), peak_mg_l: peakOf(dosing, duration) },
    })),
    log10_survival: banded(ends),
    breaks: [...new Set(dosings.flatMap((dosing, at) => breaksOf(limits[at], dosing, duration)))],
  };
}

/** The limits on AUC are scaled, and the others stay. Where there is none, the answer's own AUC is the budget. */
async function killByBudget(
  seek: Seek,
  problem: Problem,
  position: Position,
  answer: Dosings,
): Promise<OptimumSummary["budgets"]> {
  const { limits, scenario, target } = problem;
  const budgets = limits.map(({ auc }, at) =>
    target === undefined && Number.isFinite(auc) ? auc : aucOf(answer[at], scenario.duration),
  );
  if (sum(budgets) === 0) return [];
  const regimens: Dosings[] = [];
  for (const multiple of BUDGETS) {
    const scaled = limits.map((one, at) => ({ ...one, auc: multiple * budgets[at] }));
    const found =
      multiple === 1
        ? undefined
        : await seek.best(scaled, Number.POSITIVE_INFINITY, `${multiple} times the budget`, [position]);
    regimens.push(found ? dosingsAt(scaled, scenario.duration, found, Number.POSITIVE_INFINITY) : answer);
  }
  const ends = await seek.ends(regimens, fewer(seek.cultures, MEMBERS_AT_BUDGETS), "other budgets");
  // What keeps a smaller budget keeps a larger one too.
  const judged = (at: number): number => overMembers(seek.judges(ends[at]));
  for (const at of BUDGETS.keys())
    if (at > 0 && BUDGETS[at] !== 1 && judged(at - 1) < judged(at)) ends[at] = ends[at - 1];
  return BUDGETS.map((multiple, at) => ({
    auc_mg_h_l: rounded(multiple * sum(budgets), 6),
    log10_survival: banded(ends[at]),
  }));
}

async function onLattice(scenario: Scenario, strain: string | undefined, signal?: AbortSignal): Promise<number | null> {
  const { timeseries } = await simulate(scenario, { snapshots: false, signal });
  const [first, last] = [timeseries[0], timeseries[timeseries.length - 1]];
  if (strain === undefined) return last.log10_survival;
  const live = last[`live_${strain}`];
  return live ? rounded(Math.log10(live / first.live), 5) : null;
}

function notesOn(
  { fit, members, strain, notes }: Problem,
  summary: Omit<OptimumSummary, "notes">,
  scenario: Scenario,
  gain: number,
  judges: number,
): string[] {
  const { target, target_reached, best, best_plain, plain, lattice_log10_survival: lattice } = summary;
  const { breaks } = plain.find(({ name }) => name === best_plain) as Compared;
  const end = best.log10_survival.value ?? 0;
  const after = sum(best.drugs.map(({ dosing }) => bulkCurve(dosing).area(scenario.duration, Number.MAX_SAFE_INTEGER)));
  // The figure beside it is that of fitted.yaml alone, and may have the other sign.
  const onAverage = fit ? " on average over the members" : "";
  const isIdle = best.drugs.every(({ auc_mg_h_l }) => auc_mg_h_l === 0);
  return [
    ...notes,
    target_reached === false &&
      `The target of ${target} log10 cannot be reached within the limits. The regimen shown is the one that comes closest.`,
    isIdle &&
      (target === undefined
        ? "No dose within the limits does better than none."
        : "The target needs no dose of these drugs."),
    !isIdle &&
      Math.abs(gain) < LEAST_GAIN &&
      `The gain over ${best_plain} dosing is under ${LEAST_GAIN} log10${onAverage}, which is too small to matter.`,
    gain <= -LEAST_GAIN &&
      `There is no gain: ${best_plain} dosing does better${onAverage}${breaks.length > 0 ? `, but breaks the limit on ${breaks.join(" and ")}` : ""}.`,
    end <= NONE_LEFT && "No cell is left at all, so many other regimens would do as well.",
    end > NONE_LEFT &&
      end < LOWEST_SHOWN &&
      "A kill of over 12 log10 leaves less than one cell in most samples, so its size means little.",
    after > MOST_AFTER * sum(best.drugs.map(({ auc_mg_h_l }) => auc_mg_h_l)) &&
      `The doses are late: another ${significant(after)} mg·h/l of them comes after the end, and is not counted. Only the count at the end is judged, so the cells may grow before it.`,
    lattice !== undefined &&
      `The search ran in layers, which give ${significant(end)} log10. The answer was then run on the lattice, which ${lattice === null ? "leaves no cell" : `gives ${significant(lattice)}`}.`,
    lattice !== undefined && spreadNote(scenario.film),
    fit !== undefined &&
      judges < members.length &&
      `Only the ${judges} of ${members.length} members that have the strain ${strain} are used.`,
    ...(fit ? reachNotes(fit.ensemble, scenario) : [...idleKeyNotes(scenario), illustrativeNote(scenario.drugs)]),
    DISCLAIMER,
  ].filter((note) => typeof note === "string");
}

export async function optimizeWith(problem: Problem, work: Work, signal?: AbortSignal): Promise<Optimum> {
  const { limits, target, minimize, strain } = problem;
  const { duration, system } = problem.scenario;
  const seek = new Seek(problem, work);
  const { position, total } =
    target === undefined
      ? { position: await seek.best(limits, Number.POSITIVE_INFINITY, "the doses"), total: Number.POSITIVE_INFINITY }
      : await seek.cheapest();
  const answer = dosingsAt(limits, duration, position, total);
  const regimens = [
    answer,
    ...Object.values(PLAIN).map((every) =>
      limits.map((one, at) => plainDosing(one, duration, aucOf(answer[at], duration), every)),
    ),
  ];
  const times = Array.from({ length: POINTS + 1 }, (_, at) => (at === POINTS ? duration : (duration * at) / POINTS));
  const curves = await seek.curves(regimens, seek.cultures, times, "plain regimens");
  const ends = curves.map((row) => row.map((curve) => curve[POINTS]));
  const [best, ...plain] = ["best", ...Object.keys(PLAIN)].map((name, at) =>
    compare(problem, name, regimens[at], ends[at]),
  );
  const [own, ...others] = ends.map((row) => overMembers(seek.judges(row)));
  const rival = others.indexOf(Math.min(...others));
  // Rounded, since one regimen written in two ways differs in the last digits.
  const gains = ends[0].map((end, culture) => Number((ends[1 + rival][culture] - end).toFixed(3)) + 0);
  const shareOf = (holds: readonly boolean[]): number =>
    rounded(holds.slice(1).filter(Boolean).length / (holds.length - 1), 3);
  const scenario = resolveScenario(withDosings(problem.scenario, limits, answer));
  const figures = {
    ...{ name: problem.name, version: VERSION, system: system === "broth" ? system : ("layers" as const), minimize },
    ...(target !== undefined && { target, target_reached: Number.isFinite(total) }),
    ...{ best, plain, best_plain: plain[rival].name, gain: banded(gains) },
    ...(gains.length > 1 && { share_beating_plain: shareOf(gains.map((gain) => gain > 0)) }),
    ...(gains.length > 1 &&
      target !== undefined && { share_reaching_target: shareOf(ends[0].map((end) => end <= target)) }),
    ...(system === "lattice" && { lattice_log10_survival: await onLattice(scenario, strain, signal) }),
    budgets: await killByBudget(seek, problem, position, answer),
  };
  return {
    summary: { ...figures, notes: notesOn(problem, figures, scenario, others[rival] - own, gains.length - 1) },
    scenario,
    curves: curves.map((row) => times.map((time, at) => [rounded(time, 5), banded(row.map((curve) => curve[at]))])),
  };
}
