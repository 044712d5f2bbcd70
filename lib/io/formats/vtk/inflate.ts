import { Unzlib, unzlibSync } from "fflate";

/** The compressed bytes that are inflated between two checks of the size: more than one of VTK's blocks takes. */
const STEP = 40_000;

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

/** Returns the number of bytes put in `target`, and throws a RangeError as soon as there are too many. */
function inflate(target: Uint8Array, stream: Uint8Array): number {
  let filled = 0;
  const append = (chunk: Uint8Array): void => {
    target.set(chunk, filled);
    filled += chunk.length;
  };
  // This is quicker for VTK's small blocks. It drops what has no room, so one spare byte shows an excess.
  if (stream.length <= STEP) append(unzlibSync(stream, { out: new Uint8Array(target.length + 1) }));
  else {
    const inflater = new Unzlib(append);
    for (let p = 0; p < stream.length; p += STEP) {
      inflater.push(stream.subarray(p, p + STEP), p + STEP >= stream.length);
    }
  }
  return filled;
}

/** Inflates a zlib stream, and says whether it is intact and fills `target` exactly. */
export function inflateInto(target: Uint8Array, stream: Uint8Array): boolean {
  try {
    if (inflate(target, stream) !== target.length) return false;
  } catch {
    return false;
  }
  return adler32(target) === stream.subarray(-4).reduce((sum, byte) => (sum << 8) | byte, 0);
}
