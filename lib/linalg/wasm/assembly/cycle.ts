// The passes of a multigrid cycle and of conjugate gradients, for A = L + D + U.
//
// The rows of L are compressed in `start`, `index` and `lower`; `upper` holds the mirror image of each entry, and is
// the same array if A is symmetric. A pass reads each row once, to gather along L and to scatter along U.
import { Doubles, Floats, Ints } from "./span";

/** A forward sweep of Gauss-Seidel. `work` comes as -U x, so as zeros to start from x = 0, and leaves as b - A x. */
export function sweepForward(
  size: i32,
  start: Ints,
  index: Ints,
  lower: Doubles,
  upper: Doubles,
  diagonal: Doubles,
  b: Doubles,
  x: Doubles,
  work: Doubles,
): void {
  for (let i = 0, first = 0; i < size; i++) {
    const end = start[i + 1];
    let sum = b[i] + work[i];
    for (let p = first; p < end; p++) sum -= lower[p] * x[index[p]];
    sum *= 1 / diagonal[i];
    x[i] = sum;
    work[i] = -work[i];
    for (; first < end; first++) work[index[first]] -= upper[first] * sum;
  }
}

/** A backward sweep of Gauss-Seidel. `work` comes as zeros and leaves as -U x. Returns the product of b and x. */
export function sweepBackward(
  size: i32,
  start: Ints,
  index: Ints,
  lower: Doubles,
  upper: Doubles,
  diagonal: Doubles,
  b: Doubles,
  x: Doubles,
  work: Doubles,
): f64 {
  let product = 0.0;
  for (let i = size - 1; i >= 0; i--) {
    const first = start[i];
    const end = start[i + 1];
    let sum = b[i];
    for (let p = first; p < end; p++) sum -= lower[p] * x[index[p]];
    sum = (sum + work[i]) * (1 / diagonal[i]);
    x[i] = sum;
    product += sum * b[i];
    for (let p = first; p < end; p++) work[index[p]] -= upper[p] * sum;
  }
  return product;
}

/**
 * Adds to `target` the product of `source` and a matrix given entry by entry: P, or with rows and columns swapped P^T.
 * The rows of P are so short and uneven that the ends of a loop over each would cost more than its work.
 */
export function transfer(
  entries: i32,
  weights: Floats,
  rows: Ints,
  columns: Ints,
  source: Doubles,
  target: Doubles,
): void {
  for (let p = 0; p < entries; p++) target[rows[p]] += f64(weights[p]) * source[columns[p]];
}

/** Sets direction = z + beta direction and image = A direction. Returns their product, if A is symmetric. */
export function advanceDirection(
  size: i32,
  start: Ints,
  index: Ints,
  lower: Doubles,
  upper: Doubles,
  diagonal: Doubles,
  z: Doubles,
  beta: f64,
  direction: Doubles,
  image: Doubles,
): f64 {
  let product = 0.0;
  for (let i = 0, p = 0; i < size; i++) {
    const own = z[i] + beta * direction[i];
    direction[i] = own;
    let sum = 0.0;
    for (const end = start[i + 1]; p < end; p++) {
      const j = index[p];
      sum += lower[p] * direction[j];
      image[j] += upper[p] * own;
    }
    const partial = sum + diagonal[i] * own;
    image[i] = partial;
    product += own * (partial + sum);
  }
  return product;
}

/**
 * Sets x += alpha direction and residual -= alpha image, and returns the largest change in x over the largest entry of
 * x. The vectors are padded with zeros to an even size.
 */
export function takeStep(
  size: i32,
  alpha: f64,
  direction: Doubles,
  image: Doubles,
  x: Doubles,
  residual: Doubles,
): f64 {
  const factor = f64x2.splat(alpha);
  let largestChange = f64x2.splat(0);
  let largestEntry = largestChange;
  for (let i = 0; i < size; i += 2) {
    const change = f64x2.mul(factor, v128.load(direction.address(i)));
    const entry = f64x2.add(v128.load(x.address(i)), change);
    v128.store(x.address(i), entry);
    const fall = f64x2.mul(factor, v128.load(image.address(i)));
    v128.store(residual.address(i), f64x2.sub(v128.load(residual.address(i)), fall));
    largestChange = f64x2.pmax(largestChange, f64x2.abs(change));
    largestEntry = f64x2.pmax(largestEntry, f64x2.abs(entry));
  }
  return largerLane(largestChange) / largerLane(largestEntry);
}

function largerLane(pair: v128): f64 {
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}
