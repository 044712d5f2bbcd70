/** π/2 in three parts. The first two have 33 bits, so that their products with a count below 2^20 are exact. */
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_MIDDLE = 6.077100506303966e-11;
const HALF_PI_LOW = 2.0222662487959506e-21;

/** Adding and subtracting this rounds a double to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

/**
 * Replaces the angle in `pair[0]` by its sine, and writes its cosine to `pair[1]`, within two units in the last place.
 * The two share one reduction to [-π/4, π/4] and cost less than one call of `Math.sin`; passing them in an array keeps
 * the call from allocating.
 */
export function sinCos(pair: Float64Array): void {
  const angle = pair[0];
  if (!(Math.abs(angle) < 1e6)) {
    pair[0] = Math.sin(angle);
    pair[1] = Math.cos(angle);
    return;
  }
  const turns = angle * (2 / Math.PI) + ROUNDER - ROUNDER;
  const r = angle - turns * HALF_PI_HIGH - turns * HALF_PI_MIDDLE - turns * HALF_PI_LOW;
  const r2 = r * r;
  const r4 = r2 * r2;
  const r8 = r4 * r4;
  // Taylor series, grouped in pairs of terms that the processor can work on at once.
  const sinLow = -1 / 6 + r2 * (1 / 120) + r4 * (-1 / 5040 + r2 * (1 / 362880));
  const sinHigh = -1 / 39916800 + r2 * (1 / 6227020800) + r4 * (-1 / 1307674368000);
  const cosLow = -1 / 2 + r2 * (1 / 24) + r4 * (-1 / 720 + r2 * (1 / 40320));
  const cosHigh = -1 / 3628800 + r2 * (1 / 479001600) + r4 * (-1 / 87178291200 + r2 * (1 / 20922789888000));
  const sin = r + r * r2 * (sinLow + r8 * sinHigh);
  const cos = 1 + r2 * (cosLow + r8 * cosHigh);
  const quadrant = turns | 0;
  const sign = 1 - (quadrant & 2);
  pair[0] = sign * (quadrant & 1 ? cos : sin);
  pair[1] = sign * (quadrant & 1 ? -sin : cos);
}
