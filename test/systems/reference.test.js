// Values from a separate implementation, with direct solves and steps of 2 to 20 s.
import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.ts";
import flat from "../fixtures/reference.json";
import cases from "../fixtures/reference-systems.json";
import { COSTLY_BACKENDS, rowAt } from "../support.js";
import { BROTH, expectNear, expectSoundAmounts, LAYERS } from "./support.js";

describe.each(COSTLY_BACKENDS)("reference values (%s)", (backend) => {
  test.each(Object.keys(cases))("%s", async (name) => {
    const { scenario, expected } = cases[name];
    const result = await simulate(scenario, { backend });
    expectSoundAmounts(result);
    for (const [hours, value] of Object.entries(expected.log10_survival))
      expect(Math.abs(rowAt(result, Number(hours)).log10_survival - value)).toBeLessThan(0.01);
    for (const [hours, value] of Object.entries(expected.height_um ?? {}))
      expectNear(rowAt(result, Number(hours)).height_um, value, 0.005);
  });

  const asLayers = ["flat-untreated", "flat-active-drug", "therapy-combination", "therapy-enzyme", "therapy-every-8h"];
  test.each(asLayers)("%s, as layers", async (name) => {
    const { scenario, expected } = flat[name];
    const result = await simulate({ ...scenario, system: "layers" }, { backend });
    expectSoundAmounts(result);
    for (const [hours, value] of Object.entries(expected.log10_survival))
      expect(Math.abs(rowAt(result, Number(hours)).log10_survival - value)).toBeLessThan(0.04);
    for (const depth of [10.5, 50.5])
      expectNear(
        result.profile.find((row) => row.depth_um === depth).oxygen_mg_l,
        expected.oxygen_mg_l_at_start_by_depth_um[depth],
        0.02,
      );
  });

  test("tobramycin that clears a broth in 4 h hardly touches a film in 100", async () => {
    const treated = { film: { height: 210 }, drugs: [{ name: "tobramycin", dosing: { constant: 10 } }] };
    const broth = await simulate({ ...BROTH, ...treated, duration: 4 }, { backend });
    const film = await simulate({ ...LAYERS, ...treated, duration: 100 }, { backend });
    expect(broth.summary.log10_survival).toBeCloseTo(-6, 1);
    expect(film.summary.log10_survival).toBeCloseTo(-0.5, 1);
  });
});
