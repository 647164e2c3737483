// The exports of "biofilm-deb/node" for fitting. Of these, only fitStudy is free of Node's APIs.
export type { TableOptions } from "../input/table/options.ts";
export { type FitOptions, fitStudy } from "./fit.ts";
export { loadStudy } from "./load.ts";
export type { Fit, FitSummary } from "./result.ts";
export type { Study } from "./study.ts";
export { writeFit } from "./write.ts";
