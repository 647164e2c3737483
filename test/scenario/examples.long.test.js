// The examples that are full-size films, or sweeps.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { biofilm, scratch } from "../cli.js";
import { examplesOf, expectClaim } from "./examples.js";

test.each(examplesOf(true))("$name", expectClaim);

test("broth-against-film kills less the thicker the film", () => {
  const folder = scratch();
  biofilm(folder, "init", "broth-against-film");
  expect(biofilm(folder, "sweep", "broth-against-film.yaml", "--out", "out").status).toBe(0);
  const [header, ...rows] = readFileSync(join(folder, "out/results.csv"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const [broth, thin, thick] = rows.map((row) => Number(row[header.indexOf("log10_survival")]));
  expect(broth).toBeLessThan(thin - 1);
  expect(thin).toBeLessThan(thick - 1);
});
