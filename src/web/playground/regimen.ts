// A regimen from the controls of either tab.
import type { Drug, Regimen } from "../../scenario/types.ts";

export type Schedule = "continuous" | "course" | "single" | "repeated" | "custom";

export interface DosingSettings {
  readonly dose: number;
  readonly schedule: Schedule;
  readonly every: number;
  readonly halfLife: number;
  readonly until: number;
}

/** Keeps what the controls do not show, such as the start and the infusion. */
export function regimenOf({ schedule, dose, every, halfLife, until }: DosingSettings, old?: Drug["dosing"]): object {
  const { from, infusion, doses } = (Array.isArray(old) ? {} : { ...old }) as Partial<
    Extract<Regimen, { peak: number }>
  >;
  const start = from ? { from } : {};
  if (schedule === "course") return { constant: dose, ...start, until };
  if (schedule !== "single" && schedule !== "repeated") return { constant: dose, ...start };
  const one = { peak: dose, halfLife, ...(infusion ? { infusion } : {}), ...start };
  return schedule === "single" ? one : { ...one, every, ...(doses ? { doses } : {}) };
}
