import { HIGHEST_DEGREE } from "../../element/lagrange";
import { requireInteger } from "../../numeric/checks";
import { solveExactly } from "../../numeric/exact/linear-system";
import { Polynomial } from "../../numeric/exact/polynomial";
import { abs, lcm } from "../../numeric/exact/rational";
import { multiply, power } from "../../numeric/exact/univariate";
import { PeriodicCell, type TriangleMap } from "./cell";
import { type ExactElement, exactElement, integral } from "./reference";

/**
 * The leading errors ψ of elements of degree n on a periodic mesh. Each is a list of polynomials, one for each
 * triangle of the cell.
 */
export interface ErrorFunctions {
  /** Entry j is ψ of x^(n+1-j) y^j, for j = 0, ..., n + 1. */
  readonly monomials: readonly (readonly Polynomial[])[];
  /** ψ of the harmonic polynomial Re (x + iy)^(n+1). */
  readonly re: readonly Polynomial[];
  /** ψ of Im (x + iy)^(n+1). */
  readonly im: readonly Polynomial[];
}

/** The matrix is factored as a dense one, which takes 8 bytes for each entry. */
const MOST_UNKNOWNS = 4000;

function sum(terms: Polynomial[]): Polynomial {
  return terms.reduce((a, b) => a.plus(b));
}

/** The unknown at each node of each triangle. Inner nodes come first, which keeps the factors sparse. */
function numberNodes(cell: PeriodicCell, { nodes }: ExactElement): number[][] {
  const places = cell.maps.map((_, triangle) => nodes.map((node) => cell.placeOf(triangle, node)));
  const inner = places.flatMap((row) => row.filter((_, k) => !nodes[k].includes(0)));
  const numbers = new Map([...new Set([...inner, ...places.flat()])].map((place, number) => [place, number]));
  if (numbers.size > MOST_UNKNOWNS) {
    throw new RangeError(
      `the cell has ${numbers.size} unknowns, and exact arithmetic takes ${MOST_UNKNOWNS}; use a lower degree or a smaller period`,
    );
  }
  return places.map((row) => row.map((place) => numbers.get(place) as number));
}

/** The terms of x^(n+1-j) y^j on a triangle in s^(n+1-k) t^k, by k, times the cell's denominator to the n + 1. */
function leadingTerms({ edges: [a, b] }: TriangleMap, n: number, j: number): bigint[] {
  const terms = multiply(power([a[0], b[0]], n + 1 - j), power([a[1], b[1]], j));
  return Array.from({ length: n + 2 }, (_, k) => terms[k] ?? 0n);
}

/** For each monomial Q, ρ - z on each triangle: ρ = Q - I_h Q, and z is its Ritz projection on the periodic space. */
function ritzErrors(cell: PeriodicCell, n: number): Polynomial[][] {
  const element = exactElement(n);
  const { nodes, basis, stiffness } = element;
  const unknowns = numberNodes(cell, element);
  // The last unknown is held at zero, which removes the constants.
  const size = unknowns.flat().reduce((a, b) => Math.max(a, b));
  const rows = Array.from({ length: size }, () => new Map<number, bigint>());
  const loads = Array.from({ length: n + 2 }, () => rows.map(() => 0n));
  const terms = loads.map((_, j) => cell.maps.map((map) => leadingTerms(map, n, j)));
  const common = lcm(cell.maps.map(({ determinant }) => abs(determinant)));

  cell.maps.forEach(({ edges: [a, b], determinant }, triangle) => {
    const metric = [b[0] ** 2n + b[1] ** 2n, -a[0] * b[0] - a[1] * b[1], a[0] ** 2n + a[1] ** 2n];
    const weights = metric.map((entry) => (entry * common) / abs(determinant));
    unknowns[triangle].forEach((row, v) => {
      if (row === size) return;
      const energy = basis.map((_, u) => weights.reduce((total, weight, m) => total + weight * stiffness[m][v][u], 0n));
      for (const [u, column] of unknowns[triangle].entries()) {
        if (column < size) rows[row].set(column, (rows[row].get(column) ?? 0n) + energy[u]);
      }
      for (const [j, load] of loads.entries()) {
        for (const [k, term] of terms[j][triangle].entries()) load[row] += term * energy[nodes.length + k];
      }
    });
  });

  const scale = lcm(basis.map(({ denominator }) => denominator));
  const whole = basis.map((u) => u.times(scale));
  return solveExactly(rows, loads).map(({ numerators, denominator }, j) =>
    unknowns.map((local, triangle) => {
      const weights = [...local.map((k) => -(numerators[k] ?? 0n)), ...terms[j][triangle].map((c) => c * denominator)];
      const total = Array.from({ length: n + 2 }, (_, row) => Array<bigint>(n + 2 - row).fill(0n));
      for (const [k, u] of whole.entries()) {
        for (const [l, row] of u.rows.entries())
          for (let i = 0; i < row.length; i++) total[l][i] += weights[k] * row[i];
      }
      return new Polynomial(total, scale * denominator * cell.denominator ** BigInt(n + 1));
    }),
  );
}

function withoutMean({ maps }: PeriodicCell, pieces: Polynomial[]): Polynomial[] {
  const areas = maps.map(({ determinant }) => abs(determinant));
  const total = sum(pieces.map((piece, triangle) => integral(piece).times(areas[triangle])));
  const shift = total.times(
    new Polynomial(
      [[-2n]],
      areas.reduce((a, b) => a + b),
    ),
  );
  return pieces.map((piece) => piece.plus(shift));
}

function derive(cell: PeriodicCell, n: number): ErrorFunctions {
  const monomials = ritzErrors(cell, n).map((pieces) =>
    withoutMean(cell, pieces).map((piece, triangle) => piece.substitute(...cell.maps[triangle].inverse)),
  );
  // The term j of (x + iy)^(n+1) has the factor i^j.
  const [re, im] = [0, 1].map((parity) => {
    const weights = power([1n, 1n], n + 1).map((binomial, j) =>
      j % 2 !== parity ? 0n : j % 4 < 2 ? binomial : -binomial,
    );
    return cell.maps.map((_, triangle) => sum(monomials.map((psi, j) => psi[triangle].times(weights[j]))));
  });
  return { monomials, re, im };
}

const derived = new WeakMap<PeriodicCell, ErrorFunctions[]>();

/**
 * The leading errors of Lagrange elements of `degree` n for -Δu = f, in exact arithmetic. For a polynomial Q of degree
 * n + 1, ψ is Q minus a finite element function. It is periodic, has mean zero, and is orthogonal in energy to every
 * periodic finite element function.
 *
 * @example errorFunctions(periodicCell("regular"), 2).re[0].toLatex()
 */
export function errorFunctions(cell: PeriodicCell, degree: number): ErrorFunctions {
  if (!(cell instanceof PeriodicCell)) {
    throw new TypeError('the first argument is a periodic cell, such as periodicCell("regular")');
  }
  requireInteger("the degree", degree, 1, HIGHEST_DEGREE);
  const known = derived.get(cell) ?? [];
  known[degree] ??= derive(cell, degree);
  derived.set(cell, known);
  return known[degree];
}
