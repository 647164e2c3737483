// What each drug does to a cell: it lowers the conductance from outside, and ages the cell from inside.
import {
  above,
  add,
  allAre,
  atLeast,
  atMost,
  div,
  gather,
  Lanes,
  mul,
  read,
  readSplat,
  STRIDE,
  splat,
  sub,
  where,
  write,
} from "lanes";
import { exponential, logarithm } from "../functions";
import { CHUNK_BYTES, CONDUCTANCE, lookUp, MID_ENERGY, strainsAt, TOXIC_AGING } from "./chunk";
import { node, tile } from "./state";

@unmanaged
export class Drug {
  /** C_a over its bulk level, by tile if `byTile`, otherwise by node. */
  field: usize = 0;
  /** c for each cell. */
  inside: usize = 0;
  /** A row for each strain; see RESPONSE in src/kernels/layout.ts. */
  responses: usize = 0;
  byTile: i32 = 0;
  target: i32 = 0;
  bulk: f32 = 0;
  inhibition: f32 = 0;
  referenceEnergy: f32 = 0;
  reference: f32 = 0;
  /** 0 for no saturation. */
  hill: f32 = 0;
  /** G(reference), and ln(1 − G(reference)). */
  saturated: f32 = 0;
  logUnsaturated: f32 = 0;
}

const MOST_DRUGS = 8;
const RECORD_BYTES = 64;
const records = memory.data(MOST_DRUGS * RECORD_BYTES, 16);
const outsideLevels = memory.data(MOST_DRUGS * CHUNK_BYTES, 16);

const TARGET_ACTIVE = 1;
const TARGET_DORMANT = 2;

/** Byte offsets of the columns of `responses`, each with room for 32 strains. */
const MEAN_LOSS = 0;
const MEAN_GAIN = 128;
const LOSS = 256;
const GAIN = 384;
const TOXICITY = 512;
export const ENZYME = 640;

/** Bounds G(c)/G(reference), so that no product overflows. Any cell is dead long before. */
const LARGEST_EFFECT: f32 = 1e12;
/** Smaller amounts become 0, before they can become subnormal. */
export const NEGLIGIBLE: f32 = 1e-25;

function drugAt(index: i32): Drug {
  return changetype<Drug>(records + usize(index * RECORD_BYTES));
}

export function setDrug(
  index: i32,
  field: usize,
  inside: usize,
  responses: usize,
  byTile: i32,
  target: i32,
  bulk: f32,
  inhibition: f32,
  referenceEnergy: f32,
  reference: f32,
  hill: f32,
  saturated: f32,
  logUnsaturated: f32,
): void {
  const drug = drugAt(index);
  drug.field = field;
  drug.inside = inside;
  drug.responses = responses;
  drug.byTile = byTile;
  drug.target = target;
  drug.bulk = bulk;
  drug.inhibition = inhibition;
  drug.referenceEnergy = referenceEnergy;
  drug.reference = reference;
  drug.hill = hill;
  drug.saturated = saturated;
  drug.logUnsaturated = logUnsaturated;
}

/** Reads C_a at each cell, and divides ν′ by 1 + C_a/K_V. */
export function exposeToDrug(index: i32, start: usize, bytes: usize): void {
  const drug = drugAt(index);
  const field = drug.field;
  const places = (drug.byTile ? tile : node) + start;
  const outside = outsideLevels + usize(index * CHUNK_BYTES);
  const bulk = splat(drug.bulk);
  const weakening = splat(1 / drug.inhibition);
  const one = splat(1);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const level = mul(bulk, inline.always(lookUp(field, places + at)));
    write(outside + at, level);
    write(CONDUCTANCE + at, div(read(CONDUCTANCE + at), add(one, mul(level, weakening))));
  }
}

/** G(c)/G(reference) = 1 / (G_ref + (1 − G_ref) (reference/c)ⁿ), a form in which nothing overflows. */
function saturate(drug: Drug, levels: usize, bytes: usize): void {
  const hill = splat(drug.hill);
  const offset = splat(drug.logUnsaturated + drug.hill * Mathf.log(drug.reference));
  const saturated = splat(drug.saturated);
  const negligible = splat(NEGLIGIBLE);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    write(LOGARITHMS + at, inline.always(logarithm(atLeast(read(levels + at), negligible))));
  }
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const shortfall = inline.always(exponential(sub(offset, mul(hill, read(LOGARITHMS + at)))));
    write(levels + at, where(above(read(levels + at), negligible), div(splat(1), add(saturated, shortfall))));
  }
}

const LOGARITHMS = memory.data(CHUNK_BYTES, 16);

/** dc/dt = k_O (influx C_a − efflux c), solved exactly. Leaves the mean of c over the step in `levels`. */
function takeUp(drug: Drug, levels: usize, start: usize, bytes: usize): void {
  const inside = drug.inside + start;
  const responses = drug.responses;
  const strains = strainsAt(start);
  const negligible = splat(NEGLIGIBLE);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const first = load<i32>(strains + at);
    const row = responses + (usize(first) << 2);
    let meanLoss = readSplat(row + MEAN_LOSS);
    let meanGain = readSplat(row + MEAN_GAIN);
    let loss = readSplat(row + LOSS);
    let gain = readSplat(row + GAIN);
    if (!inline.always(allAre(strains + at, first))) {
      meanLoss = inline.always(gather(responses + MEAN_LOSS, strains + at));
      meanGain = inline.always(gather(responses + MEAN_GAIN, strains + at));
      loss = inline.always(gather(responses + LOSS, strains + at));
      gain = inline.always(gather(responses + GAIN, strains + at));
    }
    const c = read(inside + at);
    const outside = read(levels + at);
    const after = add(sub(c, mul(c, loss)), mul(outside, gain));
    write(inside + at, where(above(after, negligible), after));
    write(levels + at, add(sub(c, mul(c, meanLoss)), mul(outside, meanGain)));
  }
}

/** Adds T = toxicity A(e) G(c)/G(reference) to the cells' ageing. */
export function poison(index: i32, start: usize, bytes: usize): void {
  const drug = drugAt(index);
  const levels = outsideLevels + usize(index * CHUNK_BYTES);
  takeUp(drug, levels, start, bytes);
  if (drug.hill > 0) saturate(drug, levels, bytes);
  const toxicities = drug.responses + TOXICITY;
  const strains = strainsAt(start);
  const target = drug.target;
  const perReference = splat(drug.hill > 0 ? 1 : 1 / drug.reference);
  const referenceEnergy = splat(drug.referenceEnergy);
  const perEnergy = splat(1 / drug.referenceEnergy);
  const largest = splat(LARGEST_EFFECT);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    let harm: Lanes = mul(
      inline.always(lookUp(toxicities, strains + at)),
      atMost(mul(read(levels + at), perReference), largest),
    );
    if (target === TARGET_ACTIVE) harm = mul(harm, mul(read(MID_ENERGY + at), perEnergy));
    if (target === TARGET_DORMANT) harm = mul(harm, div(referenceEnergy, add(referenceEnergy, read(MID_ENERGY + at))));
    write(TOXIC_AGING + at, add(read(TOXIC_AGING + at), harm));
  }
}
