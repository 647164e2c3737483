// What broth and layers share: short steps, the tally, the row and the saved cells.
import * as z from "zod/mini";
import type { Backend } from "../../kernels/interface.ts";
import { CELL, CellFlag, type Column, DRUG, present } from "../../kernels/state.ts";
import { InputError } from "../../scenario/errors.ts";
import { formatCount, LIMITS } from "../../scenario/limits.ts";
import type { Scenario } from "../../scenario/types.ts";
import { fastestRate, needsOf, partsFor } from "../common/cells.ts";
import { Engine, type EngineState, type Step } from "../common/engine.ts";
import { type CellTable, tabulateCells } from "../record/cell-table.ts";
import { type DrugLevels, type RowMaker, rowMaker } from "../record/row.ts";
import { type FirstFigures, type LaterFigures, rounded, type TimeseriesRow } from "../results.ts";
import { checkShape, count, keptArrays } from "../storage/shape.ts";
import { Cohorts } from "./cohorts.ts";
import { type Founders, founderNotes, startFounders, watchFounders } from "./founders.ts";

type Saved = Readonly<Record<string, Column>>;

export interface AmountState extends EngineState {
  readonly tally: { initial: number; births: number; deaths: number; detached: number };
  readonly founders: Founders[];
  readonly places: number;
  readonly cells: Saved;
  readonly drugs: readonly { name: string; cells: Saved }[];
}

/** What a row says of the film, as opposed to its cells. */
export type FilmFigures = Pick<FirstFigures, "eps_diffused_mg_l" | "height_um" | "coverage" | "oxygen_depth_um">;

/** These say where a cell lies, and so follow from its slot. */
const FIXED = ["tile", "node", "strain", "threshold"];

/** The arrays that a cohort carries from step to step, by name. */
export const carried = (arrays: ReturnType<typeof present>): [string, Column][] =>
  arrays
    .filter(([name, , { per, kept }]) => per === "cell" && kept && !FIXED.includes(name))
    .map(([name, values]) => [name, values]);

/** No volume limit holds an amount back, so a cell that starts acclimated beyond a_M multiplies that much faster. */
export function paceOf(scenario: Scenario): number {
  const pace =
    fastestRate(scenario) * Math.max(1, scenario.initial.acclimation / scenario.parameters.acclimationTarget);
  const steps = partsFor(pace, scenario.duration);
  // A hair less, so that the rounding of a step's length never decides its parts.
  if (steps <= LIMITS.steps) return pace * (1 - 1e-9);
  throw new InputError(
    `duration: cells that change at up to ${pace.toPrecision(2)} /h need ${formatCount(steps)} steps, which is over the limit of ${formatCount(LIMITS.steps)}. Use a shorter duration or slower rates.`,
  );
}

export function checkAmountState(scenario: Scenario, state: unknown, mostPlaces: number): void {
  const size = z.number().check(z.gte(0));
  const outline = z.object({
    tally: z.object({ initial: size, births: size, deaths: size, detached: size }),
    founders: z
      .array(z.object({ lowest: size, amount: size, time: size, regrew: z.boolean() }))
      .check(z.length(1 + scenario.strains.length)),
    places: count.check(z.gte(1), z.lte(mostPlaces)),
  });
  checkShape(outline, state, "engine");
  const lengths = { cell: (state as AmountState).places * (1 + scenario.strains.length) };
  const { needs, drugs } = needsOf(scenario);
  const cells = Object.entries(keptArrays(CELL, needs, lengths)).filter(([name]) => !FIXED.includes(name));
  const drugCells = drugs.map((needed) =>
    z.object({ name: z.string(), cells: z.object(keptArrays(DRUG, needed, lengths)) }),
  );
  checkShape(
    z.object({ cells: z.object(Object.fromEntries(cells)), drugs: z.tuple(drugCells as []) }),
    state,
    "engine",
  );
}

export abstract class AmountEngine extends Engine {
  readonly cohorts: Cohorts;
  /** The fastest rate that a step must follow, /h. */
  protected readonly pace: number;
  protected readonly tally: AmountState["tally"] = { initial: 0, births: 0, deaths: 0, detached: 0 };
  private founders: Founders[];
  /** The live cells of each strain, as `takeStock` left them. */
  readonly amounts: Float64Array;
  /** In the last step. */
  private born = 0;
  /** As the last step left it. */
  live = 0;
  private readonly makeRow: RowMaker;

  protected constructor(scenario: Scenario, backend: Backend, mostPlaces: number) {
    super(scenario, backend.name);
    this.pace = paceOf(scenario);
    this.cohorts = new Cohorts([scenario], backend, mostPlaces);
    this.founders = startFounders(this.cohorts.strains);
    this.amounts = new Float64Array(this.cohorts.strains);
    this.makeRow = rowMaker(scenario);
  }

  protected abstract filmFigures(): FilmFigures;
  protected abstract drugLevels(drug: number, bulk: number): Omit<DrugLevels, "bulk">;

  get initial(): number {
    return this.tally.initial;
  }

  protected get isExtinct(): boolean {
    return this.live === 0;
  }

  override advanceTo(end: number): void {
    const start = this.time;
    const parts = partsFor(this.pace, end - start);
    for (let part = 1; part < parts; part++) super.advanceTo(start + ((end - start) * part) / parts);
    super.advanceTo(end);
  }

