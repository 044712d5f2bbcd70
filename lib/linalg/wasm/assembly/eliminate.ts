// Partial L D U factorization of a front, with L and U of unit diagonal and U = L^T if it is symmetric.
//
// Updates are put off: the true front is the stored one less left * right^T, two panels that gain a column with each
// pivot and are multiplied out when they are full. So any one column can be brought up to date cheaply and tried as a
// pivot. Only the first `candidates` rows and columns are fully summed; those that find no stable pivot are left to the
// parent.
import { copy } from "./front";
import { panelRow, setPanelColumn, subtractColumns, subtractProduct } from "./panel";
import { Doubles, Ints } from "./span";

/** No entry of L exceeds the reciprocal of this. */
const THRESHOLD = 0.05;
const PANEL_WIDTH = 48;

// The front in hand. Every call of `eliminate` sets all of this afresh.
let front = changetype<Doubles>(0);
let upper = front;
let left = front;
let right = front;
let first = front;
let second = front;
let inverses = front;
let rowLabels = changetype<Ints>(0);
let columnLabels = rowLabels;
let symmetric = false;
let size = 0;
let padded = 0;
let candidates = 0;
let width = 0;
let depth = 0;
let done = 0;

/** The entries of scratch space that `eliminate` needs. */
export function scratchSize(paddedSize: i32): i32 {
  return paddedSize * (2 * PANEL_WIDTH + 2);
}

/**
 * Eliminates what it can and returns the number of pivots. L replaces their columns, and the rest of the front becomes
 * the Schur complement. U^T goes to `upperFactor`, which is 0 for a symmetric front. The labels follow their rows and
 * columns. `pivotInverses` gets two numbers a pivot: its diagonal entry of D^-1 and the one below. If `definite`, the
 * pivots are taken as they come, which is Cholesky's method, until one is not positive.
 */
export function eliminate(
  matrix: Doubles,
  rows: i32,
  fullySummed: i32,
  definite: bool,
  upperFactor: Doubles,
  pivotInverses: Doubles,
  labelsOfRows: Ints,
  labelsOfColumns: Ints,
  scratch: Doubles,
): i32 {
  front = matrix;
  upper = upperFactor;
  symmetric = changetype<usize>(upperFactor) === 0;
  inverses = pivotInverses;
  rowLabels = labelsOfRows;
  columnLabels = labelsOfColumns;
  size = rows;
  padded = (rows + 3) & ~3;
  candidates = fullySummed;
  width = min(PANEL_WIDTH, candidates + 1);
  first = scratch;
  second = first.from(padded);
  left = second.from(padded);
  right = left.from(padded * width);
  depth = done = 0;

  for (let c = 0, failures = 0; failures < candidates - done; c++) {
    if (c < done || c >= candidates) c = done;
    if (depth + 2 > width) applyPanels();
    if (definite ? tryPositivePivot() : symmetric ? trySymmetricPivot(c) : tryPivot(c)) failures = 0;
    else if (definite) break;
    else failures++;
  }
  applyPanels();
  return done;
}

function tryPositivePivot(): bool {
  currentColumn(first, done);
  if (!(first[done] > 0)) return false;
  takePivot(first);
  return true;
}

/** Takes the diagonal entry of column `c`, or a 2 by 2 block with its largest entry, by the test of Duff and Reid. */
function trySymmetricPivot(c: i32): bool {
  currentColumn(first, c);
  const a = first[c];
  if (a !== 0 && abs(a) >= THRESHOLD * largest(first, c, c)) {
    swapSymmetric(done, c);
    takePivot(first);
    return true;
  }
  const r = largestCandidate(first, c);
  if (r < 0) return false;
  currentColumn(second, r);
  const b = first[r];
  const d = second[r];
  const determinant = abs(a * d - b * b);
  const inFirst = largest(first, c, r);
  const inSecond = largest(second, c, r);
  const growth = max(abs(d) * inFirst + abs(b) * inSecond, abs(b) * inFirst + abs(a) * inSecond);
  if (!(determinant > 0.5 * b * b && determinant >= THRESHOLD * growth)) return false;
  swapSymmetric(done, c);
  swapSymmetric(done + 1, r === done ? c : r);
  takeBlockPivot();
  return true;
}

/** Takes the largest entry of column `c` in a fully summed row, if that is large enough. */
function tryPivot(c: i32): bool {
  currentColumn(first, c);
  const least = THRESHOLD * largest(first, -1, -1);
  const r = largestCandidate(first, -1);
  if (r < 0 || !(abs(first[r]) >= least)) return false;
  swapColumns(done, c);
  swapRows(done, r);
  clearMargins(second);
  for (let j = done; j < size; j++) second[j] = front[j * padded + done];
  subtractColumns(second, right, width, panelRow(left, width, done), depth, done & ~3, padded);
  scale(upper.from(done * padded), second, 1 / first[done]);
  takePivot(second);
  return true;
}

/** Eliminates with the up-to-date column in `first`, and `row`. */
function takePivot(row: Doubles): void {
  const inverse = 1 / first[done];
  scale(front.from(done * padded), first, inverse);
  advance(row, inverse, 0);
}

