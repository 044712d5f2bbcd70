import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { conditionNumber, eigenpairs } from "./eigen";
import { ConvergenceError } from "./errors";
import { assembled, gridLaplacian, identity, mixedLaplacian, randomVector } from "./matrices.fixture";
import { dot, largestMagnitude } from "./residual";
import { SparseMatrix } from "./sparse";

const increasing = (values) => [...values].sort((a, b) => a - b);

/** The eigenvalues of `gridLaplacian`. */
function gridSpectrum(n, dim, neumann = false) {
  const line = Array.from(
    { length: n },
    (_, k) => 4 * Math.sin((Math.PI / 2) * (neumann ? k / n : (k + 1) / (n + 1))) ** 2,
  );
  return increasing(dim === 1 ? line : gridSpectrum(n, dim - 1, neumann).flatMap((a) => line.map((b) => a + b)));
}

/** Checks that the result holds the eigenvalues nearest to the shift, with orthonormal eigenvectors. */
function expectEigenpairs(A, options, spectrum) {
  const { mass = identity(A.rows), count, shift = 0 } = options;
  const { values, vectors } = eigenpairs(A, options);
  const distances = (list) => increasing(list.map((value) => Math.abs(value - shift)));
  expect(values).toHaveLength(count);
  expect(values).toEqual(increasing(values));
  expect(Math.max(...distances(values).map((d, k) => Math.abs(d - distances(spectrum)[k])))).toBeLessThan(1e-10);
  vectors.forEach((x, k) => {
    const weighted = mass.apply(x);
    expect(largestMagnitude(A.apply(x).map((entry, i) => entry - values[k] * weighted[i]))).toBeLessThan(1e-8);
    expect(Math.max(...vectors.map((y, j) => Math.abs(dot(y, weighted) - Number(j === k))))).toBeLessThan(1e-10);
  });
}

test("the square's double eigenvalues and the cube's sixfold ones are all found", () => {
  expectEigenpairs(gridLaplacian(30, 2).A, { count: 20 }, gridSpectrum(30, 2));
  expectEigenpairs(gridLaplacian(8, 3).A, { count: 17 }, gridSpectrum(8, 3));
});

test.each([1, 8, 9, 10, 20, 27])("%i eigenvalues of nine copies of one problem, with a mass matrix", (count) => {
  const [n, copies] = [40, 9];
  const tridiagonal = (middle, side) =>
    assembled(n * copies, (add) => {
      for (let i = 0; i < n * copies; i++) {
        add(i, i, middle);
        for (const j of [i - copies, i + copies]) if (j >= 0 && j < n * copies) add(i, j, side);
      }
    });
  const spectrum = gridSpectrum(n, 1).flatMap((value) => Array(copies).fill(value / (6 - value)));
  expectEigenpairs(tridiagonal(2, -1), { mass: tridiagonal(4, 1), count }, spectrum);
});

test.each([0, 1e-13, -1e-9, 1e-6, -0.1])("a shift of %d is fine for a singular matrix", (shift) => {
  expectEigenpairs(gridLaplacian(16, 2, { neumann: true }).A, { count: 8, shift }, gridSpectrum(16, 2, true));
});

test.each([5, 12, 20])("%i eigenvalues round an interior one of multiplicity 12", (count) => {
  expectEigenpairs(gridLaplacian(12, 2).A, { count, shift: 4 }, gridSpectrum(12, 2));
});

test.each([9, 12, 14])("a shift on an eigenvalue of multiplicity %i gives its vectors to rounding", (n) => {
  const { A } = gridLaplacian(n, 2);
  for (const x of eigenpairs(A, { count: n, shift: 4 }).vectors) {
    expect(largestMagnitude(A.apply(x).map((entry, i) => entry - 4 * x[i]))).toBeLessThan(1e-13);
  }
});

test.each([0, 3, -100])("the lowest eigenvalues of an indefinite matrix are found from the shift %d", (shift) => {
  const { values } = eigenpairs(gridLaplacian(10, 2).A.plus(identity(100), -5), { count: 3, shift, lowest: true });
  for (const k of [0, 1, 2]) expect(values[k]).toBeCloseTo(gridSpectrum(10, 2)[k] - 5, 10);
});

test("any count and shift agree with the known spectrum, however it repeats", () => {
  const entries = fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 1, maxLength: 90, size: "max" });
  const shifts = fc
    .tuple(fc.integer({ min: -16, max: 16 }), fc.constantFrom(0, 1e-30, -1e-15, 1e-7, -1e-4, 0.1))
    .map(([k, offset]) => k / 2 + offset);
  fc.assert(
    fc.property(entries, fc.nat(24), shifts, (spectrum, extra, shift) => {
      const weights = randomVector(spectrum.length).map((entry) => 10 ** entry);
      const A = SparseMatrix.fromDiagonal(weights.map((weight, i) => weight * spectrum[i]));
      const count = 1 + (extra % spectrum.length);
      expectEigenpairs(A, { mass: SparseMatrix.fromDiagonal(weights), count, shift }, spectrum);
    }),
    { seed: 1, numRuns: 130 },
  );
});

test("the result is the same at every call, and does not depend on the units", () => {
  const { A } = gridLaplacian(12, 2);
  const found = eigenpairs(A, { count: 4 });
  expect(eigenpairs(A, { count: 4 })).toEqual(found);
  expect(Math.min(...found.vectors[0])).toBeGreaterThan(0);
  const scaled = eigenpairs(A.scaled(1e20), { count: 4, mass: identity(A.rows).scaled(1e-20) });
  for (const [k, value] of scaled.values.entries()) expect(value / 1e40).toBeCloseTo(found.values[k], 13);
});

test("bad problems and unconverged results are refused", () => {
  const { A } = gridLaplacian(20, 2);
  expect(() => eigenpairs(A, { count: 5, shift: -100, maxIterations: 30 })).toThrow(ConvergenceError);
  expect(() => eigenpairs(gridLaplacian(4, 2, { drift: 0.5 }).A)).toThrow(/not symmetric/);
  expect(() => eigenpairs(A, { count: 401 })).toThrow(/from 1 to 400/);
  expect(() => eigenpairs(A, { shift: Number.NaN })).toThrow(/the shift/);
  expect(() => eigenpairs(A, { mass: identity(3) })).toThrow(/400 rows, but the mass matrix 3/);
  expect(() => eigenpairs(A, { mass: A.plus(identity(400), -1) })).toThrow(/not positive definite/);
});

test("the condition number is right for definite, clustered, indefinite and singular matrices", () => {
  const { A } = gridLaplacian(40, 2);
  const spectrum = gridSpectrum(40, 2);
  expect(conditionNumber(A) / (spectrum.at(-1) / spectrum[0])).toBeCloseTo(1, 4);
  expect(conditionNumber(A.plus(identity(A.rows), 50)) / ((50 + spectrum.at(-1)) / (50 + spectrum[0]))).toBeCloseTo(
    1,
    4,
  );
  const saddle = mixedLaplacian(4);
  const sizes = new EigenvalueDecomposition(new Matrix(saddle.toDense())).realEigenvalues.map(Math.abs);
  expect(conditionNumber(saddle) / (Math.max(...sizes) / Math.min(...sizes))).toBeCloseTo(1, 4);
  expect(conditionNumber(identity(1))).toBeCloseTo(1, 12);
  expect(conditionNumber(gridLaplacian(5, 2, { neumann: true }).A)).toBe(Infinity);
});
