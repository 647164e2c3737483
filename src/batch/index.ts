// What "biofilm-deb/node" exports of sweeps.
export type { SweepInput } from "./plan/sweep-file.ts";
export { type SweepOptions, type SweepProgress, type SweepResult, sweep } from "./sweep.ts";
