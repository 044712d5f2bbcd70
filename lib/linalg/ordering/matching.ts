import { singularAt } from "../errors";
import { SparseMatrix } from "../sparse";

const NONE = -1;

/**
 * An order of the rows that leaves no zero on the diagonal: entry j is the row to put in place j. Each row first claims
 * its largest entry, and the rest are placed along shortest augmenting paths. Throws if there is no such order.
 */
export function matchRowsToColumns({ rows, rowStart, columnIndex, values }: SparseMatrix): Int32Array {
  const rowOf = new Int32Array(rows).fill(NONE);
  const columnOf = new Int32Array(rows).fill(NONE);
  for (let i = 0; i < rows; i++) {
    let largest = rowStart[i];
    for (let p = largest; p < rowStart[i + 1]; p++) if (Math.abs(values[p]) > Math.abs(values[largest])) largest = p;
    if (largest === rowStart[i + 1] || values[largest] === 0 || rowOf[columnIndex[largest]] !== NONE) continue;
    rowOf[columnIndex[largest]] = i;
    columnOf[i] = columnIndex[largest];
  }

  const queue = new Int32Array(rows);
  const search = new Int32Array(rows).fill(NONE);
  const reachedFrom = new Int32Array(rows);
  const nearestFreeColumn = (origin: number): number => {
    queue[0] = origin;
    for (let head = 0, last = 1; head < last; head++) {
      const i = queue[head];
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        const j = columnIndex[p];
        if (values[p] === 0 || search[j] === origin) continue;
        search[j] = origin;
        reachedFrom[j] = i;
        if (rowOf[j] === NONE) return j;
        queue[last++] = rowOf[j];
      }
    }
    throw singularAt(`row ${origin} is one of a set of equations that involve fewer unknowns than they number`);
  };

  for (let origin = 0; origin < rows; origin++) {
    if (columnOf[origin] !== NONE) continue;
    for (let j = nearestFreeColumn(origin); j !== NONE; ) {
      const i = reachedFrom[j];
      rowOf[j] = i;
      [columnOf[i], j] = [j, columnOf[i]];
    }
  }
  return rowOf;
}

/** The matrix whose row k is row `order[k]` of A. */
export function reorderRows(A: SparseMatrix, order: Int32Array): SparseMatrix {
  const start = new Int32Array(A.rows + 1);
  const index = new Int32Array(A.entries);
  const values = new Float64Array(A.entries);
  for (let k = 0, q = 0; k < A.rows; start[++k] = q) {
    for (let p = A.rowStart[order[k]]; p < A.rowStart[order[k] + 1]; p++) {
      index[q] = A.columnIndex[p];
      values[q++] = A.values[p];
    }
  }
  return new SparseMatrix(A.rows, A.columns, start, index, values);
}
