// The twin of assembly/cells/{step,drugs,metabolism,rules}.ts, which give the equations. Scalar code gains
// from skipping what SIMD computes anyway, so this one branches on empty slots and on cells that do not grow.
import { mix } from "../hash.ts";
import { type CellConstants, type CellEvents, type DrugAction, type Population, TargetCode } from "../interface.ts";
import { type Arrays, CellFlag, type DrugArrays, RESPONSE } from "../layout.ts";

const CHUNK = 256;
const NEGLIGIBLE = 1e-25;
const LARGEST_EFFECT = 1e12;
const LARGEST_AGING = 1e15;
const LARGEST_PASSING_VOLUME = 1e6;
const { live: LIVE, mature: MATURE, producer: PRODUCER, dormant: DORMANT } = CellFlag;
const { meanLoss: MEAN_LOSS, meanGain: MEAN_GAIN, loss: LOSS, gain: GAIN, toxicity: TOXICITY } = RESPONSE;

/** What the stages of a chunk hand on: Π (1 + C_a/K_V), e at the middle of the step, ν′ and Σ T. */
const inhibitions = new Float64Array(CHUNK);
const midEnergies = new Float64Array(CHUNK);
const conductances = new Float64Array(CHUNK);
const toxicAgings = new Float64Array(CHUNK);

const expRatio = (x: number): number => 1 + x * (0.5 + x * (1 / 6));

function approach(x: number): number {
  const excess = x * expRatio(x);
  return excess / (1 + excess);
}

function exposeToDrug({ cells }: Arrays, { field }: DrugArrays, drug: DrugAction, start: number, end: number): void {
  const places = drug.byTile ? cells.tile : cells.node;
  const weakening = drug.bulk / drug.inhibition;
  for (let cell = start; cell < end; cell++) inhibitions[cell - start] *= 1 + weakening * field[places[cell]];
}

function stepEnergy(
  { cells, shared }: Arrays,
  { oxygenSaturation }: CellConstants,
  start: number,
  end: number,
  hours: number,
): void {
  const { energy, tile, node } = cells;
  const { oxygen, nodeConductance } = shared;
  for (let cell = start; cell < end; cell++) {
    const conductance = nodeConductance[node[cell]] / inhibitions[cell - start];
    const supply = oxygenSaturation * oxygen[tile[cell]];
    const f = supply / (1 + supply);
    const share = approach(0.5 * hours * conductance);
    const middle = energy[cell] + share * (f - energy[cell]);
    energy[cell] = middle + share * (f - middle);
    conductances[cell - start] = conductance;
    midEnergies[cell - start] = middle;
    toxicAgings[cell - start] = 0;
  }
}

function poison(
  { cells }: Arrays,
  { field, inside, responses }: DrugArrays,
  drug: DrugAction,
  start: number,
  end: number,
): void {
  const { bulk, target, hill, saturated, referenceEnergy } = drug;
  const { strain } = cells;
  const places = drug.byTile ? cells.tile : cells.node;
  const perReference = 1 / drug.reference;
  const perEnergy = 1 / referenceEnergy;
  const offset = drug.logUnsaturated + hill * Math.log(drug.reference);
  const [active, dormant] = [target === TargetCode.active, target === TargetCode.dormant];
  for (let cell = start; cell < end; cell++) {
    const row = strain[cell];
    const outside = bulk * field[places[cell]];
    const c = inside[cell];
    const after = c - c * responses[LOSS + row] + outside * responses[GAIN + row];
    const mean = c - c * responses[MEAN_LOSS + row] + outside * responses[MEAN_GAIN + row];
    inside[cell] = after > NEGLIGIBLE ? after : 0;
    let effect = mean * perReference;
    if (hill > 0) effect = mean > NEGLIGIBLE ? 1 / (saturated + Math.exp(offset - hill * Math.log(mean))) : 0;
    let harm = responses[TOXICITY + row] * (effect > LARGEST_EFFECT ? LARGEST_EFFECT : effect);
    if (active) harm *= midEnergies[cell - start] * perEnergy;
    else if (dormant) harm *= referenceEnergy / (referenceEnergy + midEnergies[cell - start]);
    toxicAgings[cell - start] += harm;
  }
}

