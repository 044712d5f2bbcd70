import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  assembleMatrix,
  assembleVector,
  c1Errors,
  c1Splines,
  convergence,
  dot,
  eigenmodes,
  Field,
  gaussPoints,
  gradientError,
  gridMesh,
  hessianError,
  integrate,
  interpolate,
  intervalMesh,
  jacobiPoints,
  jacobiProjection,
  l2Projection,
  lagrange,
  legendre,
  lobattoPoints,
  lShapeMesh,
  Mesh,
  manufactured,
  mapMesh,
  nodesIn,
  ppr,
  randomNumbers,
  solveCollocation,
  solveElliptic,
  solveSystem,
  squareMesh,
  valueError,
} from "../../index";

const square = (n) => squareMesh(n, "quadrilateral");
const lines = fc
  .array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 3 })
  .map((steps) =>
    [0, ...steps].map((_, i) => steps.slice(0, i).reduce((a, b) => a + b, 0) / steps.reduce((a, b) => a + b)),
  );
const grids = fc.tuple(lines, lines).map(([xs, ys]) => gridMesh(xs, ys, "quadrilateral"));
const degrees = fc.integer({ min: 3, max: 7 });
const holds = (property) => fc.assert(property, { seed: 15, numRuns: 12 });
const operator = { diffusion: "exp(x*y)", convection: "[x^2*y, x*y^2]", reaction: "2*x*y" };

/** The same cells in reverse order, each turned or mirrored in its own way. */
function scrambled(mesh) {
  const cells = Array.from({ length: mesh.cellCount }, (_, c) => {
    const turned = [0, 1, 2, 3].map((l) => mesh.cellVertices(c)[(l + c) % 4]);
    return c % 3 === 0 ? turned.reverse() : turned;
  });
  return new Mesh({ points: mesh.points, cells: cells.reverse(), shape: "quadrilateral" });
}

describe("C1 splines", () => {
  it("have a continuous value and gradient across every edge, however the cells are numbered", () => {
    const mesh = scrambled(gridMesh([0, 0.2, 0.7, 1], [0, 0.6, 1], "quadrilateral"));
    for (const k of [3, 4, 5, 8]) {
      const space = c1Splines(mesh, k);
      expect(space.dofCount).toBe((3 * (k - 1) + 2) * (2 * (k - 1) + 2));
      const v = new Field(space, new Float64Array(space.dofCount).map(randomNumbers(k)));
      const jumps = integrate(
        mesh,
        (at) =>
          (at.value(v, 0) - at.value(v, 1)) ** 2 +
          (dot(at.gradient(v, 0), at.normal) - dot(at.gradient(v, 1), at.normal)) ** 2,
        { over: "interior-facets" },
      );
      expect(Math.sqrt(jumps)).toBeLessThan(1e-12);
      expect(gradientError(v, 0)).toBeGreaterThan(0.1);
    }
  });

  it("serve Galerkin's method with any boundary condition, at order k in H1", () => {
    const u = "cos(pi*x) * cos(pi*y)";
    const mixed = manufactured(u, { ...operator, neumann: "x == 1", robin: { where: "y == 0", coefficient: 2 } });
    const floating = manufactured(`${u} + 3`, { neumann: () => true, mean: 3 });
    for (const problem of [mixed, floating]) {
      const study = convergence([16, 32], (n) => {
        const uh = solveElliptic(c1Splines(square(n), 3), problem);
        return { l2: valueError(uh, problem), h1: gradientError(uh, problem) };
      });
      expect(study.order("h1")).toBeCloseTo(3, 0.7);
      expect(study.order("l2")).toBeCloseTo(4, 0.5);
    }
  });

  it("serve eigenproblems, projections and recovery", () => {
    const space = c1Splines(square(4), 5);
    expect(eigenmodes(space, { count: 1, dirichlet: 0 }).values[0]).toBeCloseTo(2 * Math.PI ** 2, 7);
    expect(valueError(l2Projection(space, "x^5*y^4"), "x^5*y^4")).toBeLessThan(1e-11);
    expect(gradientError(ppr(interpolate(space, "x^3*y^2")), "x^3*y^2")).toBeLessThan(1e-9);
  });

  it("solve a simply supported plate by a form in second derivatives", () => {
    const u = "sin(pi*x) * sin(pi*y)";
    const study = convergence([4, 8], (n) => {
      const space = c1Splines(square(n), 4);
      const bending = assembleMatrix(space, (w, v) => dot(w.hessian, v.hessian), { symmetric: true });
      const load = assembleVector(space, (v, at) => at.value(`4 * pi^4 * ${u}`) * v.value);
      return { h2: hessianError(solveSystem(space, bending, load, { dirichlet: 0 }), u) };
    });
    expect(study.order("h2")).toBeCloseTo(3, 0.7);
  });

  it("refuse what they cannot do", () => {
    expect(() => c1Splines(squareMesh(2))).toThrow(/C1 splines need .* this mesh has triangles/);
    expect(() => c1Splines(lShapeMesh(1, "quadrilateral"))).toThrow(/3 cells where 4 fit/);
    expect(() => c1Splines(mapMesh(square(2), "[x + y/7, y]"))).toThrow(/does not lie between two neighbouring lines/);
    expect(() => c1Splines(square(2), 2)).toThrow(/from 3 to 12, not 2/);
    expect(() => nodesIn(c1Splines(square(2)))).toThrow(/needs a space with nodes, not C1 Q3/);
    expect(() => jacobiProjection(lagrange(square(2), 3), "x")).toThrow(/c1Splines.*not Q3/);
  });
});

