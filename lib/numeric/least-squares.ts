/**
 * A column counts as dependent when less than this share of it lies outside the span of the earlier ones. It stands
 * well above the noise in the coordinates of a mesh far from the origin, and well below any usable patch.
 */
const RANK_TOLERANCE = 1e-6;

/** Small least squares problems by Householder QR, in a workspace that is reused from one to the next. */
export class LeastSquares {
  rows: number = 0;
  /** The matrix by columns. `factor` leaves R above the diagonal, and the reflections on and below it. */
  matrix: Float64Array = new Float64Array(0);
  private readonly diagonal: Float64Array;

  constructor(readonly columns: number) {
    this.diagonal = new Float64Array(columns);
  }

  /** Makes room for a matrix with this many rows, which the caller then fills. */
  resize(rows: number): void {
    this.rows = rows;
    if (this.matrix.length < rows * this.columns) this.matrix = new Float64Array(2 * rows * this.columns);
  }

  /** Applies reflection `j` to the vector that starts at `from`. */
  private reflect(j: number, vector: Float64Array, from: number): void {
    const { matrix, rows } = this;
    const column = j * rows;
    let product = 0;
    for (let i = j; i < rows; i++) product += matrix[column + i] * vector[from + i];
    const factor = product / (this.diagonal[j] * matrix[column + j]);
    for (let i = j; i < rows; i++) vector[from + i] += factor * matrix[column + i];
  }

  /** The same for four columns of the matrix, from `k` on, which reads the reflection a quarter as often. */
  private reflectFour(j: number, k: number): void {
    const { matrix, rows } = this;
    const column = j * rows;
    const a = k * rows,
      b = a + rows,
      c = b + rows,
      d = c + rows;
    let p = 0,
      q = 0,
      r = 0,
      s = 0;
    for (let i = j; i < rows; i++) {
      const entry = matrix[column + i];
      p += entry * matrix[a + i];
      q += entry * matrix[b + i];
      r += entry * matrix[c + i];
      s += entry * matrix[d + i];
    }
    const divisor = this.diagonal[j] * matrix[column + j];
    p /= divisor;
    q /= divisor;
    r /= divisor;
    s /= divisor;
    for (let i = j; i < rows; i++) {
      const entry = matrix[column + i];
      matrix[a + i] += p * entry;
      matrix[b + i] += q * entry;
      matrix[c + i] += r * entry;
      matrix[d + i] += s * entry;
    }
  }

  /** Factors the matrix, and says whether its columns are independent. */
  factor(): boolean {
    const { matrix, rows, columns, diagonal } = this;
    if (rows < columns) return false;
    for (let j = 0; j < columns; j++) {
      const column = j * rows;
      let [spanned, rest] = [0, 0];
      for (let i = 0; i < j; i++) spanned += matrix[column + i] * matrix[column + i];
      for (let i = j; i < rows; i++) rest += matrix[column + i] * matrix[column + i];
      // A column of round-off alone is measured against the first column.
      if (!(rest > RANK_TOLERANCE ** 2 * spanned) || (j > 0 && rest < 1e-24 * diagonal[0] ** 2)) return false;
      diagonal[j] = matrix[column + j] > 0 ? -Math.sqrt(rest) : Math.sqrt(rest);
      matrix[column + j] -= diagonal[j];
      let k = j + 1;
      for (; k + 3 < columns; k += 4) this.reflectFour(j, k);
      for (; k < columns; k++) this.reflect(j, matrix, k * rows);
    }
    return true;
  }

  /** Replaces the data b at the start of `vector` by the x that makes |A x - b| least. */
  solve(vector: Float64Array): void {
    const { matrix, rows, columns } = this;
    for (let j = 0; j < columns; j++) this.reflect(j, vector, 0);
    for (let j = columns - 1; j >= 0; j--) {
      for (let k = j + 1; k < columns; k++) vector[j] -= matrix[k * rows + j] * vector[k];
      vector[j] /= this.diagonal[j];
    }
  }

  /** Replaces t at the start of `vector` by the weights w for which w · b = t · x, whatever the data b. */
  weights(vector: Float64Array): void {
    const { matrix, rows, columns } = this;
    for (let j = 0; j < columns; j++) {
      for (let k = 0; k < j; k++) vector[j] -= matrix[j * rows + k] * vector[k];
      vector[j] /= this.diagonal[j];
    }
    vector.fill(0, columns, rows);
    for (let j = columns - 1; j >= 0; j--) this.reflect(j, vector, 0);
  }
}
