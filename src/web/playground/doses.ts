// A dose given while the film runs.
import { presetsOf, presetUnder } from "../../scenario/presets.ts";
import { figure } from "../display/format.ts";
import { byId, create, reportTo, setText } from "../dom.ts";
import { readNumber } from "./controls.ts";
import type { Workspace } from "./workspace.ts";

/** The peak that is offered, as a multiple of the drug's reference concentration. */
const OFFERED_MULTIPLE = 16;

export function setUpDoses(workspace: Workspace): void {
  const { sim } = workspace;
  const choice = byId<HTMLSelectElement>(document, "bolus-drug");
  const given = byId(document, "given");
  const offerPeak = (): void => {
    const { drugs, defaults } = workspace.scenario;
    const drug = drugs.find(({ name }) => name === choice.value) ?? presetUnder(defaults, choice.value);
    const peak = OFFERED_MULTIPLE * (drug?.referenceConcentration ?? 1);
    byId<HTMLInputElement>(document, "bolus-peak").value = String(Number(peak.toPrecision(2)));
  };
  const give = async (): Promise<void> => {
    const [drug, peak] = [choice.value, readNumber("bolus-peak")];
    await sim.addDose(drug, { peak, halfLife: readNumber("bolus-halfLife") });
    const regimens = [sim.resolvedScenario?.drugs.find(({ name }) => name === drug)?.dosing ?? []].flat();
    const { from } = regimens.at(-1) as { from: number };
    given.append(create("li", {}, `${figure(from)} h: ${drug}, ${figure(peak)} mg/l`));
  };
  choice.onchange = offerPeak;
  byId(document, "give").onclick = (): Promise<void> => reportTo("bolus-error", give);
  sim.addEventListener("ready", () => {
    given.replaceChildren();
    setText(byId(document, "bolus-error"), "");
  });
  workspace.onRun(() => {
    const { drugs, defaults } = workspace.scenario;
    const names = [...new Set([...drugs.map(({ name }) => name), ...Object.keys(presetsOf(defaults))])];
    if (names.join() === Array.from(choice.options, ({ value }) => value).join()) return;
    choice.replaceChildren(...names.map((name) => new Option(name, name)));
    offerPeak();
  });
}
