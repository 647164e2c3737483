import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { biofilm, scratch } from "../cli.js";

/** A film of 80 cells, most of which the drug kills. */
export const TINY = {
  duration: 2,
  step: "10 min",
  film: { shape: "flat", width: 8, height: 10 },
  initial: { hazard: 0 },
  drugs: [{ name: "ciprofloxacin", toxicity: 5 }],
};

export const DOSE = "drugs.0.dosing.constant";

/** 18 runs, of which 12 differ. */
export const DOSES = {
  scenario: TINY,
  variants: { control: { drugs: [] }, treated: {} },
  grid: { [DOSE]: ["1x", "2x", "1000x"] },
  replicates: 3,
};

/** A scratch folder with this sweep in sweep.json. */
export function folderWith(file) {
  const cwd = scratch();
  writeFileSync(join(cwd, "sweep.json"), JSON.stringify(file));
  return cwd;
}

/** On one thread unless the flags say otherwise, since starting one is most of a small sweep. */
export const words = (out, ...flags) => ["sweep", "sweep.json", "--quiet", "--jobs", "1", "--out", out, ...flags];
export const sweep = (cwd, out, ...flags) => biofilm(cwd, ...words(out, ...flags));

export const merged = (folder) =>
  ["results.csv", "summary.csv", "report.html"].map((name) => readFileSync(join(folder, name), "utf8"));

export const journals = (folder) =>
  readdirSync(join(folder, "records"))
    .filter((name) => name.endsWith(".journal"))
    .map((name) => join(folder, "records", name));

/** The charts that a report carries. */
export const chartsOf = (report) =>
  [...report.matchAll(/class="chart-data">(.*?)<\/script>/g)].map(([, json]) => JSON.parse(json));

/** A folder name with all that a shell or sbatch would act on. */
export const AWKWARD_NAME = 'it\'s "50%j" $HOME `pwd`\nof it';

export const simulated = ({ stdout }) => Number(/(\d+) simulated now/.exec(stdout)[1]);

export const writeLevels = (cwd, levofloxacin, colistin) =>
  writeFileSync(
    join(cwd, "levels.csv"),
    `time_h,levofloxacin_mg_l,colistin_mg_l\n0,${levofloxacin},${colistin}\n2,${levofloxacin},${colistin}\n`,
  );
export const dosed = (name) => ({ name, dosing: { table: "levels.csv" } });
