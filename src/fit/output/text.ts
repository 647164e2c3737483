// A fit's figures in words, for the terminal and the report.
import { significant } from "../../output/summary-text.ts";
import type { Drug } from "../../scenario/types.ts";
import type { Dosing } from "../data/study.ts";
import type { BandRow } from "../predict/bands.ts";
import type { PredictionSummary } from "../predict/predict.ts";
import type { Estimate, FitScale, FitSummary, ModelName } from "../result.ts";

export const SCALE_LABELS: Readonly<Record<FitScale, string>> = {
  log10: "log10 count",
  survival: "surviving fraction",
  "dead-fraction": "dead fraction",
};

export const MODEL_LABELS: Readonly<Record<ModelName, string>> = {
  broth: "living cells",
  "well-mixed": "a well-mixed cell",
  "closed-form": "the paper's closed form",
  scenario: "a spatial film",
};

function regimenText(dosing: Drug["dosing"]): string {
  if (Array.isArray(dosing)) return dosing.map(regimenText).join(" and ");
  if ("table" in dosing) return "by table";
  if ("peak" in dosing) return `peak ${dosing.peak} mg/l${dosing.every ? ` every ${dosing.every} h` : ""}`;
  const { constant, from, until } = dosing;
  return `${constant} mg/l${from > 0 ? ` from ${from} h` : ""}${until === undefined ? "" : ` until ${until} h`}`;
}

export const dosingText = (dosing: Dosing): string =>
  Object.entries(dosing)
    .flatMap(([drug, regimen]) =>
      "constant" in regimen && regimen.constant === 0 ? [] : `${drug} ${regimenText(regimen)}`,
    )
    .join(" + ") || "untreated";

const figure = (value: number): string => (value >= 1e5 ? value.toExponential(2).replace("+", "") : significant(value));

export const valueText = ({ value, unit }: Estimate): string =>
  `${figure(value)}${unit.startsWith("-") ? "" : " "}${unit}`.trim();

export function intervalText({ interval, status }: Estimate): string {
  if (!interval) return status;
  const range = `${figure(interval[0])} to ${figure(interval[1])}`;
  return status === "determined" ? range : `${range}, ${status}`;
}

export const rmseText = ({ rmse, scale }: FitSummary): string => `${significant(rmse)} in ${SCALE_LABELS[scale]}`;

export function fitLines(summary: FitSummary): [label: string, value: string][] {
  const { model, features, derived = [], parameters, curves, cross_validated_rmse } = summary;
  const fitted = curves.filter(({ role }) => role === "fitted").length;
  // The report has them all.
  const shown = parameters.filter(
    ({ name, status }) => model !== "broth" || (status === "determined" && !name.startsWith("experiments.")),
  );
  const lines = [...derived, ...shown].map((estimate): [string, string] => [
    estimate.label,
    `${valueText(estimate)} (${estimate.interval ? "95%: " : ""}${intervalText(estimate)})`,
  ]);
  const leftOut = cross_validated_rmse === null ? "" : `; ${significant(cross_validated_rmse)} for a level left out`;
  return [
    ["Model", features ?? MODEL_LABELS[model]],
    ...lines,
    ["RMSE", `${rmseText(summary)}, over ${fitted} ${fitted === 1 ? "curve" : "curves"}${leftOut}`],
  ];
}

export const PREDICTION_LABELS: Readonly<Record<FitScale, string>> = { ...SCALE_LABELS, log10: "log10 survival" };

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** log10. Within a wider band the members may fall into camps, and the median be in either. */
const WIDE_BAND = 3;

export function predictionLines({
  scale,
  system,
  members,
  end,
  sources,
  data,
}: PredictionSummary): [label: string, value: string][] {
  const show = (value: number): string => (scale === "log10" ? value.toFixed(2) : significant(value));
  const range = (low: keyof BandRow, high: keyof BandRow): string => `${show(end[low])} to ${show(end[high])}`;
  const isOpen = scale === "log10" && end.upper - end.lower > WIDE_BAND;
  const lines: [string, string][] = [
    ["Ensemble", `${members} members, in ${system}`],
    [
      `${PREDICTION_LABELS[scale]} at ${significant(end.time_h, 5)} h`,
      isOpen ? `not known to within ${WIDE_BAND} log10; the median is ${show(end.median)}` : show(end.median),
    ],
    ["90% band", `${range("lower", "upper")}; of one measurement, ${range("lower_observed", "upper_observed")}`],
  ];
  if (sources.length > 0)
    lines.push(["Its width is most from", sources[0].label], ["To narrow it, measure", sources[0].advice]);
  if (data)
    lines.push([
      "New values",
      `${percent(data.coverage)} of ${data.points} in the band; RMSE ${significant(data.rmse)}`,
    ]);
  return lines;
}
