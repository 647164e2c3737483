// The same run on each backend, one after the other so that they do not share the processor.
import type { BackendName } from "../../kernels/interface.ts";
import { cellCount } from "../../output/summary-text.ts";
import { drawFilm } from "../display/film.ts";
import { figure } from "../display/format.ts";
import { colouringOf } from "../display/views.ts";
import { byId, reportTo, setText, surface } from "../dom.ts";
import { Player } from "../run/player.ts";
import type { RunState } from "../run/protocol.ts";

const COURSE = { duration: "6 h", drugs: [{ name: "ceftazidime" }] };
const BACKENDS = ["wasm", "ts"] as const;

function showLane(backend: BackendName, state: RunState | undefined): void {
  const film = surface(byId(document, `${backend}-film`));
  const last = state?.timeseries.at(-1);
  if (state) drawFilm(film, state, colouringOf(state, "types"));
  byId<HTMLProgressElement>(document, `${backend}-progress`).value = state
    ? state.snapshot.time_h / state.scenario.duration
    : 0;
  setText(byId(document, `${backend}-time`), `${((state?.stepping ?? 0) / 1000).toFixed(2)} s`);
  setText(
    byId(document, `${backend}-result`),
    last ? `${cellCount(last.live)} live cells at ${last.time_h.toFixed(1)} h` : "Waiting",
  );
}

function runLane(backend: BackendName): Promise<RunState> {
  return new Promise((resolve, reject) => {
    let drawing = 0;
    const player = new Player((event) => {
      const { state, error } = player;
      cancelAnimationFrame(drawing);
      drawing = requestAnimationFrame(() => showLane(backend, state));
      if (event === "error") reject(error);
      if (event !== "ended" || !state) return;
      player.close();
      resolve(state);
    });
    player.speed = Number.POSITIVE_INFINITY;
    player.load({ scenario: COURSE }, backend);
    player.play();
  });
}

function verdict(wasm: RunState, twin: RunState): string {
  if (wasm.backend !== "wasm") return "This browser cannot run WASM SIMD, so both lanes ran TypeScript.";
  const ratio = twin.stepping / wasm.stepping;
  const [winner, margin] = ratio >= 1 ? ["WASM", ratio] : ["TypeScript", 1 / ratio];
  const gap = Math.abs((wasm.summary?.log10_survival ?? 0) - (twin.summary?.log10_survival ?? 0));
  const agreement = gap === 0 ? "Both end with the same survival." : `Their log₁₀ survivals differ by ${figure(gap)}.`;
  return `${winner} was ${margin.toFixed(1)}× as fast in this browser. ${agreement}`;
}

export function setUpRace(): void {
  const [start, status] = [byId(document, "start-race"), byId(document, "verdict")];
  const race = async (): Promise<void> => {
    for (const backend of BACKENDS) showLane(backend, undefined);
    setText(status, "Racing…");
    setText(status, verdict(await runLane("wasm"), await runLane("ts")));
  };
  start.onclick = async (): Promise<void> => {
    // Not `disabled`, which would drop the keyboard's focus.
    if (start.ariaDisabled === "true") return;
    start.ariaDisabled = "true";
    await reportTo("race-error", race);
    start.ariaDisabled = "false";
  };
}
