// All that the element shows, brought up to date with a player.

import type { Chart } from "../../output/chart.ts";
import { COUNT_UNITS, countIn } from "../../output/summary-text.ts";
import theme from "../../output/theme.css?raw";
import { byId, create, setChildren, setText, surface } from "../dom.ts";
import type { Player } from "../run/player.ts";
import type { RunState } from "../run/protocol.ts";
import { drawPanel } from "./chart.ts";
import { drugChart, type PinnedRun, survivalChart } from "./curves.ts";
import { drawFilm } from "./film.ts";
import { figure, hours, survivalText } from "./format.ts";
import { showKey, showSwatches } from "./legend.ts";
import { Probe } from "./probe.ts";
import style from "./style.css?raw";
import template from "./template.html?raw";
import { colouringOf, offeredView, type View, viewChoices } from "./views.ts";

const SPEEDS = [0.25, 0.5, 1, 2, 4, Number.POSITIVE_INFINITY];

/** What the display's controls act on. */
export interface Host {
  view: View;
  speed: number;
  readonly pinned: readonly PinnedRun[];
  play(): void;
  pause(): void;
  reset(): void;
}

export class Display {
  private readonly root: ShadowRoot;
  private readonly host: Host;
  private readonly player: Player;
  private readonly probe: Probe;
  private animation = 0;

  constructor(root: ShadowRoot, host: Host, player: Player) {
    this.root = root;
    this.host = host;
    this.player = player;
    // A constructed sheet, unlike a style element, is allowed by a strict Content-Security-Policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(theme + style);
    root.adoptedStyleSheets = [sheet];
    root.innerHTML = template;
    this.probe = new Probe(root);
    this.part("play").onclick = (): void => (player.paused ? host.play() : host.pause());
    this.part("reset").onclick = (): void => host.reset();
    const speed = this.part<HTMLSelectElement>("speed");
    speed.onchange = (): void => {
      host.speed = Number(speed.value);
    };
  }

  /** Brings the controls up to date now, and the pictures at the next frame of the screen. */
  readonly refresh = (): void => {
    this.showControls();
    this.animation ||= requestAnimationFrame(() => {
      this.animation = 0;
      if (this.player.state && this.root.host.isConnected) this.draw(this.player.state);
    });
  };

  private part<Found extends HTMLElement = HTMLElement>(id: string): Found {
    return byId<Found>(this.root, id);
  }

  private showControls(): void {
    const { paused, error, state, speed } = this.player;
    const frame = this.part("frame");
    frame.classList.toggle("playing", !paused);
    frame.classList.toggle("refused", error !== null && !state);
    frame.classList.toggle("broth", state?.scenario.system === "broth");
    frame.ariaBusy = String(!state && !error);
    setText(this.part("play-label"), paused ? "Play" : "Pause");
    setText(this.part("error"), error?.message ?? "");
    this.part<HTMLButtonElement>("play").disabled = error !== null;
    const select = this.part<HTMLSelectElement>("speed");
    const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b).map(String);
    setChildren(select, [speeds, String(speed)], () =>
      speeds.map((value) => new Option(value === "Infinity" ? "Max" : `${value}×`, value, false, +value === speed)),
    );
    if (!state) return;
    this.showViews(state);
    this.showFigures(state);
  }

  private showViews({ scenario }: RunState): void {
    const { host } = this;
    const group = this.part("views");
    const choices = viewChoices(scenario);
    const choose = (view: View) => (): void => {
      host.view = view;
    };
    setChildren(group, choices, () =>
      choices.map(([view, label]) => create("button", { type: "button", onclick: choose(view) }, label)),
    );
    const pressed = choices.map(([view]) => view).indexOf(offeredView(host.view, scenario));
    for (const [index, button] of [...group.children].entries()) button.ariaPressed = String(index === pressed);
  }

  private showFigures({ scenario, snapshot, timeseries, notes }: RunState): void {
    const { name, duration, system } = scenario;
    const { live, log10_survival, height_um } = timeseries[timeseries.length - 1];
    const texts = {
      name,
      time: `${hours(snapshot.time_h, duration)} h`,
      duration: `of ${figure(duration)} h`,
      counted: `Live ${COUNT_UNITS[system]}`,
      live: countIn(system)(live),
      survival: survivalText(log10_survival),
      height: `${figure(height_um)} µm`,
      section: snapshot.space ? "The middle section of a 3D film. The counts are of all of it." : "",
    };
    for (const [id, text] of Object.entries(texts)) setText(this.part(id), text);
    this.part<HTMLProgressElement>("progress").value = snapshot.time_h / duration;
    setChildren(this.part("notes"), notes, () => notes.map((note) => create("li", {}, note)));
  }

  private draw(state: RunState): void {
    const colouring = colouringOf(state, this.host.view);
    const charts: [string, Chart][] = [
      ["survival", survivalChart(state, this.host.pinned)],
      ["drug", drugChart(state)],
    ];
    showKey(this.part("key"), colouring.key);
    for (const [id, { legend = [] }] of charts) showSwatches(this.part(`${id}-key`), legend);
    this.probe.update(state, drawFilm(surface(this.part("film")), state, colouring));
    for (const [id, { panels }] of charts) drawPanel(surface(this.part(`${id}-chart`)), panels[0]);
  }
}
