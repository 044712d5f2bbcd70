import { choose, requireInteger, requireKnownKeys } from "../../numeric/checks";
import { commonZeros, type TrianglePoint } from "../../numeric/exact/common-zeros";
import { Polynomial } from "../../numeric/exact/polynomial";
import { type ExactNumber, overOneDenominator } from "../../numeric/exact/rational";
import { type PeriodicCell, parsePair } from "./cell";
import { errorFunctions } from "./error-functions";

/** Which error is to gain an order, and for which solutions. */
export interface NaturalProblem {
  /** `laplace` (the default) asks for every harmonic solution, and `poisson` for every smooth one. */
  equation?: "laplace" | "poisson";
  /** The `value` (the default), the derivative `dx` or `dy`, or the derivative along a vector [x, y]. */
  quantity?: "value" | "dx" | "dy" | readonly ExactNumber[];
}

/** The settings of `naturalPoints`. */
export interface NaturalPointsOptions extends NaturalProblem {
  /** The triangle of the cell, from 0 (the default). */
  triangle?: number;
  /** Those of the `cell` (the default), or the triangle's `reference` coordinates, which the norms take as `at`. */
  coordinates?: "cell" | "reference";
}

function directionOf(quantity: NaturalProblem["quantity"] = "value"): bigint[] | undefined {
  if (typeof quantity === "string")
    return choose("quantity", quantity, { value: undefined, dx: [1n, 0n], dy: [0n, 1n] });
  const { numerators } = overOneDenominator(parsePair(quantity, "the direction"));
  if (!numerators.some(Boolean)) throw new RangeError("the direction of a derivative must not be [0, 0]");
  return numerators;
}

/** A piece of an error function, or its derivative, in the reference coordinates of its triangle. */
export function pulledBack(
  cell: PeriodicCell,
  psi: readonly Polynomial[],
  triangle: number,
  problem: NaturalProblem,
): Polynomial {
  const [piece, direction] = [psi[triangle], directionOf(problem.quantity)];
  const measured = direction
    ? piece.derivative("x").times(direction[0]).plus(piece.derivative("y").times(direction[1]))
    : piece;
  return measured.substitute(...cell.maps[triangle].forward);
}

/** Whether all error functions must vanish, and not only the two harmonic ones. */
export function isPoisson({ equation = "laplace" }: NaturalProblem): boolean {
  return choose("equation", equation, { laplace: false, poisson: true });
}

/** The common zeros of the harmonic pair, by the piece of `re` and the direction. Both equations start from them. */
const harmonicZeros = new WeakMap<Polynomial, Map<string, TrianglePoint[]>>();

/**
 * The points of one closed triangle where the error of Lagrange elements of `degree` gains an order with no recovery:
 * the common zeros of the error functions, sorted by y and then x. A derivative on an edge is that of this triangle.
 * Which points exist is decided exactly, and each coordinate is rounded once.
 *
 * @example naturalPoints(periodicCell("criss-cross"), 3, { quantity: "dx", triangle: 1 })
 */
export function naturalPoints(cell: PeriodicCell, degree: number, options: NaturalPointsOptions = {}): number[][] {
  requireKnownKeys("option", options, ["equation", "quantity", "triangle", "coordinates"]);
  const { triangle = 0, coordinates = "cell" } = options;
  const [poisson, key] = [isPoisson(options), `${directionOf(options.quantity)}`];
  const { re, im, monomials } = errorFunctions(cell, degree);
  requireInteger("the triangle", triangle, 0, cell.maps.length - 1);
  const reference = [Polynomial.linear(0n, 1n, 0n), Polynomial.linear(0n, 0n, 1n)];
  const axes = choose("coordinates", coordinates, { cell: [...cell.maps[triangle].forward], reference });
  const local = (psi: readonly Polynomial[]): Polynomial => pulledBack(cell, psi, triangle, options);

  // The leading terms are Re and Im of c (x + iy)^m, which share no factor. So no cell gives a common curve.
  const known = harmonicZeros.get(re[triangle]) ?? new Map<string, TrianglePoint[]>();
  const zeros = known.get(key) ?? commonZeros(local(re), local(im));
  harmonicZeros.set(re[triangle], known.set(key, zeros));

  const others = poisson ? monomials.map(local) : [];
  return zeros
    .filter((point) => point.solves(others))
    .map((point) => axes.map((axis) => point.evaluate(axis)))
    .sort((a, b) => a[1] - b[1] || a[0] - b[0]);
}
