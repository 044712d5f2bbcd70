import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gridMesh, intervalMesh, lShapeMesh, squareMesh } from "../../mesh/grid";
import { Mesh } from "../../mesh/mesh";
import { mapMesh } from "../../mesh/transform";
import { assembleMatrix, integrate } from "../../space/assemble";
import { broken } from "../../space/dual-spaces";
import { dot, jump } from "../../space/form";
import { valueError } from "../../space/norms";
import { discontinuous, lagrange, serendipity } from "../../space/space";
import { advectionOperator } from "./operator";
import { solveAdvection } from "./solve";

const CIRCLE = { x: [0, 2 * Math.PI] };
const NODES = [0, 0.13, 0.3, 0.38, 0.61, 0.8, 1];
const line = intervalMesh(NODES);
const ring = intervalMesh(NODES.map((x) => 2 * Math.PI * x));
const plane = gridMesh([0, 0.3, 0.45, 1], [-1, -0.2, 0.5], "quadrilateral");
const shuffled = new Mesh({ points: [1, 0, 0.3, 0.7], cells: [0, 3, 1, 2, 3, 2], shape: "interval" });
const precision = "double-double";

const gap = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
const orderOf = (error, n) => Math.log2(error(n) / error(2 * n));
const massOf = ({ field }, weight = 1) => integrate(field.mesh, (at) => at.value(weight) * at.value(field));
const solveOn = (mesh, problem, { degree = 1, ...options }) =>
  solveAdvection(discontinuous(mesh, degree), problem, options);
const start = (mesh, problem, options) => solveOn(mesh, problem, { time: 0, ...options });

