import { Unzlib } from "fflate";

/** The compressed bytes that are inflated between two checks of the size. They give at most 1032 times as many. */
const STEP = 1 << 14;

/** The checksum that ends a zlib stream (RFC 1950). */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let p = 0; p < bytes.length; ) {
    for (const end = Math.min(p + 2048, bytes.length); p < end; p++) {
      low += bytes[p];
      high += low;
    }
    low %= 65521;
    high %= 65521;
  }
  return (high << 16) | low;
}

/** Inflates a zlib stream, and says whether it is intact and fills `target` exactly. A longer one is given up at once. */
export function inflateInto(target: Uint8Array, stream: Uint8Array): boolean {
  let filled = 0;
  const inflater = new Unzlib((chunk) => {
    target.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    for (let p = 0; p < stream.length; p += STEP)
      inflater.push(stream.subarray(p, p + STEP), p + STEP >= stream.length);
  } catch {
    // Either the stream is damaged, or `set` found no room for a chunk.
    return false;
  }
  return (
    filled === target.length && adler32(target) === stream.subarray(-4).reduce((sum, byte) => (sum << 8) | byte, 0)
  );
}
