import { type Snapshot, TileType } from "../results.ts";

/** min over x′ of (x − x′)² + squares[x′], by the lower envelope of those parabolas (Felzenszwalb and Huttenlocher). */
function layersOfRow(upright: Uint16Array, squares: Float64Array, apexes: Int32Array, starts: Float64Array): void {
  const width = upright.length;
  for (let x = 0; x < width; x++) squares[x] = upright[x] * upright[x];
  let last = 0;
  apexes[0] = 0;
  starts[0] = Number.NEGATIVE_INFINITY;
  for (let x = 1; x < width; x++) {
    let crossing: number;
    do {
      const apex = apexes[last];
      crossing = (squares[x] + x * x - squares[apex] - apex * apex) / (2 * (x - apex));
    } while (crossing <= starts[last] && last-- > 0);
    apexes[++last] = x;
    starts[last] = crossing;
  }
  for (let x = width - 1; x >= 0; x--) {
    while (starts[last] > x) last--;
    const apex = apexes[last];
    upright[x] = Math.sqrt((x - apex) * (x - apex) + squares[apex]) + 0.5;
  }
}

function countDown(layers: Uint16Array, types: Uint8Array, start: number, width: number): void {
  const { fluid } = TileType;
  for (let place = start; place < start + width; place++)
    if (types[place] !== fluid) layers[place] = layers[place + width] + 1;
}

/** For fluid below an overhang. */
function countUp(layers: Uint16Array, start: number, width: number): void {
  for (let place = start; place < start + width; place++)
    layers[place] = Math.min(layers[place], layers[place - width] + 1);
}

/** For each tile, the distance to the nearest fluid tile, rounded: 0 in the fluid and 1 in the outer layer. */
export function depthLayers({ width, height, types }: Pick<Snapshot, "width" | "height" | "types">): Uint16Array {
  const layers = new Uint16Array(width * height);
  // The top row is always fluid.
  for (let y = height - 2; y >= 0; y--) countDown(layers, types, y * width, width);
  for (let y = 1; y < height; y++) countUp(layers, y * width, width);
  const [squares, apexes, starts] = [new Float64Array(width), new Int32Array(width), new Float64Array(width)];
  for (let y = 0; y < height; y++) layersOfRow(layers.subarray(y * width, (y + 1) * width), squares, apexes, starts);
  return layers;
}
