import { dot, largestMagnitude } from "../residual";
import { type Hierarchy, notDefinite } from "./hierarchy";

/**
 * A Krylov method on the finest level of a hierarchy, preconditioned by its cycle. Vectors are addresses in its heap.
 * The method adds to `x` what solves for `residual`, one step at a time.
 */
export interface KrylovMethod {
  readonly x: number;
  readonly residual: number;
  /** Forgets earlier steps, for a new residual. */
  restart(): void;
  /** Returns the largest change in x, relative to the largest entry of x. */
  step(): number;
}

/** Conjugate gradients, for a symmetric positive definite matrix. */
export function conjugateGradients(hierarchy: Hierarchy): KrylovMethod {
  const { heap } = hierarchy;
  const { size, matrix, b: residual, x: preconditioned, work: image } = hierarchy.levels[0];
  const [x, direction] = [heap.newDoubles(size), heap.newDoubles(size)];
  let previous = Infinity;
  return {
    x,
    residual,
    restart(): void {
      heap.doublesAt(direction, size).fill(0);
      previous = Infinity;
    },
    step(): number {
      const product = hierarchy.cycle();
      if (product === 0) return 0;
      const energy = heap.kernels.advanceDirection(...matrix, preconditioned, product / previous, direction, image);
      if (!(product > 0 && energy > 0)) throw notDefinite();
      previous = product;
      return heap.kernels.takeStep(size, product / energy, direction, image, x, residual);
    },
  };
}

/** Van der Vorst's BiCGStab, for an unsymmetric matrix. A step takes two cycles. */
export function biconjugateGradients(hierarchy: Hierarchy): KrylovMethod {
  const { heap } = hierarchy;
  const { size, b: input, x: preconditioned, work: image } = hierarchy.levels[0];
  const [x, residual, shadow, direction, firstImage] = [0, 1, 2, 3, 4].map(() => heap.newDoubles(size));
  const vector = (address: number): Float64Array => heap.doublesAt(address, size);
  /** Sets `preconditioned` to the cycle's result for a vector, and `image` to A times that. */
  const precondition = (address: number): void => {
    vector(input).set(vector(address));
    hierarchy.cycle();
    hierarchy.multiply(preconditioned);
  };
  const move = (factor: number): number => heap.kernels.takeStep(size, factor, preconditioned, image, x, residual);
  return {
    x,
    residual,
    restart(): void {
      vector(shadow).set(vector(residual));
      vector(direction).set(vector(residual));
    },
    step(): number {
      const [r, p, v, kept] = [residual, direction, image, firstImage].map(vector);
      if (largestMagnitude(r) === 0) return 0;
      const rho = dot(vector(shadow), r);
      precondition(direction);
      const slope = dot(vector(shadow), v);
      const firstChange = move(rho / slope);
      kept.set(v);
      precondition(residual);
      const square = dot(v, v);
      if (square === 0) return firstChange;
      const omega = dot(v, r) / square;
      const secondChange = move(omega);
      const beta = dot(vector(shadow), r) / (slope * omega);
      for (let i = 0; i < size; i++) p[i] = r[i] + beta * (p[i] - omega * kept[i]);
      return firstChange + secondChange;
    },
  };
}
