import { reportProgress } from "../../numeric/progress";
import type { SparseMatrix } from "../sparse";
import { Heap } from "../wasm/heap";
import { Factors } from "./factors";
import { type FrontTree, frontFlops, trapezoid } from "./fronts";
import type { Scaling } from "./scaling";
import { undetermined } from "./singular";

/** Cholesky's method is kept in the form L D L^T, with no square roots. The others choose their pivots. */
export type DirectMethod = "cholesky" | "ldlt" | "lu";

const PROGRESS_LABEL = "Factorizing";
/** The operations between reports of progress. */
const PROGRESS_FLOPS = 5e8;

/**
 * Small factorizations share a heap of this size, since making one takes longer than they do. It carries nothing over.
 */
const SHARED_BYTES = 2 ** 23;
let sharedHeap: Heap | undefined;

/**
 * Factors the scaled matrix along a tree of fronts, whose pattern must cover it. Returns nothing if Cholesky's method
 * meets a pivot that is not positive.
 */
export function factorFronts(
  A: SparseMatrix,
  scaling: Scaling,
  tree: FrontTree,
  method: DirectMethod,
): Factors | undefined {
  const elimination = new Elimination(A, scaling, tree, method);
  const { firstStep, borderStart } = tree;
  let [flops, reported, complete] = [0, 0, true];
  for (let f = 0; f < tree.childCount.length && complete; f++) {
    const pivots = firstStep[f + 1] - firstStep[f];
    const before = flops;
    flops += frontFlops(pivots + borderStart[f + 1] - borderStart[f], pivots);
    if (flops > reported + PROGRESS_FLOPS) {
      reportProgress(PROGRESS_LABEL, before / tree.flops);
      reported = flops;
    }
    complete = elimination.factorFront(f);
  }
  if (reported > 0) reportProgress(PROGRESS_LABEL, 1);
  return complete ? elimination.factors : undefined;
}

/** The bytes of WebAssembly memory that a factorization takes if no pivot is delayed. */
export function workspaceBytes(tree: FrontTree, symmetric: boolean): number {
  return 8 * (symmetric ? 1 : 2) * tree.workspace + 1000 * Math.sqrt(tree.workspace);
}

/**
 * The heap is a stack of the updates that wait for their parents, with the front in hand on top. A front's rows are the
 * pivots that its children have delayed, then its own steps, then its border.
 */
class Elimination {
  readonly factors: Factors;
  private readonly symmetric: boolean;
  private readonly transposed: SparseMatrix | undefined;
  private readonly heap: Heap;
  /** The row of each step in the front in hand. */
  private readonly position: Int32Array;
  /** The fronts on the stack. The update of the k-th lies from address `bounds[k]` up to `bounds[k + 1]`. */
  private readonly waiting: Int32Array;
  private readonly bounds: Float64Array;
  private depth = 0;

  constructor(
    private readonly A: SparseMatrix,
    private readonly scaling: Scaling,
    private readonly tree: FrontTree,
    private readonly method: DirectMethod,
  ) {
    this.symmetric = method !== "lu";
    this.factors = new Factors(tree, this.symmetric);
    this.transposed = this.symmetric ? undefined : A.transpose();
    const bytes = workspaceBytes(tree, this.symmetric);
    if (bytes < SHARED_BYTES) sharedHeap ??= new Heap(SHARED_BYTES);
    this.heap = bytes < SHARED_BYTES && sharedHeap ? sharedHeap : new Heap(bytes);
    this.position = new Int32Array(A.rows);
    this.waiting = new Int32Array(tree.childCount.length);
    this.bounds = new Float64Array(tree.childCount.length + 1);
  }

