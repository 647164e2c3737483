// What a map can show, in a report or in the element.
import { blankField, type Field, type Snapshot } from "../model/results.ts";
import type { Scenario } from "../scenario/types.ts";
import type { Ramp } from "./map.ts";
import { hasPersisters, PERSISTER_BLOCK, persisterCounts } from "./persisters.ts";

export interface Quantity extends Pick<Ramp, "label" | "over"> {
  readonly title: string;
  readonly of: (snapshot: Snapshot) => Field;
  readonly mayBeLog?: boolean;
}

export const OXYGEN: Quantity = {
  title: "Oxygen",
  label: "Oxygen (mg/l)",
  over: "film",
  of: ({ oxygen }) => oxygen,
  mayBeLog: true,
};

export const ENERGY: Quantity = {
  title: "Energy",
  label: "Energy e of live cells (no unit)",
  over: "cells",
  of: ({ energy }) => energy,
  mayBeLog: true,
};

export const SURVIVAL: Quantity = {
  title: "Survival",
  label: "Chance p that the cell is alive",
  over: "cells",
  of: ({ survival, width }) => ({ block: 1, columns: width, values: survival as Float32Array }),
  mayBeLog: true,
};

export const EPS: Quantity = {
  title: "Diffused EPS",
  label: "Diffused EPS (mg/l)",
  over: "film",
  of: ({ eps }) => eps,
};

export const drugQuantity = ({ name }: { name: string }, index: number): Quantity => ({
  title: name,
  label: `${name} (mg/l)`,
  over: "film",
  of: (snapshot) => snapshot.drugs[index] ?? blankField(snapshot),
});

export const boundQuantity = ({ name }: { name: string }, index: number): Quantity => ({
  title: `Bound ${name}`,
  label: `Bound ${name} (mg/l)`,
  over: "film",
  of: (snapshot) => snapshot.bound?.[index] ?? blankField(snapshot),
});

export const adaptationQuantity = ({ name }: { name: string }, index: number): Quantity => ({
  title: `Adaptation to ${name}`,
  label: `Adaptation to ${name} (0 to 1)`,
  over: "cells",
  of: (snapshot) => snapshot.adaptation?.[index] ?? blankField(snapshot),
});

export const persisterQuantity = (scenario: Scenario, axes = 2): Quantity => ({
  title: "Persisters",
  label: `Live persisters in ${Array(axes).fill(PERSISTER_BLOCK).join(" × ")} tiles`,
  over: "film",
  of: (snapshot) => persisterCounts(snapshot, scenario),
});

/** What a report maps after the cells' classes. A drug's binding and adaptation are there if any snapshot has them. */
export const quantitiesOf = (snapshots: readonly Snapshot[], scenario: Scenario, axes: 2 | 3): Quantity[] => [
  ...(hasPersisters(scenario) ? [persisterQuantity(scenario, axes)] : []),
  OXYGEN,
  ENERGY,
  ...scenario.drugs.flatMap((drug, index) => [
    drugQuantity(drug, index),
    ...(snapshots.some(({ bound }) => bound?.[index]) ? [boundQuantity(drug, index)] : []),
    ...(snapshots.some(({ adaptation }) => adaptation?.[index]) ? [adaptationQuantity(drug, index)] : []),
  ]),
  EPS,
];

export const valueAt = ({ block, columns, values }: Field, x: number, y: number): number =>
  values[((y / block) | 0) * columns + ((x / block) | 0)];
