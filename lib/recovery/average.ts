import { SparseMatrix } from "../linalg/sparse";
import { cellMeasures } from "../space/assemble";
import type { Field } from "../space/field";
import type { Space } from "../space/space";
import { applyRecovery, type Recovery, targetOf } from "./recovery";
import { gradientMatrices } from "./samples";

/** The mean at each node of the gradients of its cells, with equal weights or by their measure. */
export function averageRecovery(space: Space, weighting: "equal" | "measure"): Recovery {
  const target = targetOf(space);
  const { cellDofs, dofsPerCell, dofCount, element } = target;
  const measures = weighting === "measure" ? cellMeasures(space.mesh) : undefined;
  // The share of each cell in the value at each of its nodes.
  const shares = new Float64Array(cellDofs.length).map((_, p) => measures?.[Math.floor(p / dofsPerCell)] ?? 1);
  const totals = new Float64Array(dofCount);
  for (let p = 0; p < shares.length; p++) totals[cellDofs[p]] += shares[p];
  for (let p = 0; p < shares.length; p++) shares[p] /= totals[cellDofs[p]];
  return {
    target,
    values: (field) => {
      const sampled = field.sampleCells(element.nodes, "gradient").values;
      const width = sampled.length / shares.length;
      const values = new Float64Array(width * dofCount);
      for (let p = 0; p < shares.length; p++) {
        for (let k = 0; k < width; k++) values[width * cellDofs[p] + k] += shares[p] * sampled[width * p + k];
      }
      return values;
    },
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