describe("the Jacobi projection", () => {
  it("reproduces Q_k", () =>
    holds(
      fc.property(grids, degrees, (mesh, k) => {
        const u = `(x - 0.3)^${k} * (y + 0.2)^${k} + x^${k - 1} * y`;
        expect(gradientError(jacobiProjection(c1Splines(scrambled(mesh), k), u), u)).toBeLessThan(1e-11);
      }),
    ));

  it("has the value, the gradient and the mixed derivative of u at every vertex", () =>
    holds(
      fc.property(grids, degrees, (mesh, k) => {
        const [u, at] = ["sin(3*x + y^2)", { norm: "max", at: "vertices" }];
        const v = jacobiProjection(c1Splines(mesh, k), u);
        expect(valueError(v, u, at) + gradientError(v, u, at)).toBeLessThan(1e-11);
        expect(hessianError(v, u, { ...at, component: 1 })).toBeLessThan(1e-9);
      }),
    ));

  it("leaves of x^(k+1) a bubble whose derivatives vanish at the Jacobi, the Lobatto and the Gauss points", () => {
    for (let k = 3; k <= 9; k++) {
      const u = `x^${k + 1}`;
      const v = jacobiProjection(c1Splines(intervalMesh([-1, 1]), k), u);
      const at = (points) => ({ norm: "max", at: points.map((s) => [(1 + s) / 2]) });
      if (k > 3) expect(valueError(v, u, at(jacobiPoints(k - 3)))).toBeLessThan(1e-13);
      expect(gradientError(v, u, at(lobattoPoints(k)))).toBeLessThan(1e-12);
      expect(hessianError(v, u, at(gaussPoints(k - 1)))).toBeLessThan(1e-11);
      expect(valueError(v, u)).toBeGreaterThan(1e-3);
    }
  });

  it("has its points between the extrema of a Legendre polynomial", () => {
    expect(jacobiPoints(0)).toEqual([]);
    expect(jacobiPoints(2)[1]).toBeCloseTo(1 / Math.sqrt(7), 15);
    for (let n = 1; n <= 30; n++) {
      const [points, extrema] = [jacobiPoints(n), lobattoPoints(n + 3)];
      points.forEach((x, i) => {
        expect(x > extrema[i + 1] && x < extrema[i + 2]).toBe(true);
        const { value, derivative } = legendre(n + 2, x);
        expect(2 * x * derivative - (n + 2) * (n + 3) * value).toBeCloseTo(0, 10);
      });
    }
  });
});

