import { type Circulant, forEachWavenumber, requireCirculant } from "../../linalg/circulant";
import { Exponential } from "../../linalg/exponential";
import { requireMemory } from "../../linalg/memory";
import { fourierTransform } from "../../numeric/fourier";
import { DOUBLE } from "../../numeric/precision/arithmetic";
import { reportProgress } from "../../numeric/progress";
import type { Evolution } from "./evolve";
import { requireFinite, requireOptions, snapshotTimes } from "./run";
import { type HarmonicForcing, harmonicIn, scalarIn, vectorIn } from "./system";

/** The settings of `evolveExactly`. */
export interface ExactEvolutionOptions {
  /** The final time. */
  time: number;
  /** The time of the initial data; 0 by default. */
  start?: number;
  /** The g(t) in u' = L u + g(t), as sines and cosines of one frequency or of several. */
  forcing?: HarmonicForcing | readonly HarmonicForcing[];
  /** Times at which to keep the solution, or the number of evenly spaced ones from the start to the end. */
  snapshots?: number | readonly number[];
}

/** The Fourier coefficients of a vector: a block of complex numbers for each wavenumber. */
class Coefficients {
  readonly values: Float64Array;
  private readonly width: number;
  private readonly largest: number;

  constructor(L: Circulant, vector: Float64Array) {
    this.width = 2 * L.blockSize;
    this.values = new Float64Array(2 * L.size);
    for (let cell = 0, p = 0; cell < L.cellCount; cell++) {
      for (let m = 0; m < L.blockSize; m++, p += 2) this.values[p] = vector[L.indexOf(cell, m)];
    }
    const isZero = vector.every((value) => value === 0);
    if (!isZero) fourierTransform(this.values, L.cells, L.blockSize);
    this.largest = this.largestIn(0, this.values.length);
  }

  /** The largest number of a wavenumber's block, or 0 if the block is no more than the round-off of the transform. */
  sizeAt(index: number): number {
    const size = this.largestIn(this.width * index, this.width * (index + 1));
    return size <= Number.EPSILON * this.largest ? 0 : size;
  }

  private largestIn(from: number, to: number): number {
    let most = 0;
    for (let p = from; p < to; p++) most = Math.max(most, Math.abs(this.values[p]));
    return most;
  }
}

/** The real vector that has these coefficients, which are destroyed. */
function synthesize(L: Circulant, coefficients: Float64Array): Float64Array {
  fourierTransform(coefficients, L.cells, L.blockSize, true);
  const u = new Float64Array(L.size);
  for (let cell = 0, p = 0; cell < L.cellCount; cell++) {
    for (let m = 0; m < L.blockSize; m++, p += 2) u[L.indexOf(cell, m)] = coefficients[p];
  }
  return u;
}

/**
 * Solves u' = L u + g(t) for a block-circulant L with no error in time, however stiff it is: by a Fourier transform and
 * one small matrix exponential for each wavenumber.
 *
 * @example evolveExactly(circulant(L, { cells: 100 }), u0, { time: 1 }).u
 */
export function evolveExactly(
  L: Circulant,
  initial: ArrayLike<number>,
  options: ExactEvolutionOptions,
): Omit<Evolution, "step" | "steps"> {
  requireCirculant(L);
  requireOptions(options, ["time", "start", "forcing", "snapshots"]);
  const start = scalarIn(DOUBLE, "the start", options.start ?? 0);
  const time = scalarIn(DOUBLE, "the time", options.time);
  const times = [...snapshotTimes(options.snapshots, start, time), time];
  const terms = [options.forcing ?? []].flat();
  requireMemory(
    24 * L.size * (times.length + 1 + 2 * terms.length),
    "the evolution",
    "ask for fewer snapshots or cells",
  );
  const data = new Coefficients(L, vectorIn(DOUBLE, "the initial vector", initial, L.size));
  const forcing = terms.map((term) => {
    const { frequency, cos, sin } = harmonicIn(DOUBLE, term, L.size);
    return { frequency, cos: new Coefficients(L, cos), sin: new Coefficients(L, sin) };
  });

  // Each frequency adds the unknowns cos ωt and sin ωt, which makes the system autonomous and resonance harmless.
  const { blockSize } = L;
  const n = blockSize + (blockSize % 2) + 2 * forcing.length;
  const [A, x, exponential] = [new Float64Array(2 * n * n), new Float64Array(2 * n), new Exponential(n)];
  const results = times.map(() => new Float64Array(2 * L.size));
  const sameInterval = 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(time));
  forEachWavenumber(L.cells, (index, mirror, thetaX, thetaY) => {
    const first = 2 * blockSize * index;
    let isPresent = data.sizeAt(index) > 0;
    A.fill(0);
    x.fill(0);
    for (let k = 0; k < forcing.length; k++) {
      const { frequency, cos, sin } = forcing[k];
      // The size of the forcing goes into the two unknowns, so that it does not add to the norm of the matrix.
      const size = Math.max(cos.sizeAt(index), sin.sizeAt(index)) * (time - start);
      if (size === 0) continue;
      isPresent = true;
      const c = blockSize + 2 * k;
      for (let p = 0; p < 2 * blockSize; p++) {
        const place = 2 * (n * (p >> 1) + c) + (p & 1);
        A[place] = cos.values[first + p] / size;
        A[place + 2] = sin.values[first + p] / size;
      }
      A[2 * (n * c + c + 1)] = -frequency;
      A[2 * (n * (c + 1) + c)] = frequency;
      x[2 * c] = size * Math.cos(frequency * start);
      x[2 * c + 2] = size * Math.sin(frequency * start);
    }
    if (!isPresent) return;
    L.addSymbol(thetaX, thetaY, A, n);
    for (let p = 0; p < 2 * blockSize; p++) x[p] = data.values[first + p];
    for (let k = 0, prepared = NaN; k < times.length; k++) {
      const interval = times[k] - (k > 0 ? times[k - 1] : start);
      if (interval > 0 && !(Math.abs(interval - prepared) <= sameInterval)) {
        exponential.set(A, interval);
        prepared = interval;
      }
      if (interval > 0) exponential.applyTo(x);
      // Real data have the conjugate coefficients at the opposite wavenumber.
      for (let p = 0; p < 2 * blockSize; p++) {
        results[k][2 * blockSize * mirror + p] = p & 1 ? -x[p] : x[p];
        results[k][first + p] = x[p];
      }
    }
    reportProgress("Wavenumbers", Math.min((2 * index) / L.cellCount, 0.99));
  });
  reportProgress("Wavenumbers", 1);

  const states = results.map((coefficients, k) => ({ time: times[k], u: synthesize(L, coefficients) }));
  for (const state of states) requireFinite(state.u, 1, state.time, "the operator has modes that grow too fast");
  return { ...states[states.length - 1], snapshots: states.slice(0, -1) };
}
