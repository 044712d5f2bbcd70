import { tabulate } from "../element/element";
import { type LinearMap, linearMap } from "../numeric/generate";
import type { CellMap } from "./cell-map";
import type { Space } from "./space";

/** The basis of a space at the points of a cell map, and the functions that it spans. Nothing is allocated per cell. */
export class BasisValues {
  readonly size: number;
  /** The value and reference gradient of basis function i at point q, from `4 * (q * size + i)` on. */
  readonly table: Float64Array;
  private readonly local: Float64Array;
  /** The value and reference gradient of a function at each point, and the map to them from its `local` coefficients. */
  private readonly jets: Float64Array;
  private toJets: LinearMap | undefined = undefined;

  constructor(
    readonly space: Space,
    readonly map: CellMap,
  ) {
    if (space.mesh !== map.mesh)
      throw new Error("the spaces or fields lie on different meshes; build them on one Mesh");
    this.size = space.dofsPerCell;
    this.table = tabulate(space.element, map.reference, 4);
    this.local = new Float64Array(this.size);
    this.jets = new Float64Array(4 * map.count);
  }

  /** Writes the gradient of basis function i at point q from `3 * (q * size + i)` on. */
  gradients(out: Float64Array): void {
    const { table, size } = this;
    const { duals, count, affine } = this.map;
    for (let q = 0, k = 0; q < count; q++) {
      const d = affine ? 0 : 9 * q;
      for (let i = 0; i < size; i++, k++) {
        const a = table[4 * k + 1],
          b = table[4 * k + 2],
          c = table[4 * k + 3];
        out[3 * k] = a * duals[d] + b * duals[d + 3] + c * duals[d + 6];
        out[3 * k + 1] = a * duals[d + 1] + b * duals[d + 4] + c * duals[d + 7];
        out[3 * k + 2] = a * duals[d + 2] + b * duals[d + 5] + c * duals[d + 8];
      }
    }
  }

  /**
   * Evaluates the function with these `coefficients`, `components` to a node. The value and gradient of component c at
   * point q are written from `4 * (q * components + c)` on.
   */
  evaluate(coefficients: Float64Array, components: number, out: Float64Array): void {
    const { size, local, jets } = this;
    const { duals, count, affine, cell } = this.map;
    const { cellDofs } = this.space;
    const planar = this.space.mesh.spaceDim < 3;
    this.toJets ??= this.jetMap();
    for (let component = 0; component < components; component++) {
      for (let i = 0; i < size; i++) local[i] = coefficients[components * cellDofs[size * cell + i] + component];
      this.toJets(local, jets);
      for (let q = 0, p = 4 * component; q < count; q++, p += 4 * components) {
        const d = affine ? 0 : 9 * q;
        const a = jets[4 * q + 1],
          b = jets[4 * q + 2];
        out[p] = jets[4 * q];
        out[p + 1] = a * duals[d] + b * duals[d + 3];
        out[p + 2] = a * duals[d + 1] + b * duals[d + 4];
        if (planar) continue;
        const c = jets[4 * q + 3];
        out[p + 1] += c * duals[d + 6];
        out[p + 2] += c * duals[d + 7];
        out[p + 3] = a * duals[d + 2] + b * duals[d + 5] + c * duals[d + 8];
      }
    }
  }

  private jetMap(): LinearMap {
    const { table, size } = this;
    return linearMap(this.jets.length, size, (row, i) => table[4 * ((row >> 2) * size + i) + (row & 3)]);
  }
}
