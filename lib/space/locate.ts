import { JET } from "../element/element";
import { CellTree } from "../mesh/cell-tree";
import { type Mesh, requirePoint } from "../mesh/mesh";
import { referenceCentre, vertexWeights } from "../mesh/reference-cell";
import { TMesh } from "../mesh/t-mesh";
import { formatPoint } from "../numeric/checks";
import { CellMap, geometryOf } from "./cell-map";
import { mapReferencePoints } from "./space";

/** A point counts as in a cell if it misses by no more than this share of the cell's size. */
const TOLERANCE = 1e-8;

/** How far each curved cell can be from the straight one: the most that a node is, times a bound on Lebesgue's constant. */
function bulges(mesh: Mesh): Float64Array | undefined {
  if (!mesh.curved) return undefined;
  const { degree, nodes } = mesh.curved;
  const straight = mapReferencePoints(mesh.straight, geometryOf(mesh).nodes);
  const width = nodes.length / mesh.cellCount;
  return new Float64Array(mesh.cellCount).map((_, cell) => {
    let most = 0;
    for (let p = width * cell; p < width * (cell + 1); p++) most = Math.max(most, Math.abs(nodes[p] - straight[p]));
    return 2 ** (degree - 1) * most;
  });
}

/** The map of one point, which is moved to wherever it is asked for. */
class PointMap extends CellMap {
  /** The reference coordinates of the point. */
  readonly xi: number[];
  private readonly tree: CellTree;
  private readonly jet: Float64Array = new Float64Array(JET);

  constructor(mesh: Mesh) {
    super(mesh, [referenceCentre(mesh.cell)]);
    this.xi = this.reference[0] as number[];
    this.tree = new CellTree(mesh, bulges(mesh));
  }

  /** Inverts the map of a cell by Newton's method, and returns by how much the point misses the cell. */
  private seek(cell: number, point: readonly number[]): number {
    const { xi, nodes, weights, duals, jet, mesh, size } = this;
    xi.fill(1 / 3);
    for (let iteration = 0, settled = false; iteration < 20; iteration++) {
      for (let l = 0; l < size; l++) {
        this.geometry.basis(l, xi, jet);
        for (let k = 0; k < 4; k++) weights[4 * l + k] = jet[k];
      }
      this.moveTo(cell);
      const gap = point.map((c, i) => {
        let rest = c - nodes[i];
        for (let l = 1; l < size; l++) rest -= weights[4 * l] * nodes[3 * l + i];
        return rest;
      });
      const steps = xi.map((_, a) => gap.reduce((sum, c, i) => sum + duals[3 * a + i] * c, 0));
      for (let a = 0; a < xi.length; a++) xi[a] += steps[a];
      if (!settled) {
        // One more pass follows a small step, so that the duals too are those of the final point.
        settled = Math.hypot(...steps) < 1e-9;
        continue;
      }
      // On a surface the point may also lie off the cell's plane.
      const off = mesh.dim < mesh.spaceDim ? Math.hypot(...gap) / mesh.cellDiameter(cell) : 0;
      return Math.max(off, -Math.min(...vertexWeights(mesh.cell, xi)));
    }
    return Infinity;
  }

  /** Moves to a vertex where the map is singular, if the point is one. Newton's method fails there, and no duals exist. */
  private seekSingular(point: readonly number[]): boolean {
    const { mesh } = this;
    for (const vertex of mesh instanceof TMesh ? mesh.singularVertices : []) {
      const [cell] = mesh.cellsAt(vertex);
      const gap = Math.hypot(...mesh.vertex(vertex).map((c, i) => c - point[i]));
      if (gap > TOLERANCE * mesh.cellDiameter(cell)) continue;
      this.cell = cell;
      this.xi.splice(0, 2, ...mesh.cell.vertices[mesh.cellVertices(cell).indexOf(vertex)]);
      this.duals.fill(NaN, 0, 2);
      return true;
    }
    return false;
  }

  /** Moves to the point, in the cell of lowest number that holds it. Says whether there is one. */
  find(point: readonly number[]): boolean {
    requirePoint(point, this.mesh.spaceDim);
    if (this.seekSingular(point)) return true;
    const candidates = this.tree.candidates(point).sort((a, b) => a - b);
    return candidates.some((cell) => this.seek(cell, point) <= TOLERANCE);
  }
}

const maps = new WeakMap<Mesh, PointMap>();

function mapOf(mesh: Mesh): PointMap {
  const map = maps.get(mesh) ?? new PointMap(mesh);
  maps.set(mesh, map);
  return map;
}

/** Where a point lies in a mesh. */
export interface Location {
  /** The cell that holds it. */
  readonly cell: number;
  /** Its coordinates in the reference cell. */
  readonly reference: readonly number[];
}

/** The cell that holds a point (that of lowest number, on a facet), or undefined if the point is outside the mesh. */
export function locate(mesh: Mesh, point: readonly number[]): Location | undefined {
  const map = mapOf(mesh);
  return map.find(point) ? { cell: map.cell, reference: [...map.xi] } : undefined;
}

/** The map of the mesh at a point. It is shared, so it holds only until the next point is looked for. */
export function mapAt(mesh: Mesh, point: readonly number[]): CellMap {
  const map = mapOf(mesh);
  if (!map.find(point))
    throw new Error(`the point ${formatPoint(point)} lies outside the mesh; test it with locate(mesh, point)`);
  return map;
}
