import type { SparseMatrix } from "../linalg/sparse";
import type { Expression } from "../numeric/formula/expression";
import { Space } from "./space";
import type { InterpolationOptions } from "./unknowns";

/** Some unknowns of a space, and their values. */
export interface FixedUnknowns {
  readonly unknowns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/**
 * A space of smooth piecewise polynomials, given by extraction: each basis function is written out in the discontinuous
 * Lagrange space of the same mesh. Forms are assembled there, and everything that reads a field sees its `nodal` form.
 */
export abstract class SplineSpace extends Space {
  /** The number of unknowns, with those on the boundary. */
  override readonly dofCount: number;

  /**
   * @internal
   * @param places Where each unknown sits, laid out as `nodes`. Several may sit at one point.
   */
  constructor(
    name: string,
    /** @internal The polynomials of each cell. */
    readonly pieces: Space,
    /** @internal Column j holds basis function j at the nodes of `pieces`. */
    readonly extraction: SparseMatrix,
    private readonly places: Float64Array,
  ) {
    super(pieces.mesh, { ...pieces.element, name, family: "spline" });
    this.dofCount = extraction.columns;
    // A cell has no fixed list of unknowns, so code that asks for one is stopped before it can give a wrong result.
    Object.defineProperty(this, "cellDofs", {
      enumerable: false,
      get: (): never => {
        throw new Error(`this needs a space with nodes, not ${name}; use the field's .nodal, or a Lagrange space`);
      },
    });
  }

  /** Where each unknown sits: coordinate i of unknown n is `nodes[mesh.spaceDim * n + i]`. Several may share a point. */
  override get nodes(): Float64Array {
    return this.places;
  }

  /** @internal The unknowns of the canonical interpolant of a scalar. `what` names it in errors. */
  abstract unknownsOf(f: Expression, what: string, options: InterpolationOptions): Float64Array;

  /** @internal The unknowns that the values of `f` on some boundary facets determine. */
  abstract fixedOn(facets: Int32Array, f: Expression, what: string): FixedUnknowns;

  /** @internal The values at the nodes of `pieces` of the function with these unknowns, `components` to each. */
  pieceValues(unknowns: Float64Array, components: number): Float64Array {
    const { rows, rowStart, columnIndex, values } = this.extraction;
    const nodal = new Float64Array(components * rows);
    for (let node = 0; node < rows; node++) {
      for (let p = rowStart[node]; p < rowStart[node + 1]; p++) {
        const from = components * columnIndex[p];
        for (let c = 0; c < components; c++) nodal[components * node + c] += values[p] * unknowns[from + c];
      }
    }
    return nodal;
  }
}

/** The space in which forms on `space` are assembled: its pieces if it is a space of splines, and else itself. */
export function piecesOf(space: Space): Space {
  return space instanceof SplineSpace ? space.pieces : space;
}

/** The vector of a linear form on `space`, from that on its pieces. */
export function extractVector(space: Space, vector: Float64Array): Float64Array {
  return space instanceof SplineSpace ? space.extraction.transpose().apply(vector) : vector;
}

/** The matrix of a bilinear form on two spaces, from that on their pieces: Eᵀ A E. */
export function extractMatrix(test: Space, matrix: SparseMatrix, trial: Space, symmetric: boolean): SparseMatrix {
  const right = trial instanceof SplineSpace ? matrix.times(trial.extraction) : matrix;
  const both = test instanceof SplineSpace ? test.extraction.transpose().times(right) : right;
  return symmetric ? both.plus(both.transpose()).scaled(0.5) : both;
}
