import { expect, test } from "vitest";
import { LeastSquares } from "./least-squares";
import { randomNumbers } from "./random";

test.each([1, 4, 5, 6, 11])("the residual of a fit with %i columns is orthogonal to them", (columns) => {
  const [rows, random] = [2 * columns + 1, randomNumbers(columns)];
  const [A, b] = [rows * columns, rows].map((length) => new Float64Array(length).map(() => random() - 0.5));
  const qr = new LeastSquares(columns);
  qr.resize(rows);
  qr.matrix.set(A);
  expect(qr.factor()).toBe(true);
  const x = b.slice();
  qr.solve(x);
  const residual = b.map((entry, i) =>
    x.subarray(0, columns).reduce((rest, c, j) => rest - c * A[rows * j + i], entry),
  );
  for (let j = 0; j < columns; j++) {
    expect(residual.reduce((sum, entry, i) => sum + entry * A[rows * j + i], 0)).toBeCloseTo(0, 13);
  }
});
