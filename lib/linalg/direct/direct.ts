import { ConvergenceError } from "../errors";
import { COARSER, requireMemory } from "../memory";
import { reorderRows } from "../ordering/matching";
import { measureResidual, type Solution } from "../residual";
import type { SparseMatrix } from "../sparse";
import { requireAddressable } from "../wasm/heap";
import type { Analysis } from "./analysis";
import type { Factors, Inertia } from "./factors";
import { type DirectMethod, factorFronts, workspaceBytes } from "./multifrontal";
import { diagonalScaling, equilibrate, type Scaling } from "./scaling";
import { requireRegular } from "./singular";

/** Refinement stops at this componentwise backward error, which is that of rounding the residual itself. */
const ROUNDING = 4 * Number.EPSILON;
const MOST_REFINEMENTS = 10;
const WORST_RESIDUAL = 1e-11;

/** A factored matrix. Symmetric matrices try Cholesky's method first and then pivoted L D L^T; the others take LU. */
export class DirectSolver {
  readonly method: DirectMethod;
  private readonly factors: Factors;
  private readonly scaling: Scaling;

  constructor(
    private readonly A: SparseMatrix,
    private readonly analysis: Analysis,
    symmetric: boolean,
  ) {
    const { rowOrder, tree } = analysis;
    const what = `the direct solve of ${A.rows} unknowns`;
    const remedy = `${COARSER}, or solver "amg" for a positive definite matrix`;
    requireMemory(analysis.bytes(symmetric), what, remedy);
    requireAddressable(workspaceBytes(tree, symmetric), what, remedy);
    const M = rowOrder ? reorderRows(A, rowOrder) : A;
    const diagonal = M.diagonal();
    const pivoted = symmetric ? "ldlt" : "lu";
    const methods: DirectMethod[] =
      symmetric && diagonal.every((entry) => entry > 0) ? ["cholesky", pivoted] : [pivoted];
    let factors: Factors | undefined;
    do {
      this.method = methods.shift() as DirectMethod;
      this.scaling = this.method === "cholesky" ? diagonalScaling(diagonal) : equilibrate(M, diagonal, symmetric);
      factors = factorFronts(M, this.scaling, tree, this.method);
    } while (!factors);
    this.factors = factors;
    requireRegular(M, this.scaling, (b) => this.substitute(b));
  }

  inertia(): Inertia {
    return this.factors.inertia();
  }

  /**
   * Substitutes, and refines for as long as that halves the backward error. The first step of refinement is always
   * worth it: the rounding errors of elimination are alike from row to row and add up, where those of a residual
   * cancel.
   */
  solve(b: Float64Array): Solution {
    const { rowOrder } = this.analysis;
    const x = new Float64Array(b.length);
    const residual = b.slice();
    for (let iterations = 0, previous = Infinity; ; iterations++) {
      const correction = this.substitute(rowOrder ? residual.map((_, k) => residual[rowOrder[k]]) : residual);
      for (let i = 0; i < x.length; i++) x[i] += correction[i];
      const { rowwise, componentwise } = measureResidual(this.A, x, b, residual);
      const improvable = componentwise > (iterations === 0 ? 0 : ROUNDING) && componentwise < previous / 2;
      if (improvable && iterations < MOST_REFINEMENTS) {
        previous = componentwise;
      } else if (rowwise <= WORST_RESIDUAL) {
        return { x, method: this.method, iterations, residual: rowwise };
      } else {
        throw new ConvergenceError(
          `the direct solve left a relative residual of ${rowwise.toPrecision(2)}; rescale the problem if its numbers ` +
            "overflow, and set `symmetric` only for a symmetric matrix",
        );
      }
    }
  }

  /** A⁻¹ b for an outer iteration. Cholesky's factors are stable as they are, so they go without refinement. */
  applyInverse(b: Float64Array): Float64Array {
    return this.method === "cholesky" ? this.substitute(b) : this.solve(b).x;
  }

  /** Applies the inverse of the factors to a right-hand side whose rows are in their order. */
  private substitute(b: Float64Array): Float64Array {
    const { place } = this.analysis.tree;
    const { rows, columns } = this.scaling;
    const steps = new Float64Array(b.length);
    for (let i = 0; i < b.length; i++) steps[place[i]] = rows[i] * b[i];
    this.factors.substitute(steps);
    const x = new Float64Array(b.length);
    for (let i = 0; i < b.length; i++) x[i] = columns[i] * steps[place[i]];
    return x;
  }
}