  /** Assembles a front, eliminates its pivots, stores them and stacks its update. False if Cholesky's method fails. */
  factorFront(f: number): boolean {
    const { tree, heap, factors, symmetric } = this;
    const { kernels } = heap;
    const base = this.depth - tree.childCount[f];
    let delayed = 0;
    for (let k = base; k < this.depth; k++) delayed += this.delayedBy(this.waiting[k]);
    const candidates = delayed + tree.firstStep[f + 1] - tree.firstStep[f];
    const size = candidates + tree.borderStart[f + 1] - tree.borderStart[f];
    const padded = (size + 3) & ~3;

    const front = 64 * Math.ceil(this.bounds[this.depth] / 64);
    const upper = front + 8 * padded * padded;
    const scratch = upper + (symmetric ? 0 : 8 * padded * candidates);
    const inverses = scratch + 8 * kernels.scratchSize(padded);
    const rows = inverses + 16 * candidates;
    const columns = rows + 4 * padded;
    const positions = columns + 4 * padded;
    heap.extendTo(positions + 4 * padded);

    kernels.clearFront(front, padded, Number(symmetric));
    this.labelSteps(f, delayed, rows / 4, columns / 4);
    this.addMatrixEntries(f, front / 8, padded);
    for (let k = base, offset = 0; k < this.depth; offset += this.delayedBy(this.waiting[k++])) {
      const count = this.placeChild(this.waiting[k], offset, rows / 4, columns / 4, positions / 4);
      kernels.extendAdd(front, padded, this.bounds[k], positions, count, Number(symmetric));
    }

    const definite = Number(this.method === "cholesky");
    const pivots = kernels.eliminate(
      front,
      size,
      candidates,
      definite,
      symmetric ? 0 : upper,
      inverses,
      rows,
      columns,
      scratch,
    );
    if (pivots < candidates && definite) return false;
    if (pivots < size && size === candidates) {
      throw undetermined(this.A, tree.order[heap.ints[columns / 4 + pivots]]);
    }

    factors.addFront(f, size, pivots, heap.doubles, inverses / 8, heap.ints, rows / 4, columns / 4);
    this.storeFactor(front, padded, size, pivots);
    if (!symmetric) this.storeFactor(upper, padded, size, pivots);
    const rest = size - pivots;
    kernels.packUpdate(this.bounds[base], front, padded, size, pivots, Number(symmetric));
    this.waiting[base] = f;
    this.bounds[base + 1] = this.bounds[base] + (symmetric ? 4 * rest * (rest + 1) : 8 * rest * rest);
    this.depth = base + 1;
    return true;
  }

  private delayedBy(f: number): number {
    const { labelStart, pivots } = this.factors;
    const { borderStart } = this.tree;
    return labelStart[f + 1] - labelStart[f] - pivots[f] - (borderStart[f + 1] - borderStart[f]);
  }

  /** Gives rows to a front's own steps and to its border, from row `first` on. */
  private labelSteps(f: number, first: number, rows: number, columns: number): void {
    const { firstStep, borderStart, border } = this.tree;
    const { position } = this;
    const { ints } = this.heap;
    let row = first;
    for (let step = firstStep[f]; step < firstStep[f + 1]; step++) {
      ints[rows + row] = ints[columns + row] = step;
      position[step] = row++;
    }
    for (let p = borderStart[f]; p < borderStart[f + 1]; p++) {
      ints[rows + row] = ints[columns + row] = border[p];
      position[border[p]] = row++;
    }
  }

  /**
   * Gives rows to a child's delayed pivots, from row `first` on. Lists the rows of its update, and returns their
   * number.
   */
  private placeChild(child: number, first: number, rows: number, columns: number, positions: number): number {
    const { labelStart, pivots, rowLabels, columnLabels } = this.factors;
    const { position } = this;
    const { ints } = this.heap;
    const labels = labelStart[child] + pivots[child];
    const count = labelStart[child + 1] - labels;
    const delayed = this.delayedBy(child);
    for (let k = 0; k < delayed; k++) {
      ints[rows + first + k] = rowLabels[labels + k];
      ints[columns + first + k] = columnLabels[labels + k];
      ints[positions + k] = first + k;
    }
    for (let k = delayed; k < count; k++) ints[positions + k] = position[rowLabels[labels + k]];
    return count;
  }

  private addMatrixEntries(f: number, front: number, padded: number): void {
    const { rows, columns } = this.scaling;
    this.addColumns(f, this.transposed ?? this.A, columns, rows, front, padded, 1);
    if (!this.symmetric) this.addColumns(f, this.A, rows, columns, front, 1, padded);
  }

  /**
   * Writes the rows of M for a front's steps, from the diagonal on, as lines `across` apart with entries `along` apart.
   */
  private addColumns(
    f: number,
    { rowStart, columnIndex, values }: SparseMatrix,
    lineScale: Float64Array,
    entryScale: Float64Array,
    front: number,
    across: number,
    along: number,
  ): void {
    const { order, place, firstStep } = this.tree;
    const { position } = this;
    const { doubles } = this.heap;
    for (let step = firstStep[f]; step < firstStep[f + 1]; step++) {
      const i = order[step];
      const line = (front + position[step] * across) | 0;
      for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
        const j = columnIndex[p];
        if (place[j] >= step) doubles[line + position[place[j]] * along] = lineScale[i] * values[p] * entryScale[j];
      }
    }
  }

  private storeFactor(columns: number, padded: number, size: number, pivots: number): void {
    this.heap.kernels.packFactor(columns, padded, size, pivots);
    this.factors.addEntries(this.heap.doubles.subarray(columns / 8, columns / 8 + trapezoid(size, pivots)));
  }
}
