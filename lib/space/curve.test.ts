import { describe, expect, test } from "vitest";
import { bisect } from "../mesh/bisect";
import { squareMesh } from "../mesh/grid";
import { Mesh } from "../mesh/mesh";
import { refine } from "../mesh/refine";
import { renumber } from "../mesh/renumber";
import { sphere } from "../mesh/surface";
import { icosphereMesh } from "../mesh/surface-meshes";
import { mapMesh, submesh } from "../mesh/transform";
import { assembleMatrix, cellMeasures, integrate } from "./assemble";
import { curvedMesh } from "./curve";
import { interpolate } from "./field";
import { dot } from "./form";
import { locate } from "./locate";
import { errorNorms, hessianError } from "./norms";
import { projectionInterpolant } from "./projection-interpolant";
import { crouzeixRaviart, discontinuous, lagrange } from "./space";

const sum = (numbers) => numbers.reduce((a, b) => a + b);
const tetrahedron = new Mesh({
  points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
  cells: [0, 1, 2, 3],
  shape: "tetrahedron",
});
const bent = "[x + y^2/5, y + x*(1 - x)/2]";

describe.each([
  ["triangles", curvedMesh(squareMesh(3, "chevron"), bent), 1, [0.7, 1.11]],
  ["quadrilaterals", curvedMesh(squareMesh(3, "quadrilateral"), bent, 3), 1, [0.7, 1.11]],
  ["a tetrahedron", curvedMesh(tetrahedron, "[x, y, z - x*y]"), 1 / 6, [0.3, 0.3, -0.05]],
])("curved %s", (_, mesh, measure, beyondStraight) => {
  const linear = interpolate(lagrange(mesh, mesh.curved.degree), "1 + 2*x - y");

  test("have the measure of the image, also by the divergence theorem", () => {
    expect(sum(cellMeasures(mesh))).toBeCloseTo(measure, 13);
    expect(integrate(mesh, (at) => at.x * at.normal[0], { over: "boundary" })).toBeCloseTo(measure, 13);
    const mass = assembleMatrix(linear.space, (u, v) => u.value * v.value, { uniform: true });
    expect(dot(linear.values, mass.apply(linear.values))).toBeCloseTo(integrate(mesh, "(1 + 2*x - y)^2"), 12);
  });

  test("hold the linear functions, whose Hessian is zero", () => {
    expect(errorNorms(linear, "1 + 2*x - y").h1).toBeLessThan(1e-12);
    expect(hessianError(linear, "1 + 2*x - y")).toBeLessThan(1e-11);
  });

  test("hold points outside the straight cells", () => {
    expect(locate(mesh.straight, beyondStraight)).toBeUndefined();
    expect(linear.valueAt(beyondStraight)).toBeCloseTo(1 + 2 * beyondStraight[0] - beyondStraight[1], 12);
  });
});

test("cells of odd degree k give the area of the sphere to order k + 1", () => {
  for (const k of [1, 3]) {
    const [coarse, fine] = [2, 3].map(
      (j) => sum(cellMeasures(curvedMesh(icosphereMesh(j), sphere(), k))) - 4 * Math.PI,
    );
    expect(Math.log2(coarse / fine)).toBeCloseTo(k + 1, 0);
  }
});

test("the shape of a cell goes with it through renumbering, selection and maps", () => {
  const mesh = curvedMesh(squareMesh(5), "[x + x*y/2, y + x^2]");
  const areas = cellMeasures(mesh);
  const { mesh: renumbered, cells } = renumber(mesh);
  expect([...cellMeasures(renumbered)]).toEqual(Array.from(cells, (cell) => areas[cell]));
  expect([...cellMeasures(submesh(mesh, [7, 30]))]).toEqual([areas[7], areas[30]]);
  expect(sum(cellMeasures(mapMesh(mesh, "[2*x, 0, 3*y]")))).toBeCloseTo(6 * sum(areas), 12);
  expect(lagrange(mesh, 1).node(mesh.nearestVertex([1, 1]))).toEqual([1.5, 2]);
});

test("where cells do not meet, each side of a facet counts with its own length", () => {
  const nodes = [0, 0, 1, 0, 0, 1, 3, 3, 0, 3, 3, 0];
  const mesh = new Mesh({ points: [0, 0, 1, 0, 0, 1, 1, 1], cells: [0, 1, 2, 3, 2, 1], curved: { degree: 1, nodes } });
  const over = "interior-facets";
  expect(integrate(mesh, 1, { over })).toBeCloseTo(2 * Math.SQRT2, 13);
  const halves = assembleMatrix(discontinuous(mesh, 0), (u) => u.share, { over }).diagonal();
  expect(halves[0]).toBeCloseTo(Math.SQRT2 / 2, 13);
  expect(halves[1]).toBeCloseTo((3 * Math.SQRT2) / 2, 13);
});

test("bad curved cells, and work that needs straight ones, are refused", () => {
  const triangle = (degree, nodes) =>
    new Mesh({ points: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2], curved: { degree, nodes } });
  expect(() => triangle(2, [0, 0, 1, 0, 0, 1])).toThrow("take 6 nodes each");
  expect(() => triangle(1, [0, 0, 1, 0, 0, NaN])).toThrow("curved cell 0 has the coordinate NaN");
  expect(() => cellMeasures(triangle(1, [0, 0, 1, 0, 2, 0]))).toThrow("cell 0 folds");
  expect(() => cellMeasures(triangle(2, [0, 0, 1, 0, 0, 1, 0.5, 0.5, 0, 0.5, 0.5, 0.6]))).toThrow("cell 0 folds");
  const mesh = curvedMesh(squareMesh(2), bent);
  const ball = curvedMesh(icosphereMesh(1), sphere());
  expect(() => refine(ball)).toThrow("refine mesh.straight");
  expect(() => bisect(ball, [0])).toThrow("bisect mesh.straight");
  const rounded = lagrange(curvedMesh(squareMesh(2, "quadrilateral"), bent), 2);
  expect(() => projectionInterpolant(rounded, "x")).toThrow("needs straight cells");
  expect(() => crouzeixRaviart(mesh)).toThrow("needs straight cells");
  expect(() => curvedMesh(mesh, "[x, y, x*y]")).toThrow("must give 2 coordinates");
  expect(() => curvedMesh(mesh, sphere())).toThrow("three dimensions");
  expect(() => curvedMesh(tetrahedron, "[x, y, z]", 3)).toThrow("from 1 to 2");
});
