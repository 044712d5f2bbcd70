import { withNewVertices } from "./chart";
import { requireStraight } from "./curved";
import { Mesh } from "./mesh";
import { cellsIn, type Selection } from "./region";

/** The same triangles, each turned so that its longest edge is opposite its first vertex. */
function longestEdgeFirst(mesh: Mesh): Mesh {
  const cells = new Int32Array(mesh.cells.length);
  for (let p = 0; p < cells.length; p += 3) {
    let [apex, longest] = [0, 0];
    for (let l = 0; l < 3; l++) {
      const length = mesh.distance(mesh.cells[p + ((l + 1) % 3)], mesh.cells[p + ((l + 2) % 3)]);
      if (length > longest * (1 + 1e-12)) [apex, longest] = [l, length];
    }
    for (let l = 0; l < 3; l++) cells[p + l] = mesh.cells[p + ((apex + l) % 3)];
  }
  return new Mesh({ points: mesh.points, cells, spaceDim: mesh.spaceDim, newestFirst: true, chart: mesh.chart });
}

/** The edges to split: the base of each marked triangle, and the base of every triangle with another split edge. */
function closure(mesh: Mesh, marked: Int32Array): number[] {
  const { edges, twins } = mesh;
  const isSplit = new Uint8Array(edges.count);
  const split: number[] = [];
  for (let cell of marked) {
    while (cell >= 0 && !isSplit[edges.ofCell[3 * cell]]) {
      isSplit[edges.ofCell[3 * cell]] = 1;
      split.push(edges.ofCell[3 * cell]);
      cell = mesh.facetCell(twins[3 * cell]);
    }
  }
  return split;
}

/**
 * Newest vertex bisection: halves the `marked` triangles, and as many others as keep the mesh conforming. A mesh that
 * was not bisected before starts from its longest edges. The old vertices keep their numbers.
 */
export function bisect(mesh: Mesh, marked: Selection): Mesh {
  if (mesh.cell.shape !== "triangle") throw new Error(`bisection needs triangles, not ${mesh.cell.shape} cells`);
  requireStraight(mesh, "bisection", "bisect mesh.straight, and curve the result");
  const labelled = mesh.newestFirst ? mesh : longestEdgeFirst(mesh);
  const { edges } = labelled;
  const split = closure(labelled, cellsIn(mesh, marked));
  const midpoint = new Int32Array(edges.count).fill(-1);
  const ends = new Int32Array(2 * split.length);
  split.forEach((edge, k) => {
    midpoint[edge] = mesh.vertexCount + k;
    ends.set(edges.vertices.subarray(2 * edge, 2 * edge + 2), 2 * k);
  });

  const cells = new Int32Array(3 * (mesh.cellCount + 2 * split.length));
  let size = 0;
  /** Adds the triangle with the base from a to b, in two halves if that has the midpoint m. */
  const add = (apex: number, a: number, b: number, m: number = -1): void => {
    if (m >= 0) {
      add(m, apex, a);
      add(m, b, apex);
    } else {
      cells[size++] = apex;
      cells[size++] = a;
      cells[size++] = b;
    }
  };
  for (let p = 0; p < labelled.cells.length; p += 3) {
    const apex = labelled.cells[p];
    const a = labelled.cells[p + 1];
    const b = labelled.cells[p + 2];
    const m = midpoint[edges.ofCell[p]];
    if (m < 0) add(apex, a, b);
    else {
      add(m, apex, a, midpoint[edges.ofCell[p + 2]]);
      add(m, b, apex, midpoint[edges.ofCell[p + 1]]);
    }
  }
  return new Mesh({ ...withNewVertices(mesh, [ends, 2]), cells: cells.slice(0, size), newestFirst: true });
}
