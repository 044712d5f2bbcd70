import { expect, test } from "vitest";
import { sphereCloud } from "../mesh/clouds.fixture";
import { squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { PointCloud } from "../mesh/point-cloud";
import { mapPoints } from "../mesh/points";
import { sphere } from "../mesh/surface";
import { fibonacciSphereMesh, icosphereMesh } from "../mesh/surface-meshes";
import { mapMesh } from "../mesh/transform";
import { randomNumbers } from "../numeric/random";
import { assembleMatrix, cellMeasures } from "../space/assemble";
import { curvedMesh, fitPatches } from "../space/curve";
import { errorNorms, valueError } from "../space/norms";
import { discontinuous, lagrange } from "../space/space";
import { eigenmodes } from "./eigenmodes";
import { solveElliptic } from "./elliptic";
import { penaltyForms, solveInteriorPenalty } from "./interior-penalty";
import { manufactured } from "./problem";

const cloud = sphereCloud(96);
const triangle = new Mesh({ points: [0, 0, 0, 1, 0, 0, 0.3, 0.9, 0], cells: [0, 1, 2], spaceDim: 3 });

function graphCloud(p) {
  const random = randomNumbers(1);
  const places = Array.from({ length: 900 }, () => [1.4 * random() - 0.2, 1.4 * random() - 0.2]);
  return new PointCloud(places.map(([x, y]) => [x, y, p(x, y)]));
}

test.each([1, 2, 3, 4])("a patch of degree %i puts each node at its closest point on a polynomial graph", (k) => {
  const p = (x, y) => 0.05 + 0.2 * (x - y / 2) ** k - 0.1 * y ** k;
  const slope = (x, y) => [0.2 * k * (x - y / 2) ** (k - 1), -0.1 * k * ((x - y / 2) ** (k - 1) + y ** (k - 1))];
  const straight = discontinuous(triangle, k);
  const lifted = discontinuous(fitPatches(triangle, graphCloud(p), k), k);
  for (let a = 0; a < straight.dofCount; a++) {
    const [x, y, z] = lifted.node(a);
    expect(z).toBeCloseTo(p(x, y), 12);
    for (const i of [0, 1]) expect([x, y][i] + z * slope(x, y)[i]).toBeCloseTo(straight.node(a)[i], 12);
  }
  const flat = fitPatches(
    triangle,
    graphCloud(() => 0),
    k,
  ).curved.nodes;
  for (const [i, c] of straight.nodes.entries()) expect(flat[i]).toBeCloseTo(c, 14);
});

test.each([
  [1, 2],
  [2, 1],
  [3, 3],
])("whatever the gaps between patches of degree %i, the forms of degree %i keep constants", (k, l) => {
  const space = discontinuous(fitPatches(fibonacciSphereMesh(30), cloud, k), l);
  const { matrix } = penaltyForms(space, {}, { penalty: 10 * l * l });
  expect(matrix.isSymmetric()).toBe(true);
  expect(Math.max(...matrix.apply(new Float64Array(space.dofCount).fill(1)).map(Math.abs))).toBeLessThan(1e-12);
  const mass = assembleMatrix(space, (u, v) => u.value * v.value);
  expect(mass.values.reduce((a, b) => a + b)).toBeCloseTo(
    cellMeasures(space.mesh).reduce((a, b) => a + b),
    12,
  );
  expect(valueError(solveInteriorPenalty(space, { reaction: 1, source: 1 }), 1)).toBeLessThan(1e-10);
});

test("a rigid motion keeps the eigenvalues, and a scaling by r divides them by r²", () => {
  const spectrum = (map) => {
    const moved = new PointCloud(mapPoints(map, cloud.points, 3).points);
    const patches = fitPatches(mapMesh(fibonacciSphereMesh(40), map), moved, 2);
    return eigenmodes(discontinuous(patches, 2), { count: 5 }).values;
  };
  const values = spectrum("[x, y, z]");
  const turned = spectrum("[0.6*x - 0.8*z + 5, 0.8*x + 0.6*z, -y - 2]");
  const scaled = spectrum("[300*x, 300*y, 300*z]");
  values.forEach((value, i) => {
    expect(value).toBeCloseTo([0, 2, 2, 2, 6][i], 1);
    expect(turned[i]).toBeCloseTo(value, 10);
    expect(300 ** 2 * scaled[i]).toBeCloseTo(value, 10);
  });
});

test("quadratic patches and cells give the orders 3 and 2, for a problem fixed by its mean", () => {
  const problem = manufactured("x*y*z + 1", { surface: sphere(), mean: 1 });
  for (const solve of [
    (mesh) => solveInteriorPenalty(discontinuous(fitPatches(mesh, cloud, 2), 2), problem),
    (mesh) => solveElliptic(lagrange(curvedMesh(mesh, sphere(), 2), 2), problem),
  ]) {
    const [coarse, fine] = [2, 3].map((times) => errorNorms(solve(icosphereMesh(times)), problem));
    expect(Math.abs(Math.log2(coarse.l2 / fine.l2) - 3)).toBeLessThan(0.15);
    expect(Math.abs(Math.log2(coarse.h1 / fine.h1) - 2)).toBeLessThan(0.15);
  }
});

test.each(["direct", "amg"])("interior penalty solves a Neumann problem with its mean (%s)", (solver) => {
  const problem = manufactured("x^2 - x*y", { neumann: "x > -1", mean: 1 / 12 });
  const uh = solveInteriorPenalty(discontinuous(squareMesh(12), 2), problem, { solver });
  expect(valueError(uh, problem)).toBeLessThan(1e-8);
});

test("a cloud that cannot give a patch is refused, with the cell and the remedy", () => {
  expect(() => fitPatches(icosphereMesh(2), sphereCloud(12), 4)).toThrow(/cell 0, .* too few.*raise neighbours from 4/);
  expect(() => fitPatches(mapMesh(icosphereMesh(2), "[2*x, 2*y, 2*z]"), cloud)).toThrow(/cell 0, .*onSurface/);
  const line = new PointCloud(Array.from({ length: 50 }, (_, k) => [k / 50, 0.3, 0]));
  expect(() => fitPatches(triangle, line, 1)).toThrow("too few curves");
  expect(() => fitPatches(squareMesh(2), cloud)).toThrow("triangles in 3 dimensions");
  expect(() => fitPatches(triangle, cloud.points)).toThrow("new PointCloud");
  expect(() => fitPatches(triangle, cloud, 2, { neighbors: 5 })).toThrow('did you mean "neighbours"');
});
