import { COARSER, requireMemory } from "../memory";
import { Heap } from "../wasm/heap";
import { type FrontTree, trapezoid } from "./fronts";

/** The entries of one array of factors, unless a front needs more. */
const BLOCK_SIZE = 2 ** 26;
/** A front of more rows than this could not have been factored in a heap. */
const LARGEST_FRONT = 2 ** 15;

/** A block of fewer entries than this is not worth a heap of its own: it is copied to a shared one for each use. */
const OWN_HEAP = 2 ** 20;
let sharedHeap: Heap | undefined;

/** An array of factors. In a heap it follows the room for a front's part of a vector, which begins at address 0. */
class Block {
  readonly entries: Float64Array;
  private readonly heap: Heap | undefined;

  constructor(length: number) {
    this.heap = length < OWN_HEAP ? undefined : new Heap(8 * (LARGEST_FRONT + length));
    this.entries = this.heap?.doublesAt(8 * LARGEST_FRONT, length) ?? new Float64Array(length);
  }

  /** A heap that holds the entries, until the next block is loaded. */
  load(): Heap {
    if (this.heap) return this.heap;
    sharedHeap ??= new Heap(8 * (LARGEST_FRONT + OWN_HEAP));
    sharedHeap.doubles.set(this.entries, LARGEST_FRONT);
    return sharedHeap;
  }
}

/** How many eigenvalues of a symmetric matrix are positive, and how many negative. */
export interface Inertia {
  /** The number of eigenvalues above zero. */
  positive: number;
  /** The number of eigenvalues below zero. */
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
  /** The entries of front f begin at `offset[f]` in `blocks[blockOf[f]]`. */
  private readonly blocks: Block[] = [];
  private readonly blockOf: Int32Array;
  private readonly offset: Int32Array;
  private used = 0;
  private expected: number;
  private eliminated = 0;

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

    const entries = (this.symmetric ? 1 : 2) * trapezoid(size, pivots);
    if (this.blocks.length === 0 || this.used + entries > this.blocks[this.blocks.length - 1].entries.length) {
      // Delayed pivots make the factors larger than expected.
      const length = Math.max(entries, Math.min(BLOCK_SIZE, this.expected > 0 ? this.expected : this.inverses.length));
      requireMemory(8 * length, "the next part of the factors", COARSER);
      this.blocks.push(new Block(length));
      this.used = 0;
    }
    this.blockOf[f] = this.blocks.length - 1;
    this.offset[f] = this.used;
    this.expected -= entries;
  }

  /** Appends the entries of L, or then those of U, to the latest front. */
  addEntries(entries: Float64Array): void {
    this.blocks[this.blocks.length - 1].entries.set(entries, this.used);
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
    let loaded = -1;
    let heap: Heap;
    const heapOf = (f: number): Heap => {
      if (blockOf[f] !== loaded) heap = blocks[blockOf[f]].load();
      loaded = blockOf[f];
      return heap;
    };
    const y = new Float64Array(x.length);
    let step = 0;
    for (let f = 0; f < pivots.length; f++) {
      const first = labelStart[f];
      const size = labelStart[f + 1] - first;
      const count = pivots[f];
      const { doubles: local, kernels } = heapOf(f);
      for (let i = 0; i < size; i++) local[i] = x[rowLabels[first + i]];
      kernels.solveForward(8 * (LARGEST_FRONT + offset[f]), size, count, 0);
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
      const { doubles: local, kernels } = heapOf(f);
      step -= count;
      for (let i = 0; i < count; i++) local[i] = y[step + i];
      for (let i = count; i < size; i++) local[i] = x[columnLabels[first + i]];
      const upper = offset[f] + (this.symmetric ? 0 : trapezoid(size, count));
      kernels.solveBackward(8 * (LARGEST_FRONT + upper), size, count, 0);
      for (let i = 0; i < count; i++) x[columnLabels[first + i]] = local[i];
    }
  }
}

function enlarged(labels: Int32Array, least: number): Int32Array {
  const larger = new Int32Array(Math.ceil(1.5 * least));
  larger.set(labels);
  return larger;
}
