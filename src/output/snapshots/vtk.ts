// VTK's XML formats: ImageData with zlib blocks in an appended section, and ParaView's collection of them.
import { endianness } from "node:os";
import { deflateSync } from "node:zlib";
import { blankField, type Field } from "../../model/results.ts";
import type { Scenario } from "../../scenario/types.ts";
import { html } from "../html.ts";
import { hasPersisters, persisterCodes } from "../persisters.ts";
import { deflateRuns, deflateTypes } from "../raster.ts";
import type { Lattice } from "./pad.ts";
import { storedStream } from "./stored.ts";

const BYTE_ORDER = endianness() === "LE" ? "LittleEndian" : "BigEndian";

interface DataArray {
  readonly name: string;
  readonly type: "UInt8" | "Float32";
  readonly parts: readonly Uint8Array[];
}

const bytesOf = (values: Float32Array | Uint32Array): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** The number of blocks, the size of each when inflated, 0 as the last is whole, and the size of each as stored. */
const blockHeader = (blocks: readonly { length: number }[], inflated: number): Uint8Array =>
  bytesOf(Uint32Array.from([blocks.length, inflated, 0, ...blocks.map(({ length }) => length)]));

const codeArray = (name: string, codes: Uint8Array, deflate: (codes: Uint8Array) => Uint8Array): DataArray => {
  const block = deflate(codes);
  return { name, type: "UInt8", parts: [blockHeader([block], codes.length), block] };
};

/** Deflate gains little on floats that differ from tile to tile, and would be the slowest part of the output. */
function tileArray(name: string, values: Float32Array): DataArray {
  const stream = storedStream(values);
  const length = stream.reduce((sum, part) => sum + part.length, 0);
  return { name, type: "Float32", parts: [blockHeader([{ length }], values.byteLength), ...stream] };
}

/** A zlib block holds the tiles at one height, so the heights that a coarse field repeats are deflated once. */
function fieldArray(name: string, field: Field, { width, length = 1, height }: Lattice): DataArray {
  const { block, columns, slices = 1, values } = field;
  if (block === 1) return tileArray(name, values);
  const level = new Float32Array(width * length);
  const deflateLevel = (y: number): Uint8Array => {
    for (let z = 0; z < length; z++) {
      const [row, first] = [level.subarray(z * width, (z + 1) * width), (y / block) * slices + Math.floor(z / block)];
      for (let node = 0; node < columns; node++)
        row.fill(values[first * columns + node], node * block, (node + 1) * block);
    }
    return deflateSync(bytesOf(level), { level: 1, chunkSize: Math.max(1024, level.length >> 2) });
  };
  const blocks: Uint8Array[] = [];
  for (let y = 0; y < height; y++) blocks.push(y % block === 0 ? deflateLevel(y) : blocks[y - 1]);
  return { name, type: "Float32", parts: [blockHeader(blocks, level.byteLength), Buffer.concat(blocks)] };
}

/** Every file of a run has the same arrays, with zeros from before a branch brought one in. */
function arraysOf(snapshot: Lattice, scenario: Scenario): DataArray[] {
  const { types, strains, survival, bound, adaptation } = snapshot;
  const drugs = scenario.drugs.map((drug, index) => ({ ...drug, index }));
  const ofCells = scenario.system === "lattice" ? drugs : [];
  const field = (name: string, values: Field | null | undefined): DataArray =>
    fieldArray(name, values ?? blankField(snapshot), snapshot);
  const common = [
    codeArray("type", types, deflateTypes),
    ...(strains ? [codeArray("strain", strains, deflateRuns)] : []),
    ...(hasPersisters(scenario) ? [codeArray("persister", persisterCodes(snapshot, scenario), deflateRuns)] : []),
    ...(survival ? [tileArray("survival", survival)] : []),
    field("oxygen_mg_l", snapshot.oxygen),
    field("energy", snapshot.energy),
    field("eps_diffused_mg_l", snapshot.eps),
    field("degradation", snapshot.degradation),
  ];
  const more = ofCells.flatMap((drug) => [
    ...(drug.binding ? [field(`${drug.name}_bound_mg_l`, bound?.[drug.index])] : []),
    ...(drug.adaptation ? [field(`${drug.name}_adaptation`, adaptation?.[drug.index])] : []),
  ]);
  // A drug whose array would have another's name is told apart by a prefix.
  const free = drugs.map(({ name, index }) => {
    const isTaken = [...common, ...more].some((array) => array.name === `${name}_mg_l`);
    return field(`${isTaken ? "drug_" : ""}${name}_mg_l`, snapshot.drugs[index]);
  });
  return [...common, ...free, ...more];
}

/**
 * A .vti file in parts, with one VTK cell for each tile and lengths in µm. In space VTK's y runs from front to back
 * and its z up: the axes of a confocal stack, right-handed, and the order in which the tiles are stored.
 */
export function encodeVti(snapshot: Lattice, scenario: Scenario): (string | Uint8Array)[] {
  const { width, length, height, tile_um, left_um, front_um = 0 } = snapshot;
  const arrays = arraysOf(snapshot, scenario);
  let offset = 0;
  const entries = arrays.map(({ name, type, parts }) => {
    const entry = html`        <DataArray type="${type}" Name="${name}" format="appended" offset="${offset}"/>\n`;
    for (const part of parts) offset += part.length;
    return entry;
  });
  const extent = length === undefined ? `0 ${width} 0 ${height} 0 0` : `0 ${width} 0 ${length} 0 ${height}`;
  const head = html`<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt32" compressor="vtkZLibDataCompressor">
  <ImageData WholeExtent="${extent}" Origin="${left_um} ${front_um} 0" Spacing="${tile_um} ${tile_um} ${tile_um}">
    <Piece Extent="${extent}">
      <CellData Scalars="type">
${entries}      </CellData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
   _`;
  return [head.markup, ...arrays.flatMap(({ parts }) => parts), "\n  </AppendedData>\n</VTKFile>\n"];
}

/** The index that makes the files a time series. Its times are in hours. */
export const encodePvd = (files: readonly { time_h: number; name: string }[]): string =>
  html`<?xml version="1.0"?>
<VTKFile type="Collection" version="0.1" byte_order="${BYTE_ORDER}">
  <Collection>
${files.map(({ time_h, name }) => html`    <DataSet timestep="${time_h}" part="0" file="${name}"/>\n`)}  </Collection>
</VTKFile>
`.markup;
