// What a layer's codes stand for, as colours and in words.
import { formatNumber } from "../../client/numbers.ts";
import type { Key } from "../../map.ts";
import { swatchesOf } from "../../paint.ts";
import { NO_VALUE, rampColour, toRgb } from "../../palette.ts";
import { Code } from "../data.ts";

const shareOf = (code: number): number => (code - Code.low) / (Code.high - Code.low);

/** Red, green, blue and opacity for each code. The fluid is clear. */
export function paletteOf(key: Key): Uint8Array {
  const palette = new Uint8Array(4 * 256);
  const set = (code: number, rgb: number[]): void => palette.set([...rgb, 255], 4 * code);
  if ("classes" in key) for (const { code, colour } of key.classes) set(code, toRgb(colour));
  else {
    set(Code.noValue, toRgb(NO_VALUE));
    for (let code: number = Code.low; code <= Code.high; code++) set(code, rampColour(shareOf(code)));
  }
  return palette;
}

export function describe(key: Key, code: number): string {
  if (code === Code.fluid) return "fluid";
  if ("classes" in key) return key.classes.find((entry) => entry.code === code)?.label ?? "";
  if (code === Code.noValue) return swatchesOf(key)[0].label;
  const { low, high, log, label } = key;
  const share = shareOf(Math.max(code, Code.low + 1));
  const value = log ? low * (high / low) ** share : low + share * (high - low);
  return `${label} is ${code === Code.low ? "under" : "about"} ${formatNumber(Number(value.toPrecision(2)))}`;
}
