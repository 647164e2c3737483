// A tile's values, under the pointer, a tap or the arrow keys.
import { isLive, TileType } from "../../model/results.ts";
import { strainClasses } from "../../output/classes.ts";
import { TYPE_STYLES } from "../../output/palette.ts";
import { valueAt } from "../../output/quantities.ts";
import { byId, create, setChildren } from "../dom.ts";
import type { ShownRun } from "../run/protocol.ts";
import type { Placement } from "./film.ts";
import { figure } from "./format.ts";

const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Labels and values. The first pair is what the tile holds, and where it is. */
function describeTile({ scenario, snapshot }: ShownRun, x: number, y: number): [string, string][] {
  const { width, tile_um, left_um, types, strains, survival } = snapshot;
  const at = y * width + x;
  const kind = TYPE_STYLES.find(({ type }) => type === types[at])?.label ?? "fluid";
  const microns = (length: number): number => Number(length.toFixed(2));
  const inLayers = scenario.system === "layers";
  const across = inLayers ? "" : `x ${microns(left_um + x * tile_um)}, `;
  const lines: [string, string][] = [[kind, `${across}y ${microns(y * tile_um)} µm`]];
  const level = (label: string, field: typeof snapshot.eps): number =>
    lines.push([label, `${figure(valueAt(field, x, y))} mg/l`]);
  level("Oxygen", snapshot.oxygen);
  if (types[at] === TileType.fluid) return lines;
  if (isLive(types[at])) {
    lines.push(["Energy", figure(valueAt(snapshot.energy, x, y))]);
    if (strains) lines.push([inLayers ? "Commonest strain" : "Strain", strainClasses(scenario)[strains[at]].label]);
    if (survival) lines.push([inLayers ? "Live share" : "Survival", figure(survival[at])]);
  }
  for (const [index, { name }] of scenario.drugs.entries()) {
    const [bound, adaptation] = [snapshot.bound?.[index], snapshot.adaptation?.[index]];
    level(name, snapshot.drugs[index]);
    if (bound) level(`Bound ${name}`, bound);
    if (adaptation && isLive(types[at])) lines.push([`Adaptation to ${name}`, figure(valueAt(adaptation, x, y))]);
  }
  level("Diffused EPS", snapshot.eps);
  return lines;
}

export class Probe {
  private readonly canvas: HTMLElement;
  private readonly tip: HTMLElement;
  private readonly marker: HTMLElement;
  /** In the canvas's pixels. */
  private point: readonly [x: number, y: number] | undefined;
  private shown: { state: ShownRun; placement: Placement } | undefined;

  constructor(root: ShadowRoot) {
    [this.canvas, this.tip, this.marker] = ["film", "tip", "marker"].map((id) => byId(root, id));
    const { canvas } = this;
    const follow = ({ offsetX, offsetY }: PointerEvent): void => this.move([offsetX, offsetY]);
    canvas.onpointermove = follow;
    canvas.onpointerdown = follow;
    // A finger leaves as soon as it lifts, and what it tapped must stay to be read.
    canvas.onpointerleave = ({ pointerType }): unknown => pointerType === "touch" || this.move(undefined);
    canvas.onpointercancel = (): void => this.move(undefined);
    canvas.onblur = (): void => this.move(undefined);
    canvas.onkeydown = (event): void => this.press(event);
  }

  update(state: ShownRun, placement: Placement): void {
    this.shown = { state, placement };
    this.show();
  }

  private move(point: Probe["point"]): void {
    this.point = point;
    this.show();
  }

  private press(event: KeyboardEvent): void {
    if (event.key === "Escape") this.move(undefined);
    if (!Object.hasOwn(ARROWS, event.key) || !this.shown) return;
    event.preventDefault();
    const { state, placement } = this.shown;
    const { left, bottom, scale } = placement;
    const [width, height] = [state.snapshot.width * placement.across, state.snapshot.height * scale];
    const [x, y] = this.point ?? [left + width / 2, bottom - scale / 2];
    const [across, down] = ARROWS[event.key].map((sign) => sign * scale * (event.shiftKey ? 10 : 1));
    const within = (value: number, from: number, size: number): number =>
      Math.max(from + scale / 2, Math.min(from + size - scale / 2, value));
    this.move([within(x + across, left, width), within(y + down, bottom - height, height)]);
  }

  private tileUnderPoint(): [string, string][] | undefined {
    if (!this.point || !this.shown) return undefined;
    const { state, placement } = this.shown;
    const x = Math.floor((this.point[0] - placement.left) / placement.across);
    const y = Math.floor((placement.bottom - this.point[1]) / placement.scale);
    const inside = x >= 0 && y >= 0 && x < state.snapshot.width && y < state.snapshot.height;
    return inside ? describeTile(state, x, y) : undefined;
  }

  private show(): void {
    const { tip, marker, canvas, point } = this;
    const lines = this.tileUnderPoint();
    tip.hidden = !lines;
    marker.hidden = !lines;
    if (!lines || !point) return;
    setChildren(tip, lines, () =>
      lines.map(([label, value]) => create("div", {}, create("span", {}, label), " ", create("span", {}, value))),
    );
    const [x, y] = point;
    const beside = x > canvas.clientWidth / 2 ? x - 14 - tip.offsetWidth : x + 14;
    const left = Math.max(0, Math.min(canvas.clientWidth - tip.offsetWidth, beside));
    const covers = left < x && x < left + tip.offsetWidth;
    tip.style.translate = `${left}px ${covers ? y + 14 : Math.max(4, y - tip.offsetHeight)}px`;
    marker.style.translate = `${x}px ${y}px`;
  }
}
