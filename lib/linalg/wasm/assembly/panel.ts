// A panel holds the latest pivots' columns, four rows at a time so that products read it straight through: row i of
// column t is entry (i & ~3) * width + 4 t + (i & 3). Its rows are padded with zeros to a multiple of four.
import { Doubles } from "./span";

/** Rows of the left panel that are worked on together, so that they stay in the cache. */
const ROW_BLOCK = 512;

/** Row `i` of a panel: its entries are every fourth of the result. */
export function panelRow(panel: Doubles, width: i32, i: i32): Doubles {
  return panel.from((i & ~3) * width + (i & 3));
}

/** Copies rows `from` up to `to`, both multiples of four, of `column` into column `t` of a panel. */
export function setPanelColumn(panel: Doubles, width: i32, t: i32, column: Doubles, from: i32, to: i32): void {
  for (let i = from; i < to; i += 4) {
    const target = panel.address(i * width + 4 * t);
    v128.store(target, v128.load(column.address(i)));
    v128.store(target, v128.load(column.address(i), 16), 16);
  }
}

/** Subtracts from `column` the first `depth` columns of a panel, weighted by `weights`, a row of another panel. */
export function subtractColumns(
  column: Doubles,
  panel: Doubles,
  width: i32,
  weights: Doubles,
  depth: i32,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i += 4) {
    const rows = panel.from(i * width);
    let top = v128.load(column.address(i));
    let bottom = v128.load(column.address(i), 16);
    for (let t = 0; t < 4 * depth; t += 4) {
      const weight = v128.load64_splat(weights.address(t));
      top = lessProduct(top, v128.load(rows.address(t)), weight);
      bottom = lessProduct(bottom, v128.load(rows.address(t), 16), weight);
    }
    v128.store(column.address(i), top);
    v128.store(column.address(i), bottom, 16);
  }
}

/**
 * C -= left right^T in the rows and columns from `from` up to `size`, the length of C's columns; or in its lower half.
 */
export function subtractProduct(
  C: Doubles,
  size: i32,
  from: i32,
  left: Doubles,
  right: Doubles,
  width: i32,
  depth: i32,
  lowerHalf: bool,
): void {
  for (let first = from; first < size; first += ROW_BLOCK) {
    const last = min(size, first + ROW_BLOCK);
    const columns = lowerHalf ? last : size;
    for (let j = from; j < columns; j += 4) {
      const top = lowerHalf ? max(first, j) : first;
      subtractStrip(C.from(j * size), size, top, last, left, right.from(j * width), width, depth);
    }
  }
}

/** Updates four columns, in tiles of four by four that stay in eight registers. Nearly all flops are spent here. */
function subtractStrip(
  C: Doubles,
  size: i32,
  from: i32,
  to: i32,
  left: Doubles,
  right: Doubles,
  width: i32,
  depth: i32,
): void {
  const end = right.address(4 * depth);
  for (let i = from; i < to; i += 4) {
    let top0 = f64x2.splat(0);
    let top1 = top0;
    let top2 = top0;
    let top3 = top0;
    let bottom0 = top0;
    let bottom1 = top0;
    let bottom2 = top0;
    let bottom3 = top0;
    for (let a = left.address(i * width), b = right.address(0); b < end; a += 32, b += 32) {
      const top = v128.load(a);
      const bottom = v128.load(a, 16);
      let weight = v128.load64_splat(b);
      top0 = lessProduct(top0, top, weight);
      bottom0 = lessProduct(bottom0, bottom, weight);
      weight = v128.load64_splat(b, 8);
      top1 = lessProduct(top1, top, weight);
      bottom1 = lessProduct(bottom1, bottom, weight);
      weight = v128.load64_splat(b, 16);
      top2 = lessProduct(top2, top, weight);
      bottom2 = lessProduct(bottom2, bottom, weight);
      weight = v128.load64_splat(b, 24);
      top3 = lessProduct(top3, top, weight);
      bottom3 = lessProduct(bottom3, bottom, weight);
    }
    addFour(C.address(i), top0, bottom0);
    addFour(C.address(i + size), top1, bottom1);
    addFour(C.address(i + 2 * size), top2, bottom2);
    addFour(C.address(i + 3 * size), top3, bottom3);
  }
}

function lessProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

function addFour(address: usize, top: v128, bottom: v128): void {
  v128.store(address, f64x2.add(v128.load(address), top));
  v128.store(address, f64x2.add(v128.load(address, 16), bottom), 16);
}
