const LARGEST_DENOMINATOR = 100_000;

/** Far above the round-off in a stencil, and too small for a fraction within the limit to be met by chance often. */
const TOLERANCE = 2e-13;

/** The denominator of the first convergent of x's continued fraction that equals x to `tolerance`. */
function denominatorOf(x: number, tolerance: number): number {
  let [previous, denominator, rest] = [0, 1, x - Math.floor(x)];
  while (denominator <= LARGEST_DENOMINATOR && Math.abs(x - Math.round(x * denominator) / denominator) > tolerance) {
    const term = Math.floor(1 / rest);
    [previous, denominator, rest] = [denominator, term * denominator + previous, 1 / rest - term];
  }
  return denominator;
}

/** The least whole number, up to 100 000, that makes all of `values` whole when they are multiplied by it, if there is one. */
export function commonDenominator(values: readonly number[]): number | undefined {
  if (!values.every(Number.isFinite)) return undefined;
  const tolerance = TOLERANCE * Math.max(1, ...values.map(Math.abs));
  let common = 1;
  for (const value of values) {
    common *= denominatorOf(value * common, tolerance * common);
    if (!(common <= LARGEST_DENOMINATOR)) return undefined;
  }
  return common;
}
