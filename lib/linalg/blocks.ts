import { solveDense } from "../numeric/dense";
import { generate } from "../numeric/generate";
import { largestMagnitude } from "./residual";
import { SparseMatrix } from "./sparse";

// The matrices here store whole blocks of `size` x `size` entries, as those of a discontinuous space do.

/** Adds `factor` A x to `out`. */
export type Product = (x: Float64Array, out: Float64Array, factor: number) => void;

/** Code for larger blocks is too long to be optimised. */
const LARGEST_BLOCK = 36;

/** An entry below this share of the largest in its block is the rounding error of a zero. */
const NEGLIGIBLE = 2e-15;

/** Blocks whose entries lie in the same rows and columns. */
interface Family {
  /** Whether entry (i, j), at `size * i + j`, is needed in any of them. */
  readonly needed: Uint8Array;
  /** For each, its first row and the position of its first entry in the matrix. */
  readonly blocks: number[];
}

function readBlock({ rowStart, values }: SparseMatrix, size: number, row: number, at: number, out: Float64Array): void {
  const stride = rowStart[row + 1] - rowStart[row];
  for (let i = 0, k = 0; i < size; i++) for (let j = 0; j < size; j++) out[k++] = values[at + stride * i + j];
}

function families(A: SparseMatrix, size: number): Family[] {
  const found = new Map<string, Family>();
  const block = new Float64Array(size * size);
  const bits = Array.from({ length: size }, (_, i) => 2 ** i);
  const [rows, columns] = [new Float64Array(size), new Float64Array(size)];
  for (let row = 0; row < A.rows; row += size) {
    for (let at = A.rowStart[row]; at < A.rowStart[row + 1]; at += size) {
      readBlock(A, size, row, at, block);
      const least = NEGLIGIBLE * largestMagnitude(block);
      for (let i = 0; i < size; i++) rows[i] = columns[i] = 0;
      for (let i = 0, k = 0; i < size; i++) {
        for (let j = 0; j < size; j++) if (Math.abs(block[k++]) > least) rows[i] = columns[j] = 1;
      }
      let [rowBits, columnBits] = [0, 0];
      for (let i = 0; i < size; i++) {
        rowBits += bits[i] * rows[i];
        columnBits += bits[i] * columns[i];
      }
      const key = `${rowBits} ${columnBits}`;
      const family = found.get(key) ?? { needed: new Uint8Array(block.length), blocks: [] };
      found.set(key, family);
      for (let k = 0; k < block.length; k++) if (Math.abs(block[k]) > least) family.needed[k] = 1;
      family.blocks.push(row, at);
    }
  }
  return [...found.values()];
}

/** The loop over blocks with entries at these `places`. `corners` holds the first row and column of each block. */
function kernel(
  places: readonly number[],
  size: number,
): (corners: Int32Array, a: Float64Array, ...rest: Parameters<Product>) => void {
  const sums: string[][] = Array.from({ length: size }, () => []);
  places.forEach((place, k) => {
    sums[Math.floor(place / size)].push(`a[p + ${k}] * x${place % size}`);
  });
  const reads = [...new Set(places.map((place) => place % size))].map((j) => `const x${j} = x[column + ${j}];`);
  const writes = sums.flatMap((terms, i) =>
    terms.length ? `out[row + ${i}] += factor * (${terms.join(" + ")});` : [],
  );
  return generate(`function blockProduct(corners, a, x, out, factor) {
    for (let b = 0, p = 0; b < corners.length; b += 2, p += ${places.length}) {
      const row = corners[b], column = corners[b + 1];
      ${[...reads, ...writes].join("\n")}
    }
  }`);
}

function familyProduct(A: SparseMatrix, size: number, { needed, blocks }: Family): Product {
  const places = [...needed.keys()].filter((k) => needed[k] === 1);
  const corners = Int32Array.from(blocks);
  const entries = new Float64Array((places.length * blocks.length) / 2);
  const block = new Float64Array(size * size);
  for (let b = 0, p = 0; b < blocks.length; b += 2) {
    readBlock(A, size, blocks[b], blocks[b + 1], block);
    for (let k = 0; k < places.length; k++) entries[p++] = block[places[k]];
    corners[b + 1] = A.columnIndex[blocks[b + 1]];
  }
  const run = kernel(places, size);
  return (x, out, factor) => run(corners, entries, x, out, factor);
}

/**
 * Prepares a matrix of blocks for many products. The block between two cells is mostly zeros, since few basis functions
 * have a trace on their facet. So blocks are sorted by where their entries lie, and each kind gets a loop written out.
 */
export function blockProduct(A: SparseMatrix, size: number): Product {
  if (size > LARGEST_BLOCK) {
    const image = new Float64Array(A.rows);
    return (x, out, factor) => {
      A.apply(x, image);
      for (let i = 0; i < image.length; i++) out[i] += factor * image[i];
    };
  }
  const parts = families(A, size).map((family) => familyProduct(A, size, family));
  return (x, out, factor) => {
    for (const part of parts) part(x, out, factor);
  };
}

/** The inverse of a matrix that has blocks on its diagonal only. */
export function invertBlocks(A: SparseMatrix, size: number): SparseMatrix {
  const values = new Float64Array(A.entries);
  const block = new Float64Array(size * size);
  for (let row = 0; row < A.rows; row += size) {
    readBlock(A, size, row, A.rowStart[row], block);
    const inverse = values.subarray(size * row, size * (row + size));
    for (let i = 0; i < size; i++) inverse[(size + 1) * i] = 1;
    if (!solveDense(block, size, inverse, size)) {
      throw new Error(`the matrix of cell ${row / size} is singular; check the mesh for a flat cell`);
    }
  }
  return new SparseMatrix(A.rows, A.columns, A.rowStart, A.columnIndex, values);
}
