import { expect, test } from "vitest";
import { countStudy, normals, truthOf, valuesOf } from "./simulated.js";
import { expectNear, fitCell, LEVELS, TOXICITY } from "./well-mixed.js";

/** For each parameter, the share of noisy studies whose interval holds its true value. */
async function coverage(truth, studies, options, settings) {
  const curves = await truthOf(truth, LEVELS);
  const draw = normals(12345);
  const hits = Object.fromEntries(Object.keys(truth).map((name) => [name, 0]));
  for (let study = 0; study < studies; study++) {
    const { summary } = await fitCell(countStudy(curves, { draw, ...settings }), options);
    for (const { name, interval } of summary.parameters)
      if (interval?.[0] <= truth[name] && truth[name] <= interval[1]) hits[name]++;
  }
  return Object.entries(hits).map(([name, count]) => [name, count / studies]);
}

// Of 200 intervals at 95%, 181 to 198 cover, but for one time in 300.
test.each([
  [
    "with a plateau and a fitted uptake rate",
    { [TOXICITY]: 0.05, tolerantFraction: 1e-3, "drugs.0.equilibrationRate": 0.5 },
    {},
  ],
  ["with the low counts censored", { [TOXICITY]: 0.05 }, { limit: 2, noise: 0.2 }],
])("intervals cover the truth at their rate, %s", async (_, truth, settings) => {
  const shares = await coverage(truth, 200, { fit: Object.keys(truth) }, settings);
  for (const [name, share] of shares) {
    expect(share, name).toBeGreaterThanOrEqual(0.905);
    expect(share, name).toBeLessThanOrEqual(0.99);
  }
});

test("the intervals still cover when the model is chosen from the same data", async () => {
  const shares = await coverage({ [TOXICITY]: 0.05 }, 30, {}, { limit: 2, replicates: 1 });
  expect(shares[0][1]).toBeGreaterThanOrEqual(0.8);
});

test.each([
  ["toxicity alone", { [TOXICITY]: 0.01 }],
  ["a tolerant fraction", { [TOXICITY]: 0.05, tolerantFraction: 1e-3 }],
  ["an initial hazard", { [TOXICITY]: 0.01, "initial.hazard": 0.4 }],
  ["saturation", { [TOXICITY]: 0.03, "drugs.0.saturation.halfMax": 2 }],
  ["slow decay", { [TOXICITY]: 0.003, "parameters.epsBaseRate": 0.1 }],
])("chooses the true parameters and no others: %s", async (_, truth) => {
  const study = countStudy(await truthOf(truth, LEVELS), { draw: normals(7), noise: 0.05, limit: 0 });
  expectNear(valuesOf(await fitCell(study)), truth, 0.15);
});
