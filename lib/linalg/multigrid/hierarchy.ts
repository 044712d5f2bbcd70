import { ConvergenceError } from "../errors";
import { withSymmetricPattern } from "../ordering/graph";
import type { SparseMatrix } from "../sparse";
import { Heap } from "../wasm/heap";
import {
  asTriplets,
  galerkinProduct,
  givenProlongation,
  inPieces,
  smoothedAggregation,
  type Triplets,
} from "./coarsen";
import { type HeapRows, renumber } from "./renumber";

/** Coarsening ends when it keeps more than this share of the unknowns. */
const STAGNATION = 0.85;
/** The work on a level may be this share of that allowed on the level above. */
const WORK_DECAY = 0.8;

/** A matrix as the passes of a cycle take it: its size, the rows of L, their mirror images in U, and the diagonal. */
type Split = [size: number, start: number, index: number, lower: number, upper: number, diagonal: number];

/** One level. Its arrays are addresses in the heap. */
export interface Level {
  size: number;
  entries: number;
  matrix: Split;
  diagonal: number;
  /** From the next level, if there is one. */
  prolongation?: Triplets;
  /** How many cycles on this level serve one on the level above. */
  visits: number;
  b: number;
  x: number;
  work: number;
}

/** The memory that a hierarchy and its Krylov method take, which is most during the set-up. */
export function multigridBytes(A: SparseMatrix, symmetric: boolean): number {
  return (symmetric ? 24 : 40) * A.entries + (symmetric ? 80 : 120) * A.rows;
}

/**
 * Smoothed-aggregation multigrid (Vaněk, Mandel and Brezina, 1996) with symmetric Gauss-Seidel smoothing. Coarsening
 * goes on until the smoother alone solves a level, so no direct solver is needed at the bottom.
 */
export class Hierarchy {
  readonly heap: Heap;
  readonly levels: Level[] = [];
  /** The number of each unknown on the finest level. */
  readonly place: Int32Array;

  constructor(A: SparseMatrix, symmetric: boolean, coarseSpace?: SparseMatrix) {
    const heap = new Heap(2 * multigridBytes(A, symmetric));
    const renumbered = renumber(symmetric ? A : withSymmetricPattern(A), heap);
    this.heap = heap;
    this.place = renumbered.place;
    let rows: HeapRows | undefined = renumbered.rows;
    let size = A.rows;
    while (rows)
      [rows, size] = this.addLevel(rows, size, symmetric, this.levels.length === 0 ? coarseSpace : undefined);

    // A second visit makes convergence independent of the number of levels. It is paid where the work still falls.
    let visits = 1;
    this.levels.forEach((level, depth) => {
      [level.b, level.x, level.work] = [0, 1, 2].map(() => heap.newDoubles(level.size));
      const share = (2 * visits * level.entries) / this.levels[0].entries;
      level.visits = share < WORK_DECAY ** depth ? 2 : 1;
      visits *= level.visits;
    });
  }

  /** Approximates the x of A x = b on a level, from zero. Returns the product of b and x. */
  cycle(depth: number = 0): number {
    const { heap } = this;
    const { kernels } = heap;
    const { size, matrix, prolongation, visits, b, x, work } = this.levels[depth];
    let product = 0;
    this.clear(work, size);
    for (let visit = 0; visit < visits; visit++) {
      kernels.sweepForward(...matrix, b, x, work);
      if (prolongation) {
        const coarse = this.levels[depth + 1];
        this.clear(coarse.b, coarse.size);
        const { entries, weights, rows, columns } = prolongation;
        kernels.transfer(entries, weights, columns, rows, work, coarse.b);
        this.cycle(depth + 1);
        kernels.transfer(entries, weights, rows, columns, coarse.x, x);
      }
      this.clear(work, size);
      product = kernels.sweepBackward(...matrix, b, x, work);
    }
    return product;
  }

  /** Sets the finest level's `work` to A times a vector. */
  multiply(vector: number): void {
    const { matrix, work } = this.levels[0];
    this.heap.kernels.advanceDirection(...matrix, vector, 0, vector, work);
  }

  private clear(vector: number, size: number): void {
    this.heap.doubles.fill(0, vector / 8, vector / 8 + size);
  }

  /** Turns a matrix into a level, and returns the next matrix with its size. */
  private addLevel(
    A: HeapRows,
    size: number,
    symmetric: boolean,
    coarseSpace?: SparseMatrix,
  ): [HeapRows | undefined, number] {
    const { heap } = this;
    const { kernels } = heap;
    const [diagonal, pull, seeded] = [heap.allocate(8 * size), heap.allocate(8 * size), heap.allocate(4 * size)];
    let below = 0;
    inPieces(size, (from, to) => {
      const count = kernels.measureRows(from, to, ...A, diagonal, pull, seeded);
      if (count < 0) throw notDefinite();
      below += count;
    });
    const P = coarseSpace
      ? givenProlongation(heap, coarseSpace, this.place)
      : smoothedAggregation(heap, A, size, pull, seeded, this.levels.length);
    heap.free(pull, seeded);
    const coarsens = P.coarseSize > 0 && P.coarseSize <= STAGNATION * size;
    const coarse = coarsens ? galerkinProduct(heap, A, size, P) : undefined;

    const L: HeapRows = [heap.newInts(size + 1, 0), heap.allocate(4 * (below + 1)), heap.allocate(8 * (below + 1))];
    const upper = symmetric ? L[2] : heap.allocate(8 * below);
    inPieces(size, (from, to) => {
      kernels.lowerRows(from, to, ...A, ...L);
      if (!symmetric) kernels.mirrorRows(from, to, ...A, L[0], L[1], upper);
    });
    heap.free(...A);
    const matrix: Split = [size, ...L, upper, diagonal];
    const prolongation = coarsens ? asTriplets(heap, P.rows, size) : undefined;
    this.levels.push({
      size,
      entries: size + 2 * below,
      matrix,
      diagonal,
      prolongation,
      visits: 1,
      b: 0,
      x: 0,
      work: 0,
    });
    return [coarse, P.coarseSize];
  }
}

/** The refusal of a matrix that has shown a direction of no or negative energy. */
export function notDefinite(): ConvergenceError {
  return new ConvergenceError('multigrid needs a positive definite matrix, and this one is not; use solver "direct"');
}
