// The fitted cells as a film that the simulation tab can play.
import { formatScenario } from "../../scenario/text.ts";
import type { Scenario, ScenarioInput } from "../../scenario/types.ts";

/** Ends the name of a scenario with a fit's cells, so that the warning outlasts changes and goes along in a link. */
export const OF_A_FIT = ", one best fit";

/** In tiles: enough to show the layers, and few enough to play at once. */
const SIZE = { high: 100, wide: 500 };

/** `scenario` gives the cells and the dosing, and `culture` the film. */
export function onLattice(scenario: Scenario, { film, oxygen, detachment = {} }: ScenarioInput): string {
  const height = Number(film?.height);
  const tile = Math.ceil(height / SIZE.high);
  const lattice = {
    ...scenario,
    ...{ name: scenario.name.slice(0, 180) + OF_A_FIT, system: "lattice", detachment, broth: undefined },
    film: { shape: "flat", width: SIZE.wide * tile, height, tile },
    oxygen: { ...scenario.oxygen, ...oxygen },
  };
  const comment =
    "# The best fit's cells: what the data did not show has arbitrary values. A lattice cannot show a survivor that is rarer than one of its cells.";
  return `${comment}\n${formatScenario(lattice)}`;
}
