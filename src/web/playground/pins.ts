// Runs that are kept, to be drawn under the next.
import { InputError } from "../../scenario/errors.ts";
import { type PinnedRun, pinColour } from "../display/curves.ts";
import { figure, survivalText } from "../display/format.ts";
import { swatch } from "../display/legend.ts";
import { byId, create, reportTo } from "../dom.ts";
import { describeRegimen, settingsOf } from "./settings.ts";
import type { Workspace } from "./workspace.ts";

const MOST_PINS = 6;

interface Pin extends PinnedRun {
  readonly description: string;
}

function describe({ scenario }: Workspace): string {
  const { oxygen, thickness } = settingsOf(scenario, 0);
  const doses = byId(document, "given").childElementCount;
  return [
    describeRegimen(scenario),
    doses > 0 && `${doses} added ${doses === 1 ? "dose" : "doses"}`,
    scenario.system !== "lattice" && scenario.system,
    thickness > 0 && `${figure(thickness)} µm`,
    `oxygen ${figure(oxygen)} mg/l`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function rowOf({ label, description, timeseries }: Pin, index: number, remove: () => void): HTMLElement {
  const { time_h, log10_survival } = timeseries[timeseries.length - 1];
  return create(
    "li",
    {},
    swatch({ label, colour: pinColour(index), style: "dashed" }),
    create("span", { className: "hint" }, description),
    create("b", {}, `${survivalText(log10_survival)} at ${figure(time_h)} h`),
    create("button", { type: "button", ariaLabel: `Remove ${label}`, onclick: remove }, "Remove"),
  );
}

export function setUpPins(workspace: Workspace): void {
  const { sim } = workspace;
  const button = byId(document, "pin");
  let pins: readonly Pin[] = [];
  let count = 0;
  const show = (kept: readonly Pin[]): void => {
    pins = kept;
    sim.pinned = pins;
    const remove = (index: number) => (): void => {
      show(pins.toSpliced(index, 1));
      button.focus();
    };
    byId(document, "pins").replaceChildren(...pins.map((pin, index) => rowOf(pin, index, remove(index))));
  };
  button.onclick = (): Promise<void> =>
    reportTo("keep-error", async () => {
      await sim.ready;
      if (pins.length === MOST_PINS) throw new InputError(`${MOST_PINS} runs are pinned. Remove one first.`);
      show([
        ...pins,
        {
          label: `${++count}. ${workspace.scenario.name}`,
          description: describe(workspace),
          timeseries: sim.timeseries,
        },
      ]);
    });
}
