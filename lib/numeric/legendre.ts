import { choose, requireInteger } from "./checks";

/** The Legendre polynomial P_n on [-1, 1] and its derivative at `x`. */
export function legendre(n: number, x: number): { value: number; derivative: number } {
  requireInteger("the degree of a Legendre polynomial", n, 0);
  let [previous, value, derivative] = [0, 1, 0];
  for (let k = 1; k <= n; k++) {
    derivative = k * value + x * derivative;
    [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  }
  return { value, derivative };
}

/** Newton's method from `x`, where `step(x)` is f(x) / f'(x). */
function newton(x: number, step: (x: number) => number): number {
  for (let iteration = 0; iteration < 100; iteration++) {
    const change = step(x);
    x -= change;
    if (Math.abs(change) < 1e-15) return x;
  }
  throw new Error(`Newton's method did not settle on a root near ${x}`);
}

/** The `n` Gauss points in (-1, 1), in increasing order: the zeros of P_n. */
export function gaussPoints(n: number): number[] {
  requireInteger("the number of Gauss points", n, 1);
  return Array.from({ length: n }, (_, i) =>
    newton(Math.sin((Math.PI * (2 * i + 1 - n)) / (2 * n + 1)), (x) => {
      const { value, derivative } = legendre(n, x);
      return value / derivative;
    }),
  );
}

/** The `n` Lobatto points in [-1, 1], in increasing order: both ends and the zeros of P'_(n-1). */
export function lobattoPoints(n: number): number[] {
  requireInteger("the number of Lobatto points", n, 2);
  const k = n - 1;
  // By Legendre's equation, (1 - x²) P'_k has the derivative -k (k + 1) P_k.
  return Array.from({ length: n }, (_, i) =>
    newton(Math.sin((Math.PI * (2 * i - k)) / (2 * k)), (x) => {
      const { value, derivative } = legendre(k, x);
      return ((x * x - 1) * derivative) / (k * n * value);
    }),
  );
}

/**
 * The `n` Radau points in [-1, 1], in increasing order. The right ones are the zeros of P_n - P_(n-1) and end at 1; the
 * left ones are their mirror images.
 */
export function radauPoints(n: number, end: "right" | "left" = "right"): number[] {
  requireInteger("the number of Radau points", n, 1);
  const mirrored = choose("end", end, { right: false, left: true });
  const inner = Array.from({ length: n - 1 }, (_, i) =>
    newton(Math.cos((Math.PI * (4 * (n - i) - 3)) / (4 * n)), (x) => {
      const [high, low] = [legendre(n, x), legendre(n - 1, x)];
      return (high.value - low.value) / (high.derivative - low.derivative);
    }),
  );
  const points = [...inner, 1];
  return mirrored ? points.map((x) => -x).reverse() : points;
}

/**
 * The `n` Jacobi points in (-1, 1), in increasing order: the zeros of P''_(n+2), which is the Jacobi polynomial with the
 * weight (1 - x²)². A C1 spline of degree n + 3 is most accurate there.
 */
export function jacobiPoints(n: number): number[] {
  requireInteger("the number of Jacobi points", n, 0);
  const k = n + 2;
  const extrema = lobattoPoints(k + 1).slice(1, -1);
  // By Legendre's equation, (1 - x²) P''_k = 2x P'_k - k (k + 1) P_k, and (1 - x²) P'''_k = 4x P''_k - (k (k + 1) - 2) P'_k.
  return Array.from({ length: n }, (_, i) =>
    newton((extrema[i] + extrema[i + 1]) / 2, (x) => {
      const { value, derivative } = legendre(k, x);
      const second = (2 * x * derivative - k * (k + 1) * value) / (1 - x * x);
      return ((1 - x * x) * second) / (4 * x * second - (k * (k + 1) - 2) * derivative);
    }),
  );
}