describe("Gauss collocation", () => {
  it("is exact on Q_k, on any grid and with variable coefficients", () =>
    holds(
      fc.property(grids, degrees, fc.boolean(), (mesh, k, vanishing) => {
        const u = `${vanishing ? "x*(1-x)*y*(1-y)" : "x^2*y^2"} * (x/2 + 1)^${k - 2} * (y/3 - 1)^${k - 2}`;
        const diffusion = vanishing ? "exp(x*y)" : "[[2 + x, x*y/3], [y/4, 1 + x*y]]";
        const problem = manufactured(u, { ...operator, diffusion });
        expect(gradientError(solveCollocation(c1Splines(scrambled(mesh), k), problem), problem)).toBeLessThan(1e-11);
      }),
    ));

  it.each([1, 2])("has the orders 2k - 2, k + 2, k + 1 and k in %i dimensions", (dim) => {
    const problem =
      dim === 1
        ? manufactured("sin(3*x)", { diffusion: "exp(x)", reaction: 1 })
        : manufactured("sin(pi*x) * sin(pi*y)", operator);
    const study = convergence([8, 16], (n) =>
      c1Errors(solveCollocation(c1Splines(dim === 1 ? intervalMesh(n) : square(n), 4), problem), problem),
    );
    const orders = { nodeValue: 6, nodeGradient: 6, jacobi: 6, lobatto: 5, gauss: 4 };
    for (const [name, order] of Object.entries(orders))
      expect(Math.abs(study.order(name) - order), name).toBeLessThan(0.3);
  });

  it("keeps the order 2k - 2 at the vertices down to round-off", () => {
    const problem = manufactured("x*y*(1 - x)*(1 - y) * exp(x + y)", { convection: "[1, 1]", reaction: 1 });
    const study = convergence([8, 16], (n) => c1Errors(solveCollocation(c1Splines(square(n), 5), problem), problem));
    expect(study.errors("nodeGradient")[1]).toBeLessThan(1e-14);
    expect(study.order("nodeGradient")).toBeCloseTo(8, 1);
  });

  it("has only order 2 at equally spaced points", () => {
    const problem = manufactured("sin(pi*x) * sin(pi*y)");
    const study = convergence([8, 16], (n) => ({
      l2: valueError(solveCollocation(c1Splines(square(n)), problem, { points: [-1 / 3, 1 / 3] }), problem),
    }));
    expect(study.order("l2")).toBeCloseTo(2, 1);
  });

  it("measures the maximum as the general norms do, and gives null where there is no point", () => {
    const problem = manufactured("sin(pi*x) * sin(pi*y)");
    const uh = solveCollocation(c1Splines(square(3), 4), problem);
    const general = valueError(uh, problem, { norm: "max", at: [[0.5, 0.5]] });
    expect(c1Errors(uh, problem, { norm: "max" }).jacobi / general).toBeCloseTo(1, 8);
    const coarse = c1Errors(solveCollocation(c1Splines(square(1)), problem), problem);
    expect(coarse).toMatchObject({ nodeValue: null, nodeGradient: null, jacobi: null });
  });

  it("refuses other boundary conditions and unfit points", () => {
    const space = c1Splines(square(2));
    expect(() => solveCollocation(space, manufactured("x*y", { neumann: "x == 1" }))).toThrow(/whole boundary/);
    expect(() => solveCollocation(space, { source: 1 })).toThrow(/whole boundary/);
    expect(() => solveCollocation(space, { dirichlet: 0 }, { points: [0, 1] })).toThrow(/2 increasing points/);
  });
});
