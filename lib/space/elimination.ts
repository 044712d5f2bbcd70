import type { Coordinates } from "../linalg/ordering/dissection";
import { SparseMatrix } from "../linalg/sparse";
import type { Space } from "./space";

/** An entry this small beside the diagonal entries of its row and column is the round-off of an exact zero. */
const ROUND_OFF = 4 * Number.EPSILON;

/** The passage between all unknowns of a space and those that Dirichlet data leave free. */
export class Elimination {
  /** The unknown of the space that each free one is. */
  readonly free: Int32Array;
  /** Each unknown's place among the free ones, or -1. */
  private readonly index: Int32Array;

  /** @param values Those of the `fixed` unknowns, and 0 at the others. */
  constructor(
    private readonly space: Space,
    fixed: Uint8Array,
    private readonly values: Float64Array,
  ) {
    this.index = new Int32Array(fixed.length);
    let count = 0;
    for (let i = 0; i < fixed.length; i++) this.index[i] = fixed[i] ? -1 : count++;
    this.free = new Int32Array(count);
    for (let i = 0; i < fixed.length; i++) if (!fixed[i]) this.free[this.index[i]] = i;
  }

  /** The nodes of the free unknowns. */
  coordinates(): Coordinates {
    const { free } = this;
    const { nodes, mesh } = this.space;
    const dim = mesh.spaceDim;
    const points = new Float64Array(dim * free.length);
    for (let k = 0; k < free.length; k++) for (let i = 0; i < dim; i++) points[dim * k + i] = nodes[dim * free[k] + i];
    return { points, dim };
  }

  /** The entries of a vector at the free unknowns. */
  pick(vector: ArrayLike<number>): Float64Array {
    const { free } = this;
    const picked = new Float64Array(free.length);
    for (let k = 0; k < free.length; k++) picked[k] = vector[free[k]];
    return picked;
  }

  /** The values of all unknowns, from those of the free ones. */
  complete(solution: Float64Array): Float64Array {
    const { free } = this;
    const values = this.values.slice();
    for (let k = 0; k < free.length; k++) values[free[k]] = solution[k];
    return values;
  }

  /**
   * The rows and columns of the free unknowns, without entries that are zero. The fixed columns, times their values, are
   * taken from `load`, which has an entry for each free unknown.
   */
  reduce(A: SparseMatrix, load: Float64Array): SparseMatrix {
    const { index, values } = this;
    const scale = A.diagonal();
    for (let i = 0; i < scale.length; i++) scale[i] = Math.sqrt(ROUND_OFF * Math.abs(scale[i]));
    const rowStart = new Int32Array(load.length + 1);
    const columns = new Int32Array(A.entries);
    const entries = new Float64Array(A.entries);
    let size = 0;
    for (let i = 0; i < A.rows; i++) {
      const row = index[i];
      if (row < 0) continue;
      for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
        const j = A.columnIndex[p];
        const entry = A.values[p];
        if (index[j] < 0) load[row] -= entry * values[j];
        else if (!(Math.abs(entry) <= scale[i] * scale[j])) {
          columns[size] = index[j];
          entries[size++] = entry;
        }
      }
      rowStart[row + 1] = size;
    }
    return new SparseMatrix(load.length, load.length, rowStart, columns.subarray(0, size), entries.subarray(0, size));
  }
}
