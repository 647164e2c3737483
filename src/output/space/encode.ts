// As much of a film in space as a page can hold.
import type { Result, Space } from "../../model/results.ts";
import { spread } from "../curves.ts";
import { base64, deflateRuns } from "../raster.ts";
import { columnHeights } from "../snapshots/above.ts";
import type { Grid, Layer, SpaceData } from "./data.ts";
import { rampCodes, type Source, sampleCodes, sourcesOf } from "./layers.ts";
import { boxAround, type Frame, gridOver, sampleHeights, startOf } from "./sample.ts";

/** Characters of base64. The scripts, charts and scenario have the rest of 15 MB. */
const MOST_CHARACTERS = 10_000_000;
/** Samples along an axis, which any WebGL 2 device in use can hold; in one frame; and in all frames of all layers. */
const MOST_SAMPLES = { side: 1024, frame: 2 ** 23, all: 2 ** 26 };
/** Times are dropped before a frame has fewer samples than this, but only down to so many. */
const FEWEST = { samples: 2 ** 19, times: 7 };

/** Neighbours are alike, so their differences deflate better than they do. */
function pack(codes: Uint8Array): string {
  const differences = new Uint8Array(codes.length);
  differences[0] = codes[0];
  for (let at = 1; at < codes.length; at++) differences[at] = codes[at] - codes[at - 1];
  return base64(deflateRuns(differences));
}

function chooseTimes(all: readonly Space[], layers: number): readonly Space[] {
  const samples = Math.min(FEWEST.samples, all[all.length - 1].types.length);
  return spread(all, Math.max(FEWEST.times, Math.floor(MOST_SAMPLES.all / (layers * samples))));
}

function heightSource(frames: readonly Frame[], top_um: number): Source {
  const key = { label: "Height of the film (µm)", over: "film", low: 0, high: top_um } as const;
  const codes: Source["codes"] = (frame, grid) => {
    const heights = sampleHeights(frames[frame], grid);
    return rampCodes(heights, key, Uint8Array.from(heights, Math.sign));
  };
  return { title: "Height", key, codes };
}

/** Undefined as soon as they prove too large. The last frame goes first, since it is mostly the fullest. */
function packLayers(sources: readonly Source[], spaces: readonly Space[], grid: Grid): Layer[] | undefined {
  const layers = sources.map(({ title, key }) => ({ title, key, frames: [] as string[] }));
  let characters = 0;
  for (let frame = spaces.length - 1; frame >= 0; frame--) {
    const types = sampleCodes(spaces[frame].types, spaces[frame], grid);
    for (const [index, source] of sources.entries()) {
      const packed = pack(source.codes(frame, grid, types));
      layers[index].frames.unshift(packed);
      characters += packed.length;
    }
    // Each frame to come is taken to be at least half the size of those so far.
    if (characters * (1 + frame / 2 / (spaces.length - frame)) > MOST_CHARACTERS) return undefined;
  }
  return layers;
}

const samplesIn = ({ counts }: Grid): number => counts[0] * counts[1] * counts[2];

export function encodeSpace({ snapshots, scenario }: Result): SpaceData {
  const all = snapshots.flatMap(({ space }) => space ?? []);
  const makers = sourcesOf(all, scenario);
  const spaces = chooseTimes(all, makers.length);
  const frames = spaces.map((space): Frame => ({ space, heights: columnHeights(space) }));
  const [box, { tile_um }] = [boxAround(frames), spaces[0]];
  const sources = [heightSource(frames, box.size[2] * tile_um), ...makers.map((make) => make(spaces))];
  let most = Math.min(MOST_SAMPLES.frame, MOST_SAMPLES.all / (makers.length * spaces.length));
  for (let side = MOST_SAMPLES.side; ; side--) {
    const grid = gridOver(box, side, tile_um);
    if (samplesIn(grid) > most) continue;
    const [heights, ...layers] = packLayers(sources, spaces, grid) ?? [];
    most = samplesIn(grid) / 1.5;
    if (!heights) continue;
    const { space } = frames.findLast((frame) => frame.heights.some(Boolean)) ?? frames[0];
    const start = startOf(sampleCodes(space.types, space, grid), grid);
    return { grid, times_h: spaces.map(({ time_h }) => time_h), start, layers, heights };
  }
}
