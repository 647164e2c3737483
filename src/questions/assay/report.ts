// The assays in words, and their report.
import { LOWEST_SHOWN } from "../../fit/result.ts";
import { type Chart, charts, type LegendEntry, type Mark } from "../../output/chart.ts";
import { type Content, html, table } from "../../output/html.ts";
import { renderPage } from "../../output/page.ts";
import { seriesColour } from "../../output/palette.ts";
import { significant } from "../../output/summary-text.ts";
import { bandedMarks, bandedText, survivalAxis } from "../figures.ts";
import type { Banded } from "../subject.ts";
import type { Assay, DrugAssay, Endpoint } from "./assay.ts";
import { HIGHEST_MULTIPLE } from "./endpoints.ts";
import { type Fractionation, INDICES, type Index, type Well } from "./series.ts";

const ENDPOINTS: readonly (readonly [key: Endpoint, label: string, unit: string, meaning: string])[] = [
  ["mic_mg_l", "MIC", " mg/l", "The least level that leaves at most 1e7 of 5e5 CFU/ml at 20 h"],
  ["mbc_mg_l", "MBC", " mg/l", "The least that kills 3 log10 of that broth in 24 h"],
  ["mbec_mg_l", "MBEC", " mg/l", "The same for the film"],
  ["mdk99_h", "MDK99", " h", "The time to kill 2 log10 of the broth at 10 times the MIC, within a week"],
  ["tolerance", "tolerance", "-fold", "The MBEC over the MBC"],
];
const BROTH: LegendEntry = { label: "broth", colour: seriesColour(0) };
const FILM: LegendEntry = { label: "film", colour: seriesColour(1) };
/** A factor. Within a wider band the members may fall into camps, and the best fit be in either. */
const WIDE_BAND = 100;
const AFTER_A_DAY = "log10 survival at 24 h";

function endpointText(drug: DrugAssay, key: Endpoint, unit: string): string {
  const { bands, unit_mg_l, mbc_mg_l } = drug;
  const highest = HIGHEST_MULTIPLE * unit_mg_l;
  const beyond = {
    ...{
      mic_mg_l: "not reached",
      mbc_mg_l: `over ${significant(highest)} mg/l`,
      mbec_mg_l: `over ${significant(highest)} mg/l`,
    },
    ...{ mdk99_h: "over a week", tolerance: mbc_mg_l ? `over ${significant(highest / mbc_mg_l)}-fold` : "not known" },
  };
  const [low, high] = bands?.[key] ?? [null, null];
  const text = bandedText({ value: drug[key], band: bands?.[key] }, unit, beyond[key]);
  const isOpen = low !== null && low > 0 && (high === null || high > WIDE_BAND * low);
  return isOpen ? `not known; fitted.yaml gives ${text}` : text;
}

export const assayLines = ({ drugs }: Assay): [label: string, value: string][] =>
  drugs.flatMap((drug): [string, string][] => [
    ...ENDPOINTS.map(([key, label, unit]): [string, string] => [
      `${drug.name}: ${label}`,
      endpointText(drug, key, unit),
    ]),
    [`${drug.name}: best index`, drug.fractionation.best ? INDICES[drug.fractionation.best] : "none"],
  ]);

function levelChart({ levels }: DrugAssay): Chart {
  const marks = (system: "broth" | "film", entry: LegendEntry): Mark[] =>
    bandedMarks(
      levels.map((row) => [row.level_mg_l, row[system]]),
      entry,
    );
  const y = survivalAxis(
    levels.flatMap(({ broth, film }) => [broth, film]),
    AFTER_A_DAY,
  );
  const rule: Mark = { mark: "ruleY", data: [-3], options: { stroke: "#8c8c8c", strokeDasharray: "4 3", clip: true } };
  return {
    title: "Kill against level",
    caption: "The dashed line is a kill of 3 log10.",
    legend: [BROTH, FILM],
    panels: [
      {
        marks: [rule, ...marks("broth", BROTH), ...marks("film", FILM)],
        plot: { x: { label: "level (mg/l)", type: "log", tickFormat: "~g", ticks: 5 }, y },
      },
    ],
  };
}

function thicknessChart({ thicknesses, unit_mg_l }: DrugAssay): Chart {
  const [bottom, top] = [unit_mg_l / 2, HIGHEST_MULTIPLE * unit_mg_l];
  const onAxis = (level: number | null): number | null => (level === null ? null : Math.max(bottom, level));
  const points = thicknesses.map(({ thickness_um, mbec_mg_l: { value, band } }): [number, Banded] => [
    thickness_um,
    { value: onAxis(value), band: band && [onAxis(band[0]), onAxis(band[1])] },
  ]);
  const beyond = points.flatMap(([thickness, { value }]) => (value === null ? [[thickness, top]] : []));
  const x = { label: "thickness (µm)", type: "log", ticks: points.map(([thickness]) => thickness), tickFormat: "~g" };
  return {
    title: "MBEC against thickness",
    caption: "Flat films with no detachment. A ring is an MBEC above the highest level tried, 10,000 times the MIC.",
    panels: [
      {
        marks: [
          ...bandedMarks(points, FILM, top),
          { mark: "dot", data: beyond, options: { r: 4, stroke: FILM.colour } },
        ],
        plot: { x, y: { label: "MBEC (mg/l)", type: "log", domain: [bottom, top], tickFormat: "~g", ticks: 5 } },
      },
    ],
  };
}

