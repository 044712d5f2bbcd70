// Triangular solves with the packed columns of a front, of which the part below the diagonal is stored.
import { Doubles } from "./span";

/** Column j, placed so that row i is its entry i. */
function columnOf(entries: Doubles, size: i32, j: i32): Doubles {
  return entries.from(j * size - ((j * (j + 1)) >> 1) - j - 1);
}

/** Solves with a front's columns of L, four at a time. */
export function solveForward(entries: Doubles, size: i32, pivots: i32, x: Doubles): void {
  let j = 0;
  for (; j + 4 <= pivots; j += 4) {
    const a = columnOf(entries, size, j);
    const b = a.from(size - j - 2);
    const c = b.from(size - j - 3);
    const d = c.from(size - j - 4);
    const xa = x[j];
    const xb = x[j + 1] - a[j + 1] * xa;
    const xc = x[j + 2] - a[j + 2] * xa - b[j + 2] * xb;
    const xd = x[j + 3] - a[j + 3] * xa - b[j + 3] * xb - c[j + 3] * xc;
    x[j + 1] = xb;
    x[j + 2] = xc;
    x[j + 3] = xd;
    let i = j + 4;
    for (; i + 1 < size; i += 2) {
      const first = f64x2.add(pairTimes(a, i, xa), pairTimes(b, i, xb));
      const second = f64x2.add(pairTimes(c, i, xc), pairTimes(d, i, xd));
      v128.store(x.address(i), f64x2.sub(v128.load(x.address(i)), f64x2.add(first, second)));
    }
    if (i < size) x[i] -= a[i] * xa + b[i] * xb + (c[i] * xc + d[i] * xd);
  }
  for (; j < pivots; j++) {
    const a = columnOf(entries, size, j);
    const xa = x[j];
    for (let i = j + 1; i < size; i++) x[i] -= a[i] * xa;
  }
}

/** Solves with a front's rows of U, four at a time. */
export function solveBackward(entries: Doubles, size: i32, pivots: i32, x: Doubles): void {
  let j = pivots;
  while (j % 4 !== 0) {
    const a = columnOf(entries, size, --j);
    let xa = x[j];
    for (let i = j + 1; i < size; i++) xa -= a[i] * x[i];
    x[j] = xa;
  }
  for (j -= 4; j >= 0; j -= 4) {
    const a = columnOf(entries, size, j);
    const b = a.from(size - j - 2);
    const c = b.from(size - j - 3);
    const d = c.from(size - j - 4);
    let xa = x[j];
    let xb = x[j + 1];
    let xc = x[j + 2];
    let xd = x[j + 3];
    for (let i = j + 4; i < size; i++) {
      const known = x[i];
      xa -= a[i] * known;
      xb -= b[i] * known;
      xc -= c[i] * known;
      xd -= d[i] * known;
    }
    xc -= c[j + 3] * xd;
    xb -= b[j + 3] * xd + b[j + 2] * xc;
    x[j] = xa - a[j + 3] * xd - a[j + 2] * xc - a[j + 1] * xb;
    x[j + 1] = xb;
    x[j + 2] = xc;
    x[j + 3] = xd;
  }
}

/** Entries i and i + 1 of a column, times a number. */
function pairTimes(column: Doubles, i: i32, factor: f64): v128 {
  return f64x2.mul(v128.load(column.address(i)), f64x2.splat(factor));
}
