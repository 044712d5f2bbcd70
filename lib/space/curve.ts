import { lagrangeElement } from "../element/lagrange";
import { requireCurvedDegree } from "../mesh/curved";
import { dataOf, Mesh, requireConforming } from "../mesh/mesh";
import { PatchFit } from "../mesh/patch-fit";
import { PointCloud } from "../mesh/point-cloud";
import { mapPoints } from "../mesh/points";
import type { Surface } from "../mesh/surface";
import { requireInteger, requireKnownKeys } from "../numeric/checks";
import type { Vector } from "../numeric/formula/formula";
import { reportProgress } from "../numeric/progress";
import { mapReferencePoints } from "./space";

/** The mesh with curved cells, whose nodes `move` finds from those of the straight cells. */
function withCurvedCells(mesh: Mesh, degree: number, move: (nodes: Float64Array) => Float64Array): Mesh {
  if (!(mesh instanceof Mesh)) throw new TypeError("the first argument must be the Mesh whose cells are to be curved");
  requireConforming(mesh, "curving a mesh", "give tMesh the option map");
  const { cell } = mesh;
  requireCurvedDegree(cell, degree);
  const nodes = move(mapReferencePoints(mesh.straight, lagrangeElement(cell, degree).nodes));
  return new Mesh({ ...dataOf(mesh), curved: { degree, nodes } });
}

/**
 * The mesh with cells of `degree`, whose Lagrange nodes are projected onto a surface or moved by a map. Its vertices
 * stay where they are, as those of `mesh.straight`.
 *
 * @example curvedMesh(icosphereMesh(2), sphere(), 3)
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

/** The settings of `fitPatches`. */
export interface FitPatchesOptions {
  /** How many points of the cloud are taken near each node; by default 4. More of them average out noise. */
  neighbours?: number;
}

/**
 * The mesh with a patch of `degree` over each triangle, fitted to a cloud by least squares. Each is fitted alone, so
 * neighbours need not meet; `solveInteriorPenalty` and `eigenmodes` join them across the edges of the straight mesh.
 *
 * @example solveInteriorPenalty(discontinuous(fitPatches(mesh, cloud, 3), 3), { reaction: 1, source: "x*y" })
 */
export function fitPatches(mesh: Mesh, cloud: PointCloud, degree: number = 2, options: FitPatchesOptions = {}): Mesh {
  return withCurvedCells(mesh, degree, (nodes) => {
    if (mesh.cell.shape !== "triangle" || mesh.spaceDim !== 3) {
      throw new Error(`patches lie over triangles in 3 dimensions, not over ${mesh.cell.shape}s in ${mesh.spaceDim}`);
    }
    if (!(cloud instanceof PointCloud)) throw new TypeError("patches are fitted to a cloud: new PointCloud(points)");
    requireKnownKeys("option", options, ["neighbours"]);
    const { neighbours = Math.min(4, cloud.count) } = options;
    requireInteger("the number of neighbours", neighbours, 1, cloud.count);
    const patch = new PatchFit(mesh, cloud, degree, neighbours);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if ((cell & 0xfff) === 0xfff) reportProgress("fitting patches", cell / mesh.cellCount);
      patch.lift(cell, nodes);
    }
    reportProgress("fitting patches", 1);
    return nodes;
  });
}
