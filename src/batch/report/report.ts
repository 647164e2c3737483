// A sweep's report.html.
import { type Content, type Html, html, table } from "../../output/html.ts";
import { renderPage } from "../../output/page.ts";
import { formatCount } from "../../scenario/limits.ts";
import { formatScenario } from "../../scenario/text.ts";
import type { FinishedSweep } from "../merge/finished.ts";
import type { Bounded } from "../merge/survival.ts";
import { type Design, levelOf } from "../plan/design.ts";
import { showValue } from "../plan/paths.ts";
import type { Plan } from "../plan/plan.ts";
import { overSample, showBounded } from "./end-values.ts";
import { clip, distinctGroups } from "./groups.ts";
import { killCurves } from "./kill-curves.ts";
import { gridResponse } from "./response.ts";
import { sensitivity } from "./sensitivity.ts";

const MOST_ROWS = 200;
const MOST_LISTED_CHARACTERS = 20_000;

function overview({ design: { file, points, runs }, distinct }: Plan): Html {
  const factors: [number, string][] = [
    [file.variants.length, "variants"],
    [points / file.samplePoints, "grid points"],
    [file.samplePoints, "sample points"],
    [file.replicates, "replicates"],
  ];
  const parts = factors.filter(([count]) => count > 1).map(([count, what]) => `${formatCount(count)} ${what}`);
  const repeats =
    distinct.length < runs &&
    ` ${formatCount(runs - distinct.length)} of them repeat another, where the grid or the sample does not vary a variant.`;
  return html`<p>${runs === 1 ? "One simulated run" : `${formatCount(runs)} simulated runs: ${parts.join(" × ")}`}.${repeats}</p>`;
}

function withInterval(value: Bounded): string {
  const ends = [value.low, value.high].map((mean) => showBounded({ ...value, mean, bound: "" }, 3));
  return showBounded(value, 3) + (value.low === null ? "" : ` (${ends.join(" to ")})`);
}

function endTable(sweep: FinishedSweep): Html {
  const { design } = sweep;
  const groups = distinctGroups(design);
  const controlled = design.control >= 0;
  const rows = groups.slice(0, MOST_ROWS).map((group): Content[] => {
    const open = design.open(design.grid, group);
    const counts = { finished: 0, extinct: 0 };
    const survival = overSample(sweep, group, (tally) => {
      counts.finished += tally.count;
      counts.extinct += tally.extinct;
      return tally.survival();
    });
    return [
      design.variantOf(group).name,
      ...design.grid.map((axis) =>
        open.includes(axis) ? clip(showValue(axis.values[levelOf(axis, group)]), 80) : "–",
      ),
      withInterval(survival),
      ...(controlled ? [withInterval(overSample(sweep, group, (tally) => tally.reduction()))] : []),
      `${counts.extinct} of ${counts.finished}`,
    ];
  });
  const header = [
    "Variant",
    ...design.grid.map(({ path }) => path),
    "log10 survival",
    ...(controlled ? ["Log reduction"] : []),
    "Died out",
  ];
  const meaning =
    design.sample.length > 0 ? "Medians over the sample." : "Means, with 95% intervals where there are replicates.";
  const rest = groups.length > MOST_ROWS && ` These are the first ${MOST_ROWS} of ${formatCount(groups.length)} rows.`;
  return html`<h2>At the end</h2><p>${meaning}${rest} summary.csv has every condition, and results.csv every run.</p>${table(header, rows)}`;
}

function definition({ file }: Design): Html {
  const end = (amount: number, unit: string): number | string => (unit === "" ? amount : `${amount} ${unit}`);
  const ranges = file.ranges.map(([path, { low, high, unit, log }]) => {
    const ends = [end(low, unit), end(high, unit)];
    return [path, log ? { log: ends } : ends];
  });
  const text = formatScenario({
    scenario: file.scenario,
    variants: Object.fromEntries(file.variants.map(({ name, settings }) => [name, Object.fromEntries(settings)])),
    ...(file.grid.length > 0 && { grid: Object.fromEntries(file.grid) }),
    ...(ranges.length > 0 && { sample: { runs: file.samplePoints, ranges: Object.fromEntries(ranges) } }),
    replicates: file.replicates,
  });
  return html`<h2>The sweep</h2><pre>${clip(text, MOST_LISTED_CHARACTERS)}</pre>`;
}

export async function sweepReport(sweep: FinishedSweep, notes: readonly string[]): Promise<string> {
  const { design, plan } = sweep;
  const body = [
    overview(plan),
    killCurves(sweep),
    await gridResponse(sweep),
    sensitivity(sweep),
    endTable(sweep),
    definition(design),
  ];
  return renderPage({ kind: "sweep", title: plan.title, notes, body });
}
