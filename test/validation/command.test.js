import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate } from "../../dist/index.js";
import { parseSetting } from "../../src/cli/options.ts";
import { prepareFolder } from "../../src/validation/folder.ts";
import { exactOxygenDepth } from "../../src/validation/paper/equilibrium.ts";
import { PAPER } from "../../src/validation/paper/suite.ts";
import { planSuite } from "../../src/validation/reproduce.ts";
import { biofilm, folderContents, scratch } from "../cli.js";

const COARSE = ["--set", "film.tile=20", "--set", "step=10 min", "--quiet"];
const claimsIn = (folder) => JSON.parse(readFileSync(join(folder, "claims.json"), "utf8"));

test("a failed claim gives exit status 1 with the page still written, and only the same settings replace it", () => {
  const folder = scratch();
  const paper = (...more) =>
    biofilm(folder, "paper", "--out", ".", ...COARSE, "--set", "parameters.overallYield=2", ...more);
  expect(paper()).toMatchObject({ status: 1, stderr: expect.stringMatching(/These claims fail: .*3a/) });
  expect(claimsIn(folder).passed).toBe(false);
  expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("parameters.overallYield=2");
  const first = folderContents(folder);
  expect(paper("--set", "seed=2")).toMatchObject({ status: 2, stderr: expect.stringContaining("is there already") });
  expect(folderContents(folder)).toEqual(first);
  const plan = planSuite(PAPER, claimsIn(folder).set.map(parseSetting));
  expect(() => prepareFolder(folder, plan)).not.toThrow();
  writeFileSync(join(folder, "report.html"), "another report");
  expect(() => prepareFolder(folder, plan)).toThrow(/is there already/);
  expect(() => prepareFolder(folder, plan, true)).not.toThrow();
});

test.each([
  ["duration=1", /--set duration: is fixed/],
  ["parameters.conductanse=1", /conductance/],
  ["film.tile=0.01", /over the limit/],
])("--set %s is refused before any run", (setting, message) => {
  expect(() => planSuite(PAPER, [parseSetting(setting)])).toThrow(message);
});

test("the oxygen depth of a flat film is the exact one, with tiles of 1 or of 4 µm", async () => {
  for (const tile of [1, 4]) {
    const { timeseries, scenario } = await simulate({ duration: "2 min", film: { shape: "flat", width: 8, tile } });
    expect(Math.abs(timeseries[0].oxygen_depth_um - exactOxygenDepth(scenario))).toBeLessThan(0.1 * tile);
  }
});

test("without the breathing dead the calibrated rows fail, with exit status 1 and the page still written", () => {
  const folder = scratch();
  const validate = [
    "validate",
    "--out",
    ".",
    ...COARSE,
    "--set",
    "step=20 min",
    "--set",
    "parameters.deadRespirationHalfLife=0",
  ];
  const { status, stdout, stderr } = biofilm(folder, ...validate);
  expect(status).toBe(1);
  expect(stderr).toMatch(/These claims fail: .*2a, 2b, 2c, 2d/);
  expect(stdout).toMatch(/^2a +fails/m);
  const { passed, claims } = JSON.parse(readFileSync(join(folder, "claims.json"), "utf8"));
  expect([passed, claims[2]]).toMatchObject([false, { kind: "calibrated", verdict: "fails" }]);
  const before = folderContents(folder);
  expect(biofilm(folder, "paper", ...validate.slice(1)).status).toBe(2);
  expect(folderContents(folder)).toEqual(before);
});
