// Every key of a scenario with its unit, range and default. The JSON Schema is made from this.
import * as z from "zod/mini";
import {
  choice,
  described,
  firstVersion,
  flag,
  label,
  level,
  list,
  optional,
  type Quantity,
  quantity,
  type Range,
  section,
  text,
  withDefault,
} from "./builders.ts";
import { quote } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import { PARAMETERS } from "./parameters.ts";

export const CONCENTRATION: Range = { min: 0, max: 1e7 };
export const POSITIVE_CONCENTRATION: Range = { min: 1e-9, max: 1e7 };
/** h(0) in /h, as the paper fitted it to its control. */
export const PAPER_HAZARD = 0.4;
const LONGEST_HOURS = 1e5;

const moment = (meaning: string): Quantity => quantity("time", { min: 0, max: LONGEST_HOURS }, meaning);
const interval = (meaning: string): Quantity => quantity("time", { min: 1e-5, max: LONGEST_HOURS }, meaning);
const number = (min: number, max: number, meaning: string): Quantity => quantity("number", { min, max }, meaning);
const whole = (min: number, max: number, meaning: string): Quantity =>
  quantity("number", { min, max, whole: true }, meaning);
const length = (min: number, max: number, meaning: string): Quantity => quantity("length", { min, max }, meaning);
const factor = (meaning: string): z.ZodMiniPrefault<Quantity> => withDefault(number(0, 1e6, meaning), 1);
const rate = (meaning: string): Quantity => quantity("rate", { min: 0, max: 1e4 }, meaning);
const either = <A extends z.ZodMiniType, B extends z.ZodMiniType>(
  a: A,
  b: B,
  what: string,
): z.ZodMiniUnion<readonly [A, B]> =>
  z.union([a, b], { error: ({ input }) => `expected ${what}, but found ${quote(input)}.` });
const pair = <A extends z.ZodMiniType, B extends z.ZodMiniType>(
  a: A,
  b: B,
  what: string,
): z.ZodMiniTuple<readonly [A, B], null> => z.tuple([a, b], { error: `expected ${what}.` });

const picture = section(
  {
    rows: list(
      text("One row: # is a cell, x a dead one, . is none, and a number repeats the sign after it"),
      LIMITS.pictureRows,
      "Rows, top first",
    ),
    length: optional(whole(1, LIMITS.tilesAlongSide, "For a film in space: rows at each height, front first")),
    reading: optional(list(text("Text"), 99, "How a stack was read")),
    views: optional(list(text("PNG"), 4, "Its projections")),
  },
  "A film written out",
);

const place = (meaning: string): Quantity => whole(1, 1e9, meaning);
const span = optional(pair(place("First"), place("Last"), "[first, last]"));
const brightness = (meaning: string): Quantity => quantity("plain", { min: -1e30, max: 1e30 }, meaning);
const side = length(1e-4, 1e4, "Side");

/** The keys that say how to read an image file. */
const reading = {
  cells: optional(
    choice(["light", "dark"], "Which pixels of the image are cells; by default, those unlike its top row"),
  ),
  voxel: optional(z.tuple([side, side, side], { error: "expected [x, y, z]." })),
  channel: optional(place("Channel of live cells, from 1")),
  deadChannel: optional(place("Channel of dead cells, from 1")),
  threshold: optional(brightness("Cells are above it; Otsu's by default")),
  deadThreshold: optional(brightness("The same for dead cells")),
  frame: optional(place("Time point, from 1")),
  crop: optional(section({ x: span, y: span, z: span }, "Voxels to keep, from 1")),
  flip: optional(flag("Put the last slice at the substratum")),
  dropEmpty: optional(flag("Drop empty slices under the film")),
};

export const READING_KEYS = Object.keys(reading) as (keyof typeof reading)[];

const film = section(
  {
    shape: withDefault(choice(["mound", "flat", "image", "scattered"], "Shape of the starting film"), "mound"),
    width: optional(length(1e-3, 1e9, "Width of the film; 1000 unless an image sets it")),
    length: optional(length(1e-3, 1e9, "The third axis; without it the film is a section")),
    height: optional(length(1e-3, 1e9, "Height of the film; 200 unless an image sets it")),
    tile: withDefault(length(0.01, 1000, "Side of a tile, which holds one cell"), 1),
    boundaryLayer: withDefault(length(0, 1e4, "Still fluid between the film and the bulk"), 0),
    image: optional(either(text("PNG cross-section, or TIFF stack"), picture, "a file name")),
    ...reading,
    count: optional(whole(1, LIMITS.filmTiles, "Number of scattered single cells")),
  },
  "The starting film",
);

