// Many cultures at once, side by side in the kernels' lanes, with no record kept: what a fit or a search needs.
import type { Backend } from "../../kernels/interface.ts";
import { CELL_PARAMETERS } from "../../kernels/state.ts";
import { withPlace } from "../../scenario/errors.ts";
import type { Drug, ModelParameters, Scenario } from "../../scenario/types.ts";
import { Cohorts } from "../amounts/cohorts.ts";
import { type Stepping, survivalCurves } from "../amounts/curves.ts";
import { paceOf } from "../amounts/engine.ts";
import { partsFor } from "../common/cells.ts";
import { bulkCurve, type Curve } from "../common/dosing.ts";
import { Cultures } from "./culture.ts";

/** Few enough that their arrays stay in the processor's cache. */
const MOST_TOGETHER = 256;

/** What the kernels take once for all their cells. */
const SHARED = [...Object.keys(CELL_PARAMETERS), "stressCoefficient", "cellDensity"].filter(
  (name) => name !== "conductance",
) as (keyof ModelParameters)[];

/** The reference, the target and the saturation matter to ageing alone. */
const actAlike = (one: Drug, other: Drug): boolean =>
  !one.kill === !other.kill &&
  !one.adaptation === !other.adaptation &&
  one.toxicity > 0 === other.toxicity > 0 &&
  (one.toxicity === 0 ||
    (one.target === other.target &&
      one.referenceEnergy === other.referenceEnergy &&
      one.referenceConcentration === other.referenceConcentration &&
      one.saturation?.halfMax === other.saturation?.halfMax &&
      one.saturation?.hill === other.saturation?.hill));

/** Whether two cultures can be stepped together. Their strains' and drugs' rates may all differ. */
const goTogether = (one: Scenario, other: Scenario): boolean =>
  one.strains.length === other.strains.length &&
  one.drugs.length === other.drugs.length &&
  one.drugs.every((drug, at) => actAlike(drug, other.drugs[at])) &&
  (one.parameters === other.parameters || SHARED.every((name) => one.parameters[name] === other.parameters[name]));

/** A culture looks for its like among this many of the latest groups, so that many odd ones do not take quadratic time. */
const GROUPS_SEARCHED = 32;

/** For each drug, its distinct regimens, with the cultures that get each. */
function regimensOf(scenarios: readonly Scenario[]): { curve: Curve; places: number[] }[][] {
  return scenarios[0].drugs.map((_, drug) => {
    const keys = new Map<unknown, string>();
    const regimens = new Map<string, { curve: Curve; places: number[] }>();
    scenarios.forEach(({ drugs }, place) => {
      const { dosing } = drugs[drug];
      const key = keys.get(dosing) ?? JSON.stringify(dosing);
      keys.set(dosing, key);
      if (!regimens.has(key)) regimens.set(key, { curve: bulkCurve(dosing), places: [] });
      regimens.get(key)?.places.push(place);
    });
    return [...regimens.values()];
  });
}

function runTogether(
  scenarios: readonly Scenario[],
  times: readonly number[],
  stepping: Stepping,
  backend: Backend,
  strain?: number,
): Float64Array[] {
  const cohorts = new Cohorts(scenarios, backend, scenarios.length);
  const cultures = new Cultures(cohorts, scenarios);
  const regimens = regimensOf(scenarios);
  const { live } = cohorts.arrays.shared;
  const [counted, stride] =
    strain === undefined ? [live, 1] : [cohorts.arrays.cells.amount.subarray(strain), cohorts.strains];
  const setLevels = (levelOf: (curve: Curve) => number): void =>
    cohorts.arrays.drugs.forEach(({ field }, drug) => {
      for (const { curve, places } of regimens[drug]) {
        const level = levelOf(curve);
        for (let at = 0; at < places.length; at++) field[places[at]] = level;
      }
    });
  const advance = (time: number, hours: number): void => {
    setLevels((curve) => curve.area(time, time + hours) / hours);
    cultures.crowd(hours);
    cohorts.step(hours);
    cultures.learnTrends(hours);
  };
  setLevels((curve) => curve.level(0));
  cultures.inoculate(scenarios);
  const curves = survivalCurves(
    { initial: live.slice(0, scenarios.length), counted, stride, advance },
    times,
    stepping,
  );
  cohorts.kernels.release?.();
  return curves;
}

/**
 * Yields, a group at a time, each scenario's place in the list with its log10 survival at `times`. Without `stepping`
 * each takes the steps that it would alone.
 */
export function* runBroths(
  scenarios: readonly Scenario[],
  times: readonly number[],
  backend: Backend,
  stepping?: Stepping,
  strain?: number,
): Generator<[index: number, curve: Float64Array][]> {
  const groups: { hours: number; members: number[] }[] = [];
  scenarios.forEach((scenario, index) => {
    const { step } = scenario;
    const hours = stepping
      ? 0
      : step /
        partsFor(
          withPlace(`scenarios.${index}`, () => paceOf(scenario)),
          step,
        );
    const group = groups
      .slice(-GROUPS_SEARCHED)
      .findLast((one) => one.hours === hours && goTogether(scenarios[one.members[0]], scenario));
    if (group) group.members.push(index);
    else groups.push({ hours, members: [index] });
  });
  for (const { hours, members } of groups) {
    for (let start = 0; start < members.length; start += MOST_TOGETHER) {
      const some = members.slice(start, start + MOST_TOGETHER);
      const curves = runTogether(
        some.map((index) => scenarios[index]),
        times,
        stepping ?? (() => hours),
        backend,
        strain,
      );
      yield curves.map((curve, member) => [some[member], curve]);
    }
  }
}
