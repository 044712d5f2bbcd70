import { solveDense } from "../numeric/dense";
import { writeLagrangeWeights } from "../numeric/interpolation";
import { quadrature } from "../numeric/quadrature";

/** The central B-spline of `order`: the convolution of so many copies of the indicator function of [-1/2, 1/2). */
function bSpline(order: number, x: number): number {
  const half = order / 2;
  if (x < -half || x >= half) return 0;
  if (order === 1) return 1;
  return ((half + x) * bSpline(order - 1, x + 0.5) + (half - x) * bSpline(order - 1, x - 0.5)) / (order - 1);
}

/**
 * K(x) = Σ c_γ ψ(x - γ), over an odd number of whole shifts γ round 0 of the B-spline ψ of `order`. The coefficients make
 * ∫ K q = q(0) for all polynomials q of degree below `splines`. Taking for q the Lagrange basis on the shifts keeps the
 * equations well conditioned.
 */
export function splineKernel(splines: number, order: number): (x: number) => number {
  const shifts = Float64Array.from({ length: splines }, (_, i) => i - (splines - 1) / 2);
  const { points, weights } = quadrature("interval", order + splines - 2);
  const [moments, basis] = [new Float64Array(splines * splines), new Float64Array(splines)];
  for (let piece = 0; piece < order; piece++) {
    weights.forEach((weight, q) => {
      const x = piece - order / 2 + points[q][0];
      const mass = weight * bSpline(order, x);
      shifts.forEach((shift, j) => {
        writeLagrangeWeights(shifts, x + shift, basis);
        for (let i = 0; i < splines; i++) moments[splines * i + j] += mass * basis[i];
      });
    });
  }
  const coefficients = shifts.map((shift) => +(shift === 0));
  solveDense(moments, splines, coefficients, 1);
  return (x) => coefficients.reduce((sum, c, j) => sum + c * bSpline(order, x - shifts[j]), 0);
}
