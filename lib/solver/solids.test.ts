import { expect, test } from "vitest";
import { cubeMesh } from "../mesh/grid";
import { scrambled, shaken } from "../mesh/meshes.fixture";
import { refine } from "../mesh/refine";
import { box } from "../mesh/region";
import { simpleAverage, weightedAverage } from "../recovery/average";
import { ppr } from "../recovery/ppr";
import { zz } from "../recovery/zz";
import { interpolate } from "../space/field";
import { errorNorms, gradientError, gradientErrors } from "../space/norms";
import { lagrange } from "../space/space";
import { solveElliptic } from "./elliptic";
import { manufactured } from "./problem";

const problem = manufactured("exp(x) * sin(2*y + z) * cos(x*z)");
const POLYNOMIALS = ["", "1 + x - 2*y + 3*z", "(1 + x - 2*y + 3*z)^2 + x*z", "(1 + x - 2*y + z)^3 + x*y*z - z^3 + y^2"];
const INSIDE = box([0.25, 0.75], [0.25, 0.75], [0.25, 0.75]);
const RULES = ["rings", "average", "merge", "nearest", "own"];
const rough = (seed) => scrambled(shaken(cubeMesh(3), 0.04, seed), seed);
const orders = (coarse, fine) =>
  Object.fromEntries(Object.keys(fine).map((name) => [name, Math.log2(coarse[name] / fine[name])]));
const worst = (gradient, u, where) => gradientError(gradient, u, { norm: "max", where });

test.each([1, 2])("P%i has the orders k + 1 and k on refinements of a shaken mesh", (k) => {
  const first = shaken(cubeMesh(2), 0.1, 1);
  const errors = (times) => errorNorms(solveElliptic(lagrange(refine(first, times), k), problem), problem);
  const { l2, h1 } = orders(errors(3 - k), errors(4 - k));
  expect(l2).toBeCloseTo(k + 1, 1);
  expect(h1).toBeCloseTo(k, 1);
});

test.each([1, 2].flatMap((k) => RULES.map((rule) => [k, rule])))(
  "at every node of P%i with the rule %s, PPR is exact for degree k + 1 and ZZ for degree k",
  (k, boundary) => {
    for (const mesh of [cubeMesh(2), rough(1), rough(2)]) {
      const [u, v] = [POLYNOMIALS[k + 1], POLYNOMIALS[k]];
      expect(worst(ppr(interpolate(lagrange(mesh, k), u), { boundary }), u)).toBeLessThan(1e-9);
      expect(worst(zz(interpolate(lagrange(mesh, k), v), { boundary }), v)).toBeLessThan(1e-9);
    }
  },
);

test.each([simpleAverage, weightedAverage])(
  "an average is exact for degree k, and inside a Kuhn cube for 2",
  (mean) => {
    for (const k of [1, 2]) {
      expect(worst(mean(interpolate(lagrange(rough(3), k), POLYNOMIALS[k])), POLYNOMIALS[k])).toBeLessThan(1e-12);
    }
    const gradient = mean(interpolate(lagrange(cubeMesh(4)), POLYNOMIALS[2]));
    expect(worst(gradient, POLYNOMIALS[2], INSIDE)).toBeLessThan(1e-12);
    expect(worst(gradient, POLYNOMIALS[2])).toBeGreaterThan(0.1);
  },
);

test("on Kuhn cubes each recovery of P1 has order 2 inside, and only the average falls to 3/2 with the boundary", () => {
  const [coarse, fine] = [8, 16].map((n) => {
    const uh = solveElliptic(lagrange(cubeMesh(n)), problem);
    return { ppr: ppr(uh), zz: zz(uh), average: simpleAverage(uh) };
  });
  const ordersIn = (where) =>
    orders(gradientErrors(coarse, problem, { where }), gradientErrors(fine, problem, { where }));
  for (const order of Object.values(ordersIn(INSIDE))) expect(order).toBeCloseTo(2, 1);
  const whole = ordersIn(undefined);
  expect(whole.average).toBeCloseTo(1.5, 1);
  expect(Math.min(whole.ppr, whole.zz)).toBeGreaterThan(whole.average);
});
