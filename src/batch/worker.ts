// A thread of a sweep's pool: it takes a scenario and gives back what is kept of its run.
import { workerData } from "piscina";
import { adoptCore } from "../model/backends.ts";
import { simulate } from "../model/simulate.ts";
import type { Scenario } from "../scenario/types.ts";
import { outcomeOf, type Success } from "./store/outcome.ts";

adoptCore(workerData.core);

export default async function runOne(scenario: Scenario): Promise<Success> {
  try {
    return outcomeOf(await simulate(scenario, { snapshots: false, threads: 1 }));
  } catch (error) {
    // A RunError carries the whole result so far, which need not cross to the parent.
    throw new Error((error as Error).message);
  }
}
