// A fit of survival alone, relative to the control where that grows: the well-mixed cell, the closed form, or a film.
import { loadBackend } from "../../model/backends.ts";
import { rounded } from "../../model/results.ts";
import { VERSION } from "../../model/version.ts";
import { InputError } from "../../scenario/errors.ts";
import { illustrativeNote } from "../../scenario/presets.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import { checkMeasured } from "../data/curves.ts";
import { interpolate, isControl, type KillCurve, lastTime, meansByTime, type Study } from "../data/study.ts";
import type { FitOptions } from "../fit.ts";
import { comparePoint, type Fit, type FittedCurve, fitScaleOf, fromLog, lineTimes, rmseOf } from "../result.ts";
import { observe } from "./observations.ts";
import { fitClosedForm, fitSpatial, fitWellMixed, type Outcome } from "./procedures.ts";
import { nameDrug } from "./spatial.ts";
import { warningsOn } from "./warnings.ts";

/** Each curve of the study that has a value after time 0, beside the model. */
function compareCurves(
  study: Study,
  { problem, values, effective = values }: Outcome,
): { curve: FittedCurve; line: [number, number][] }[] {
  const { series, reference, linear } = problem.observations;
  const scale = fitScaleOf(study.scale);
  const starts = problem.predict(effective).map(({ start }) => start);
  const growth = (time: number): number => (reference ? interpolate(reference.growth, time) : 0);
  const controlStart = ({ points }: KillCurve): number =>
    scale === "log10" ? meansByTime(points, ({ time, log10 }) => log10 - growth(time))[0][1] : 0;
  return study.curves.flatMap((curve) => {
    const { name, dosing = {}, points } = curve;
    const index = series.findIndex((one) => one.name === name);
    if (index < 0 && !reference?.controls.includes(curve)) return [];
    const start = index < 0 ? controlStart(curve) : starts[index];
    const modelAt = (times: number[]): ArrayLike<number> =>
      index < 0 ? times.map(() => 0) : problem.model.curve(dosing, times)(effective);
    const model = modelAt(points.map(({ time }) => time));
    const compared = points.map((point, at) =>
      comparePoint(point, model[at], start + growth(point.time), scale, linear),
    );
    const times = lineTimes(lastTime([curve]));
    const drawn = modelAt(times);
    return {
      curve: {
        name,
        dosing,
        role: index < 0 ? "reference" : "fitted",
        rmse: rmseOf(compared),
        log10_start: rounded(start, 6),
        points: compared,
      },
      line: times.map((time, at): [number, number] => [
        rounded(time, 5),
        rounded(fromLog(start + growth(time) + drawn[at], scale), 5),
      ]),
    };
  });
}

export async function fitSurvival(
  given: Study,
  model: "well-mixed" | "closed-form",
  options: FitOptions,
): Promise<Fit> {
  const { fit: names = [], onRun } = options;
  if (options.scenario && options.model)
    throw new InputError("--model: does not go with --scenario, which is the model.");
  if (model === "closed-form" && names.length > 0)
    throw new InputError("--fit: does not go with the closed form, whose parameters are fixed.");
  const film = options.scenario && resolveScenario(options.scenario);
  const study = film ? nameDrug(given, film) : given;
  const observations = observe(study);
  checkMeasured(observations.series);
  const outcome = film
    ? await fitSpatial(film, observations, names, onRun)
    : model === "closed-form"
      ? fitClosedForm(study.name, observations)
      : fitWellMixed(study.name, observations, names, await loadBackend("wasm"));
  const compared = compareCurves(study, outcome);
  const curves = compared.map(({ curve }) => curve);
  const scale = fitScaleOf(study.scale);
  const scenario = outcome.problem.model.scenario(
    outcome.values,
    observations.series.find((one) => !isControl(one))?.dosing ?? {},
  );
  const dosed = scenario.drugs.filter(({ name }) => observations.drugs.includes(name.toLowerCase()));
  const notes = [
    ...observations.notes,
    ...warningsOn(outcome, curves, scale),
    ...outcome.notes,
    illustrativeNote(dosed),
  ];
  return {
    summary: {
      name: study.name,
      version: VERSION,
      model: film ? "scenario" : model,
      scale,
      rmse: rmseOf(curves.filter(({ role }) => role === "fitted").flatMap(({ points }) => points)),
      cross_validated_rmse: null,
      converged: outcome.converged,
      relative_to_control: observations.reference !== undefined,
      parameters: outcome.estimates,
      notes: notes.filter((note) => typeof note === "string"),
      reading: study.notes,
      tables: study.tables ?? [],
      curves,
    },
    scenario,
    lines: compared.map(({ line }) => line),
  };
}
