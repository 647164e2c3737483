// The controls for what is asked of a fit: the culture, a regimen, and the limits of a search.
import type { Fit } from "../../../fit/result.ts";
import type { ProblemInput } from "../../../questions/optimize/problem.ts";
import { InputError, withPlace } from "../../../scenario/errors.ts";
import type { ScenarioInput } from "../../../scenario/types.ts";
import { byId } from "../../dom.ts";
import { regimenOf, type Schedule } from "../../playground/regimen.ts";
import type { Cultures } from "../protocol.ts";
import { choiceField, fieldGroup, numberField, numberIn, optionalNumber } from "./fields.ts";

const SCHEDULES = {
  ...{ repeated: "repeated doses", single: "one dose", continuous: "continuous" },
  ...{ course: "short course", none: "not given" },
};
/** In h and µm. They are only where the controls start. */
const USUAL = { duration: 24, every: 8, halfLife: 2, until: 4, doses: 3, thickness: 200 };
/** A page predicts with 240 films, so a longer one would keep it busy for many minutes. */
const LONGEST_HOURS = 14 * 24;
/** µm, as for a film that was measured. */
const THICKEST = 1e4;

interface Form<Value> {
  readonly element: HTMLElement;
  read(): Value;
}

function cultureForm({ scenario: { system, film, oxygen } }: Fit): Form<Cultures> {
  const duration = numberField("Follow for", "h", USUAL.duration);
  const thickness = numberField(
    "Film thickness",
    "µm",
    system !== "broth" && "height" in film ? film.height : USUAL.thickness,
  );
  const air = numberField("Oxygen over the film", "mg/l", oxygen.bulk);
  const growth = choiceField("New growth", { washed: "is washed off", stays: "thickens the film" });
  const read = (): Cultures => {
    const [hours, height] = [numberIn(duration), numberIn(thickness)];
    if (hours === 0 || hours > LONGEST_HOURS)
      throw new InputError(`Follow for: must be above 0, and in a page at most ${LONGEST_HOURS} h.`);
    if (height < 1 || height > THICKEST) throw new InputError(`Film thickness: must be from 1 to ${THICKEST} µm.`);
    return {
      broth: { system: "broth", duration: hours },
      film: {
        ...{ system: "layers", duration: hours, film: { height }, oxygen: { bulk: numberIn(air) } },
        ...(growth.control.value === "washed" && { detachment: { maxHeight: height } }),
      },
    };
  };
  return { element: fieldGroup("The culture", [duration, thickness, air, growth]), read };
}

function dosingForm(name: string, level: number): Form<object> {
  const schedule = choiceField("Given as", SCHEDULES);
  const fields = {
    dose: numberField("Level or peak", "mg/l", level),
    every: numberField("Doses every", "h", USUAL.every),
    halfLife: numberField("Level halves in", "h", USUAL.halfLife),
    until: numberField("Ends at", "h", USUAL.until),
  };
  const count = numberField("Doses, if limited", "", "");
  const showFields = (): void => {
    const { value } = schedule.control;
    fields.dose.element.hidden = value === "none";
    fields.every.element.hidden = value !== "repeated";
    count.element.hidden = value !== "repeated";
    fields.halfLife.element.hidden = value !== "repeated" && value !== "single";
    fields.until.element.hidden = value !== "course";
  };
  schedule.control.onchange = showFields;
  showFields();
  const read = (): object => {
    const [dose, every, halfLife, until] = Object.values(fields).map((field) =>
      field.element.hidden ? 0 : withPlace(name, () => numberIn(field)),
    );
    const doses = count.element.hidden ? undefined : withPlace(name, () => optionalNumber(count));
    const regimen = regimenOf({ schedule: schedule.control.value as Schedule, dose, every, halfLife, until });
    return { name, dosing: { ...regimen, ...(doses !== undefined && { doses }) } };
  };
  return { element: fieldGroup(name, [schedule, ...Object.values(fields), count]), read };
}

/** A drug with no budget is not given. */
function limitsForm(name: string, level: number): Form<[string, ProblemInput["drugs"][string]][]> {
  const { doses: count, halfLife: hours } = USUAL;
  const auc = numberField("Budget (AUC)", "mg·h/l", Number(((count * level * hours) / Math.LN2).toPrecision(2)));
  const halfLife = numberField("Elimination half-life", "h", hours);
  const peak = numberField("Highest level, if any", "mg/l", "");
  const doses = numberField("Most doses", "", count);
  const read: ReturnType<typeof limitsForm>["read"] = () =>
    withPlace(name, () =>
      numberIn(auc) === 0
        ? []
        : [
            [
              name,
              { halfLife: numberIn(halfLife), auc: numberIn(auc), peak: optionalNumber(peak), doses: numberIn(doses) },
            ],
          ],
    );
  return { element: fieldGroup(name, [auc, halfLife, peak, doses]), read };
}

export interface RegimenForm {
  film(): ScenarioInput;
  cultures(): Cultures;
  problem(): ProblemInput;
}

/** What the user has set, by group and label, so that fitting a table again does not undo it. */
const chosen = new Map<string, string>();

export const forgetRegimen = (): void => chosen.clear();

function keepChoices(): void {
  for (const control of byId(document, "asking").querySelectorAll<HTMLInputElement>("input, select")) {
    const key = `${control.closest("fieldset")?.firstChild?.textContent}\n${control.labels?.[0].textContent}`;
    control.value = chosen.get(key) ?? control.value;
    control.dispatchEvent(new Event("change"));
    control.oninput = (): unknown => chosen.set(key, control.value);
  }
}

/** Fills the page's forms for this fit. Each drug starts at the highest level that was tested. */
export function showRegimenForm(fit: Fit): RegimenForm {
  const drugs = (fit.ensemble?.drugs ?? []).map(
    ({ name, levels }) => [name, Number(Math.max(...levels).toPrecision(3))] as const,
  );
  const culture = cultureForm(fit);
  const dosings = drugs.map((drug) => dosingForm(...drug));
  const limits = drugs.map((drug) => limitsForm(...drug));
  const where = choiceField("Fewest cells at the end", { film: "in the film", broth: "in broth" });
  byId(document, "culture-form").replaceChildren(culture.element);
  byId(document, "dosing-form").replaceChildren(...dosings.map(({ element }) => element));
  byId(document, "limits-form").replaceChildren(
    fieldGroup("The aim", [where]),
    ...limits.map(({ element }) => element),
  );
  keepChoices();
  const name = fit.summary.name.slice(0, 180);
  return {
    film: () => culture.read().film,
    cultures() {
      const [{ broth, film }, drugs] = [culture.read(), dosings.map(({ read }) => read()) as ScenarioInput["drugs"]];
      return {
        broth: { name: `${name}, in broth`, ...broth, drugs },
        film: { name: `${name}, in a film`, ...film, drugs },
      };
    },
    problem() {
      const budgets = limits.flatMap(({ read }) => read());
      if (budgets.length === 0) throw new InputError("Budget (AUC): give one to at least one drug.");
      const scenario = { name: `${name}, best regimen`, ...culture.read()[where.control.value as keyof Cultures] };
      return { scenario, drugs: Object.fromEntries(budgets) };
    },
  };
}
