import { COARSER, requireMemory } from "../memory";
import { type Coordinates, nestedDissection } from "../ordering/dissection";
import { graphOf, hasSymmetricPattern } from "../ordering/graph";
import { matchRowsToColumns, reorderRows } from "../ordering/matching";
import type { SparseMatrix } from "../sparse";
import { type FrontTree, frontTree } from "./fronts";
import { workspaceBytes } from "./multifrontal";

/**
 * The part of a direct solve that serves every matrix with the same stored entries: the ordering and the tree of
 * fronts. `analyze` makes one.
 */
export class Analysis {
  /** @internal The order of the rows that fills the diagonal, if they need one. */
  readonly rowOrder: Int32Array | undefined;
  /** @internal */
  readonly tree: FrontTree;
  private readonly rowStart: Int32Array;
  private readonly columnIndex: Int32Array;

  /** @internal */
  constructor(A: SparseMatrix, symmetric: boolean, coordinates?: Coordinates) {
    requireMemory(120 * A.rows + 8 * A.entries, `ordering ${A.rows} unknowns`, COARSER);
    // Elimination looks for pivots near the diagonal. Where equation i has nothing to do with unknown i, it would find
    // none.
    const displaced = !symmetric && A.diagonal().includes(0) && !hasSymmetricPattern(A);
    this.rowOrder = displaced ? matchRowsToColumns(A) : undefined;
    const graph = graphOf(this.rowOrder ? reorderRows(A, this.rowOrder) : A);
    this.tree = frontTree(graph, nestedDissection(graph, coordinates));
    this.rowStart = A.rowStart;
    this.columnIndex = A.columnIndex;
  }

  /** The nonzeros below the diagonal of a Cholesky factor. LU has twice as many, and pivoting may add some. */
  get fill(): number {
    return this.tree.fill;
  }

  /** The floating-point operations of a Cholesky factorization. LU takes twice as many. */
  get flops(): number {
    return this.tree.flops;
  }

  /** @internal The memory that a factorization takes, if no pivot is delayed. */
  bytes(symmetric: boolean): number {
    const { entries, border, order } = this.tree;
    const factor = 8 * entries + 4 * border.length;
    const transposed = 12 * this.columnIndex.length;
    return (symmetric ? factor : 2 * factor + transposed) + 100 * order.length + workspaceBytes(this.tree, symmetric);
  }

  /** Whether a matrix stores the same entries as the one that was analysed. */
  fits(A: SparseMatrix): boolean {
    const { rowStart, columnIndex, entries } = A;
    const equal = (a: Int32Array, b: Int32Array, count: number): boolean =>
      a === b || a.subarray(0, count).every((value, k) => value === b[k]);
    return (
      rowStart.length === this.rowStart.length &&
      equal(rowStart, this.rowStart, rowStart.length) &&
      equal(columnIndex, this.columnIndex, entries)
    );
  }
}
