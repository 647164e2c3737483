// What the report compares. A group is a variant at one grid point, with all its sample points, and goes by the
// number of its first condition.
import { rampColour, SERIES_COLOURS, seriesColour } from "../../output/palette.ts";
import { type Axis, type Design, levelOf } from "../plan/design.ts";
import { showValue } from "../plan/paths.ts";

/** Of any one kind in a report. The tables have everything. */
export const MOST_CHARTS = 12;
export const MOST_SERIES = 12;

export const clip = (text: string, most = 48): string => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** Without those that only repeat another. */
export function distinctGroups(design: Design): number[] {
  const { samplePoints } = design.file;
  const groups = Array.from({ length: design.conditions / samplePoints }, (_, group) => group * samplePoints);
  return groups.filter((group) => design.firstAlike(group) === group);
}

export const isControl = (design: Design, condition: number): boolean => design.controlOf(condition) === condition;

/** The last key of a path, unless another axis ends in the same one. */
function shortName(design: Design, { path }: Axis): string {
  const last = path.slice(path.lastIndexOf(".") + 1);
  const namesakes = design.grid.filter((axis) => `.${axis.path}`.endsWith(`.${last}`));
  return namesakes.length > 1 || /^\d+$/.test(last) ? path : last;
}

export const axisLabels = (design: Design, group: number, axes: readonly Axis[]): string[] =>
  design
    .open(axes, group)
    .map((axis) => `${shortName(design, axis)} ${clip(showValue(axis.values[levelOf(axis, group)]))}`);

/** The group's variant and its values on `axes`. Empty if there is nothing to tell it apart by. */
export function groupLabel(design: Design, group: number, axes: readonly Axis[] = design.grid): string {
  const variant = design.file.variants.length > 1 ? [clip(design.variantOf(group).name)] : [];
  return [...variant, ...axisLabels(design, group, axes)].join(", ");
}

/** The grid's axes with more than one value, the longest first. */
export const axesByLength = ({ grid }: Design): Axis[] =>
  grid.filter(({ values }) => values.length > 1).sort((one, other) => other.values.length - one.values.length);

/** Groups that differ only along `axes`, together. */
export function slices(groups: readonly number[], axes: readonly Axis[]): number[][] {
  const byFirst = new Map<number, number[]>();
  for (const group of groups) {
    const first = axes.reduce((at, axis) => at - levelOf(axis, group) * axis.stride, group);
    const slice = byFirst.get(first) ?? [];
    slice.push(group);
    byFirst.set(first, slice);
  }
  return [...byFirst.values()];
}

export const otherAxes = (design: Design, axes: readonly Axis[]): Axis[] =>
  design.grid.filter((axis) => !axes.includes(axis));

export const inBatches = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, batch) => items.slice(batch * size, (batch + 1) * size));

/** The ramp takes over where there are too few distinct colours. Its palest end is left out. */
export const colourOf = (index: number, count: number): string =>
  count <= SERIES_COLOURS.length ? seriesColour(index) : `rgb(${rampColour((0.9 * index) / (count - 1)).join(",")})`;

export const titled = (title: string, label: string): string => (label === "" ? title : `${title}: ${label}`);

/** A caption's ending, where only the first charts are drawn. */
export const leftOut = (total: number): string =>
  total > MOST_CHARTS
    ? ` Only the first ${MOST_CHARTS} of ${total} charts are drawn; summary.csv has every condition.`
    : "";

/** Every how many values of an axis one is drawn. */
export const thinning = ({ values }: Axis, most: number): number => Math.ceil(values.length / most);

/** A value that is too long for an axis is cut, and numbered so that it stays apart from the others. */
export function levelLabel(axis: Axis, group: number): string {
  const level = levelOf(axis, group);
  const text = showValue(axis.values[level]);
  return text.length > 24 ? `${level + 1}: ${clip(text, 20)}` : text;
}
