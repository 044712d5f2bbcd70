import { requireMemory } from "../linalg/memory";
import { SparseMatrix } from "../linalg/sparse";
import { vertexWeights } from "../mesh/reference-cell";
import type { Quantity } from "../numeric/polynomial-fit";
import { reportProgress } from "../numeric/progress";
import type { Space } from "../space/space";
import { IndexSet } from "./patch";
import { type FitPlan, fitsAtMidpoints, PatchFits } from "./patch-fits";

/**
 * A recovery by fitting. Each vertex z gets a polynomial p_z, fitted to the samples of its patch. A node x of the
 * target gets Σ λ_z(x) p_z(x) over the vertices z of its cell, with λ_z the hat function of z; or the same with ∇p_z.
 * The edge midpoints of a Crouzeix-Raviart target each get a polynomial of their own, and nothing is blended.
 */
export interface FitScheme extends FitPlan {
  readonly quantity: Quantity;
}

/** The nodes at which the hat function of a vertex is not zero, with its values there. */
export class Hat {
  readonly nodes: IndexSet;
  values: Float64Array = new Float64Array(16);
  /** The hat function of corner l at node i of the element is `table[corners * i + l]`. */
  private readonly table: Float64Array;
  /** Whether the centres of the fits are the only nodes. */
  private readonly nodal: boolean;

  constructor(private readonly space: Space) {
    this.nodes = new IndexSet(space.dofCount);
    this.nodal = space.cellDofs === space.mesh.cells || fitsAtMidpoints(space);
    this.table = Float64Array.from(space.element.nodes.flatMap((node) => vertexWeights(space.mesh.cell, node)));
  }

  moveTo(vertex: number): void {
    const { nodes, table } = this;
    const { mesh, cellDofs, dofsPerCell } = this.space;
    const { start, items } = mesh.vertexCells;
    const corners = mesh.cell.vertexCount;
    nodes.clear();
    if (this.nodal) {
      nodes.add(vertex);
      this.values[0] = 1;
      return;
    }
    const end = start[vertex + 1];
    const most = dofsPerCell * (end - start[vertex]);
    if (this.values.length < most) this.values = new Float64Array(2 * most);
    for (let p = start[vertex]; p < end; p++) {
      let l = 0;
      while (mesh.cells[corners * items[p] + l] !== vertex) l++;
      for (let i = 0; i < dofsPerCell; i++) {
        const value = table[corners * i + l];
        if (value > 1e-12 && nodes.add(cellDofs[dofsPerCell * items[p] + i])) this.values[nodes.count - 1] = value;
      }
    }
  }
}

/** Calls `visit` for each centre of a fit, with the nodes of `target` that its polynomial is blended into. */
export function forEachHat(target: Space, visit: (centre: number, hat: Hat) => void): void {
  const hat = new Hat(target);
  const count = fitsAtMidpoints(target) ? target.dofCount : target.mesh.vertexCount;
  for (let centre = 0; centre < count; centre++) {
    if ((centre & 0xfff) === 0xfff) reportProgress("recovering", centre / count);
    hat.moveTo(centre);
    visit(centre, hat);
  }
  reportProgress("recovering", 1);
}

/** Calls `visit` for every fit, with the nodes that it serves and its share of their vertex's polynomial. */
function forEachFit(scheme: FitScheme, visit: (fits: PatchFits, hat: Hat, share: number) => void): void {
  const fits = new PatchFits(scheme);
  let present: Hat;
  const use = (share: number): void => visit(fits, present, share);
  forEachHat(scheme.target, (centre, hat) => {
    present = hat;
    fits.forEachFit(centre, use);
  });
}

/** How many numbers a fit gives at a node. */
function widthOf({ quantity, target }: FitScheme): number {
  return quantity === "value" ? 1 : target.mesh.spaceDim;
}

/** The target's nodal values, for `data` with `components` numbers at each sample. */
export function blendValues(scheme: FitScheme, data: Float64Array, components: number): Float64Array {
  const { target, quantity } = scheme;
  const width = widthOf(scheme);
  const points = target.nodes;
  const values = new Float64Array(target.dofCount * components * width);
  forEachFit(scheme, ({ fit, patch }, hat, share) => {
    for (let c = 0; c < components; c++) {
      fit.solve(data, components, c, patch.samples);
      for (let n = 0; n < hat.nodes.count; n++) {
        const node = hat.nodes.indices[n];
        fit.aimAt(points, node);
        fit.read(quantity, share * hat.values[n], values, width * (components * node + c));
      }
    }
  });
  return values;
}

/** The same map as matrices from the samples to the target's nodes: one for values, one an axis for gradients. */
export function blendMatrices(scheme: FitScheme): SparseMatrix[] {
  const { target, samples, quantity } = scheme;
  let size = 0;
  forEachFit(scheme, ({ patch }, hat) => {
    size += patch.samples.count * hat.nodes.count;
  });
  requireMemory(64 * size, "this recovery matrix", "apply the recovery to the field directly");
  const [rows, columns] = [new Int32Array(size), new Int32Array(size)];
  const entries = Array.from({ length: widthOf(scheme) }, () => new Float64Array(size));
  let next = 0;
  forEachFit(scheme, ({ fit, patch }, hat, share) => {
    const { indices, count } = patch.samples;
    for (let n = 0; n < hat.nodes.count; n++, next += count) {
      fit.aimAt(target.nodes, hat.nodes.indices[n]);
      for (let s = 0; s < count; s++) {
        rows[next + s] = hat.nodes.indices[n];
        columns[next + s] = indices[s];
      }
      for (let k = 0; k < entries.length; k++) {
        fit.weights(quantity, k, patch.samples);
        for (let s = 0; s < count; s++) entries[k][next + s] = share * hat.values[n] * fit.result[s];
      }
    }
  });
  return entries.map((values) => SparseMatrix.fromTriplets(target.dofCount, samples.count, rows, columns, values));
}
