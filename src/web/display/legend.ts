import { RAMP } from "../../output/palette.ts";
import { create, setChildren } from "../dom.ts";
import { figure } from "./format.ts";
import type { Colouring, Scale, Swatch } from "./views.ts";

export function swatch({ label, colour, dashed }: Partial<Swatch>): HTMLElement {
  const mark = create("i", { className: dashed ? "dashed" : "" });
  mark.style.color = colour ?? "var(--accent)";
  return create("span", { className: "swatch" }, mark, label ?? "");
}

export const scaleTitle = ({ title, logarithmic }: Scale): string => (logarithmic ? `${title} (log scale)` : title);

export function showSwatches(legend: HTMLElement, swatches: readonly Partial<Swatch>[]): void {
  const plain = swatches.map(({ label, colour, dashed }) => ({ label, colour, dashed }));
  setChildren(legend, plain, () => plain.map(swatch));
}

export function showKey(legend: HTMLElement, colouring: Colouring): void {
  if ("swatches" in colouring) {
    showSwatches(legend, colouring.swatches);
    return;
  }
  setChildren(legend, [scaleTitle(colouring), figure(colouring.low), figure(colouring.high)], ([title, low, high]) => {
    const ramp = create("i", { className: "ramp" });
    ramp.style.background = `linear-gradient(90deg, ${RAMP.join()})`;
    return [create("span", {}, title), create("span", { className: "swatch" }, low, ramp, high)];
  });
}
