import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { mapMesh } from "../mesh/transform";
import { lobattoPoints } from "../numeric/legendre";
import { Field, interpolate } from "../space/field";
import { gradientError, valueError } from "../space/norms";
import { projectionInterpolant } from "../space/projection-interpolant";
import { discontinuous, lagrange } from "../space/space";
import { continuousAverage } from "./average";
import { recoveryOperator } from "./operator";
import { ppr } from "./ppr";

const lobatto = { nodes: "lobatto" } as const;
const squares = squareMesh(4, "quadrilateral");
const bent = mapMesh(squares, "[x + sin(17*x + 29*y)/20, y + cos(23*x - 13*y)/20]");

test.each([3, 4, 7])("Lobatto nodes of degree %i span the same space as equally spaced ones", (k) => {
  const space = lagrange(bent, k, lobatto);
  const along = [...new Set(space.element.nodes.map(([x]) => 2 * x - 1))].sort((a, b) => a - b);
  expect(along).toEqual(lobattoPoints(k + 1).map((x) => expect.closeTo(x, 14)));
  expect(valueError(interpolate(space, `(x - y)^${k}`), `(x - y)^${k}`)).toBeLessThan(1e-13);
  const [one, other] = [space, lagrange(bent, k)].map((each) => projectionInterpolant(each, "exp(x) * sin(5*y)"));
  expect(gradientError(one, other)).toBeLessThan(1e-11);
});

test.each([1, 2, 3])("PPR of the averaged Lobatto interpolant is exact for degree %i + 1, boundary included", (k) => {
  const u = `(1 + x - 2*y)^${k + 1} + x*y^${k}`;
  const uh = interpolate(discontinuous(bent, k, lobatto), u);
  for (const field of [uh, continuousAverage(uh)]) {
    expect(gradientError(ppr(field, { boundary: "borrow" }), u, { norm: "max" })).toBeLessThan(1e-11);
  }
});

test("a boundary vertex borrows the fit of one interior vertex, diagonally at a corner", () => {
  const operator = recoveryOperator(lagrange(squares, 1), "ppr", { boundary: "borrow" });
  const { rowStart, columnIndex } = operator.matrices[0];
  const samples = (point) => {
    const vertex = squares.nearestVertex(point);
    return columnIndex.slice(rowStart[vertex], rowStart[vertex + 1]);
  };
  expect(samples([0.5, 0])).toEqual(samples([0.5, 0.25]));
  expect(samples([1, 1])).toEqual(samples([0.75, 0.75]));
});

test("the continuous average is the plain mean at each node, of each component", () => {
  const space = discontinuous(squareMesh(2, "quadrilateral"), 3, lobatto);
  const values = Array.from({ length: 2 * space.dofCount }, (_, p) => (p % 2 ? 1 : Math.floor(p / 32) ** 2));
  const average = continuousAverage(new Field(space, values, [2]));
  expect(average.space.element.name).toBe("Q3 (Lobatto nodes)");
  expect(average.vectorAt([0.5, 0.5])).toEqual([expect.closeTo(3.5, 13), expect.closeTo(1, 13)]);
  expect(average.vectorAt([0.5, 0])[0]).toBeCloseTo(0.5, 13);
});

test("fields combine only if their nodes are the same", () => {
  const pair = (k) => [{}, lobatto].map((options) => interpolate(lagrange(squares, k, options), "x"));
  expect(valueError(pair(2)[0].minus(pair(2)[1]), 0)).toBe(0);
  expect(() => pair(3)[0].minus(pair(3)[1])).toThrow(/Q3 with .* Q3 \(Lobatto nodes\)/);
  expect(() => lagrange(squareMesh(2), 2, lobatto)).toThrow(/intervals and quadrilaterals, not triangle/);
  expect(() => discontinuous(squares, 0, { nodes: "lobato" })).toThrow(/lobatto/);
  expect(() => lagrange(squares, 3, { node: "lobatto" })).toThrow(/nodes/);
});