function indexChart({ regimens, explained }: Fractionation, index: Index): Chart {
  const gaps = [...new Set(regimens.map(({ every_h }) => every_h))];
  const marks = gaps.flatMap((gap, at): Mark[] => {
    const some = regimens
      .filter(({ every_h }) => every_h === gap)
      .map((row) => ({ x: row[index], ...row.log10_survival }));
    const bands = some.flatMap(({ x, band }) => (band ? { x, y1: band[0], y2: band[1] } : []));
    return [
      {
        mark: "ruleX",
        data: bands,
        options: { x: "x", y1: "y1", y2: "y2", stroke: seriesColour(at), strokeOpacity: 0.5, clip: true },
      },
      { mark: "dot", data: some, options: { x: "x", y: "value", r: 3.5, fill: seriesColour(at), clip: true } },
    ];
  });
  const x = {
    auc_over_mic_h: { label: "AUC/MIC (h)", type: "log", tickFormat: "~g", ticks: 4 },
    peak_over_mic: { label: "peak/MIC", type: "log", tickFormat: "~g", ticks: 4 },
    share_above_mic: { label: "share of the day above the MIC", domain: [0, 1] },
  }[index];
  return {
    title: `${INDICES[index]}: ρ² = ${bandedText(explained[index])}`,
    legend: gaps.map((gap, at) => ({ label: `every ${gap} h`, colour: seriesColour(at), style: "dot" })),
    panels: [
      {
        marks,
        plot: {
          x: { ...x, inset: 8 },
          y: survivalAxis(
            regimens.map((row) => row.log10_survival),
            AFTER_A_DAY,
          ),
        },
      },
    ],
  };
}

function drugSection(drug: DrugAssay, where: string): Content {
  const { fractionation } = drug;
  const verdict = fractionation.best
    ? `In ${where}, ${INDICES[fractionation.best]} explains the kill best.`
    : `In ${where}, these regimens hardly differ in their kill.`;
  return html`<h2>${drug.name}</h2>
${table(
  ["Assay", "Result", "Is"],
  ENDPOINTS.map(([key, label, unit, meaning]) => [label, endpointText(drug, key, unit), meaning]),
)}
${charts([levelChart(drug), thicknessChart(drug)])}
<h2>${drug.name}: dose fractionation</h2>
<p>${verdict} Four daily AUCs are each split in five ways, at a half-life of ${significant(fractionation.half_life_h)} h. ρ is the rank correlation of an index with the kill. Kills of over ${-LOWEST_SHOWN} log10 may lie below the axis.</p>
${charts((Object.keys(INDICES) as Index[]).map((index) => indexChart(fractionation, index)))}`;
}

function boardChart(
  wells: readonly Well[],
  names: readonly string[],
  key: "log10_survival" | "excess_over_bliss",
): Chart {
  const show = (value: number | null): string =>
    (value ?? 0) < LOWEST_SHOWN ? `<${LOWEST_SHOWN}` : (value ?? 0).toFixed(1).replace("-0.0", "0.0");
  const data = wells.map(({ levels_mg_l: [x, y], [key]: { value, band } }) => ({
    ...{ x: String(x), y: String(y), value },
    text: show(value) + (band ? `\n${band.map(show).join(", ")}` : ""),
  }));
  const [across, up] = [data.map(({ x }) => x), data.map(({ y }) => y).reverse()].map((levels) => [...new Set(levels)]);
  const reach = key === "log10_survival" ? -LOWEST_SHOWN : 3;
  const range = key === "log10_survival" ? ["#7fb8d8", "#f7f7f7", "#f0b27a"] : ["#f0b27a", "#f7f7f7", "#7fb8d8"];
  return {
    title: key === "log10_survival" ? AFTER_A_DAY : "log10 kill beyond Bliss independence",
    caption: wells[0][key].band && "Under each value are the ends of its 90% band.",
    panels: [
      {
        marks: [
          { mark: "cell", data, options: { x: "x", y: "y", fill: "value", inset: 1 } },
          { mark: "text", data, options: { x: "x", y: "y", text: "text", fill: "#1c2430" } },
        ],
        plot: {
          x: { label: `${names[0]} (mg/l)`, type: "band", domain: across, grid: false },
          y: { label: `${names[1]} (mg/l)`, type: "band", domain: up, grid: false },
          color: { type: "linear", domain: [-reach, 0, reach], range, clamp: true },
          height: 320,
          marginLeft: 68,
        },
      },
    ],
  };
}

export function renderAssayReport({ name, notes, system, thickness_um, drugs, checkerboard }: Assay): string {
  const where = system === "broth" ? "broth" : "the film";
  const names = drugs.map((drug) => drug.name);
  return renderPage({
    kind: "assay",
    title: name,
    notes,
    body: html`<p>Each drug is tested alone. The film is ${significant(thickness_um)} µm thick.${drugs[0].bands && " Values are those of the best fit, and bands hold 90% of the ensemble."}</p>
${drugs.map((drug) => drugSection(drug, where))}
${
  checkerboard &&
  html`<h2>Checkerboard, in ${where}</h2>
<p>Under Bliss independence the two drugs' log10 reductions from the control add up. Above 0 is synergy, and below it antagonism. In the model kills do add up, so any excess comes through growth: a culture that is full hides a weak drug's effect, and a drug that stops growth shields cells from the other. Kills beyond ${-LOWEST_SHOWN} log10 count as equal.</p>
${charts([boardChart(checkerboard, names, "log10_survival"), boardChart(checkerboard, names, "excess_over_bliss")])}`
}`,
  });
}
