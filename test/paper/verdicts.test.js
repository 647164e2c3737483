import { expect, test, vi } from "vitest";
import { simulate } from "../../src/index.ts";
import { claimsOf, failuresOf } from "../../src/paper/report.ts";
import { planPaper, reproducePaper } from "../../src/paper/reproduce.ts";
import { exactOxygenDepth } from "../../src/paper/sections/equilibrium.ts";

const fault = vi.hoisted(() => ({ factor: 1 }));
vi.mock("../../src/model/closed-form.ts", async (original) => {
  const { closedFormLog10 } = await original();
  return { closedFormLog10: (rates, hours) => fault.factor * closedFormLog10(rates, hours) };
});

/** The claims of the sections whose titles match, with `spoil` applied to the scenario of every run. */
async function claimsWith(titles, spoil) {
  const plan = planPaper([["film.tile", 4]]);
  const sections = plan.sections
    .filter(({ section }) => titles.test(section.title))
    .map(({ section, runs }) => ({ section, runs: runs.map(([name, scenario]) => [name, spoil(scenario)]) }));
  return claimsOf(await reproducePaper({ ...plan, sections }));
}

const parameters = (changed) => (scenario) => ({ ...scenario, parameters: { ...scenario.parameters, ...changed } });
const drugs = (changed) => (scenario) => ({
  ...scenario,
  drugs: scenario.drugs.map((drug) => ({ ...drug, ...changed })),
});

test("every verdict, a known difference too, fails under some fault in the model", async () => {
  const sound = await claimsWith(/./, (scenario) => scenario);
  expect(failuresOf(sound)).toEqual([]);
  fault.factor = 1.01;
  const faulty = [
    ...(await claimsWith(/^[1-4]/, parameters({ overallYield: 1000, conductance: 1 }))),
    ...(await claimsWith(/^5/, drugs({ diffusivity: 10 }))),
    ...(await claimsWith(/^[6-9]/, parameters({ maturityAging: 1000 }))),
    ...(await claimsWith(/^7/, drugs({ toxicity: 0 }))),
    ...(await claimsWith(/^7/, parameters({ epsEnergyMax: 0.1 }))),
  ];
  const failed = new Set(failuresOf(faulty).map(({ id }) => id));
  expect(sound.map(({ id }) => id).filter((id) => !failed.has(id))).toEqual([]);
});

test("the oxygen depth of a flat film is the exact one, with tiles of 1 or of 4 µm", async () => {
  for (const tile of [1, 4]) {
    const { timeseries, scenario } = await simulate({ duration: "2 min", film: { shape: "flat", width: 8, tile } });
    expect(Math.abs(timeseries[0].oxygen_depth_um - exactOxygenDepth(scenario))).toBeLessThan(0.1 * tile);
  }
});
