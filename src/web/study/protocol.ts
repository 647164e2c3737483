// What the page, the study's tab and its workers say to each other. Of a job's workers the first leads, and the others help it.
import type { StudyOptions } from "../../fit/data/read.ts";
import type { WorkProgress } from "../../fit/work.ts";
import type { Scenario, ScenarioInput } from "../../scenario/types.ts";
import type { JOBS } from "./worker/jobs.ts";

/** What the page lends to the tab, as properties of its script element. */
export interface Playground {
  /** Plays a scenario's cells and dosing in a film, in the simulation's tab. Throws if that is refused. */
  watch(scenario: Scenario, film: ScenarioInput): void;
}

export type JobName = keyof typeof JOBS;
export type Input<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type Output<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

/** A table as it was given, with what the user has said of it. */
export interface GivenTable {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly options: StudyOptions;
}

/** The scenarios that a fit's cells are put in, as `biofilm predict --scenario` takes them. */
export type Cultures = Readonly<Record<"broth" | "film", ScenarioInput>>;

/** It comes with the ports to the leader's helpers. A helper gets no job, and the one port to its leader. */
export type Order = { readonly name: JobName; readonly input: unknown } | null;

export type Outcome =
  { readonly value: unknown } | { readonly error: { readonly name: string; readonly message: string } };

export type Reply = Outcome | { readonly progress: WorkProgress };
