// The comparisons can fail.
import { expect, test } from "vitest";
import { lost } from "./lost.js";
import { compareTypes, recorded } from "./observe.js";
import { userOf } from "./replay.js";

const WAS = { status: 2, header: "a,b", notes: ["old words"], live: [100, 1], drug: { name: "x", peak: null } };

test.each([
  [{ header: "a,b,c", notes: [], added: 1, live: [100, 1.9] }, 0.01, []],
  [{ live: [7], drug: { name: "y", peak: 3 } }, null, []],
  [{ live: [100, 2.1] }, 0.01, ["live.1"]],
  [{ live: [100, Number.NaN] }, 0.01, ["live.1"]],
  [{ live: [100] }, 0.01, ["live"]],
  [{ drug: { name: "y", peak: 0 } }, 1, ["drug.name", "drug.peak"]],
  [{ status: 1, header: "b,a" }, 1, ["status", "header"]],
  [{ status: 1, header: "a,bc", notes: "", live: ["1"] }, null, ["status", "header", "notes", "live.0"]],
  [{ drug: {} }, null, ["drug.name", "drug.peak"]],
])("%j within %s loses %j", (changes, tolerance, paths) => {
  expect(lost(WAS, { ...WAS, ...changes }, tolerance).map((text) => text.split(":")[0])).toEqual(paths);
});

test("a release that had declared more would be found to have lost it", () => {
  const [[release, types]] = recorded("types");
  const changes = [
    ["model/results", "interface TimeseriesRow {", "$& absent: number;", "TimeseriesRow.absent is gone"],
    ["model/results", "energy: number | null;", "energy: number;", "ProfileRow.energy is of another kind"],
    ["batch/sweep", "jobs?: number;", "$& absent?: 1;", "SweepOptions.absent is gone"],
    ["scenario/schema", /boundaryLayer\?: /g, "$& boolean | ", "ScenarioInput.film.boundaryLayer has lost a value"],
    ["model/closed-form", "readonly s: number;", "", "ClosedFormRates.s is now needed"],
    ["web/run/player", '"dose"', '$& | "absent"', "BiofilmSimEventMap.absent is gone"],
    ["web/sim-element", "get time(): number;", "$& absent(): void;", "BiofilmSimElement.absent is gone"],
  ];
  for (const [name, before, after] of changes) {
    const path = `dist/types/${name}.d.ts`;
    types.declarations[path] = types.declarations[path].replace(before, after);
  }
  types.entries["."].names.push("typeof absent");
  const { stdout } = compareTypes(userOf(release), types);
  for (const [, , , loss] of changes) expect(stdout).toContain(loss);
  expect(stdout).toMatch(/'absent' does not exist on type .*(?<!was\/)dist.types.index/);
});
