import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { reportProgress } from "../numeric/progress";
import { randomNumbers } from "../numeric/random";
import { ConvergenceError } from "./errors";
import { requireMemory } from "./memory";
import { dot } from "./residual";
import type { SparseMatrix } from "./sparse";

const PROGRESS_LABEL = "Finding eigenvalues";
/** The vectors that a process starts from, which is the multiplicity that it is sure to see. */
const BLOCK_SIZE = 2;
/** The fewest steps between two restarts, and the fewest unwanted Ritz vectors that a restart keeps. */
const STEPS = 16;
const SPARE = 6;
/** A step costs more than a test for convergence if there are this many unknowns for each squared vector of the basis. */
const COSTLY_STEP = 10;

/** An approximate eigenvalue θ, whose vector x has the `coordinates` in the expanded part of the basis. */
interface RitzPair {
  value: number;
  coordinates: number[];
  /** The coordinates of T x - θ x in the rest of the basis. */
  residual: number[];
}

/** Which eigenvalues are wanted, and how well. */
export interface Goal {
  count: number;
  /** The wanted eigenvalues are those of lowest rank. */
  rank(value: number): number;
  /** The largest residual, relative to the eigenvalue. */
  tolerance: number;
  maxIterations: number;
}

/** The product of x with each vector. They are taken four at a time, as reading x costs more than the arithmetic. */
function products(vectors: Float64Array[], x: Float64Array): number[] {
  const found: number[] = [];
  for (let k = 0; k + 4 <= vectors.length; k += 4) {
    const [a, b, c, d] = vectors.slice(k, k + 4);
    let [p, q, r, s] = [0, 0, 0, 0];
    for (let i = 0; i < x.length; i++) {
      const entry = x[i];
      p += a[i] * entry;
      q += b[i] * entry;
      r += c[i] * entry;
      s += d[i] * entry;
    }
    found.push(p, q, r, s);
  }
  return [...found, ...vectors.slice(found.length).map((vector) => dot(vector, x))];
}

/** Adds Σ factors[k] vectors[k] to `target`, likewise four at a time. */
function addCombination(target: Float64Array, factors: number[], vectors: Float64Array[]): void {
  for (let k = 0; k < factors.length; k += 4) {
    const [p, q = 0, r = 0, s = 0] = factors.slice(k, k + 4);
    const [a, b = a, c = a, d = a] = vectors.slice(k, k + 4);
    for (let i = 0; i < target.length; i++) target[i] += p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
  }
}

/**
 * Block Lanczos, one vector at a time, with full reorthogonalisation and thick restarts, for an operator T that is
 * self-adjoint in the inner product of `mass`. The basis is orthonormal, and T takes its leading, expanded vectors into
 * its span. The others are the block, which may be widened at any time.
 */
export class BlockLanczos {
  private basis: Float64Array[] = [];
  /** The coordinates of T times each expanded vector. Those that a list lacks are zero. */
  private images: number[][] = [];
  private readonly random: () => number = randomNumbers(1);
  private steps: number = 0;

  constructor(
    private readonly size: number,
    private readonly operator: (x: Float64Array) => Float64Array,
    private readonly goal: Goal,
    private readonly mass?: SparseMatrix,
  ) {
    const vectors = Math.min(2 * size, 5 * goal.count + 2 * SPARE + STEPS);
    requireMemory(8 * size * vectors, `finding ${goal.count} eigenvalues of ${size} unknowns`, "ask for fewer");
    this.widen(Math.min(BLOCK_SIZE, goal.count));
  }

  /** Adds random vectors to the block. */
  widen(count: number): void {
    for (let k = 0; k < count; k++) this.append(new Float64Array(this.size).map(() => this.random() - 0.5));
  }

