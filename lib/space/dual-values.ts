import { JET, tabulate } from "../element/element";
import type { CellMap } from "./cell-map";
import { type DualBasis, dualBasis } from "./dual-basis";
import type { BasisFunction } from "./form";
import type { Space } from "./space";

type Parts = Partial<Pick<BasisFunction, "grad" | "vector" | "hessian">> & { value?: number; div?: number };

/** What is kept of one component of one function at one point: its value, ∂/∂x, ∂/∂y, and its Hessian by rows. */
const PARTS = 7;

/** The basis of a space of dual elements at the points of a cell map, as the parts that a form can read. */
export class DualValues {
  /** Function i at point q has the index `q * dofsPerCell + i`. */
  readonly parts: Parts[];
  private readonly basis: DualBasis;
  private readonly table: Float64Array;
  private readonly parentJets: Float64Array;
  /** The parts of a scalar function, or the components of any other. */
  private readonly results: Float64Array;

  constructor(
    private readonly space: Space,
    private readonly map: CellMap,
  ) {
    this.basis = dualBasis(space);
    const { parent, components } = this.basis;
    this.table = tabulate(parent, map.reference, JET);
    this.parentJets = new Float64Array(PARTS * parent.nodes.length);
    const length = map.count * space.dofsPerCell;
    this.results = new Float64Array(PARTS * length);
    const view = (k: number, from: number, to: number): Float64Array =>
      this.results.subarray(PARTS * k + from, PARTS * k + to);
    this.parts = Array.from({ length }, (_, k) => {
      if (components === 1) return { value: 0, grad: view(k, 1, 3), hessian: view(k, 3, PARTS) };
      return components === 2 ? { vector: view(k, 0, 2), div: 0 } : { vector: view(k, 0, components) };
    });
  }

  /** The jets in x and y of the parent's functions at point q. The map is affine, so the chain rule has one term. */
  private mapParent(q: number): void {
    const { table, parentJets: jets } = this;
    const D = this.map.duals;
    const count = jets.length / PARTS;
    for (let a = 0, p = JET * count * q; a < count; a++, p += JET) {
      jets[PARTS * a] = table[p];
      for (let i = 0; i < 2; i++) {
        jets[PARTS * a + 1 + i] = D[i] * table[p + 1] + D[3 + i] * table[p + 2];
        for (let j = 0; j < 2 && this.basis.components === 1; j++) {
          const mixed = D[i] * D[3 + j] + D[3 + i] * D[j];
          jets[PARTS * a + 3 + 2 * i + j] =
            D[i] * D[j] * table[p + 4] + mixed * table[p + 5] + D[3 + i] * D[3 + j] * table[p + 8];
        }
      }
    }
  }

  /** Writes the flux whose nodal values start at `from` as result k, and returns its divergence. */
  private readFlux(from: number, k: number): number {
    const { results, parentJets: jets } = this;
    const { values } = this.basis;
    let x = 0,
      y = 0,
      div = 0;
    for (let p = from, j = 0; j < jets.length; p += 2, j += PARTS) {
      x += values[p] * jets[j];
      y += values[p + 1] * jets[j];
      div += values[p] * jets[j + 1] + values[p + 1] * jets[j + 2];
    }
    results[PARTS * k] = x;
    results[PARTS * k + 1] = y;
    return div;
  }

  /** Fills `functions`, which were made from `parts`, for the map's present cell. */
  refresh(functions: Parts[]): void {
    const { results, parentJets: jets, map } = this;
    const { components, width, values } = this.basis;
    const size = this.space.dofsPerCell;
    const count = width / components;
    for (let q = 0, k = 0; q < map.count; q++) {
      this.mapParent(q);
      for (let i = 0; i < size; i++, k++) {
        const from = width * (size * map.cell + i);
        if (components === 2) {
          functions[k].div = this.readFlux(from, k);
          continue;
        }
        // A scalar has one coefficient a node and all its parts; a tensor, one part and all its components.
        for (let r = 0; r < (components === 1 ? PARTS : components); r++) {
          const [c, part] = components === 1 ? [0, r] : [r, 0];
          let sum = 0;
          for (let a = 0; a < count; a++) sum += values[from + components * a + c] * jets[PARTS * a + part];
          results[PARTS * k + r] = sum;
        }
        if (components === 1) functions[k].value = results[PARTS * k];
      }
    }
  }
}
