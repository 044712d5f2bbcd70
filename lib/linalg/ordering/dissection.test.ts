import fc from "fast-check";
import { expect, test } from "vitest";
import { frontTree } from "../direct/fronts";
import {
  assembled,
  gradedAnnulus,
  gridLaplacian,
  jitteredSquare,
  lagrangeLaplacian,
  shuffled,
} from "../matrices.fixture";
import { nestedDissection } from "./dissection";
import { graphOf } from "./graph";
import { MinimumDegree } from "./minimum-degree";
import { LEFT, RIGHT, SEPARATOR, SeparatorFinder } from "./separator";

const linked = (size, edges) =>
  assembled(size, (add) => {
    for (const [i, j] of edges) add(i % size, j % size, 1);
  });
const edgesOf = (A) =>
  Array.from({ length: A.rows }).flatMap((_, i) =>
    Array.from(A.columnIndex.subarray(A.rowStart[i], A.rowStart[i + 1]), (j) => [i, j]),
  );
const edges = (most) => fc.array(fc.tuple(fc.nat(999), fc.nat(999)), { maxLength: most, size: "max" });
const identity = (size) => Int32Array.from({ length: size }, (_, i) => i);

function fillOf(A, coordinates?) {
  const graph = graphOf(A);
  const order = nestedDissection(graph, coordinates);
  expect(order.toSorted().every((v, k) => v === k)).toBe(true);
  return frontTree(graph, order).fill;
}

/** George's count for a mesh of n nodes is 31/8 n log2 n, less a term in n. */
const george = (size) => (31 / 8) * size * Math.log2(size);

test("the predicted fill is that of eliminating vertex by vertex", () => {
  const property = fc.property(fc.integer({ min: 1, max: 60 }), edges(120), fc.nat(), (size, pairs, seed) => {
    const graph = graphOf(linked(size, pairs));
    const order = shuffled(size, seed);
    const sets = Array.from(order, (_, v) => new Set(graph.neighbours.subarray(graph.start[v], graph.start[v + 1])));
    let fill = 0;
    for (const v of order) {
      sets[v].delete(v);
      fill += sets[v].size;
      for (const w of sets[v]) {
        sets[w].delete(v);
        for (const u of sets[v]) sets[w].add(u);
      }
    }
    expect(frontTree(graph, order).fill).toBe(fill);
  });
  fc.assert(property, { seed: 1 });
});

