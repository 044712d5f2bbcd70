// Moves entries into and out of a front: a square matrix stored by columns, whose size is padded to a multiple of four.
// Of a symmetric front only the lower half is used.
import { Doubles, Ints } from "./span";

/** Copies `count` entries, first to last, so the target may overlap the source from below. */
export function copy(target: Doubles, source: Doubles, count: i32): void {
  let i = 0;
  for (; i + 1 < count; i += 2) v128.store(target.address(i), v128.load(source.address(i)));
  if (i < count) target[i] = source[i];
}

export function clearFront(front: Doubles, padded: i32, symmetric: bool): void {
  for (let j = 0; j < padded; j += 4) {
    // Small fronts are cleared whole, four columns at a time.
    const skipped = symmetric && padded > 64 ? j : 0;
    if (skipped === 0) memory.fill(front.address(j * padded), 0, 32 * usize(padded));
    else for (let c = j; c < j + 4; c++) memory.fill(front.address(c * padded + j), 0, 8 * usize(padded - j));
  }
}

/** Adds a child's packed update of `count` rows and columns to the front, at the increasing `positions`. */
export function extendAdd(
  front: Doubles,
  padded: i32,
  update: Doubles,
  positions: Ints,
  count: i32,
  symmetric: bool,
): void {
  for (let j = 0, p = 0; j < count; j++) {
    const column = front.from(positions[j] * padded);
    for (let i = symmetric ? j : 0; i < count; i++) column[positions[i]] += update[p++];
  }
}

/** Packs the entries below the diagonal of the first `pivots` columns at the start of `columns`. */
export function packFactor(columns: Doubles, padded: i32, size: i32, pivots: i32): void {
  for (let j = 0, p = 0; j < pivots; p += size - ++j)
    copy(columns.from(p), columns.from(j * padded + j + 1), size - j - 1);
}

/** Packs what elimination has left of a front into `update`, which must not begin above it. */
export function packUpdate(
  update: Doubles,
  front: Doubles,
  padded: i32,
  size: i32,
  pivots: i32,
  symmetric: bool,
): void {
  for (let j = pivots, p = 0; j < size; j++) {
    const top = symmetric ? j : pivots;
    copy(update.from(p), front.from(j * padded + top), size - top);
    p += size - top;
  }
}
