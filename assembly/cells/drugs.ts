// What each drug does to a cell: it lowers the conductance from outside, and ages the cell from inside.
import { above, add, atLeast, atMost, div, gather, Lanes, mul, read, STRIDE, splat, sub, where, write } from "lanes";
import { exponential, logarithm } from "../functions";
import { CHUNK_BYTES, CONDUCTANCE, lookUp, MID_ENERGY, ofStrain, strainsAt, TOXIC_AGING } from "./chunk";
import { node, tile } from "./state";

@unmanaged
export class Drug {
  /** C_a over its bulk level, by tile if `byTile`, otherwise by node. */
  field: usize = 0;
  /** c for each cell. */
  inside: usize = 0;
  /** A row for each strain; see ResponseColumn in src/kernels/layout.ts. */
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
/** For a chunk: the mean of c over the step, later G(c)/G(reference); and ln c. */
const LEVELS = memory.data(CHUNK_BYTES, 16);
const LOGARITHMS = memory.data(CHUNK_BYTES, 16);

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

export function drugAt(index: i32): Drug {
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

/** ν′ / (1 + C_a/K_V), given C_a over its bulk level. */
export function inhibited(conductance: Lanes, level: Lanes, weakening: Lanes): Lanes {
  return div(conductance, add(splat(1), mul(level, weakening)));
}

/** For a drug that is kept by tile. The others act on ν′ node by node. */
export function inhibitByTile(drug: Drug, start: usize, bytes: usize): void {
  const field = drug.field;
  const tiles = tile + start;
  const weakening = splat(drug.bulk / drug.inhibition);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    write(CONDUCTANCE + at, inline.always(inhibited(read(CONDUCTANCE + at), gather(field, tiles + at), weakening)));
  }
}

/** G(c)/G(reference) = 1 / (G_ref + (1 − G_ref) (reference/c)ⁿ), a form in which nothing overflows. */
function saturate(drug: Drug, bytes: usize): void {
  const hill = splat(drug.hill);
  const offset = splat(drug.logUnsaturated + drug.hill * Mathf.log(drug.reference));
  const saturated = splat(drug.saturated);
  const negligible = splat(NEGLIGIBLE);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    write(LOGARITHMS + at, inline.always(logarithm(atLeast(read(LEVELS + at), negligible))));
  }
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const shortfall = inline.always(exponential(sub(offset, mul(hill, read(LOGARITHMS + at)))));
    write(LEVELS + at, where(above(read(LEVELS + at), negligible), div(splat(1), add(saturated, shortfall))));
  }
}

function exchange(c: Lanes, outside: Lanes, losses: usize, gains: usize, strains: usize, at: usize): Lanes {
  const kept = sub(c, mul(c, inline.always(ofStrain(losses, strains, at))));
  return add(kept, mul(outside, inline.always(ofStrain(gains, strains, at))));
}

/** dc/dt = k_O (influx C_a − efflux c), solved exactly. Leaves the mean of c over the step in LEVELS. */
function takeUp(drug: Drug, start: usize, bytes: usize): void {
  const inside = drug.inside + start;
  const responses = drug.responses;
  const field = drug.field;
  const places = (drug.byTile ? tile : node) + start;
  const strains = strainsAt(start);
  const bulk = splat(drug.bulk);
  const negligible = splat(NEGLIGIBLE);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    const c = read(inside + at);
    const outside = mul(bulk, inline.always(lookUp(field, places + at)));
    const after = inline.always(exchange(c, outside, responses + LOSS, responses + GAIN, strains, at));
    write(inside + at, where(above(after, negligible), after));
    write(LEVELS + at, inline.always(exchange(c, outside, responses + MEAN_LOSS, responses + MEAN_GAIN, strains, at)));
  }
}

/** Adds T = toxicity A(e) G(c)/G(reference) to the cells' ageing. */
export function poison(drug: Drug, start: usize, bytes: usize): void {
  takeUp(drug, start, bytes);
  if (drug.hill > 0) saturate(drug, bytes);
  const toxicities = drug.responses + TOXICITY;
  const strains = strainsAt(start);
  const target = drug.target;
  const perReference = splat(drug.hill > 0 ? 1 : 1 / drug.reference);
  const referenceEnergy = splat(drug.referenceEnergy);
  const perEnergy = splat(1 / drug.referenceEnergy);
  const largest = splat(LARGEST_EFFECT);
  for (let at: usize = 0; at < bytes; at += STRIDE) {
    let harm: Lanes = mul(
      inline.always(ofStrain(toxicities, strains, at)),
      atMost(mul(read(LEVELS + at), perReference), largest),
    );
    if (target === TARGET_ACTIVE) harm = mul(harm, mul(read(MID_ENERGY + at), perEnergy));
    if (target === TARGET_DORMANT) harm = mul(harm, div(referenceEnergy, add(referenceEnergy, read(MID_ENERGY + at))));
    write(TOXIC_AGING + at, add(read(TOXIC_AGING + at), harm));
  }
}
