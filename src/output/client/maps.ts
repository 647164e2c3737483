import type { Frame, Layer } from "../map.ts";
import { drawMap, type Extent } from "./draw-map.ts";
import { mountDrawing } from "./figure.ts";
import { timeLabel } from "./numbers.ts";

function extentOf(frames: readonly Frame[]): Extent {
  const left = Math.min(...frames.map(({ left_um }) => left_um));
  const right = Math.max(...frames.map(({ left_um, width, tile_um }) => left_um + width * tile_um));
  return { left, width: right - left, height: Math.max(...frames.map(({ height, tile_um }) => height * tile_um)) };
}

/** It starts at the last frame. */
function timeSlider(frames: readonly Frame[], onMove: (index: number) => void): HTMLElement {
  const last = frames.length - 1;
  const input = Object.assign(document.createElement("input"), { type: "range", min: 0, max: last, value: last });
  const output = document.createElement("output");
  const showTime = (): void => {
    output.value = timeLabel(frames[input.valueAsNumber].time_h);
    input.setAttribute("aria-valuetext", output.value);
  };
  showTime();
  input.addEventListener("input", () => {
    showTime();
    onMove(input.valueAsNumber);
  });
  const slider = Object.assign(document.createElement("label"), { className: "slider" });
  slider.append("Time", input, output);
  return slider;
}

/** Draws the maps beside a script element that holds their frames. */
export function showMaps(data: Element): void {
  const frames: Frame[] = JSON.parse(data.textContent ?? "");
  const extent = extentOf(frames);
  let index = frames.length - 1;
  const maps = data.parentElement as HTMLElement;
  const redraws = Array.from(maps.querySelectorAll(".map-data"), (element) => {
    const layer: Layer = JSON.parse(element.textContent ?? "");
    return mountDrawing(
      element,
      () => (frames.length > 1 ? `${layer.title} at ${timeLabel(frames[index].time_h)}` : layer.title),
      (width) => drawMap(layer, frames[index], index, extent, width),
    );
  });
  if (frames.length === 1) return;
  data.after(
    timeSlider(frames, (chosen) => {
      index = chosen;
      for (const redraw of redraws) redraw();
      for (const value of maps.querySelectorAll<HTMLElement>("[data-texts]"))
        value.textContent = JSON.parse(value.dataset.texts ?? "")[index];
    }),
  );
}
