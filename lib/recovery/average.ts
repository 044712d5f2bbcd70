import { SparseMatrix } from "../linalg/sparse";
import { choose, requireKnownKeys } from "../numeric/checks";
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

/**
 * Recovers the gradient of a field: at each node, the plain mean of the gradients of the cells that meet there. To
 * average the field itself, see `continuousAverage`.
 *
 * @example gradientError(simpleAverage(uh), problem)
 */
export function simpleAverage(field: Field): Field {
  return applyRecovery(field, (space) => averageRecovery(space, "equal"));
}

/** Recovers the gradient of a field, as `simpleAverage` does, but weights the cells by their areas or volumes. */
export function weightedAverage(field: Field): Field {
  return applyRecovery(field, (space) => averageRecovery(space, "measure"));
}

/** The settings of `continuousAverage` and `vertexAverage`. */
export interface AverageOptions {
  /** How the cells at a node count: by default `equal` in `continuousAverage`, and by `measure` in `vertexAverage`. */
  weighting?: Weighting;
}

function checkAverage(field: Field, options: AverageOptions): void {
  if (!(field instanceof Field)) throw new TypeError("an average is taken of a Field, such as a solution or a flux");
  requireKnownKeys("option", options, ["weighting"]);
}

/** The field of `target` with the mean at each node of the values that the cells there give. */
function averageInto(target: Space, field: Field, weighting: Weighting): Field {
  const { values } = field.sampleCells(target.element.nodes);
  return new Field(target, meanAtNodes(target, sharesOf(target, weighting), values), field.shape);
}

/**
 * Averages a discontinuous field itself, not its gradient, and keeps its degree and nodes (Oswald's interpolant). Each
 * node gets the mean of the values that its cells give there, by default the plain one. Degree 0 becomes degree 1.
 *
 * @example ppr(continuousAverage(uh))
 */
export function continuousAverage(field: Field, options: AverageOptions = {}): Field {
  checkAverage(field, options);
  return averageInto(targetOf(field.nodal.space), field.nodal, options.weighting ?? "equal");
}

/**
 * Averages a discontinuous field, flux or moment itself, not its gradient, at the vertices alone. The result is
 * continuous and of degree 1, whatever the field's degree. By default the cells count by their areas or volumes.
 *
 * @example valueError(vertexAverage(solveMixed(raviartThomas(mesh), problem).flux), problem.flux)
 */
export function vertexAverage(field: Field, options: AverageOptions = {}): Field {
  checkAverage(field, options);
  return averageInto(lagrange(field.mesh, 1), field, options.weighting ?? "measure");
}
