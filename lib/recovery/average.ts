import { SparseMatrix } from "../linalg/sparse";
import { choose } from "../numeric/checks";
import { cellMeasures } from "../space/assemble";
import { Field } from "../space/field";
import { lagrange, type Space } from "../space/space";
import { applyRecovery, type Recovery, targetOf } from "./recovery";
import { gradientMatrices } from "./samples";

/** How the cells at a node count in a mean: all alike, or by their area or volume. */
export type Weighting = "equal" | "measure";

/** The share of each cell in the value at each of its nodes, in the order of `cellDofs`. */
function sharesOf({ mesh, cellDofs, dofsPerCell, dofCount }: Space, weighting: Weighting): Float64Array {
  const measures = choose("weighting", weighting, { equal: undefined, measure: cellMeasures })?.(mesh);
  const shares = new Float64Array(cellDofs.length).map((_, p) => measures?.[Math.floor(p / dofsPerCell)] ?? 1);
  const totals = new Float64Array(dofCount);
  for (let p = 0; p < shares.length; p++) totals[cellDofs[p]] += shares[p];
  for (let p = 0; p < shares.length; p++) shares[p] /= totals[cellDofs[p]];
  return shares;
}

/** The mean at each node of the values that its cells have `sampled` there. */
function meanAtNodes({ cellDofs, dofCount }: Space, shares: Float64Array, sampled: Float64Array): Float64Array {
  const width = sampled.length / shares.length;
  const values = new Float64Array(width * dofCount);
  for (let p = 0; p < shares.length; p++) {
    for (let k = 0; k < width; k++) values[width * cellDofs[p] + k] += shares[p] * sampled[width * p + k];
  }
  return values;
}

/** The mean at each node of the gradients of its cells. */
export function averageRecovery(space: Space, weighting: Weighting): Recovery {
  const target = targetOf(space);
  const { cellDofs, dofCount, element } = target;
  const shares = sharesOf(target, weighting);
  return {
    target,
    values: (field) => meanAtNodes(target, shares, field.sampleCells(element.nodes, "gradient").values),
    matrices: () => {
      const mean = SparseMatrix.fromTriplets(
        dofCount,
        shares.length,
        cellDofs,
        cellDofs.map((_, p) => p),
        shares,
      );
      return gradientMatrices(space, element.nodes).map((derivative) => mean.times(derivative));
    },
  };
}

/** At each node, the plain mean of the gradients of the cells that meet there. */
export function simpleAverage(field: Field): Field {
  return applyRecovery(field, (space) => averageRecovery(space, "equal"));
}

/** At each node, the mean of the gradients of the cells that meet there, weighted by their areas or volumes. */
export function weightedAverage(field: Field): Field {
  return applyRecovery(field, (space) => averageRecovery(space, "measure"));
}

/**
 * The continuous field of degree 1 whose value at each vertex is the mean of the values that the cells there give. It
 * averages a discontinuous field, flux or moment itself, not its gradient; by default with weights by area or volume.
 */
export function vertexAverage(field: Field, { weighting = "measure" }: { weighting?: Weighting } = {}): Field {
  if (!(field instanceof Field)) throw new TypeError("an average is taken of a Field, such as a flux");
  const target = lagrange(field.mesh, 1);
  const { values } = field.sampleCells(target.element.nodes);
  return new Field(target, meanAtNodes(target, sharesOf(target, weighting), values), field.shape);
}

/**
 * The continuous field of the same degree and nodes, whose value at each node is the plain mean of those that its cells
 * give there (Oswald's interpolant). Degree 0 becomes degree 1.
 *
 * @example ppr(continuousAverage(uh))
 */
export function continuousAverage(field: Field): Field {
  if (!(field instanceof Field)) throw new TypeError("an average is taken of a Field, such as a solution");
  const target = targetOf(field.nodal.space);
  const { values } = field.nodal.sampleCells(target.element.nodes);
  return new Field(target, meanAtNodes(target, sharesOf(target, "equal"), values), field.shape);
}
