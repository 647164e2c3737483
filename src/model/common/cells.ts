// The cell equations of docs/model.md, put into the kernels' terms.
import type { CellConstants, CellEvents, DrugAction, Kernels, Population } from "../../kernels/interface.ts";
import type { Arrays, Dimensions, DrugArrays } from "../../kernels/layout.ts";
import { CELL_PARAMETERS, type Need, TargetCode } from "../../kernels/state.ts";
import { SolverError } from "../../kernels/steady.ts";
import { responseOf } from "../../scenario/resolve.ts";
import type { Drug, ModelParameters, Response, Scenario } from "../../scenario/types.ts";

/** CFU/cm² in 1 µm of film. */
export const CELLS_PER_MICRON = 1e8;

/** A long step is cut so that no smooth rate times Δt exceeds this. The default step is well below it. */
const LARGEST_RATE_STEP = 0.2;

/** The wild type's response to a drug, then each strain's. */
const responsesTo = (drug: Drug, { strains }: Scenario): Readonly<Response>[] =>
  [undefined, ...strains].map((strain) => responseOf(strain, drug));

/** c/C_a at rest, for the wild type and each strain. */
export const equilibriumRatios = (drug: Drug, scenario: Scenario): number[] =>
  responsesTo(drug, scenario).map(({ influx, efflux }) => Math.min(1e12, influx / efflux));

/** (1 − e^(−x))/x and (x − 1 + e^(−x))/x²: the mean of a decay, and the mean of a rise over x. */
const meanDecay = (x: number): number => (x < 1e-8 ? 1 : -Math.expm1(-x) / x);
const meanRise = (x: number): number => (x < 1e-4 ? 0.5 - x / 6 : (1 - meanDecay(x)) / x);

export const divides = (rules: Scenario["rules"]): boolean => rules.division && rules.death !== "expected";

/** r*: the wild type's fastest growth, /h. */
export const fastestGrowth = ({ conductance, maintenanceRate, investmentRatio }: ModelParameters): number =>
  (conductance - maintenanceRate * investmentRatio) / (1 + investmentRatio);

const needsIn = (cases: Partial<Record<Need, unknown>>): Set<Need> =>
  new Set((Object.keys(cases) as Need[]).filter((need) => cases[need]));

/** Which arrays of the table of state a scenario has, and so which stages of the kernels it runs. */
export function needsOf({ system, strains, drugs, parameters }: Scenario): Omit<Dimensions, "room"> {
  const place = { lattice: system === "lattice", amounts: system !== "lattice" };
  return {
    needs: needsIn({
      ...place,
      growthFactors: strains.some(({ growth }) => growth !== 1),
      switching: strains.some(({ switchIn, switchOut }) => switchIn + switchOut > 0),
      binding: place.lattice && drugs.some(({ binding }) => binding),
      breathingDead: place.lattice && parameters.deadRespirationHalfLife > 0,
    }),
    drugs: drugs.map(({ kill, adaptation }) => needsIn({ ...place, kill, adaptation })),
  };
}

export function cellConstants({ system, parameters, oxygen, rules, strains }: Scenario): CellConstants {
  const constants = {
    hasStrains: strains.length > 0,
    weighted: system === "lattice" && rules.death === "expected",
    oxygenSaturation: oxygen.bulk / parameters.oxygenHalfSaturation,
    leastMaintenance: parameters.maintenanceRate * Math.min(1, ...strains.map((strain) => strain.maintenance)),
    stress: parameters.stressCoefficient * parameters.cellDensity,
    // No volume reaches 2 after a step, so no cell is reported.
    divisionVolume: system === "lattice" && divides(rules) ? rules.divisionVolume : 2,
  };
  for (const name in CELL_PARAMETERS) Reflect.set(constants, name, Reflect.get(parameters, name));
  return constants as CellConstants;
}

/**
 * Fills in what each strain is like, the wild type in row `first`. What a scenario does not need has an empty array,
 * and writing there does nothing.
 */
