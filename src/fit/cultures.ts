// The fit of raw counts, controls included, with the simulator's broth and layers.
import { mean } from "simple-statistics";
import { groupBy } from "../input/table/lists.ts";
import { loadBackend } from "../model/backends.ts";
import { rounded } from "../model/results.ts";
import { VERSION } from "../model/version.ts";
import { describeFeatures } from "./candidates/features.ts";
import { growthOf, type Values } from "./candidates/parameters.ts";
import { cellsOf, scenarioOf, sparesResting, startOf, tidied } from "./candidates/scenario.ts";
import { checkCurves, checkMeasured, countsAtZero, type DosedCurve } from "./data/curves.ts";
import { type Data, dosingKey, hasFilms, sortStudy } from "./data/experiments.ts";
import { durationFor, isControl, lastTime, type Study } from "./data/study.ts";
import { notesOnFit } from "./notes.ts";
import { ensembleOf } from "./predict/ensemble.ts";
import {
  comparePoint,
  type Fit,
  type FitScale,
  type FitSummary,
  type FittedCurve,
  fitScaleOf,
  fromLog,
  lineTimes,
  NONE_LEFT,
  rmseOf,
} from "./result.ts";
import type { Candidate } from "./search/candidate.ts";
import { judge, targetOf } from "./search/descend.ts";
import { Problem } from "./search/problem.ts";
import { selectModels } from "./search/select.ts";
import { derivedOf, estimatesOf } from "./uncertainty/estimates.ts";
import { leaveOutJobs } from "./uncertainty/leave-out.ts";
import { memberJobs, usualGrowth } from "./uncertainty/members.ts";
import type { Work } from "./work.ts";

/** With these many, a 5% tail holds six. */
const MEMBERS = 120;

interface Fitting {
  readonly data: Data;
  readonly curves: readonly DosedCurve[];
  readonly scale: FitScale;
  readonly work: Work;
}

/** log10 survival in each curve's condition, under its own values and at its own times. */
async function curvesOf(
  { data, work }: Fitting,
  runs: readonly { curve: number; values: Values; times: number[] }[],
): Promise<number[][]> {
  const jobs = runs.map(({ curve, values, times }) => ({
    scenarios: [scenarioOf(data, cellsOf(data, values), values, data.conditions[data.series[curve].condition])],
    times,
  }));
  return (await work("survival", jobs, "curves")).map(([curve]) =>
    Array.from(curve, (value) => Math.max(NONE_LEFT, value)),
  );
}

const timesOf = ({ points }: DosedCurve): number[] => points.map(({ time }) => time);

async function compareCurves(
  fitting: Fitting,
  values: Values,
  offsets: Float64Array,
): Promise<Pick<Fit, "lines"> & { curves: FittedCurve[] }> {
  const { data, curves, scale } = fitting;
  const drawn = curves.map((curve) => lineTimes(lastTime([curve])));
  const models = await curvesOf(
    fitting,
    curves.map((curve, at) => ({ curve: at, values, times: [...timesOf(curve), ...drawn[at]] })),
  );
  const experiments = data.series.map(({ condition }) => data.conditions[condition].experiment);
  const starts = experiments.map((experiment, at) => startOf(values, experiment) + offsets[at]);
  return {
    curves: curves.map(({ name, dosing, points }, at) => {
      const compared = points.map((point, index) =>
        comparePoint(point, models[at][index], starts[at], scale, data.linear),
      );
      return {
        ...{ name, dosing, role: "fitted" },
        ...(data.experiments.length > 1 && { experiment: data.experiments[experiments[at]].name }),
        ...{ rmse: rmseOf(compared), log10_start: rounded(starts[at], 6), points: compared },
      };
    }),
    lines: curves.map(({ points }, at) =>
      drawn[at].map((time, index) => [
        rounded(time, 5),
        rounded(fromLog(starts[at] + models[at][points.length + index], scale), 5),
      ]),
    ),
  };
}

