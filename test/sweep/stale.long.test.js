import { appendFileSync, cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT, scratch } from "../cli.js";
import { dosed, folderWith, merged, simulated, sweep, TINY, writeLevels } from "./helpers.js";

function expectAsFresh(cwd, out) {
  sweep(cwd, "fresh");
  expect(merged(join(cwd, out))).toEqual(merged(join(cwd, "fresh")));
}

function setAside(cwd, out) {
  const folder = join(cwd, out, "superseded");
  return readdirSync(folder).map((name) => merged(join(folder, name)));
}

describe("a changed table", () => {
  it.each([
    [
      "two drugs of one run",
      {
        scenario: { ...TINY, drugs: ["levofloxacin", "colistin"].map(dosed) },
        variants: { control: { drugs: [] }, both: {} },
      },
    ],
    [
      "a grid of drugs",
      { scenario: { ...TINY, drugs: [dosed("colistin")] }, grid: { "drugs.0.name": ["colistin", "levofloxacin"] } },
    ],
  ])("for %s has just the runs that read it done again, and loses nothing", (_, file) => {
    const cwd = folderWith(file);
    writeLevels(cwd, 10, 2);
    sweep(cwd, "out");
    const before = merged(join(cwd, "out"));
    appendFileSync(join(cwd, "sweep.json"), "\n# A comment.\n");
    appendFileSync(join(cwd, "levels.csv"), "\n");
    expect(simulated(sweep(cwd, "out"))).toBe(0);

    writeLevels(cwd, 2, 2);
    const again = sweep(cwd, "out");
    expect(simulated(again)).toBe(1);
    expect(again.stderr).toMatch(/levels.csv has changed.*1 of 2.*now in out.superseded/);
    expectAsFresh(cwd, "out");
    expect(setAside(cwd, "out")).toEqual([before]);

    writeLevels(cwd, 10, 2);
    expect(simulated(sweep(cwd, "out"))).toBe(0);
    expect(merged(join(cwd, "out"))).toEqual(before);
  });
});

it("a folder in format 1 keeps the runs whose inputs it proves, and has the rest done once", () => {
  const cwd = scratch();
  cpSync(join(ROOT, "test/fixtures/sweep-files"), cwd, { recursive: true });
  const { stdout, stderr } = sweep(cwd, "format-1");
  expect([stdout, stderr]).toEqual([
    expect.stringContaining("1 simulated"),
    expect.stringMatching(/1 of 3.*cannot be proved/),
  ]);
  expect(simulated(sweep(cwd, "format-1"))).toBe(0);
  writeFileSync(join(cwd, "one.csv"), "time_h,concentration_mg_l\n0,1\n1,1\n");
  expect(simulated(sweep(cwd, "format-1"))).toBe(1);
});
