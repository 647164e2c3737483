// What a reader must know in order not to misread a result.
import { idleKeyNotes } from "../../scenario/idle-keys.ts";
import { illustrativeNote } from "../../scenario/presets.ts";
import { PAPER_HAZARD } from "../../scenario/schema.ts";
import type { Scenario } from "../../scenario/types.ts";
import { divides, fastestGrowth } from "../common/cells.ts";
import type { TimeseriesRow } from "../results.ts";
import type { History } from "./history.ts";

/** The fastest growth that the bulk oxygen allows at degradation ε: r at e = f. */
function bestGrowth({ parameters, oxygen }: Scenario, degradation: number): number {
  const { conductance, degradationEffect, maintenanceRate, investmentRatio, oxygenHalfSaturation } = parameters;
  const f = oxygen.bulk / (oxygen.bulk + oxygenHalfSaturation);
  return Math.max(
    0,
    (conductance * Math.exp(-degradationEffect * degradation) * f - maintenanceRate * investmentRatio) /
      (f + investmentRatio),
  );
}

function degradationNote(scenario: Scenario, degradation: number): string | undefined {
  const remedy =
    "For a long or growing run, set parameters.degradationWashout (a film under flow) or parameters.degradationEffect: 0.";
  const growthLeft = bestGrowth(scenario, degradation) / bestGrowth(scenario, 0);
  const conductanceLeft = Math.exp(-scenario.parameters.degradationEffect * degradation);
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  if ((scenario.system === "layers" || divides(scenario.rules)) && growthLeft < 0.5)
    return `Growth is being stopped by degradation, which has cut the fastest growth to ${percent(growthLeft)}. ${remedy}`;
  return conductanceLeft < 0.5
    ? `Degradation has cut the cells' conductance to ${percent(conductanceLeft)}. ${remedy}`
    : undefined;
}

function tableNotes({ drugs, duration }: Scenario): string[] {
  return drugs.flatMap(({ name, dosing }) =>
    [dosing].flat().flatMap((regimen) => {
      const [time, level] = "table" in regimen ? regimen.table[regimen.table.length - 1] : [0, 0];
      return level > 0 && time < duration
        ? [`A table of ${name} ends at ${time} h with ${level} mg/l. After that it counts as 0.`]
        : [];
    }),
  );
}

/** So that a strain that was never there is not taken for one that was wiped out. */
function absentStrainNotes({ strains }: Scenario, start: TimeseriesRow): string[] {
  return strains
    .filter(({ name, fraction }) => fraction > 0 && start[`live_${name}`] === 0)
    .map(
      ({ name, fraction }) =>
        `Strain ${name} starts with no cell: ${fraction} of ${start.live} cells is less than one.`,
    );
}

/** The share by which r* and μ may differ, and still be the same rate rounded. */
const PARTED = 0.02;

/** The laboratory's cells use oxygen at the rate at which they grow, but two keys say so. */
function partedGrowthNote({ defaults, system, parameters }: Scenario): string | undefined {
  const [fastest, { maxGrowthRate }] = [Math.max(0, fastestGrowth(parameters)), parameters];
  if (defaults !== "laboratory" || system === "broth" || Math.abs(fastest - maxGrowthRate) <= PARTED * fastest)
    return undefined;
  const rate = Number(fastest.toPrecision(3));
  return `The cells grow at up to ${rate} /h, which follows from parameters.conductance, but use oxygen as if at ${maxGrowthRate} /h. Set parameters.maxGrowthRate: ${rate} to match, or change the conductance.`;
}

/** µm. Flow and the other nutrients, which the model lacks, keep real films well below this. */
const ABSURD_HEIGHT = 1000;

function heightNote({ detachment }: Scenario, timeseries: readonly TimeseriesRow[]): string | undefined {
  const height = timeseries[timeseries.length - 1].height_um;
  if (height <= Math.max(ABSURD_HEIGHT, 1.1 * timeseries[0].height_um) || detachment.maxHeight !== undefined)
    return undefined;
  const [cause, remedy] = detachment.erosion > 0 ? ["little", "Raise"] : ["nothing", "Set"];
  return `The film has grown to ${Number((height / 1000).toPrecision(3))} mm, absurdly high for a real one, since ${cause} detaches and oxygen is its only nutrient. ${remedy} detachment.erosion, or set detachment.maxHeight.`;
}

export function notesOn(scenario: Scenario, { degradation, timeseries }: History): string[] {
  const { drugs, initial, rules, system } = scenario;
  const paperHazard = initial.hazard === PAPER_HAZARD;
  return [
    illustrativeNote(drugs),
    paperHazard &&
      `The paper's initial hazard of ${initial.hazard} /h kills about three quarters of an untreated film in a day. Therapy studies set initial.hazard: 0.`,
    system === "lattice" && rules.death === "relative" && "Under relative death the result depends on the step.",
    degradationNote(scenario, degradation),
    partedGrowthNote(scenario),
    heightNote(scenario, timeseries),
    ...idleKeyNotes(scenario),
    ...absentStrainNotes(scenario, timeseries[0]),
    ...tableNotes(scenario),
  ].filter((note) => typeof note === "string");
}
