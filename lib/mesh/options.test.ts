import { expect, test } from "vitest";
import * as exported from "../index";

const library = { ...exported };
const { SparseMatrix, cubeMesh, polygonMesh, sphere, squareMesh } = library;
const triangle = [
  [0, 0],
  [1, 0],
  [0, 1],
];
const A = SparseMatrix.fromDiagonal([1, 2]);

test.each([
  ["intervalMesh", 2],
  ["squareMesh", 2, "regular"],
  ["cubeMesh", 1],
  ["torusMesh", 3, 3, "regular"],
  ["polygonMesh", triangle],
  ["delaunaySquareMesh", 2],
  ["delaunayPolygonMesh", triangle, 2],
  ["levelSetMesh", "x^2 + y^2 + z^2 - 1"],
  ["radialMap", "x^2 + y^2 + z^2 - 1"],
  ["mappedSurface", "[x, y, x*y]"],
  ["connectedCells", squareMesh(1), [0]],
  ["solveLinear", A, [1, 1]],
  ["factorize", A],
  ["analyze", A],
  ["inertia", A],
  ["isPositiveDefinite", A],
  ["conditionNumber", A],
  ["randomNumbers", 1],
  ["lagrangeWeights", [0, 1], 0.5],
])("%s refuses an option that it does not know", (name, ...data) => {
  expect(() => library[name](...data, { stray: 1 })).toThrow(/unknown option "stray"/);
});

test("missing or misplaced settings are named", () => {
  expect(() => cubeMesh(2, "regular")).toThrow('expected an object with some of x, y, z, not "regular"');
  expect(() => squareMesh(2, "regular", { x: 2 })).toThrow("a range is two numbers [from, to], not 2");
  expect(() => polygonMesh(triangle)).toThrow(/give the length of the edges/);
});

test.each(["squareMesh", "cubeMesh", "delaunaySquareMesh", "fibonacciSphereMesh"])(
  "%s refuses a size beyond all memory before it starts",
  (name) => {
    expect(() => library[name](1e12)).toThrow(library.MemoryLimitError);
  },
);

test("a surface projects rows as it does a flat array", () => {
  expect([
    ...sphere().project([
      [2, 0, 0],
      [0, 4, 0],
    ]),
  ]).toEqual([1, 0, 0, 0, 1, 0]);
});
