import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  bisect,
  cellsIn,
  cubeMesh,
  curvedMesh,
  discontinuous,
  eigenmodes,
  errorIndicators,
  gradientError,
  integrate,
  interpolate,
  intervalMesh,
  lagrange,
  mapMesh,
  nameParts,
  nodesIn,
  ppr,
  raviartThomas,
  recoverByRegion,
  recoverHessian,
  redGreenBlue,
  refine,
  solveElliptic,
  solveInteriorPenalty,
  solveMixed,
  squareMesh,
  submesh,
  valueError,
  zz,
} from "../index";
import { facetsIn } from "./region";
import { renumber } from "./renumber";

const named = (mesh) =>
  nameParts(mesh, { regions: { steel: "x < 0.5", 7: "x > 0.5" }, boundaries: { inlet: "x == 0", outlet: "x == 1" } });

function expectInPlace(mesh) {
  expect(cellsIn(mesh, "steel")).toEqual(cellsIn(mesh, "x < 0.5"));
  expect(mesh.boundaries.get("inlet")).toEqual(facetsIn(mesh, mesh.boundaryFacets, "x == 0"));
}

describe("named parts", () => {
  it("stay in place under refinement, restriction and renumbering", () => {
    for (const start of [intervalMesh(2), squareMesh(2, "criss-cross"), squareMesh(2, "quadrilateral"), cubeMesh(2)]) {
      const fine = refine(named(start), 2);
      for (const mesh of [
        fine,
        renumber(fine).mesh,
        submesh(fine, "x < 0.75"),
        mapMesh(fine, ["x", "y", "z"].slice(0, start.dim)),
      ])
        expectInPlace(mesh);
    }
  });

  it("stay in place under any sequence of bisections", () => {
    const steps = fc.array(fc.tuple(fc.constantFrom(bisect, redGreenBlue), fc.array(fc.nat(7), { minLength: 1 })), {
      maxLength: 5,
    });
    const property = fc.property(steps, (all) =>
      expectInPlace(all.reduce((mesh, [by, cells]) => by(mesh, cells), named(squareMesh(2)))),
    );
    fc.assert(property, { seed: 9, numRuns: 30 });
  });

  it("select nodes too, and a name that is a number is no formula", () => {
    const mesh = named(squareMesh(4));
    const space = lagrange(mesh, 2);
    expect(nodesIn(space, "inlet")).toEqual(nodesIn(space, "x == 0"));
    expect(nodesIn(space, "7")).toEqual(nodesIn(space, "x >= 0.5"));
    expect(() => cellsIn(mesh, "8")).toThrow(/unknown region "8"/);
    expect(() => cellsIn(mesh, "stel")).toThrow(/did you mean "steel"/);
    expect(() => solveElliptic(space, { dirichlet: { where: "steel", value: 0 } })).toThrow(
      /a boundary is needed here: inlet, outlet/,
    );
  });
});

describe("a problem with two materials", () => {
  const mesh = named(squareMesh(8, "chevron"));
  // The flux a u' = 1 + x is continuous, and u' jumps.
  const exact = "x < 0.5 ? (x + x^2/2) / 10 : x + x^2/2 - 0.5625";
  const problem = {
    source: -1,
    regions: { steel: { diffusion: 10 } },
    dirichlet: { where: "inlet", value: 0 },
    neumann: { where: "outlet", value: 2 },
  };

  it("is solved exactly by continuous and by discontinuous quadratics", () => {
    expect(gradientError(solveElliptic(lagrange(mesh, 2), problem), exact)).toBeLessThan(1e-11);
    expect(gradientError(solveInteriorPenalty(discontinuous(mesh, 2), problem), exact)).toBeLessThan(1e-9);
  });

  it("has the eigenvalues of the same coefficient as a formula", () => {
    const [a, b] = [{ regions: problem.regions }, { diffusion: "x < 0.5 ? 10 : 1" }].map(
      (operator) => eigenmodes(lagrange(mesh, 1), { ...operator, dirichlet: 0, count: 1 }).values[0],
    );
    expect(a).toBeCloseTo(b, 9);
  });

  it("keeps its jump under recovery by region, which plain recovery smears", () => {
    const uh = interpolate(lagrange(mesh, 1), exact);
    expect(gradientError(recoverByRegion(uh), exact)).toBeLessThan(1e-12);
    expect(gradientError(recoverByRegion(uh, ppr, { regions: ["x < 0.5"] }), exact)).toBeLessThan(1e-12);
    expect(gradientError(ppr(uh), exact)).toBeGreaterThan(0.1);
    expect(recoverByRegion(uh, recoverHessian).vectorAt([0.49, 0.3])[0]).toBeCloseTo(0.1, 10);
    expect(Math.hypot(...errorIndicators(uh, recoverByRegion(uh, zz))) / gradientError(uh, exact)).toBeCloseTo(1, 1);
  });

  it("is refused where it cannot be done", () => {
    const uh = interpolate(lagrange(mesh, 1), "x");
    expect(() => recoverByRegion(uh, ppr, { regions: ["x < 0.125"] })).toThrow(
      /in the region "x < 0.125", the mesh is too small/,
    );
    expect(() => recoverByRegion(interpolate(lagrange(squareMesh(2)), "x"))).toThrow(/names no regions/);
    expect(() => solveMixed(raviartThomas(mesh), problem)).toThrow(/takes no regions/);
    expect(() => solveElliptic(uh.space, { regions: { steel: { difusion: 1 } } })).toThrow(/did you mean "diffusion"/);
  });
});

describe("curved cells without a chart", () => {
  const bend = ["x + 0.2*x*y + 0.1*y^2", "y + 0.2*x^2", "z - 0.1*x*y"];

  it.each([squareMesh(2), squareMesh(2, "quadrilateral"), cubeMesh(2)])(
    "keep their shape when they are split",
    (flat) => {
      const map = bend.slice(0, flat.dim);
      const splitters = [
        refine,
        ...(flat.cell.shape === "triangle" ? [(mesh) => bisect(bisect(mesh, [0, 3]), [1])] : []),
      ];
      for (const split of splitters) {
        const mesh = split(curvedMesh(named(flat), map, 2));
        expect(integrate(mesh, "x*y^2", { quadratureDegree: 12 })).toBeCloseTo(
          integrate(curvedMesh(flat, map, 2), "x*y^2", { quadratureDegree: 12 }),
          12,
        );
        expect(valueError(interpolate(lagrange(mesh, 2), "x - y"), "x - y")).toBeLessThan(1e-14);
        expect(mesh.boundaries.get("inlet").length).toBeGreaterThanOrEqual(2);
      }
    },
  );
});
