import { JET, tabulate } from "../element/element";
import type { CellMap } from "./cell-map";
import type { Space } from "./space";

/** The second derivatives, cell by cell, of the functions of a space at the points of a cell map. */
export class HessianValues {
  private readonly table: Float64Array;
  /** The jets of the basis of the geometry, unless the map is affine. */
  private readonly geometry: Float64Array | undefined;
  private readonly jet: Float64Array = new Float64Array(JET);

  constructor(
    private readonly space: Space,
    private readonly map: CellMap,
  ) {
    this.table = tabulate(space.element, map.reference, JET);
    this.geometry = map.affine ? undefined : tabulate(map.geometry, map.reference, JET);
  }

  /** The chain rule: takes from the reference Hessian in `jet` the gradient times the map's own second derivatives. */
  private removeBending(geometry: Float64Array, q: number): void {
    const { jet } = this;
    const { duals, nodes, size } = this.map;
    for (let i = 0, d = 9 * q; i < 3; i++, d++) {
      const slope = jet[1] * duals[d] + jet[2] * duals[d + 3] + jet[3] * duals[d + 6];
      for (let l = 1; l < size && slope !== 0; l++) {
        for (let k = 4; k < JET; k++) jet[k] -= slope * nodes[3 * l + i] * geometry[JET * (q * size + l) + k];
      }
    }
  }

  /** Writes `width` rows and columns of the Hessian at point q of the function whose reference jet is `jet`. */
  private transform(q: number, out: Float64Array, from: number, width: number): void {
    const { jet, map } = this;
    const { duals } = map;
    const { dim } = map.mesh;
    const d = map.affine ? 0 : 9 * q;
    if (this.geometry) this.removeBending(this.geometry, q);
    for (let i = 0, p = from; i < width; i++) {
      for (let j = 0; j < width; j++) {
        let sum = 0;
        for (let a = 0; a < dim; a++) {
          for (let b = 0; b < dim; b++) sum += duals[d + 3 * a + i] * jet[4 + 3 * a + b] * duals[d + 3 * b + j];
        }
        out[p++] = sum;
      }
    }
  }

  /** Writes the 3 x 3 Hessian of the scalar function with these coefficients at point q from `9 * q` on. */
  evaluate(coefficients: Float64Array, out: Float64Array): void {
    const { table, jet, map } = this;
    const { cellDofs, dofsPerCell: size } = this.space;
    for (let q = 0; q < map.count; q++) {
      jet.fill(0);
      for (let i = 0; i < size; i++) {
        const coefficient = coefficients[cellDofs[size * map.cell + i]];
        for (let k = 1; k < JET; k++) jet[k] += coefficient * table[JET * (q * size + i) + k];
      }
      this.transform(q, out, 9 * q, 3);
    }
  }

  /** Writes the Hessian of basis function i at point q, with as many rows as coordinates, from `9 * (q * size + i)` on. */
  ofBasis(out: Float64Array): void {
    const { table, jet, map } = this;
    for (let q = 0, n = 0; q < map.count; q++) {
      for (let i = 0; i < this.space.dofsPerCell; i++, n++) {
        for (let k = 1; k < JET; k++) jet[k] = table[JET * n + k];
        this.transform(q, out, 9 * n, map.mesh.spaceDim);
      }
    }
  }
}
