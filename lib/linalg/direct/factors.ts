import { COARSER, requireMemory } from "../memory";
import { type FrontTree, trapezoid } from "./fronts";

/** The entries of one array of factors, unless a front needs more. */
const BLOCK_SIZE = 2 ** 26;

/** How many eigenvalues of a symmetric matrix are positive, and how many negative. */
export interface Inertia {
  positive: number;
  negative: number;
}

/**
 * The factors L D U of a matrix, front by front, with U = L^T if it is symmetric. A front has a list of row labels and
 * a list of column labels, which are steps of its tree: first the pivots, then the rest. Its entries are the columns of
 * L below the diagonal and then likewise those of U^T.
 */
export class Factors {
  /** The labels of front f are those from `labelStart[f]` up to `labelStart[f + 1]`. */
  readonly labelStart: Int32Array;
  rowLabels: Int32Array;
  columnLabels: Int32Array;
  readonly pivots: Int32Array;
  /** For each pivot in turn, its diagonal entry of D^-1 and the one below, which is 0 unless a 2 by 2 block begins. */
  readonly inverses: Float64Array;
  /** The entries of front f begin at `blocks[blockOf[f]][offset[f]]`. */
  private readonly blocks: Float64Array[] = [];
  private readonly blockOf: Int32Array;
  private readonly offset: Int32Array;
  private used = 0;
  private expected: number;
  private eliminated = 0;
  private largestFront = 0;

  constructor(
    tree: FrontTree,
    private readonly symmetric: boolean,
  ) {
    const fronts = tree.childCount.length;
    this.labelStart = new Int32Array(fronts + 1);
    this.rowLabels = new Int32Array(tree.order.length + tree.border.length);
    this.columnLabels = symmetric ? this.rowLabels : this.rowLabels.slice();
    this.pivots = new Int32Array(fronts);
    this.inverses = new Float64Array(2 * tree.order.length);
    this.blockOf = new Int32Array(fronts);
    this.offset = new Int32Array(fronts);
    this.expected = (symmetric ? 1 : 2) * tree.entries;
  }

  /**
   * Records the next front. Its pivots' inverses begin at `source[inverses]`, and its labels at `labels[rows]` and
   * `labels[columns]`.
   */
  addFront(
    f: number,
    size: number,
    pivots: number,
    source: Float64Array,
    inverses: number,
    labels: Int32Array,
    rows: number,
    columns: number,
  ): void {
    const first = this.labelStart[f];
    if (first + size > this.rowLabels.length) {
      this.rowLabels = enlarged(this.rowLabels, first + size);
      this.columnLabels = this.symmetric ? this.rowLabels : enlarged(this.columnLabels, first + size);
    }
    for (let i = 0; i < size; i++) this.rowLabels[first + i] = labels[rows + i];
    if (!this.symmetric) for (let i = 0; i < size; i++) this.columnLabels[first + i] = labels[columns + i];
    for (let k = 0; k < 2 * pivots; k++) this.inverses[2 * this.eliminated + k] = source[inverses + k];
    this.labelStart[f + 1] = first + size;
    this.pivots[f] = pivots;
    this.eliminated += pivots;
    this.largestFront = Math.max(this.largestFront, size);

    const entries = (this.symmetric ? 1 : 2) * trapezoid(size, pivots);
    if (this.blocks.length === 0 || this.used + entries > this.blocks[this.blocks.length - 1].length) {
      // Delayed pivots make the factors larger than expected.
      const length = Math.max(entries, Math.min(BLOCK_SIZE, this.expected > 0 ? this.expected : this.inverses.length));
      requireMemory(8 * length, "the next part of the factors", COARSER);
      this.blocks.push(new Float64Array(length));
      this.used = 0;
    }
    this.blockOf[f] = this.blocks.length - 1;
    this.offset[f] = this.used;
    this.expected -= entries;
  }

  /** Appends the entries of L, or then those of U, to the latest front. */
  addEntries(entries: Float64Array): void {
    this.blocks[this.blocks.length - 1].set(entries, this.used);
    this.used += entries.length;
  }

  /** The signs of D, which by Sylvester's law are those of a symmetric matrix's eigenvalues. */
  inertia(): Inertia {
    const { inverses } = this;
    let positive = 0;
    for (let k = 0; k < inverses.length; k += 2) {
      const [a, b] = [inverses[k], inverses[k + 1]];
      if (b === 0) {
        positive += Number(a > 0);
      } else {
        k += 2;
        positive += a * inverses[k] < b * b ? 1 : 2 * Number(a > 0);
      }
    }
    return { positive, negative: inverses.length / 2 - positive };
  }

