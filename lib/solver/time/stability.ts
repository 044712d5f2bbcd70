import { Matrix } from "ml-matrix";
import { arnoldi, normalize } from "../../linalg/arnoldi";
import { complexEigenvalues } from "../../linalg/complex-eigenvalues";
import { requirePositive } from "../../numeric/checks";
import type { LinearMap } from "../../numeric/generate";
import { DOUBLE, type Precision } from "../../numeric/precision/arithmetic";
import { arithmeticOf } from "../../numeric/precision/evaluate";
import { randomNumbers } from "../../numeric/random";
import { lastGood, stepForEigenvalues } from "./region";
import { requireOptions } from "./run";
import { orderOf, stepperOf, type TimeMethod } from "./steppers";
import { operatorIn, type TimeOperator, type TimeSystem } from "./system";

/** The settings of `largestStableStep`. */
export interface StabilityOptions {
  /** By default `rk4`. */
  method?: TimeMethod;
  /** The order of the Taylor method; 8 by default. */
  order?: number;
  /** The length of the run. A long one tolerates less of the slow growth that some methods have at any step. */
  time?: number;
  /** The precision in which the system is given. */
  precision?: Precision;
}

const KRYLOV_DIMENSION = 24;
/** A step under these shares of the first and the second estimate is accepted without refining them further. */
const CLEARLY_STABLE = [0.75, 0.9];
/** The estimate approaches the limit from above, and settles within this share of it. */
const MARGIN = 0.01;
/** The most that the steps may magnify any vector on the way, beyond what the equation does. */
const TRANSIENT_GROWTH = 10;
const MOST_ROUNDS = 6;

/** The linear part of an operator at the time `t`, on doubles. */
function linearPart(L: TimeOperator, words: number, t: number): LinearMap {
  const [u, image, offset] = [0, 1, 2].map(() => new Float64Array(words * L.size));
  L.apply(u, offset, t);
  return (x, out) => {
    for (let i = 0; i < x.length; i++) u[words * (i + 1) - 1] = x[i];
    L.apply(u, image, t);
    for (let i = 0, p = words - 1; i < x.length; i++, p += words) {
      out[i] = image[p] - offset[p];
      if (!Number.isFinite(out[i])) throw new Error(`the system gives ${image[p]} for unknown ${i}; check its apply`);
    }
  };
}

/**
 * D^-1 A D, where D shrinks the rows that are longer than the spectral radius. In a wave equation those are the rows of
 * the velocity, and the Euclidean norm becomes much like the energy.
 */
function balanced(A: LinearMap, noise: () => Float64Array): LinearMap {
  const x = noise();
  const y = x.slice();
  // The radius is taken over two products, because a wave operator swaps the large and the small components.
  let radius = 0;
  for (let k = 0; k < 3; k++) {
    A(x, y);
    const first = normalize(y);
    A(y, x);
    radius = Math.sqrt(first * normalize(x));
  }
  if (radius === 0) return A;
  const samples = 8;
  const scale = new Float64Array(x.length).fill(1);
  for (let k = 0; k < samples; k++) {
    A(noise(), y);
    for (let i = 0; i < y.length; i++) scale[i] += (y[i] / radius) ** 2 / samples;
  }
  for (let i = 0; i < y.length; i++) scale[i] = Math.sqrt(scale[i]);
  return (v, out) => {
    for (let i = 0; i < x.length; i++) x[i] = scale[i] * v[i];
    A(x, out);
    for (let i = 0; i < x.length; i++) out[i] /= scale[i];
  };
}

/** Whether 1, 2, 4, ..., 128 steps of u' = H u magnify not much more than steps an eighth as long do. */
function staysBounded(H: Matrix, order: number, dt: number): boolean {
  const identity = Matrix.eye(H.rows);
  let [coarse, fine] = [dt, dt / 8].map((step) => {
    let R = identity;
    for (let j = order; j >= 1; j--)
      R = H.mmul(R)
        .mul(step / j)
        .add(identity);
    return R;
  });
  for (let k = 0; k < 3; k++) fine = fine.mmul(fine);
  for (let k = 0; k < 8; k++) {
    if (coarse.norm() > TRANSIENT_GROWTH * Math.max(fine.norm(), Math.sqrt(H.rows))) return false;
    [coarse, fine] = [coarse.mmul(coarse), fine.mmul(fine)];
  }
  return true;
}

/**
 * The largest stable step of a method of this order; or, if the `wanted` step is clearly stable, a rough value above it.
 *
 * Arnoldi's process reduces the balanced operator to a small matrix, whose eigenvalues and powers both limit the step.
 * The powers matter for an operator far from normal. Steps that are a little too long then bring out the modes which
 * set the limit, and the process starts again from those until the limit settles.
 */
export function stableStep(
  L: TimeOperator,
  words: number,
  order: number,
  { start = 0, duration, wanted = Infinity }: { start?: number; duration?: number; wanted?: number },
): number {
  if (L.eigenvalues) return stepForEigenvalues(L.eigenvalues(), order, duration);
  const random = randomNumbers(1);
  const noise = (): Float64Array => new Float64Array(L.size).map(() => Math.sqrt(12) * (random() - 0.5));
  const A = balanced(linearPart(L, words, start), noise);
  const advance = stepperOf(DOUBLE, { size: L.size, apply: A }, [], "taylor", order);
  const x = noise();
  let limit = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const H = arnoldi(A, x, Math.min(KRYLOV_DIMENSION, L.size));
    const entries = Float64Array.from(H.to1DArray().flatMap((entry) => [entry, 0]));
    const ritzValues = complexEigenvalues(entries, H.rows);
    const previous = limit;
    limit = Math.min(limit, stepForEigenvalues(ritzValues, order, duration));
    if (limit === Infinity) break;
    const isBounded = (dt: number): boolean => staysBounded(H, order, dt);
    const clearly = wanted / (CLEARLY_STABLE[round] ?? 0);
    if (clearly < limit && isBounded(clearly)) break;
    if (!isBounded(limit)) limit = lastGood(isBounded, 0, limit, 11);
    if (L.size <= KRYLOV_DIMENSION) break;
    if (round > 1 && limit > 0.999 * previous) break;
    for (let k = 0; k < Math.ceil((30 * Math.min(round + 1, 3)) / order); k++) {
      advance(x, 0, 1.3 * limit);
      normalize(x);
    }
  }
  return L.size <= KRYLOV_DIMENSION ? limit : (1 - MARGIN) * limit;
}

/**
 * The largest step at which a method is stable for u' = L u. It is estimated from products with L, unless the system
 * supplies its eigenvalues.
 *
 * @example largestStableStep(L, { method: "ssp-rk3" }) / h // the CFL number
 */
export function largestStableStep(system: TimeSystem, options: StabilityOptions = {}): number {
  requireOptions(options, ["method", "order", "time", "precision"]);
  const { method = "rk4", order, time, precision = "double" } = options;
  if (time !== undefined) requirePositive("the time", time);
  const math = arithmeticOf(precision);
  return stableStep(operatorIn(math, system), math.words, orderOf(method, order), { duration: time });
}
