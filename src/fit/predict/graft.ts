// A member's cells in the user's scenario. The scenario began as fitted.yaml, so whatever still has its fitted value
// takes the member's, and whatever the user has changed stays as they have it.
import { isMapping } from "../../scenario/builders.ts";
import { firstDifference } from "../../scenario/compare.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import type { Drug, Scenario } from "../../scenario/types.ts";
import type { Values } from "../candidates/parameters.ts";
import { cellsOf, tidied } from "../candidates/scenario.ts";
import type { Ensemble } from "./ensemble.ts";
import type { Question } from "./predict.ts";

/** In a broth that can grow. fitted.yaml may be of a starved or a stationary one, which its capacity tells. */
export const withRoomToGrow = (ensemble: Ensemble, scenario: Scenario): Scenario => ({
  ...scenario,
  broth: { ...scenario.broth, capacity: tidied(cellsOf(ensemble, ensemble.values)).broth.capacity },
});

export const isFull = ({ broth }: Scenario): boolean => broth.capacity <= broth.inoculum;

/** A sign in front keeps a name such as "2" in its place. */
const keyOf = (name = ""): string => `"${name.toLowerCase()}"`;

/** Lists by name, since members differ in their strains. */
const byName = <T extends { name: string }>(items: readonly T[]): Record<string, T> =>
  Object.fromEntries(items.map((item) => [keyOf(item.name), item]));

const keyed = (scenario: Scenario): object => ({
  ...scenario,
  drugs: byName(scenario.drugs),
  strains: byName(scenario.strains),
});

/** A path of `--set` as `merge` has it. */
const keyedPath = (scenario: Scenario, path: string): string =>
  `.${path.trim()}`.replace(
    /^\.(drugs|strains)\.(\d+)/,
    (_, list: "drugs" | "strains", at) => `.${list}.${keyOf(scenario[list][Number(at)]?.name)}`,
  );

const same = (one: unknown, other: unknown): boolean => !firstDifference({ value: one }, { value: other });

export class Graft {
  /** The fitted values that the user has set, and that so do not vary. */
  readonly held = new Set<string>();
  private readonly ensemble: Ensemble;
  private readonly fitted: object;
  /** What was set by name is held even at its fitted value. */
  private readonly pinned: readonly string[];

  constructor({ ensemble, scenario, set }: Question) {
    this.ensemble = ensemble;
    this.pinned = set.map((path) => keyedPath(scenario, path));
    this.fitted = keyed(tidied(cellsOf(ensemble, ensemble.values)));
  }

  private merge(fitted: unknown, own: unknown, member: unknown, path: string): unknown {
    if (same(fitted, member) || same(own, member)) return own;
    if (same(fitted, own) && !this.pinned.some((pin) => `${pin}.`.startsWith(`${path}.`))) return member;
    // A member without this part of a drug's action explains the data by another, and both would count it twice.
    if (path.startsWith(".drugs.") && fitted && !member) return member;
    if (this.pinned.includes(path) || !(isMapping(fitted) && isMapping(own) && isMapping(member))) {
      this.held.add(path.slice(1));
      return own;
    }
    const keys = [...new Set([...Object.keys(own), ...Object.keys(member)])];
    const entries = keys.map((key) => [key, this.merge(fitted[key], own[key], member[key], `${path}.${key}`)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  private merged(scenario: Scenario, values: Values): Record<string, object> {
    const member = keyed({ ...cellsOf(this.ensemble, values), duration: scenario.duration });
    return this.merge(this.fitted, keyed(scenario), member, "") as Record<string, object>;
  }

  /**
   * Persisters die at a multiple of the resting rate. Where that rate is held, a member's multiple must be of the
   * fitted rate, as in fitted.yaml, and not of the member's own, which may lie decades from it.
   */
  private withHeldResting(scenario: Scenario, values: Values): Values {
    const { drugs } = this.merged(scenario, values) as Record<string, Record<string, Drug>>;
    const held = cellsOf(this.ensemble, values).drugs.flatMap(({ name, kill }, at) => {
      const [rate, share] = ["rate", "restingShare"].map((key) => `drugs.${at}.kill.${key}`);
      const given = drugs[keyOf(name)]?.kill?.restingRate;
      const fitted = this.ensemble.values[rate] * this.ensemble.values[share] || given;
      return share in values && fitted && given !== kill?.restingRate ? [[share, fitted / values[rate]]] : [];
    });
    return { ...values, ...Object.fromEntries(held) };
  }

  onto(scenario: Scenario, values: Values): Scenario {
    const { drugs, strains, ...rest } = this.merged(scenario, this.withHeldResting(scenario, values));
    const names = scenario.drugs.map(({ name }) => name.toLowerCase());
    // A drug that the user has taken out is none of a strain's concern.
    const present = Object.values(strains).map((strain: Scenario["strains"][number]) => ({
      ...strain,
      drugs: Object.fromEntries(Object.entries(strain.drugs).filter(([name]) => names.includes(name.toLowerCase()))),
    }));
    // Tables of levels are long, and were checked with the scenario.
    const undosed = Object.values(drugs).map((drug) => ({ ...drug, dosing: { constant: 0 } }));
    const checked = resolveScenario({ ...rest, drugs: undosed, strains: present });
    return {
      ...checked,
      drugs: checked.drugs.map((drug) => ({
        ...drug,
        dosing: scenario.drugs[names.indexOf(drug.name.toLowerCase())].dosing,
      })),
    };
  }
}
