import { requireInteger } from "../numeric/checks";
import type { CellShape } from "../numeric/quadrature";
import { childMesh } from "./children";
import { type Mesh, requireRoomFor } from "./mesh";
import type { Groups } from "./points";
import { TMesh } from "./t-mesh";

/** The children of a cell. Its vertices are numbered first, then the midpoints of its edges, then its centre. */
const CHILDREN: Record<CellShape, { local: number[]; centre: boolean }> = {
  interval: { local: [0, 2, 2, 1], centre: true },
  triangle: { local: [0, 5, 4, 5, 1, 3, 4, 3, 2, 3, 4, 5], centre: false },
  quadrilateral: { local: [0, 4, 8, 7, 4, 1, 5, 8, 8, 5, 2, 6, 7, 8, 6, 3], centre: true },
  // Bey's order of the vertices: all descendants fall into three classes of similarity, and those of a path along the
  // axes are such paths again.
  tetrahedron: {
    local: [0, 4, 5, 6, 4, 1, 7, 8, 5, 7, 2, 9, 6, 8, 9, 3, 4, 5, 6, 8, 4, 5, 7, 8, 5, 6, 8, 9, 5, 7, 8, 9],
    centre: false,
  },
};

function refineOnce(mesh: Mesh): Mesh {
  if (mesh instanceof TMesh) return mesh.split();
  const { shape, vertexCount: corners } = mesh.cell;
  const children = CHILDREN[shape];
  const { edges, vertexCount, cellCount } = mesh;
  const sides = mesh.cell.edges.length;
  const means: Groups[] = [
    [edges.vertices, 2],
    [children.centre ? mesh.cells : new Int32Array(0), corners],
  ];
  const cells = new Int32Array(cellCount * children.local.length);
  const nodes = new Int32Array(corners + sides + 1);
  for (let cell = 0, p = 0; cell < cellCount; cell++) {
    for (let l = 0; l < corners; l++) nodes[l] = mesh.cells[corners * cell + l];
    for (let l = 0; l < sides; l++) nodes[corners + l] = vertexCount + edges.ofCell[sides * cell + l];
    nodes[corners + sides] = vertexCount + edges.count + cell;
    for (const l of children.local) cells[p++] = nodes[l];
  }
  const firstChild = (cell: number): number => cell * 2 ** mesh.dim;
  return childMesh(mesh, { means, cells, firstChild, newestFirst: mesh.newestFirst }, "refinement", "refine");
}

/**
 * Splits every cell of a T-mesh into four, `times` times over (by default once).
 *
 * @example refine(tMesh(4), 2)
 */
export function refine(mesh: TMesh, times?: number): TMesh;
/** Splits every cell at the midpoints of its edges, `times` times over (by default once). The old vertices keep their numbers. */
export function refine(mesh: Mesh, times?: number): Mesh;
export function refine(mesh: Mesh, times: number = 1): Mesh {
  requireInteger("the number of refinements", times, 0);
  requireRoomFor(mesh.cellCount * 2 ** (mesh.dim * times));
  for (let level = 0; level < times; level++) mesh = refineOnce(mesh);
  return mesh;
}
