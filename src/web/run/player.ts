// The page's side of a run: it asks the worker for frames at a pace that can be watched.
import type { BackendName } from "../../kernels/interface.ts";
import type { RegimenInput } from "../../scenario/types.ts";
import { Channel } from "./channel.ts";
import type { Frame, Request, RunState, Source } from "./protocol.ts";

/** Milliseconds that a whole run takes at speed 1. */
const PLAYING_TIME = 15_000;
/** Milliseconds of lag that are made up. More would make the film lurch after a hidden tab or a slow step. */
const CATCH_UP = 100;

export type PlayerEvent = "ready" | "play" | "pause" | "progress" | "dose" | "ended" | "error";

export class Player {
  state: RunState | undefined;
  error: Error | null = null;
  paused = true;
  speed = 1;
  private readonly notify: (event: PlayerEvent) => void;
  private channel: Channel | undefined;
  /** A frame that came after a pause. It waits, so that the time stands still from the moment of the pause. */
  private held: Frame | undefined;
  private asking = false;
  /** The simulated hour that playback has reached. */
  private due = 0;
  private animation = 0;

  constructor(notify: (event: PlayerEvent) => void) {
    this.notify = notify;
  }

  load(source: Source, backend: BackendName = "wasm"): void {
    this.close();
    this.channel = new Channel();
    this.state = undefined;
    this.error = null;
    this.due = 0;
    this.ask({ kind: "load", source, backend }, (frame) => {
      this.take(frame, "ready");
      this.resume();
    });
  }

  play(): void {
    if (!this.paused || this.error || this.state?.summary) return;
    this.paused = false;
    this.resume();
    this.notify("play");
  }

  pause(): void {
    if (this.paused) return;
    this.paused = true;
    cancelAnimationFrame(this.animation);
    this.notify("pause");
  }

  async addDose(drug: string, regimen: RegimenInput): Promise<void> {
    const { channel } = this;
    if (!channel) throw this.error ?? new Error("There is no run to give a dose to.");
    const frame = await channel.ask({ kind: "dose", drug, regimen });
    if (channel === this.channel) this.release();
    if (channel === this.channel) this.take(frame, "dose");
  }

  /** Frees the worker. The state stays readable. */
  close(): void {
    cancelAnimationFrame(this.animation);
    this.channel?.close();
    this.channel = undefined;
    this.held = undefined;
  }

  private ask(request: Request, receive: (frame: Frame) => void): void {
    const { channel } = this;
    this.asking = true;
    channel?.ask(request).then(
      (frame) => {
        if (channel !== this.channel) return;
        this.asking = false;
        receive(frame);
      },
      (error: Error) => {
        if (channel !== this.channel) return;
        this.close();
        this.error = error;
        this.pause();
        this.notify("error");
      },
    );
  }

  private take({ firstRow, rows, ...changes }: Frame, event: PlayerEvent): void {
    const timeseries = [...(this.state?.timeseries.slice(0, firstRow) ?? []), ...rows];
    const state = { ...this.state, ...changes, timeseries } as RunState;
    this.state = state;
    this.notify(event);
    // A listener may have started another run.
    if (this.state !== state || !state.summary) return;
    this.pause();
    this.notify("ended");
  }

  private release(): void {
    const { held } = this;
    this.held = undefined;
    if (held) this.take(held, "progress");
  }

  private resume(): void {
    let last = performance.now();
    const tick = (now: number): void => {
      this.release();
      if (this.paused || !this.state || !this.channel) return;
      const hoursPerMillisecond = (this.speed * this.state.scenario.duration) / PLAYING_TIME;
      const latest = this.state.nextTime + CATCH_UP * hoursPerMillisecond;
      this.due = Math.min(latest, this.due + Math.max(1, now - last) * hoursPerMillisecond);
      last = now;
      this.advance();
      this.schedule(tick);
    };
    this.schedule(tick);
  }

  private schedule(tick: FrameRequestCallback): void {
    cancelAnimationFrame(this.animation);
    this.animation = requestAnimationFrame(tick);
  }

  private advance(): void {
    if (this.paused || this.asking || !this.state || this.due < this.state.nextTime) return;
    this.ask({ kind: "advance", until: this.due }, (frame) => {
      this.held = frame;
      if (this.paused) return;
      this.release();
      this.advance();
    });
  }
}
