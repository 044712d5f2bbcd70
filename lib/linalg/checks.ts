import { singularAt } from "./errors";
import { largestMagnitude } from "./residual";
import { SparseMatrix } from "./sparse";

/** The vector as a Float64Array, once it is known to have `size` finite entries. */
export function checkedVector(what: string, vector: ArrayLike<number>, size: number): Float64Array {
  if (vector.length !== size) throw new RangeError(`${what} has ${vector.length} entries, but ${size} are needed`);
  const checked = vector instanceof Float64Array ? vector : Float64Array.from(vector);
  if (Number.isFinite(largestMagnitude(checked))) return checked;
  const row = checked.findIndex((value) => !Number.isFinite(value));
  throw new RangeError(
    `${what} holds ${vector[row]} in row ${row}; check the data for a point where they are not defined`,
  );
}

/** Throws unless the matrix is well formed and finite. The kernels check no bounds, and rely on this. */
export function checkEntries({ rows, columns, rowStart, columnIndex, values }: SparseMatrix, what: string): void {
  for (let i = 0, p = 0; i < rows; i++) {
    if (rowStart[i + 1] < p) throw new RangeError(`rowStart of ${what} falls after row ${i}; it must never decrease`);
    for (let previous = -1, end = rowStart[i + 1]; p < end; previous = columnIndex[p++]) {
      if (!(columnIndex[p] > previous && columnIndex[p] < columns)) {
        throw new RangeError(
          `row ${i} of ${what} lists column ${columnIndex[p]} out of order or out of range; columns must increase from ` +
            `0 to at most ${columns - 1}, as SparseMatrix.fromTriplets arranges them`,
        );
      }
      if (!Number.isFinite(values[p])) {
        throw new RangeError(
          `${what} holds ${values[p]} in row ${i}, column ${columnIndex[p]}; check the coefficients for a point where ` +
            "they are not defined, and the mesh for a flat cell",
        );
      }
    }
  }
}

/** Throws unless the matrix is square, well formed and finite. */
export function checkSquare(A: SparseMatrix): void {
  if (!(A instanceof SparseMatrix)) {
    throw new TypeError("the matrix must be a SparseMatrix; make one with SparseMatrix.fromDense or fromTriplets");
  }
  if (A.rows !== A.columns) {
    throw new RangeError(
      `the matrix is ${A.rows} by ${A.columns}; a linear system needs as many equations as unknowns`,
    );
  }
  checkEntries(A, "the matrix");
}

/** Throws if a row holds only zeros. */
export function checkNoEmptyRow({ rows, rowStart, values }: SparseMatrix): void {
  for (let i = 0; i < rows; i++) {
    let p = rowStart[i];
    while (p < rowStart[i + 1] && values[p] === 0) p++;
    if (p === rowStart[i + 1]) throw singularAt(`row ${i} is empty, as for a node that lies in no cell`);
  }
}

/** Whether row i of compressed rows takes constants to zero, up to the rounding errors of assembly. */
export function sumsToZero(start: Int32Array, values: Float64Array, i: number): boolean {
  let sum = 0;
  let magnitude = 0;
  for (let p = start[i]; p < start[i + 1]; p++) {
    sum += values[p];
    magnitude += Math.abs(values[p]);
  }
  return Math.abs(sum) <= 2e-14 * magnitude;
}
