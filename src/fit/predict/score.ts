// New measurements, laid over the bands for their own dosing.
import { mean } from "simple-statistics";
import { groupBy } from "../../input/table/lists.ts";
import { rounded } from "../../model/results.ts";
import { InputError, quote, suggest } from "../../scenario/errors.ts";
import type { Scenario } from "../../scenario/types.ts";
import { LEAST_COUNT } from "../candidates/parameters.ts";
import { inSetting } from "../candidates/scenario.ts";
import { startsIn } from "../data/curves.ts";
import { type Dosing, dosingOf, isControl, type KillCurve, lastTime, type Study, UNNAMED_DRUG } from "../data/study.ts";
import { comparePoint, type FitScale, lineTimes } from "../result.ts";
import type { BandRow } from "./bands.ts";
import type { Ensemble } from "./ensemble.ts";
import { isFull, withRoomToGrow } from "./graft.ts";

export interface ScoredPoint extends BandRow {
  /** The detection limit, if censored. */
  readonly observed: number;
  readonly censored: boolean;
  /** Whether the band of one measurement holds it, or reaches beyond its limit. */
  readonly inside: boolean;
}

export interface Score {
  /** Of the points after time 0: how many, the share in the band, and their RMSE about the median. */
  readonly points: number;
  readonly coverage: number;
  readonly rmse: number;
}

export interface ScoredCurve extends Score {
  readonly name: string;
  readonly dosing: Dosing;
  readonly values: readonly ScoredPoint[];
}

/** Curves that one scenario predicts, with its bands. */
export interface Overlay {
  readonly scenario: Scenario;
  readonly rows: readonly BandRow[];
  readonly curves: readonly ScoredCurve[];
}

export function scoreOf(points: readonly ScoredPoint[], scale: FitScale): Score {
  const beyond = ({ censored, observed, median }: ScoredPoint): boolean =>
    censored && (scale === "dead-fraction" ? median > observed : median < observed);
  const misses = points.filter((point) => !beyond(point)).map(({ observed, median }) => (observed - median) ** 2);
  return {
    points: points.length,
    coverage: rounded(points.filter(({ inside }) => inside).length / points.length, 4),
    rmse: misses.length > 0 ? rounded(Math.sqrt(mean(misses)), 4) : 0,
  };
}

/** A table that does not name its drug, or a fit that did not, means the only one. */
function dosed(scenario: Scenario, dosing: Dosing): Scenario {
  const names = scenario.drugs.map(({ name }) => name.toLowerCase());
  const sole =
    names.length === 1 && Object.keys(dosing).length === 1 && (names[0] === UNNAMED_DRUG || UNNAMED_DRUG in dosing);
  const named = sole ? { [names[0]]: Object.values(dosing)[0] } : dosing;
  const unknown = Object.keys(named).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `--data: the drug ${quote(unknown)} is not in the fit. ${suggest(unknown, names)} --drug names the table's drug.`,
    );
  return { ...scenario, drugs: scenario.drugs.map((drug, at) => ({ ...drug, dosing: dosingOf(named, names[at]) })) };
}

/**
 * Each curve is predicted under its own dosing. But a table cannot say that a level was a pulse, so its only treated
 * curves take the scenario's dosing where the user has set that, as do curves whose dosing is not known.
 */
export async function overlaysOf(
  study: Study,
  scenario: Scenario,
  { ensemble, dosingIsSet }: { ensemble: Ensemble; dosingIsSet: boolean },
  bandsFor: (scenario: Scenario, times: readonly number[]) => Promise<readonly BandRow[]>,
): Promise<{ overlays: Overlay[]; notes: string[] }> {
  const { scale, linear } = ensemble;
  const hasSetting = ({ culture, thickness }: KillCurve): boolean => (culture ?? thickness) !== undefined;
  // Beside films or starved cultures, a curve that says neither is of a growing broth, as in a fit.
  const tellsSettings = study.curves.some(hasSetting);
  const curves = study.curves
    .filter((curve) => lastTime([curve]) > 0)
    .map((curve): KillCurve => (tellsSettings && !hasSetting(curve) ? { ...curve, culture: "growing" } : curve));
  if (curves.length === 0) throw new InputError("--data: there is no value after time 0.");
  const treated = curves.filter(({ dosing }) => dosing && !isControl({ dosing }));
  const levelsOnly = treated.every(({ dosing = {} }) =>
    Object.values(dosing).every((regimen) => "constant" in regimen && regimen.until === undefined),
  );
  const asSet = dosingIsSet && levelsOnly && new Set(treated.map(({ dosing }) => JSON.stringify(dosing))).size === 1;
  const takesScenario = (curve: KillCurve): boolean => !curve.dosing || (asSet && treated.includes(curve));
  const startOf = startsIn(study);
  const overlays: Overlay[] = [];
  for (const some of groupBy(curves, ({ dosing, culture, thickness, detachment }) =>
    JSON.stringify([dosing, culture, thickness, detachment]),
  ).values()) {
    const [first] = some;
    const start = mean(some.map((curve) => startOf(curve)));
    const inoculum = start < LEAST_COUNT ? scenario.broth.inoculum : Math.min(1e15, 10 ** start);
    const cells = first.culture === "growing" && isFull(scenario) ? withRoomToGrow(ensemble, scenario) : scenario;
    const own = {
      ...inSetting(takesScenario(first) ? cells : dosed(cells, first.dosing ?? {}), first, inoculum),
      duration: lastTime(some),
    };
    const measured = some.flatMap(({ points }) => points.map(({ time }) => time));
    const rows = await bandsFor(
      own,
      [...new Set([...lineTimes(own.duration), ...measured])].sort((a, b) => a - b),
    );
    const byTime = new Map(rows.map((row) => [row.time_h, row]));
    const scored = some.map((curve): ScoredCurve => {
      const values = curve.points
        .filter(({ time }) => time > 0)
        .map((point): ScoredPoint => {
          const row = byTime.get(point.time) as BandRow;
          const change = { ...point, log10: point.log10 - startOf(curve) };
          const { observed, censored } = comparePoint(change, 0, 0, scale, linear);
          const [reachesDown, reachesUp] = [row.lower_observed <= observed, row.upper_observed >= observed];
          const inside = censored ? (scale === "dead-fraction" ? reachesUp : reachesDown) : reachesDown && reachesUp;
          return { ...row, observed, censored, inside };
        });
      const dosing = Object.fromEntries(own.drugs.map(({ name, dosing: regimen }) => [name, regimen]));
      return { name: curve.name, dosing, ...scoreOf(values, scale), values };
    });
    overlays.push({ scenario: own, rows, curves: scored });
  }
  const taken = curves.filter(takesScenario);
  const notes = [
    taken.length > 0 &&
      `${taken.length} of the ${curves.length} new curves are taken to be under the scenario's dosing.`,
    !tellsSettings &&
      (scenario.system !== "broth" || isFull(scenario)) &&
      `The new curves are taken to be of the scenario's ${scenario.system === "broth" ? "broth, at its capacity" : "film"}. If they are not, give --culture or --thickness.`,
    (study.scale === "dead-fraction") !== (scale === "dead-fraction") &&
      `Only the ${scale === "dead-fraction" ? "fit is" : "new curves are"} of a dead share. It is taken as 1 − survival, so the scores mean nothing if cells grow.`,
  ];
  return { overlays, notes: notes.filter((note) => note !== false) };
}
