import { readFileSync } from "node:fs";
import type { Backend } from "../src/kernels/interface.ts";
import { twinBackend } from "../src/kernels/twin/index.ts";
import { wasmBackend } from "../src/kernels/wasm.ts";
import { resolveScenario } from "../src/scenario/resolve.ts";
import type { Scenario, ScenarioInput } from "../src/scenario/types.ts";

const compiled = (file: string): Backend => wasmBackend(new WebAssembly.Module(readFileSync(file)));

/** The first is the one that the others are compared with. */
export const CONTENDERS: readonly (readonly [name: string, backend: Backend])[] = [
  ["SIMD WASM", compiled("build/core.wasm")],
  ["scalar WASM", compiled("build/core-scalar.wasm")],
  ["TypeScript", twinBackend],
];

export const headlineScenario = (changes: ScenarioInput = {}): Scenario =>
  resolveScenario({ drugs: [{ name: "ceftazidime" }], ...changes });

/** The largest difference at any place, relative to the second field's value there or to `floor`. */
export function largestDifference(one: Float32Array, other: Float32Array, floor: number): number {
  let most = 0;
  for (let at = 0; at < one.length; at++)
    most = Math.max(most, Math.abs(one[at] - other[at]) / Math.max(other[at], floor));
  return most;
}

export function checkAgreement(what: string, difference: number, allowed: number): void {
  if (!(difference <= allowed)) throw new Error(`${what} differ by ${difference}, where ${allowed} is allowed.`);
}
