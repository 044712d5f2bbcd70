import { requireInteger } from "../numeric/checks";

/** Entries (i, j) and (j, i) count as equal when they differ by this share of the largest entries of their rows. */
const SYMMETRY_TOLERANCE = 1e-13;

/**
 * A sparse matrix in compressed rows. Row i holds `values[p]` in column `columnIndex[p]`, for p from `rowStart[i]` up
 * to `rowStart[i + 1]`, with the columns increasing. Zeros may be stored.
 */
export class SparseMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** Where the entries of each row begin, and after the last row their number. */
  readonly rowStart: Int32Array;
  /** The column of each stored entry. */
  readonly columnIndex: Int32Array;
  /** The value of each stored entry. */
  readonly values: Float64Array;

  /** Takes compressed rows, without copying them. `fromTriplets` and `fromDense` make them from other forms. */
  constructor(rows: number, columns: number, rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array) {
    this.rows = rows;
    this.columns = columns;
    this.rowStart = rowStart;
    this.columnIndex = columnIndex;
    this.values = values;
    requireInteger("the number of rows", rows, 0);
    requireInteger("the number of columns", columns, 0);
    if (rowStart.length !== rows + 1 || rowStart[0] !== 0) {
      throw new RangeError(`rowStart must begin with 0 and have rows + 1 = ${rows + 1} entries`);
    }
    if (columnIndex.length < rowStart[rows] || values.length < rowStart[rows]) {
      throw new RangeError(
        `rowStart promises ${rowStart[rows]} entries, but there are ${columnIndex.length} column indices and ` +
          `${values.length} values`,
      );
    }
  }

  /** The matrix with `values[k]` at row `i[k]` and column `j[k]`; values at the same place are summed. */
  static fromTriplets(
    rows: number,
    columns: number,
    i: ArrayLike<number>,
    j: ArrayLike<number>,
    values: ArrayLike<number>,
  ): SparseMatrix {
    requireInteger("the number of rows", rows, 0);
    requireInteger("the number of columns", columns, 0);
    const count = values.length;
    if (i.length !== count || j.length !== count) {
      throw new RangeError(
        `each value needs a row and a column, but the lengths are ${i.length}, ${j.length}, ${count}`,
      );
    }
    const rowStart = new Int32Array(rows + 1);
    for (let k = 0; k < count; k++) {
      if (!(isIndex(i[k], rows) && isIndex(j[k], columns))) throw outside(i[k], j[k], rows, columns);
      rowStart[i[k] + 1]++;
    }
    accumulate(rowStart);
    const next = rowStart.slice();
    const columnIndex = new Int32Array(count);
    const sums = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const p = next[i[k]]++;
      columnIndex[p] = j[k];
      sums[p] = values[k];
    }
    let size = 0;
    for (let row = 0, p = 0; row < rows; row++) {
      const end = next[row];
      sortEntries(columnIndex, sums, p, end);
      for (; p < end; p++) {
        if (size > rowStart[row] && columnIndex[size - 1] === columnIndex[p]) {
          sums[size - 1] += sums[p];
        } else {
          columnIndex[size] = columnIndex[p];
          sums[size++] = sums[p];
        }
      }
      rowStart[row + 1] = size;
    }
    return new SparseMatrix(rows, columns, rowStart, columnIndex.slice(0, size), sums.slice(0, size));
  }

  /** The nonzero entries of a matrix given row by row. */
  static fromDense(dense: readonly ArrayLike<number>[]): SparseMatrix {
    const columns = dense[0]?.length ?? 0;
    const [i, j, values]: number[][] = [[], [], []];
    dense.forEach((row, r) => {
      if (row.length !== columns) throw new RangeError(`row ${r} has ${row.length} entries, but row 0 has ${columns}`);
      for (let c = 0; c < columns; c++) {
        if (row[c] === 0) continue;
        i.push(r);
        j.push(c);
        values.push(row[c]);
      }
    });
    return SparseMatrix.fromTriplets(dense.length, columns, i, j, values);
  }

  /** The square matrix with these entries on its diagonal. */
  static fromDiagonal(entries: ArrayLike<number>): SparseMatrix {
    const places = Int32Array.from({ length: entries.length }, (_, i) => i);
    return SparseMatrix.fromTriplets(places.length, places.length, places, places, entries);
  }

  /** The number of stored entries. */
  get entries(): number {
    return this.rowStart[this.rows];
  }

  /** The entry in row `i` and column `j`, counted from 0. */
  get(i: number, j: number): number {
    if (!(isIndex(i, this.rows) && isIndex(j, this.columns))) throw outside(i, j, this.rows, this.columns);
    let low = this.rowStart[i];
    let high = this.rowStart[i + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.columnIndex[middle] === j) return this.values[middle];
      if (this.columnIndex[middle] < j) low = middle + 1;
      else high = middle;
    }
    return 0;
  }

  /** The product A x, written to `out` if that is given. */
  apply(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    const { rows, rowStart, columnIndex, values } = this;
    if (x.length !== this.columns || out.length !== rows) {
      throw new RangeError(
        `a ${shape(this)} matrix cannot take a vector of ${x.length} entries to one of ${out.length}`,
      );
    }
    if (x === out) throw new Error("a matrix cannot be applied in place; give another array for the result");
    for (let i = 0, p = 0; i < rows; i++) {
      let sum = 0;
      for (const end = rowStart[i + 1]; p < end; p++) sum += values[p] * x[columnIndex[p]];
      out[i] = sum;
    }
    return out;
  }

  /** The transposed matrix. */
  transpose(): SparseMatrix {
    const { rows, columns, rowStart, columnIndex, values, entries } = this;
    const start = new Int32Array(columns + 1);
    for (let p = 0; p < entries; p++) start[columnIndex[p] + 1]++;
    accumulate(start);
    const next = start.slice();
    const index = new Int32Array(entries);
    const moved = new Float64Array(entries);
    for (let i = 0, p = 0; i < rows; i++) {
      for (const end = rowStart[i + 1]; p < end; p++) {
        const q = next[columnIndex[p]]++;
        index[q] = i;
        moved[q] = values[p];
      }
    }
    return new SparseMatrix(columns, rows, start, index, moved);
  }

  /** The product A B. */
  times(B: SparseMatrix): SparseMatrix {
    if (this.columns !== B.rows) throw new RangeError(`a ${shape(this)} matrix cannot multiply a ${shape(B)} matrix`);
    const { rows, rowStart, columnIndex, values } = this;
    const start = productRowStart(this, B);
    const index = new Int32Array(start[rows]);
    const sums = new Float64Array(start[rows]);
    const place = new Int32Array(B.columns).fill(-1);
    for (let i = 0, size = 0; i < rows; i++) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        const k = columnIndex[p];
        for (let q = B.rowStart[k]; q < B.rowStart[k + 1]; q++) {
          const j = B.columnIndex[q];
          if (place[j] < start[i]) {
            place[j] = size;
            index[size++] = j;
          }
          sums[place[j]] += values[p] * B.values[q];
        }
      }
      sortEntries(index, sums, start[i], size);
    }
    return new SparseMatrix(rows, B.columns, start, index, sums);
  }

  /** The sum A + factor B, which stores every place that either stores. */
  plus(B: SparseMatrix, factor: number = 1): SparseMatrix {
    const { rows, columns, rowStart, columnIndex, values } = this;
    if (rows !== B.rows || columns !== B.columns) {
      throw new RangeError(`a ${shape(B)} matrix cannot be added to a ${shape(this)} matrix`);
    }
    const start = new Int32Array(rows + 1);
    // Only the part that is written takes memory.
    const index = new Int32Array(this.entries + B.entries);
    const sums = new Float64Array(index.length);
    let size = 0;
    for (let i = 0, p = 0, q = 0; i < rows; i++) {
      const end = rowStart[i + 1];
      for (const endOfB = B.rowStart[i + 1]; q < endOfB; q++) {
        const column = B.columnIndex[q];
        for (; p < end && columnIndex[p] < column; p++) {
          index[size] = columnIndex[p];
          sums[size++] = values[p];
        }
        index[size] = column;
        sums[size++] = (p < end && columnIndex[p] === column ? values[p++] : 0) + factor * B.values[q];
      }
      for (; p < end; p++) {
        index[size] = columnIndex[p];
        sums[size++] = values[p];
      }
      start[i + 1] = size;
    }
    return new SparseMatrix(rows, columns, start, index.subarray(0, size), sums.subarray(0, size));
  }

  /** The matrix times a number. */
  scaled(factor: number): SparseMatrix {
    const values = this.values.map((value) => factor * value);
    return new SparseMatrix(this.rows, this.columns, this.rowStart, this.columnIndex, values);
  }

  /** The entries (i, i). */
  diagonal(): Float64Array {
    const diagonal = new Float64Array(Math.min(this.rows, this.columns));
    for (let i = 0; i < diagonal.length; i++) diagonal[i] = this.get(i, i);
    return diagonal;
  }

  /** Whether the matrix equals its transpose up to rounding, judged against the largest entry of the smaller row. */
  isSymmetric(): boolean {
    const { rows, rowStart, columnIndex, values } = this;
    if (rows !== this.columns) return false;
    const largest = (i: number): number =>
      values.subarray(rowStart[i], rowStart[i + 1]).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const slack = new Float64Array(rows);
    for (let i = 0, p = 0; i < rows; i++) {
      for (const end = rowStart[i + 1]; p < end; p++) {
        const j = columnIndex[p];
        const difference = Math.abs(values[p] - this.get(j, i));
        if (difference === 0) continue;
        slack[i] ||= SYMMETRY_TOLERANCE * largest(i);
        slack[j] ||= SYMMETRY_TOLERANCE * largest(j);
        if (!(difference <= Math.min(slack[i], slack[j]))) return false;
      }
    }
    return true;
  }

  /** All entries, row by row. */
  toDense(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => {
      const row = new Array<number>(this.columns).fill(0);
      for (let p = this.rowStart[i]; p < this.rowStart[i + 1]; p++) row[this.columnIndex[p]] = this.values[p];
      return row;
    });
  }
}

