import { expect, test } from "vitest";
import { circulant } from "../../linalg/circulant";
import { SparseMatrix } from "../../linalg/sparse";
import { randomNumbers } from "../../numeric/random";
import { evolve } from "./evolve";
import { largestStableStep } from "./stability";
import { upwindBlocks, upwindMatrix, waveMatrix } from "./systems.fixture";

/** The largest value on the way, from noise of size 1. */
function peak(L, options) {
  const random = randomNumbers(7);
  let most = 0;
  const onStep = (u) => {
    most = u.reduce((a, b) => Math.max(a, Math.abs(b)), most);
  };
  evolve(
    L,
    new Float64Array(L.rows).map(() => 2 * random() - 1),
    { steps: 400, onStep, ...options },
  );
  return most;
}

test.each([
  [1, "ssp-rk2", 0.333],
  [1, "ssp-rk3", 0.409],
  [2, "ssp-rk3", 0.209],
  [3, "ssp-rk3", 0.13],
  [3, "rk4", 0.145],
])("upwind P%i with %s has the CFL number %f, with periodic ends or inflow", (degree, method, cfl) => {
  const known = largestStableStep(circulant(upwindBlocks(degree), { cells: 400 }), { method });
  expect(Math.floor(1000 * known) / 1000).toBe(cfl);
  for (const periodic of [true, false]) {
    const L = upwindMatrix(degree, 400, periodic);
    const limit = largestStableStep(L, { method });
    expect(limit).toBeLessThan(known);
    expect(limit).toBeGreaterThan(0.98 * known);
    expect(peak(L, { method, step: limit, checkStability: false })).toBeLessThan(5);
    expect(peak(L, { method, step: 1.04 * limit, checkStability: false })).toBeGreaterThan(1e6);
  }
});

test.each([5, 12, 30, 64])(
  "on %i cells with inflow, the eigenvalues allow a step that blows up on the way",
  (cells) => {
    const L = upwindMatrix(1, cells, false);
    const supplied = {
      size: L.rows,
      apply: (u, out) => L.apply(u, out),
      eigenvalues: () => [{ re: -2, im: Math.SQRT2 }],
    };
    const method = "ssp-rk3";
    expect(
      peak(L, { method, step: 0.9 * largestStableStep(supplied, { method }), checkStability: false }),
    ).toBeGreaterThan(1e3);
    expect(peak(L, { method, step: largestStableStep(L, { method }) })).toBeLessThan(100);
  },
);

test("the step that a refusal names is accepted, and the default is stable, on a graded mesh", () => {
  const L = upwindMatrix(2, 60, true, (cell) => 0.01 * (1.2 + Math.sin(cell ** 2)));
  let named = NaN;
  try {
    peak(L, { step: 0.01 });
  } catch (error) {
    named = Number(error.message.match(/largest stable step is (.*)/)[1]);
  }
  expect(peak(L, { step: named })).toBeLessThan(20);
  expect(() => peak(L, { step: 1.02 * named })).toThrow(/unstable/);
  expect(peak(L, { time: 1, steps: undefined })).toBeLessThan(20);
});

test.each([1e-6, 1, 1e3])("the limit for a wave equation does not depend on its scale, at h = %f", (h) => {
  const ratio = largestStableStep(waveMatrix(300, h)) / (Math.SQRT2 * h);
  expect(ratio).toBeLessThan(1);
  expect(ratio).toBeGreaterThan(0.98);
});

test("slow growth on the imaginary axis is held to a doubling in the whole run", () => {
  const rotation = SparseMatrix.fromDense([
    [0, 1],
    [-1, 0],
  ]);
  const step = largestStableStep(rotation, { method: "ssp-rk2", time: 5000 });
  const { u } = evolve(rotation, [1, 0], { time: 5000, step, method: "ssp-rk2" });
  expect(Math.hypot(...u)).toBeCloseTo(2, 2);
});

test("growth that the equation has is not blamed on the method, and a zero operator takes one step", () => {
  expect(evolve(SparseMatrix.fromDense([[1]]), [1], { time: 20, step: 0.01 }).u[0] / Math.exp(20)).toBeCloseTo(1, 7);
  expect(evolve(SparseMatrix.fromDense([[0]]), [1], { time: 20 }).steps).toBe(1);
});

test("double-double has the limit of doubles", () => {
  const L = upwindMatrix(1, 20);
  expect(largestStableStep(L, { precision: "double-double" })).toBeCloseTo(largestStableStep(L), 6);
});
