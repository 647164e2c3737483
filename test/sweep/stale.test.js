// A result is kept just as long as its inputs are the same.
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Fingerprints } from "../../src/batch/plan/fingerprints.ts";
import { applyOverrides } from "../../src/scenario/overrides.ts";
import { resolveScenario } from "../../src/scenario/resolve.ts";
import { ROOT, scratch } from "../cli.js";
import { dosed, folderWith, simulated, sweep, TINY, writeLevels } from "./helpers.js";

describe("a changed table", () => {
  it("is never merged with the old results", () => {
    const cwd = folderWith({ scenario: { ...TINY, drugs: [dosed("colistin")] }, replicates: 2 });
    writeLevels(cwd, 10, 2);
    sweep(cwd, "out");
    writeLevels(cwd, 10, 3);
    sweep(cwd, "out", "--shard", "1/2");
    expect(sweep(cwd, "out", "--merge")).toMatchObject({ status: 1, stderr: expect.stringContaining("missing: 2.") });
    expect(existsSync(join(cwd, "out/results.csv"))).toBe(false);
  });
});

describe("a fingerprint", () => {
  const scenario = resolveScenario({ ...TINY, strains: [{ name: "pump", drugs: { ciprofloxacin: { efflux: 2 } } }] });
  const paths = (value, path) =>
    typeof value === "object"
      ? [path, ...Object.entries(value).flatMap(([key, entry]) => paths(entry, [...path, key]))]
      : [path];
  const at = (path) => path.reduce((value, key) => value[key], scenario);
  const everywhere = paths(scenario, []);

  function take(changes, keys) {
    const fingerprints = new Fingerprints(1, keys);
    const settings = changes.map(([path, value]) => [path.join("."), value]);
    fingerprints.take(0, { scenario: applyOverrides(scenario, settings), bulk: [] });
    return fingerprints;
  }

  it("outlasts keys that a later release adds, but no change to a value", () => {
    const today = take([]);
    const sections = everywhere.filter((path) => typeof at(path) === "object" && !Array.isArray(at(path)));
    const values = everywhere.filter((path) => typeof at(path) !== "object" && path[0] !== "version");
    // "until" and "seed" are keys elsewhere in a scenario.
    const added = fc
      .tuple(fc.constantFrom(...sections), fc.constantFrom("novel", "until", "seed"), fc.jsonValue())
      .filter(([path, key]) => !(key in at(path)))
      .map(([path, key, value]) => [[...path, key], value]);
    fc.assert(
      fc.property(fc.array(added), fc.constantFrom(...values), (additions, changed) => {
        const keys = JSON.parse(JSON.stringify(today.keys));
        expect(take(additions, keys).of(0)).toBe(today.of(0));
        expect(take([...additions, [changed, "other"]], keys).of(0)).not.toBe(today.of(0));
      }),
      { seed: 14 },
    );
  });
});

describe("a stored folder", () => {
  function stored() {
    const cwd = scratch();
    cpSync(join(ROOT, "test/fixtures/sweep-files"), cwd, { recursive: true });
    return cwd;
  }

  it("in format 2 keeps its runs", () => {
    expect(simulated(sweep(stored(), "format-2"))).toBe(0);
  });

  it("in format 1 does not keep a run whose table has changed", () => {
    const cwd = stored();
    writeFileSync(join(cwd, "one.csv"), "time_h,concentration_mg_l\n0,1\n1,1\n");
    expect(simulated(sweep(cwd, "format-1"))).toBe(2);
  });
});
