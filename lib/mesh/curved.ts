import { requireInteger } from "../numeric/checks";
import type { Mesh } from "./mesh";
import { pickPoints } from "./points";
import type { ReferenceCell } from "./reference-cell";

/** The shapes of curved cells. Each cell has nodes of its own, so neighbours need not meet. */
export interface CurvedCells {
  /** The degree of the polynomial map from the reference cell. */
  readonly degree: number;
  /**
   * The positions of each cell's Lagrange nodes, in the order of `discontinuous(mesh, degree).nodes`: those of its
   * vertices, those along each edge of `mesh.cell.edges` from the edge's first vertex, then those inside.
   */
  readonly nodes: Float64Array;
}

export function requireCurvedDegree(cell: ReferenceCell, degree: number): void {
  requireInteger(`the degree of a curved ${cell.shape}`, degree, 1, cell.dim === 3 ? 2 : 8);
}

/** The number of Lagrange nodes of a cell. */
function nodeCount({ dim, simplex }: ReferenceCell, degree: number): number {
  let count = 1;
  for (let axis = 1; axis <= dim; axis++) count = simplex ? (count * (degree + axis)) / axis : count * (degree + 1);
  return count;
}

/** Refuses nodes that do not fit the mesh. */
export function checkCurved({ cell, cellCount, spaceDim }: Mesh, { degree, nodes }: CurvedCells): void {
  requireCurvedDegree(cell, degree);
  const size = nodeCount(cell, degree);
  if (nodes.length !== cellCount * size * spaceDim) {
    throw new Error(
      `${cellCount} curved ${cell.shape}s of degree ${degree} take ${size} nodes each, which is ` +
        `${cellCount * size * spaceDim} coordinates, not ${nodes.length}`,
    );
  }
  for (let p = 0; p < nodes.length; p++) {
    if (Number.isFinite(nodes[p])) continue;
    const where = `a node of curved cell ${Math.floor(p / (size * spaceDim))}`;
    throw new Error(`${where} has the coordinate ${nodes[p]}; it must be a finite number`);
  }
}

/** The shapes of some cells, in the order given. */
export function pickCurved({ curved, cellCount }: Mesh, cells: Int32Array): CurvedCells | undefined {
  if (!curved) return undefined;
  const { degree, nodes } = curved;
  return { degree, nodes: pickPoints({ points: nodes, spaceDim: nodes.length / cellCount }, cells).points };
}

/** Refuses curved cells for work that knows only straight ones. */
export function requireStraight(mesh: Mesh, work: string, remedy: string): void {
  if (mesh.curved) throw new Error(`${work} needs straight cells, but these are curved; ${remedy}`);
}
