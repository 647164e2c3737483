// Maps of the film as plain data, a byte a tile. The page's script (client/maps.ts) colours and draws them.

import type { Field, Snapshot } from "../model/results.ts";
import type { MapClass } from "./classes.ts";
import { type Html, html, jsonScript } from "./html.ts";
import { MOST_PIXELS } from "./paint.ts";
import { base64, deflateRuns, deflateTypes, halve, quantise, type Scale, subsample } from "./raster.ts";

/** One code for each square of `step` × `step` tiles, bottom row first, as zlib in base64. */
export interface Picture {
  readonly step: number;
  readonly columns: number;
  readonly data: string;
}

/** A stop of the slider. */
export interface Frame extends Pick<Snapshot, "time_h" | "width" | "height" | "tile_um" | "left_um"> {
  readonly types: Picture;
}

export interface Ramp extends Scale {
  /** The quantity and its unit. */
  readonly label: string;
  /** The tiles that have a value. */
  readonly over: "film" | "cells";
}

export interface MapAxis {
  readonly label: string;
  /** The values at its left and right ends, or at its bottom and top. */
  readonly span: readonly [number, number];
  readonly log?: boolean;
  /** 2 for a square-root scale. */
  readonly root?: number;
}

/** Across and upward. */
export type MapAxes = readonly [MapAxis, MapAxis];

/** What a map's colours stand for. */
export type Key = Ramp | { readonly classes: readonly MapClass[] };

/** A quantity that is the same all over the film, and so is given in words: one text for each frame. */
export interface Uniform {
  readonly label: string;
  readonly texts: readonly string[];
}

export interface Layer {
  readonly title: string;
  readonly caption?: string;
  readonly wide?: boolean;
  readonly key: Key;
  /** Where they are not both lengths. The picture fills them. */
  readonly axes?: MapAxes;
  /** One for each frame. Without them the layer shows the frame's own types. */
  readonly pictures?: readonly Picture[];
}

/** In all the frames of one layer. Beyond them tiles are skipped. */
const MOST_LAYER_PIXELS = 8_000_000;
const SMALL_MAP_COLUMNS = 800;

/** Maps of some snapshots, which share their axes and a slider. */
export class MapSet<Shown extends Omit<Frame, "types"> & Pick<Snapshot, "types"> = Snapshot> {
  /** Every `stride`th tile is drawn. A power of two, as a field's block is. */
  readonly stride: number;
  readonly snapshots: readonly Shown[];

  constructor(snapshots: readonly Shown[]) {
    const sizes = snapshots.map(({ width, height }) => width * height);
    const needed = Math.max(
      1,
      Math.sqrt(Math.max(...sizes) / MOST_PIXELS.map),
      Math.sqrt(sizes.reduce((sum, size) => sum + size) / MOST_LAYER_PIXELS),
      ...snapshots.map(({ width, height }) => Math.max(width, height) / MOST_PIXELS.side),
    );
    this.stride = 2 ** Math.ceil(Math.log2(needed));
    this.snapshots = snapshots;
  }

  /** Pictures of a code that each tile has. */
  codes(codesOf: (snapshot: Shown) => Uint8Array, deflate = deflateRuns): Picture[] {
    const step = this.stride;
    return this.snapshots.map((snapshot) => ({
      step,
      columns: Math.ceil(snapshot.width / step),
      data: base64(deflate(subsample(codesOf(snapshot), snapshot.width, step))),
    }));
  }

  /** A field with no more detail than the maps show. A `small` map, of half the page's width, needs less still. */
  reduce({ block, columns, values }: Field, small: boolean): Field {
    const step = Math.max(1, this.stride / block);
    const field = { block: block * step, columns: Math.ceil(columns / step), values: subsample(values, columns, step) };
    return small && field.columns > SMALL_MAP_COLUMNS ? halve(field) : field;
  }

  render(layers: readonly Layer[], uniform: readonly Uniform[] = []): Html {
    const pictures = this.codes(({ types }) => types, deflateTypes);
    const frames = this.snapshots.map(
      ({ time_h, width, height, tile_um, left_um }, index): Frame => ({
        ...{ time_h, width, height, tile_um, left_um },
        types: pictures[index],
      }),
    );
    const figures = layers.map(
      ({ caption, wide, ...drawn }) =>
        html`<figure class="chart map${wide && " wide"}"><h3>${drawn.title}</h3>${jsonScript("map-data", drawn)}${caption && html`<figcaption>${caption}</figcaption>`}</figure>`,
    );
    const values = uniform.map(
      ({ label, texts }) =>
        html`<div><dt>${label}</dt><dd data-texts="${JSON.stringify(texts)}">${texts.at(-1)}</dd></div>`,
    );
    const inWords = html`<h3>The same all through the film</h3><dl class="figures uniform">${values}</dl>`;
    return html`<div class="maps">${jsonScript("map-frames", frames)}<div class="charts">${figures}</div>${values.length > 0 && inWords}</div>`;
  }
}

/** `field` is one that `MapSet.reduce` gave. */
export const pictureOf = ({ block, columns, values }: Field, scale: Scale): Picture => ({
  step: block,
  columns,
  data: base64(deflateRuns(quantise(values, scale))),
});
