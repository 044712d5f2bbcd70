import type { ReferencePoint } from "../element/element";
import { requireStraight } from "../mesh/curved";
import type { Mesh } from "../mesh/mesh";
import { formatPoint } from "../numeric/checks";
import { writeLagrangeWeights } from "../numeric/interpolation";
import { quadrature } from "../numeric/quadrature";

/** How far out of line the corners of a rectangle may be, as a share of its side: mesh files round their coordinates. */
const SKEW = 1e-8;

/** For each cell, the axis (0 for x, 1 for y) along which its first edge runs. All cells must be rectangles. */
function firstAxes(mesh: Mesh): Uint8Array {
  const refuse = (found: string): never => {
    throw new Error(`patch interpolation needs rectangles with sides along x and y, but ${found}; use ppr or zz here`);
  };
  if (mesh.cell.shape !== "quadrilateral") refuse(`this mesh has ${mesh.cell.shape} cells`);
  if (mesh.spaceDim !== 2) refuse("this mesh is a surface in three dimensions");
  const { points, cells } = mesh;
  const gap = (cell: number, a: number, b: number, axis: number): number =>
    Math.abs(points[2 * cells[4 * cell + (a % 4)] + axis] - points[2 * cells[4 * cell + (b % 4)] + axis]);
  return new Uint8Array(mesh.cellCount).map((_, cell) => {
    const first = gap(cell, 0, 1, 0) > gap(cell, 0, 1, 1) ? 0 : 1;
    for (let edge = 0; edge < 4; edge++) {
      const across = (first + edge + 1) % 2;
      const roundOff = 4 * Number.EPSILON * Math.abs(points[2 * cells[4 * cell] + across]);
      if (gap(cell, edge, edge + 1, across) <= SKEW * gap(cell, 0, 2, across) + roundOff) continue;
      const corners = mesh.cellVertices(cell).map((vertex) => formatPoint(mesh.vertex(vertex)));
      refuse(`cell ${cell} has the corners ${corners.join(", ")}`);
    }
    return first;
  });
}

/**
 * The k x k Gauss points of the four rectangles at an interior vertex, as one 2k x 2k grid. It is allocated once and
 * refilled by `moveTo`. Its points are counted by rows from the lower left, whichever way the cells are turned.
 */
export class GaussGrid {
  /** The Gauss points of the reference square. */
  readonly reference: readonly ReferencePoint[];
  /** Lower left, lower right, upper left, upper right. */
  readonly cells: Int32Array = new Int32Array(4);
  /** The index of each point among those of `Field.sampleCells(reference)`. */
  readonly samples: Int32Array;
  /** The abscissae and the ordinates, measured from the vertex. */
  readonly lines: readonly Float64Array[];
  /** The weight of each point in the interpolant at the point last aimed at. */
  readonly weights: Float64Array;
  private readonly factors: readonly Float64Array[];
  private readonly firstAxes: Uint8Array;
  private vertex: number = -1;

  constructor(
    private readonly mesh: Mesh,
    private readonly k: number,
  ) {
    requireStraight(mesh, "patch interpolation", "use ppr");
    this.firstAxes = firstAxes(mesh);
    this.reference = quadrature("quadrilateral", 2 * k - 1).points;
    this.samples = new Int32Array(4 * k * k);
    this.weights = new Float64Array(4 * k * k);
    this.lines = [0, 1].map(() => new Float64Array(2 * k));
    this.factors = [0, 1].map(() => new Float64Array(2 * k));
  }

  moveTo(vertex: number): void {
    if (vertex === this.vertex) return;
    const { mesh, cells } = this;
    const { start, items } = mesh.vertexCells;
    this.vertex = -1;
    cells.fill(-1);
    for (let p = start[vertex]; p < start[vertex + 1]; p++) this.place(items[p], vertex);
    if (mesh.onBoundary[vertex] || cells.includes(-1)) {
      throw new Error(
        `vertex ${vertex} at ${formatPoint(mesh.vertex(vertex))} has no patch; choose an interior vertex`,
      );
    }
    this.vertex = vertex;
  }

  /** Fills the quarter of the grid that lies in `cell`. */
  private place(cell: number, vertex: number): void {
    const { k, lines, samples, reference } = this;
    const { points, cells } = this.mesh;
    const corner = cells.indexOf(vertex, 4 * cell) % 4;
    const opposite = cells[4 * cell + ((corner + 2) % 4)];
    const width = points[2 * opposite] - points[2 * vertex];
    const height = points[2 * opposite + 1] - points[2 * vertex + 1];
    this.cells[(width > 0 ? 1 : 0) + (height > 0 ? 2 : 0)] = cell;
    const origin = this.mesh.cell.vertices[corner];
    const turned = this.firstAxes[cell] === 1;
    for (let q = 0; q < k * k; q++) {
      // Gauss points counted from the vertex: along each reference axis, then along x and y.
      const a = origin[0] ? k - 1 - (q % k) : q % k;
      const b = origin[1] ? k - 1 - Math.floor(q / k) : Math.floor(q / k);
      const i = turned ? b : a;
      const j = turned ? a : b;
      const column = width > 0 ? k + i : k - 1 - i;
      const row = height > 0 ? k + j : k - 1 - j;
      lines[0][column] = width * reference[i][0];
      lines[1][row] = height * reference[j][0];
      samples[2 * k * row + column] = k * k * cell + q;
    }
  }

  /** Sets `weights` to φ_i(x) φ_j(y), the products of the Lagrange bases of the abscissae and the ordinates. */
  aimAt(x: number, y: number): void {
    const { lines, factors, weights, vertex } = this;
    const { points } = this.mesh;
    writeLagrangeWeights(lines[0], x - points[2 * vertex], factors[0]);
    writeLagrangeWeights(lines[1], y - points[2 * vertex + 1], factors[1]);
    const size = 2 * this.k;
    for (let j = 0; j < size; j++) for (let i = 0; i < size; i++) weights[size * j + i] = factors[0][i] * factors[1][j];
  }

  /** The interpolant there of component `component` of `data`, which has `components` numbers at each sample. */
  read(data: Float64Array, components: number, component: number): number {
    const { samples, weights } = this;
    // Differences from one sample are interpolated, so that round-off scales with them and not with the data.
    const shift = data[components * samples[0] + component];
    let sum = 0;
    for (let s = 0; s < samples.length; s++) sum += weights[s] * (data[components * samples[s] + component] - shift);
    return shift + sum;
  }
}
