import fc from "fast-check";
import { expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { anySquareMesh, shaken } from "../mesh/meshes.fixture";
import { box } from "../mesh/region";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { interpolate } from "../space/field";
import { gradientError, hessianError } from "../space/norms";
import { discontinuous, lagrange, serendipity } from "../space/space";
import { recoverHessian } from "./hessian";
import { ppr } from "./ppr";

const polynomial = (degree) => `(0.3 + x - 0.7*y)^${degree} + (0.5*x + 0.4*y)^${degree}`;

test("the recovered gradient and Hessian are exact for polynomials of degree k + 1, in every space and on any mesh", () => {
  const onTriangles = fc.tuple(anySquareMesh, fc.constantFrom(lagrange, discontinuous), fc.constant("complete"));
  const onQuadrilaterals = fc.tuple(
    fc.nat(100).map((seed) => shaken(squareMesh(4, "quadrilateral"), 0.05, seed)),
    fc.constantFrom(lagrange, discontinuous, serendipity),
    fc.constantFrom("complete", "serendipity", "tensor"),
  );
  fc.assert(
    fc.property(fc.oneof(onTriangles, onQuadrilaterals), fc.integer({ min: 1, max: 4 }), ([mesh, space, fit], k) => {
      const u = polynomial(k + 1);
      const uh = interpolate(space(mesh, k), u);
      expect(gradientError(ppr(uh, { fit }), u, { norm: "max" })).toBeLessThan(1e-10);
      expect(hessianError(recoverHessian(uh, "ppr", { fit }), u, { norm: "max" })).toBeLessThan(1e-8);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test.each([
  ["regular", 1, 2],
  ["chevron", 1, 2],
  ["quadrilateral", 1, 2],
  ["regular", 2, 4],
])("inside the %s pattern the Hessian of a solution of degree %i has order %i at the nodes", (pattern, k, order) => {
  const problem = manufactured("sin(pi*x) * sin(pi*y)");
  const [coarse, fine] = [24, 48].map((n) => {
    const hessian = recoverHessian(solveElliptic(lagrange(squareMesh(n, pattern), k), problem));
    return hessianError(hessian, problem, { norm: "max", where: box([0.25, 0.75], [0.25, 0.75]) });
  });
  expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.1);
});
