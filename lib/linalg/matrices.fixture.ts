// Matrices for the tests of this folder, which may not use the finite element code built upon it.
import Delaunator from "delaunator";
import { inverse, Matrix } from "ml-matrix";
import type { Coordinates } from "./ordering/dissection";
import { SparseMatrix } from "./sparse";

/** A matrix with a point for each unknown. */
interface ModelProblem {
  A: SparseMatrix;
  coordinates: Coordinates;
}

/** Points in the plane, two numbers each, and three of their indices for each triangle. */
export interface Triangulation {
  xy: ArrayLike<number>;
  triangles: ArrayLike<number>;
}

/** A repeatable stream of numbers between 0 and 1. */
export function uniform(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 747796405) + 2891336453) | 0;
    return (Math.imul(state ^ (state >>> 15), 2246822519) >>> 0) / 2 ** 32;
  };
}

/** The numbers from 0 up to `size` in a repeatable random order. */
export function shuffled(size: number, seed: number = 1): Int32Array {
  const random = uniform(seed);
  const order = Int32Array.from({ length: size }, (_, i) => i);
  for (let i = size - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** Collects entries one at a time. */
export function assembled(
  size: number,
  fill: (add: (i: number, j: number, value: number) => void) => void,
): SparseMatrix {
  const [rows, columns, values]: number[][] = [[], [], []];
  fill((i, j, value) => {
    if (i < 0 || j < 0 || value === 0) return;
    rows.push(i);
    columns.push(j);
    values.push(value);
  });
  return SparseMatrix.fromTriplets(size, size, rows, columns, values);
}

/** Settings of `gridLaplacian`. */
interface GridOptions {
  /** The conductance of the link along `axis` that has its middle at `point` of the unit cube. */
  conductance?(point: number[], axis: number): number;
  /** The mesh Péclet number of a centred convection term along the first axis. */
  drift?: number;
  neumann?: boolean;
}

/** The Laplacian by differences on n^dim points, which is also that of linear elements on a regular mesh. */
export function gridLaplacian(n: number, dim: number, options: GridOptions = {}): ModelProblem {
  const { conductance = () => 1, drift = 0, neumann = false } = options;
  const points = new Float64Array(dim * n ** dim);
  const A = assembled(n ** dim, (add) => {
    for (let i = 0; i < n ** dim; i++) {
      const digits = Array.from({ length: dim }, (_, axis) => Math.floor(i / n ** axis) % n);
      digits.forEach((digit, axis) => {
        points[dim * i + axis] = (digit + 1) / (n + 1);
        for (const sign of [-1, 1]) {
          const inside = digit + sign >= 0 && digit + sign < n;
          const middle = digits.map((d, k) => (d + 1 + (k === axis ? sign / 2 : 0)) / (n + 1));
          const weight = conductance(middle, axis) * (1 - (axis === 0 ? sign * drift : 0));
          if (inside || !neumann) add(i, i, weight);
          if (inside) add(i, i + sign * n ** axis, -weight);
        }
      });
    }
  });
  return { A, coordinates: { points, dim } };
}

/**
 * Delaunay triangles of an (n + 1) by (n + 1) lattice in random order, its inner points moved by up to `jitter` steps.
 */
export function jitteredSquare(n: number, jitter: number = 0.4): Triangulation {
  const random = uniform(2);
  const xy = new Float64Array(2 * (n + 1) ** 2);
  shuffled((n + 1) ** 2).forEach((k, v) => {
    const steps = [k % (n + 1), Math.floor(k / (n + 1))];
    const reach = steps.every((step) => step > 0 && step < n) ? jitter : 0;
    for (const axis of [0, 1]) xy[2 * v + axis] = (steps[axis] + reach * (2 * random() - 1)) / n;
  });
  return { xy, triangles: new Delaunator(xy).triangles };
}

/** An annulus of well-shaped triangles that shrink geometrically towards its centre. */
export function gradedAnnulus(rings: number, spokes: number): Triangulation {
  const [xy, triangles]: number[][] = [[], []];
  for (let v = 0; v < rings * spokes; v++) {
    const [radius, angle] = [Math.exp((-2 * Math.PI * Math.floor(v / spokes)) / spokes), (2 * Math.PI * v) / spokes];
    xy.push(radius * Math.cos(angle), radius * Math.sin(angle));
    const beside = v % spokes === 0 ? v + spokes - 1 : v - 1;
    if (v >= spokes) triangles.push(v, beside, v - spokes, beside, beside - spokes, v - spokes);
  }
  return { xy, triangles };
}

/** The Laplacian for Lagrange elements, with Dirichlet data unless `neumann`, and the linear functions among them. */
export function lagrangeLaplacian(
  { xy, triangles }: Triangulation,
  degree: number,
  neumann: boolean = false,
): ModelProblem & { linear: SparseMatrix } {
  const lattice = Array.from({ length: (degree + 1) ** 2 }, (_, k) => [
    k % (degree + 1),
    Math.floor(k / (degree + 1)),
  ]).filter(([a, b]) => a + b <= degree);
  const cells = Array.from({ length: triangles.length / 3 }, (_, t) => [0, 1, 2].map((k) => triangles[3 * t + k]));
  const sides = new Set(cells.flatMap((cell) => cell.map((v, k) => `${v} ${cell[(k + 1) % 3]}`)));
  // A node is known by the vertices that it is the mean of.
  const nodesOf = (cell: number[]): number[][] =>
    lattice.map(([a, b]) => [degree - a - b, a, b].flatMap((count, k) => Array(count).fill(cell[k])).sort());
  const numbers = new Map<string, number>();
  for (const cell of neumann ? [] : cells) {
    cell.forEach((v, k) => {
      if (sides.has(`${cell[(k + 1) % 3]} ${v}`)) return;
      for (const node of nodesOf(cell)) if (!node.includes(cell[(k + 2) % 3])) numbers.set(node.join(), -1);
    });
  }
  const nodes: number[][] = [];
  const unknowns = cells.map((cell) =>
    nodesOf(cell).map((node) => {
      if (!numbers.has(node.join())) numbers.set(node.join(), nodes.push(node) - 1);
      return numbers.get(node.join()) as number;
    }),
  );

  const [xx, mixed, yy] = referenceStiffness(lattice, degree);
  const A = assembled(nodes.length, (add) => {
    cells.forEach(([p, q, r], t) => {
      const [ux, uy, vx, vy] = [q, r].flatMap((v) => [xy[2 * v] - xy[2 * p], xy[2 * v + 1] - xy[2 * p + 1]]);
      const area = Math.abs(ux * vy - uy * vx);
      const [a, b, c] = [vx * vx + vy * vy, -(ux * vx + uy * vy), ux * ux + uy * uy];
      unknowns[t].forEach((i, m) => {
        unknowns[t].forEach((j, n) => {
          if (n === m) return;
          const entry = (a * xx[m][n] + b * mixed[m][n] + c * yy[m][n]) / area;
          add(i, j, entry);
          add(i, i, -entry);
        });
      });
    });
  });
  const mean = SparseMatrix.fromTriplets(
    nodes.length,
    xy.length / 2,
    nodes.flatMap((node, i) => node.map(() => i)),
    nodes.flat(),
    nodes.flat().map(() => 1 / degree),
  );
  const points = Float64Array.from(
    nodes.flatMap((node) => [0, 1].map((axis) => node.reduce((sum, v) => sum + xy[2 * v + axis], 0) / degree)),
  );
  const linear = mean.times(
    assembled(xy.length / 2, (add) => {
      for (let v = 0; v < xy.length / 2; v++) add(v, v, Number(numbers.get(Array(degree).fill(v).join()) !== -1));
    }),
  );
  return { A, coordinates: { points, dim: 2 }, linear };
}

/** The integrals of u_x v_x, u_x v_y + u_y v_x and u_y v_y over the unit triangle, for the nodal basis. */
function referenceStiffness(lattice: number[][], degree: number): number[][][] {
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  const integral = (a: number, b: number): number => (factorial(a) * factorial(b)) / factorial(a + b + 2);
  const basis = inverse(
    new Matrix(lattice.map(([i, j]) => lattice.map(([a, b]) => (i / degree) ** a * (j / degree) ** b))),
  );
  const forms: ((a: number, b: number, c: number, d: number) => number)[] = [
    (a, b, c, d) => a * c * integral(a + c - 2, b + d),
    (a, b, c, d) => (a * d + b * c) * integral(a + c - 1, b + d - 1),
    (a, b, c, d) => b * d * integral(a + c, b + d - 2),
  ];
  return forms.map((form) => {
    const monomials = new Matrix(lattice.map(([a, b]) => lattice.map(([c, d]) => form(a, b, c, d))));
    const nodal = basis.transpose().mmul(monomials).mmul(basis);
    return nodal
      .add(nodal.transpose())
      .div(2)
      .to2DArray()
      .map((row) => row.map((entry) => (Math.abs(entry) < 1e-10 ? 0 : entry)));
  });
}

/**
 * The mixed form of the Laplacian on n by n cells, [[mass I, B^T], [B, 0]]: a flux on each side, then a pressure in
 * each cell.
 */
export function mixedLaplacian(n: number, mass: number = 1): SparseMatrix {
  const fluxes = 2 * n * (n + 1);
  return assembled(fluxes + n * n, (add) => {
    for (let side = 0; side < fluxes; side++) add(side, side, mass);
    for (let cell = 0; cell < n * n; cell++) {
      const [west, south] = [cell + Math.floor(cell / n), n * (n + 1) + cell];
      [west, west + 1, south, south + n].forEach((side, k) => {
        add(fluxes + cell, side, (-1) ** k);
        add(side, fluxes + cell, (-1) ** k);
      });
    }
  });
}

/** A vector of random entries between -1 and 1. */
export function randomVector(size: number, seed: number = 3): Float64Array {
  const random = uniform(seed);
  return Float64Array.from({ length: size }, () => 2 * random() - 1);
}

/** The largest difference of two vectors, relative to the largest entry of the second. */
export function relativeError(x: ArrayLike<number>, exact: ArrayLike<number>): number {
  let [error, size] = [0, 0];
  for (let i = 0; i < exact.length; i++) {
    error = Math.max(error, Math.abs(x[i] - exact[i]));
    size = Math.max(size, Math.abs(exact[i]));
  }
  return error / size;
}

/** The unit matrix. */
export function identity(size: number): SparseMatrix {
  return SparseMatrix.fromDiagonal(new Float64Array(size).fill(1));
}
