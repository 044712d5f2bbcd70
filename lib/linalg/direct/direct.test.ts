import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import {
  assembled,
  gradedAnnulus,
  gridLaplacian,
  identity,
  jitteredSquare,
  lagrangeLaplacian,
  mixedLaplacian,
  randomVector,
  relativeError,
  shuffled,
  uniform,
} from "../matrices.fixture";
import { reorderRows } from "../ordering/matching";
import {
  analyze,
  factorize,
  inertia,
  isPositiveDefinite,
  SingularMatrixError,
  type SolveReport,
  solveLinear,
} from "../solve";
import { SparseMatrix } from "../sparse";

/** Solves for a known solution, and tells how that went. */
function solved(A, exact = randomVector(A.rows)) {
  let report: SolveReport;
  const x = solveLinear(A, A.apply(exact), { solver: "direct", onSolved: (heard) => (report = heard) });
  return { ...report, x, error: relativeError(x, exact) };
}

function randomMatrix(size, perRow, seed, kind) {
  const random = uniform(seed);
  const B = assembled(size, (add) => {
    shuffled(size, seed).forEach((column, i) => {
      add(i, column, 1 + random());
      for (let k = 0; k < perRow; k++) add(i, Math.floor(size * random()), 2 * random() - 1);
    });
  });
  if (kind === "cholesky") return B.times(B.transpose()).plus(identity(size));
  return kind === "ldlt" ? B.plus(B.transpose()) : B;
}

