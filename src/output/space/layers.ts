// What can be shown of a film in space, and its codes on a grid.
import { isLive, type Space, TileType } from "../../model/results.ts";
import type { Scenario } from "../../scenario/types.ts";
import { strainClasses, TYPE_CLASSES } from "../classes.ts";
import type { Key, Ramp } from "../map.ts";
import { type Quantity, quantitiesOf, SURVIVAL } from "../quantities.ts";
import { quantise, scaleFor, strainCodes } from "../raster.ts";
import { Code, type Grid } from "./data.ts";
import { sample } from "./sample.ts";

/** A layer before it is sampled. */
export interface Source {
  readonly title: string;
  readonly key: Key;
  /** `types` are those of the frame's samples. */
  readonly codes: (frame: number, grid: Grid, types: Uint8Array) => Uint8Array;
}

export const sampleCodes = (values: Uint8Array, space: Space, grid: Grid): Uint8Array =>
  sample(
    new Uint8Array(grid.counts[0] * grid.counts[1] * grid.counts[2]),
    { block: 1, columns: space.width, slices: space.length, values },
    space,
    grid,
  );

const RAMP_CODES = Uint8Array.from({ length: 256 }, (_, level) =>
  Math.round(Code.low + (level * (Code.high - Code.low)) / 255),
);

/** Values as codes, masked by the types of their tiles. */
export function rampCodes(values: Float32Array, ramp: Ramp, types: Uint8Array): Uint8Array {
  const codes = quantise(values, ramp);
  const cellsOnly = ramp.over === "cells";
  for (let at = 0; at < codes.length; at++) {
    if (types[at] === TileType.fluid) codes[at] = Code.fluid;
    else codes[at] = cellsOnly && !isLive(types[at]) ? Code.noValue : RAMP_CODES[codes[at]];
  }
  return codes;
}

/** The same as the maps of a section, in their order. Nothing is read until a source is made. */
export function sourcesOf(all: readonly Space[], scenario: Scenario): ((spaces: readonly Space[]) => Source)[] {
  /** One scale serves every frame, so that colours can be compared along the slider. */
  const ramp =
    ({ title, label, over, of, mayBeLog = false }: Quantity) =>
    (spaces: readonly Space[]): Source => {
      // A field with a value for each tile may leave its slices unsaid.
      const fields = spaces.map((space) => ({ slices: space.length, ...of(space) }));
      const values = fields.map((field) => field.values);
      const key = { label, over, ...scaleFor(values, mayBeLog) };
      const codes: Source["codes"] = (frame, grid, types) =>
        rampCodes(sample(new Float32Array(types.length), fields[frame], spaces[frame], grid), key, types);
      return { title, key, codes };
    };
  const cellTypes = (): Source => ({
    title: "Cell types",
    key: { classes: TYPE_CLASSES },
    codes: (_frame, _grid, types) => types,
  });
  const strains = (spaces: readonly Space[]): Source => ({
    title: "Strains",
    key: { classes: strainClasses(scenario) },
    codes: (frame, grid, types) => {
      const { strains } = spaces[frame];
      return strainCodes({ types, strains: strains && sampleCodes(strains, spaces[frame], grid) });
    },
  });
  return [
    ...(all[0].survival ? [ramp(SURVIVAL)] : []),
    cellTypes,
    ...(all[0].strains ? [strains] : []),
    ...quantitiesOf(all, scenario, 3).map(ramp),
  ];
}
