import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { simulate } from "../../src/index.ts";
import { biofilm, readCsv } from "../cli.js";
import { chartsOf, DOSE, DOSES, folderWith, TINY } from "./helpers.js";

function runSweep(sweep) {
  const cwd = folderWith(sweep);
  const { status, stderr } = biofilm(cwd, "sweep", "sweep.json", "--quiet", "--jobs", "1");
  expect(status, stderr).toBe(0);
  const path = (name) => join(cwd, "results/sweep", name);
  const report = readFileSync(path("report.html"), "utf8");
  return { stderr, report, results: readCsv(path("results.csv")), summary: readCsv(path("summary.csv")) };
}

it("gives each run the figures of its plain run, and averages them against the control", async () => {
  const { results, summary, report, stderr } = runSweep(DOSES);
  expect(results.map(({ run }) => run)).toEqual(Array.from({ length: 18 }, (_, index) => index + 1));
  expect(results[0].seed).toBe(1);
  for (const { variant, replicate, seed, live, log10_survival, [DOSE]: constant } of results) {
    expect(seed).toBe(results[replicate - 1].seed);
    const drugs = variant === "control" ? [] : [{ ...TINY.drugs[0], dosing: { constant } }];
    expect((await simulate({ ...TINY, seed, drugs })).summary).toMatchObject({ live, log10_survival });
  }
  expect(summary.map((row) => row[DOSE])).toEqual([null, null, null, 0.2, 0.4, 200]);
  const reductions = [0, 1, 2].map((index) => Math.log10(results[index].live / results[9 + index].live));
  expect(summary[3].log_reduction_mean).toBeCloseTo((reductions[0] + reductions[1] + reductions[2]) / 3, 6);
  expect(summary[3].log_reduction_low).toBeLessThan(summary[3].log_reduction_mean);
  expect(summary[5]).toMatchObject({ extinct: 3, log_reduction_bound: "at least", log_reduction_low: null });
  expect(summary[5].log10_survival_mean).toBeCloseTo(-Math.log10(80), 6);
  for (const text of [stderr, report]) expect(text).toContain("died out in 3 of 18 runs");
  const [curves, response] = chartsOf(report);
  expect(curves.legend).toHaveLength(4);
  expect(response.panels[0].marks[0].data.map(({ x, mean }) => [x, mean])).toEqual(
    summary.slice(3).map((row) => [row[DOSE], row.log_reduction_mean]),
  );
});

it("draws a heat map for two paths, and keeps names as text", () => {
  const name = "=1+1</script><b>";
  const { summary, report, stderr } = runSweep({
    scenario: { ...TINY, drugs: [{ name: "colistin" }], strains: [{ name: "pump", fraction: 0.5 }] },
    variants: { [name]: { "initial.hazard": 0.5 } },
    grid: { "film.height": [4, "0.01 mm"], "film.width": [8, 9, 10] },
  });
  expect(summary[5]).toMatchObject({ variant: `'${name}`, "film.height": 10, "initial.hazard": 0.5 });
  expect(summary[5].live_pump_mean).toBeGreaterThan(0);
  expect(report).not.toContain(name);
  const cells = chartsOf(report)[1].panels[0].marks[0];
  expect(cells.mark).toBe("cell");
  expect(cells.data.map(({ text }) => text)).toEqual(summary.map((row) => row.log10_survival_mean.toFixed(2)));
  for (const text of [stderr, report]) expect(text).toContain("toxicity of colistin is illustrative");
});

it("ranks the parameter that matters above one that does not", () => {
  const { report } = runSweep({
    scenario: { ...TINY, rules: { death: "expected" } },
    variants: DOSES.variants,
    sample: { runs: 30, ranges: { "drugs.0.diffusivity": [4000, 5000], [DOSE]: { log: [0.01, 1] } } },
  });
  const [bars] = chartsOf(report).filter(({ title }) => title === "Parameters by influence");
  const [first] = bars.panels[0].marks[0].data;
  expect(first.y).toBe(DOSE);
  expect(first.x).toBeLessThan(-0.95);
});
