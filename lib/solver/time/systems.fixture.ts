import { SparseMatrix } from "../../linalg/sparse";

/** Upwind DG for u_t + u_x = 0 in the Legendre basis on cells of width 1: the blocks of a cell and of its left neighbour. */
export function upwindBlocks(degree: number): { offset: number; matrix: number[][] }[] {
  const modes = Array.from({ length: degree + 1 }, (_, m) => m);
  const block = (entry: (m: number, n: number) => number): number[][] =>
    modes.map((m) => modes.map((n) => (2 * m + 1) * entry(m, n)));
  return [
    { offset: 0, matrix: block((m, n) => (n < m && (m - n) % 2 === 1 ? 1 : -1)) },
    { offset: -1, matrix: block((m) => (-1) ** m) },
  ];
}

/** The matrix of those blocks on cells of some widths, with periodic ends or with zero inflow. */
export function upwindMatrix(degree: number, cells: number, periodic = true, width = (_: number) => 1): SparseMatrix {
  const size = degree + 1;
  const [i, j, values]: number[][] = [[], [], []];
  for (let cell = 0; cell < cells; cell++) {
    for (const { offset, matrix } of upwindBlocks(degree)) {
      if (cell + offset < 0 && !periodic) continue;
      matrix.flat().forEach((value, p) => {
        i.push(size * cell + Math.floor(p / size));
        j.push(size * ((cell + offset + cells) % cells) + (p % size));
        values.push(value / width(cell));
      });
    }
  }
  return SparseMatrix.fromTriplets(size * cells, size * cells, i, j, values);
}

/** Central differences for u' = v, v' = u_xx + damping v_xx on a periodic grid of spacing h, with u and v in turn. */
export function waveMatrix(points: number, h: number, damping = 0): SparseMatrix {
  const [i, j, values]: number[][] = [[], [], []];
  for (let p = 0; p < points; p++) {
    i.push(2 * p);
    j.push(2 * p + 1);
    values.push(1);
    [1, -2, 1].forEach((weight, k) => {
      const q = (p + k - 1 + points) % points;
      i.push(2 * p + 1, 2 * p + 1);
      j.push(2 * q, 2 * q + 1);
      values.push(weight / h ** 2, (damping * weight) / h ** 2);
    });
  }
  return SparseMatrix.fromTriplets(2 * points, 2 * points, i, j, values);
}
