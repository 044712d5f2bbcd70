import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { shuffled } from "./matrices.fixture";
import { SparseMatrix } from "./sparse";

const entry = fc.oneof(fc.constant(0), fc.integer({ min: -9, max: 9 }));
const dense = (rows, columns) =>
  fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const plain = (rows) => rows.map((row) => row.map((value) => value + 0));

test("the algebra of sparse matrices is that of dense ones", () => {
  const property = fc.property(dense(4, 6), dense(4, 6), dense(6, 3), (a, b, c) => {
    const [A, B, C] = [a, b, c].map(SparseMatrix.fromDense);
    const same = (sparse, expected) => {
      expect(plain(sparse.toDense())).toEqual(plain(expected.to2DArray()));
      expect(sparse.get(2, 1) + 0).toBe(expected.get(2, 1) + 0);
    };
    same(A.times(C), new Matrix(a).mmul(new Matrix(c)));
    same(A.plus(B, -2), new Matrix(a).sub(new Matrix(b).mul(2)));
    same(A.transpose(), new Matrix(a).transpose());
    same(A.scaled(3), new Matrix(a).mul(3));
    expect([...A.apply(b[0])]).toEqual(new Matrix(a).mmul(Matrix.columnVector(b[0])).to1DArray());
    expect([...A.diagonal()]).toEqual(new Matrix(a).diag());
    expect(A.times(A.transpose()).isSymmetric()).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});

test("triplets are sorted and summed, however long the row", () => {
  const columns = [...shuffled(500), ...shuffled(500, 2)];
  const A = SparseMatrix.fromTriplets(2, 500, Array(1000).fill(1), columns, columns);
  expect([...A.rowStart]).toEqual([0, 0, 500]);
  expect([...A.columnIndex]).toEqual(Array.from({ length: 500 }, (_, j) => j));
  expect([...A.values]).toEqual(Array.from({ length: 500 }, (_, j) => 2 * j));
});

test("symmetry forgives rounding, but not a small row beside a huge one", () => {
  const symmetric = (a, b, c, d) => SparseMatrix.fromDense([Array.of(a, b), Array.of(c, d)]).isSymmetric();
  expect(symmetric(1, 1e-17, 0, 1)).toBe(true);
  expect(symmetric(1, 1e-9, 0, 1)).toBe(false);
  expect(symmetric(1e30, 0, -1, 2)).toBe(false);
  expect(SparseMatrix.fromDense([[1, 0]]).isSymmetric()).toBe(false);
});

test("misfits are refused", () => {
  const A = SparseMatrix.fromDense([[1, 2]]);
  expect(() => SparseMatrix.fromTriplets(2, 2, [2], [0], [1])).toThrow("no entry (2, 0)");
  expect(() => SparseMatrix.fromTriplets(2, 2, [0.5], [0], [1])).toThrow("no entry (0.5, 0)");
  expect(() => SparseMatrix.fromTriplets(2, 2, [0], [0, 1], [1])).toThrow("lengths are 1, 2, 1");
  expect(() => SparseMatrix.fromDense([[1], [1, 2]])).toThrow("row 1 has 2 entries");
  expect(() => new SparseMatrix(2, 2, A.rowStart, A.columnIndex, A.values)).toThrow("rowStart");
  expect(() => A.get(0, -1)).toThrow("no entry");
  expect(() => A.apply([1])).toThrow("a vector of 1 entries");
  expect(() => A.times(A)).toThrow("cannot multiply");
  expect(() => A.plus(A.transpose())).toThrow("cannot be added");
});
