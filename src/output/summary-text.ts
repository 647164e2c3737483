import type { Summary } from "../model/results.ts";
import { formatCount } from "../scenario/limits.ts";

export const significant = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));

/** A count, which under `expected` death can be a small fraction of a cell. */
export const cellCount = (count: number): string => (count >= 100 ? formatCount(count) : significant(count));

/** The end figures, as labels and values. */
export function summaryLines(summary: Summary): [label: string, value: string][] {
  const { live, initial_cells, log10_survival, extinct_at_h } = summary;
  const lines: [string, string][] = [
    ["Live cells", `${cellCount(live)} at ${significant(summary.time_h, 5)} h, from ${cellCount(initial_cells)}`],
    [
      "log10 survival",
      log10_survival === null
        ? `none left${extinct_at_h === null ? "" : `: the film died out at ${significant(extinct_at_h, 4)} h`}`
        : log10_survival.toFixed(3),
    ],
    ["Deaths, births", `${cellCount(summary.dead)}; ${cellCount(summary.births)}`],
    [
      "Cell types",
      `${cellCount(summary.active)} active; ${cellCount(summary.producers)} producers; ${cellCount(summary.dormant)} dormant`,
    ],
    ["Film", `${significant(summary.height_um, 4)} µm high; oxygen reaches ${significant(summary.oxygen_depth_um)} µm`],
  ];
  for (const { name, auc_mg_h_l, peak_mg_l, time_above_reference_h } of summary.drugs) {
    lines.push([
      name,
      `AUC ${significant(auc_mg_h_l, 4)} mg·h/l; peak ${significant(peak_mg_l)} mg/l; ${significant(time_above_reference_h)} h at or above its reference`,
    ]);
  }
  for (const strain of summary.strains) lines.push([`Strain ${strain.name}`, `${cellCount(strain.live)} live`]);
  return lines;
}