const broth = section(
  {
    inoculum: withDefault(quantity("density", { min: 1e-6, max: 1e15 }, "Live cells at the start"), 1e6),
    capacity: withDefault(quantity("density", { min: 1e-6, max: 1e30 }, "Density at which crowding stops all"), 2e9),
    dilution: withDefault(rate("Share of the culture that is washed out"), 0),
  },
  "The stirred culture of system: broth",
);

export const detachment = section(
  {
    erosion: withDefault(quantity("erosion", { min: 0, max: 1e3 }, "k: the surface at height z recedes at k z²"), 0),
    maxHeight: optional(length(1e-3, 1e9, "All above this height is removed")),
  },
  "How the film loses its top",
);

const oxygen = section(
  {
    bulk: withDefault(quantity("concentration", { min: 0, max: 1000 }, "Oxygen in the fluid"), 0.035),
    uptake: withDefault(choice(["growth", "growth-and-eps"], "Which processes use oxygen"), "growth"),
    frozen: withDefault(flag("Keep the first oxygen solution for the whole run"), false),
  },
  "Oxygen supply",
);

const volume = (): Quantity => number(1e-3, 1, "v(0), as a share of the largest volume");

const initial = section(
  {
    volume: withDefault(
      either(volume(), pair(volume(), volume(), "a range of two volumes, such as [0.45, 0.6]"), "a volume or a range"),
      0.5,
    ),
    energyScale: withDefault(number(0, 100, "e(0) as a multiple of f"), 1),
    energyNoise: withDefault(number(0, 1, "Largest relative deviation of e(0), drawn uniformly"), 0),
    hazard: withDefault(quantity("rate", { min: 0, max: 1000 }, "h(0); therapy studies set 0"), PAPER_HAZARD),
    aging: withDefault(quantity("perTimeSquared", { min: 0, max: 1e6 }, "q(0)"), 0),
    acclimation: withDefault(number(0, 1000, "a(0); growth is full at parameters.acclimationTarget"), 0),
    diffusedEps: withDefault(number(1e-9, 1e6, "C_e(0) as a share of the biomass"), 0.05),
    drugLoad: withDefault(choice(["none", "equilibrium"], "Drug inside the cells at the start"), "none"),
  },
  "The cells at the start",
);

const rules = section(
  {
    death: withDefault(choice(["individual", "relative", "expected"], "The death rule"), "individual"),
    division: withDefault(flag("Whether cells divide; they never do under expected death"), true),
    divisionVolume: withDefault(number(0.01, 1, "Volume at which a cell divides"), 1),
    reabsorbNeighbours: withDefault(
      whole(0, 9, "Live neighbours, of 8, that free a dead cell's place; 9 for never. In space, that share of 26"),
      5,
    ),
  },
  "Stochastic rules",
);

const points = list(
  pair(moment("Time"), level("Level"), "a time and a level, such as [1.5, 20]"),
  LIMITS.tablePoints,
  "Times and levels",
);

export const regimenSchema = section(
  {
    constant: optional(level("A steady level")),
    from: optional(moment("Start of the level, or the first dose")),
    until: optional(moment("End of a steady level")),
    peak: optional(level("What one dose alone reaches at the end of its infusion")),
    every: optional(interval("Time between doses; without it there is one dose")),
    halfLife: optional(interval("Half-life of elimination")),
    infusion: optional(moment("Length of each infusion; 0 is a bolus")),
    doses: optional(whole(1, LIMITS.doses, "Number of doses; without it they go on")),
    table: optional(
      either(text("File of measured times and levels"), points, "a file name or a list of [time, level]"),
    ),
    column: optional(label(300, "The file's column of levels, by name or by its place counted from 1")),
  },
  "A steady level, repeated doses, or a table",
);

