import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/scenario/errors.ts";
import { DIMENSIONS, parseQuantity } from "../../src/scenario/units.ts";

test.each([
  ["90min", "time", 1.5],
  ["2 d", "time", 48],
  ["3 HR", "time", 3],
  ["1,5 h", "time", 1.5],
  ["0,125", "number", 0.125],
  ["1e-3", "number", 0.001],
  ["5 x 10^5 CFU/ml", "density", 5e5],
  ["2,5×10⁻³", "number", 0.0025],
  ["200 mg·h/L", "exposure", 200],
  ["500 ng h/ml", "exposure", 0.5],
  ["10⁶", "density", 1e6],
  ["5 %", "number", 0.05],
  ["0.2 mm", "length", 200],
  ["7 \u00b5m", "length", 7],
  ["7 \u03bcm", "length", 7],
  ["7um", "length", 7],
  ["3.13 µg/mL", "concentration", 3.13],
  ["3.13\u00a0ug/ml", "concentration", 3.13],
  ["2 mg L⁻¹", "concentration", 2],
  ["500 ng per mL", "concentration", 0.5],
  ["2.2e-4 cm²/s", "diffusivity", 22000],
  ["1e-9 m^2 s^-1", "diffusivity", 1000],
  ["1 /min", "rate", 60],
  ["0.4 1/h", "rate", 0.4],
  ["0.4 h-1", "rate", 0.4],
  ["0.001 /h³", "perTimeCubed", 0.001],
])("%s is read as a %s", (text, dimension, value) => {
  expect(parseQuantity(text, dimension)).toBe(value);
});

test.each([
  ["1,000", "length", /could mean 1000 or 1.000/],
  ["90 m", "time", /unit "m".*min/],
  ["3 µM", "concentration", /molar/],
  ["5 mg", "concentration", /unit "mg"/],
  ["50%", "plain", /unit "%"/],
  ["5x105", "density", /unit "x105"/],
  ["fast", "rate", /not a number/],
  ["1e999", "number", /not a finite/],
  ["1 constructor", "time", /unit/],
])("%s is refused as a %s", (text, dimension, cause) => {
  expect(() => parseQuantity(text, dimension)).toThrow(cause);
});

test("any text gives a finite value or a clear error", () => {
  const texts = fc.oneof(fc.string({ unit: "binary" }), fc.stringMatching(/^[-+]?[\d.,e]{1,8} ?[a-zµ/^²-]{0,6}$/));
  const property = fc.property(texts, fc.constantFrom(...Object.keys(DIMENSIONS)), (text, dimension) => {
    try {
      return Number.isFinite(parseQuantity(text, dimension));
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
