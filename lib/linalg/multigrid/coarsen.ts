import { inverse } from "../ordering/graph";
import { accumulate, type SparseMatrix } from "../sparse";
import type { Heap } from "../wasm/heap";
import type { HeapRows } from "./renumber";

/** A coupling is strong if it is at least this share of the strongest in its row. */
const STRENGTH = 0.25;
/**
 * 4/3 over the spectral radius of D^-1 A, which is at most 2 for the filtered matrix and near 1.5 for a Galerkin
 * product.
 */
const FINE_DAMPING = 2 / 3;
const COARSE_DAMPING = 0.9;

/** A prolongation, with weights in single precision, and its number of columns. */
interface Prolongation {
  rows: HeapRows;
  coarseSize: number;
}

/**
 * Runs a kernel over `size` rows in pieces. An engine optimises WebAssembly between calls and never during one, so a
 * single long call would stay in its slow first tier.
 */
export function inPieces(size: number, run: (from: number, to: number) => void): void {
  const piece = 4096;
  for (let from = 0; from < size; from += piece) run(from, Math.min(size, from + piece));
}

/** The number of entries in the first `size` rows. */
export function entriesOf(heap: Heap, [start]: HeapRows, size: number): number {
  return heap.ints[start / 4 + size];
}

/**
 * Groups the unknowns into aggregates and smooths their indicator functions. `pull` and `seeded` come from
 * `measureRows`.
 */
export function smoothedAggregation(
  heap: Heap,
  A: HeapRows,
  size: number,
  pull: number,
  seeded: number,
  depth: number,
): Prolongation {
  const { kernels } = heap;
  const damping = depth === 0 ? FINE_DAMPING : COARSE_DAMPING;
  const aggregates = heap.allocate(4 * size);
  let coarseSize = 0;
  inPieces(size, (from, to) => {
    coarseSize = kernels.seedAggregates(from, to, ...A, pull, STRENGTH, seeded, coarseSize);
  });
  inPieces(size, (from, to) => {
    coarseSize = kernels.completeAggregates(from, to, ...A, pull, STRENGTH, seeded, aggregates, coarseSize);
  });
  const slot = heap.newInts(coarseSize, -1);
  const capacity = entriesOf(heap, A, size) + 1;
  const P: HeapRows = [heap.newInts(size + 1, 0), heap.allocate(4 * capacity), heap.allocate(4 * capacity)];
  inPieces(size, (from, to) =>
    kernels.smoothProlongation(from, to, ...A, pull, STRENGTH, damping, aggregates, slot, ...P),
  );
  heap.free(aggregates, slot);
  return { rows: resized(heap, P, 4, entriesOf(heap, P, size), entriesOf(heap, P, size)), coarseSize };
}

/**
 * Copies a given prolongation to the heap, with row i in place `place[i]` and its nonzero columns numbered as they
 * come.
 */
export function givenProlongation(heap: Heap, P: SparseMatrix, place: Int32Array): Prolongation {
  const rows: HeapRows = [heap.newInts(P.rows + 1, 0), heap.allocate(4 * P.entries), heap.allocate(4 * P.entries)];
  const [start, index] = [heap.intsAt(rows[0], P.rows + 1), heap.intsAt(rows[1], P.entries)];
  const weights = heap.floatsAt(rows[2], P.entries);
  const order = inverse(place);
  const coarsePlace = new Int32Array(P.columns).fill(-1);
  let coarseSize = 0;
  for (let k = 0, q = 0; k < P.rows; start[++k] = q) {
    for (let p = P.rowStart[order[k]]; p < P.rowStart[order[k] + 1]; p++) {
      if (P.values[p] === 0) continue;
      if (coarsePlace[P.columnIndex[p]] < 0) coarsePlace[P.columnIndex[p]] = coarseSize++;
      index[q] = coarsePlace[P.columnIndex[p]];
      weights[q++] = P.values[p];
    }
  }
  return { rows, coarseSize };
}

/**
 * The coarse matrix P^T A P. It is summed in double precision from the rounded weights, so their rounding costs
 * nothing.
 */
export function galerkinProduct(
  heap: Heap,
  A: HeapRows,
  size: number,
  { rows: P, coarseSize }: Prolongation,
): HeapRows {
  const R = transposed(heap, P, size, coarseSize);
  const fine = [heap.newDoubles(size), heap.newInts(size, -1), heap.allocate(4 * (size + 1))];
  const coarse = [heap.newDoubles(coarseSize), heap.newInts(coarseSize, -1)];
  let capacity = 12 * coarseSize;
  let C: HeapRows = [heap.newInts(coarseSize + 1, 0), heap.allocate(4 * capacity), heap.allocate(8 * capacity)];
  inPieces(coarseSize, (from, to) => {
    for (let row = from; ; ) {
      row = heap.kernels.galerkinRows(row, to, ...R, ...A, ...P, ...C, capacity, ...fine, ...coarse, coarseSize);
      if (row === to) break;
      const entries = entriesOf(heap, C, row);
      capacity = Math.ceil(1.1 * Math.min(4 * capacity, (entries * coarseSize) / row) + 2 * coarseSize);
      C = resized(heap, C, 8, capacity, entries);
    }
  });
  heap.free(...R, ...fine, ...coarse);
  return resized(heap, C, 8, entriesOf(heap, C, coarseSize), entriesOf(heap, C, coarseSize));
}

/** A prolongation entry by entry: their number, and the addresses of their weights, rows and columns. */
export interface Triplets {
  entries: number;
  weights: number;
  rows: number;
  columns: number;
}

/** Turns the compressed rows of a prolongation into triplets. */
export function asTriplets(heap: Heap, P: HeapRows, size: number): Triplets {
  const [start, columns, weights] = P;
  const entries = entriesOf(heap, P, size);
  const rows = heap.allocate(4 * entries);
  inPieces(size, (from, to) => heap.kernels.listRows(from, to, start, rows));
  heap.free(start);
  return { entries, weights, rows, columns };
}

function transposed(heap: Heap, P: HeapRows, size: number, coarseSize: number): HeapRows {
  const entries = entriesOf(heap, P, size);
  const R: HeapRows = [heap.newInts(coarseSize + 2, 0), heap.allocate(4 * entries), heap.allocate(4 * entries)];
  // Counts go two places up and their sums serve as cursors one place up, where they end as the rows' starts.
  inPieces(entries, (from, to) => heap.kernels.countColumns(from, to, P[1], R[0] + 8));
  accumulate(heap.intsAt(R[0], coarseSize + 2));
  inPieces(size, (from, to) => heap.kernels.transposeRows(from, to, ...P, R[0] + 4, R[1], R[2]));
  return R;
}

function resized(
  heap: Heap,
  [start, index, values]: HeapRows,
  valueBytes: number,
  capacity: number,
  kept: number,
): HeapRows {
  return [
    start,
    heap.reallocate(index, 4 * capacity, 4 * kept),
    heap.reallocate(values, valueBytes * capacity, valueBytes * kept),
  ];
}
