import { EigenvalueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { randomNumbers } from "../numeric/random";
import { circulant } from "./circulant";
import { SparseMatrix } from "./sparse";

const random = randomNumbers(3);
const blocks = [
  [0, 0],
  [-1, 0],
  [1, 1],
].map((offset) => ({ offset, matrix: new Float64Array(16).map(random) }));
const denseOf = (L) => {
  const units = Array.from({ length: L.size }, (_, j) => new Float64Array(L.size).fill(1, j, j + 1));
  return SparseMatrix.fromDense(units.map((unit) => L.apply(unit)))
    .transpose()
    .toDense();
};

test.each([1, 2])("a matrix of %i fields gives back its blocks, and one that is not circulant is refused", (fields) => {
  const options = { cells: [4, 3], fields };
  const dense = denseOf(circulant(blocks, options));
  expect(circulant(SparseMatrix.fromDense(dense), options).blocks).toEqual(expect.arrayContaining(blocks));
  for (const column of [dense[20].indexOf(0), 20]) {
    const changed = dense.map((row) => [...row]);
    changed[20][column] = column === 20 ? 0 : 1e-6;
    expect(() => circulant(SparseMatrix.fromDense(changed), options)).toThrow(
      `not block circulant: entry (20, ${column})`,
    );
  }
});

test("the eigenvalues of the symbols are those of the whole matrix", () => {
  const L = circulant(blocks, { cells: [4, 3] });
  const values = L.eigenvalues();
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(denseOf(L));
  expect(values).toHaveLength(48);
  realEigenvalues.forEach((x, k) => {
    expect(Math.min(...values.map(({ re, im }) => Math.hypot(re - x, im - imaginaryEigenvalues[k])))).toBeLessThan(
      1e-12,
    );
  });
});

test("the backward difference has the symbol exp(-iθ) - 1", () => {
  const L = circulant(
    [
      { offset: 0, matrix: [[-1]] },
      { offset: -1, matrix: [[1]] },
    ],
    { cells: 8 },
  );
  const expected = { re: expect.closeTo(Math.cos(1) - 1, 14), im: expect.closeTo(-Math.sin(1), 14) };
  expect(L.symbol(1)).toEqual([[expected]]);
  expect(L.eigenvaluesAt(1)).toEqual([expected]);
  expect(() => L.symbol([1, 2])).toThrow(/one number/);
});

test.each([
  [[], { cells: 2 }, /one or more blocks/],
  [blocks, { cells: 4 }, /an offset on this grid is one number/],
  [blocks, { cells: [4, 0] }, /number of cells/],
  [blocks, { cells: [4, 4], fields: 3 }, /3 equal fields/],
  [blocks, { cells: [4, 4], blockSize: 3 }, /16 entries, not 3 by 3/],
  [[{ offset: 0, matrix: [[1, 2, 3, 4]] }], { cells: 2 }, /square/],
  [SparseMatrix.fromDiagonal([1, 1, 1]), { cells: 2, blockSize: 2 }, /need 4 by 4/],
])("bad input %# is refused", (source, options, message) => {
  expect(() => circulant(source, options)).toThrow(message);
});

test("nearly defective and cyclic symbols have their eigenvalues", () => {
  const wave = circulant(
    [-1, 0, 1].map((offset) => ({ offset, matrix: offset ? [0, 0, 1, 0] : [0, 1, -2, 0] })),
    { cells: 8 },
  );
  for (let theta = 0; theta < 3; theta += 0.01) {
    for (const { re, im } of wave.eigenvaluesAt(theta))
      expect(Math.hypot(re, Math.abs(im) - 2 * Math.sin(theta / 2))).toBeLessThan(1e-13);
  }
  const cycle = circulant([{ offset: 0, matrix: [0, 0, 1, 1, 0, 0, 0, 1, 0] }], { cells: 1 });
  expect(
    cycle
      .eigenvalues()
      .map(({ re }) => re.toFixed(12))
      .sort(),
  ).toEqual([-0.5, -0.5, 1].map((x) => x.toFixed(12)));
});
