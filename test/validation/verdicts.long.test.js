import { expect, test, vi } from "vitest";
import { EXPERIMENTS } from "../../src/validation/experiments/suite.ts";
import { PAPER } from "../../src/validation/paper/suite.ts";
import { claimsOf, failuresOf } from "../../src/validation/report.ts";
import { planSuite, reproduce } from "../../src/validation/reproduce.ts";
import { drugs, parameters, spoiled } from "./support.js";

const fault = vi.hoisted(() => ({ factor: 1 }));
vi.mock("../../src/model/closed-form.ts", async (original) => {
  const { closedFormLog10 } = await original();
  return { closedFormLog10: (rates, hours) => fault.factor * closedFormLog10(rates, hours) };
});

const claimsWith = async (titles, spoil) =>
  claimsOf(await reproduce(spoiled(planSuite(PAPER, [["film.tile", 4]]), titles, spoil)));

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

test("every row, one that differs too, fails under some fault in the model", async () => {
  const coarse = [
    ["film.tile", 10],
    ["step", "10 min"],
  ];
  const plan = planSuite(EXPERIMENTS, coarse);
  const claimsWith = async (titles, spoil) => claimsOf(await reproduce(spoiled(plan, titles, spoil)));
  const faulty = [
    ...(await claimsWith(/^[1-5]/, parameters({ oxygenDiffusivity: 100_000 }))),
    ...(await claimsWith(/^6/, drugs({ kill: { rate: 0.1, halfMax: 1, hill: 1, restingRate: 0.01 } }))),
  ];
  expect(faulty).toHaveLength(15);
  expect(failuresOf(faulty)).toEqual(faulty);
});
