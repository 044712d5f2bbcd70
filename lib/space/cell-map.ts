import { type Element, type ReferencePoint, tabulate } from "../element/element";
import { lagrangeElement } from "../element/lagrange";
import type { Mesh } from "../mesh/mesh";
import { type LinearMap, linearMap } from "../numeric/generate";

/** The element whose basis maps the reference cell to the cells of a mesh. */
export function geometryOf(mesh: Mesh): Element {
  return lagrangeElement(mesh.cell, mesh.curved?.degree ?? 1);
}

/**
 * The map from the reference cell to one cell at a time, at fixed reference points. It is allocated once and refilled
 * by `moveTo`. Vectors have three components whatever the dimension, so one code serves planes, surfaces and solids.
 */
export class CellMap {
  readonly count: number;
  /** Whether the Jacobian is the same at every point. Then `duals` and `measures` hold one entry, not `count`. */
  readonly affine: boolean;
  cell: number = -1;
  /** The gradient of reference coordinate a at point q starts at `duals[9 * q + 3 * a]`. */
  readonly duals: Float64Array;
  /** How much larger than the reference cell the cell is, at each point. */
  readonly measures: Float64Array;
  readonly geometry: Element;
  /** The number of its nodes. */
  readonly size: number;
  /** x, y, z of each node of the geometry (each corner of a straight cell), from the first; that holds its own position. */
  readonly nodes: Float64Array;
  /** The value and reference gradient of each node's weight at each point. */
  protected readonly weights: Float64Array;
  private readonly tangents: Float64Array = new Float64Array(9);
  private readonly images: Float64Array;
  private imagesOf: number = -1;
  private toImages: LinearMap | undefined = undefined;

  constructor(
    readonly mesh: Mesh,
    readonly reference: readonly ReferencePoint[],
  ) {
    this.count = reference.length;
    this.affine = mesh.affine;
    this.geometry = geometryOf(mesh);
    this.images = new Float64Array(3 * this.count);
    this.duals = new Float64Array(9 * (this.affine ? 1 : this.count));
    this.measures = new Float64Array(this.affine ? 1 : this.count);
    this.size = this.geometry.nodes.length;
    this.nodes = new Float64Array(3 * Math.max(4, this.size));
    this.weights = tabulate(this.geometry, reference, 4);
  }

  moveTo(cell: number): void {
    const { curved } = this.mesh;
    this.cell = cell;
    if (curved) this.loadNodes(curved.nodes);
    else this.loadCorners(cell);
    if (this.affine) this.invert(0, this.nodes, 3);
    else for (let q = 0; q < this.count; q++) this.invert(q, this.tangentsAt(q), 0);
  }

  private loadNodes(positions: Float64Array): void {
    const { nodes, size } = this;
    const { spaceDim } = this.mesh;
    const first = spaceDim * size * this.cell;
    for (let i = 0; i < spaceDim; i++) {
      nodes[i] = positions[first + i];
      for (let l = 1; l < size; l++) nodes[3 * l + i] = positions[first + spaceDim * l + i] - nodes[i];
    }
  }

  private loadCorners(cell: number): void {
    const corners = this.nodes;
    const { points, cells, spaceDim } = this.mesh;
    const size = this.mesh.cell.vertexCount;
    const origin = spaceDim * cells[size * cell];
    const x = points[origin];
    const y = spaceDim > 1 ? points[origin + 1] : 0;
    const z = spaceDim > 2 ? points[origin + 2] : 0;
    corners[0] = x;
    corners[1] = y;
    corners[2] = z;
    for (let l = 1; l < size; l++) {
      const p = spaceDim * cells[size * cell + l];
      corners[3 * l] = points[p] - x;
      if (spaceDim > 1) corners[3 * l + 1] = points[p + 1] - y;
      if (spaceDim > 2) corners[3 * l + 2] = points[p + 2] - z;
    }
  }

  /** x, y, z of each point. */
  get points(): Float64Array {
    if (this.imagesOf !== this.cell) {
      this.toImages ??= this.imageMap();
      this.toImages(this.nodes, this.images);
      this.imagesOf = this.cell;
    }
    return this.images;
  }

