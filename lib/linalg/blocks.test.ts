import { expect, test } from "vitest";
import { randomNumbers } from "../numeric/random";
import { blockProducts, invertBlocks } from "./blocks";
import { SparseMatrix } from "./sparse";

/** Whole blocks at these block rows and columns, with the entries `entry(i, j, block)`. */
function blockMatrix(size, places, entry) {
  const triplets = places.flatMap(([row, column], block) =>
    Array.from({ length: size * size }, (_, k) => {
      const [i, j] = [Math.floor(k / size), k % size];
      return [size * row + i, size * column + j, entry(i, j, block)];
    }),
  );
  return SparseMatrix.fromTriplets(3 * size, 3 * size, ...[0, 1, 2].map((k) => triplets.map((triplet) => triplet[k])));
}

test.each([1, 4, 9, 37])("the product by blocks of %i is the plain one, wherever their zeros lie", (size) => {
  const random = randomNumbers(size);
  const places = [0, 1, 3, 4, 5, 6, 8].map((k) => [Math.floor(k / 3), k % 3]);
  const A = blockMatrix(size, places, (i, _, block) =>
    block === 1 || i % 3 === block % 4 || random() < 0.3 ? 0 : (random() - 0.5) * 1e-9 ** (block % 3),
  );
  const x = new Float64Array(3 * size).map(random);
  const out = new Float64Array(3 * size);
  const [product] = blockProducts([A], size);
  product(x, out, 3);
  product(x, out, -1);
  A.apply(x).forEach((value, i) => {
    expect(Math.abs(out[i] - 2 * value)).toBeLessThanOrEqual(1e-11 * Math.abs(value));
  });
});

test("matrices that share a heap keep their own products, over many groups of like blocks", () => {
  const random = randomNumbers(2);
  const matrices = [1, 5].map((band) =>
    SparseMatrix.fromDense(
      Array.from({ length: 57 }, (_, i) =>
        Array.from({ length: 57 }, (_, j) => (Math.abs(Math.floor(i / 3) - Math.floor(j / 3)) < band ? random() : 0)),
      ),
    ),
  );
  const x = new Float64Array(57).map(random);
  blockProducts(matrices, 3).forEach((product, m) => {
    const out = x.slice();
    product(x, out, 2);
    expect([...out]).toEqual([...matrices[m].apply(x)].map((value, i) => expect.closeTo(x[i] + 2 * value, 13)));
  });
});

test("blocks on the diagonal are inverted, and a singular one is named", () => {
  const random = randomNumbers(1);
  const diagonal = [0, 1, 2].map((k) => [k, k]);
  const A = blockMatrix(4, diagonal, random);
  const x = new Float64Array(12).map(random);
  expect([...invertBlocks(A, 4).apply(A.apply(x))]).toEqual([...x].map((value) => expect.closeTo(value, 11)));
  const singular = blockMatrix(2, diagonal, (i, j, block) => (block === 1 ? 1 : +(i === j)));
  expect(() => invertBlocks(singular, 2)).toThrow(/cell 1 is singular/);
});
