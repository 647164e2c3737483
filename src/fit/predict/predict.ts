// What a fit says of any regimen, and how sure that is.

import { Clock } from "../../model/common/clock.ts";
import { rounded } from "../../model/results.ts";
import { VERSION } from "../../model/version.ts";
import { firstDifference } from "../../scenario/compare.ts";
import { idleKeyNotes } from "../../scenario/idle-keys.ts";
import { checkLimit } from "../../scenario/limits.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Study } from "../data/study.ts";
import type { FitScale } from "../result.ts";
import type { Work } from "../work.ts";
import { type BandRow, bandsOf } from "./bands.ts";
import { cellNotes, reachNotes, type Source, sourcesOf } from "./doubts.ts";
import type { Ensemble } from "./ensemble.ts";
import { Graft } from "./graft.ts";
import { type Overlay, overlaysOf, type Score, type ScoredCurve, scoreOf } from "./score.ts";

const MOST_ROWS = 10_000;

/** prediction.json */
export interface PredictionSummary {
  readonly name: string;
  readonly version: string;
  readonly system: "broth" | "layers";
  /** `log10` stands for log10 survival. */
  readonly scale: FitScale;
  readonly members: number;
  readonly end: BandRow;
  /** Where the true curve's band is widest, and the parameters that its width comes from. */
  readonly widest: BandRow;
  readonly sources: readonly Source[];
  /** With new measurements. */
  readonly data?: Score & { readonly curves: readonly ScoredCurve[] };
  /** Sentences that must be shown with the figures. */
  readonly notes: readonly string[];
}

export interface Prediction {
  readonly summary: PredictionSummary;
  /** prediction.csv */
  readonly rows: readonly BandRow[];
  /** With the cells of fitted.yaml. */
  readonly scenario: Scenario;
  readonly overlays: readonly Overlay[];
}

export interface Question {
  readonly ensemble: Ensemble;
  /** fitted.yaml, as it is and as the user has changed it. */
  readonly fitted: Scenario;
  readonly scenario: Scenario;
  /** The paths that were set by name. */
  readonly set: readonly string[];
  readonly data?: Study;
}

/** Those of a run's rows. */
function rowTimes(scenario: Scenario): number[] {
  const clock = new Clock(scenario);
  const times = [0];
  for (let time = 0; !clock.isOver(time); ) {
    time = clock.next(time);
    if (clock.hasRow(time)) times.push(time);
  }
  checkLimit("output.every", times.length - 1, MOST_ROWS, "rows in a prediction", "Record less often.");
  return times;
}

export async function predictWith(question: Question, work: Work): Promise<Prediction> {
  const { ensemble, fitted, scenario: asked, data } = question;
  const system = asked.system === "broth" ? "broth" : "layers";
  const scenario: Scenario = { ...asked, system };
  const { scale } = ensemble;
  const graft = new Graft(question);
  const bands = await bandsOf(ensemble, graft, scenario, rowTimes(scenario), work);
  const { rows } = bands;
  const widths = rows.map(({ lower, upper }) => rounded(upper - lower, 4));
  const widest = widths.lastIndexOf(Math.max(...widths));
  const dosingIsSet =
    firstDifference(
      ...([fitted, asked].map(({ drugs }) => drugs.map(({ dosing }) => dosing)) as [unknown, unknown]),
    ) !== undefined;
  const { overlays = [], notes = [] } = data
    ? await overlaysOf(
        data,
        scenario,
        { ensemble, dosingIsSet },
        async (own, times) => (await bandsOf(ensemble, graft, own, times, work)).rows,
      )
    : {};
  const curves = overlays.flatMap((overlay) => overlay.curves);
  const said = [
    asked.system === "lattice" && "The film is predicted as layers: flat, and without chance.",
    ...[scenario, ...overlays.map((overlay) => overlay.scenario)].flatMap((one) => reachNotes(ensemble, one)),
    ...cellNotes(ensemble, scenario, graft),
    ...idleKeyNotes(scenario).filter((note) => !idleKeyNotes({ ...fitted, system }).includes(note)),
    ...notes,
  ];
  return {
    summary: {
      ...{ name: scenario.name, version: VERSION, system, scale, members: ensemble.members.length },
      ...{ end: rows[rows.length - 1], widest: rows[widest], sources: sourcesOf(ensemble, bands, widest) },
      ...(data && {
        data: {
          ...scoreOf(
            curves.flatMap(({ values }) => values),
            scale,
          ),
          curves,
        },
      }),
      notes: [...new Set(said.filter((note) => typeof note === "string"))],
    },
    ...{ rows, scenario, overlays },
  };
}
