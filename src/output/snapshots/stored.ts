// A zlib stream (RFC 1950) that compresses nothing, as views of the data. It is ours because zlib's own level 0 copies
// every field, and the checksums on npm go byte by byte: either would be a fifth of the time that a run takes to write.

/** The most whole floats that one stored block of a deflate stream holds. */
const BLOCK_BYTES = 0xfffc;
const MODULUS = 65521;
/** Bytes after which Adler's second sum could pass 2³¹. */
const SUM_BYTES = 2048;

/** Adler-32, a word at a time: bytes b₀…b₃ add Σb to the first sum, and 4·first + 4b₀ + 3b₁ + 2b₂ + b₃ to the second. */
function addToSums(sums: Int32Array, data: DataView, start: number, end: number): void {
  let first = sums[0];
  let second = sums[1];
  for (let at = start; at < end; at += 4) {
    const word = data.getInt32(at, true);
    // Two bytes each, 16 bits apart, so that the upper half of a product is their weighted sum.
    const even = word & 0xff00ff;
    const odd = (word >> 8) & 0xff00ff;
    second += 4 * first + ((Math.imul(even, 0x40002) + Math.imul(odd, 0x30001)) >>> 16);
    first += Math.imul(even + odd, 0x10001) >>> 16;
  }
  sums[0] = first % MODULUS;
  sums[1] = second % MODULUS;
}

export function storedStream({ buffer, byteOffset, byteLength }: Float32Array): Uint8Array[] {
  const parts: Uint8Array[] = [Uint8Array.of(0x78, 0x01)];
  for (let start = 0; start < byteLength; start += BLOCK_BYTES) {
    const size = Math.min(BLOCK_BYTES, byteLength - start);
    const head = Uint8Array.of(Number(start + size === byteLength), size, size >> 8, ~size, ~size >> 8);
    parts.push(head, new Uint8Array(buffer, byteOffset + start, size));
  }
  const [sums, data] = [Int32Array.of(1, 0), new DataView(buffer, byteOffset, byteLength)];
  for (let at = 0; at < byteLength; at += SUM_BYTES) addToSums(sums, data, at, Math.min(at + SUM_BYTES, byteLength));
  return [...parts, Uint8Array.of(sums[1] >> 8, sums[1], sums[0] >> 8, sums[0])];
}
