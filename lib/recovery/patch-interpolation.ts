import { requireMemory } from "../linalg/memory";
import { SparseMatrix } from "../linalg/sparse";
import { type Mesh, requirePoint } from "../mesh/mesh";
import { indicesWhere } from "../mesh/topology";
import { formatPoint, requireInteger } from "../numeric/checks";
import { Field } from "../space/field";
import type { Space } from "../space/space";
import { forEachHat, type Hat } from "./blend";
import { GaussGrid } from "./gauss-grid";
import { Patch } from "./patch";
import { applyRecovery, type Recovery, targetOf } from "./recovery";
import { cellSamples, gradientMatrices } from "./samples";

/**
 * The recovery R of Zhang, Lin and Tait for one field of degree k. On the four rectangles at an interior vertex, R ∇u_h
 * is the polynomial of degree 2k - 1 in each variable that equals ∇u_h at their Gauss points.
 */
export class PatchPolynomials {
  /** The interior vertices. Each has a patch. */
  readonly vertices: readonly number[];
  private readonly grid: GaussGrid;
  private readonly gradients: Float64Array;

  /** @internal */
  constructor(private readonly field: Field) {
    if (!(field instanceof Field)) throw new TypeError("a gradient is recovered from a Field, such as a solution");
    const { mesh, space } = field;
    this.grid = new GaussGrid(mesh, Math.max(1, space.element.degree));
    this.gradients = field.sampleCells(this.grid.reference, "gradient").values;
    this.vertices = Array.from(indicesWhere(mesh.vertexCount, (vertex) => mesh.onBoundary[vertex] === 0));
  }

  private gridOf(vertex: number): GaussGrid {
    requireInteger("the vertex", vertex, 0, this.field.mesh.vertexCount - 1);
    this.grid.moveTo(vertex);
    return this.grid;
  }

  private aimed(vertex: number, point: readonly number[] = this.field.mesh.vertex(vertex)): GaussGrid {
    const grid = this.gridOf(vertex);
    requirePoint(point, 2);
    grid.aimAt(point[0], point[1]);
    return grid;
  }

  /** The cells of a vertex's patch: lower left, lower right, upper left, upper right. */
  cells(vertex: number): number[] {
    return Array.from(this.gridOf(vertex).cells);
  }

  /** The 2k x 2k Gauss points of a vertex's patch, by rows from the lower left. */
  points(vertex: number): number[][] {
    const [xs, ys] = this.gridOf(vertex).lines;
    const [x0, y0] = this.field.mesh.vertex(vertex);
    return Array.from(ys).flatMap((y) => Array.from(xs, (x) => [x0 + x, y0 + y]));
  }

  /** The weight of each of those points in the polynomial's value at `point`: by default, at the vertex. */
  weights(vertex: number, point?: readonly number[]): number[] {
    return Array.from(this.aimed(vertex, point).weights);
  }

  /** The polynomial of a vertex at `point`: by default, at the vertex. Outside the patch it soon loses its accuracy. */
  gradientAt(vertex: number, point?: readonly number[]): number[] {
    const grid = this.aimed(vertex, point);
    const size = 2 * this.field.components;
    return Array.from({ length: size }, (_, c) => grid.read(this.gradients, size, c));
  }
}

/**
 * The polynomials of derivative patch interpolation, one for each interior vertex of a mesh of rectangles. Their patches
 * overlap; `patchInterpolation` joins them into one field.
 *
 * @example patchPolynomials(uh).gradientAt(uh.mesh.nearestVertex([0.5, 0.5]), [0.52, 0.47])
 */
export function patchPolynomials(field: Field): PatchPolynomials {
  return new PatchPolynomials(field);
}

/**
 * The interior vertices whose polynomials a boundary vertex takes the mean of. Of those in the first layer that has any,
 * they are the ones whose patches cover most of its cells, since a polynomial of high degree extrapolates badly.
 */
function donorsOf(mesh: Mesh, vertex: number, patch: Patch): number[] {
  const own = mesh.cellsAt(vertex);
  patch.start(vertex, 1);
  do {
    const interior = patch.vertices().filter((other) => mesh.onBoundary[other] === 0);
    const covered = interior.map((other) => mesh.cellsAt(other).filter((cell) => own.includes(cell)).length);
    const most = Math.max(...covered);
    if (interior.length > 0) return interior.filter((_, i) => covered[i] === most);
  } while (patch.addLayer());
  throw new Error(
    `the mesh is too small for patch interpolation at the vertex ${formatPoint(mesh.vertex(vertex))}: ` +
      "no interior vertex is within reach; refine the mesh",
  );
}

/** Calls `visit` for each term λ_z(x) p_z(x) of the blend at each node x, with the grid of p_z aimed at x. */
function forEachTerm(target: Space, grid: GaussGrid, visit: (node: number, factor: number) => void): void {
  const { mesh, nodes } = target;
  const patch = new Patch(mesh, cellSamples(target, []));
  const lend = (donor: number, hat: Hat, share: number): void => {
    grid.moveTo(donor);
    for (let n = 0; n < hat.nodes.count; n++) {
      const node = hat.nodes.indices[n];
      grid.aimAt(nodes[2 * node], nodes[2 * node + 1]);
      visit(node, share * hat.values[n]);
    }
  };
  forEachHat(target, (vertex, hat) => {
    if (mesh.onBoundary[vertex] === 0) lend(vertex, hat, 1);
    else {
      const donors = donorsOf(mesh, vertex, patch);
      for (const donor of donors) lend(donor, hat, 1 / donors.length);
    }
  });
}

export function patchInterpolationRecovery(space: Space): Recovery {
  const target = targetOf(space);
  const grid = new GaussGrid(space.mesh, target.element.degree);
  const { reference, samples, weights } = grid;
  return {
    target,
    values: (field) => {
      const gradients = field.sampleCells(reference, "gradient").values;
      const size = 2 * field.components;
      const values = new Float64Array(size * target.dofCount);
      forEachTerm(target, grid, (node, factor) => {
        for (let c = 0; c < size; c++) values[size * node + c] += factor * grid.read(gradients, size, c);
      });
      return values;
    },
    matrices: () => {
      let size = 0;
      forEachTerm(target, grid, () => {
        size += samples.length;
      });
      requireMemory(64 * size, "this recovery matrix", "apply the recovery to the field directly");
      const [rows, columns, entries] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
      let next = 0;
      forEachTerm(target, grid, (node, factor) => {
        rows.fill(node, next, next + samples.length);
        columns.set(samples, next);
        for (let s = 0; s < samples.length; s++) entries[next++] = factor * weights[s];
      });
      const sampleCount = space.mesh.cellCount * reference.length;
      const blend = SparseMatrix.fromTriplets(target.dofCount, sampleCount, rows, columns, entries);
      return gradientMatrices(space, reference).map((derivative) => blend.times(derivative));
    },
  };
}

/**
 * Derivative patch interpolation on a mesh of rectangles, as a continuous gradient. At an interior vertex it is the
 * recovery of Zhang, Lin and Tait (see `patchPolynomials`). The rest is our addition: other nodes blend the polynomials by
 * the vertices' hat functions, and a boundary vertex borrows from the interior vertex beside it.
 *
 * @example errorIndicators(uh, patchInterpolation(uh))
 */
export function patchInterpolation(field: Field): Field {
  return applyRecovery(field, patchInterpolationRecovery);
}