describe("the operator", () => {
  test.each([
    [line, [1.5], 3],
    [line, [-1], 2],
    [line, [1], 0],
    [shuffled, [-2], 2],
    [plane, [1, -2], 2],
    [plane, [-1, 0], 1],
  ])("is the scheme that the weak forms assemble (%#)", (mesh, velocity, degree) => {
    // An Euler step of length 1 adds L u.
    const problem = { initial: mesh.dim === 1 ? "sin(9*x)" : "sin(9*x + 4*y^2)", inflow: 0, velocity };
    const [u, next] = solveOn(mesh, problem, {
      ...{ degree, projection: "l2", time: 1, steps: 1, order: 1 },
      ...{ snapshots: 2, checkStability: false },
    }).snapshots;
    const { space } = u.field;
    const upwind = (u, v, at) => {
      const flow = dot(velocity, at.normal);
      return u.sign * flow > 0 ? -flow * u.value * jump(v) : 0;
    };
    const weak = assembleMatrix(space, (u, v) => u.value * dot(velocity, v.grad))
      .plus(assembleMatrix(space, upwind, { over: "interior-facets" }))
      .plus(assembleMatrix(space, upwind, { over: "boundary" }));
    const mass = assembleMatrix(space, (u, v) => u.value * v.value);
    expect(gap(mass.apply(next.field.minus(u.field).values), weak.apply(u.field.values))).toBeLessThan(1e-12);
    const matrix = advectionOperator(space, { velocity });
    const change = next.coefficients.map((c, p) => c - u.coefficients[p]);
    expect(gap(matrix.apply(u.coefficients), change)).toBeLessThan(1e-12);
  });

  test("keeps the mass on a periodic mesh, and loses energy by the squares of the jumps", () => {
    const numbers = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 24, maxLength: 24 });
    const property = fc.property(
      numbers,
      fc.nat(3),
      fc.integer({ min: 1, max: 6 }),
      fc.boolean(),
      (all, k, n, back) => {
        const c = Float64Array.from(all.slice(0, n * (k + 1)));
        const mesh = intervalMesh(NODES.slice(0, n + 1));
        const change = advectionOperator(discontinuous(mesh, k), { velocity: back ? -1 : 1, periodic: true }).apply(c);
        const end = (j, s) => c.subarray((k + 1) * j, (k + 1) * (j + 1)).reduce((sum, cm, m) => sum + cm * s ** m, 0);
        let [mass, energy] = [0, 0];
        for (let j = 0; j < n; j++) {
          const h = NODES[j + 1] - NODES[j];
          mass += h * change[(k + 1) * j];
          energy += (end(j, 1) - end((j + 1) % n, -1)) ** 2 / 2;
          for (let m = 0; m <= k; m++) energy += (h * c[(k + 1) * j + m] * change[(k + 1) * j + m]) / (2 * m + 1);
        }
        expect(Math.abs(mass) + Math.abs(energy)).toBeLessThan(1e-12);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe.each([1, -1])("with the velocity %d", (velocity) => {
  const xi = `(x - (${velocity})*t)`;

  test.each([1, 2, 3])("P₋ of a polynomial of degree %d + 1 is exact at the Radau points", (degree) => {
    const solution = start(line, { exact: `(2*x - 0.3)^${degree + 1}`, velocity }, { degree });
    expect(solution.error("radau").max).toBeLessThan(1e-13);
    expect(solution.error("derivative").max).toBeLessThan(1e-12);
    expect(solution.error([0.1]).max).toBeGreaterThan(1e-5);
  });

  test.each([1, 2, 3])("one correction makes the time derivative P₋u_t, and keeps the mass (k = %d)", (degree) => {
    const mesh = intervalMesh(Array.from({ length: 21 }, (_, j) => (Math.PI * (j + (j % 2) * Math.sin(j) * 0.4)) / 10));
    const ends = { velocity, periodic: true };
    const corrected = start(mesh, { initial: "exp(sin(x))", ...ends }, { degree, corrections: 1 });
    const slope = start(mesh, { initial: `${-velocity} * cos(x) * exp(sin(x))`, ...ends }, { degree });
    const matrix = advectionOperator(discontinuous(mesh, degree), ends);
    expect(gap(matrix.apply(corrected.coefficients), slope.coefficients)).toBeLessThan(1e-12);
    expect(massOf(corrected)).toBeCloseTo(massOf(start(mesh, { initial: "exp(sin(x))", ...ends }, { degree })), 13);
  });

  test.each([0, 1, 2, 3])(
    "%d corrections keep the downwind values, and under k of them the averages",
    (corrections) => {
      const solution = start(ring, { exact: "sin(x)", velocity }, { degree: 3, corrections, precision });
      expect(solution.error("downwind").max).toBeLessThan(1e-29);
      expect(solution.error("average").max < 1e-29).toBe(corrections < 3);
    },
  );

  test("polynomial data are carried exactly, to the round-off of double-double", () => {
    const problem = { exact: `(${xi} / pi - 0.1)^3`, velocity };
    const options = { degree: 3, corrections: 3, time: 0.7, steps: 30, snapshots: 8, precision };
    for (const mesh of [intervalMesh(7, CIRCLE), intervalMesh([0, 0.7, 1.9, 3])]) {
      const { snapshots } = solveOn(mesh, problem, options);
      const onSteps = solveOn(mesh, problem, { ...options, snapshots: 4, time: 0.2 }).snapshots;
      for (const solution of [...snapshots, ...onSteps]) {
        for (const measure of ["value", "radau", "derivative", "average", "projection", "extension"])
          expect(solution.error(measure).max).toBeLessThan(1e-28);
      }
    }
  });

  test("a point mass leaves the cells upwind at zero, keeps its mass, and moves with the wind", () => {
    const at = Math.PI + 0.05;
    const problem = { pointMasses: [{ at, mass: 2 }], inflow: 0, velocity };
    const solution = solveOn(intervalMesh(60, CIRCLE), problem, { degree: 2, time: 0.1 });
    const upwind = velocity > 0 ? solution.coefficients.slice(0, 90) : solution.coefficients.slice(93);
    expect(upwind.every((c) => c === 0)).toBe(true);
    expect(massOf(solution)).toBeCloseTo(2, 12);
    expect(massOf(solution, "x")).toBeCloseTo(2 * (at + 0.1 * velocity), 12);
  });

  test("k corrections give order 2k + 1 at the downwind ends, at an inflow that is no sine", () => {
    const problem = { exact: `1 / (2 + tanh${xi})`, velocity };
    const error = (n) =>
      solveOn(intervalMesh(n), problem, { degree: 3, corrections: 3, time: 0.1, steps: 2 * n, precision });
    expect(orderOf((n) => error(n).error("downwind").rms, 16)).toBeCloseTo(7, 0);
  });

  test("the indicator tends to the error of the extension", () => {
    const problem = { exact: `exp(sin${xi})`, velocity, periodic: true };
    const solution = solveOn(intervalMesh(64, CIRCLE), problem, { degree: 2, corrections: 1, time: 0.5 });
    const error = solution.error("extension");
    expect(gap(solution.indicator().values, error.values)).toBeLessThan(1e-3 * error.max);
  });
});

test("a period of 2π is exact in double-double", () => {
  const options = { degree: 12, time: 0.01, order: 24, steps: 4, precision };
  const solution = solveOn(intervalMesh(60, CIRCLE), { exact: "sin(x - t)", periodic: true }, options);
  expect(solution.error("downwind").max).toBeLessThan(1e-28);
});

test("the Taylor method keeps its order at an inflow", () => {
  const run = (steps) =>
    solveOn(intervalMesh(3), { exact: "exp(sin(3*(x - t)))" }, { order: 6, time: 1, steps }).coefficients;
  const reference = run(400);
  expect(orderOf((steps) => gap(run(steps), reference), 40)).toBeCloseTo(6, 0);
});

describe("on rectangles", () => {
  test.each(["taylor", "rk4"])("data of Q_k are carried exactly by %s", (method) => {
    const exact = method === "taylor" ? "(x - t) * (y + 2*t) + x - t" : "x + y + t";
    const solution = solveOn(plane, { exact, velocity: [1, -2] }, { degree: 2, time: 0.2, method });
    expect(solution.error().max).toBeLessThan(1e-13);
    expect(valueError(solution.field, `t = 0.2; ${exact}`)).toBeLessThan(1e-13);
  });

  test.each([true, false])("the Radau points have order k + 2 (periodic: %s)", (periodic) => {
    const problem = { exact: "sin(x + y + t)", velocity: [1, -2], periodic };
    const solve = (n) => solveOn(squareMesh(n, "quadrilateral", CIRCLE), problem, { time: 0.5 });
    expect(orderOf((n) => solve(n).error("radau").rms, 12)).toBeCloseTo(3, 0);
  });

  test("a point mass has its mass and its centre", () => {
    const solution = start(plane, { pointMasses: [{ at: [0.4, 0.1] }], periodic: true });
    expect(
      gap(
        ["1", "x", "y"].map((weight) => massOf(solution, weight)),
        [1, 0.4, 0.1],
      ),
    ).toBeLessThan(1e-13);
  });
});

test("errors have their norms, regions and points", () => {
  const solution = start(line, { exact: "x^2" }, { projection: "l2" });
  expect(solution.error().l2).toBeCloseTo(valueError(solution.field, "x^2"), 14);
  const ends = solution.error("radau").point(1).within("x > 0.6");
  // x² less its linear projection is h² P_2 / 6.
  expect(gap(ends.values, [0.19 ** 2 / 6, 0.2 ** 2 / 6])).toBeLessThan(1e-14);
  expect(ends.x).toEqual([0.8, 1]);
  expect(ends.rms).toBeCloseTo(Math.hypot(...ends.values) / Math.SQRT2, 15);
  expect(solution.indicator().values).toHaveLength(line.cellCount - 1);
});

test("the solution lies in the given space, whatever its nodes, and says which steps it took", () => {
  const space = discontinuous(line, 3, { nodes: "lobatto" });
  const { field, time, step, steps } = solveAdvection(space, { exact: "(x - t)^3" }, { step: 0.005, steps: 4 });
  expect(field.space).toBe(space);
  expect([time, step, steps]).toEqual([0.02, 0.005, 4]);
  expect(valueError(field, "(x - 0.02)^3")).toBeLessThan(1e-14);
});

const wave = { exact: "sin(x - t)" };
test.each([
  [() => solveAdvection(line, wave, { time: 1 }), /needs a discontinuous space, such as/],
  [() => solveAdvection(lagrange(line), wave, { time: 1 }), /needs a discontinuous space.*, not P1/],
  [() => solveAdvection(broken(serendipity(plane)), wave, { time: 1 }), /needs all of Q_k/],
  [() => start(squareMesh(2), wave), /needs intervals of the line or straight rectangles/],
  [() => start(lShapeMesh(2, "quadrilateral"), wave), /do not form a full grid/],
  [() => start(mapMesh(plane, "[x + y/7, y]"), wave), /do not form a full grid/],
  [() => start(line, { ...wave, velocity: [1, 1] }), /the velocity must be/],
  [() => start(line, { initial: "x" }), /say what happens at the ends/],
  [() => start(line, { inflow: 0 }), /give the problem initial data/],
  [() => start(line, { ...wave, inflow: 0, periodic: true }), /has no inflow/],
  [() => start(line, { initial: "x - t", inflow: 0 }), /there is no time here/],
  [() => start(line, { exact: "y - t" }), /depends on y/],
  [() => start(line, { exact: "1 / (x - 1)" }), /initial function is Infinity at \(1\)/],
  [() => start(line, { ...wave, pointMasses: [{ at: 2 }] }), /outside the mesh/],
  [() => start(line, { ...wave, pointMasses: [0.5] }), /a point mass is like/],
  [() => start(line, wave, { corections: 1 }), /did you mean "corrections"/],
  [() => start(line, wave, { corrections: 1, projection: "l2" }), /corrections belong to/],
  [() => start(plane, wave, { corrections: 1 }), /need a mesh of intervals/],
  [() => start(line, { initial: (x) => x, inflow: 0 }, { precision }), /write a formula/],
  [() => start(line, { initial: "x", inflow: 0 }).error(), /errors need the exact solution/],
  [() => start(line, wave).error("radua"), /did you mean "radau"/],
  [() => start(line, wave).error([2]), /local coordinates/],
  [() => start(line, wave).error().within("x > 2"), /holds no cell/],
  [() => solveOn(line, wave, { time: 1, step: 0.5 }), /largest stable step/],
  [() => solveOn(line, { initial: 0, inflow: "sqrt(t)" }, { time: 1 }), /not smooth at t = 0/],
])("bad input is refused (%#)", (run, message) => {
  expect(run).toThrow(message);
});
