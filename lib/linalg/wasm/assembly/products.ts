// Products with small dense matrices.
import { Doubles, Ints } from "./span";

/**
 * C = Aᵀ B, or at least its lower half, for A of `height` columns and B of `width`, a multiple of four. Both have `depth`
 * rows, and all three are stored by rows. Terms are summed in pairs of pairs, which keeps the rounding errors small.
 */
export function transposedProduct(
  A: Doubles,
  B: Doubles,
  C: Doubles,
  height: i32,
  width: i32,
  depth: i32,
  lowerHalf: bool,
): void {
  const downA = usize(height) << 3;
  const downB = usize(width) << 3;
  for (let i = 0; i < height; i++) {
    for (let j = 0, end = lowerHalf ? i + 1 : width; j < end; j += 4) {
      let left = f64x2.splat(0);
      let right = left;
      let a = A.address(i);
      let b = B.address(j);
      for (let t = 3; t < depth; t += 4, a += 4 * downA, b += 4 * downB) {
        const a0 = v128.load64_splat(a);
        const a1 = v128.load64_splat(a + downA);
        const a2 = v128.load64_splat(a + 2 * downA);
        const a3 = v128.load64_splat(a + 3 * downA);
        const b1 = b + downB;
        const b2 = b1 + downB;
        const b3 = b2 + downB;
        let first = plusProduct(f64x2.mul(a0, v128.load(b)), a1, v128.load(b1));
        let second = plusProduct(f64x2.mul(a2, v128.load(b2)), a3, v128.load(b3));
        left = f64x2.add(left, f64x2.add(first, second));
        first = plusProduct(f64x2.mul(a0, v128.load(b, 16)), a1, v128.load(b1, 16));
        second = plusProduct(f64x2.mul(a2, v128.load(b2, 16)), a3, v128.load(b3, 16));
        right = f64x2.add(right, f64x2.add(first, second));
      }
      for (let t = depth & ~3; t < depth; t++, a += downA, b += downB) {
        left = plusProduct(left, v128.load64_splat(a), v128.load(b));
        right = plusProduct(right, v128.load64_splat(a), v128.load(b, 16));
      }
      v128.store(C.address(i * width + j), left);
      v128.store(C.address(i * width + j), right, 16);
    }
  }
}

/**
 * C += A B for complex matrices of an even size n, stored by rows. The real and the imaginary parts of A are summed
 * apart, two rows and two columns at a time, so that the inner loop shuffles nothing.
 */
export function addComplexProduct(A: Doubles, B: Doubles, C: Doubles, n: i32): void {
  const width = 2 * n;
  const stride = usize(width) << 3;
  for (let row = 0; row < n * width; row += 2 * width) {
    const end = A.address(row + width);
    for (let column = 0; column < width; column += 4) {
      let re00 = f64x2.splat(0);
      let re01 = re00;
      let re10 = re00;
      let re11 = re00;
      let im00 = re00;
      let im01 = re00;
      let im10 = re00;
      let im11 = re00;
      for (let a = A.address(row), b = B.address(column); a < end; a += 16, b += stride) {
        const left = v128.load(b);
        const right = v128.load(b, 16);
        let weight = v128.load64_splat(a);
        re00 = plusProduct(re00, left, weight);
        re01 = plusProduct(re01, right, weight);
        weight = v128.load64_splat(a, 8);
        im00 = plusProduct(im00, left, weight);
        im01 = plusProduct(im01, right, weight);
        weight = v128.load64_splat(a + stride);
        re10 = plusProduct(re10, left, weight);
        re11 = plusProduct(re11, right, weight);
        weight = v128.load64_splat(a + stride, 8);
        im10 = plusProduct(im10, left, weight);
        im11 = plusProduct(im11, right, weight);
      }
      const top = C.address(row + column);
      addComplex(top, re00, im00);
      addComplex(top + 16, re01, im01);
      addComplex(top + stride, re10, im10);
      addComplex(top + stride + 16, re11, im11);
    }
  }
}

/** Adds z + i w to the complex number at `address`. */
function addComplex(address: usize, z: v128, w: v128): void {
  const sum = plusProduct(z, v128.shuffle<f64>(w, w, 1, 0), f64x2(-1, 1));
  v128.store(address, f64x2.add(v128.load(address), sum));
}

/**
 * Adds to `out` `factor` times the product with `groups` groups of eight blocks, whose entries all lie in the same
 * places. Those are in compressed rows: row `rows[r]` has its entries in the columns `columns[index[p]]`, for p from
 * `start[r]` up to `start[r + 1]`. For each group, `corners` holds the eight first rows and then the eight first
 * columns. Each quarter of `entries` serves two blocks of every group, with their two values of each place in turn:
 * memory delivers four streams faster than one. `gathered` is room for eight values a column.
 */
export function addBlockProducts(
  groups: i32,
  corners: Ints,
  entries: Doubles,
  rowCount: i32,
  rows: Ints,
  columnCount: i32,
  columns: Ints,
  start: Ints,
  index: Ints,
  gathered: Doubles,
  x: Doubles,
  out: Doubles,
  factor: f64,
): void {
  const quarter = usize(groups * start[rowCount]) << 4;
  let a = entries.address(0);
  for (let group = 0; group < groups; group++) {
    const corner = corners.from(16 * group);
    for (let lane = 0; lane < 8; lane += 2) {
      const first = x.from(corner[8 + lane]);
      const second = x.from(corner[9 + lane]);
      for (let c = 0; c < columnCount; c++) {
        const pair = f64x2.replace_lane(v128.load64_zero(first.address(columns[c])), 1, second[columns[c]]);
        v128.store(gathered.address(8 * c + lane), pair);
      }
    }
    for (let r = 0, p = 0; r < rowCount; r++) {
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (const end = start[r + 1]; p < end; p++, a += 16) {
        const known = gathered.address(8 * index[p]);
        sum0 = plusProduct(sum0, v128.load(a), v128.load(known));
        sum1 = plusProduct(sum1, v128.load(a + quarter), v128.load(known, 16));
        sum2 = plusProduct(sum2, v128.load(a + 2 * quarter), v128.load(known, 32));
        sum3 = plusProduct(sum3, v128.load(a + 3 * quarter), v128.load(known, 48));
      }
      const target = out.from(rows[r]);
      target[corner[0]] += factor * f64x2.extract_lane(sum0, 0);
      target[corner[1]] += factor * f64x2.extract_lane(sum0, 1);
      target[corner[2]] += factor * f64x2.extract_lane(sum1, 0);
      target[corner[3]] += factor * f64x2.extract_lane(sum1, 1);
      target[corner[4]] += factor * f64x2.extract_lane(sum2, 0);
      target[corner[5]] += factor * f64x2.extract_lane(sum2, 1);
      target[corner[6]] += factor * f64x2.extract_lane(sum3, 0);
      target[corner[7]] += factor * f64x2.extract_lane(sum3, 1);
    }
  }
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
