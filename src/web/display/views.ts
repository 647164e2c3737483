// What each view of the film shows, and its key.
import type { Field } from "../../model/results.ts";
import { strainColour, TYPE_STYLES } from "../../output/palette.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { ShownRun } from "../run/protocol.ts";
import { levelsOf } from "./curves.ts";

/** `drug` is the scenario's first drug, and `drug:NAME` any of them. */
export type View = "types" | "strains" | "oxygen" | "energy" | "drug" | `drug:${string}` | "eps";

export interface Swatch {
  readonly label: string;
  readonly colour: string;
  readonly dashed?: boolean;
}

export interface Scale {
  readonly title: string;
  readonly field: Field;
  readonly low: number;
  readonly high: number;
  readonly logarithmic: boolean;
  /** The quantity belongs to cells, so a tile without a live one is shown as what it is. */
  readonly cellsOnly?: boolean;
}

export type Colouring = { readonly swatches: readonly Swatch[]; readonly byStrain: boolean } | Scale;

export const isView = (name: string): name is View => /^(types|strains|oxygen|energy|eps|drug(:.+)?)$/.test(name);

export function viewChoices(drugs: Scenario["drugs"]): [view: View, label: string][] {
  const ofDrugs = drugs.map(({ name }, index): [View, string] => [index === 0 ? "drug" : `drug:${name}`, name]);
  return [
    ["types", "Types"],
    ["strains", "Strains"],
    ["oxygen", "Oxygen"],
    ["energy", "Energy"],
    ...(drugs.length > 1 ? ofDrugs : [["drug", "Drug"] as [View, string]]),
    ["eps", "EPS"],
  ];
}

/** The place in `drugs` of the one that a drug view shows. */
export const drugIndex = (view: View, drugs: Scenario["drugs"]): number =>
  Math.max(
    0,
    drugs.findIndex(({ name }) => `drug:${name}`.toLowerCase() === view.toLowerCase()),
  );

export const strainNames = ({ strains }: Scenario): string[] => ["wild type", ...strains.map(({ name }) => name)];

function drugScale({ scenario, snapshot }: ShownRun, view: View): Scale {
  const index = drugIndex(view, scenario.drugs);
  const drug = scenario.drugs.at(index);
  const peak = levelsOf(scenario).at(index)?.peak;
  return {
    title: drug ? `${drug.name}, mg/l` : "No drug is given",
    field: snapshot.drugs[index] ?? { ...snapshot.eps, values: new Float32Array(snapshot.eps.values.length) },
    low: 0,
    high: peak || 1,
    logarithmic: false,
  };
}

/** Whole decades around all the means so far, so that a colour keeps its meaning while EPS builds up. */
function epsScale({ snapshot, timeseries }: ShownRun): Scale {
  const decades = timeseries.map((row) => Math.log10(Math.max(1e-9, row.eps_diffused_mg_l)));
  const low = Math.floor(Math.min(...decades));
  const high = Math.max(low + 2, Math.ceil(Math.max(...decades)));
  return { title: "Diffused EPS, mg/l", field: snapshot.eps, low: 10 ** low, high: 10 ** high, logarithmic: true };
}

export function colouringOf(state: ShownRun, view: View): Colouring {
  const { scenario, snapshot } = state;
  if (view === "types") return { swatches: TYPE_STYLES, byStrain: false };
  if (view === "strains") {
    const strains = strainNames(scenario).map((label, index) => ({ label, colour: strainColour(index) }));
    return { swatches: [...strains, ...TYPE_STYLES.slice(-2)], byStrain: true };
  }
  if (view === "oxygen") {
    const high = scenario.oxygen.bulk || 1;
    return { title: "Oxygen, mg/l", field: snapshot.oxygen, low: high * 1e-5, high, logarithmic: true };
  }
  if (view === "energy")
    return { title: "Energy reserve", field: snapshot.energy, low: 1e-6, high: 1, logarithmic: true, cellsOnly: true };
  return view === "eps" ? epsScale(state) : drugScale(state, view);
}
