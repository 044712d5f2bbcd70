import { expect, test } from "vitest";
import { randomNumbers } from "../numeric/random";
import { cubeMesh, gridMesh, intervalMesh, squareMesh } from "./grid";
import { perturbMesh } from "./perturb";

test.each([intervalMesh(4), squareMesh(4), cubeMesh(4)])("only interior vertices move, within reach (%#)", (mesh) => {
  const moved = perturbMesh(mesh, 0.03);
  expect(moved.cells).toEqual(mesh.cells);
  mesh.points.forEach((c, i) => {
    expect(moved.points[i] === c).toBe(mesh.onBoundary[Math.floor(i / mesh.spaceDim)] === 1);
    expect(Math.abs(moved.points[i] - c)).toBeLessThanOrEqual(0.03);
  });
  expect(perturbMesh(mesh, 0.03).points).toEqual(moved.points);
  expect(perturbMesh(mesh, 0.03, { random: randomNumbers(2) }).points).not.toEqual(moved.points);
});

test("a bad reach and an unknown option are refused", () => {
  expect(() => perturbMesh(squareMesh(2), Number.NaN)).toThrow(/the reach/);
  expect(() => perturbMesh(squareMesh(2), 0.1, { seed: 2 })).toThrow(/seed/);
});

test("the shortest edge is found in any cell", () => {
  expect(intervalMesh([0, 1, 1.25, 2]).shortestEdge).toBe(0.25);
  expect(gridMesh([0, 1, 3], [0, 2, 2.5], "quadrilateral").shortestEdge).toBe(0.5);
});
