// <biofilm-sim>: its attributes, properties, methods and events. docs/web.md describes each.
import type { Snapshot, Summary, TimeseriesRow } from "../model/results.ts";
import type { RegimenInput, Scenario, ScenarioInput } from "../scenario/types.ts";
import type { PinnedRun } from "./display/curves.ts";
import { Display } from "./display/display.ts";
import { isView, type View } from "./display/views.ts";
import { type BiofilmSimDetail, ElementBase } from "./element-base.ts";
import { Readiness } from "./readiness.ts";
import { Player, type PlayerEvent } from "./run/player.ts";

const SETTABLE = ["example", "scenario", "view", "speed", "paused", "pinned"] as const;

export class BiofilmSimElement extends ElementBase {
  static readonly observedAttributes: readonly string[] = ["example", "scenario", "view", "speed", "paused"];
  readonly #player = new Player((event) => this.#announce(event));
  readonly #display = new Display(this.attachShadow({ mode: "open" }), this, this.#player);
  readonly #readiness = new Readiness();
  #scenario: string | ScenarioInput | null = null;
  #pinned: readonly PinnedRun[] = [];
  /** Present while the element is in a page. Aborting it undoes all that joining the page did. */
  #attached: AbortController | undefined;
  /** What play() or pause() asked for before the element was in a page. */
  #startPaused: boolean | undefined;

  get example(): string | null {
    return this.getAttribute("example");
  }
  set example(name: string | null) {
    if (name == null) this.removeAttribute("example");
    else this.setAttribute("example", name);
  }

  /** YAML or JSON text, or an object. Setting it starts a new run. */
  get scenario(): string | ScenarioInput | null {
    return this.#scenario;
  }
  set scenario(scenario: string | ScenarioInput | null) {
    this.#scenario = scenario ?? null;
    this.#load();
  }

  get view(): View {
    const name = this.getAttribute("view")?.toLowerCase() ?? "";
    return isView(name) ? name : "types";
  }
  set view(view: View) {
    this.setAttribute("view", view);
  }

  /** At 1 a run takes 15 s; Infinity is as fast as the device goes. */
  get speed(): number {
    const text = this.getAttribute("speed");
    const speed = text === "max" ? Number.POSITIVE_INFINITY : Number(text);
    return speed > 0 ? speed : 1;
  }
  set speed(speed: number) {
    this.setAttribute("speed", String(speed));
  }

  get paused(): boolean {
    return this.#player.paused;
  }
  set paused(paused: boolean) {
    if (paused) this.pause();
    else this.play();
  }

  /** Earlier runs to draw under the survival curve. */
  get pinned(): readonly PinnedRun[] {
    return this.#pinned;
  }
  set pinned(runs: readonly PinnedRun[]) {
    this.#pinned = runs.map(({ label, timeseries }) => ({ label: String(label), timeseries: [...timeseries] }));
    this.#display.refresh();
  }

  /** Resolves when the latest run is at its start, and rejects if its scenario is refused. */
  get ready(): Promise<void> {
    return this.#readiness.promise;
  }
  /** Simulated hours. */
  get time(): number {
    return this.snapshot?.time_h ?? 0;
  }
  get ended(): boolean {
    return this.summary !== null;
  }
  get timeseries(): readonly TimeseriesRow[] {
    return this.#player.state?.timeseries ?? [];
  }
  get snapshot(): Snapshot | null {
    return this.#player.state?.snapshot ?? null;
  }
  /** Null until the run is over. */
  get summary(): Summary | null {
    return this.#player.state?.summary ?? null;
  }
  /** With every default and every added dose. It reproduces the run. */
  get resolvedScenario(): Scenario | null {
    return this.#player.state?.scenario ?? null;
  }
  get error(): Error | null {
    return this.#player.error;
  }

  /** A run that is over starts again. */
  play(): void {
    if (!this.#attached) this.#startPaused = false;
    else if (this.ended) this.#load(false);
    else this.#player.play();
  }

  pause(): void {
    if (this.#attached) this.#player.pause();
    else this.#startPaused = true;
  }

  /** Goes back to the start, paused and without the added doses. */
  reset(): Promise<void> {
    this.#load(true);
    return this.ready;
  }

  /** Adds a regimen of one of the scenario's drugs, or of a preset. Without `from` it starts at the next step. */
  async addDose(drug: string, regimen: RegimenInput): Promise<void> {
    if (this.#attached) await this.ready;
    await this.#player.addDose(drug, regimen);
  }

  connectedCallback(): void {
    if (this.#attached) return;
    this.#adoptEarlyProperties();
    this.#attached = new AbortController();
    const { signal } = this.#attached;
    const { refresh } = this.#display;
    const observer = new ResizeObserver(refresh);
    observer.observe(this);
    signal.onabort = (): void => observer.disconnect();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", refresh, { signal });
    this.#load(this.#startPaused);
    this.#startPaused = undefined;
  }

  disconnectedCallback(): void {
    // An element that is only being moved is back by then, and keeps its run.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#attached?.abort();
      this.#attached = undefined;
      this.#player.close();
      this.#player.pause();
    });
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "scenario") this.scenario = value;
    else if (name === "example") this.scenario = this.#attached && value !== null ? null : this.#scenario;
    else if (name === "paused" && this.#attached) this.paused = value !== null;
    this.#player.speed = this.speed;
    this.#display.refresh();
  }

  /** A property that was set before the element was defined hides its setter. */
  #adoptEarlyProperties(): void {
    for (const name of SETTABLE.filter((property) => Object.hasOwn(this, property))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  #load(paused = this.hasAttribute("paused") || matchMedia("(prefers-reduced-motion: reduce)").matches): void {
    if (!this.#attached) return;
    const scenario = this.#scenario;
    this.#readiness.renew();
    this.#player.load(scenario === null ? { example: this.example ?? "" } : { scenario });
    this.paused = paused;
    this.#display.refresh();
  }

  #announce(event: PlayerEvent): void {
    const { error } = this;
    if (event === "ready" || event === "error") this.#readiness.settle(error);
    this.#display.refresh();
    const row = this.timeseries.at(-1) ?? null;
    const detail: BiofilmSimDetail = { time_h: this.time, row, ...(error && { message: error.message }) };
    this.dispatchEvent(new CustomEvent(event, { detail }));
  }
}
