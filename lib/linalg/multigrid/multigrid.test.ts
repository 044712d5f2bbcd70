import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import {
  assembled,
  gradedAnnulus,
  gridLaplacian,
  identity,
  jitteredSquare,
  lagrangeLaplacian,
  randomVector,
  relativeError,
} from "../matrices.fixture";
import { ConvergenceError, type SolveReport, solveLinear } from "../solve";
import { SparseMatrix } from "../sparse";
import { Hierarchy } from "./hierarchy";

/** Solves with a smooth load, and compares with the direct solver. */
function solved(A, options = {}) {
  const b = randomVector(A.rows).map((entry) => 1 + entry);
  let report: SolveReport;
  const x = solveLinear(A, b, { solver: "amg", ...options, onSolved: (heard) => (report = heard) });
  return { ...report, x, error: relativeError(x, solveLinear(A, b, { solver: "direct" })) };
}

/** The matrices of a hierarchy's levels, read back from its heap. */
function denseLevels({ heap, levels }) {
  const dense = (sparse) => new Matrix(sparse.toDense());
  return levels.map(({ matrix: [size, start, index, lower, upper, diagonal], prolongation, visits }, depth) => {
    const starts = heap.intsAt(start, size + 1);
    const [L, Ut] = [lower, upper].map((values) =>
      dense(
        new SparseMatrix(size, size, starts, heap.intsAt(index, starts[size]), heap.doublesAt(values, starts[size])),
      ),
    );
    const D = Matrix.diag([...heap.doublesAt(diagonal, size)]);
    const level = {
      visits,
      A: Matrix.add(L, D).add(Ut.transpose()),
      sweeps: [Matrix.add(L, D), Ut.transpose().add(D)],
    };
    if (!prolongation) return level;
    const { entries, rows, columns, weights } = prolongation;
    const [i, j] = [rows, columns].map((address) => heap.intsAt(address, entries));
    return {
      ...level,
      P: dense(SparseMatrix.fromTriplets(size, levels[depth + 1].size, i, j, heap.floatsAt(weights, entries))),
    };
  });
}

function plainCycle([{ A, P, sweeps, visits }, ...coarser], b) {
  const x = Matrix.zeros(b.rows, 1);
  const residual = () => Matrix.sub(b, A.mmul(x));
  for (let visit = 0; visit < visits; visit++) {
    x.add(solve(sweeps[0], residual()));
    if (P) x.add(P.mmul(plainCycle(coarser, P.transpose().mmul(residual()))));
    x.add(solve(sweeps[1], residual()));
  }
  return x;
}

test.each([
  ["symmetric", lagrangeLaplacian(jitteredSquare(9), 2).A],
  ["unsymmetric", gridLaplacian(17, 2, { drift: 0.2 }).A],
  ["one-sided", gridLaplacian(17, 2, { drift: 1 }).A],
])("the kernels build Galerkin levels of a matrix that is %s, and cycle as the textbook does", (_, A) => {
  const hierarchy = new Hierarchy(A, A.isSymmetric());
  const levels = denseLevels(hierarchy);
  const { place, heap } = hierarchy;
  expect(levels.length).toBeGreaterThan(2);
  const renumbered = levels[0].A.selection([...place], [...place]);
  expect(relativeError(renumbered.to1DArray(), A.toDense().flat())).toBeLessThan(1e-15);
  levels.slice(0, -1).forEach(({ A: fine, P }, depth) => {
    expect(relativeError(levels[depth + 1].A.to1DArray(), P.transpose().mmul(fine).mmul(P).to1DArray())).toBeLessThan(
      1e-13,
    );
  });
  const b = randomVector(A.rows);
  heap.doublesAt(hierarchy.levels[0].b, A.rows).set(b);
  hierarchy.cycle();
  const expected = plainCycle(levels, Matrix.columnVector([...b])).to1DArray();
  expect(relativeError(heap.doublesAt(hierarchy.levels[0].x, A.rows), expected)).toBeLessThan(1e-13);
});

const islands = ([x, y]) => (Math.floor(7 * x) % 2 && Math.floor(7 * y) % 2 ? 1e3 : 1);

