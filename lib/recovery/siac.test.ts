import { describe, expect, test } from "vitest";
import {
  convergence,
  discontinuous,
  Field,
  gridMesh,
  integrate,
  interpolate,
  intervalMesh,
  l2Projection,
  lShapeMesh,
  Mesh,
  quadrature,
  randomNumbers,
  serendipity,
  siac,
  siacKernel,
  solveAdvection,
  squareMesh,
  valueError,
} from "..";

const noise = (space) => new Field(space, Float64Array.from({ length: space.dofCount }, randomNumbers(space.dofCount)));

test("the kernel for k = 1 has the weights -1/12, 7/6, -1/12", () => {
  expect([-2, -1, 0, 1, 2].map(siacKernel(1))).toEqual(
    [0, -1 / 12, 7 / 6, -1 / 12, 0].map((c) => expect.closeTo(c, 14)),
  );
});

describe.each([0, 1, 2, 3, 5])("the filter of degree %i", (k) => {
  test("reproduces polynomials of degree 2k, out of reach of the periodic seam", () => {
    const p = (x) => (x - 0.3) ** (2 * k) + 1;
    const kernel = siacKernel(k);
    const { points, weights } = quadrature("interval", 3 * k);
    let convolved = 0;
    for (let half = -3 * k - 1; half <= 3 * k; half++) {
      weights.forEach((weight, q) => {
        const y = (half + points[q][0]) / 2;
        convolved += (weight / 2) * kernel(y) * p(1 - y / 4);
      });
    }
    expect(convolved).toBeCloseTo(p(1), 11);
    // What the L2 projection drops is orthogonal to degree k, and the filter cannot see it in a polynomial of degree 2k.
    const filtered = siac(
      l2Projection(discontinuous(intervalMesh(24, { x: [-1, 1] }), k), ({ x }) => p(x), { quadratureDegree: 3 * k }),
    );
    for (const x of [-0.21, 0, 0.13]) expect(filtered.valueAt([x])).toBeCloseTo(p(x), 11);
  });

  test("keeps the mean, also where the kernel wraps round the mesh", () => {
    for (const n of [1, 3, 20]) {
      const field = noise(discontinuous(intervalMesh(n, { x: [2, 5] }), k));
      const filtered = siac(field);
      expect(filtered.space.element.degree).toBe(2 * k + 1);
      expect(integrate(filtered.mesh, filtered, { quadratureDegree: 2 * k + 1 })).toBeCloseTo(
        integrate(field.mesh, field, { quadratureDegree: k }),
        11,
      );
    }
  });
});

test.each([
  [1, {}],
  [2, {}],
  [2, { splines: 3, order: 2 }],
])("between its nodes the result is the convolution itself: degree %i, %o", (k, options) => {
  const field = noise(discontinuous(intervalMesh(12, { x: [0, 12] }), k));
  const [kernel, x] = [siacKernel(k, options), 5.3];
  const { points, weights } = quadrature("interval", 2 * k);
  let sum = 0;
  for (let tenth = 0; tenth < 120; tenth++) {
    weights.forEach((weight, q) => {
      const y = (tenth + points[q][0]) / 10;
      sum += (weight / 10) * kernel(x - y) * field.valueAt([y]);
    });
  }
  expect(siac(field, options).valueAt([x])).toBeCloseTo(sum, 12);
});

test.each([1, 2])("on rectangles, in any numbering, it is the tensor product: degree %i", (k) => {
  const [f, g] = [(x) => Math.sin(3 * x), (y) => Math.exp(y)];
  const [across, up] = [intervalMesh(4), intervalMesh(3, { x: [-1, 1] })];
  const { points, cells } = gridMesh(across.points, up.points, "quadrilateral");
  const mesh = new Mesh({ points, cells: cells.slice().reverse(), shape: "quadrilateral" });
  const filtered = siac(interpolate(discontinuous(mesh, k), (x, y) => [f(x) * g(y), g(y)]));
  const [fx, gy] = [
    siac(interpolate(discontinuous(across, k), f)).valueAt([0.31]),
    siac(interpolate(discontinuous(up, k), g)).valueAt([0.9]),
  ];
  expect(filtered.vectorAt([0.31, 0.9])).toEqual([expect.closeTo(fx * gy, 12), expect.closeTo(gy, 12)]);
});

test.each([
  [discontinuous(intervalMesh([0, 1, 2.1, 3])), {}, /the vertex at \(2.1\) does not fit 3 equal steps in x/],
  [discontinuous(squareMesh(2)), {}, /this mesh has triangles/],
  [discontinuous(lShapeMesh(1, "quadrilateral")), {}, /3 cells where 4 fit/],
  [serendipity(squareMesh(2, "quadrilateral")), {}, /a discontinuous or a Lagrange field/],
  [discontinuous(intervalMesh(4), 6), {}, /gives degree 13/],
  [discontinuous(intervalMesh(4)), { splines: 4 }, /must be odd/],
])("refusal %#", (space, options, message) => expect(() => siac(noise(space), options)).toThrow(message));

test.each([1, 2, 3])("the filtered DG solution of degree %i has order 2k + 1 at every point", (degree) => {
  // In a long run the scheme's error outgrows the filter's own, which has order 2k + 2.
  const at = Array.from({ length: 11 }, (_, i) => [i / 10]);
  const study = convergence([8, 16], (n) => {
    const problem = { exact: "sin(2*pi*(x - t))", periodic: true };
    const time = [0, 1, 16, 256][degree];
    const { field } = solveAdvection(discontinuous(intervalMesh(n), degree), problem, {
      projection: "l2",
      time,
      order: 8,
    });
    return { filtered: valueError(siac(field), "sin(2*pi*x)", { norm: "max", at }) };
  });
  expect(study.order("filtered")).toBeCloseTo(2 * degree + 1, 0);
});

test("so has that on rectangles", () => {
  const study = convergence([12, 24], (n) => {
    const problem = { exact: "sin(2*pi*(x + y - 2*t))", periodic: true };
    const { field } = solveAdvection(discontinuous(squareMesh(n, "quadrilateral")), problem, {
      projection: "l2",
      time: 1,
    });
    return { filtered: valueError(siac(field), "sin(2*pi*(x + y))", { norm: "max" }) };
  });
  expect(study.order("filtered")).toBeCloseTo(3, 0);
});