const drug = section(
  {
    name: label(64, "A preset's name fills in how the drug acts"),
    target: optional(choice(["all", "active", "dormant"], "Which cells the drug harms most")),
    toxicity: optional(quantity("perTimeCubed", { min: 0, max: 1e6 }, "s, harm at the reference concentration")),
    referenceConcentration: optional(
      quantity("concentration", POSITIVE_CONCENTRATION, "Level at which the toxicity is stated"),
    ),
    saturation: optional(
      section(
        {
          halfMax: level("Level inside the cell at half the largest harm"),
          hill: withDefault(number(0.1, 10, "Hill exponent n"), 1),
        },
        "A Hill curve in place of harm proportional to the level",
      ),
    ),
    referenceEnergy: optional(number(1e-9, 1000, "e_ref of the active and dormant targets")),
    kill: optional(
      section(
        {
          rate: optional(rate("Fastest kill of a fully active cell")),
          halfMax: optional(level("Level inside the cell at half the fastest kill")),
          hill: optional(number(0.1, 10, "Hill exponent n; 1 by default")),
          restingRate: optional(rate("Fastest kill of a cell that does not grow; the same as rate by default")),
        },
        "Killing outright, faster or slower as the cell grows",
      ),
    ),
    adaptation: optional(
      section(
        {
          rate: optional(rate("How fast an active cell adapts at a high level")),
          fold: optional(number(1, 1e6, "Factor on kill.halfMax in a fully adapted cell")),
          reversal: optional(rate("How fast adaptation is lost; 0 by default")),
        },
        "Resistance to the kill that active cells acquire, and pass on",
      ),
    ),
    binding: optional(
      section(
        {
          capacity: quantity("concentration", CONCENTRATION, "The most that the film can hold"),
          halfMax: level("Free level at which it holds half of that"),
        },
        "Drug held by the film, live or dead",
      ),
    ),
    diffusivity: withDefault(quantity("diffusivity", { min: 1e-2, max: 1e8 }, "d_a, diffusivity in the film"), 5e3),
    equilibrationRate: optional(
      quantity("rate", { min: 0, max: 1e6 }, "k_O, exchange between a cell and its tile; 0.17251, or 60 with kill"),
    ),
    inhibition: optional(
      quantity(
        "concentration",
        { min: 1e-6, max: 1e15 },
        "K_V, level that halves the conductance; 154.82, or 1e9 with kill",
      ),
    ),
    dosing: optional(
      either(
        regimenSchema,
        list(regimenSchema, LIMITS.regimens, "Regimens that add up"),
        "a regimen or a list of them",
      ),
    ),
  },
  "A drug",
);

export const responseSchema = section(
  {
    efflux: factor("Factor on pumping the drug out"),
    influx: factor("Factor on letting the drug in"),
    toxicity: factor("Factor on the drug's harm"),
    enzyme: withDefault(quantity("rate", { min: 0, max: 1e9 }, "Destruction of the drug by a cell of full volume"), 0),
  },
  "How the strain handles one drug",
);

const strain = section(
  {
    name: label(64, "The strain's name"),
    fraction: withDefault(number(0, 1, "Share of the starting cells"), 0),
    mutationRate: withDefault(number(0, 1, "Chance that a wild-type newborn is of this strain"), 0),
    growth: withDefault(number(0, 10, "Factor on growth; 0 for persisters"), 1),
    switchIn: withDefault(rate("How fast a wild-type cell turns into this strain"), 0),
    switchOut: withDefault(rate("How fast a cell of full vigour turns back"), 0),
    maintenance: factor("Factor on m: the cost of resistance"),
    drugs: withDefault(
      described(z.record(z.string(), responseSchema, { error: "expected drug names as keys." }), "By drug name"),
      {},
    ),
  },
  "A strain other than the wild type",
);

export const timesSchema = list(moment("Time"), LIMITS.outputRows, "Times");

const output = section(
  {
    every: withDefault(interval("Time between rows of the time series"), "10 min"),
    snapshots: withDefault(
      list(moment("Time"), LIMITS.snapshots, "Times of maps and profiles; empty gives five, start and end among them"),
      [],
    ),
  },
  "What is recorded",
);

const solver = section(
  {
    tolerance: withDefault(
      number(1e-5, 1e-2, "Largest estimated error of a field at any tile, relative to its value there"),
      1e-3,
    ),
  },
  "Numerical settings",
);

export const scenarioSchema = section(
  {
    $schema: optional(text("Where an editor finds this schema")),
    version: withDefault(described(firstVersion(), "Version of the scenario format"), 1),
    name: withDefault(label(200, "A title for the run"), "untitled"),
    defaults: withDefault(
      choice(["paper", "laboratory"], "The values that keys and presets take unless given"),
      "paper",
    ),
    system: withDefault(
      choice(["lattice", "layers", "broth"], "Single cells, a flat film by depth, or a stirred culture"),
      "lattice",
    ),
    seed: withDefault(whole(0, 2 ** 32 - 1, "Seed of all random draws"), 1),
    duration: withDefault(interval("Simulated time"), "24 h"),
    step: withDefault(
      quantity("time", { min: 1e-5, max: 48 }, "Time between updates of the fields and the rules"),
      "2 min",
    ),
    film: withDefault(film, {}),
    broth: withDefault(broth, {}),
    detachment: withDefault(detachment, {}),
    oxygen: withDefault(oxygen, {}),
    initial: withDefault(initial, {}),
    rules: withDefault(rules, {}),
    parameters: withDefault(section(PARAMETERS, "Constants of the model"), {}),
    drugs: withDefault(list(drug, LIMITS.drugs, "Drugs given"), []),
    strains: withDefault(list(strain, LIMITS.strains, "Strains; the remainder is wild type"), []),
    output: withDefault(output, {}),
    solver: withDefault(solver, {}),
  },
  "A biofilm-deb scenario",
);

/** A scenario whose every key has been checked alone, before the checks between keys. */
export type Draft = z.output<typeof scenarioSchema>;
