// Pictures of a film in layers: depth against time.

import { sampleAt } from "../../model/record/layers.ts";
import { type LayerRecord, type Result, TileType } from "../../model/results.ts";
import { type Html, html } from "../html.ts";
import { type Layer, type MapAxes, MapSet, pictureOf } from "../map.ts";
import { scaleFor } from "../raster.ts";
import { UNIFORM_WITHIN } from "./uniform.ts";

const COLUMNS = 480;
const ROWS = 240;
/** µm. In a higher film the top, where most happens, is given more of the picture. */
const EVEN_UP_TO = 400;

const heightOf = ({ top_um }: LayerRecord): number => top_um[top_um.length - 1];

/** The record nearest in time to the middle of each column. */
function recordsByColumn(records: readonly LayerRecord[]): LayerRecord[] {
  const [start, end] = [records[0].time_h, records[records.length - 1].time_h];
  let at = 0;
  return Array.from({ length: COLUMNS }, (_, column) => {
    const time = start + ((end - start) * (column + 0.5)) / COLUMNS;
    while (at + 1 < records.length && records[at].time_h + records[at + 1].time_h < 2 * time) at++;
    return records[at];
  });
}

/** Whether a picture of the drug would only repeat its dosing. */
function isEven(records: readonly LayerRecord[], drug: number): boolean {
  const ranges = records.map(({ drugs }) => [Math.min(...drugs[drug]), Math.max(...drugs[drug])]);
  const peak = Math.max(...ranges.map(([, most]) => most));
  return ranges.every(([least, most]) => most - least <= UNIFORM_WITHIN * peak);
}

export function depthAgainstTime(records: readonly LayerRecord[], { drugs }: Result["scenario"]): Html {
  const deepest = Math.max(...records.map(heightOf));
  const power = deepest > EVEN_UP_TO ? 2 : 1;
  const columns = recordsByColumn(records);
  const types = new Uint8Array(COLUMNS * ROWS);
  const paint = (of: (record: LayerRecord) => Float32Array): Float32Array =>
    new Float32Array(COLUMNS * ROWS).map((_, pixel) => {
      const record = columns[pixel % COLUMNS];
      const height = heightOf(record) - deepest * (1 - (Math.floor(pixel / COLUMNS) + 0.5) / ROWS) ** power;
      if (height < 0) return 0;
      types[pixel] = TileType.active;
      return sampleAt(record.top_um, of(record), height);
    });
  const axes: MapAxes = [
    { label: "Time (h)", span: [records[0].time_h, records[records.length - 1].time_h] },
    {
      label: `Depth from the surface (µm)${power > 1 ? ", on a square-root scale" : ""}`,
      span: [deepest, 0],
      root: power,
    },
  ];
  const layer = (title: string, label: string, mayBeLog: boolean, of: (record: LayerRecord) => Float32Array): Layer => {
    const values = paint(of);
    const key = { label, over: "film", ...scaleFor([values], mayBeLog) } as const;
    return { title, key, axes, pictures: [pictureOf({ block: 1, columns: COLUMNS, values }, key)] };
  };
  const layers = [
    {
      ...layer("Live share", "Live share of the film", true, ({ live }) => live),
      wide: true,
      caption: "The surface is at the top, and the lower edge of the colours is the base of the film.",
    },
    layer("Oxygen", "Oxygen (mg/l)", true, ({ oxygen }) => oxygen),
    ...drugs.flatMap(({ name, binding }, drug) =>
      isEven(records, drug)
        ? []
        : layer(name, `${binding ? "Free " : ""}${name} (mg/l)`, false, (record) => record.drugs[drug]),
    ),
  ];
  const even = drugs.filter((_, drug) => isEven(records, drug)).map(({ name }) => name);
  const inWords = html`<p>The level of ${even.join(" and of ")} is the same at every depth, to within ${100 * UNIFORM_WITHIN}% of its peak.</p>`;
  const maps = new MapSet([{ time_h: 0, width: COLUMNS, height: ROWS, tile_um: 1, left_um: 0, types }]);
  return html`${maps.render(layers)}${even.length > 0 && inWords}`;
}