  /** Replaces a right-hand side, indexed by row labels, with the solution, indexed by column labels. */
  substitute(x: Float64Array): void {
    const { labelStart, rowLabels, columnLabels, pivots, inverses, blocks, blockOf, offset } = this;
    const local = new Float64Array(this.largestFront);
    const y = new Float64Array(x.length);
    let step = 0;
    for (let f = 0; f < pivots.length; f++) {
      const first = labelStart[f];
      const size = labelStart[f + 1] - first;
      const count = pivots[f];
      for (let i = 0; i < size; i++) local[i] = x[rowLabels[first + i]];
      forward(blocks[blockOf[f]], offset[f], size, count, local);
      for (let i = count; i < size; i++) x[rowLabels[first + i]] = local[i];
      for (let i = 0; i < count; i++, step++) {
        y[step] += inverses[2 * step] * local[i];
        const below = inverses[2 * step + 1];
        if (below === 0) continue;
        y[step] += below * local[i + 1];
        y[step + 1] += below * local[i];
      }
    }
    for (let f = pivots.length - 1; f >= 0; f--) {
      const first = labelStart[f];
      const size = labelStart[f + 1] - first;
      const count = pivots[f];
      step -= count;
      for (let i = 0; i < count; i++) local[i] = y[step + i];
      for (let i = count; i < size; i++) local[i] = x[columnLabels[first + i]];
      backward(blocks[blockOf[f]], offset[f] + (this.symmetric ? 0 : trapezoid(size, count)), size, count, local);
      for (let i = 0; i < count; i++) x[columnLabels[first + i]] = local[i];
    }
  }
}

function enlarged(labels: Int32Array, least: number): Int32Array {
  const larger = new Int32Array(Math.ceil(1.5 * least));
  larger.set(labels);
  return larger;
}

/** Where row 0 of column j would be, in the packed columns of a front. */
function columnOrigin(offset: number, size: number, j: number): number {
  return (offset + trapezoid(size, j) - j - 1) | 0;
}

/** Solves with a front's columns of L, four at a time. */
function forward(entries: Float64Array, offset: number, size: number, pivots: number, x: Float64Array): void {
  let j = 0;
  for (; j + 4 <= pivots; j += 4) {
    const a = columnOrigin(offset, size, j);
    const b = (a + size - j - 2) | 0;
    const c = (b + size - j - 3) | 0;
    const d = (c + size - j - 4) | 0;
    const xa = x[j];
    const xb = x[j + 1] - entries[a + j + 1] * xa;
    const xc = x[j + 2] - entries[a + j + 2] * xa - entries[b + j + 2] * xb;
    const xd = x[j + 3] - entries[a + j + 3] * xa - entries[b + j + 3] * xb - entries[c + j + 3] * xc;
    x[j + 1] = xb;
    x[j + 2] = xc;
    x[j + 3] = xd;
    for (let i = j + 4; i < size; i++) {
      x[i] -= entries[a + i] * xa + entries[b + i] * xb + (entries[c + i] * xc + entries[d + i] * xd);
    }
  }
  for (; j < pivots; j++) {
    const a = columnOrigin(offset, size, j);
    const xa = x[j];
    for (let i = j + 1; i < size; i++) x[i] -= entries[a + i] * xa;
  }
}

/** Solves with a front's rows of U, four at a time. */
function backward(entries: Float64Array, offset: number, size: number, pivots: number, x: Float64Array): void {
  let j = pivots;
  while (j % 4 !== 0) {
    const a = columnOrigin(offset, size, --j);
    let xa = x[j];
    for (let i = j + 1; i < size; i++) xa -= entries[a + i] * x[i];
    x[j] = xa;
  }
  for (j -= 4; j >= 0; j -= 4) {
    const a = columnOrigin(offset, size, j);
    const b = (a + size - j - 2) | 0;
    const c = (b + size - j - 3) | 0;
    const d = (c + size - j - 4) | 0;
    let xa = x[j];
    let xb = x[j + 1];
    let xc = x[j + 2];
    let xd = x[j + 3];
    for (let i = j + 4; i < size; i++) {
      const known = x[i];
      xa -= entries[a + i] * known;
      xb -= entries[b + i] * known;
      xc -= entries[c + i] * known;
      xd -= entries[d + i] * known;
    }
    xc -= entries[c + j + 3] * xd;
    xb -= entries[b + j + 3] * xd + entries[b + j + 2] * xc;
    x[j] = xa - entries[a + j + 3] * xd - entries[a + j + 2] * xc - entries[a + j + 1] * xb;
    x[j + 1] = xb;
    x[j + 2] = xc;
    x[j + 3] = xd;
  }
}
