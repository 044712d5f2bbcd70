import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { discMap } from "../mesh/parameter-map";
import { box } from "../mesh/region";
import { tMesh } from "../mesh/t-mesh";
import { randomTMesh } from "../mesh/t-meshes.fixture";
import { monomials } from "../numeric/monomials";
import { randomNumbers } from "../numeric/random";
import { solveElliptic } from "../solver/elliptic";
import { manufactured } from "../solver/problem";
import { Field, interpolate } from "../space/field";
import { gradientError, hessianError } from "../space/norms";
import { phtSplines } from "../space/pht-splines";
import { lagrange } from "../space/space";
import { adapt } from "../study/adapt";
import { errorIndicators } from "../study/estimate";
import { recoverHessian } from "./hessian";
import { recoverGradient, recoveryOperator } from "./operator";
import { ppr } from "./ppr";
import { splinePatch } from "./spline-patch";
import { zz } from "./zz";

function randomQuartic(seed: number, highestPower: number) {
  const random = randomNumbers(seed);
  const terms = monomials(2, 4).filter((powers) => Math.max(...powers) <= highestPower);
  return terms.map(([i, j]) => `${random()} * x^${i} * y^${j}`).join(" + ");
}

describe("PPR for PHT-splines", () => {
  test.each([
    ["vertices", 4],
    ["enriched", 3],
  ] as const)("with %s sampling is exact for quartics with powers up to %i, on any T-mesh", (sampling, power) => {
    const property = fc.property(fc.nat(1e6), (seed) => {
      const u = randomQuartic(seed, power);
      expect(gradientError(ppr(interpolate(phtSplines(randomTMesh(seed)), u), { sampling }), u)).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 3, numRuns: 8 });
  });

  test("with enriched sampling leaves 7.890% of the error in the gradient of x⁴", () => {
    const field = interpolate(phtSplines(tMesh(8)), "x^4");
    const where = box([0.5, 0.625], [0.5, 0.625]);
    expect(gradientError(ppr(field), "x^4", { where }) / gradientError(field, "x^4", { where })).toBeCloseTo(0.0789, 5);
  });

  test("with vertex sampling is a difference formula on 5 x 5 vertices", () => {
    const space = phtSplines(tMesh(6, { x: [-3, 3] }));
    const weightAt = (x: number, y: number) => {
      const unit = new Float64Array(space.dofCount);
      unit[space.nearestNode([x, y])] = 420;
      return ppr(new Field(space, unit), { sampling: "vertices" }).vectorAt([0, 0])[0];
    };
    const rows = [
      [-17, -68, 0, 68, 17],
      [-5, -62, 0, 62, 5],
      [31, -44, 0, 44, -31],
    ];
    for (let y = -2; y <= 2; y++) {
      for (let x = -2; x <= 2; x++) expect(weightAt(x, y)).toBeCloseTo(rows[Math.abs(y)][x + 2], 9);
    }
  });

  test("widens a patch by the rank of its fit, and not by the number of its samples", () => {
    const mesh = tMesh(8);
    const sizes = (point: number[], sampling: "vertices" | "enriched") => {
      const { layers, points } = splinePatch(mesh, mesh.nearestVertex(point), { sampling });
      return [layers, points.length];
    };
    expect(sizes([0.5, 0.5], "enriched")).toEqual([1, 29]);
    expect(sizes([0.5, 0.5], "vertices")).toEqual([2, 25]);
    expect(sizes([0.5, 0], "enriched")).toEqual([2, 55]);
  });

  test("is the default recovery, and recovers a Hessian", () => {
    const u = "x^3*y + x^2*y^2 - y^3";
    const field = interpolate(phtSplines(randomTMesh(1)), u);
    expect(recoverGradient(field).values).toEqual(ppr(field).values);
    expect(hessianError(recoverHessian(field), u)).toBeLessThan(1e-9);
  });

  test("follows an affine map exactly, and has order 4 on the disc", () => {
    const u = randomQuartic(7, 4);
    const sheared = interpolate(phtSplines(tMesh(5, { map: "[2*x + y, y - x/2]" }).split([7])), u);
    expect(gradientError(ppr(sheared, { sampling: "vertices" }), u)).toBeLessThan(1e-9);
    const [a, b] = [8, 16].map((n) => {
      const mesh = tMesh(n, { map: discMap() });
      const where = [...mesh.levels.keys()].filter((c) => [c % n, c / n].every((i) => i >= n / 4 && i < (3 * n) / 4));
      return gradientError(ppr(interpolate(phtSplines(mesh), "x"), { sampling: "vertices" }), "x", { where });
    });
    expect(Math.log2(a / b)).toBeCloseTo(4, 0.5);
  });

  test("drives adaptivity, and keeps a symmetric mesh symmetric", () => {
    const problem = manufactured("1 / ((x - 1/2)^2 + (y - 1/2)^2 + 0.02)");
    const estimate = (mesh: ReturnType<typeof tMesh>) => {
      const solution = solveElliptic(phtSplines(mesh), problem);
      return { solution, indicators: errorIndicators(solution) };
    };
    const { mesh } = adapt(tMesh(4), estimate, { fraction: 0.5, ties: 1e-6, maxDofs: 600 }).last;
    const points = Array.from({ length: mesh.vertexCount }, (_, vertex) => mesh.vertex(vertex));
    expect(mesh.conforming).toBe(false);
    expect(new Set(points.map(([x, y]) => `${[1 - y, x]}`))).toEqual(new Set(points.map(String)));
  });

  test("refuses what it cannot do", () => {
    const field = interpolate(phtSplines(tMesh(3).split([4])), "x");
    const { mesh } = field.space as ReturnType<typeof phtSplines>;
    expect(() => ppr(interpolate(phtSplines(tMesh(3)), "x"), { sampling: "vertices" })).toThrow(/at least 4 x 4/);
    expect(() => ppr(interpolate(phtSplines(tMesh(1)), "x"))).toThrow(/at least 2 x 2/);
    expect(gradientError(ppr(interpolate(phtSplines(tMesh(2)), "x")), "x")).toBeLessThan(1e-12);
    expect(() => ppr(field, { sampling: "vertex" as never })).toThrow(/vertices/);
    expect(() => ppr(field, { boundary: "own" })).toThrow(/boundary/);
    expect(() => ppr(interpolate(lagrange(tMesh(4), 1), "x"), { sampling: "vertices" })).toThrow(/PHT/);
    expect(() => zz(field)).toThrow(/T-junctions/);
    expect(() => recoveryOperator(field.space)).toThrow(/no matrix form/);
    expect(() => splinePatch(mesh, mesh.tJunctions[0])).toThrow(/T-junction/);
  });
});
