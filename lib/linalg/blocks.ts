import { solveDense } from "../numeric/dense";
import { COARSER } from "./memory";
import { largestMagnitude } from "./residual";
import { SparseMatrix } from "./sparse";
import { Heap, requireAddressable } from "./wasm/heap";

// The matrices here store whole blocks of `size` x `size` entries, as those of a discontinuous space do.

/** Adds `factor` A x to `out`. */
export type Product = (x: Float64Array, out: Float64Array, factor: number) => void;

/** The kernel takes this many blocks at a time. */
const LANES = 8;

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

/** The places, `size * i + j`, of a family's entries. */
function placesOf({ needed }: Family): number[] {
  return [...needed.keys()].filter((k) => needed[k] === 1);
}

function groupsOf({ blocks }: Family): number {
  return Math.ceil(blocks.length / 2 / LANES);
}

/** Copies a family to the heap. Returns the arguments of the kernel `addBlockProducts` that describe it. */
function storeFamily(heap: Heap, A: SparseMatrix, size: number, family: Family): number[] {
  const { blocks } = family;
  const [places, groups] = [placesOf(family), groupsOf(family)];
  const [rowOf, columnOf] = [places.map((place) => Math.floor(place / size)), places.map((place) => place % size)];
  const [rows, columns] = [[...new Set(rowOf)], [...new Set(columnOf)]];
  // The last group is filled up with blocks of zeros, which lie past the ends of the vectors.
  const corners = new Int32Array(2 * LANES * groups).fill(A.rows);
  const address = heap.newDoubles(LANES * groups * places.length);
  const entries = heap.doublesAt(address, LANES * groups * places.length);
  for (let b = 0; 2 * b < blocks.length; b++) {
    const row = blocks[2 * b];
    const at = blocks[2 * b + 1];
    const stride = A.rowStart[row + 1] - A.rowStart[row];
    const lane = b % LANES;
    corners[2 * (b - lane) + lane] = row;
    corners[2 * (b - lane) + lane + LANES] = A.columnIndex[at];
    const first = 2 * places.length * (groups * (lane >> 1) + Math.floor(b / LANES)) + (lane & 1);
    for (let k = 0; k < places.length; k++) entries[first + 2 * k] = A.values[at + stride * rowOf[k] + columnOf[k]];
  }
  return [
    groups,
    heap.copyInts(corners),
    address,
    rows.length,
    heap.copyInts(rows),
    columns.length,
    heap.copyInts(columns),
    heap.copyInts([...rows.map((i) => rowOf.indexOf(i)), places.length]),
    heap.copyInts(columnOf.map((j) => columns.indexOf(j))),
  ];
}

/**
 * Prepares square matrices of blocks, all of one order, for many products. The block between two cells is mostly zeros,
 * since few basis functions have a trace on their facet. So blocks are sorted by where their entries lie, and those of
 * a kind are multiplied side by side, without their zeros.
 */
export function blockProducts(matrices: readonly SparseMatrix[], size: number): Product[] {
  const { rows } = matrices[0];
  const sorted = matrices.map((A) => families(A, size));
  // The entries and corners of the blocks and of one group more, which covers the places, and the gaps between arrays.
  const bytesOf = (family: Family): number => 8 * LANES * (groupsOf(family) + 1) * (placesOf(family).length + 1) + 512;
  const bytes = sorted.flat().reduce((sum, family) => sum + bytesOf(family), 16 * rows + 80 * size + 512);
  requireAddressable(bytes, `the operator of ${rows} unknowns`, COARSER);
  const heap = new Heap(bytes);
  const [gathered, source, target] = [LANES * size, rows + size, rows + size].map((count) => heap.newDoubles(count));
  return matrices.map((A, m) => {
    const stored = sorted[m].map((family) => storeFamily(heap, A, size, family));
    return productIn(heap, stored, gathered, source, target);
  });
}

/** Apart from the set-up, so that a product does not keep the matrices alive. */
function productIn(heap: Heap, stored: number[][], gathered: number, source: number, target: number): Product {
  return (x, out, factor) => {
    heap.doubles.set(x, source / 8);
    heap.doubles.set(out, target / 8);
    for (const family of stored) heap.kernels.addBlockProducts(...family, gathered, source, target, factor);
    out.set(heap.doublesAt(target, out.length));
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
