import type { ReferencePoint } from "../element/element";
import { SparseMatrix } from "../linalg/sparse";
import { BasisValues } from "../space/basis-values";
import { CellMap } from "../space/cell-map";
import { mapReferencePoints, type Space } from "../space/space";

/** The points at which a recovery reads its data. */
export interface Samples {
  readonly count: number;
  readonly points: Float64Array;
  readonly perCell: number;
  /** The samples of each cell. Neighbouring cells may share some. */
  readonly ofCell: Int32Array;
}

/** The nodes of a space. Those of a discontinuous space lie on top of each other, and each counts. */
export function nodeSamples(space: Space): Samples {
  return { count: space.dofCount, points: space.nodes, perCell: space.dofsPerCell, ofCell: space.cellDofs };
}

/** The same reference points in every cell, in the order of `Field.sampleCells`. */
export function cellSamples({ mesh }: Space, reference: readonly ReferencePoint[]): Samples {
  const count = mesh.cellCount * reference.length;
  const ofCell = new Int32Array(count).map((_, s) => s);
  return { count, points: mapReferencePoints(mesh, reference), perCell: reference.length, ofCell };
}

/** For each axis, the matrix that takes a field's values to that derivative at the reference points of every cell. */
export function gradientMatrices(space: Space, reference: readonly ReferencePoint[]): SparseMatrix[] {
  const { mesh, cellDofs, dofsPerCell: size } = space;
  const basis = new BasisValues(space, new CellMap(mesh, reference));
  const perCell = reference.length * size;
  const gradients = new Float64Array(3 * perCell);
  const rows = new Int32Array(mesh.cellCount * perCell).map((_, p) => Math.floor(p / size));
  const columns = rows.map((_, p) => cellDofs[size * Math.floor(p / perCell) + (p % size)]);
  const values = Array.from({ length: mesh.spaceDim }, () => new Float64Array(rows.length));
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    basis.map.moveTo(cell);
    basis.gradients(gradients);
    for (let axis = 0; axis < values.length; axis++) {
      for (let k = 0; k < perCell; k++) values[axis][perCell * cell + k] = gradients[3 * k + axis];
    }
  }
  return values.map((entries) => SparseMatrix.fromTriplets(rows.length / size, space.dofCount, rows, columns, entries));
}
