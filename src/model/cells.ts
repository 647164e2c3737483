// The cell equations of docs/model.md, put into the kernels' terms.
import { type CellEvents, type DrugAction, TargetCode } from "../kernels/interface.ts";
import { ResponseColumn } from "../kernels/layout.ts";
import { SolverError } from "../kernels/steady.ts";
import { responseOf } from "../scenario/resolve.ts";
import type { Drug, ModelParameters, Response, Scenario } from "../scenario/types.ts";
import type { World } from "./world.ts";

/** A long step is cut so that no smooth rate times Δt exceeds this. The default step is well below it. */
const LARGEST_RATE_STEP = 0.2;
const MOST_SUBSTEPS = 256;

/** The wild type's response to a drug, then each strain's. */
export const responsesTo = (drug: Drug, { strains }: Scenario): Readonly<Response>[] =>
  [undefined, ...strains].map((strain) => responseOf(strain, drug));

/** (1 − e^(−x))/x and (x − 1 + e^(−x))/x²: the mean of a decay, and the mean of a rise over x. */
const meanDecay = (x: number): number => (x < 1e-8 ? 1 : -Math.expm1(-x) / x);
const meanRise = (x: number): number => (x < 1e-4 ? 0.5 - x / 6 : (1 - meanDecay(x)) / x);

/** dc/dt = k_O (influx C_a − efflux c) over one step, as c − loss c + gain C_a for its end and for its mean. */
function setResponses(world: World, hours: number): void {
  world.scenario.drugs.forEach((drug, index) => {
    const table = world.arrays.drugs[index].responses;
    responsesTo(drug, world.scenario).forEach(({ efflux, influx, toxicity }, strain) => {
      const out = drug.equilibrationRate * efflux * hours;
      const into = drug.equilibrationRate * influx * hours;
      table[ResponseColumn.loss + strain] = -Math.expm1(-out);
      table[ResponseColumn.gain + strain] = into * meanDecay(out);
      table[ResponseColumn.meanLoss + strain] = out * meanRise(out);
      table[ResponseColumn.meanGain + strain] = into * meanRise(out);
      table[ResponseColumn.toxicity + strain] = toxicity * drug.toxicity;
    });
  });
}

function actionOf(drug: Drug, byTile: boolean, bulk: number): DrugAction {
  const { referenceConcentration: reference, saturation, inhibition, referenceEnergy = 1 } = drug;
  const ratio = saturation ? (reference / saturation.halfMax) ** saturation.hill : 0;
  return {
    byTile,
    target: TargetCode[drug.target],
    bulk,
    inhibition,
    referenceEnergy,
    reference,
    hill: saturation?.hill ?? 0,
    saturated: ratio / (1 + ratio),
    logUnsaturated: -Math.log1p(ratio),
  };
}

/** ν bounds r and the change of e, k′ the rest of b, and s_q ρ g (ν + m) the growth of q. */
function substepsFor(parameters: ModelParameters, hours: number): number {
  const { conductance, epsBaseRate, stressCoefficient, cellDensity, investmentRatio, maintenanceRate } = parameters;
  const fastest = Math.max(
    conductance,
    epsBaseRate,
    stressCoefficient * cellDensity * investmentRatio * (conductance + maintenanceRate),
  );
  return Math.max(1, Math.min(MOST_SUBSTEPS, Math.ceil((fastest * hours) / LARGEST_RATE_STEP)));
}

/** Steps every cell under these mean bulk levels. A step of 0 hours just sets the types and growth rates. */
export function stepCells(world: World, bulks: readonly number[], hours: number): CellEvents {
  const { drugs, parameters } = world.scenario;
  const substeps = substepsFor(parameters, hours);
  setResponses(world, hours / substeps);
  const actions = drugs.map((drug, index) => actionOf(drug, world.drugsByTile[index], bulks[index]));
  const events = world.kernels.stepCells(world.population, actions, hours, substeps);
  if (!events.finite) throw new SolverError("The state of a cell is no longer a number (NaN).");
  return events;
}
