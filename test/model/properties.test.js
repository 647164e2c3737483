import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, simulate } from "../../src/index.ts";
import { COSTLY_BACKENDS, expectSound, LONG } from "../support.js";

const oneOf = fc.constantFrom;
const some = (shape) => fc.record(shape, { requiredKeys: [] });

const film = fc.oneof(
  fc
    .record({
      shape: oneOf("mound", "flat"),
      width: oneOf(1, 2, 7, 33),
      height: oneOf(1, 3, 18),
      tile: oneOf(0.01, 1, 30, 1000),
      boundaryLayer: oneOf(0, 5, 1e4),
    })
    .map((box) => ({ ...box, width: box.width * box.tile, height: box.height * box.tile })),
  fc.record({ shape: oneOf("scattered"), width: oneOf(3, 40), count: oneOf(1, 3) }),
  fc
    .array(fc.stringMatching(/^[#.]{9}$/), { minLength: 1, maxLength: 9 })
    .map((rows) => ({ shape: "image", image: { rows } })),
);

const filmInSpace = fc.oneof(
  fc
    .record({
      shape: oneOf("mound", "flat"),
      width: oneOf(1, 2, 7),
      length: oneOf(1, 2, 5),
      height: oneOf(1, 3, 9),
      tile: oneOf(0.01, 1, 30, 1000),
      boundaryLayer: oneOf(0, 5, 1e4),
    })
    .map(({ width, length, height, ...rest }) => ({
      ...rest,
      ...{ width: width * rest.tile, length: length * rest.tile, height: height * rest.tile },
    })),
  fc.record({ shape: oneOf("scattered"), width: oneOf(3, 33), length: oneOf(1, 4), count: oneOf(1, 3) }),
  fc
    .array(fc.stringMatching(/^[#x.]{5}$/), { minLength: 12, maxLength: 12 })
    .chain((rows) => fc.record({ rows: fc.constant(rows), length: oneOf(1, 2, 3, 12) }))
    .map((image) => ({ shape: "image", image })),
);

const dosing = fc.oneof(
  fc.record({ constant: oneOf(0, 1e-9, "4x", 1e7), from: oneOf(0, 0.31) }),
  fc.record({ peak: oneOf(1, 1e7), halfLife: oneOf(1e-5, 2, 1e5), every: oneOf(0.5, 8), infusion: oneOf(0, 0.5) }),
  fc.constant({
    table: [
      [0.1, 0],
      [0.2, 1e6],
      [0.2, 1],
      [5, 3],
    ],
  }),
);

const drug = (name) =>
  fc
    .record(
      {
        name: fc.constant(name),
        dosing,
        toxicity: oneOf(0, 1e-3, 1e6),
        saturation: fc.record({ halfMax: oneOf(1e-9, 2, 1e7), hill: oneOf(0.1, 1, 10) }),
        diffusivity: oneOf(1e-2, 1e8),
        equilibrationRate: oneOf(0, 1e6),
        inhibition: oneOf(1e-6, 1e15),
        referenceEnergy: oneOf(1e-9, 1000),
        kill: fc.record({ rate: oneOf(0, 5, 1e4), halfMax: oneOf(1e-9, 2, 1e7), restingRate: oneOf(0, 1e4) }),
        adaptation: fc.record({ rate: oneOf(0, 1e4), fold: oneOf(1, 1e6), reversal: oneOf(0, 1e4) }),
        binding: fc.record({ capacity: oneOf(0, 1000, 1e7), halfMax: oneOf(1e-9, 1, 1e7) }),
      },
      { requiredKeys: ["name"] },
    )
    .map(({ adaptation, ...keys }) => (keys.kill && adaptation ? { ...keys, adaptation } : keys));

const response = some({
  efflux: oneOf(0, 1e-9, 4, 1e6),
  influx: oneOf(0, 1e6),
  toxicity: oneOf(0, 1e6),
  enzyme: oneOf(1, 1e9),
});

const scenariosOf = (film) =>
  fc.record(
    {
      film,
      duration: oneOf(1e-5, 0.77, 3),
      seed: fc.nat(),
      step: oneOf("2 min", "17 min", 48),
      detachment: some({ erosion: oneOf(0, 1e-3, 0.3, 1e3), maxHeight: oneOf(1e-3, 2.5, 100) }),
      oxygen: some({
        bulk: oneOf(0, 1e-12, 0.035, 6, 1000),
        uptake: oneOf("growth", "growth-and-eps"),
        frozen: fc.boolean(),
      }),
      initial: some({
        volume: oneOf(0.001, 1, [0.2, 1]),
        energyScale: oneOf(0, 100),
        energyNoise: oneOf(1),
        hazard: oneOf(0, 1000),
        aging: oneOf(1e6),
        acclimation: oneOf(1.67, 2),
        diffusedEps: oneOf(1e-9, 1e6),
        drugLoad: oneOf("equilibrium"),
      }),
      rules: some({
        death: oneOf("individual", "relative", "expected"),
        division: fc.boolean(),
        divisionVolume: oneOf(0.3),
        reabsorbNeighbours: oneOf(0, 9),
      }),
      parameters: some({
        cellDensity: oneOf(1, 2e6),
        oxygenHalfSaturation: oneOf(1e-5, 1e4),
        oxygenDiffusivity: oneOf(1e-2, 1e8),
        epsDiffusivity: oneOf(1e-6, 1e8),
        degradationDiffusivity: oneOf(1e-6, 1e8),
        conductance: oneOf(0, 2),
        maintenanceRate: oneOf(0, 100),
        epsBaseRate: oneOf(0, 100),
        attachedEpsFraction: oneOf(0, 1),
        stressCoefficient: oneOf(0, 1e-2),
        degradationCoefficient: oneOf(0, 1),
        degradationEffect: oneOf(0, 1000),
        degradationWashout: oneOf(1e4),
        maturityAging: oneOf(0),
        deadRespirationHalfLife: oneOf(1e-9, 1, 1e9),
      }),
      drugs: fc.tuple(drug("ceftazidime"), drug("colistin")),
      strains: fc.tuple(
        fc.record({
          name: oneOf("s"),
          fraction: oneOf(0, 0.5, 1),
          mutationRate: oneOf(0, 1),
          maintenance: oneOf(0, 1, 1e6),
          growth: oneOf(0, 1, 2),
          switchIn: oneOf(0, 0.5, 1e4),
          switchOut: oneOf(0, 1e4),
          drugs: fc.record({ ceftazidime: response }),
        }),
      ),
    },
    { requiredKeys: ["film", "duration"] },
  );

const CASES = COSTLY_BACKENDS.flatMap((backend) => [
  ["in a section", backend, film, LONG ? 300 : 24],
  ["in space", backend, filmInSpace, LONG ? 100 : 8],
]);

test.each(CASES)(
  "any scenario %s, however extreme, ends sound or is refused (%s)",
  async (_, backend, films, numRuns) => {
    let ran = 0;
    const property = fc.asyncProperty(scenariosOf(films), async (scenario) => {
      const result = await simulate(scenario, { backend }).catch((error) =>
        error instanceof InputError ? undefined : Promise.reject(error),
      );
      if (!result) return;
      ran++;
      expectSound(result);
      expect(result.summary).toMatchObject({ complete: true, time_h: scenario.duration });
    });
    await fc.assert(property, { seed: 1, numRuns });
    expect(ran).toBeGreaterThan((LONG ? 5 / 6 : 2 / 3) * numRuns);
  },
);
