import { expect, test } from "vitest";
import { TileType } from "../../src/model/results.ts";
import { RAMP, TYPE_STYLES, toRgb } from "../../src/output/palette.ts";
import { paint } from "../../src/web/display/paint.ts";

const { fluid, active, dead } = TileType;
const opaque = (hex) => [...toRgb(hex), 255];
const ofType = (wanted) => opaque(TYPE_STYLES.find(({ type }) => type === wanted).colour);
const CLEAR = [0, 0, 0, 0];
const BY_TYPE = { swatches: [], byStrain: false };
const film = { width: 2, height: 2, types: Uint8Array.of(active, dead, fluid, active), strains: null, survival: null };
const colours = (...parameters) => [...paint(...parameters).bytes];

test("the substratum is at the bottom of the picture, and the fluid is clear", () => {
  expect(colours(film, BY_TYPE)).toEqual([CLEAR, ofType(active), ofType(active), ofType(dead)].flat());
});

test("a logarithmic scale puts zero at its low end and clips at its high end", () => {
  const field = { block: 1, columns: 2, values: Float32Array.of(0, 5, 1, 1) };
  const [low, high] = [opaque(RAMP[0]), opaque(RAMP.at(-1))];
  expect(colours(film, { field, low: 1e-3, high: 1, logarithmic: true })).toEqual([CLEAR, high, low, high].flat());
});

test("under expected death a cell with no weight left looks dead", () => {
  const faded = { ...film, survival: Float32Array.of(0, 0, 0, 1) };
  expect(colours(faded, BY_TYPE)).toEqual([CLEAR, ofType(active), ofType(dead), ofType(dead)].flat());
});

test("a very wide film is thinned to fit a canvas", () => {
  const wide = { ...film, width: 50_000, height: 20, types: new Uint8Array(1e6) };
  expect(paint(wide, BY_TYPE).columns).toBeLessThanOrEqual(4096);
});
