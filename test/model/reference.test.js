// Values from a separate implementation of the model: sparse direct solves, RK4, steps of 10 to 20 s.
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import cases from "../fixtures/reference.json";
import { COSTLY_BACKENDS, expectSound, LONG, rowAt } from "../support.js";

describe.each(COSTLY_BACKENDS)("reference values (%s)", (backend) => {
  test.each(Object.keys(cases))("%s", async (name) => {
    const { scenario, expected } = cases[name];
    const result = await simulate(scenario, { backend });
    expectSound(result);
    for (const [hours, value] of Object.entries(expected.log10_survival)) {
      expect(Math.abs(rowAt(result, Number(hours)).log10_survival - value)).toBeLessThan(0.01 + 0.02 * Math.abs(value));
    }
    for (const [depth, value] of Object.entries(expected.oxygen_mg_l_at_start_by_depth_um ?? {})) {
      expect(
        Math.abs(result.profile.find((row) => row.depth_um === Number(depth)).oxygen_mg_l / value - 1),
      ).toBeLessThan(0.01);
    }
  });
});

if (LONG)
  test("at the reference's own step the agreement is ten times closer", async () => {
    const { scenario, expected } = cases["flat-active-drug"];
    const { summary } = await simulate({ ...scenario, step: "15 s" });
    expect(Math.abs(summary.log10_survival - expected.log10_survival[24])).toBeLessThan(0.002);
  });
