import FFT from "fft.js";

/** Replaces complex numbers, stored as re, im, re, im, ..., by X_k = sum_j x_j exp(-2 pi i j k / n). */
type Transform = (x: Float64Array) => void;

/** x = x times y, entry by entry, for the complex numbers that y has. */
function multiplyBy(x: Float64Array, y: Float64Array): void {
  for (let p = 0; p < y.length; p += 2) {
    const re = x[p] * y[p] - x[p + 1] * y[p + 1];
    x[p + 1] = x[p] * y[p + 1] + x[p + 1] * y[p];
    x[p] = re;
  }
}

/** Bluestein's method: since 2 j k = j^2 + k^2 - (k - j)^2, any transform is a convolution, which may be padded. */
function chirpTransform(n: number): Transform {
  const padded = 2 ** Math.ceil(Math.log2(2 * n));
  const fft = new FFT(padded);
  const [kernel, work, spectrum] = [0, 1, 2].map(() => new Float64Array(2 * padded));
  const chirp = new Float64Array(2 * n);
  for (let j = 0; j < n; j++) {
    const angle = (Math.PI * ((j * j) % (2 * n))) / n;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * j);
    for (const place of [j, (padded - j) % padded]) work.set([Math.cos(angle), Math.sin(angle)], 2 * place);
  }
  fft.transform(kernel, work);
  return (x) => {
    work.fill(0).set(x);
    multiplyBy(work, chirp);
    fft.transform(spectrum, work);
    multiplyBy(spectrum, kernel);
    fft.inverseTransform(work, spectrum);
    multiplyBy(work, chirp);
    for (let p = 0; p < x.length; p++) x[p] = work[p];
  };
}

function transformOf(n: number): Transform {
  if (n === 1) return () => {};
  if ((n & (n - 1)) !== 0) return chirpTransform(n);
  const fft = new FFT(n);
  const copy = new Float64Array(2 * n);
  return (x) => {
    copy.set(x);
    fft.transform(x, copy);
  };
}

/**
 * The discrete Fourier transform, in place, of a grid of any `counts` whose points hold `width` complex numbers each.
 * A point's numbers lie together, and the first axis runs fastest. The inverse divides by the number of points.
 */
export function fourierTransform(data: Float64Array, counts: readonly number[], width: number, inverse = false): void {
  // The inverse is the transform of the conjugate, conjugated.
  const sign = inverse ? -1 : 1;
  let stride = 2 * width;
  for (const n of counts) {
    const transform = transformOf(n);
    const line = new Float64Array(2 * n);
    const scale = inverse ? 1 / n : 1;
    for (let slab = 0; slab < data.length; slab += n * stride) {
      for (let first = slab; first < slab + stride; first += 2) {
        for (let j = 0, p = first; j < n; j++, p += stride) {
          line[2 * j] = data[p];
          line[2 * j + 1] = sign * data[p + 1];
        }
        transform(line);
        for (let j = 0, p = first; j < n; j++, p += stride) {
          data[p] = scale * line[2 * j];
          data[p + 1] = sign * scale * line[2 * j + 1];
        }
      }
    }
    stride *= n;
  }
}

/**
 * The sine transform X_k = sum_j x_j sin(pi j k / n), in place, along both axes of a grid of (nx + 1) by (ny + 1) real
 * numbers with x running fastest. The rim is neither read nor written. Applied twice, it multiplies by nx ny / 4.
 */
export function sineTransform(data: Float64Array, nx: number, ny: number): void {
  const axes = [
    { n: nx, step: 1, lines: ny, lineStep: nx + 1 },
    { n: ny, step: nx + 1, lines: nx, lineStep: 1 },
  ];
  for (const { n, step, lines, lineStep } of axes) {
    const transform = transformOf(2 * n);
    const odd = new Float64Array(4 * n);
    // The odd extension of x has the Fourier transform -2i X, so two lines go through at once, as x + iy.
    for (let line = 1; line < lines; line += 2) {
      const isPair = line + 1 < lines;
      odd.fill(0);
      for (let j = 1, p = line * lineStep + step; j < n; j++, p += step) {
        odd[2 * j] = data[p];
        odd[2 * j + 1] = isPair ? data[p + lineStep] : 0;
        odd[4 * n - 2 * j] = -odd[2 * j];
        odd[4 * n - 2 * j + 1] = -odd[2 * j + 1];
      }
      transform(odd);
      for (let k = 1, p = line * lineStep + step; k < n; k++, p += step) {
        data[p] = -odd[2 * k + 1] / 2;
        if (isPair) data[p + lineStep] = odd[2 * k] / 2;
      }
    }
  }
}