test("minimum degree permutes any part of any graph", () => {
  const property = fc.property(fc.integer({ min: 1, max: 80 }), edges(400), fc.nat(80), (size, pairs, split) => {
    const orderer = new MinimumDegree(graphOf(linked(size, pairs)));
    for (const part of [shuffled(size).subarray(0, split), shuffled(size).subarray(split)]) {
      const before = part.toSorted();
      orderer.order(part);
      expect(part.toSorted()).toEqual(before);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a small tree is eliminated with no fill", () => {
  const parents = shuffled(900);
  expect(
    fillOf(
      linked(
        900,
        Array.from({ length: 899 }, (_, v) => [v + 1, parents[v] % (v + 1)]),
      ),
    ),
  ).toBe(899);
});

test("the separator within a band is the smallest there is", () => {
  // Vertex 0 is the left, vertex 1 the right, and the other nine are the band.
  const property = fc.property(edges(30), (drawn) => {
    const pairs = drawn.map(([i, j]) => [i % 11, j % 11]).filter(([i, j]) => i + j !== 1);
    const separates = (removed) => {
      const reached = new Set([0]);
      for (const v of reached) {
        for (const [i, j] of pairs) if ((i === v || j === v) && !removed.includes(i + j - v)) reached.add(i + j - v);
      }
      return !reached.has(1);
    };
    const band = identity(11).subarray(2);
    const subsets = Array.from({ length: 512 }, (_, bits) => band.filter((_, k) => (bits >> k) & 1));
    const side = Uint8Array.of(LEFT, RIGHT, ...band.map(() => LEFT));
    new SeparatorFinder(graphOf(linked(11, pairs)), side).divide(band);
    expect(pairs.some(([i, j]) => side[i] * side[j] === LEFT * RIGHT)).toBe(false);
    expect(band.filter((v) => side[v] === SEPARATOR).length).toBe(
      Math.min(...subsets.filter(separates).map((s) => s.length)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("an unstructured mesh fills less than George's bound, whatever is known of its points", () => {
  const { A, coordinates } = lagrangeLaplacian(jitteredSquare(120), 1);
  const stretched = { dim: 2, points: coordinates.points.map((c, k) => (k % 2 ? 1e-6 * c ** 6 : c)) };
  const coincident = { dim: 2, points: coordinates.points.map(() => 1) };
  for (const known of [coordinates, stretched, coincident, undefined]) {
    expect(fillOf(A, known)).toBeLessThan(0.55 * george(A.rows));
  }
});

test("a mesh graded over twenty decades fills no more than a uniform one", () => {
  const { A, coordinates } = lagrangeLaplacian(gradedAnnulus(400, 50), 1);
  for (const known of [coordinates, undefined]) expect(fillOf(A, known)).toBeLessThan(0.6 * george(A.rows));
});

test("a torus, which every cut crosses twice, stays under the bound", () => {
  const n = 120;
  const at = (i, j) => (i % n) * n + (j % n);
  const cells = Array.from({ length: n * n }, (_, v) => [Math.floor(v / n), v % n]);
  const A = linked(
    n * n,
    cells.flatMap(([i, j]) => [at(i + 1, j), at(i, j + 1), at(i + 1, j + 1)].map((w) => [at(i, j), w])),
  );
  const points = cells
    .map((cell) => cell.map((k) => (2 * Math.PI * k) / n))
    .flatMap(([s, t]) => [(3 + Math.cos(s)) * Math.cos(t), (3 + Math.cos(s)) * Math.sin(t), Math.sin(s)]);
  expect(fillOf(A, { dim: 3, points: Float64Array.from(points) })).toBeLessThan(0.85 * george(A.rows));
});

test.each([2, 3, 4])("separators of degree %i are one node thick", (degree) => {
  const n = 36;
  const { A, coordinates } = lagrangeLaplacian(jitteredSquare(n), degree);
  const graph = graphOf(A);
  const { borderStart } = frontTree(graph, nestedDissection(graph, coordinates));
  // No border is longer than a line across the square and a half, of `degree` nodes a cell.
  const longest = Math.max(...borderStart.subarray(1).map((end, f) => end - borderStart[f]));
  expect(longest).toBeLessThan(1.5 * degree * n);
});

test("unknowns that share a point are ordered as well as the points are", () => {
  const { A, coordinates } = gridLaplacian(50, 2);
  const copies = Array.from({ length: 9 }, (_, k) => [k % 3, Math.floor(k / 3)]);
  const tripled = linked(
    3 * A.rows,
    edgesOf(A).flatMap(([i, j]) => copies.map(([a, b]) => [3 * i + a, 3 * j + b])),
  );
  const points = Float64Array.from(
    { length: 6 * A.rows },
    (_, k) => coordinates.points[2 * Math.floor(k / 6) + (k % 2)],
  );
  expect(fillOf(tripled, { dim: 2, points })).toBeLessThan(1.1 * (9 * fillOf(A, coordinates) + 3 * A.rows));
});

test("separate pieces, lone vertices and a vertex joined to all cost nothing extra", () => {
  const { A } = gridLaplacian(60, 2);
  const n = A.rows;
  const twice = edgesOf(A).flatMap(([i, j]) => [0, 1].map((copy) => [2 * i + copy, 2 * j + copy]));
  expect(fillOf(linked(2 * n + 50, twice))).toBeLessThan(2.05 * fillOf(A));
  const hub = Array.from({ length: n }, (_, v) => [v, n]);
  expect(fillOf(linked(n + 1, [...edgesOf(A), ...hub]))).toBeLessThan(1.05 * fillOf(A) + n);
});

test("in three dimensions dissection beats minimum degree", () => {
  const graph = graphOf(gridLaplacian(24, 3).A);
  const greedy = identity(graph.size);
  new MinimumDegree(graph).order(greedy);
  expect(frontTree(graph, nestedDissection(graph)).flops).toBeLessThan(0.6 * frontTree(graph, greedy).flops);
});
