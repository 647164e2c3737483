// A candidate model is a set of features. Growth, capacity and each experiment's inoculum are in all of them.
import type { Data } from "../data/experiments.ts";
import { isControl } from "../data/study.ts";

/** Sorted names. One that belongs to a drug starts with that drug's place, as in `0.kill`. */
export type Features = readonly string[];

const OF_CELLS = {
  lag: "a lag",
  loss: "loss from the control",
  decay: "its own decay of damage",
  persisters: "persisters",
} as const;

const OF_A_DRUG = {
  kill: "kill",
  ageing: "ageing",
  stasis: "stasis",
  saturation: "saturation",
  uptake: "an uptake lag",
  adaptation: "adaptation",
  resistance: "a resistant strain",
} as const;

export const has = (features: Features, name: keyof typeof OF_A_DRUG, drug: number): boolean =>
  features.includes(`${drug}.${name}`);

function isMeaningful(features: Features, { drugs, grows, ages, series, conditions }: Data): boolean {
  const harms = (drug: number): boolean => has(features, "kill", drug) || has(features, "ageing", drug);
  const drugIsSound = (drug: number): boolean => {
    const own = (name: keyof typeof OF_A_DRUG): boolean => has(features, name, drug);
    return (
      (harms(drug) || (own("stasis") && !own("uptake") && !own("resistance"))) &&
      (!own("adaptation") || own("kill")) &&
      (ages || !own("ageing")) &&
      (!own("saturation") || own("ageing")) &&
      (grows || !(own("stasis") || own("resistance")))
    );
  };
  const places = [...drugs.keys()];
  const controlled = series.some(({ condition }) => isControl(conditions[condition]));
  return (
    places.every(drugIsSound) &&
    (!features.includes("persisters") || places.some(harms)) &&
    (!features.includes("decay") ||
      features.includes("loss") ||
      places.some((drug) => has(features, "ageing", drug))) &&
    (!features.includes("loss") || controlled) &&
    (!features.includes("lag") || grows)
  );
}

const sorted = (features: Iterable<string>): Features => [...new Set(features)].sort();

/** Where the search sets out from. The second and the last are the well-mixed cell, at its plainest and its fullest. */
export function firstCandidates(data: Data): Features[] {
  const forAll = (names: string): Features =>
    sorted(
      names.split(" ").flatMap((name) => (name in OF_CELLS ? name : data.drugs.map((_, drug) => `${drug}.${name}`))),
    );
  const all = [
    "kill",
    "ageing",
    "kill persisters",
    "kill persisters adaptation",
    "kill persisters resistance",
    "ageing saturation uptake persisters decay",
  ];
  return all.map(forAll).filter((features) => isMeaningful(features, data));
}

/** With one feature more or less, or with one drug ageing cells in place of killing them, or the other way round. */
export function neighboursOf(features: Features, data: Data): Features[] {
  const toggled = (...names: string[]): Features =>
    sorted([...features, ...names].filter((name) => features.includes(name) !== names.includes(name)));
  const swapped = (drug: number): Features => {
    const [kills, ages] = [
      ["kill", "adaptation"],
      ["ageing", "saturation", "uptake"],
    ].map((names) => names.map((name) => `${drug}.${name}`));
    const [leaving, coming] = has(features, "kill", drug) ? [kills, ages] : [ages, kills.slice(0, 1)];
    const kept = [...features.filter((name) => !leaving.includes(name)), ...coming];
    return sorted(kept.some((name) => name.endsWith("ageing")) ? kept : kept.filter((name) => name !== "decay"));
  };
  return [
    ...Object.keys(OF_CELLS).map((name) => toggled(name)),
    ...data.drugs.flatMap((_, drug) => [
      ...Object.keys(OF_A_DRUG).map((name) => toggled(`${drug}.${name}`)),
      swapped(drug),
    ]),
  ].filter((neighbour) => isMeaningful(neighbour, data));
}

/** All that these neighbours change, at once; nothing if that has no meaning. */
export function joined(features: Features, candidates: readonly { features: Features }[], data: Data): Features[] {
  const neighbours = candidates.map((one) => one.features);
  const kept = sorted([features, ...neighbours].flat()).filter(
    (name) => !features.includes(name) || neighbours.every((neighbour) => neighbour.includes(name)),
  );
  return isMeaningful(kept, data) ? [kept] : [];
}

/** In words, as "persisters; colistin: kill, adaptation". */
export function describeFeatures(features: Features, drugs: readonly { name: string }[]): string {
  const words = (labels: object, prefix: string): string =>
    Object.entries(labels)
      .flatMap(([name, label]) => (features.includes(prefix + name) ? label : []))
      .join(", ");
  const parts = [...drugs.map(({ name }, drug) => `${name}: ${words(OF_A_DRUG, `${drug}.`)}`), words(OF_CELLS, "")];
  return parts.filter(Boolean).join("; ") || "growth alone";
}
