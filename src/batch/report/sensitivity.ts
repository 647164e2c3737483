// Sampled parameters, ranked by their partial rank correlation with the survival at the end.
import { rounded } from "../../model/results.ts";
import { type Chart, charts, type Mark } from "../../output/chart.ts";
import { type Content, html, table } from "../../output/html.ts";
import { seriesColour } from "../../output/palette.ts";
import type { FinishedSweep } from "../merge/finished.ts";
import { partialRankCorrelations } from "../merge/statistics.ts";
import type { SampledAxis } from "../plan/design.ts";
import { clip, distinctGroups, groupLabel, leftOut, MOST_CHARTS } from "./groups.ts";

const MOST_DOTS = 500;
const MOST_SCATTERS = 3;

interface Response {
  readonly point: number;
  readonly survival: number;
  /** In every replicate. Such points tie for the lowest rank. */
  readonly extinct: boolean;
}

interface Ranked {
  readonly axis: SampledAxis;
  readonly value: number | null;
}

function responses(sweep: FinishedSweep, group: number): Response[] {
  return Array.from({ length: sweep.design.file.samplePoints }).flatMap((_, point) => {
    const tally = sweep.tally(group + point);
    const { mean } = tally.survival();
    return mean === null ? [] : { point, survival: mean, extinct: tally.extinct === tally.count };
  });
}

function bars(ranked: readonly Ranked[], threshold: number): Chart {
  const data = ranked.map(({ axis, value }) => ({ y: axis.path, x: rounded(value ?? 0, 4) }));
  const marks: Mark[] = [
    { mark: "barX", data, options: { x: "x", y: "y", fill: seriesColour(0) } },
    { mark: "ruleX", data: [0] },
    { mark: "ruleX", data: [-threshold, threshold].map((x) => rounded(x, 4)), options: { strokeDasharray: "4 3" } },
  ];
  const plot = {
    height: 70 + 28 * data.length,
    marginLeft: 16 + 6.5 * Math.max(...data.map(({ y }) => y.length)),
    x: { label: "Partial rank correlation", domain: [-1, 1], ticks: 4 },
    y: { label: null, domain: data.map(({ y }) => y), grid: false },
  };
  const caption = `Chance alone passes the dashed lines, at ±${threshold.toFixed(2)}, one time in twenty.`;
  return { title: "Parameters by influence", panels: [{ marks, plot }], caption };
}

function scatter({ path, values, range }: SampledAxis, points: readonly Response[]): Chart {
  const dots = (extinct: boolean): Mark => ({
    mark: "dot",
    data: points
      .slice(0, MOST_DOTS)
      .filter((response) => response.extinct === extinct)
      .map(({ point, survival }) => [rounded(values[point], 5), rounded(survival, 4)]),
    options: { r: 2.5, stroke: seriesColour(0), fill: extinct ? "#fff" : seriesColour(0) },
  });
  const x = {
    label: range.unit === "" ? path : `${path} (${range.unit})`,
    ...(range.log && { type: "log", tickFormat: "~g" }),
  };
  return {
    title: `Survival against ${clip(path)}`,
    panels: [
      { marks: [dots(false), dots(true)], plot: { height: 240, x, y: { label: "log10 survival", nice: true } } },
    ],
  };
}

function groupSection(sweep: FinishedSweep, group: number): Content {
  const axes = sweep.design.open(sweep.design.sample, group);
  const points = responses(sweep, group);
  const correlations = partialRankCorrelations(
    axes.map(({ values }) => points.map(({ point }) => values[point])),
    points.map(({ survival, extinct }) => (extinct ? -Infinity : survival)),
  );
  const heading = html`<h3>${groupLabel(sweep.design, group)}</h3>`;
  if (!correlations) {
    const reason =
      points.length < axes.length + 2
        ? `that takes ${axes.length + 2} finished sample points`
        : "the survival is the same at every point";
    return html`${heading}<p>Nothing can be ranked: ${reason}.</p>`;
  }
  const ranked = axes
    .map((axis, index): Ranked => ({ axis, value: correlations.values[index] }))
    .sort((one, other) => Math.abs(other.value ?? 0) - Math.abs(one.value ?? 0));
  const rows = ranked.map(({ axis, value }) => [axis.path, value?.toFixed(3) ?? "nothing left to explain"]);
  const scatters = ranked.slice(0, MOST_SCATTERS).map(({ axis }) => scatter(axis, points));
  return html`${heading}${table(["Parameter", "Partial rank correlation"], rows)}${charts([bars(ranked, correlations.threshold), ...scatters])}`;
}

export function sensitivity(sweep: FinishedSweep): Content {
  const { design } = sweep;
  const groups = distinctGroups(design).filter((group) => design.open(design.sample, group).length > 0);
  if (groups.length === 0) return false;
  return html`<h2>Sensitivity</h2>
<p>The partial rank correlation of each sampled parameter with log10 survival at the end. Below 0, more of it means
more killing. It measures steady trends only, so look at the dots too. A ring is a point at which every film died
out.${leftOut(groups.length)}</p>
${groups.slice(0, MOST_CHARTS).map((group) => groupSection(sweep, group))}`;
}
