// The run as a figure for a slide: the same size and colours whatever the screen.
import type { LegendEntry } from "../../output/chart.ts";
import type { Ramp } from "../../output/map.ts";
import { swatchesOf } from "../../output/paint.ts";
import { INK, RAMP } from "../../output/palette.ts";
import { illustrativeNote } from "../../scenario/presets.ts";
import { drawPanel } from "../display/chart.ts";
import { drugChart, type PinnedRun, survivalChart } from "../display/curves.ts";
import { drawFilm } from "../display/film.ts";
import { figure, survivalText } from "../display/format.ts";
import { rampTitle } from "../display/legend.ts";
import { colouringOf, type View } from "../display/views.ts";
import { create, type Surface } from "../dom.ts";
import type { ShownRun } from "../run/protocol.ts";

const [WIDTH, HEIGHT, EDGE, DENSITY] = [1000, 660, 28, 2];
const INNER = WIDTH - 2 * EDGE;

/** A colour of the theme, as it is in the light. */
function lightColour(name: string): string {
  const probe = document.body.appendChild(create("i", { hidden: true }));
  Object.assign(probe.style, { colorScheme: "light", color: `var(--${name})` });
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

type Box = readonly [x: number, y: number, width: number, height: number];

function within(context: CanvasRenderingContext2D, [x, y, width, height]: Box, draw: (on: Surface) => void): void {
  context.save();
  context.translate(x, y);
  context.font = "12px sans-serif";
  draw({ context, width, height, ink: lightColour("ink"), faint: lightColour("faint") });
  context.restore();
}

function drawSwatches({ context, width, ink, faint }: Surface, swatches: readonly LegendEntry[]): void {
  let [x, y] = [0, 0];
  for (const { label, colour } of swatches) {
    const room = context.measureText(label).width + 32;
    if (x > 0 && x + room > width) [x, y] = [0, y + 16];
    context.fillStyle = colour.replace(INK, ink);
    context.fillRect(x, y - 10, 11, 11);
    context.fillStyle = faint;
    context.fillText(label, x + 16, y);
    x += room;
  }
}

/** It leaves the context's origin after the ramp. */
function drawRamp({ context, faint }: Surface, key: Ramp): void {
  const start = `${rampTitle(key)}    ${figure(key.low)}`;
  const left = context.measureText(start).width + 8;
  const ramp = context.createLinearGradient(left, 0, left + 160, 0);
  for (const [index, colour] of RAMP.entries()) ramp.addColorStop(index / (RAMP.length - 1), colour);
  context.fillStyle = ramp;
  context.fillRect(left, -10, 160, 11);
  context.fillStyle = faint;
  context.fillText(start, 0, 0);
  context.fillText(figure(key.high), left + 168, 0);
  context.translate(left + 220, 0);
}

export function pictureOf(run: ShownRun, view: View, pinned: readonly PinnedRun[]): Promise<Blob> {
  const { scenario, snapshot, timeseries } = run;
  const canvas = create("canvas", { width: WIDTH * DENSITY, height: HEIGHT * DENSITY });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const write = (text: string, x: number, y: number, font: string, fillStyle: string): void =>
    Object.assign(context, { font: `${font} sans-serif`, fillStyle }).fillText(text, x, y, WIDTH - EDGE - x);
  const fill = (fillStyle: string, box: Box): void => Object.assign(context, { fillStyle }).fillRect(...box);
  const { time_h, log10_survival } = timeseries[timeseries.length - 1];
  const survival = `At ${figure(time_h)} h, log₁₀ survival: ${survivalText(log10_survival)}.`;
  // The last row may be some steps behind the film.
  const later = figure(snapshot.time_h) !== figure(time_h) && scenario.system !== "broth";
  const remarks = [
    later && `The map is of ${figure(snapshot.time_h)} h.`,
    snapshot.space && "The map is the middle section of a 3D film.",
  ];
  const colouring = colouringOf(run, view);
  const [ink, faint, fluid] = ["ink", "faint", "fluid"].map(lightColour);
  const stage: Box = [EDGE, 80, INNER, 240];
  context.scale(DENSITY, DENSITY);
  fill("#fff", [0, 0, WIDTH, HEIGHT]);
  write(scenario.name, EDGE, 44, "600 21px", ink);
  write([survival, ...remarks].filter(Boolean).join(" "), EDGE, 66, "13px", faint);
  fill(fluid, stage);
  if (scenario.system === "broth") write("A stirred culture, which has no map", 2 * EDGE, 204, "15px", faint);
  else {
    within(context, stage, (on) => drawFilm(on, run, colouring));
    within(context, [EDGE, 342, INNER, 0], (on) => {
      if (!("classes" in colouring.key)) drawRamp(on, colouring.key);
      drawSwatches(on, swatchesOf(colouring.key));
    });
  }
  for (const [{ title, panels, legend = [] }, x, width] of [
    [survivalChart(run, pinned), EDGE, 550],
    [drugChart(run), 602, 370],
  ] as const) {
    write(title, x, 378, "600 13px", ink);
    within(context, [x, 386, width, 186], (on) => drawPanel(on, panels[0]));
    within(context, [x, 590, width, 0], (on) => drawSwatches(on, legend));
  }
  write("Simulated by biofilm-deb, a research model and no guide to treating patients.", EDGE, 626, "11px", faint);
  write(illustrativeNote(scenario.drugs) ?? "", EDGE, 642, "11px", faint);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The browser could not make the picture.")))),
  );
}
