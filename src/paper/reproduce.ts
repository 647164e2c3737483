// Runs the paper's experiments, a section at a time, so that only one section's films are in memory.
import type { BackendName } from "../model/backends.ts";
import type { Result } from "../model/results.ts";
import { simulate } from "../model/simulate.ts";
import type { Scenario } from "../scenario/types.ts";
import type { Findings, Section } from "./claim.ts";
import { type Setting, scenarioOf } from "./scenarios.ts";
import { calibration } from "./sections/calibration.ts";
import { ceftazidime } from "./sections/ceftazidime.ts";
import { drugField } from "./sections/drug-field.ts";
import { epsResponse } from "./sections/eps-response.ts";
import { equilibrium } from "./sections/equilibrium.ts";
import { layers } from "./sections/layers.ts";
import { protection } from "./sections/protection.ts";
import { survival } from "./sections/survival.ts";

const SECTIONS: readonly Section[] = [
  ...[calibration, equilibrium, layers, drugField],
  ...[survival, ceftazidime, epsResponse, protection],
];

export interface Plan {
  readonly settings: readonly Setting[];
  readonly sections: readonly { readonly section: Section; readonly runs: readonly [string, Scenario][] }[];
}

export interface Reproduction {
  readonly settings: readonly Setting[];
  readonly sections: readonly (Findings & { readonly title: string })[];
}

export interface ReproduceOptions {
  backend?: BackendName;
  signal?: AbortSignal;
  onProgress?: (fraction: number, title: string) => void;
}

/** Checks every scenario, so that bad settings are refused before any work. */
export const planPaper = (settings: readonly Setting[] = []): Plan => ({
  settings,
  sections: SECTIONS.map((section) => ({
    section,
    runs: Object.entries(section.runs).map(([name, recipe]) => [name, scenarioOf(recipe, settings)]),
  })),
});

export async function reproducePaper(plan: Plan, options: ReproduceOptions = {}): Promise<Reproduction> {
  const { backend, signal, onProgress } = options;
  const hours = plan.sections.flatMap(({ runs }) => runs).reduce((sum, [, { duration }]) => sum + duration, 0);
  const sections: Reproduction["sections"][number][] = [];
  let done = 0;
  for (const { section, runs } of plan.sections) {
    const results: Record<string, Result> = {};
    for (const [name, scenario] of runs) {
      results[name] = await simulate(scenario, {
        ...{ backend, signal },
        onProgress: ({ time_h }) => onProgress?.((done + time_h) / hours, section.title),
      });
      done += scenario.duration;
    }
    sections.push({ title: section.title, ...section.assess(results) });
  }
  return { settings: plan.settings, sections };
}
