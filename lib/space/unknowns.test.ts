import { expect, test } from "vitest";
import { delaunaySquareMesh } from "../mesh/delaunay";
import { solveElliptic } from "../solver/elliptic";
import { integrate } from "./assemble";
import { interpolate } from "./field";
import { crouzeixRaviart } from "./space";

const space = crouzeixRaviart(delaunaySquareMesh(4));
const quintic = "x^5 + x^2 * y^3";

test("on each cell, the Crouzeix-Raviart interpolant has the mean gradient of its function", () => {
  const field = interpolate(space, quintic);
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const gap = integrate(space.mesh, (at) => at.gradient(field)[1] - 3 * at.x ** 2 * at.y ** 2, { where: [cell] });
    expect(gap).toBeCloseTo(0, 14);
  }
});

test("the rule of degree 1 takes the values at the midpoints, of every component", () => {
  const { values } = interpolate(space, "[x^2, x*y]", { quadratureDegree: 1 });
  for (let node = 0; node < space.dofCount; node++) {
    const [x, y] = space.node(node);
    expect(Math.hypot(values[2 * node] - x * x, values[2 * node + 1] - x * y)).toBeLessThan(1e-15);
  }
  expect(() => interpolate(space, "x", { quadratureDegree: -1 })).toThrow(/degree of a quadrature rule/);
});

test("Dirichlet data are the means over the boundary edges", () => {
  const uh = solveElliptic(space, { dirichlet: quintic });
  const means = interpolate(space, quintic).values;
  for (const node of space.nodesOn(space.mesh.boundaryFacets)) expect(uh.values[node]).toBe(means[node]);
});