  census(): TimeseriesRow {
    const { tally, time } = this;
    const { amount, flags, attachedEps } = this.cohorts.arrays.cells;
    let [active, producers, dormant, attached] = [0, 0, 0, 0];
    for (let cell = 0, end = this.cohorts.places * this.cohorts.strains; cell < end; cell++) {
      if (flags[cell] & CellFlag.producer) producers += amount[cell];
      else if (flags[cell] & CellFlag.dormant) dormant += amount[cell];
      else active += amount[cell];
      attached += amount[cell] * attachedEps[cell];
    }
    const live = active + producers + dormant;
    const film = this.filmFigures();
    const first: FirstFigures = {
      time_h: time,
      live: rounded(live),
      dead: rounded(tally.deaths),
      active: rounded(active),
      producers: rounded(producers),
      dormant: rounded(dormant),
      births: rounded(tally.births),
      log10_survival: log10Survival(live, tally.initial),
      eps_attached: rounded(attached, 7),
      eps_diffused_mg_l: film.eps_diffused_mg_l,
      height_um: film.height_um,
      coverage: film.coverage,
      oxygen_depth_um: film.oxygen_depth_um,
    };
    const later: LaterFigures = {
      log10_cfu: live > 0 ? rounded(Math.log10(live), 9) : null,
      detached: rounded(tally.detached),
      biomass_um: film.height_um,
      mean_height_um: film.height_um,
      roughness: 0,
    };
    const drugs = this.curves.map((curve, drug) => {
      const bulk = curve.level(time);
      const { mean, bound } = this.drugLevels(drug, bulk);
      return { bulk: rounded(bulk, 9), mean: rounded(mean, 7), bound: rounded(bound, 7) };
    });
    const strains: number[] = [];
    for (const ofStrain of this.amounts) strains.push(rounded(ofStrain));
    return this.makeRow(first, drugs, strains, later);
  }

  cells(): CellTable {
    const { arrays, places, strains } = this.cohorts;
    const table = tabulateCells(arrays, places * strains, { columnOf: () => 0, rowOf: (place) => place });
    return { ...table, amount: arrays.cells.amount.slice(0, table.count) };
  }

  override notes(): string[] {
    return founderNotes(this.founders, this.scenario);
  }

  override release(): void {
    this.cohorts.kernels.release?.();
  }

  override capture(): AmountState {
    const { arrays, places, strains } = this.cohorts;
    const save = (list: ReturnType<typeof present>): Saved =>
      Object.fromEntries(carried(list).map(([name, values]) => [name, values.subarray(0, places * strains)]));
    return {
      ...super.capture(),
      tally: this.tally,
      founders: this.founders,
      places,
      cells: save(present(CELL, arrays.cells)),
      drugs: this.scenario.drugs.map(({ name }, drug) => ({ name, cells: save(present(DRUG, arrays.drugs[drug])) })),
    };
  }

  /** Drugs are matched by name. What a branch needs afresh was not saved, and starts at 0. */
  protected override resume(state: AmountState): this {
    const { cohorts } = this;
    const load = (list: ReturnType<typeof present>, saved: Saved = {}): void => {
      for (const [name, values] of carried(list)) values.set(saved[name] ?? []);
    };
    load(present(CELL, cohorts.arrays.cells), state.cells);
    for (const [drug, { name }] of this.scenario.drugs.entries())
      load(present(DRUG, cohorts.arrays.drugs[drug]), state.drugs.find((saved) => saved.name === name)?.cells);
    cohorts.places = state.places;
    for (let place = 0; place < state.places; place++) cohorts.count(place);
    Object.assign(this.tally, state.tally);
    this.founders = state.founders;
    this.sumStrains();
    return super.resume(state);
  }

  /** Call once the cells are seeded. */
  protected begin(): this {
    this.sumStrains();
    this.tally.initial = this.live;
    watchFounders(this.founders, this.scenario, this.amounts, 0, 0);
    return this;
  }

  /** Steps the cells and their amounts, and adds to the tally. */
  protected stepCohorts({ hours }: Step): void {
    const { cohorts, tally } = this;
    cohorts.step(hours);
    const { born, died, washedOut } = cohorts.arrays.shared;
    let births = 0;
    let deaths = 0;
    let washed = 0;
    for (let place = 0, { places } = cohorts; place < places; place++) {
      births += born[place];
      deaths += died[place];
      washed += washedOut[place];
    }
    this.born = births;
    tally.births += births;
    tally.deaths += deaths;
    tally.detached += washed;
  }

  /** The last stage of a step. */
  protected takeStock({ end }: Step): void {
    this.sumStrains();
    watchFounders(this.founders, this.scenario, this.amounts, this.born, end);
  }

  private sumStrains(): void {
    const { places, strains, arrays } = this.cohorts;
    const { amount } = arrays.cells;
    this.live = 0;
    for (let strain = 0; strain < strains; strain++) {
      let sum = 0;
      for (let cell = strain; cell < places * strains; cell += strains) sum += amount[cell];
      this.amounts[strain] = sum;
      this.live += sum;
    }
  }
}

/** Sums that differ by rounding alone are the same. */
export function log10Survival(live: number, initial: number): number | null {
  if (live === 0) return null;
  const survival = Math.log10(live) - Math.log10(initial);
  return Math.abs(survival) < 1e-13 ? 0 : rounded(survival, 9);
}
