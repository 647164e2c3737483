// What each view of the film shows, and its key.
import { strainClasses, strainCode, TYPE_CLASSES } from "../../output/classes.ts";
import { positiveRange } from "../../output/curves.ts";
import type { Colouring } from "../../output/paint.ts";
import { hasPersisters } from "../../output/persisters.ts";
import {
  adaptationQuantity,
  boundQuantity,
  drugQuantity,
  ENERGY,
  EPS,
  OXYGEN,
  persisterQuantity,
  type Quantity,
  valueAt,
} from "../../output/quantities.ts";
import type { Scale } from "../../output/raster.ts";
import type { Drug, Scenario } from "../../scenario/types.ts";
import type { ShownRun } from "../run/protocol.ts";
import { levelsOf } from "./curves.ts";
import { roundUp } from "./format.ts";

type OfDrug = "drug" | "bound" | "adaptation";

/** `drug` is the scenario's first drug, and `drug:NAME` any of them. `bound` and `adaptation` take names likewise. */
export type View = "types" | "strains" | "persisters" | "oxygen" | "energy" | OfDrug | `${OfDrug}:${string}` | "eps";

export const isView = (name: string): name is View =>
  /^(types|strains|persisters|oxygen|energy|eps|(drug|bound|adaptation)(:.+)?)$/.test(name);

/** The drugs that a kind of view can show. */
const drugsWith = (kind: string, { drugs, system }: Scenario): Scenario["drugs"] =>
  drugs.filter(
    (drug) => kind === "drug" || (system === "lattice" && (kind === "bound" ? drug.binding : drug.adaptation)),
  );

export function viewChoices(scenario: Scenario): [view: View, label: string][] {
  const ofDrugs = (kind: OfDrug, alone: string, prefix: string): [View, string][] =>
    drugsWith(kind, scenario).map(({ name }, index) => [
      index === 0 ? kind : `${kind}:${name}`,
      scenario.drugs.length > 1 ? prefix + name : alone,
    ]);
  const some = (isShown: boolean, view: View, label: string): [View, string][] => (isShown ? [[view, label]] : []);
  return [
    ["types", "Types"],
    ["strains", "Strains"],
    ...some(hasPersisters(scenario), "persisters", "Persisters"),
    ["oxygen", "Oxygen"],
    ["energy", "Energy"],
    ...some(scenario.drugs.length === 0, "drug", "Drug"),
    ...ofDrugs("drug", "Drug", ""),
    ...ofDrugs("bound", "Bound", "Bound "),
    ...ofDrugs("adaptation", "Adaptation", "Adapted to "),
    ["eps", "EPS"],
  ];
}

/** The drug that a view shows: the one that it names, or else the first that it can. */
function drugOf(view: View, scenario: Scenario): Drug | undefined {
  const [kind] = view.split(":");
  const drugs = drugsWith(kind, scenario);
  return drugs.find(({ name }) => `${kind}:${name}`.toLowerCase() === view.toLowerCase()) ?? drugs.at(0);
}

const isSameView = (one: View, other: View, scenario: Scenario): boolean =>
  one.split(":")[0] === other.split(":")[0] && drugOf(one, scenario) === drugOf(other, scenario);

/** A view that the scenario does not offer, such as bound drug in layers, gives way to the types. */
export const offeredView = (wanted: View, scenario: Scenario): View =>
  viewChoices(scenario).find(([view]) => isSameView(view, wanted, scenario))?.[0] ?? "types";

/** A run's highest values are still to come, so a scale is set by the scenario where it can be. */
type Scaled = readonly [Quantity, Scale];

function ofDrug({ scenario }: ShownRun, view: View): Scaled {
  const drug = drugOf(view, scenario);
  const upTo = (high = 0): Scale => ({ low: 0, high: high || 1 });
  if (!drug) return [{ ...drugQuantity({ name: "" }, 0), label: "No drug is given" }, upTo()];
  const index = scenario.drugs.indexOf(drug);
  if (view.startsWith("bound")) return [boundQuantity(drug, index), upTo(drug.binding?.capacity)];
  if (view.startsWith("adaptation")) return [adaptationQuantity(drug, index), upTo(1)];
  return [drugQuantity(drug, index), upTo(positiveRange([levelsOf(scenario)[index]])[1])];
}

function ofPersisters({ scenario, snapshot }: ShownRun): Scaled {
  const quantity = persisterQuantity(scenario);
  const field = quantity.of(snapshot);
  const high = roundUp(field.values.reduce((most, count) => Math.max(most, count), 1));
  return [
    { ...quantity, of: () => field },
    { low: 0, high },
  ];
}

/** Whole decades around all the means so far, so that a colour keeps its meaning while EPS builds up. */
function ofEps({ timeseries }: ShownRun): Scaled {
  const decades = timeseries.map((row) => Math.log10(Math.max(1e-9, row.eps_diffused_mg_l)));
  const low = Math.floor(Math.min(...decades));
  const high = Math.max(low + 2, Math.ceil(Math.max(...decades)));
  return [EPS, { low: 10 ** low, high: 10 ** high, log: true }];
}

function scaledFor(state: ShownRun, view: View): Scaled {
  const bulk = state.scenario.oxygen.bulk || 1;
  if (view === "oxygen") return [OXYGEN, { low: bulk * 1e-5, high: bulk, log: true }];
  if (view === "energy") return [ENERGY, { low: 1e-6, high: 1, log: true }];
  if (view === "persisters") return ofPersisters(state);
  return view === "eps" ? ofEps(state) : ofDrug(state, view);
}

export function colouringOf(state: ShownRun, wanted: View): Colouring {
  const { scenario, snapshot } = state;
  const view = offeredView(wanted, scenario);
  const { width, strains, survival: weights } = snapshot;
  if (view === "types") return { key: { classes: TYPE_CLASSES }, codeAt: (_x, _y, type) => type, weights };
  if (view === "strains") {
    const key = { classes: strainClasses(scenario) };
    return { key, codeAt: (x, y, type) => strainCode(type, strains?.[y * width + x]), weights };
  }
  const [{ label, over, of }, scale] = scaledFor(state, view);
  const { low, high, log } = scale;
  const field = of(snapshot);
  const start = log ? Math.log(low) : low;
  const gain = 255 / ((log ? Math.log(high) : high) - start);
  const codeAt = (x: number, y: number): number => {
    const value = valueAt(field, x, y);
    const level = ((log ? Math.log(value) : value) - start) * gain + 0.5;
    return level > 0 ? Math.min(255, level) | 0 : 0;
  };
  return { key: { label, over, ...scale }, codeAt };
}
