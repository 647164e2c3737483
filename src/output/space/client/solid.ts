// The view that turns and is cut open.

import { imageOf } from "../../client/image.ts";
import { saveButton } from "../../client/svg.ts";
import type { Key } from "../../map.ts";
import { Camera, type Pose } from "./camera.ts";
import { clamp, oncePerFrame, onDrag, tieSlider } from "./controls.ts";
import type { Film } from "./film.ts";
import { paletteOf } from "./key.ts";
import { painterOn } from "./rays.ts";
import { drawStage } from "./stage.ts";

const DEGREES_PER_PIXEL = 0.4;
/** Pictures that follow each other within this many ms are drafts, with few pixels. */
const HASTE = 200;
const DENSITY = { draft: 0.6, most: 2 };

const element = <Name extends keyof HTMLElementTagNameMap>(name: Name, keys: object = {}) =>
  Object.assign(document.createElement(name), keys) as HTMLElementTagNameMap[Name];

/** A box to tick for each class, so that the reader can look through the dead cells or the wild type. */
function classBoxes(key: Key): HTMLElement[] {
  return ("classes" in key ? key.classes : []).map(({ code, label }) => {
    const box = element("label");
    box.append(element("input", { type: "checkbox", checked: true, value: code }), label);
    return box;
  });
}

function fallBack(figure: HTMLElement, textContent: string): void {
  figure.replaceWith(element("p", { className: "kind reading no-solid", textContent }));
}

/** Returns a function that draws the view again. */
export function showSolid(figure: HTMLElement, film: Film): () => void {
  const canvas = element("canvas");
  const paint = painterOn(canvas, film);
  if (!paint) {
    fallBack(figure, "This browser has no WebGL 2 that can draw the whole film, so only its sections are shown.");
    return () => {};
  }
  canvas.addEventListener("webglcontextlost", () =>
    fallBack(figure, "The browser has stopped drawing the whole film. Load the page again to bring it back."),
  );
  const pose: Pose = { turn: 30, tilt: 30, zoom: 1 };
  const cut = figure.querySelector("select") as HTMLSelectElement;
  const classes = figure.querySelector(".classes") as HTMLElement;
  const stage = element("div", { className: "stage", role: "img" });
  const title = (): string => `${film.layer.title} at ${film.time}`;
  const sliders = (
    [
      ["turn", [-180, 180, 5], "°"],
      ["tilt", [0, 90, 5], "°"],
      ["zoom", [1, 8, 0.25], "×"],
    ] as const
  ).map(([name, range, unit]) =>
    tieSlider(figure, name, {
      range,
      get: () => pose[name],
      set: (value) => Object.assign(pose, { [name]: value }),
      text: () => `${name === "zoom" ? pose.zoom : Math.round(pose[name])}${unit}`.replace("-", "−"),
    }),
  );
  let [key, camera, drawnAt, timer]: [Key?, Camera?, number?, number?] = [];

  const draw = (isDraft: boolean): void => {
    if (!figure.isConnected) return;
    if (key !== film.layer.key) classes.replaceChildren(...classBoxes(film.layer.key));
    key = film.layer.key;
    const palette = paletteOf(key);
    for (const box of classes.querySelectorAll("input")) if (!box.checked) palette[4 * Number(box.value) + 3] = 0;
    camera = new Camera(film, pose, Math.max(240, figure.clientWidth));
    paint(camera, palette, cut.value, isDraft ? DENSITY.draft : Math.min(DENSITY.most, devicePixelRatio));
    stage.querySelector("svg")?.remove();
    stage.prepend(drawStage(film, camera));
    Object.assign(stage, { ariaLabel: `The whole film: ${title()}`, ariaBusy: String(isDraft) });
    for (const show of sliders) show();
    clearTimeout(timer);
    if (isDraft) timer = window.setTimeout(() => draw(false), HASTE);
  };
  const redraw = (): void => {
    draw(drawnAt !== undefined && performance.now() - drawnAt < HASTE);
    drawnAt = performance.now();
  };
  const redrawSoon = oncePerFrame(redraw);
  const withPicture = (): SVGElement => {
    draw(false);
    const drawing = drawStage(film, camera as Camera);
    drawing.append(imageOf(canvas, { width: canvas.clientWidth, height: canvas.clientHeight }));
    return drawing;
  };

  stage.append(canvas);
  figure.querySelector("h3")?.after(stage, saveButton(title, withPicture));
  figure.addEventListener("input", (event) => {
    if ((event.target as Element).closest(".x, .y, .z")) return;
    // The sections stay as they are.
    event.stopPropagation();
    redrawSoon();
  });
  onDrag(stage, ".stage", (now, before) => {
    pose.turn = ((pose.turn - DEGREES_PER_PIXEL * (now.clientX - before.clientX) + 900) % 360) - 180;
    pose.tilt = clamp(pose.tilt + DEGREES_PER_PIXEL * (now.clientY - before.clientY), 0, 90);
    redrawSoon();
  });
  new ResizeObserver(() => Math.max(240, figure.clientWidth) !== camera?.width && redrawSoon()).observe(figure);
  return redraw;
}
