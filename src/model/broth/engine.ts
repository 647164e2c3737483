// One stirred culture, in CFU/ml.
import * as z from "zod/mini";
import type { Backend } from "../../kernels/interface.ts";
import type { Scenario } from "../../scenario/types.ts";
import { AmountEngine, type AmountState, checkAmountState, type FilmFigures } from "../amounts/engine.ts";
import { columnSnapshot } from "../amounts/snapshot.ts";
import type { Stage } from "../common/engine.ts";
import type { Snapshot } from "../results.ts";
import { checkShape } from "../storage/shape.ts";
import { Cultures } from "./culture.ts";

interface BrothState extends AmountState {
  readonly trend: number;
}

const NO_FILM: FilmFigures = { eps_diffused_mg_l: 0, height_um: 0, coverage: 0, oxygen_depth_um: 0 };

export class BrothEngine extends AmountEngine {
  readonly degradation = 0;
  override readonly hasFilm = false;
  private readonly culture = new Cultures(this.cohorts, [this.scenario]);

  stages: readonly Stage[] = [
    { name: "drugs", run: ({ bulks }) => this.setLevels(bulks) },
    { name: "crowding", run: ({ hours }) => this.culture.crowd(hours) },
    { name: "cells", run: (step) => this.stepCohorts(step) },
    { name: "trend", run: ({ hours }) => this.culture.learnTrends(hours) },
    { name: "stock", run: (step) => this.takeStock(step) },
  ];

  static start(scenario: Scenario, backend: Backend): BrothEngine {
    const engine = new BrothEngine(scenario, backend, 1);
    engine.setLevels(engine.curves.map((curve) => curve.level(0)));
    engine.culture.inoculate([scenario]);
    return engine.begin();
  }

  static check(scenario: Scenario, state: unknown): void {
    checkAmountState(scenario, state, 1);
    checkShape(z.object({ trend: z.number() }), state, "engine");
  }

  static restore(scenario: Scenario, backend: Backend, state: BrothState): BrothEngine {
    const engine = new BrothEngine(scenario, backend, 1);
    engine.culture.trends[0] = state.trend;
    return engine.resume(state);
  }

  /** Nothing here outlasts a change of scenario but the cells. */
  adapt(): void {}

  /** The culture as a single tile. */
  snapshot(): Snapshot {
    const { time, curves, scenario, cohorts } = this;
    const one = (value: number): Float32Array => Float32Array.of(value);
    const layer = {
      time_h: time,
      top_um: Float64Array.of(1),
      live: one(Math.sign(cohorts.arrays.shared.live[0])),
      oxygen: one(scenario.oxygen.bulk),
      drugs: curves.map((curve) => one(curve.level(time))),
    };
    return columnSnapshot(this, layer, 0);
  }

  override capture(): BrothState {
    return { ...super.capture(), trend: this.culture.trends[0] };
  }

  protected filmFigures(): FilmFigures {
    return NO_FILM;
  }

  protected drugLevels(_: number, bulk: number): { mean: number; bound: number } {
    return { mean: bulk, bound: 0 };
  }

  private setLevels(bulks: readonly number[]): void {
    for (let drug = 0; drug < bulks.length; drug++) this.cohorts.arrays.drugs[drug].field[0] = bulks[drug];
  }
}
