import { expect, test } from "vitest";
import { TileType } from "../../src/model/results.ts";
import { paint } from "../../src/output/paint.ts";
import { NO_VALUE, RAMP, TYPE_STYLES, toRgb } from "../../src/output/palette.ts";
import { resolveScenario } from "../../src/scenario/resolve.ts";
import { colouringOf } from "../../src/web/display/views.ts";

const { fluid, active, dead } = TileType;
const opaque = (hex) => [...toRgb(hex), 255];
const ofType = (wanted) => opaque(TYPE_STYLES.find(({ type }) => type === wanted).colour);
const CLEAR = [0, 0, 0, 0];
const [LOW, HIGH] = [opaque(RAMP[0]), opaque(RAMP.at(-1))];
const film = { width: 2, height: 2, types: Uint8Array.of(active, dead, fluid, active), strains: null, survival: null };
const field = { block: 1, columns: 2, values: Float32Array.of(0, 5, 1, 1) };
const scenario = resolveScenario({ oxygen: { bulk: 1 } });
const painted = (snapshot, view) => paint(snapshot.types, snapshot.width, colouringOf({ scenario, snapshot }, view));
const colours = (snapshot, view = "types") => [...painted(snapshot, view).bytes];

test("the substratum is at the bottom of the picture, and the fluid is clear", () => {
  expect(colours(film)).toEqual([CLEAR, ofType(active), ofType(active), ofType(dead)].flat());
});

test("a logarithmic scale puts zero at its low end and clips at its high end", () => {
  expect(colours({ ...film, oxygen: field }, "oxygen")).toEqual([CLEAR, HIGH, LOW, HIGH].flat());
});

test("a dead cell has no energy, not a low one", () => {
  expect(colours({ ...film, energy: field }, "energy")).toEqual([CLEAR, HIGH, LOW, opaque(NO_VALUE)].flat());
});

test("under expected death a cell with no weight left looks dead", () => {
  const faded = { ...film, survival: Float32Array.of(0, 0, 0, 1) };
  expect(colours(faded)).toEqual([CLEAR, ofType(active), ofType(dead), ofType(dead)].flat());
});

test("a very wide film is thinned to fit a canvas", () => {
  const wide = { ...film, width: 50_000, height: 20, types: new Uint8Array(1e6) };
  expect(painted(wide, "types").columns).toBeLessThanOrEqual(4096);
});

test.each(["bound", "adaptation", "persisters"])("in layers the %s view gives way to the types", (view) => {
  const drugs = [{ name: "colistin", binding: { capacity: 100, halfMax: 1 } }];
  const living = { defaults: "laboratory", drugs, strains: [{ name: "persister", growth: 0 }] };
  const snapshot = { ...film, eps: field };
  const keyIn = (system, name) => colouringOf({ scenario: resolveScenario({ ...living, system }), snapshot }, name).key;
  expect(keyIn("lattice", view).label.toLowerCase()).toContain(view);
  expect(keyIn("layers", view)).toEqual(keyIn("layers", "types"));
});
