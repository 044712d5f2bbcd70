import { requireInteger } from "./checks";

/**
 * `count` equally spaced numbers from `from` to `to`, both included.
 *
 * @example linspace(0, 1, 5) // [0, 0.25, 0.5, 0.75, 1]
 */
export function linspace(from: number, to: number, count: number): number[] {
  if (!(Number.isFinite(from) && Number.isFinite(to))) {
    throw new RangeError(`the ends must be finite numbers, not ${from} and ${to}`);
  }
  requireInteger("the number of points", count, 2);
  const steps = count - 1;
  return Array.from({ length: count }, (_, i) => (i === steps ? to : from + ((to - from) * i) / steps));
}

/**
 * The points [x, y] of a grid, row by row: x runs fastest. By default `ys` are the same as `xs`.
 *
 * @example valueError(uh, u, { norm: "max", at: gridPoints(linspace(0, 1, 5)) })
 */
export function gridPoints(xs: readonly number[], ys: readonly number[] = xs): number[][] {
  if (!(Array.isArray(xs) && Array.isArray(ys))) {
    throw new TypeError("gridPoints needs arrays of coordinates, as in gridPoints([0, 0.5, 1])");
  }
  return ys.flatMap((y) => xs.map((x) => [x, y]));
}
