// What <biofilm-sim> inherits: an HTMLElement whose listeners know its events.
import type { TimeseriesRow } from "../model/results.ts";
import type { PlayerEvent } from "./run/player.ts";

export interface BiofilmSimDetail {
  readonly time_h: number;
  /** The latest row of the time series; null before there is one. */
  readonly row: TimeseriesRow | null;
  /** What went wrong, in an `error` event. */
  readonly message?: string;
}

export type BiofilmSimEventMap = Record<PlayerEvent, CustomEvent<BiofilmSimDetail>>;

type Listen<Options> = <Name extends keyof BiofilmSimEventMap>(
  name: Name,
  listener: (event: BiofilmSimEventMap[Name]) => void,
  options?: boolean | Options,
) => void;

interface Listeners {
  addEventListener: Listen<AddEventListenerOptions>;
  removeEventListener: Listen<EventListenerOptions>;
}

/** On a server there is no HTMLElement, and the class is never used. */
export const ElementBase = (globalThis.HTMLElement ?? Object) as unknown as new () => Listeners & HTMLElement;
