// The recovery of Bank and Li. The data are not values at points but the unknowns of the field itself, so a row of the
// fit is one of the element's functionals, applied to polynomials.
import type { AddTerm, DualDefinition, Functionals } from "../element/dual";
import { PlaneCell } from "../element/plane-cell";
import { choose, formatPoint, requireInteger, requireKnownKeys } from "../numeric/checks";
import { LeastSquares } from "../numeric/least-squares";
import { LocalFrame } from "../numeric/local-frame";
import { MonomialBasis, monomials } from "../numeric/monomials";
import { Field } from "../space/field";
import { lagrange, mapReferencePoints, type Space } from "../space/space";
import { forEachHat } from "./blend";
import { MOST_LAYERS, Patch } from "./patch";
import { nodeSamples } from "./samples";

/** The settings of `recoverFlux`. */
export interface FluxRecoveryOptions {
  /** The degree of the fit and of the result: by default r + 1 for RT_r, 2 for BDM1 and 1 for a plate's moments. */
  degree?: number;
  /** The patch of a boundary vertex is widened until it has this many cells; by default 8. */
  boundaryCells?: number;
  /** What a patch gains when it is widened: the cells that touch it (`rings`, the default) or share an edge with it. */
  widen?: "rings" | "layers";
  /** The cells of a vertex's patch, or `undefined` for the usual ones. They are widened only if the fit needs it. */
  patch?: (vertex: number) => ArrayLike<number> | undefined;
}

/** Least squares fits of a vector or symmetric tensor polynomial to the unknowns of one patch at a time. */
class FunctionalFit {
  private readonly basis: MonomialBasis;
  private readonly frame: LocalFrame = new LocalFrame(2, true);
  private readonly qr: LeastSquares;
  private readonly cell: PlaneCell;
  private readonly functionals: Functionals;
  /** The points of the functionals, cell by cell. */
  private readonly points: Float64Array;
  /** The first coefficient of each component. The two mirrored components of a tensor have the same ones. */
  private readonly firsts: Int32Array;
  /** The monomials at each point of the present cell. */
  private readonly table: Float64Array;
  /** The row of each unknown of the patch until it is filled, then -1; and the same for the present cell's unknowns. */
  private readonly rowOf: Int32Array;
  private readonly cellRows: Int32Array;
  private readonly local: Float64Array = new Float64Array(3);
  private coefficients: Float64Array = new Float64Array(0);

  constructor(
    private readonly space: Space,
    degree: number,
  ) {
    const { shape, functionals } = space.element.dual as DualDefinition;
    this.basis = new MonomialBasis(monomials(2, degree));
    this.firsts = Int32Array.from(shape.length === 1 ? [0, 1] : [0, 1, 1, 2], (slot) => slot * this.basis.size);
    this.qr = new LeastSquares((shape.length + 1) * this.basis.size);
    this.cell = new PlaneCell(space.mesh);
    this.functionals = functionals(degree);
    this.points = mapReferencePoints(space.mesh, this.functionals.points);
    this.table = new Float64Array(this.basis.size * this.functionals.points.length);
    this.rowOf = new Int32Array(space.dofCount);
    this.cellRows = new Int32Array(space.dofsPerCell);
  }

  /** Writes the monomials at point `index` of `points` to the table, from `from` on. */
  private tabulate(points: Float64Array, index: number, from: number): void {
    const { table, local } = this;
    const { size, parent, axis } = this.basis;
    this.frame.locate(points, index, local);
    table[from] = 1;
    for (let j = 1; j < size; j++) table[from + j] = table[from + parent[j]] * local[axis[j]];
  }

  private readonly addTerm: AddTerm = (dof, point, component, _, weight) => {
    const row = this.cellRows[dof];
    if (row < 0) return;
    const { table } = this;
    const { matrix, rows } = this.qr;
    const { size } = this.basis;
    for (let j = 0, p = rows * this.firsts[component] + row; j < size; j++, p += rows) {
      matrix[p] += weight * table[size * point + j];
    }
  };