  /** Iterates until the wanted eigenvalues have converged and are `accepted`, and returns them by rank. */
  converge(accepted: (values: number[]) => boolean = () => true): number[] {
    const { count, tolerance, maxIterations } = this.goal;
    const kept = count + Math.max(SPARE, Math.ceil(count / 2));
    const assess = (pairs: RitzPair[]): { values: number[]; worst: number; done: boolean } => {
      const wanted = pairs.slice(0, count);
      const values = wanted.map(({ value }) => value);
      const worst = Math.max(...wanted.map(({ value, residual }) => Math.hypot(...residual) / Math.abs(value) || 0));
      return { values, worst, done: worst <= tolerance && accepted(values) };
    };
    for (;;) {
      const capacity = Math.min(this.size, kept + Math.max(STEPS, count));
      const isEager = this.size > COSTLY_STEP * capacity ** 2;
      while (this.images.length < capacity) {
        this.expand();
        if (isEager && this.images.length > kept && assess(this.ritzPairs()).done) break;
      }
      const pairs = this.ritzPairs().slice(0, kept);
      this.restart(pairs);
      const { values, worst, done } = assess(pairs);
      const failed = this.steps >= maxIterations || capacity === this.images.length;
      const progress = Math.max(0, Math.min(0.99, Math.log(worst) / Math.log(tolerance)));
      reportProgress(PROGRESS_LABEL, done || failed ? 1 : progress);
      if (done) return values;
      if (failed) {
        const state = worst > tolerance ? `a relative residual of ${worst.toPrecision(2)}` : "some still missing";
        throw new ConvergenceError(
          `the eigenvalues did not converge in ${this.steps} iterations, with ${state}; move the shift nearer to ` +
            "them, or raise maxIterations or the tolerance",
        );
      }
    }
  }

  /** The eigenvector of rank k, as T x / θ: that costs nothing, and damps what is rough in its error. */
  vector(k: number): Float64Array {
    const image = this.images[k];
    return this.combination(image.map((coordinate) => coordinate / image[k]));
  }

  private expand(): void {
    while (this.basis.length === this.images.length) this.widen(1);
    this.images.push(this.append(this.operator(this.basis[this.images.length])));
    this.steps++;
  }

  /** Returns the coordinates of w, and turns it into the next vector of the basis if it holds anything new. */
  private append(w: Float64Array): number[] {
    const { basis, mass } = this;
    const coordinates = basis.map(() => 0);
    // Gram-Schmidt is repeated until a pass cancels little. What three passes cannot settle is rounding error.
    for (let pass = 0, before = Infinity; pass <= 3; pass++) {
      const weighted = mass ? mass.apply(w) : w.slice();
      const norm = Math.sqrt(dot(w, weighted));
      if (!Number.isFinite(norm)) throw new RangeError("the eigenvalues overflow; scale the matrices towards 1");
      if (norm > 0.7 * before && basis.length < this.size) {
        for (let i = 0; i < w.length; i++) w[i] /= norm;
        basis.push(w);
        return [...coordinates, norm];
      }
      before = norm;
      const parts = products(basis, weighted);
      for (let i = 0; i < parts.length; i++) coordinates[i] += parts[i];
      addCombination(
        w,
        parts.map((part) => -part),
        basis,
      );
    }
    return coordinates;
  }

  private ritzPairs(): RitzPair[] {
    const { images, basis, goal } = this;
    const projected = images.map((_, i) => images.map((_, j) => images[Math.min(i, j)][Math.max(i, j)] ?? 0));
    const dense = new EigenvalueDecomposition(new Matrix(projected), { assumeSymmetric: true });
    const vectors = dense.eigenvectorMatrix;
    return dense.realEigenvalues
      .map((value, k) => {
        const coordinates = vectors.getColumn(k);
        const residual = basis
          .slice(images.length)
          .map((_, i) => images.reduce((sum, image, j) => sum + (image[images.length + i] ?? 0) * coordinates[j], 0));
        return { value, coordinates, residual };
      })
      .sort((a, b) => goal.rank(a.value) - goal.rank(b.value));
  }

  /** Replaces the expanded vectors by these Ritz vectors. */
  private restart(pairs: RitzPair[]): void {
    const block = this.basis.slice(this.images.length);
    this.basis = [...pairs.map(({ coordinates }) => this.combination(coordinates)), ...block];
    this.images = pairs.map(({ value, residual }, k) => [...pairs.map((_, i) => (i === k ? value : 0)), ...residual]);
  }

  private combination(coordinates: number[]): Float64Array {
    const x = new Float64Array(this.size);
    addCombination(x, coordinates, this.basis);
    return x;
  }
}
