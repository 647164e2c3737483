// Where single cells cannot do quite what a scenario asks, or have done what a reader may not expect.
import type { Scenario } from "../../scenario/types.ts";
import { divides, fastestGrowth } from "../common/cells.ts";
import { Lattice } from "./lattice.ts";
import { findPieces } from "./pieces.ts";
import { startingShape } from "./shapes.ts";
import { detaches, type World } from "./world.ts";

/** A cell switches once in a step at most, which slows it by half its rate times the step. */
const LARGEST_SWITCH_STEP = 0.2;

function switchingNotes({ strains, step, rules }: Scenario): (string | false)[] {
  const onward = strains.reduce((sum, { switchIn }) => sum + switchIn, 0);
  const fastest = Math.max(onward, ...strains.map(({ switchOut }) => switchOut));
  return [
    fastest * step > LARGEST_SWITCH_STEP &&
      `A cell switches once in a step at most, which is too seldom for ${Number(fastest.toPrecision(3))} /h. Use a step below ${Number((LARGEST_SWITCH_STEP / fastest).toPrecision(2))} h, or system: layers.`,
    fastest > 0 &&
      rules.death === "expected" &&
      "Under expected death whole cells still switch at random, so a strain rarer than one cell is missed. system: layers follows any share.",
  ];
}

/** Of r* times the step. A doubling takes ln 2/r, so it is then up to 14% too long. */
const LARGEST_GROWTH_STEP = 0.1;

/** v is cut to 1, so each doubling is rounded up to whole steps. The laboratory's cells are meant to grow at r*. */
function divisionNote({ defaults, rules, parameters, step }: Scenario): string | false {
  const fastest = fastestGrowth(parameters);
  return (
    defaults === "laboratory" &&
    divides(rules) &&
    fastest * step > LARGEST_GROWTH_STEP &&
    `A full cell waits for the end of the step to divide, so a doubling takes up to ${Math.round((100 * fastest * step) / Math.LN2)}% too long. Use a step below ${Number((LARGEST_GROWTH_STEP / fastest).toPrecision(2))} h, or system: layers.`
  );
}

function floatingNote(scenario: Scenario): string | false {
  if (scenario.film.shape !== "image" || !detaches(scenario)) return false;
  const { runs, anchored } = findPieces(new Lattice(startingShape(scenario.film, scenario.seed), 0));
  const tiles = runs.reduce((sum, { left, right, piece }) => sum + (piece < anchored ? 0 : right - left), 0);
  return (
    tiles > 0 &&
    `${tiles} of the image's tiles are not joined to the substratum. With detachment such pieces leave at once.`
  );
}

/** A flat film takes in this much more than a smooth one before that is said. */
const ROUGH_SURFACE = 1.1;

/** Each face has a boundary layer of its own, where a real one would lie over all the bumps. */
function roughSurfaceNote({ scenario: { film }, arrays, lattice }: World): string | false {
  if (film.shape !== "flat" || film.boundaryLayer <= film.tile) return false;
  const ties = arrays.levels[0].tie.reduce((sum, tie) => sum + tie, 0);
  const faces = (ties * (0.5 + film.boundaryLayer / film.tile)) / (lattice.columns * lattice.slices);
  return (
    faces > ROUGH_SURFACE &&
    `The film has become rough, and each face of a tile has its own boundary layer, so that layer now lets in ${Math.round(100 * (faces - 1))}% more than over a smooth film. system: layers stays smooth.`
  );
}

export function latticeNotes(world: World): string[] {
  const { scenario, lattice } = world;
  return [
    ...switchingNotes(scenario),
    divisionNote(scenario),
    floatingNote(scenario),
    scenario.rules.death === "expected" &&
      (scenario.defaults === "laboratory" || scenario.detachment.erosion > 0) &&
      "Under expected death no cell divides, so nothing replaces what is killed or eroded. In system: layers it does.",
    roughSurfaceNote(world),
    lattice.height === 0 && "The whole film has detached. Cells that left are not followed, and may be alive.",
  ].filter((note) => typeof note === "string");
}