  /** Prepares the fit on a patch, about a vertex. Says whether the patch's unknowns determine it. */
  prepare({ cells, samples }: Patch, vertex: number): boolean {
    const { qr, frame, rowOf, cellRows, functionals } = this;
    const { mesh, nodes, cellDofs, dofsPerCell } = this.space;
    frame.moveTo(mesh.points, vertex);
    if (samples.count < qr.columns || !frame.adapt(nodes, samples)) return false;
    qr.resize(samples.count);
    qr.matrix.fill(0, 0, qr.rows * qr.columns);
    for (let row = 0; row < samples.count; row++) rowOf[samples.indices[row]] = row;
    const count = functionals.points.length;
    for (let k = 0; k < cells.count; k++) {
      const cell = cells.indices[k];
      for (let i = 0; i < dofsPerCell; i++) {
        cellRows[i] = rowOf[cellDofs[dofsPerCell * cell + i]];
        rowOf[cellDofs[dofsPerCell * cell + i]] = -1;
      }
      for (let q = 0; q < count; q++) this.tabulate(this.points, count * cell + q, this.basis.size * q);
      this.cell.moveTo(cell);
      functionals.terms(this.cell, this.addTerm);
    }
    return qr.factor();
  }

  /** Fits the patch's share of a field's unknowns. */
  solve(unknowns: Float64Array, { samples }: Patch): void {
    if (this.coefficients.length < samples.count) this.coefficients = new Float64Array(2 * samples.count);
    for (let row = 0; row < samples.count; row++) this.coefficients[row] = unknowns[samples.indices[row]];
    this.qr.solve(this.coefficients);
  }

  /** Adds `factor` times the polynomial at one of `nodes` to that node's components in `out`. */
  addValue(nodes: Float64Array, node: number, factor: number, out: Float64Array): void {
    const { table, firsts, coefficients } = this;
    this.tabulate(nodes, node, 0);
    for (let c = 0; c < firsts.length; c++) {
      let sum = 0;
      for (let j = 0; j < this.basis.size; j++) sum += table[j] * coefficients[firsts[c] + j];
      out[firsts.length * node + c] += factor * sum;
    }
  }
}

/** Whether a field is a flux or a plate's moment, whose unknowns are moments of the field itself. */
export function isFlux(field: Field): boolean {
  return field instanceof Field && field.space.element.dual !== undefined && field.shape.length > 0;
}

/**
 * A continuous flux from a Raviart-Thomas or BDM one, or a continuous moment from a Hellan-Herrmann-Johnson one. At each
 * vertex a polynomial is fitted to the unknowns of the cells round it, and the hat functions blend these.
 *
 * @example valueError(recoverFlux(solveMixed(raviartThomas(mesh, 1), problem).flux), problem.flux)
 */
export function recoverFlux(field: Field, options: FluxRecoveryOptions = {}): Field {
  if (!isFlux(field) || field.space.element.shared.edge === 0) {
    const found = field instanceof Field ? `a field in ${field.space.element.name}` : "anything else";
    throw new TypeError(
      `recoverFlux takes a Raviart-Thomas, BDM or Hellan-Herrmann-Johnson field, such as solveMixed(...).flux, not ${found}`,
    );
  }
  requireKnownKeys("option", options, ["degree", "boundaryCells", "widen", "patch"]);
  const { space, mesh } = field;
  const { degree = space.element.shared.edge, boundaryCells = 8, widen = "rings" } = options;
  requireInteger("the least number of cells in a boundary patch", boundaryCells, 1);
  const target = lagrange(mesh, degree);
  const fit = new FunctionalFit(space, degree);
  const patch = new Patch(mesh, nodeSamples(space));
  const grow = choose("way to widen a patch", widen, { rings: () => patch.addRing(), layers: () => patch.addLayer() });
  const values = new Float64Array(field.components * target.dofCount);
  forEachHat(target, (vertex, hat) => {
    const given = options.patch?.(vertex);
    if (given !== undefined) patch.startWith(given);
    else {
      patch.start(vertex, 1);
      while (mesh.onBoundary[vertex] && patch.cells.count < boundaryCells) if (!grow()) break;
    }
    for (let layer = 0; !fit.prepare(patch, vertex); layer++) {
      if (layer < MOST_LAYERS && grow()) continue;
      throw new Error(
        `the mesh is too small for a fit of degree ${degree} at the vertex ${formatPoint(mesh.vertex(vertex))}: the ` +
          `${patch.samples.count} unknowns within reach do not determine it; refine the mesh`,
      );
    }
    fit.solve(field.values, patch);
    for (let n = 0; n < hat.nodes.count; n++) fit.addValue(target.nodes, hat.nodes.indices[n], hat.values[n], values);
  });
  return new Field(target, values, field.shape);
}