/** Turns counts into running totals, in place. */
export function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

/** Sorts the entries from `start` up to `end` by column: Shell's sort, which is insertion on a short row. */
export function sortEntries(columns: Int32Array, values: Float64Array, start: number, end: number): void {
  let gap = 1;
  while (9 * gap < end - start) gap = 3 * gap + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let p = start + gap; p < end; p++) {
      const column = columns[p];
      const value = values[p];
      let q = p;
      for (; q - gap >= start && columns[q - gap] > column; q -= gap) {
        columns[q] = columns[q - gap];
        values[q] = values[q - gap];
      }
      columns[q] = column;
      values[q] = value;
    }
  }
}

function productRowStart(A: SparseMatrix, B: SparseMatrix): Int32Array {
  const start = new Int32Array(A.rows + 1);
  const lastRow = new Int32Array(B.columns).fill(-1);
  for (let i = 0, size = 0; i < A.rows; i++) {
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
      const k = A.columnIndex[p];
      for (let q = B.rowStart[k]; q < B.rowStart[k + 1]; q++) {
        if (lastRow[B.columnIndex[q]] !== i) size++;
        lastRow[B.columnIndex[q]] = i;
      }
    }
    if (size >= 2 ** 31) throw new RangeError("the product has over 2^31 entries; apply the two matrices in turn");
    start[i + 1] = size;
  }
  return start;
}

function isIndex(index: number, size: number): boolean {
  return index >>> 0 === index && index < size;
}

function shape(A: SparseMatrix): string {
  return `${A.rows} by ${A.columns}`;
}

function outside(i: number, j: number, rows: number, columns: number): RangeError {
  return new RangeError(`a ${rows} by ${columns} matrix has no entry (${i}, ${j}); rows and columns count from 0`);
}
