// The plain controls' view of a scenario, and the edit that each of them makes to its text.
import { InputError } from "../../scenario/errors.ts";
import { keysOfDefaults } from "../../scenario/laboratory.ts";
import { applyOverrides } from "../../scenario/overrides.ts";
import { presetUnder } from "../../scenario/presets.ts";
import { PAPER_HAZARD } from "../../scenario/schema.ts";
import { formatScenario, parseYaml } from "../../scenario/text.ts";
import type { Defaults, Drug, Scenario, SystemName } from "../../scenario/types.ts";
import { figure } from "../display/format.ts";
import { parsePageScenario } from "../run/limits.ts";
import { type DosingSettings, regimenOf } from "./regimen.ts";

export interface Settings extends DosingSettings {
  /** Empty for no drug. */
  readonly drug: string;
  readonly oxygen: number;
  /** NaN in broth, and where the film's shape has no height to set. */
  readonly thickness: number;
  readonly duration: number;
  readonly hazard: boolean;
  readonly system: SystemName;
  readonly defaults: Defaults;
  /** CFU/ml; NaN in a film. */
  readonly inoculum: number;
}

type Override = readonly [path: string, value: unknown];
type Written = Readonly<Record<string, object | undefined>> & { readonly drugs?: unknown[] };

function dosingSettings(drug: Drug | undefined): DosingSettings {
  const usual = { dose: Number.NaN, every: 8, halfLife: 2, until: 4 };
  const dosing = drug?.dosing ?? { constant: Number.NaN, from: 0 };
  if (Array.isArray(dosing) || "table" in dosing) return { ...usual, schedule: "custom" };
  if ("peak" in dosing) {
    const { peak: dose, every = usual.every, halfLife, from } = dosing;
    return {
      dose,
      every,
      halfLife,
      until: from + usual.until,
      schedule: dosing.every === undefined ? "single" : "repeated",
    };
  }
  const { constant: dose, from, until = from + usual.until } = dosing;
  return { ...usual, dose, until, schedule: dosing.until === undefined ? "continuous" : "course" };
}

/** `index` is the drug that the controls adjust. */
export function settingsOf(scenario: Scenario, index: number): Settings {
  const { drugs, oxygen, film, broth, duration, initial, system, defaults } = scenario;
  return {
    ...{ system, defaults, inoculum: system === "broth" ? broth.inoculum : Number.NaN },
    drug: drugs.at(index)?.name ?? "",
    ...dosingSettings(drugs.at(index)),
    oxygen: oxygen.bulk,
    thickness: system !== "broth" && "height" in film ? film.height : Number.NaN,
    duration,
    hazard: initial.hazard > 0,
  };
}

/** Another drug takes the old one's schedule, its multiple of the reference, and the strains' responses to it. */
function swapDrug(scenario: Scenario, written: readonly unknown[], index: number, name: string): Override[] {
  const old = scenario.drugs.at(index);
  const settings = settingsOf(scenario, index);
  const multiple = old && settings.dose >= 0 ? settings.dose / old.referenceConcentration : 1;
  const dose = Number((multiple * (presetUnder(scenario.defaults, name)?.referenceConcentration ?? 0)).toPrecision(3));
  const entry = name === "" ? [] : [{ name, dosing: regimenOf({ ...settings, dose }, old?.dosing) }];
  const responses = scenario.strains.map(({ drugs }, strain): Override => {
    const { [old?.name ?? Object.keys(drugs)[0]]: moved, ...others } = drugs;
    // With no drug left the responses lie idle, ready for the next one.
    if (name === "") return [`strains.${strain}.drugs`, scenario.drugs.length > 1 ? others : drugs];
    return [`strains.${strain}.drugs`, { ...(old && others), ...(moved && { [name]: moved }) }];
  });
  return [["drugs", written.toSpliced(index, 1, ...entry)], ...responses];
}

