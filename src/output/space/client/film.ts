// The film as the reader has chosen to see it: one layer at one time, with three sections through one sample.

import { timeLabel } from "../../client/numbers.ts";
import { unpack } from "../../client/unpack.ts";
import type { MapAxis } from "../../map.ts";
import type { Grid, Layer, SpaceData } from "../data.ts";

function codesIn(packed: string): Uint8Array {
  const codes = unpack(packed);
  for (let at = 1; at < codes.length; at++) codes[at] += codes[at - 1];
  return codes;
}

export class Film {
  readonly data: SpaceData;
  readonly grid: Grid;
  layer: Layer;
  frame: number;
  /** The sample where the sections cross. */
  readonly crossing: number[];
  /** One frame of the heights and one of another layer. All of them would not fit in a phone's memory. */
  readonly #unpacked = new Map<boolean, { packed: string; codes: Uint8Array }>();

  constructor(data: SpaceData) {
    this.data = data;
    this.grid = data.grid;
    this.layer = data.layers[0];
    this.frame = data.times_h.length - 1;
    this.crossing = [...data.start];
  }

  codes(layer = this.layer): Uint8Array {
    const [slot, packed] = [layer === this.data.heights, layer.frames[this.frame]];
    const known = this.#unpacked.get(slot);
    const codes = known?.packed === packed ? known.codes : codesIn(packed);
    this.#unpacked.set(slot, { packed, codes });
    return codes;
  }

  /** From one sample to the next along each axis, in `codes`. */
  get strides(): number[] {
    const [columns, slices] = this.grid.counts;
    return [1, columns, columns * slices];
  }

  get time(): string {
    return timeLabel(this.data.times_h[this.frame]);
  }

  /** The box's two ends along an axis, in µm. */
  span(axis: number): [number, number] {
    const { origin_um, counts, steps, tile_um } = this.grid;
    return [origin_um[axis], origin_um[axis] + counts[axis] * steps[axis] * tile_um];
  }

  axis(axis: number, remark = ""): MapAxis {
    return { label: `${["x", "y", "Height"][axis]} (µm)${remark}`, span: this.span(axis) };
  }

  /** In µm, the centre of the tile that a section goes through. */
  position(axis: number): string {
    const { origin_um, steps, tile_um } = this.grid;
    const microns = origin_um[axis] + (this.crossing[axis] * steps[axis] + 0.5) * tile_um;
    return `${Number(microns.toPrecision(7))} µm`.replace("-", "−");
  }
}