  /** Whether, at one of the points, the map collapses or turns the other way than the corners of the cell do. */
  isFolded(): boolean {
    const { duals, nodes } = this;
    const { dim, vertexCount } = this.mesh.cell;
    // The sides at the first corner, in the reference coordinates of the point, make a matrix m of positive determinant.
    const m = this.tangents.fill(0);
    m[4] = m[8] = 1;
    for (let d = 0; d < duals.length; d += 9) {
      for (let b = 0; b < dim; b++) {
        const side = 3 * (b === dim - 1 ? vertexCount - 1 : b + 1);
        for (let a = 0, p = d; a < dim; a++, p += 3) {
          m[3 * a + b] = duals[p] * nodes[side] + duals[p + 1] * nodes[side + 1] + duals[p + 2] * nodes[side + 2];
        }
      }
      const determinant =
        m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
      if (!(determinant > 0 && determinant < Infinity)) return true;
    }
    return false;
  }

  private imageMap(): LinearMap {
    const { size } = this;
    const { spaceDim, curved } = this.mesh;
    if (curved) {
      return (nodes, images) => {
        for (let q = 0; q < this.count; q++) {
          this.combineNodes(4 * q * size, images, 3 * q);
          for (let i = 0; i < 3; i++) images[3 * q + i] += nodes[i];
        }
      };
    }
    return linearMap(this.images.length, 3 * size, (i, j) => {
      const [q, l] = [Math.floor(i / 3), Math.floor(j / 3)];
      if (i % 3 !== j % 3 || i % 3 >= spaceDim) return 0;
      return l === 0 ? 1 : this.weights[4 * (q * size + l)];
    });
  }

  /** Writes x, y, z of the sum of the nodes but the first, times the `weights` from `first` on. */
  private combineNodes(first: number, out: Float64Array, at: number): void {
    const { nodes, weights } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let p = 3, w = first + 4, end = 3 * this.size; p < end; p += 3, w += 4) {
      x += weights[w] * nodes[p];
      y += weights[w] * nodes[p + 1];
      z += weights[w] * nodes[p + 2];
    }
    out[at] = x;
    out[at + 1] = y;
    out[at + 2] = z;
  }

  /** The derivatives of the map by each reference coordinate at point q. */
  private tangentsAt(q: number): Float64Array {
    for (let a = 0; a < this.mesh.dim; a++) this.combineNodes(4 * q * this.size + 1 + a, this.tangents, 3 * a);
    return this.tangents;
  }

  /** Finds the basis dual to the tangents s, t, n, which start at `from`. On a surface n is the normal s × t. */
  private invert(q: number, tangents: Float64Array, from: number): void {
    const { duals, measures } = this;
    const { dim } = this.mesh;
    const p = 9 * q;
    const sx = tangents[from],
      sy = tangents[from + 1],
      sz = tangents[from + 2];
    if (dim === 1) {
      const square = sx * sx + sy * sy + sz * sz;
      for (let i = 0; i < 3; i++) duals[p + i] = tangents[from + i] / square;
      measures[q] = Math.sqrt(square);
      return;
    }
    const tx = tangents[from + 3],
      ty = tangents[from + 4],
      tz = tangents[from + 5];
    const cx = sy * tz - sz * ty,
      cy = sz * tx - sx * tz,
      cz = sx * ty - sy * tx;
    if (this.mesh.spaceDim === 2) {
      // The plane, where the same formulas need a quarter of the work.
      const scale = 1 / cz;
      duals[p] = ty * scale;
      duals[p + 1] = -tx * scale;
      duals[p + 3] = -sy * scale;
      duals[p + 4] = sx * scale;
      measures[q] = Math.abs(cz);
      return;
    }
    const nx = dim === 3 ? tangents[from + 6] : cx;
    const ny = dim === 3 ? tangents[from + 7] : cy;
    const nz = dim === 3 ? tangents[from + 8] : cz;
    const volume = cx * nx + cy * ny + cz * nz;
    const scale = 1 / volume;
    duals[p] = (ty * nz - tz * ny) * scale;
    duals[p + 1] = (tz * nx - tx * nz) * scale;
    duals[p + 2] = (tx * ny - ty * nx) * scale;
    duals[p + 3] = (ny * sz - nz * sy) * scale;
    duals[p + 4] = (nz * sx - nx * sz) * scale;
    duals[p + 5] = (nx * sy - ny * sx) * scale;
    if (dim === 3) {
      duals[p + 6] = cx * scale;
      duals[p + 7] = cy * scale;
      duals[p + 8] = cz * scale;
    }
    measures[q] = dim === 3 ? Math.abs(volume) : Math.sqrt(volume);
  }
}
