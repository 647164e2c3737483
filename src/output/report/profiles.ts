// Depth profiles: a curve for each snapshot.
import type { Result } from "../../model/results.ts";
import type { Chart } from "../chart.ts";
import { type Curve, legendOf, linearPanel, logPanel, positiveRange, spread } from "../curves.ts";
import { timeColour } from "../palette.ts";
import { significant } from "../summary-text.ts";

/** More curves than this could not be told apart. */
const MOST_TIMES = 7;
/** The ramp's yellow end is too faint for a line on white. */
const RAMP_USED = 0.88;

export function profileCharts({ profile, scenario }: Result): Chart[] {
  const weighted = scenario.system === "layers" || scenario.rules.death === "expected";
  const times = spread([...new Set(profile.map(({ time_h }) => time_h))], MOST_TIMES);
  const chosen = times.map((time) => profile.filter(({ time_h }) => time_h === time));
  const deepest = Math.max(...chosen.map((rows) => rows[rows.length - 1].depth_um));
  const depth = { label: "Depth from the fluid (µm)", domain: [0, deepest + scenario.film.tile / 2] };
  const chartOf = (title: string, name: string, label: string, mayBeLog: boolean): Chart => {
    const curves = chosen.map(
      (rows, index): Curve => ({
        label: `${significant(rows[0].time_h, 4)} h`,
        colour: timeColour((RAMP_USED * index) / Math.max(1, chosen.length - 1)),
        points: rows.map((row) => [row.depth_um, row[name]]),
      }),
    );
    const [least, most] = positiveRange(curves);
    const panel = mayBeLog && least < most / 100 ? logPanel : linearPanel;
    return { title, panels: [panel(curves, depth, { label }, { height: 240 })], legend: legendOf(curves) };
  };
  return [
    chartOf("Live fraction by depth", "live_fraction", "Live share of the cells", weighted),
    chartOf("Oxygen by depth", "oxygen_mg_l", "Oxygen (mg/l)", true),
    chartOf("Energy by depth", "energy", "Mean energy e of live cells (no unit)", true),
    ...scenario.drugs.map(({ name }) => chartOf(`${name} by depth`, `${name}_mg_l`, `${name} (mg/l)`, false)),
  ];
}
