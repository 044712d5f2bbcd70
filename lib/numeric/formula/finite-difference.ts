import { formatPoint } from "../checks";

type Point = [number, number, number];
type ScalarFunction = (x: number, y: number, z: number) => number;

const FIRST_STEP = 0.137;
const SHRINK = 1.7;
const STEPS = 36;
const EXTRAPOLATIONS = 6;

/** The central difference quotient along each of `axes` in turn, and the same sum of magnitudes. */
function quotient(f: ScalarFunction, point: Point, axes: readonly number[], h: number): [number, number] {
  if (axes.length === 0) {
    const value = f(...point);
    return [value, Math.abs(value)];
  }
  const [axis, ...rest] = axes;
  const ahead: Point = [...point];
  const behind: Point = [...point];
  ahead[axis] += h;
  behind[axis] -= h;
  const width = ahead[axis] - behind[axis];
  const [a, b] = [quotient(f, ahead, rest, h), quotient(f, behind, rest, h)];
  return [(a[0] - b[0]) / width, (a[1] + b[1]) / width];
}

/**
 * The derivative of a plain function along `axes` (`[0, 1]` is ∂²/∂x∂y), by Richardson extrapolation of central
 * differences. The step shrinks until round-off exceeds the best error estimate, so a singularity or the edge of the
 * function's domain nearby spoils only the early steps, which are then passed over.
 */
export function finiteDifference(f: ScalarFunction, axes: readonly number[], point: Point): number {
  let [best, bestError] = [NaN, Infinity];
  let previous: number[] = [];
  let scale = 0;
  for (let step = 0, h = FIRST_STEP; step < STEPS; step++, h /= SHRINK) {
    const [value, magnitude] = quotient(f, point, axes, h);
    const roundOff = Number.EPSILON * magnitude;
    if (roundOff >= bestError) break;
    if (Number.isFinite(magnitude)) scale ||= magnitude;
    const row = [value];
    for (let j = 1; j <= Math.min(previous.length, EXTRAPOLATIONS); j++) {
      row[j] = row[j - 1] + (row[j - 1] - previous[j - 1]) / (SHRINK ** (2 * j) - 1);
      const error = Math.abs(row[j] - previous[j - 1]) + roundOff;
      if (error < bestError) [best, bestError] = [row[j], error];
    }
    previous = row;
  }
  if (bestError <= 1e-6 * (Math.abs(best) + scale)) return best;
  throw new Error(
    `cannot differentiate the plain function at ${formatPoint(point)}, where it is not smooth or not defined on ` +
      "both sides; write it as a formula",
  );
}
