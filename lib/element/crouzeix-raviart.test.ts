import fc from "fast-check";
import { expect, test } from "vitest";
import { fibonacciSphereMesh } from "../mesh/surface-meshes";
import { mapMesh } from "../mesh/transform";
import { randomNumbers } from "../numeric/random";
import { solveElliptic } from "../solver/elliptic";
import { assembleMatrix, integrate } from "../space/assemble";
import { dot } from "../space/form";
import { crouzeixRaviart, lagrange } from "../space/space";

const mass = (space) => assembleMatrix(space, (u, v) => u.value * v.value);
const stiffness = (space) => assembleMatrix(space, (u, v) => dot(u.grad, v.grad));
const largest = (values) => Math.max(...values.map(Math.abs));

function onClosedMeshes(property) {
  const meshes = fc
    .integer({ min: 6, max: 60 })
    .map((count) => mapMesh(fibonacciSphereMesh(count), "[x + z^2, 2*y, z]"));
  fc.assert(fc.property(meshes, property), { seed: 1, numRuns: 10 });
}

test("the mass matrix is diagonal, and its trace is the area", () => {
  onClosedMeshes((mesh) => {
    const M = mass(crouzeixRaviart(mesh));
    const area = integrate(mesh, () => 1);
    expect(M.diagonal().reduce((a, b) => a + b)).toBeCloseTo(area, 12);
    expect(M.values.reduce((sum, entry) => sum + Math.abs(entry), 0)).toBeCloseTo(area, 12);
  });
});

test("constants have no stiffness, so the source 1 has the solution 1", () => {
  onClosedMeshes((mesh) => {
    const space = crouzeixRaviart(mesh);
    expect(largest(stiffness(space).apply(new Float64Array(space.dofCount).fill(1)))).toBeLessThan(1e-12);
    expect(largest(solveElliptic(space, { source: 1, reaction: 1 }).values.map((u) => u - 1))).toBeLessThan(1e-12);
  });
});

test("P1 is a subspace: on the means of the ends of edges, both forms are those of P1", () => {
  onClosedMeshes((mesh) => {
    const random = randomNumbers(mesh.vertexCount);
    const [u, v] = [0, 1].map(() => Float64Array.from({ length: mesh.vertexCount }, () => random()));
    const { count, vertices } = mesh.edges;
    const onEdges = (w) =>
      Float64Array.from({ length: count }, (_, e) => (w[vertices[2 * e]] + w[vertices[2 * e + 1]]) / 2);
    const form = (A, a, b) => A.apply(a).reduce((sum, entry, i) => sum + entry * b[i], 0);
    for (const matrix of [mass, stiffness]) {
      expect(form(matrix(crouzeixRaviart(mesh)), onEdges(u), onEdges(v))).toBeCloseTo(
        form(matrix(lagrange(mesh)), u, v),
        11,
      );
    }
  });
});
