// The plain controls. Each has the id of the setting that it changes.
import { firstDifference } from "../../scenario/compare.ts";
import { InputError } from "../../scenario/errors.ts";
import { EXAMPLES } from "../../scenario/examples.ts";
import { presetsOf } from "../../scenario/presets.ts";
import { resolveScenario } from "../../scenario/resolve.ts";
import type { Defaults, Drug, Scenario, SystemName, Target } from "../../scenario/types.ts";
import { figure } from "../display/format.ts";
import { byId, create, reportTo, setText } from "../dom.ts";
import { findExample } from "../run/example.ts";
import { OF_A_FIT } from "./lattice.ts";
import { changeScenario, describeRegimen, type Settings, settingsOf } from "./settings.ts";
import type { Workspace } from "./workspace.ts";

const NUMBERS = ["dose", "every", "halfLife", "until", "oxygen", "thickness", "inoculum", "duration"] as const;
const CHOICES = ["drug", "schedule", "system", "defaults"] as const;

const TARGETS: Readonly<Record<Target, string>> = {
  all: "Harms all cells alike.",
  active: "Harms cells with energy, near the surface.",
  dormant: "Harms starved cells, deep in the film.",
};

const SYSTEMS: Readonly<Record<SystemName, string>> = {
  lattice: "This is a slice through a film of bacteria, one cell to a dot.",
  layers: "This is a slice through a flat film of bacteria, whose layers fade as their cells die.",
  broth: "This is a stirred culture of bacteria. Every cell has the same oxygen and drug, so there is no map.",
};

const DEFAULTS: Readonly<Record<Defaults, string>> = {
  laboratory: "Like P. aeruginosa in air-saturated medium. They grow, and die only by the drug.",
  paper: "As in the paper: short of oxygen, and ageing.",
};

function actionOf({ kill, adaptation, toxicity, target }: Drug): string {
  if (!kill) return toxicity > 0 ? TARGETS[target] : "Kills no cell.";
  const rates = `Kills active cells at up to ${figure(kill.rate)} /h, and resting ones at ${figure(kill.restingRate)} /h.`;
  return adaptation ? `${rates} Active cells adapt to it.` : rates;
}

const input = (id: string): HTMLInputElement => byId(document, id);
const select = (id: string): HTMLSelectElement => byId(document, id);
/** A slider moves through the logarithm of its number. */
const sliderOf = (id: string): HTMLInputElement | null => byId<HTMLInputElement>(document, `${id}-slider`);

export function readNumber(id: string): number {
  const { valueAsNumber, labels } = input(id);
  if (Number.isNaN(valueAsNumber)) throw new InputError(`${labels?.[0].textContent}: needs a number.`);
  return valueAsNumber;
}

function showDrugs({ drugs, defaults }: Scenario, index: number): void {
  const drug = drugs.at(index);
  const others = drugs.filter((other) => other !== drug).map(({ name }) => name);
  const names = [...new Set([...Object.keys(presetsOf(defaults)), ...(drug ? [drug.name] : [])])];
  select("drug").replaceChildren(
    new Option("none", ""),
    ...names.map((name) => create("option", { value: name, disabled: others.includes(name) }, name)),
  );
  select("which").replaceChildren(...drugs.map(({ name }, at) => new Option(name, String(at), false, at === index)));
  byId(document, "which-field").hidden = drugs.length < 2;
  setText(byId(document, "drug-hint"), drug ? actionOf(drug) : "An untreated control.");
}

function showSettings(scenario: Scenario, index: number): void {
  const settings = settingsOf(scenario, index);
  const { schedule, dose } = settings;
  const reference = scenario.drugs.at(index)?.referenceConcentration;
  const peaked = schedule === "single" || schedule === "repeated";
  showDrugs(scenario, index);
  for (const id of NUMBERS) {
    const disabled = Number.isNaN(settings[id]);
    Object.assign(input(id), { disabled, value: disabled ? "" : settings[id] });
    Object.assign(sliderOf(id) ?? {}, { disabled, value: Math.log10(settings[id] || 1e-9) });
  }
  select("schedule").disabled = reference === undefined;
  input("hazard").checked = settings.hazard;
  for (const id of CHOICES) select(id).value = settings[id];
  const isOwn = firstDifference(scenario.parameters, resolveScenario({ defaults: settings.defaults }).parameters);
  setText(
    byId(document, "defaults-hint"),
    isOwn ? "With parameters of their own, as in the YAML." : DEFAULTS[settings.defaults],
  );
  const inBroth = settings.system === "broth";
  const shown = {
    ...{ every: schedule === "repeated", halfLife: peaked, until: schedule === "course" },
    ...{ thickness: !inBroth, inoculum: inBroth },
  };
  for (const [id, visible] of Object.entries(shown)) byId(document, `${id}-field`).hidden = !visible;
  const multiple = reference && dose >= 0 && `${figure(dose / reference)}× the reference of ${figure(reference)} mg/l.`;
  setText(byId(document, "dose-hint"), multiple ? `${peaked ? "Peak" : "Level"} at ${multiple}` : "");
}

function listen(change: (read: () => Partial<Settings>) => void): void {
  for (const id of NUMBERS) {
    const commit = (): void => change(() => ({ [id]: readNumber(id) }));
    input(id).onchange = commit;
    const slider = sliderOf(id);
    if (!slider) continue;
    slider.onchange = commit;
    slider.oninput = (): void => {
      input(id).value = String(Number((10 ** slider.valueAsNumber).toPrecision(2)));
    };
  }
  for (const id of CHOICES) select(id).onchange = (): void => change(() => ({ [id]: select(id).value }));
  input("hazard").onchange = (): void => change(() => ({ hazard: input("hazard").checked }));
}

export function setUpControls(workspace: Workspace): void {
  const examples = select("example");
  let index = 0;
  /** The name of the example last run. It, unlike a name that the visitor gave, gives way to the regimen's. */
  let exampleName = "";
  examples.append(...EXAMPLES.map(({ name }) => new Option(name, name)));
  examples.onchange = (): void => workspace.run(findExample(examples.value).text);
  select("which").onchange = (): void => {
    index = Number(select("which").value);
    showSettings(workspace.scenario, index);
  };
  listen((read) =>
    reportTo("controls-error", () => {
      const { text, scenario } = workspace;
      const rename = [exampleName, describeRegimen(scenario)].includes(scenario.name);
      try {
        workspace.run(changeScenario(text, index, read(), rename));
      } finally {
        // A refused choice must not stand beside a run that does not have it.
        const settings = settingsOf(workspace.scenario, index);
        for (const id of CHOICES) select(id).value = settings[id];
      }
    }),
  );
  workspace.onRun(() => {
    const { example, scenario } = workspace;
    if (example) exampleName = scenario.name;
    if (example || index >= scenario.drugs.length) index = 0;
    examples.value = example?.name ?? "";
    setText(byId(document, "example-hint"), example ? `${example.title}.` : "Your own scenario.");
    setText(byId(document, "system-lead"), SYSTEMS[scenario.system]);
    byId(document, "of-fit").hidden = !scenario.name.endsWith(OF_A_FIT);
    byId(document, "of-film").hidden = scenario.system === "broth";
    setText(byId(document, "controls-error"), "");
    showSettings(scenario, index);
  });
}
