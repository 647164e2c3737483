// What every chart asks of Observable Plot.
import { type PlotOptions, plot, type ScaleOptions } from "@observablehq/plot";
import { formatNumber } from "./numbers.ts";

/** Powers of ten, skipping some over many decades, and 2 and 5 times them over few. */
function logTicks([low, high]: readonly number[], room: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const skip = Math.ceil(Math.log10(high / low) / room);
  const multiples = Math.log10(high / low) <= Math.min(2, room / 3) ? [1, 2, 5] : [1];
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
    .filter((power) => power % skip === 0)
    .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
    .filter((tick) => tick >= low * 0.999 && tick <= high * 1.001);
}

/** `room` is the number of labels that fit. */
function readable(axis: ScaleOptions | undefined, room: number): ScaleOptions {
  const domain = [...(axis?.domain ?? [])];
  const isLog = axis?.type === "log";
  const isRange = domain.length === 2 && domain.every((end) => typeof end === "number");
  const hasNumbers = isLog || (isRange && ["linear", "pow"].includes(axis?.type ?? "linear"));
  return {
    labelArrow: "none",
    ...(hasNumbers && { tickFormat: formatNumber }),
    ...(isLog &&
      isRange && {
        ticks: logTicks(
          domain.toSorted((a, b) => a - b),
          room,
        ),
      }),
    ...axis,
  };
}

export function drawPlot(options: PlotOptions & { width: number; height: number }): SVGElement {
  return plot({
    style: { fontSize: "12px", fontFamily: "inherit" },
    ...options,
    x: readable(options.x, Math.max(2, options.width / 60)),
    y: readable(options.y, Math.max(2, options.height / 32)),
    figure: false,
  }) as SVGElement;
}
