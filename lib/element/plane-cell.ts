import type { Mesh } from "../mesh/mesh";

/** The shape of one cell of a plane mesh at a time: a triangle or a parallelogram. */
export class PlaneCell {
  /** The derivatives of the map from the reference cell: ∂x/∂ξ, ∂x/∂η, ∂y/∂ξ, ∂y/∂η. */
  readonly jacobian: Float64Array = new Float64Array(4);
  /**
   * x and y of a unit normal of each edge. It is the tangent turned clockwise, where the tangent runs towards larger x, or
   * else larger y; so both cells of an edge agree on it, whatever the numbering.
   */
  readonly normals: Float64Array;

  constructor(readonly mesh: Mesh) {
    if (mesh.spaceDim !== 2 || mesh.curved) throw new Error("this element needs a plane mesh with straight sides");
    this.normals = new Float64Array(2 * mesh.cell.edges.length);
  }

  moveTo(cell: number): void {
    const { jacobian, normals } = this;
    const { points, cells } = this.mesh;
    const { vertexCount, edges } = this.mesh.cell;
    const first = vertexCount * cell;
    for (let i = 0; i < 2; i++) {
      const origin = points[2 * cells[first] + i];
      jacobian[2 * i] = points[2 * cells[first + 1] + i] - origin;
      jacobian[2 * i + 1] = points[2 * cells[first + vertexCount - 1] + i] - origin;
      const twist =
        vertexCount === 4 ? points[2 * cells[first + 2] + i] - origin - jacobian[2 * i] - jacobian[2 * i + 1] : 0;
      if (twist !== 0 && Math.abs(twist) > 1e-9 * this.mesh.cellDiameter(cell)) {
        throw new Error(`cell ${cell} is not a parallelogram, which this element needs; use triangles`);
      }
    }
    for (let l = 0; l < edges.length; l++) {
      const from = 2 * cells[first + edges[l][0]];
      const to = 2 * cells[first + edges[l][1]];
      const tx = points[to] - points[from];
      const ty = points[to + 1] - points[from + 1];
      const scale = (Math.sign(tx) || Math.sign(ty)) / Math.sqrt(tx * tx + ty * ty);
      normals[2 * l] = scale * ty;
      normals[2 * l + 1] = -scale * tx;
    }
  }
}
