import { COARSER, requireMemory } from "../../linalg/memory";
import { SparseMatrix } from "../../linalg/sparse";
import { requireKnownKeys } from "../../numeric/checks";
import { type CompressedRows, DOUBLE } from "../../numeric/precision/arithmetic";
import type { Space } from "../../space/space";
import { Grid } from "./grid";

/**
 * The matrix L of c' = L c: the Kronecker sum, over the axes, of the scheme for a wind to the right,
 *
 *     h c_m' = |a| (2m + 1) [ 2 Σ_{n < m, m - n odd} c_n - Σ_n c_n + (-1)^m Σ_n (upwind c)_n ].
 *
 * The opposite wind mirrors the cell, which changes the sign of the entries with m + n odd.
 */
export function upwindMatrix<T>(grid: Grid<T>): CompressedRows {
  const { math, axes, degree, blockSize, size } = grid;
  const most = size * axes.length * 2 * (degree + 1);
  requireMemory(most * (4 + 8 * math.words), `the upwind operator on ${size.toLocaleString("en")} unknowns`, COARSER);
  const [rowStart, columnIndex, values] = [new Int32Array(size + 1), new Int32Array(most), grid.vector(most)];
  const entries = new Map<number, T>();
  let count = 0;
  for (let cell = 0, row = 0; row < size; cell++) {
    const upwindCells = axes.map((_, axis) => grid.neighbour(cell, axis, -1));
    for (let mode = 0; mode < blockSize; mode++) {
      entries.clear();
      axes.forEach(({ speed, downwind }, axis) => {
        const stride = (degree + 1) ** axis;
        const m = Math.floor(mode / stride) % (degree + 1);
        const rate = math.divide(math.multiply(speed, math.of(2 * m + 1)), grid.width(cell, axis));
        const enter = (from: number, n: number, sign: number): void => {
          const column = blockSize * from + mode + stride * (n - m);
          const entry = math.multiply(rate, math.of(sign * downwind ** (m + n)));
          entries.set(column, math.add(entries.get(column) ?? math.of(0), entry));
        };
        const upwind = upwindCells[axis];
        for (let n = 0; n <= degree; n++) {
          enter(cell, n, n < m && (m - n) % 2 === 1 ? 1 : -1);
          if (upwind !== undefined) enter(upwind, n, (-1) ** m);
        }
      });
      for (const column of Int32Array.from(entries.keys()).sort()) {
        columnIndex[count] = column;
        math.set(values, count++, entries.get(column) as T);
      }
      rowStart[++row] = count;
    }
  }
  return {
    rows: size,
    rowStart,
    columnIndex: columnIndex.subarray(0, count),
    values: values.subarray(0, math.words * count),
  };
}

/** The settings of `advectionOperator`. */
export interface AdvectionOperatorOptions {
  /** One number for every axis, or one for each; by default 1. */
  velocity?: number | readonly number[];
  /** Joins opposite ends. By default false, and then nothing flows in. */
  periodic?: boolean;
}

/**
 * The matrix L of c' = L c, the upwind DG scheme for u_t + a · ∇u = 0 on intervals or a grid of rectangles. It acts on
 * Legendre coefficients, `space.dofsPerCell` to a cell in the mesh's order, and not on the nodal values of a field.
 *
 * @example circulant(advectionOperator(discontinuous(intervalMesh(8), 2), { periodic: true }), { cells: 8 })
 */
export function advectionOperator(space: Space, options: AdvectionOperatorOptions = {}): SparseMatrix {
  requireKnownKeys("option", options, ["velocity", "periodic"]);
  const { velocity = 1, periodic = false } = options;
  const { rows, rowStart, columnIndex, values } = upwindMatrix(new Grid(DOUBLE, space, velocity, periodic));
  return new SparseMatrix(rows, rows, rowStart, columnIndex, values);
}
