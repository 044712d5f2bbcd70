import type { Complex } from "../../numeric/complex";

/** What one step of a method of this order multiplies the size of a mode by: |1 + z + ... + z^order / order!|. */
export function amplification(order: number, re: number, im: number): number {
  let x = 1;
  let y = 0;
  for (let j = order; j >= 1; j--) {
    const next = 1 + (re * x - im * y) / j;
    y = (re * y + im * x) / j;
    x = next;
  }
  return Math.sqrt(x * x + y * y);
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
  let limit = Infinity;
  const bySize = eigenvalues.map(({ re, im }) => {
    if (!Number.isFinite(re + im)) throw new RangeError(`an eigenvalue is { re: ${re}, im: ${im} }; it must be finite`);
    // A mode that grows in the equation itself is no fault of the method: it is held to the limit of its mirror image.
    return { re: -Math.abs(re), im, size: Math.hypot(re, im) };
  });
  for (const { re, im, size } of bySize.sort((a, b) => b.size - a.size)) {
    if (size === 0) break;
    const isStable = (dt: number): boolean =>
      amplification(order, dt * re, dt * im) <=
      1 + 1e-15 + Math.min(SLOW_GROWTH, duration ? (Math.LN2 * dt) / duration : Infinity);
    // The ray may leave the region and enter it again, so it is walked from the origin.
    const stride = 0.1 / size;
    let good = 0;
    while (good < limit && isStable(good + stride)) good += stride;
    if (good < limit) limit = Math.min(limit, lastGood(isStable, good, good + stride, 40));
  }
  return limit;
}