/** A ceiling keeps its distance from the film's top, or it would cut a thicker film back at once. */
function resized({ film, detachment: { maxHeight } }: Scenario, height: number): Override[] {
  const overrides: Override[] = [["film.height", height]];
  if (maxHeight !== undefined && "height" in film)
    overrides.push(["detachment.maxHeight", height + Math.max(0, maxHeight - film.height)]);
  return overrides;
}

/** A snapshot after the end would be refused. */
function withDuration({ output }: Scenario, written: Written, duration: number): Override[] {
  const kept = output.snapshots.filter((time) => time < duration);
  const isCut = "snapshots" in (written.output ?? {}) && output.snapshots.some((time) => time > duration);
  return [["duration", duration], ...(isCut ? [["output.snapshots", [...kept, duration]] as const] : [])];
}

/** What the text says of the cells and the medium would outrank the new defaults, so it goes. */
function withDefaults(scenario: Scenario, written: Written, defaults: Defaults): Override[] {
  const lost = scenario.drugs.find(({ name }) => presetUnder(scenario.defaults, name) && !presetUnder(defaults, name));
  if (lost) throw new InputError(`Cells: the paper has no ${lost.name}. Choose another drug first.`);
  const sections = keysOfDefaults().map(([section, keys]): Override => {
    const kept = Object.entries(written[section] ?? {}).filter(([key]) => !keys.includes(key));
    return [section, kept.length > 0 ? Object.fromEntries(kept) : undefined];
  });
  return [["defaults", defaults], ...sections];
}

function overridesOf(scenario: Scenario, written: Written, index: number, change: Partial<Settings>): Override[] {
  if (change.drug !== undefined) return swapDrug(scenario, written.drugs ?? [], index, change.drug);
  if (change.defaults !== undefined) return withDefaults(scenario, written, change.defaults);
  if (change.system !== undefined) return [["system", change.system]];
  if (change.inoculum !== undefined) return [["broth.inoculum", change.inoculum]];
  if (change.oxygen !== undefined) return [["oxygen.bulk", change.oxygen]];
  if (change.thickness !== undefined) return resized(scenario, change.thickness);
  if (change.duration !== undefined) return withDuration(scenario, written, change.duration);
  if (change.hazard !== undefined) return [["initial.hazard", change.hazard ? PAPER_HAZARD : 0]];
  const { dosing, referenceConcentration } = scenario.drugs[index];
  const settings = { ...settingsOf(scenario, index), ...change };
  const dose = Number.isNaN(settings.dose) ? referenceConcentration : settings.dose;
  return [[`drugs.${index}.dosing`, regimenOf({ ...settings, dose }, dosing)]];
}

function describeDrug(drug: Drug): string {
  const { dose, schedule, every, until } = dosingSettings(drug);
  if (schedule === "custom") return drug.name;
  const { from, doses } = drug.dosing as { from: number; doses?: number };
  const timing = {
    continuous: !from && "throughout",
    course: `until ${figure(until)} h`,
    single: "once",
    repeated: `${doses ? `${doses} times, ` : ""}every ${figure(every)} h`,
  };
  return [drug.name, figure(dose), "mg/l", timing[schedule], from && `from ${figure(from)} h`]
    .filter(Boolean)
    .join(" ");
}

export const describeRegimen = ({ drugs }: Scenario): string => drugs.map(describeDrug).join(" + ") || "no drug";

/** The scenario's text after one control has changed. With `rename`, its name follows the regimen. */
export function changeScenario(text: string, index: number, change: Partial<Settings>, rename: boolean): string {
  const scenario = parsePageScenario(text);
  const written = (parseYaml(text) ?? {}) as Written;
  const changed = applyOverrides(written, overridesOf(scenario, written, index, change)) as object;
  const regimen = describeRegimen(parsePageScenario(formatScenario(changed)));
  // An example's name may tell of its system or its cells.
  const stale = rename && (regimen !== describeRegimen(scenario) || "system" in change || "defaults" in change);
  return formatScenario(stale ? { ...changed, name: regimen.slice(0, 200) } : changed);
}
