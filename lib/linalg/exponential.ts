import { balance, rowNorm } from "./complex-matrix";
import { Heap } from "./wasm/heap";

/** Up to this norm, the Taylor polynomial of degree 16 is the exponential to round-off. */
const TAYLOR_REACH = 0.78;
const INVERSE_FACTORIALS = [1];
for (let j = 1; j <= 16; j++) INVERSE_FACTORIALS[j] = INVERSE_FACTORIALS[j - 1] / j;

/**
 * Exponentials of small complex matrices of one even size, by scaling and squaring, with no allocation. What is squared
 * is exp(X) - I, so that the slow modes of a stiff matrix are not rounded away against the identity.
 */
export class Exponential {
  /** The home of the six matrices. */
  private readonly heap: Heap;
  /** X, X^2, X^3 and X^4. */
  private readonly powers: Float64Array[];
  private excess: Float64Array;
  private spare: Float64Array;
  private readonly scales: Float64Array;
  private readonly before: Float64Array;
  /** The last few squarings cost more than applying their matrix this many times. */
  private repeats = 1;

  constructor(private readonly n: number) {
    const length = 2 * n * n;
    this.heap = new Heap(6 * 8 * length);
    [this.excess, this.spare, ...this.powers] = Array.from({ length: 6 }, (_, k) =>
      this.heap.doublesAt(8 * length * k, length),
    );
    this.scales = new Float64Array(n);
    this.before = new Float64Array(2 * n);
  }

  /** Makes this exp(t A). */
  set(A: Float64Array, t: number): void {
    const { n, powers } = this;
    const X = powers[0];
    for (let p = 0; p < X.length; p++) X[p] = t * A[p];
    balance(X, n, this.scales);
    const halvings = Math.max(0, Math.ceil(Math.log2(rowNorm(X, n) / TAYLOR_REACH)));
    if (!Number.isFinite(halvings)) throw new RangeError(`the matrix times ${t} overflows; rescale the problem`);
    const shrink = 2 ** -halvings;
    for (let p = 0; p < X.length; p++) X[p] *= shrink;
    for (let j = 1; j < 4; j++) this.addProduct(powers[j - 1], X, powers[j].fill(0));

    // Paterson and Stockmeyer: Horner's rule in X^4, whose coefficients are combinations of X to X^4.
    const X2 = powers[1],
      X3 = powers[2],
      X4 = powers[3];
    for (let j = 12; j >= 0; j -= 4) {
      const next = this.spare;
      const a = INVERSE_FACTORIALS[j + 1],
        b = INVERSE_FACTORIALS[j + 2],
        c = INVERSE_FACTORIALS[j + 3],
        d = INVERSE_FACTORIALS[j + 4];
      for (let p = 0; p < X.length; p++) next[p] = a * X[p] + b * X2[p] + c * X3[p] + d * X4[p];
      if (j < 12) this.addProduct(X4, this.excess, next);
      this.swap();
    }
    const spared = Math.min(halvings, Math.floor(Math.log2(n / 2)));
    this.repeats = 2 ** spared;
    for (let k = spared; k < halvings; k++) {
      // (I + E)^2 = I + 2 E + E^2
      const { excess, spare } = this;
      for (let p = 0; p < X.length; p++) spare[p] = 2 * excess[p];
      this.addProduct(excess, excess, spare);
      this.swap();
    }
  }

  /** Multiplies the complex vector `x` by the exponential, in place. */
  applyTo(x: Float64Array): void {
    const { excess, scales, before } = this;
    for (let i = 0; i < x.length; i++) x[i] /= scales[i >> 1];
    for (let k = 0; k < this.repeats; k++) {
      before.set(x);
      for (let i = 0, p = 0; i < x.length; i += 2) {
        let re = 0;
        let im = 0;
        for (let j = 0; j < x.length; j += 2, p += 2) {
          re += excess[p] * before[j] - excess[p + 1] * before[j + 1];
          im += excess[p] * before[j + 1] + excess[p + 1] * before[j];
        }
        x[i] += re;
        x[i + 1] += im;
      }
    }
    for (let i = 0; i < x.length; i++) x[i] *= scales[i >> 1];
  }

  /** C = C + A B, for three of the six matrices. */
  private addProduct(A: Float64Array, B: Float64Array, C: Float64Array): void {
    this.heap.kernels.addComplexProduct(A.byteOffset, B.byteOffset, C.byteOffset, this.n);
  }

  private swap(): void {
    const { excess } = this;
    this.excess = this.spare;
    this.spare = excess;
  }
}
