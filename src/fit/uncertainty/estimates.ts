// The chosen model's figures, each with the range that the ensemble gives it.
import { quantile } from "simple-statistics";
import { fastestGrowth } from "../../model/common/cells.ts";
import { rounded } from "../../model/results.ts";
import type { Scenario } from "../../scenario/types.ts";
import { keyOf, type Parameter, type Values } from "../candidates/parameters.ts";
import { cellsOf } from "../candidates/scenario.ts";
import type { Data } from "../data/experiments.ts";
import { isLevel, MIC_REACH, micsOf } from "../least-levels.ts";
import type { Estimate } from "../result.ts";
import type { Work } from "../work.ts";
import type { Member } from "./members.ts";

/** A parameter is undetermined if its interval spans more than this factor, or this share of its plausible range. */
const [WIDEST_FACTOR, UNSEEN_SHARE] = [100, 0.7];
/** A little outside 2.5%, as the members are few. */
const TAIL = 0.02;

function estimateOf(
  named: Pick<Estimate, "name" | "label" | "unit">,
  value: number,
  drawn: readonly number[],
  spread = Number.POSITIVE_INFINITY,
): Estimate {
  const all = [value, ...drawn];
  const interval = [Math.min(value, quantile(all, TAIL)), Math.max(value, quantile(all, 1 - TAIL))];
  const width = Math.log(interval[1] / interval[0]);
  const seen = width < Math.min(Math.log(WIDEST_FACTOR), UNSEEN_SHARE * 2 * 1.96 * spread);
  return {
    ...named,
    value: rounded(value, 6),
    interval: [rounded(interval[0], 6), rounded(interval[1], 6)],
    status: seen ? "determined" : "undetermined",
  };
}

/** What is searched in one form, and shown as the scenario has it. */
function shown({
  name,
  label,
  unit,
}: Parameter): Pick<Estimate, "name" | "label" | "unit"> & { of: (values: Values) => number } {
  const drug = label.slice(0, label.lastIndexOf(": "));
  if (name.endsWith(".restingShare"))
    return {
      ...{
        name: keyOf(name),
        label: `${drug}: fastest kill of resting cells`,
        unit: "/h",
      },
      of: (values) => values[name] * values[name.replace("restingShare", "rate")],
    };
  if (name.endsWith(".gain")) return { name: keyOf(name), label, unit, of: (values) => 1 + values[name] };
  return { name, label, unit, of: (values) => values[name] };
}

export function estimatesOf(
  data: Data,
  parameters: readonly Parameter[],
  values: Values,
  members: readonly Member[],
): Estimate[] {
  const fitted = parameters.map((parameter) => {
    const { of, ...named } = shown(parameter);
    const drawn = members.filter((member) => parameter.name in member.values).map((member) => of(member.values));
    return estimateOf(named, of(values), drawn, parameter.spread);
  });
  const unused = data.drugs.flatMap(({ name: drug }, index): Estimate[] => {
    const name = `drugs.${index}.toxicity`;
    return name in values
      ? []
      : [{ name, label: `${drug}: toxicity`, unit: "/h³", value: 0, interval: null, status: "not used" }];
  });
  return [...fitted, ...unused];
}

/** ln 2 / r in air, at e = f. */
function doublingTime({ parameters, oxygen }: Scenario): number {
  const { investmentRatio, oxygenHalfSaturation, conductance } = parameters;
  const f = oxygen.bulk / (oxygen.bulk + oxygenHalfSaturation);
  return (
    Math.LN2 /
    ((fastestGrowth({ ...parameters, conductance: conductance * f }) * (1 + investmentRatio)) / (f + investmentRatio))
  );
}

export async function derivedOf(
  data: Data,
  values: Values,
  members: readonly Member[],
  work: Work,
): Promise<Estimate[]> {
  if (!data.grows) return [];
  const cultures = [values, ...members.map((member) => member.values)].map((some) => cellsOf(data, some));
  const [doubling, ...doublings] = cultures.map(doublingTime);
  const derived = [
    estimateOf({ name: "doubling_time_h", label: "doubling time", unit: "h" }, doubling, doublings, 0.87),
  ];
  for (const [drug, { name, levels }] of data.drugs.entries()) {
    const near = levels[levels.length >> 1];
    const [mic, ...mics] = await micsOf(cultures, drug, near, work);
    const named = { name: `drugs.${drug}.mic_mg_l`, label: `${name}: MIC`, unit: "mg/l" };
    if (!isLevel(mic)) continue;
    // A member that needs no drug counts at 0, and one that no level holds at the top of the search.
    const estimate = estimateOf(
      named,
      mic,
      mics.map((one) => Math.min(one, MIC_REACH * near)),
    );
    const isBracketed = levels[0] <= mic && mic <= levels[levels.length - 1];
    derived.push(isBracketed ? estimate : { ...estimate, status: "undetermined" });
  }
  return derived;
}
