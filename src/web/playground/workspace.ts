// The scenario that the playground is running, which the controls, the editor and links all set.

import { EXAMPLES, type Example } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/types.ts";
import { byId } from "../dom.ts";
import { findExample } from "../run/example.ts";
import { parsePageScenario } from "../run/limits.ts";
import type { BiofilmSimElement } from "../sim-element.ts";

export class Workspace {
  readonly sim = byId<BiofilmSimElement>(document, "sim");
  text = findExample(this.sim.example ?? "").text;
  scenario: Scenario = parsePageScenario(this.text);
  private readonly listeners: (() => void)[] = [];

  /** The example that is running unchanged, if one is. */
  get example(): Example | undefined {
    return EXAMPLES.find(({ text }) => text === this.text);
  }

  /** Starts a run. A text that is refused throws, and the present run goes on. */
  run(text: string): void {
    this.scenario = parsePageScenario(text);
    this.text = text;
    this.sim.scenario = text;
    this.announce();
  }

  announce(): void {
    for (const listener of this.listeners) listener();
  }

  onRun(listener: () => void): void {
    this.listeners.push(listener);
  }
}