function stepGrowthAndDamage(
  { cells, shared }: Arrays,
  constants: CellConstants,
  start: number,
  end: number,
  hours: number,
  epsShare: number,
  largestVolume: number,
): void {
  const { energy, volume, attachedEps, acclimation, aging, hazard, cumulativeHazard, growthRate, flags, strain, node } =
    cells;
  const { epsGrowth, maintenance } = shared;
  const { investmentRatio, acclimationTarget, weibullAcceleration } = constants;
  const perTarget = 1 / acclimationTarget;
  const perGrowth = constants.attachedEpsFraction * constants.epsPerGrowth;
  const base = constants.attachedEpsFraction * constants.epsBaseRate * hours;
  const feedback = constants.stress * hours;
  for (let cell = start; cell < end; cell++) {
    const state = flags[cell];
    if (state === 0) continue;
    const conductance = conductances[cell - start];
    const e = midEnergies[cell - start];
    const upkeep = investmentRatio * maintenance[strain[cell]];
    const surplus = conductance * energy[cell] - upkeep;
    growthRate[cell] = surplus > 0 ? surplus / (energy[cell] + investmentRatio) : 0;

    const a = acclimation[cell];
    const gap = a < acclimationTarget ? acclimationTarget - a : 0;
    let v = volume[cell];
    let r = 0;
    let dilution = epsShare * epsGrowth[node[cell]];
    let secreted = state & PRODUCER ? base : 0;
    if (conductance * e > upkeep) {
      r = (conductance * e - upkeep) / (e + investmentRatio);
      dilution += r * hours;
      const perAcclimation = r * hours * perTarget;
      const bonus = state & PRODUCER ? perGrowth : 0;
      const growth =
        perAcclimation * (a + gap * Math.min(1, 0.5 * perTarget * (dilution + secreted + bonus * perAcclimation * a)));
      const gained = v * growth * expRatio(growth);
      secreted += bonus * growth;
      volume[cell] = Math.min(v + gained, largestVolume);
      v += 0.5 * gained;
    } else if (v > largestVolume) volume[cell] = largestVolume;
    dilution += secreted;
    attachedEps[cell] += secreted * v;
    acclimation[cell] = a + gap * approach(dilution * perTarget);

    const ratio = expRatio(dilution);
    const kept = 1 / (1 + dilution * ratio);
    const lasting = hours * ratio * kept;
    const mobilised = e * (conductance - r);
    const gain = feedback * mobilised * v;
    const halfGain = 1 + 0.5 * gain;
    const q = aging[cell];
    const grown =
      q * kept * (1 + gain * halfGain) +
      (weibullAcceleration * mobilised + toxicAgings[cell - start]) * lasting * halfGain;
    const nextQ = grown > LARGEST_AGING ? LARGEST_AGING : grown;
    const meanQ = 0.5 * (q + nextQ);
    const h = hazard[cell];
    const nextH = h * kept + meanQ * lasting;
    aging[cell] = nextQ > NEGLIGIBLE ? nextQ : 0;
    hazard[cell] = nextH > NEGLIGIBLE ? nextH : 0;
    cumulativeHazard[cell] += lasting * (h + 0.5 * hours * meanQ);
  }
}

function classify(
  { cells, shared }: Arrays,
  constants: CellConstants,
  start: number,
  end: number,
  events: { -readonly [K in keyof CellEvents]: CellEvents[K] },
): void {
  const { energy, volume, aging, cumulativeHazard, threshold, flags } = cells;
  // Rounded as the cells' values are, so that a cell that starts on a limit has reached it.
  const maturity = Math.fround(constants.maturityAging);
  const fullVolume = Math.fround(constants.divisionVolume);
  const { epsEnergyMin, epsEnergyMax, divisionEnergy } = constants;
  let total = 0;
  for (let cell = start; cell < end; cell++) {
    const state = flags[cell];
    if (state === 0) continue;
    total += cumulativeHazard[cell];
    if (cumulativeHazard[cell] > threshold[cell]) {
      flags[cell] = 0;
      shared.deaths[events.deaths++] = cell;
      continue;
    }
    const e = energy[cell];
    const mature = aging[cell] >= maturity ? MATURE : state & MATURE;
    flags[cell] = LIVE | mature | (e < epsEnergyMin ? DORMANT : mature && e <= epsEnergyMax ? PRODUCER : 0);
    if (volume[cell] >= fullVolume && e >= divisionEnergy) shared.divisions[events.divisions++] = cell;
  }
  if (!Number.isFinite(total)) events.finite = false;
}

export function stepCells(
  arrays: Arrays,
  constants: CellConstants,
  { count, depth }: Population,
  drugs: readonly DrugAction[],
  hours: number,
  substeps: number,
): CellEvents {
  const { nodeConductance, degradation } = arrays.shared;
  for (let at = 0, end = arrays.levels[depth].grid.length; at < end; at++) {
    nodeConductance[at] =
      constants.conductance * Math.exp(Math.max(-60, -constants.degradationEffect * degradation[at]));
  }
  const events = { deaths: 0, divisions: 0, finite: true };
  const part = hours / substeps;
  for (let start = 0; start < count; start += CHUNK) {
    const end = Math.min(count, start + CHUNK);
    for (let left = substeps; left > 0; left--) {
      inhibitions.fill(1);
      for (let drug = 0; drug < drugs.length; drug++) exposeToDrug(arrays, arrays.drugs[drug], drugs[drug], start, end);
      stepEnergy(arrays, constants, start, end, part);
      for (let drug = 0; drug < drugs.length; drug++) poison(arrays, arrays.drugs[drug], drugs[drug], start, end);
      stepGrowthAndDamage(arrays, constants, start, end, part, 1 / substeps, left === 1 ? 1 : LARGEST_PASSING_VOLUME);
    }
    classify(arrays, constants, start, end, events);
  }
  return events;
}

export function drawThresholds({ cells }: Arrays, { count }: Population, salt: number, liveShare: number): void {
  const { key, threshold, flags } = cells;
  const scale = liveShare / 2 ** 24;
  for (let cell = 0; cell < count; cell++) {
    if (flags[cell] !== 0) threshold[cell] = -Math.log(((mix(key[cell] ^ salt) >>> 8) + 1) * scale);
  }
}
