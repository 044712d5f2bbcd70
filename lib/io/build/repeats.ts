import { indicesWhere } from "../../mesh/topology";

/** A hash of each row, with a seed of its own, so that no file can be made to collide on purpose. */
function hashRows(words: Int32Array, width: number): Int32Array {
  const hashes = new Int32Array(words.length / width);
  const seed = (Math.random() * 2 ** 31) | 0;
  for (let row = 0; row < hashes.length; row++) {
    let hash = seed;
    for (let p = width * row; p < width * (row + 1); p++) {
      hash = Math.imul(hash ^ words[p], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    hashes[row] = hash ^ (hash >>> 13);
  }
  return hashes;
}

/** The rows whose hash starts like another's: all repeats, and about a tenth of the rest. Its bits stay in the cache. */
function suspectRows(hashes: Int32Array): Int32Array {
  const shift = Math.max(1, Math.clz32(hashes.length | 4) - 3);
  const [once, twice] = [0, 1].map(() => new Int32Array(2 ** (27 - shift)));
  for (let row = 0; row < hashes.length; row++) {
    const place = hashes[row] >>> shift;
    twice[place >> 5] |= once[place >> 5] & (1 << (place & 31));
    once[place >> 5] |= 1 << (place & 31);
  }
  return indicesWhere(hashes.length, (row) => {
    const place = hashes[row] >>> shift;
    return (twice[place >> 5] & (1 << (place & 31))) !== 0;
  });
}

/** For each row of a table of 32-bit words, `width` to a row, the first row that equals it; `undefined` if all differ. */
export function firstEqualRows(words: Int32Array, width: number): Int32Array | undefined {
  const count = words.length / width;
  const hashes = hashRows(words, width);
  const suspects = suspectRows(hashes);
  const mask = 2 ** Math.ceil(Math.log2(2 * suspects.length + 1)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  let first: Int32Array | undefined;
  for (const row of suspects) {
    let slot = hashes[row] & mask;
    for (; slots[slot] >= 0; slot = (slot + 1) & mask) {
      let i = 0;
      while (i < width && words[width * row + i] === words[width * slots[slot] + i]) i++;
      if (i === width) break;
    }
    if (slots[slot] < 0) slots[slot] = row;
    else {
      first ??= new Int32Array(count).map((_, other) => other);
      first[row] = slots[slot];
    }
  }
  return first;
}

/** For each point of `dim` coordinates, the first at exactly the same place; `undefined` if no two coincide. */
export function firstEqualPoints(points: Float64Array, dim: number): Int32Array | undefined {
  const unsigned = new Float64Array(points.length);
  // Adding zero turns -0 into 0.
  for (let p = 0; p < points.length; p++) unsigned[p] = points[p] + 0;
  return firstEqualRows(new Int32Array(unsigned.buffer), 2 * dim);
}

/** For each cell of `corners` vertices, the first with the same ones in any order; `undefined` if all differ. */
export function firstEqualCells(cells: Int32Array, corners: number): Int32Array | undefined {
  const sorted = cells.slice();
  for (let from = 0; from < sorted.length; from += corners) {
    for (let p = from + 1; p < from + corners; p++) {
      const vertex = sorted[p];
      let q = p;
      for (; q > from && sorted[q - 1] > vertex; q--) sorted[q] = sorted[q - 1];
      sorted[q] = vertex;
    }
  }
  return firstEqualRows(sorted, corners);
}
