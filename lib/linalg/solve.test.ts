import { afterEach, expect, test } from "vitest";
import { setProgressListener } from "../numeric/progress";
import { gridLaplacian, identity, mixedLaplacian, randomVector, relativeError } from "./matrices.fixture";
import { setMemoryLimit } from "./memory";
import { analyze, ConvergenceError, factorize, solveLinear } from "./solve";
import { SparseMatrix } from "./sparse";

afterEach(() => {
  setMemoryLimit(undefined);
  setProgressListener(undefined);
});

const SOLVERS = ["auto", "direct", "amg"] as const;
const small = gridLaplacian(10, 2).A;
const large = gridLaplacian(460, 2).A;
const shifted = (A, shift) => A.plus(identity(A.rows), shift);

/** The method that solves a system, once its solution is seen to be right. */
function methodFor(A, options = {}) {
  const exact = randomVector(A.rows);
  let method = "";
  const x = solveLinear(A, A.apply(exact), { ...options, onSolved: (report) => (method = report.method) });
  expect(relativeError(x, exact)).toBeLessThan(1e-9);
  return method;
}

test("auto factors moderate systems, and takes multigrid for large ones and sooner in three dimensions", () => {
  expect(methodFor(gridLaplacian(150, 2).A)).toBe("cholesky");
  expect(methodFor(large)).toBe("amg-cg");
  expect(methodFor(gridLaplacian(12, 3).A)).toBe("cholesky");
  expect(methodFor(gridLaplacian(33, 3).A)).toBe("amg-cg");
  expect(methodFor(gridLaplacian(33, 3, { drift: 0.1 }).A)).toBe("amg-bicgstab");
});

test("auto turns to the direct solver where multigrid fails or crawls", () => {
  const { A } = gridLaplacian(210, 2);
  expect(methodFor(shifted(A, -0.01))).toBe("ldlt");
  expect(methodFor(mixedLaplacian(120))).toBe("ldlt");
  expect(methodFor(gridLaplacian(210, 2, { drift: 20 }).A)).toBe("lu");
  expect(methodFor(shifted(A.times(A), 1e-5))).toBe("cholesky");
  expect(methodFor(A, { maxIterations: 2 })).toBe("cholesky");
});

test("a job too large for memory takes the leaner method, or is refused with its estimate", () => {
  const { A } = gridLaplacian(100, 2);
  setMemoryLimit(2.5e6);
  expect(methodFor(A)).toBe("amg-cg");
  expect(() => methodFor(A, { solver: "direct" })).toThrow(
    /10000 unknowns needs about [\d.]+ MB .* 2.5 MB is available; use/,
  );
  expect(() => methodFor(A, { maxIterations: 2 })).toThrow(
    /multigrid stalled .* residual .*, and the direct solve .* needs/,
  );
  setMemoryLimit(1e5);
  expect(() => methodFor(A)).toThrow(/needs about .* coarser mesh/);
});

test.each(SOLVERS)("a factorization by %s serves many right-hand sides, and changes none of its inputs", (solver) => {
  const values = small.values.slice();
  const factors = factorize(small, { solver });
  const other = factorize(shifted(small, 1), { solver });
  for (const seed of [1, 2, 3]) {
    const exact = randomVector(small.rows, seed);
    const b = small.apply(exact);
    other.solve(b);
    expect(relativeError(factors.solve(b, b), exact)).toBeLessThan(1e-11);
    expect(relativeError(factors.solve([...b]), exact)).toBeLessThan(1e-11);
    expect(b).toEqual(small.apply(exact));
  }
  expect(small.values).toEqual(values);
});

test("an analysis serves every matrix with the same entries, and no other", () => {
  const analysis = analyze(small);
  expect(methodFor(shifted(small, -1.5), { analysis })).toBe("ldlt");
  expect(methodFor(gridLaplacian(10, 2, { drift: 3 }).A, { analysis })).toBe("lu");
  expect(() => methodFor(small.times(small), { analysis })).toThrow("stores other entries");
});

test.each(SOLVERS)("%s solves a system of no unknowns, and names bad input", (solver) => {
  const b = randomVector(100);
  const refusal = (A, given, options = {}) => expect(() => solveLinear(A, given, { solver, ...options }));
  const changed = (columnIndex, values) => new SparseMatrix(100, 100, small.rowStart, columnIndex, values);
  expect(solveLinear(SparseMatrix.fromDense([]), [], { solver })).toEqual(new Float64Array(0));
  refusal(small, b.with(7, Number.NaN)).toThrow("right-hand side holds NaN in row 7");
  refusal(small, [1, 2]).toThrow("has 2 entries, but 100 are needed");
  refusal(changed(small.columnIndex, small.values.with(3, Infinity)), b).toThrow("Infinity in row 1, column 0");
  refusal(changed(small.columnIndex.with(2, 100), small.values), b).toThrow("row 0 of the matrix lists column 100");
  refusal(changed(small.columnIndex.with(0, 5), small.values), b).toThrow("out of order");
  refusal(changed(small.columnIndex, small.values.slice().fill(0, 0, 3)), b).toThrow("singular: row 0 is empty");
  refusal([[1]], [1]).toThrow("must be a SparseMatrix");
  refusal(SparseMatrix.fromDense([[1, 2]]), [1]).toThrow("1 by 2");
  refusal(small, b, { initial: b.with(1, Number.NaN) }).toThrow("initial guess holds NaN in row 1");
  refusal(small, b, { coordinates: { dim: 2, points: b } }).toThrow("200 are needed");
  refusal(small, b, { coarseSpace: SparseMatrix.fromDense([[1]]) }).toThrow("coarse space has 1 rows");
  refusal(small, b, { tolerance: 0 }).toThrow("tolerance must be a positive number");
  refusal(small, b, { solver: "agm" }).toThrow('did you mean "amg"');
  refusal(
    small.scaled(1e-200),
    b.map((entry) => 1e200 * entry),
  ).toThrow(ConvergenceError);
  refusal(gridLaplacian(10, 2, { drift: 0.9 }).A, b, { symmetric: true }).toThrow();
});

test.each(["direct", "amg"] as const)(
  "a long %s solve reports its progress to the end, and a short one none",
  (solver) => {
    const fractions = [];
    setProgressListener((_, fraction) => fractions.push(fraction));
    methodFor(small, { solver });
    expect(fractions).toEqual([]);
    methodFor(large, { solver });
    expect(fractions.length).toBeGreaterThan(1);
    expect(fractions.every((fraction) => fraction >= 0 && fraction <= 1)).toBe(true);
    expect(fractions.at(-1)).toBe(1);
  },
);