test.each([
  ["a small grid", 14, () => gridLaplacian(40, 2)],
  ["a grid of 50 times the size", 14, () => gridLaplacian(283, 2)],
  ["a cube", 16, () => gridLaplacian(24, 3)],
  ["a line", 20, () => gridLaplacian(500, 1)],
  ["anisotropy", 16, () => gridLaplacian(100, 2, { conductance: (_, axis) => (axis ? 1e-4 : 1) })],
  ["jumps", 18, () => gridLaplacian(100, 2, { conductance: islands })],
  ["a graded mesh", 18, () => lagrangeLaplacian(gradedAnnulus(200, 40), 1)],
  ["a shuffled Delaunay mesh", 20, () => lagrangeLaplacian(jitteredSquare(100), 1)],
  ["degree 2", 25, () => lagrangeLaplacian(jitteredSquare(40), 2)],
  ["degree 4", 42, () => lagrangeLaplacian(jitteredSquare(20), 4)],
  ["convection", 14, () => gridLaplacian(100, 2, { drift: 0.1 })],
  ["convection in a cube", 12, () => gridLaplacian(20, 3, { drift: 0.3 })],
])("multigrid equals the direct solver on %s within %i iterations", (_, most, problem) => {
  const { A } = problem();
  const { method, iterations, error } = solved(A, { tolerance: 1e-12 });
  expect(method).toBe(A.isSymmetric() ? "amg-cg" : "amg-bicgstab");
  expect(iterations).toBeLessThanOrEqual(most);
  expect(error).toBeLessThan(1e-11);
});

test("multigrid reaches the direct solver's last digits for elements of high degree", () => {
  expect(solved(lagrangeLaplacian(jitteredSquare(30), 3).A).error).toBeLessThan(5e-14);
});

test("the linear elements serve as a coarse space", () => {
  const { A, linear } = lagrangeLaplacian(jitteredSquare(40), 2);
  const { iterations, error } = solved(A, { coarseSpace: linear });
  expect(iterations).toBeLessThan(solved(A).iterations);
  expect(error).toBeLessThan(1e-11);
});

test("matrices with nothing to coarsen are solved by the smoother", () => {
  const { A } = gridLaplacian(30, 2);
  const mass = identity(900).scaled(12).plus(A, -1);
  for (const M of [identity(0), identity(1), identity(900), mass, A.plus(identity(900), 1e3)]) {
    const exact = randomVector(M.rows);
    expect(relativeError(solveLinear(M, M.apply(exact), { solver: "amg" }), exact) || 0).toBeLessThan(1e-12);
  }
});

test("the tolerance bounds the error, at any scale and beside a penalty", () => {
  const { A } = gridLaplacian(60, 2);
  const loose = solved(A, { tolerance: 1e-5 });
  expect(loose.error).toBeLessThan(1e-5);
  expect(loose.iterations).toBeLessThan(solved(A).iterations / 1.5);
  const penalty = assembled(A.rows, (add) => Array.from({ length: 60 }, (_, i) => add(i, i, 1e30)));
  const exact = randomVector(A.rows);
  for (const M of [A.scaled(1e-150), A.scaled(1e150), A.plus(penalty)]) {
    expect(relativeError(solveLinear(M, M.apply(exact), { solver: "amg" }), exact)).toBeLessThan(1e-11);
  }
});

test.each([0, 0.1])("a good guess saves iterations and a bad one does no harm, with drift %d", (drift) => {
  const { A } = gridLaplacian(60, 2, { drift });
  const { x } = solved(A);
  expect(solved(A, { initial: x, tolerance: 1e-12 }).iterations).toBeLessThanOrEqual(2);
  expect(solved(A, { initial: randomVector(A.rows).map((entry) => 1e14 * entry) }).error).toBeLessThan(1e-11);
  expect(solveLinear(A, new Float64Array(A.rows), { solver: "amg", initial: x })).toEqual(new Float64Array(A.rows));
});

test("failures are thrown, with a remedy", () => {
  const { A } = gridLaplacian(40, 2);
  expect(() => solved(A, { maxIterations: 3 })).toThrow(
    /stalled after 3 iterations at a relative residual of .*"direct"/,
  );
  expect(() => solved(A.plus(identity(A.rows), -0.5))).toThrow(/positive definite.*"direct"/);
  expect(() => solved(A.scaled(-1))).toThrow(ConvergenceError);
  expect(() => solved(SparseMatrix.fromDense([Array.of(0, 1), Array.of(1, 0)]))).toThrow(ConvergenceError);
  const floating = lagrangeLaplacian(jitteredSquare(10), 3, true).A;
  expect(() => solveLinear(floating, new Float64Array(floating.rows), { solver: "amg" })).toThrow(/singular.*Neumann/);
});
