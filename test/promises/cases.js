// What record.mjs has a release do, with the files of test/fixtures/releases/inputs. A release's fixtures hold their
// own copy of each case, so a change here bears only on later releases. `since` is the first major version with it.

/** Where no cell divides, only the solvers' own tolerance of 0.001 moves a figure. This is five times that. */
export const STILL = 0.005;
/**
 * One division that rounding moves to another step redraws all later ones, as another seed does, which
 * moves the counts of the efflux example by 2 to 5%.
 */
export const GROWING = 0.05;

const COARSE = "--set film.tile=20 --set step=0.2";

/** `statuses` are 0 where not given. A tolerance of null holds the keys and the columns, but no value. */
export const COMMANDS = [
  {
    title: "run",
    lines: ["biofilm run still.yaml --seed 3 --set film.width=30 --backend ts --checkpoint-every 9 --quiet"],
  },
  { title: "fit", lines: ["biofilm fit study.yaml --model well-mixed --quiet"] },
  { title: "a program", long: true, lines: ["tsc program.ts", "node program.js"] },
  {
    title: "the other fits",
    long: true,
    lines: [
      "biofilm fit counts.csv --check --time-unit h --scale cfu --lod 1000 --multiplier 2 --drug mine",
      "biofilm fit counts.csv --model closed-form --out closed",
      "biofilm fit counts.csv --scenario still.yaml --fit initial.hazard=0.1 --drug colistin --out film",
    ],
  },
  // The default model is the best that a release has.
  { title: "the default fit", long: true, tolerance: null, lines: ["biofilm fit counts.csv"] },
  { title: "paper", long: true, lines: ["biofilm paper --set film.tile=4 --backend wasm --quiet"] },
  {
    title: "init and playground",
    long: true,
    lines: [
      "init",
      "init efflux --out mine.yaml",
      "init efflux --out mine.yaml",
      "init efflux --out mine.yaml --force",
      "init nothing",
      "playground",
      "playground",
      "playground --force --quiet",
    ].map((words) => `biofilm ${words}`),
    statuses: [0, 0, 2, 0, 2, 0, 2, 0],
  },
  {
    title: "bad input",
    lines: ["run still.yaml --set duration=-1", "sweep still.yaml", "fit levels.csv", "run --nothing"].map(
      (words) => `biofilm ${words}`,
    ),
    statuses: [2, 2, 2, 2],
  },
  {
    title: "taken folders and failures",
    long: true,
    tolerance: null,
    lines: [
      ...[
        "run still.yaml",
        "run still.yaml",
        "run still.yaml --seed 2",
        "run still.yaml --seed 2 --force",
        "run nothing.yaml",
      ],
      ...[
        "sweep sweep.yaml --shard 1/8",
        "sweep sweep.yaml --merge",
        "sweep sweep.yaml --shard 9/8",
        "sweep sweep.yaml --mem 1G",
      ],
      ...[
        "fit counts.csv --model closed-form",
        "fit counts.csv --model closed-form",
        "fit counts.csv --model closed-form --force",
      ],
      ...[
        `paper ${COARSE} --set parameters.overallYield=2`,
        "paper --set duration=1",
        "run still.yaml --out still.yaml/a",
        "nothing",
        "--version",
      ],
    ].map((words) => `biofilm ${words}`),
    statuses: [0, 0, 2, 0, 2, 0, 1, 2, 2, 0, 2, 0, 1, 2, 1, 2, 0],
  },
];

/** The work that a user keeps. `dies` is the file after which the command is killed, as signal-at.js takes it. */
export const STORING = [
  { line: "biofilm run growing.yaml --out stored/run --checkpoint-every 0", dies: "checkpoint.bin 4" },
  { line: "biofilm sweep sweep.yaml --out stored/sweep --shard 1/2" },
  { line: "biofilm fit counts.csv --out stored/fit" },
  { since: 2, line: "biofilm run stack.yaml --out stored/stack", dies: "scenario.yaml" },
];

export const STORED = [
  { title: "a checkpoint opens whole", tolerance: 0, lines: ["node open.mjs stored/run/checkpoint.bin"] },
  { title: "a killed run carries on", lines: ["biofilm run growing.yaml --out stored/run --resume"] },
  { title: "a half-done sweep is finished", lines: ["biofilm sweep sweep.yaml --out stored/sweep --jobs 1"] },
  { title: "a fitted.yaml runs", lines: ["biofilm run stored/fit/fitted.yaml --set drugs.0.dosing.constant=2"] },
  {
    since: 2,
    title: "an ensemble predicts",
    lines: ["biofilm predict stored/fit --set drugs.0.dosing.constant=2 --out out --jobs 1"],
  },
  { since: 2, title: "a goal file is solved", long: true, tolerance: GROWING, lines: ["biofilm optimize goal.yaml"] },
  {
    since: 2,
    title: "a saved film and a started run open",
    lines: ["biofilm run stored/stack/scenario.yaml", "biofilm run --out stored/stack --resume"],
  },
];

export const SCENARIOS = [
  { drugs: ["levofloxacin", "Ciprofloxacin", "gentamicin", "ceftazidime", "colistin"].map((name) => ({ name })) },
  {
    duration: "2 days",
    step: "90s",
    film: { shape: "scattered", count: 3, width: "0.1 mm", tile: "500 nm" },
    oxygen: { bulk: "3,13 µg/mL", uptake: "growth-and-eps", frozen: true },
    initial: { hazard: "0.01 /min", volume: [0.45, 0.6], drugLoad: "equilibrium" },
    rules: { death: "relative" },
    drugs: ["tobramycin", "meropenem"].map((name) => ({
      name,
      target: "dormant",
      toxicity: 1,
      referenceConcentration: 2,
      diffusivity: "1e-6 cm²/s",
    })),
    strains: ["persister", "wild_type", "resistant"].map((name) => ({ name, fraction: "5 %" })),
  },
  {
    film: { shape: "image", image: { rows: ["3.4#3.", ".8#."] } },
    drugs: [
      {
        name: "colistin",
        dosing: {
          table: [
            [0, 1],
            [2, 0],
          ],
        },
      },
    ],
  },
  {
    film: { shape: "flat", width: 10, height: 10 },
    drugs: [
      {
        name: "ceftazidime",
        saturation: { halfMax: 2 },
        dosing: [
          { constant: "4x", until: 9 },
          { peak: 1, halfLife: 2, every: 8, doses: 2 },
        ],
      },
    ],
    strains: [{ name: "pump", drugs: { ceftazidime: {} } }],
  },
];

export const TRIED = [0, 1e-12, 1e-9, 1e-6, 0.001, 0.1, 0.5, 1, 2, 9, 100, 1e4, 1e6, 1e9, 1e12];
