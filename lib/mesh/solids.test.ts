import { expect, test } from "vitest";
import { boxMesh, cubeMesh } from "./grid";
import { Mesh } from "./mesh";
import { scrambled, shaken } from "./meshes.fixture";
import { refine } from "./refine";

const eachCell = (mesh, describe) => Array.from({ length: mesh.cellCount }, (_, c) => describe(mesh.cellVertices(c)));
const paths = (mesh) => eachCell(mesh, (vertices) => vertices.map((v) => mesh.vertex(v)).join(" ")).sort();

test("a Kuhn mesh is conforming, and an interior vertex lies in 24 cells", () => {
  const mesh = boxMesh([0, 1, 3], [-1, 0, 1, 2], [0, 0.5, 1, 4, 5]);
  expect([mesh.vertexCount, mesh.cellCount]).toEqual([3 * 4 * 5, 6 * 2 * 3 * 4]);
  expect(mesh.boundaryFacets.length).toBe(4 * (2 * 3 + 3 * 4 + 4 * 2));
  expect(mesh.cellsAt(mesh.nearestVertex([1, 0, 1])).length).toBe(24);
  expect(cubeMesh(2, { x: [-1, 1], z: [0, 3] }).vertex(26)).toEqual([1, 1, 3]);
  expect(() => boxMesh([0, 1], [0, 1], [1, 1])).toThrow(/lines in z must increase/);
  expect(() => cubeMesh(3000)).toThrow(/memory/);
});

test("a refined Kuhn mesh is the finer Kuhn mesh, with the same order of vertices in each cell", () => {
  expect(paths(refine(cubeMesh(2), 2))).toEqual(paths(cubeMesh(8)));
});

test("refinement keeps a mesh conforming in any numbering", () => {
  const mesh = refine(scrambled(shaken(cubeMesh(2), 0.1, 1), 1), 2);
  expect([mesh.vertexCount, mesh.boundaryFacets.length]).toEqual([9 ** 3, 12 * 8 ** 2]);
});

test("the descendants of any tetrahedron have three shapes", () => {
  const points = [0, 0, 0, 1, 0.1, 0, 0.3, 1.2, 0, 0.2, 0.5, 0.7];
  const mesh = refine(new Mesh({ points, cells: [0, 1, 2, 3], shape: "tetrahedron" }), 4);
  const lengths = (vertices) => mesh.cell.edges.map(([a, b]) => mesh.distance(vertices[a], vertices[b]).toFixed(8));
  expect(new Set(eachCell(mesh, (vertices) => lengths(vertices).sort().join())).size).toBe(3);
});
