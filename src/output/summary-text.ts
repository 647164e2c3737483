import type { Summary } from "../model/results.ts";
import { formatCount } from "../scenario/limits.ts";
import type { SystemName } from "../scenario/types.ts";

export const significant = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));

/** A count, which under `expected` death can be a small fraction of a cell. */
export const cellCount = (count: number): string => (count >= 100 ? formatCount(count) : significant(count));

/** What each system counts. */
export const COUNT_UNITS: Readonly<Record<SystemName, string>> = {
  lattice: "cells",
  layers: "CFU/cm²",
  broth: "CFU/ml",
};

const density = (count: number): string =>
  count >= 1e4 || (count > 0 && count < 0.01) ? count.toExponential(2).replace("+", "") : significant(count);

/** A count as its system shows it, without the unit. */
export const countIn = (system: SystemName): ((count: number) => string) =>
  system === "lattice" ? cellCount : density;

/** The end figures, as labels and values. */
export function summaryLines(summary: Summary): [label: string, value: string][] {
  const { system, live, initial_cells, log10_survival, extinct_at_h, detached } = summary;
  const count = countIn(system);
  const unit = system === "lattice" ? "" : ` ${COUNT_UNITS[system]}`;
  const end =
    extinct_at_h === null
      ? ""
      : `: the ${system === "broth" ? "culture" : "film"} died out${summary.detached > 0 ? " or was washed away" : ""} at ${significant(extinct_at_h, 4)} h`;
  const beyondRounding = (cells: number): number => (cells > 1e-8 * (initial_cells + summary.births) ? cells : 0);
  const wereDead = beyondRounding(live + summary.dead + detached - summary.births - initial_cells);
  const deaths = wereDead > 0 ? beyondRounding(summary.dead - wereDead) : summary.dead;
  const lines: [string, string][] = [
    ["Live cells", `${count(live)}${unit} at ${significant(summary.time_h, 5)} h, from ${count(initial_cells)}`],
    ["log10 survival", log10_survival === null ? `none left${end}` : log10_survival.toFixed(3)],
    ["Deaths, births", `${count(deaths)}; ${count(summary.births)}`],
  ];
  if (wereDead > 0) lines.push(["Dead at the start", count(wereDead)]);
  if (detached > 0) lines.push([system === "broth" ? "Washed out alive" : "Detached alive", count(detached)]);
  if (system !== "broth") {
    lines.push(
      [
        "Cell types",
        `${count(summary.active)} active; ${count(summary.producers)} producers; ${count(summary.dormant)} dormant`,
      ],
      [
        "Film",
        `${significant(summary.height_um, 4)} µm high; oxygen reaches ${significant(summary.oxygen_depth_um)} µm`,
      ],
    );
  }
  for (const { name, auc_mg_h_l, peak_mg_l, time_above_reference_h } of summary.drugs) {
    lines.push([
      name,
      `AUC ${significant(auc_mg_h_l, 4)} mg·h/l; peak ${significant(peak_mg_l)} mg/l; ${significant(time_above_reference_h)} h at or above its reference`,
    ]);
  }
  for (const strain of summary.strains) lines.push([`Strain ${strain.name}`, `${count(strain.live)}${unit} live`]);
  return lines;
}
