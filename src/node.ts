// biofilm-deb/node: what needs files, threads or processes.
export * from "./batch/index.ts";
export * from "./fit/index.ts";
export { type LoadOptions, loadScenario } from "./input/scenario-file.ts";
export { writeResults } from "./output/run-folder.ts";
