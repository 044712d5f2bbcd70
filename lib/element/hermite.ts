// The shape functions of C1 splines along one axis, on [-1, 1]: Hermite's four cubics, then the Jacobi bubbles.
import { legendre } from "../numeric/legendre";

/** A value with its first and second derivative. */
export type Jet1 = readonly [number, number, number];

/** The bubble J_p, p ≥ 4: its second derivative is P_(p-2), and it vanishes with its slope at both ends. */
function bubble(p: number, s: number): Jet1 {
  const P = (n: number): number => legendre(n, s).value;
  const value = (P(p) - P(p - 2)) / (2 * p - 1) - (P(p - 2) - P(p - 4)) / (2 * p - 5);
  return [value / (2 * p - 3), (P(p - 1) - P(p - 3)) / (2 * p - 3), P(p - 2)];
}

/**
 * The `degree` + 1 shape functions of an interval of length `h` at s in [-1, 1], with their derivatives in x. In order:
 * the value and the slope at the left end, the bubbles J_4 to J_degree, the value and the slope at the right end.
 */
export function hermiteShapes(degree: number, s: number, h: number): Jet1[] {
  const half = h / 2;
  const [left, right] = [1 - s, 1 + s];
  const times = (factor: number, [value, first, second]: Jet1): Jet1 => [
    factor * value,
    (factor * first) / half,
    (factor * second) / half / half,
  ];
  return [
    times(1 / 4, [(2 + s) * left * left, -3 * left * right, 6 * s]),
    times(half / 4, [right * left * left, -left * (3 * s + 1), 6 * s - 2]),
    ...Array.from({ length: degree - 3 }, (_, i) => times(1, bubble(4 + i, s))),
    times(1 / 4, [(2 - s) * right * right, 3 * left * right, -6 * s]),
    times(half / 4, [-left * right * right, right * (3 * s - 1), 6 * s + 2]),
  ];
}