/** Eliminates with the up-to-date columns in `first` and `second`. */
function takeBlockPivot(): void {
  const determinant = first[done] * second[done + 1] - first[done + 1] * first[done + 1];
  const a = second[done + 1] / determinant;
  const b = -first[done + 1] / determinant;
  const d = first[done] / determinant;
  const column = front.from(done * padded);
  for (let i = done & ~3; i < padded; i++) {
    column[i] = a * first[i] + b * second[i];
    column[i + padded] = b * first[i] + d * second[i];
  }
  column[done + 1] = 0;
  advance(first, a, b);
  advance(second, d, 0);
}

/** Records the pivot whose column of L is in place, and adds that column and `row` to the panels. */
function advance(row: Doubles, inverse: f64, inverseBelow: f64): void {
  inverses[2 * done] = inverse;
  inverses[2 * done + 1] = inverseBelow;
  setPanelColumn(left, width, depth, front.from(done * padded), done & ~3, padded);
  setPanelColumn(right, width, depth, row, done & ~3, padded);
  depth++;
  done++;
}

function applyPanels(): void {
  if (depth > 0 && done < size) {
    // Tiles begin at multiples of four, and must leave alone the columns of L that they overlap.
    for (let j = done & ~3; j < done; j++) for (let t = 0; t < depth; t++) panelRow(right, width, j)[4 * t] = 0;
    subtractProduct(front, padded, done & ~3, left, right, width, depth, symmetric);
  }
  depth = 0;
}

/** Brings column `c` up to date in `column`, from row `done` on. */
function currentColumn(column: Doubles, c: i32): void {
  const top = symmetric ? c : done;
  clearMargins(column);
  for (let i = done; i < top; i++) column[i] = front[i * padded + c];
  copy(column.from(top), front.from(c * padded + top), size - top);
  subtractColumns(column, left, width, panelRow(right, width, c), depth, done & ~3, padded);
}

/** Zeroes the groups of four at either end of the live rows. */
function clearMargins(column: Doubles): void {
  for (let i = 0; i < 4; i++) {
    column[(done & ~3) + i] = 0;
    column[padded - 4 + i] = 0;
  }
}

function scale(target: Doubles, source: Doubles, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let i = done & ~3; i < padded; i += 2) {
    v128.store(target.address(i), f64x2.mul(v128.load(source.address(i)), factors));
  }
}

/** The largest magnitude in the live rows of a column, but for two of them. */
function largest(column: Doubles, skipped: i32, alsoSkipped: i32): f64 {
  let most = 0.0;
  for (let i = done; i < size; i++)
    if (abs(column[i]) > most && i !== skipped && i !== alsoSkipped) most = abs(column[i]);
  return most;
}

/** The fully summed row, other than `skipped`, with the largest entry of a column; -1 if they hold only zeros. */
function largestCandidate(column: Doubles, skipped: i32): i32 {
  let row = -1;
  let most = 0.0;
  for (let i = done; i < candidates; i++) {
    if (abs(column[i]) > most && i !== skipped) {
      most = abs(column[i]);
      row = i;
    }
  }
  return row;
}

function swap(a: Doubles, strideOfA: i32, b: Doubles, strideOfB: i32, count: i32): void {
  for (let k = 0; k < count; k++) {
    const kept = a[k * strideOfA];
    a[k * strideOfA] = b[k * strideOfB];
    b[k * strideOfB] = kept;
  }
}

/** Swaps two rows of a panel, of the column that goes with it, and of their labels. */
function swapInPanel(panel: Doubles, column: Doubles, labels: Ints, i: i32, j: i32): void {
  swap(panelRow(panel, width, i), 4, panelRow(panel, width, j), 4, depth);
  swap(column.from(i), 1, column.from(j), 1, 1);
  const label = labels[i];
  labels[i] = labels[j];
  labels[j] = label;
}

function swapRows(i: i32, j: i32): void {
  if (i === j) return;
  swap(front.from(i), padded, front.from(j), padded, size);
  swapInPanel(left, first, rowLabels, i, j);
}

function swapColumns(i: i32, j: i32): void {
  if (i === j) return;
  swap(front.from(i * padded + done), 1, front.from(j * padded + done), 1, size - done);
  swap(upper.from(i), padded, upper.from(j), padded, done);
  swapInPanel(right, second, columnLabels, i, j);
}

/** Swaps rows and columns i <= j of a front of which the lower half is stored. */
function swapSymmetric(i: i32, j: i32): void {
  if (i === j) return;
  swap(front.from(i), padded, front.from(j), padded, i);
  swap(front.from(i * padded + i), 1, front.from(j * padded + j), 1, 1);
  swap(front.from(i * padded + i + 1), 1, front.from((i + 1) * padded + j), padded, j - i - 1);
  swap(front.from(i * padded + j + 1), 1, front.from(j * padded + j + 1), 1, size - j - 1);
  swapInPanel(left, first, rowLabels, i, j);
  swapInPanel(right, second, columnLabels, i, j);
}