export function setTraits({ shared, drugs }: Arrays, scenario: Scenario, first = 0): void {
  const { parameters, strains } = scenario;
  const fastest = fastestGrowth(parameters);
  const switching = strains.reduce((sum, { switchIn }) => sum + switchIn, 0);
  [undefined, ...strains].forEach((strain, index) => {
    const row = first + index;
    shared.maintenance[row] = (strain?.maintenance ?? 1) * parameters.maintenanceRate;
    shared.perFastestGrowth[row] = fastest > 0 ? Math.min(1 / fastest, 1e20) : 0;
    shared.growthFactor[row] = strain?.growth ?? 1;
    shared.switchRate[row] = strain ? 0 : switching;
    shared.switchShare[row] = strain?.switchIn ? strain.switchIn / switching : 0;
    shared.mutationRate[row] = strain?.mutationRate ?? 0;
    shared.wakeRate[row] = strain?.switchOut ?? 0;
    for (const [at, drug] of scenario.drugs.entries()) setResponse(drugs[at], row, drug, responseOf(strain, drug));
  });
}

function setResponse(arrays: DrugArrays, row: number, drug: Drug, { toxicity, enzyme }: Response): void {
  const { kill, adaptation } = drug;
  arrays.toxicity[row] = toxicity * drug.toxicity;
  arrays.enzyme[row] = enzyme;
  if (!kill) return;
  arrays.killRate[row] = toxicity * kill.rate;
  arrays.restingRate[row] = toxicity * kill.restingRate;
  arrays.halfMax[row] = kill.halfMax;
  arrays.killHill[row] = kill.hill;
  if (!adaptation) return;
  arrays.adaptationRate[row] = adaptation.rate;
  arrays.fold[row] = adaptation.fold;
  arrays.reversal[row] = adaptation.reversal;
}

/** dc/dt = k_O (influx C_a − efflux c) over one step, as c − loss c + gain C_a for its end and for its mean. */
export function setExchange({ drugs }: Arrays, scenario: Scenario, hours: number, first = 0): void {
  scenario.drugs.forEach((drug, index) => {
    const { loss, gain, meanLoss, meanGain } = drugs[index];
    responsesTo(drug, scenario).forEach(({ efflux, influx }, strain) => {
      const row = first + strain;
      const out = drug.equilibrationRate * efflux * hours;
      const into = drug.equilibrationRate * influx * hours;
      loss[row] = -Math.expm1(-out);
      gain[row] = into * meanDecay(out);
      meanLoss[row] = out * meanRise(out);
      meanGain[row] = into * meanRise(out);
    });
  });
}

export function actionOf(drug: Drug, byTile: boolean, bulk: number): DrugAction {
  const { referenceConcentration: reference, saturation, inhibition, referenceEnergy = 1 } = drug;
  const ratio = saturation ? (reference / saturation.halfMax) ** saturation.hill : 0;
  return {
    byTile,
    ages: drug.toxicity > 0,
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

/** ν bounds r₀ and the change of e, k′ the rest of b, and s_q ρ g (ν + m) the growth of q. In /h. */
export function fastestRate({ parameters, strains }: Scenario): number {
  const { conductance, epsBaseRate, stressCoefficient, cellDensity, investmentRatio, maintenanceRate } = parameters;
  return Math.max(
    conductance * Math.max(1, ...strains.map(({ growth }) => growth)),
    epsBaseRate,
    stressCoefficient * cellDensity * investmentRatio * (conductance + maintenanceRate),
  );
}

/** The equal parts into which a step is cut for this rate. */
export const partsFor = (rate: number, hours: number): number =>
  Math.max(1, Math.ceil((rate * hours) / LARGEST_RATE_STEP));

/** A step of 0 hours just sets the types and growth rates. */
export function stepCells(kernels: Kernels, population: Population, hours: number, substeps: number): CellEvents {
  const events = kernels.stepCells(population, hours, substeps);
  if (!events.finite) throw new SolverError("The state of a cell is no longer a number (NaN).");
  return events;
}
