// Both promises, against what record.mjs took from each release.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseScenario, resolveScenario } from "../../dist/index.js";
import { applyOverrides } from "../../src/scenario/overrides.ts";
import { scenarioIn } from "../../src/web/playground/link.ts";
import { ROOT } from "../cli.js";
import { lost } from "./lost.js";
import { compareTypes, namesOf, RELEASES, recorded } from "./observe.js";
import { replay, userOf } from "./replay.js";

test("the first release has every part, so none of these tests is skipped", () => {
  const parts = ["commands", "examples", "names", "page", "scenarios", "stored", "types"];
  expect(readdirSync(join(RELEASES, "1.0.0"))).toEqual(expect.arrayContaining(parts.map((part) => `${part}.json`)));
});

test.each(recorded("names"))("the exports, members, flags and keys of %s are there", async (release, names) => {
  expect(lost(names, await namesOf(userOf(release), ROOT, Object.keys(names.flags)))).toEqual([]);
});

test.each(recorded("types"))("all that %s declares has its type", (release, types) => {
  expect(compareTypes(userOf(release), types)).toEqual({ status: 0, stdout: "" });
});

test.each(recorded("scenarios"))("scenarios of %s have their defaults and ranges", (_, { filled, ranges }) => {
  for (const scenario of filled)
    for (const document of Object.values(scenario))
      expect(lost(scenario.filled, resolveScenario(document))).toEqual([]);
  const refused = Object.entries(ranges).flatMap(([path, values]) =>
    values.flatMap((value) => {
      try {
        resolveScenario(applyOverrides(filled.at(-1).filled, [[path, value]]));
        return [];
      } catch (error) {
        return error.message;
      }
    }),
  );
  expect(refused).toEqual([]);
});

test.each(recorded("page"))("a link shared from %s holds its scenario", async (_, { link, linked }) => {
  expect(lost(linked, parseScenario(await scenarioIn(link)))).toEqual([]);
});

for (const part of ["commands", "stored"]) replay(part, "quick");
