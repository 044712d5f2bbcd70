import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { squareMesh } from "../mesh/grid";
import { discMap, quarterAnnulusMap } from "../mesh/parameter-map";
import { type TMesh, tMesh } from "../mesh/t-mesh";
import { randomTMesh } from "../mesh/t-meshes.fixture";
import { randomNumbers } from "../numeric/random";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { Field, interpolate } from "./field";
import { errorNorms, gradientError, hessianError, valueError } from "./norms";
import { phtSplines } from "./pht-splines";

const BICUBIC = "(1 + x - 2*x^2 + x^3) * (2 - y + y^3) + x^2*y";
const forRandomMeshes = (check: (mesh: TMesh, seed: number) => void) =>
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => check(randomTMesh(seed), seed)),
    { seed: 2, numRuns: 8 },
  );
const splitAt = (mesh: TMesh, [a, b]: number[]) => mesh.split((x, y) => Math.hypot(x - a, y - b) < 1e-9);

/** The largest jump of the value or the gradient between two cells, at the vertices and midpoints of all sides. */
function largestJump(field: Field) {
  const mesh = field.mesh as TMesh;
  const seen = new Map<string, number[]>();
  let largest = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const ring = mesh.verticesAround(cell).map((vertex) => mesh.vertex(vertex));
    const points = [...ring, ...ring.map((p, i) => p.map((c, a) => (c + ring[(i + 1) % ring.length][a]) / 2))];
    const [low, , high] = mesh.cellVertices(cell).map((vertex) => mesh.vertex(vertex));
    const reference = points.map((p) => p.map((c, a) => (c - low[a]) / (high[a] - low[a])));
    const { element, cellDofs } = field.nodal.space;
    const jet = new Float64Array(13);
    reference.forEach((at, k) => {
      const sums = [0, 0, 0];
      for (let i = 0; i < 16; i++) {
        element.basis(i, at, jet);
        for (let d = 0; d < 3; d++) {
          sums[d] += (field.nodal.values[cellDofs[16 * cell + i]] * jet[d]) / (d ? high[d - 1] - low[d - 1] : 1);
        }
      }
      const first = seen.get(`${points[k]}`) ?? sums;
      seen.set(`${points[k]}`, first);
      largest = Math.max(largest, ...sums.map((sum, d) => Math.abs(sum - first[d])));
    });
  }
  return largest;
}

describe("PHT-splines", () => {
  test("have four unknowns at each basis vertex", () => {
    const once = splitAt(tMesh(4), [3 / 8, 3 / 8]);
    const meshes = [tMesh(4), once, splitAt(once, [5 / 8, 3 / 8])];
    expect(meshes.map((mesh) => phtSplines(mesh).dofCount)).toEqual([100, 104, 112]);
  });

  test("have a continuous value and gradient on any T-mesh", () => {
    let chains = 0;
    forRandomMeshes((mesh, seed) => {
      const space = phtSplines(mesh);
      const field = new Field(space, Array.from({ length: space.dofCount }, randomNumbers(seed)));
      expect(largestJump(field)).toBeLessThan(1e-11);
      chains += mesh.tJunctions.filter((v) => mesh.endsOf(v).some((end) => mesh.tJunctions.includes(end))).length;
    });
    expect(chains).toBeGreaterThan(20);
  });

  test("hold every bicubic, and the solver finds it", () => {
    const problem = manufactured(BICUBIC);
    forRandomMeshes((mesh) => {
      const space = phtSplines(mesh);
      expect(errorNorms(interpolate(space, BICUBIC), problem).h1).toBeLessThan(1e-12);
      expect(errorNorms(solveElliptic(space, problem), problem).h1).toBeLessThan(1e-11);
    });
  });

  test("solve with Neumann data on some sides or on all", () => {
    const space = phtSplines(randomTMesh(4));
    const problem = manufactured(BICUBIC);
    const mixed = { ...problem, neumann: { flux: problem.gradient.slice(0, 2), where: "x == 1 or y > 0.5" } };
    const floating = { source: problem.source, neumann: { flux: problem.gradient.slice(0, 2) }, mean: 0 };
    for (const posed of [mixed, floating]) {
      expect(gradientError(solveElliptic(space, posed), problem)).toBeLessThan(1e-10);
    }
  });

  test("solve across a jump of twenty levels", () => {
    let mesh = tMesh(2);
    for (let level = 0; level < 20; level++) mesh = mesh.split([mesh.cellsAt(4)[0]]);
    const problem = manufactured(BICUBIC);
    expect(gradientError(solveElliptic(phtSplines(mesh), problem), problem)).toBeLessThan(1e-11);
  });

  test("converge with order 3 under a map, across T-junctions", () => {
    const problem = manufactured("exp(x) * sin(2*y)");
    for (const map of [quarterAnnulusMap(), discMap()]) {
      const coarse = tMesh(8, { map }).split("x > y");
      const [a, b] = [coarse, coarse.split()].map((m) => gradientError(solveElliptic(phtSplines(m), problem), problem));
      expect(Math.log2(a / b)).toBeCloseTo(3, 0.5);
    }
  });

  test("have values at the corners of the disc, and refuse derivatives there", () => {
    const field = interpolate(phtSplines(tMesh(8, { map: discMap() })), (x: number, y: number) => x + 2 * y);
    const corner = [Math.SQRT1_2, Math.SQRT1_2];
    expect(field.valueAt(corner)).toBeCloseTo(3 * Math.SQRT1_2, 12);
    expect(field.gradientAt(corner.map((c) => c - 1e-4))[1]).toBeCloseTo(2, 1);
    expect(valueError(field, "x + 2*y", { norm: "max" })).toBeLessThan(1e-4);
    expect(() => field.gradientAt(corner)).toThrow(/singular at \(0.707107, 0.707107\)/);
    expect(() => gradientError(field, "x + 2*y", { norm: "max" })).toThrow(/singular/);
    expect(() => hessianError(field, "x + 2*y", { norm: "max" })).toThrow(/singular/);
    expect(gradientError(field, "x + 2*y", { norm: "max", where: "hypot(x, y) < 0.7" })).toBeLessThan(1e-3);
  });

  test("refuse another mesh, and data without a derivative", () => {
    expect(() => phtSplines(squareMesh(2, "quadrilateral") as never)).toThrow(/tMesh/);
    expect(() => solveElliptic(phtSplines(tMesh(2)), { dirichlet: "sqrt(x)" })).toThrow(
      /a derivative of the Dirichlet value is Infinity at \(0, 0\)/,
    );
  });
});