describe.each(["cholesky", "ldlt", "lu"])("%s", (kind) => {
  test("agrees with dense elimination on random patterns", () => {
    const property = fc.property(fc.integer({ min: 1, max: 110 }), fc.nat(4), fc.nat(), (size, perRow, seed) => {
      const A = randomMatrix(size, perRow, seed, kind);
      const dense = new Matrix(A.toDense());
      const { condition } = new SingularValueDecomposition(dense);
      fc.pre(condition < 1e8);
      const b = randomVector(size);
      const expected = solve(dense, Matrix.columnVector([...b])).to1DArray();
      expect(relativeError(solveLinear(A, b, { solver: "direct" }), expected)).toBeLessThan(1e-14 * condition);
      if (kind === "lu") return;
      const { realEigenvalues } = new EigenvalueDecomposition(dense, { assumeSymmetric: true });
      const negative = realEigenvalues.filter((value) => value < 0).length;
      expect(inertia(A)).toEqual({ positive: size - negative, negative });
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test("is stable on fronts of many panels, so that one refinement is enough", () => {
    const { method, residual, iterations } = solved(randomMatrix(1500, 6, 5, kind));
    expect(method).toBe(kind);
    expect(residual).toBeLessThan(1e-15);
    expect(iterations).toBe(1);
  });
});

test.each([1, 1e-16, 1e16, -1])("a saddle point with a zero block is solved when the other block is %d I", (mass) => {
  const [n, fluxes] = [40, 2 * 40 * 41];
  const exact = randomVector(fluxes + n * n).map((entry, i) => (i < fluxes ? entry / mass : entry));
  const { method, x } = solved(mixedLaplacian(n, mass), exact);
  expect(method).toBe("ldlt");
  expect(relativeError(x.subarray(0, fluxes), exact.subarray(0, fluxes))).toBeLessThan(1e-13);
  expect(relativeError(x.subarray(fluxes), exact.subarray(fluxes))).toBeLessThan(1e-13);
  expect(inertia(mixedLaplacian(n, mass))[mass > 0 ? "negative" : "positive"]).toBe(n * n);
});

test("the inertia of a shifted Laplacian counts its eigenvalues below the shift", () => {
  const n = 45;
  const { A } = gridLaplacian(n, 2);
  const line = Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos((Math.PI * (k + 1)) / (n + 1)));
  for (const shift of [0.005, 0.3, 2.1, 3.99, 9]) {
    const shifted = A.plus(identity(n * n), -shift);
    const below = line.flatMap((a) => line.filter((b) => a + b < shift)).length;
    expect(inertia(shifted).negative).toBe(below);
    expect(isPositiveDefinite(shifted)).toBe(below === 0);
    expect(solved(shifted).error).toBeLessThan(1e-11);
  }
});

test("definiteness is that of the symmetric part, and a singular matrix has none", () => {
  const { A } = gridLaplacian(20, 2, { drift: 50 });
  expect(isPositiveDefinite(A)).toBe(true);
  expect(() => inertia(A)).toThrow("not symmetric");
  expect(isPositiveDefinite(gridLaplacian(20, 2, { neumann: true }).A)).toBe(false);
  expect(isPositiveDefinite(SparseMatrix.fromDiagonal([1, 0]))).toBe(false);
});

test.each([0.5, 30, 1e6])("convection with mesh Péclet number %d is solved", (drift) => {
  const { method, error } = solved(gridLaplacian(60, 2, { drift }).A);
  expect(method).toBe("lu");
  expect(error).toBeLessThan(1e-12);
});

test.each([0, 2])("small and large factors, with drift %d, can be used in turn", (drift) => {
  const systems = [4, 6, 24].map((n) => {
    const { A } = gridLaplacian(n, 3, { drift });
    return { A, factors: factorize(A, { solver: "direct" }) };
  });
  expect(analyze(systems[2].A).fill).toBeGreaterThan(2 ** 20);
  for (const { A, factors } of [...systems, ...systems]) {
    const exact = randomVector(A.rows);
    expect(relativeError(factors.solve(A.apply(exact)), exact)).toBeLessThan(1e-13);
  }
});

test("equations in any order cost no more fill than in their own", () => {
  const { A } = gridLaplacian(60, 2, { drift: 0.3 });
  const mixed = reorderRows(A, shuffled(A.rows));
  expect(analyze(mixed).fill).toBe(analyze(A).fill);
  expect(solved(mixed).error).toBeLessThan(1e-13);
});

test("a pure Neumann problem is regular with a multiplier for the mean", () => {
  const { A } = gridLaplacian(50, 2, { neumann: true });
  const bordered = assembled(A.rows + 1, (add) => {
    for (let i = 0; i < A.rows; i++) {
      for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) add(i, A.columnIndex[p], A.values[p]);
      add(i, A.rows, 1 / A.rows);
      add(A.rows, i, 1 / A.rows);
    }
  });
  expect(solved(bordered).error).toBeLessThan(1e-12);
});

describe("regular systems are not called singular", () => {
  const { A: laplacian } = gridLaplacian(30, 2);
  const decades = (seed) => randomVector(900, seed).map((entry) => 10 ** (12 * entry));

  test.each([
    ["symmetric", laplacian, 1],
    ["indefinite", laplacian.plus(identity(900), -1.1), 1],
    ["unsymmetric", gridLaplacian(30, 2, { drift: 2 }).A, 2],
  ])("%s, with rows and columns scaled over 24 decades", (_, A, seed) => {
    const [rows, columns, exact] = [decades(1), decades(seed), randomVector(900)];
    const { x } = solved(
      SparseMatrix.fromDiagonal(rows).times(A).times(SparseMatrix.fromDiagonal(columns)),
      exact.map((entry, i) => entry / columns[i]),
    );
    expect(
      relativeError(
        x.map((entry, i) => entry * columns[i]),
        exact,
      ),
    ).toBeLessThan(1e-11);
  });

  test("a beam of condition 4e12", () => {
    const { A } = gridLaplacian(2200, 1);
    expect(solved(A.times(A)).error).toBeLessThan(4e12 * Number.EPSILON);
  });

  test.each([0, 0.3])("Neumann data with a reaction of 1e-12, and drift %d", (drift) => {
    const A = gridLaplacian(30, 2, { neumann: true, drift }).A.plus(identity(900), 1e-12);
    expect(solved(A).error).toBeLessThan(8e12 * Number.EPSILON);
  });

  test("a penalty of 1e30, and a mesh graded over twenty decades", () => {
    expect(
      solved(laplacian.plus(SparseMatrix.fromDiagonal(Array.from({ length: 900 }, (_, i) => (i < 30 ? 1e30 : 0)))))
        .error,
    ).toBeLessThan(1e-13);
    expect(solved(lagrangeLaplacian(gradedAnnulus(150, 20), 2).A).error).toBeLessThan(1e-12);
  });
});

describe("singular systems are refused", () => {
  test.each([1, 2, 3, 4])("pure Neumann data for degree %i, with any right-hand side", (degree) => {
    for (const n of [1, 5, 24]) {
      const { A } = lagrangeLaplacian(jitteredSquare(n), degree, true);
      for (const b of [randomVector(A.rows), A.apply(randomVector(A.rows)), new Float64Array(A.rows)]) {
        expect(() => solveLinear(A, b)).toThrow(/singular: a constant can be added.*Neumann.*Dirichlet/);
      }
    }
  });

  test("pure Neumann data with a jump, with convection, or on a line", () => {
    const conductance = ([x]) => (x < 0.3 ? 1e8 / 3 : 1);
    for (const [n, dim, options] of [
      [40, 2, { conductance }],
      [40, 2, { drift: 0.3 }],
      [2, 1, {}],
      [3000, 1, {}],
    ] as const) {
      expect(() => solved(gridLaplacian(n, dim, { ...options, neumann: true }).A)).toThrow(/singular: a constant/);
    }
  });

  test("a shift by an eigenvalue, and a pressure that is free up to a constant", () => {
    const { A } = gridLaplacian(31, 2);
    expect(() => solved(A.plus(identity(A.rows), -4))).toThrow(SingularMatrixError);
    expect(() => solved(A.plus(identity(A.rows), 4 * Math.cos(Math.PI / 4) - 4))).toThrow(SingularMatrixError);
    const mixed = mixedLaplacian(20, 0.7);
    // A flux on the boundary is coupled to one pressure; zero it there.
    const inner = SparseMatrix.fromDiagonal(
      Array.from({ length: mixed.rows }, (_, i) => Number(mixed.rowStart[i + 1] - mixed.rowStart[i] !== 2)),
    );
    const closed = inner.times(mixed).times(inner).plus(identity(mixed.rows).plus(inner, -1));
    expect(() => solved(closed)).toThrow(/singular: a constant/);
  });

  test("random matrices that lack one rank", () => {
    const kinds = fc.constantFrom("cholesky", "ldlt", "lu");
    const property = fc.property(fc.integer({ min: 2, max: 150 }), fc.nat(), kinds, (size, seed, kind) => {
      const weights = randomVector(3, seed);
      // The last row of T is a combination of the others.
      const T = assembled(size, (add) => {
        for (let i = 0; i < size - 1; i++) add(i, i, 1);
        weights.forEach((weight, k) => void add(size - 1, (seed + 7 * k) % (size - 1), weight));
      });
      const A = T.times(randomMatrix(size, 3, seed, kind));
      expect(() => solved(kind === "lu" ? A : A.times(T.transpose()))).toThrow(SingularMatrixError);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("an empty row, an empty column, and too few unknowns in some rows", () => {
    const refusal =
      (...rows) =>
      () =>
        solved(SparseMatrix.fromDense(rows));
    expect(refusal([1, 0], [0, 0])).toThrow("row 1 is empty");
    expect(refusal([1, 0], [2, 0])).toThrow(/singular: row 1 .* fewer unknowns/);
    expect(refusal([1, 0, 0], [2, 0, 0], [1, 2, 3])).toThrow(/fewer unknowns/);
    expect(() => solved(SparseMatrix.fromTriplets(2, 2, [0, 0, 1], [0, 1, 0], [1, 0, 2]))).toThrow("column 1 is empty");
  });
});
