/** The table's steps in a full turn. */
const STEPS = 1024;

/** One step, in three parts. The first two have 33 bits, so that their products with a count below 2^20 are exact. */
const STEP_HIGH = 1.5707963267341256 / 256;
const STEP_MIDDLE = 6.077100506303966e-11 / 256;
const STEP_LOW = 2.0222662487959506e-21 / 256;

/** Adding and subtracting this rounds a double to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

/** The sine of each step, and of a quarter turn more. The first quadrant gives all, so the zeros are exact. */
const SINES = Float64Array.from({ length: 1.25 * STEPS }, (_, k) => {
  const steps = Math.min(k % 512, 512 - (k % 512));
  const angle = steps * STEP_HIGH;
  return (k & 512 ? -1 : 1) * (Math.sin(angle) + Math.cos(angle) * steps * STEP_MIDDLE);
});

/**
 * Replaces the angle in `pair[0]` by its sine, and writes its cosine to `pair[1]`, within two units in the last place.
 * Both come from the nearest step of a table and a short Taylor series for the rest, at a fraction of the cost of one
 * call of `Math.sin`. Passing them in an array keeps the call from allocating.
 */
export function sinCos(pair: Float64Array): void {
  const angle = pair[0];
  if (!(Math.abs(angle) < 6000)) {
    pair[0] = Math.sin(angle);
    pair[1] = Math.cos(angle);
    return;
  }
  const steps = angle * (STEPS / 2 / Math.PI) + ROUNDER - ROUNDER;
  const r = angle - steps * STEP_HIGH - steps * STEP_MIDDLE - steps * STEP_LOW;
  const r2 = r * r;
  const sinRest = r + r * r2 * (-1 / 6 + r2 * (1 / 120));
  const cosRestLessOne = r2 * (-1 / 2 + r2 * (1 / 24));
  const k = steps & (STEPS - 1);
  const sin = SINES[k];
  const cos = SINES[k + STEPS / 4];
  pair[0] = sin + (cos * sinRest + sin * cosRestLessOne);
  pair[1] = cos + (cos * cosRestLessOne - sin * sinRest);
}
