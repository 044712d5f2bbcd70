import fc from "fast-check";
import { expect, test } from "vitest";
import { gridMesh, squareMesh } from "../mesh/grid";
import { anySquareMesh, scrambled } from "../mesh/meshes.fixture";
import { refine } from "../mesh/refine";
import { integrate } from "../space/assemble";
import { rannacherTurek, raviartThomas } from "../space/dual-spaces";
import { interpolate } from "../space/field";
import { dot } from "../space/form";
import { l2Projection } from "../space/l2-projection";
import { valueError } from "../space/norms";
import { crouzeixRaviart, discontinuous, lagrange } from "../space/space";
import { correctedFlux } from "./corrected-flux";
import { solveElliptic } from "./elliptic";
import { manufactured } from "./problem";

const rectangles = scrambled(gridMesh([0, 0.4, 0.8, 1], [0, 0.1, 0.3, 0.7, 1], "quadrilateral"), 1);

function expectEquilibrium(space, diffusion) {
  const problem = { diffusion, source: 3, dirichlet: "x*y" };
  const p = correctedFlux(solveElliptic(space, problem), problem);
  const jump = (at) => (dot(at.vector(p, 0), at.normal) - dot(at.vector(p, 1), at.normal)) ** 2;
  expect(integrate(p.mesh, jump, { over: "interior-facets" })).toBeLessThan(1e-24);
  expect(integrate(p.mesh, (at) => (at.divergence(p) + 3) ** 2)).toBeLessThan(1e-22);
}

test("under a constant load the corrected flux has no normal jump, and balances the load", () => {
  for (const diffusion of [1, "[[2 + x, 1], [0.5, 3]]"]) {
    expectEquilibrium(rannacherTurek(rectangles), diffusion);
    fc.assert(
      fc.property(anySquareMesh, (mesh) => expectEquilibrium(crouzeixRaviart(mesh), diffusion)),
      { seed: 1, numRuns: 6 },
    );
  }
});

test("on triangles it is Marini's flux, ∇u_h - f (x - x_T) / 2", () => {
  const mesh = scrambled(squareMesh(3), 2);
  const problem = { source: 3, dirichlet: 0 };
  const uh = solveElliptic(crouzeixRaviart(mesh), problem);
  const marini = l2Projection(discontinuous(mesh, 1), (at) =>
    [at.x, at.y].map((c, i) => at.gradient(uh)[i] - 1.5 * (c - at.centre[i])),
  );
  expect(valueError(correctedFlux(uh, problem), marini)).toBeLessThan(1e-14);
});

test("on uneven rectangles it is superclose to the interpolant of the flux", () => {
  const problem = manufactured("exp(x) * sin(2*y)", { diffusion: "1 + x", convection: "[y, -x]", reaction: 1 });
  const [coarse, fine] = [1, 2].map((times) => {
    const mesh = refine(rectangles, times);
    const p = correctedFlux(solveElliptic(rannacherTurek(mesh), problem), problem);
    return valueError(p, interpolate(raviartThomas(mesh), "a = (1 + x) * exp(x); [a * sin(2*y), 2*a * cos(2*y)]"));
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.9);
});

test("other elements are refused", () => {
  expect(() => correctedFlux(interpolate(lagrange(rectangles), "x"), {})).toThrow(/crouzeixRaviart\(mesh\) or/);
});
