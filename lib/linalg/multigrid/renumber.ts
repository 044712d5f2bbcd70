import { sumsToZero } from "../checks";
import { singularUpToConstant } from "../errors";
import type { SparseMatrix } from "../sparse";
import type { Heap } from "../wasm/heap";

/** Rows are fetched this many at a time, before any is looked at, so that their cache misses overlap. */
const BATCH = 256;

/** Compressed rows in a heap: the addresses of the three arrays. Columns need not be sorted. */
export type HeapRows = [start: number, index: number, values: number];

/**
 * Copies a matrix to the heap with its unknowns in breadth-first order, and returns the new number of each. Neighbours
 * then lie close in memory however the mesh is numbered, and aggregates grow side by side like a crystal. Throws if the
 * rows of a connected piece all sum to zero.
 */
export function renumber(A: SparseMatrix, heap: Heap): { rows: HeapRows; place: Int32Array } {
  const { rows: size, entries, rowStart, columnIndex, values } = A;
  const rows: HeapRows = [heap.newInts(size + 1, 0), heap.allocate(4 * entries), heap.allocate(8 * entries)];
  const queue = heap.allocate(4 * (size + 1));
  const order = heap.intsAt(queue, size + 1);
  const [start, index] = [heap.intsAt(rows[0], size + 1), heap.intsAt(rows[1], entries)];
  const copies = heap.doublesAt(rows[2], entries);
  const place = new Int32Array(size).fill(-1);

  const copyRows = (from: number, to: number): void => {
    for (let k = from; k < to; k++) start[k + 1] = start[k] + rowStart[order[k] + 1] - rowStart[order[k]];
    // The first entries go ahead in a loop with no branch to mispredict, which is what lets the misses overlap.
    for (let k = from; k < to; k++) {
      index[start[k]] = columnIndex[rowStart[order[k]]];
      copies[start[k]] = values[rowStart[order[k]]];
    }
    for (let k = from, q = start[from]; k < to; k++) {
      for (let p = rowStart[order[k]], end = start[k + 1]; q < end; p++, q++) {
        index[q] = columnIndex[p];
        copies[q] = values[p];
      }
    }
  };
  const numberColumns = (from: number, to: number, numbered: number): number => {
    let count = numbered;
    for (let q = start[from], end = start[to]; q < end; q++) {
      const j = index[q];
      if (place[j] < 0) {
        order[count] = j;
        place[j] = count++;
      }
      index[q] = place[j];
    }
    return count;
  };

  for (let root = 0, count = 0; count < size; root++) {
    if (place[root] >= 0) continue;
    let first = count;
    order[count] = root;
    place[root] = count++;
    for (let from = first; from < count; ) {
      const to = Math.min(count, from + BATCH);
      copyRows(from, to);
      count = numberColumns(from, to, count);
      from = to;
    }
    while (first < count && sumsToZero(start, copies, first)) first++;
    if (first === count) throw singularUpToConstant(root);
  }
  heap.free(queue);
  return { rows, place };
}
