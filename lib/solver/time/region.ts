import type { Complex } from "../../numeric/complex";

/** What one step of a method of this order multiplies a mode by: R(z) = 1 + z + ... + z^order / order!, at z = Δt λ. */
function amplification(order: number, z: Complex): Complex {
  let re = 1;
  let im = 0;
  for (let j = order; j >= 1; j--) {
    const next = 1 + (z.re * re - z.im * im) / j;
    im = (z.re * im + z.im * re) / j;
    re = next;
  }
  return { re, im };
}

/**
 * The closed boundary of the part of the region |R(z)| <= 1 that touches the origin. Newton's method follows
 * R(z) = exp(iφ) from z = 0 until it is back there; R' is the R of the order below.
 */
export function regionBoundary(order: number): Complex[] {
  const perTurn = 96;
  const points: Complex[] = [{ re: 0, im: 0 }];
  for (let k = 1; k <= order * perTurn; k++) {
    const angle = (2 * Math.PI * k) / perTurn;
    const z = { ...points[k - 1] };
    for (let iteration = 0; iteration < 8; iteration++) {
      const [R, slope] = [amplification(order, z), amplification(order - 1, z)];
      const [x, y] = [R.re - Math.cos(angle), R.im - Math.sin(angle)];
      const size = slope.re ** 2 + slope.im ** 2;
      z.re -= (x * slope.re + y * slope.im) / size;
      z.im -= (y * slope.re - x * slope.im) / size;
    }
    points.push(z);
    if (Math.hypot(z.re, z.im) < 1e-6) break;
  }
  return points;
}

/** The point between `good` and `bad` where `holds` stops holding, from the good side. */
export function lastGood(holds: (value: number) => boolean, good: number, bad: number, halvings: number): number {
  for (let k = 0; k < halvings; k++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/**
 * Some orders (1, 2, 5, 6, 9, 10, ...) let a mode on the imaginary axis grow at any step, however slowly. A step counts
 * as stable if no mode gains more than this share in it, nor doubles in the whole run.
 */
const SLOW_GROWTH = 1e-4;

/** The step up to which the modes with these eigenvalues are all stable, in a run of this `duration` if it is known. */
export function stepForEigenvalues(eigenvalues: readonly Complex[], order: number, duration?: number): number {
  if (!(eigenvalues?.length > 0)) throw new TypeError("the eigenvalues must be a list of one or more { re, im }");
  let limit = Infinity;
  const bySize = eigenvalues.map(({ re, im }) => {
    if (!Number.isFinite(re + im)) throw new RangeError(`an eigenvalue is { re: ${re}, im: ${im} }; it must be finite`);
    // A mode that grows in the equation itself is no fault of the method: it is held to the limit of its mirror image.
    return { re: -Math.abs(re), im, size: Math.hypot(re, im) };
  });
  for (const { re, im, size } of bySize.sort((a, b) => b.size - a.size)) {
    if (size === 0) break;
    const isStable = (dt: number): boolean => {
      const R = amplification(order, { re: dt * re, im: dt * im });
      const allowed = Math.min(SLOW_GROWTH, duration ? (Math.LN2 * dt) / duration : Infinity);
      return Math.sqrt(R.re ** 2 + R.im ** 2) <= 1 + allowed + 4 * Number.EPSILON;
    };
    // The ray may leave the region and enter it again, so it is walked from the origin.
    const stride = 0.1 / size;
    let good = 0;
    while (good < limit && isStable(good + stride)) good += stride;
    if (good < limit) limit = Math.min(limit, lastGood(isStable, good, good + stride, 40));
  }
  return limit;
}
