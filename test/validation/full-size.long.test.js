import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { biofilm, folderContents, ROOT, scratch } from "../cli.js";

const claimsIn = (folder) => JSON.parse(readFileSync(join(folder, "claims.json"), "utf8"));

test("on the full film no claim fails, and docs/validation.md gives each verdict", () => {
  const folder = scratch();
  const { status, stdout, stderr } = biofilm(folder, "paper", "--quiet");
  expect(status, stdout).toBe(0);
  expect(stderr).toContain("illustrative");
  const { passed, claims } = claimsIn(join(folder, "results/paper"));
  expect(passed).toBe(true);
  const first = folderContents(folder);
  expect(biofilm(folder, "paper", "--quiet").status).toBe(0);
  expect(folderContents(folder)).toEqual(first);
  expect(claims.filter(({ verdict }) => verdict !== "holds").map(({ id }) => id)).toEqual(["7f", "8b"]);
  const manual = readFileSync(join(ROOT, "docs/validation.md"), "utf8");
  for (const { id, ours, verdict } of claims) {
    expect(stdout).toContain(ours);
    expect(manual).toMatch(new RegExp(`^\\| ${id} +\\|.*\\| ${verdict} +\\|$`, "m"));
  }
});

/** What a separate implementation of layers gave, to its printed digits, and the margin that we allow. */
const SEPARATE = {
  "1a": [[49], 1],
  "1b": [[0.2], 0.02],
  "2a": [[0.51], 0.01],
  "2b": [[1.43], 0.01],
  "4a": [[0.13], 0.01],
  "4b": [[0.21], 0.01],
  5: [[0.12, 0.7], 0.01],
  "6a": [[0.61, 0], 0.01],
  "6b": [[0, 0.6], 0.01],
  "6c": [[8.9], 0.05],
};

test("no row fails, each agrees with a separate implementation, and docs/validation.md gives each verdict", () => {
  const folder = scratch();
  const { status, stdout, stderr } = biofilm(folder, "validate", "--quiet", "--json");
  expect(status, stdout).toBe(0);
  expect(stderr).toMatch(/simulated.*calibrated.*only abstracts/s);
  const written = (name) => readFileSync(join(folder, "results/validate", name), "utf8");
  expect(stdout).toBe(written("claims.json"));
  expect(written("report.html").split("<script>")[0]).not.toMatch(/predict/i);
  const { passed, claims } = JSON.parse(stdout);
  expect(passed).toBe(true);
  const manual = readFileSync(join(ROOT, "docs/validation.md"), "utf8").split("## Against experiment")[1];
  for (const { id, source, verdict } of claims)
    expect(manual).toMatch(new RegExp(`^\\| ${id} +\\| ${source} .*\\| ${verdict} +\\|$`, "m"));
  for (const [id, [wanted, margin]] of Object.entries(SEPARATE)) {
    const { values } = claims.find((claim) => claim.id === id);
    for (const [at, value] of wanted.entries()) expect(Math.abs(values[at] - value), id).toBeLessThan(margin);
  }
});
