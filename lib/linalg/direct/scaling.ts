import { singularAt } from "../errors";
import type { SparseMatrix } from "../sparse";

const MOST_PASSES = 20;

/** Powers of two, so that scaling rounds nothing: the scaled matrix has the entries rows[i] a_ij columns[j]. */
export interface Scaling {
  rows: Float64Array;
  columns: Float64Array;
}

/** The scaling that brings a positive diagonal near 1. */
export function diagonalScaling(diagonal: Float64Array): Scaling {
  const factors = diagonal.map((entry) => powerOfTwo(1 / Math.sqrt(entry)));
  return { rows: factors, columns: factors };
}

/**
 * A scaling that brings the largest entry of each row and column near 1, by Ruiz's iteration. It starts from the
 * diagonal, which balances the blocks of a saddle point system whatever their units. It is symmetric if the matrix is.
 */
export function equilibrate(A: SparseMatrix, diagonal: Float64Array, symmetric: boolean): Scaling {
  const { rows: size, rowStart, columnIndex, values } = A;
  const rows = saddlePointScaling(A, diagonal);
  const columns = symmetric ? rows : rows.slice();
  const inRow = new Float64Array(size);
  const inColumn = new Float64Array(size);
  for (let pass = 0, balanced = false; pass < MOST_PASSES && !balanced; pass++) {
    inRow.fill(0);
    inColumn.fill(0);
    for (let i = 0, p = 0; i < size; i++) {
      for (const end = rowStart[i + 1]; p < end; p++) {
        const j = columnIndex[p];
        const entry = Math.abs(rows[i] * values[p] * columns[j]);
        if (entry > inRow[i]) inRow[i] = entry;
        if (entry > inColumn[j]) inColumn[j] = entry;
      }
    }
    balanced = true;
    for (let i = 0; i < size; i++) {
      if (inColumn[i] === 0) throw singularAt(`column ${i} is empty, so no equation involves that unknown`);
      if (Math.max(inRow[i], inColumn[i], 1 / inRow[i], 1 / inColumn[i]) > 2) balanced = false;
      rows[i] /= Math.sqrt(inRow[i]);
      if (!symmetric) columns[i] /= Math.sqrt(inColumn[i]);
    }
  }
  return { rows: rows.map(powerOfTwo), columns: columns.map(powerOfTwo) };
}

/** Scales by the diagonal where it has its commoner sign, and the other unknowns by their couplings to those. */
function saddlePointScaling({ rowStart, columnIndex, values }: SparseMatrix, diagonal: Float64Array): Float64Array {
  const sign = diagonal.reduce((sum, entry) => sum + Math.sign(entry), 0) < 0 ? -1 : 1;
  const primal = diagonal.map((entry) => (sign * entry > 0 ? 1 / Math.sqrt(sign * entry) : 0));
  return primal.map((factor, i) => {
    if (factor > 0) return factor;
    let largest = Math.sqrt(Math.abs(diagonal[i]));
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      largest = Math.max(largest, Math.abs(values[p]) * primal[columnIndex[p]]);
    }
    return largest > 0 ? 1 / largest : 1;
  });
}

const bits = new DataView(new ArrayBuffer(8));

/** The power of two nearest to a positive number: its exponent with no mantissa. */
function powerOfTwo(value: number): number {
  bits.setFloat64(0, Math.SQRT2 * value);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}