/** A curve that is left out starts from its own count at time 0, as a new one would. */
async function crossValidate(
  fitting: Fitting,
  chosen: Candidate,
): Promise<Pick<FitSummary, "cross_validated_rmse" | "left_out">> {
  const { data, curves, scale, work } = fitting;
  const jobs = leaveOutJobs(data, chosen);
  const refits = await work("leaveOut", jobs, "leaving out each level");
  const runs = jobs.flatMap(({ hidden }, fold) =>
    hidden.map((curve) => ({ curve, values: refits[fold], times: timesOf(curves[curve]) })),
  );
  const compared = (await curvesOf(fitting, runs)).map((model, run) => {
    const { curve: at, values } = runs[run];
    const own = data.counts ? countsAtZero([curves[at]]) : [];
    const start = own.length > 0 ? mean(own) : startOf(values, data.conditions[data.series[at].condition].experiment);
    const points = curves[at].points.map((point, index) =>
      comparePoint(point, model[index], start, scale, data.linear),
    );
    return { at, dosing: curves[at].dosing, points: points.filter(({ time_h }) => time_h > 0) };
  });
  const byDosing = groupBy(
    compared.sort((one, other) => one.at - other.at),
    dosingKey,
  );
  return {
    cross_validated_rmse: compared.length > 0 ? rmseOf(compared.flatMap(({ points }) => points)) : null,
    left_out: [...byDosing.values()].map((some) => ({
      dosing: some[0].dosing,
      rmse: rmseOf(some.flatMap(({ points }) => points)),
    })),
  };
}

/** The first treated curve's condition, on a usual day. */
function fittedScenario(data: Data, values: Values): Fit["scenario"] {
  const condition = data.conditions.find((one) => !isControl(one)) ?? data.conditions[0];
  const { [growthOf(condition.experiment)]: _own, ...usual } = values;
  const scenario = scenarioOf(data, cellsOf(data, usual), usual, condition);
  return tidied({ ...scenario, name: `${data.name.slice(0, 180)}, fitted`, duration: durationFor(data.hours) });
}

export async function fitCultures(study: Study, ages: boolean, work: Work): Promise<Fit> {
  const data = sortStudy(study, ages);
  checkMeasured(data.series);
  const fitting = { data, curves: checkCurves(study), scale: fitScaleOf(study.scale), work };
  const [leader, ...others] = await selectModels(data, work);
  const { features } = leader;
  const [polished] = await work(
    "candidate",
    [{ data, features, from: leader.values, seed: 0, polish: true }],
    "the best model",
  );
  const chosen = { ...polished, evidence: leader.evidence };
  const members = (await work("members", memberJobs(data, [chosen, ...others], MEMBERS), "the ensemble")).flat();

  const problem = new Problem(data, features, await loadBackend("wasm"));
  // What the data cannot see is given the value that makes a usual film.
  const unseen = hasFilms(data)
    ? []
    : problem.parameters.filter(({ ofFilms }) => ofFilms).map(({ name, centre }) => [name, Math.exp(centre)]);
  const spared = data.drugs.map((_, drug) => [sparesResting(drug), hasFilms(data) ? 1 : 2]);
  const values = { ...usualGrowth(data, chosen.values).values, ...Object.fromEntries([...unseen, ...spared]) };
  const [{ misfit }] = judge(problem, targetOf(problem), [problem.positionOf(chosen.values)], chosen.noise);
  const { curves, lines } = await compareCurves(fitting, values, misfit.offsets);
  const kinds = [...groupBy(members, (member) => describeFeatures(member.features, data.drugs))];
  const figures = {
    name: study.name,
    version: VERSION,
    model: "broth",
    scale: fitting.scale,
    rmse: rmseOf(curves.flatMap(({ points }) => points)),
    ...(await crossValidate(fitting, chosen)),
    ...{ converged: chosen.converged, relative_to_control: false },
    parameters: estimatesOf(data, problem.parameters, values, members),
    features: describeFeatures(features, data.drugs),
    experiments: data.experiments.map(({ name }) => name),
    derived: await derivedOf(data, values, members, work),
    ensemble: kinds
      .map(([described, some]) => ({ features: described, share: rounded(some.length / MEMBERS, 3) }))
      .sort((a, b) => b.share - a.share),
  } as const;
  const summary = { ...figures, notes: [], reading: study.notes, tables: study.tables ?? [], curves };
  return {
    summary: { ...summary, notes: notesOnFit(study, data, summary) },
    scenario: fittedScenario(data, values),
    ensemble: ensembleOf(data, fitting.scale, values, members),
    lines,
  };
}
