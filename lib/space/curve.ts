import { lagrangeElement } from "../element/lagrange";
import { requireCurvedDegree } from "../mesh/curved";
import { Mesh } from "../mesh/mesh";
import { mapPoints } from "../mesh/points";
import type { Surface } from "../mesh/surface";
import type { Vector } from "../numeric/formula/formula";
import { mapReferencePoints } from "./space";

/** The mesh with curved cells, whose nodes `move` finds from those of the straight cells. */
function withCurvedCells(mesh: Mesh, degree: number, move: (nodes: Float64Array) => Float64Array): Mesh {
  if (!(mesh instanceof Mesh)) throw new TypeError("the first argument must be the Mesh whose cells are to be curved");
  const { points, spaceDim, cells, cell, newestFirst, chart } = mesh;
  requireCurvedDegree(cell, degree);
  const nodes = move(mapReferencePoints(mesh.straight, lagrangeElement(cell, degree).nodes));
  return new Mesh({ points, spaceDim, cells, shape: cell.shape, newestFirst, chart, curved: { degree, nodes } });
}

/**
 * The mesh with cells of `degree`, whose Lagrange nodes are projected onto a surface or moved by a map. Its vertices
 * stay where they are, as those of `mesh.straight`.
 *
 * @example curvedMesh(icosphere(2), sphere(), 3)
 */
export function curvedMesh(mesh: Mesh, onto: Pick<Surface, "project"> | Vector, degree: number = 2): Mesh {
  return withCurvedCells(mesh, degree, (nodes) => {
    const isSurface = typeof onto === "object" && "project" in onto;
    if (isSurface && mesh.spaceDim !== 3) throw new Error("only a mesh in three dimensions can lie on a surface");
    const moved = isSurface ? onto.project(nodes) : mapPoints(onto, nodes, mesh.spaceDim).points;
    if (moved.length === nodes.length) return moved;
    throw new Error(
      `the map must give ${mesh.spaceDim} coordinates, as the mesh has; lift the mesh with mapMesh first`,
    );
  });
}
