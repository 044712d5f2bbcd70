import type { Pattern } from "../../mesh/grid";
import { Mesh } from "../../mesh/mesh";
import { choose } from "../../numeric/checks";
import { Polynomial } from "../../numeric/exact/polynomial";
import {
  abs,
  type ExactNumber,
  formatRational,
  modulo,
  overOneDenominator,
  parseRational,
  type Rational,
  rational,
  toDouble,
} from "../../numeric/exact/rational";

/** Triangles whose copies, shifted by whole multiples of two periods, make a conforming mesh of the plane. */
export interface PeriodicCellData {
  /** Three points [x, y] for each triangle, in either orientation. */
  triangles: readonly (readonly (readonly ExactNumber[])[])[];
  /** Two vectors [x, y]. */
  periods: readonly (readonly ExactNumber[])[];
}

/** The patterns of `squareMesh` that are made of triangles. */
export type TrianglePattern = Exclude<Pattern, "quadrilateral">;

/** A point or a vector, times the denominator of its cell. */
type Pair = readonly bigint[];

/** The triangles between the origin and each side of a polygon, given as x, y, x, y, ... */
function fan(rim: number[]): number[][][] {
  const corner = (k: number): number[] => rim.slice((2 * k) % rim.length).slice(0, 2);
  return Array.from({ length: rim.length / 2 }, (_, k) => [corner(k), corner(k + 1), [0, 0]]);
}

// biome-ignore format: one line a pair of periods
const SQUARE = [[2, 0], [0, 2]];

// biome-ignore format: one line a triangle or two
const PATTERNS: Record<TrianglePattern, PeriodicCellData> = {
  regular: { triangles: [[[-1, -1], [1, -1], [1, 1]], [[-1, -1], [1, 1], [-1, 1]]], periods: SQUARE },
  "regular-falling": { triangles: [[[-1, -1], [1, -1], [-1, 1]], [[1, -1], [1, 1], [-1, 1]]], periods: SQUARE },
  chevron: {
    triangles: [
      [[-1, 0], [0, 0], [0, 1]], [[-1, 0], [0, 1], [-1, 1]],
      [[0, 0], [1, 0], [0, 1]], [[1, 0], [1, 1], [0, 1]],
    ],
    periods: [[2, 0], [0, 1]],
  },
  "union-jack": { triangles: fan([-1, -1, 0, -1, 1, -1, 1, 0, 1, 1, 0, 1, -1, 1, -1, 0]), periods: SQUARE },
  "criss-cross": { triangles: fan([-1, -1, 1, -1, 1, 1, -1, 1]), periods: SQUARE },
};

function minus(a: Pair, b: Pair): Pair {
  return [a[0] - b[0], a[1] - b[1]];
}

function cross(a: Pair, b: Pair): bigint {
  return a[0] * b[1] - a[1] * b[0];
}

function requireList(what: string, list: unknown, length: number, items: string): void {
  if (Array.isArray(list) && list.length === length) return;
  throw new TypeError(
    `${what} must be a list of ${items}; found ${Array.isArray(list) ? `${list.length} entries` : list}`,
  );
}

/** The two exact coordinates of a point or a vector, which an error calls `what`. */
export function parsePair(pair: readonly ExactNumber[], what: string): Rational[] {
  requireList(what, pair, 2, "two coordinates, [x, y]");
  return Array.from(pair, (coordinate, axis) => parseRational(coordinate, `${"xy"[axis]} of ${what}`));
}

/** The affine map from the reference triangle (0, 0), (1, 0), (0, 1) to the vertices of a triangle, in their order. */
export interface TriangleMap {
  /** x and y in terms of the reference coordinates. */
  readonly forward: readonly [Polynomial, Polynomial];
  readonly inverse: readonly [Polynomial, Polynomial];
  /** The edges from the first vertex, times the denominator of the cell, and their cross product. */
  readonly edges: readonly Pair[];
  readonly determinant: bigint;
}

/** One period of a mesh of triangles, with exact coordinates. */
export class PeriodicCell {
  /** The triangles in doubles, in the given order, to draw or to look at. */
  readonly mesh: Mesh;
  /** @internal The least whole number that makes all coordinates whole. */
  readonly denominator: bigint;
  /** @internal */
  readonly maps: readonly TriangleMap[];
  private readonly triangles: readonly (readonly Pair[])[];
  private readonly periods: readonly Pair[];

  /** @internal */
  constructor({ triangles, periods }: PeriodicCellData) {
    if (!Array.isArray(triangles) || triangles.length === 0) {
      throw new TypeError("a periodic cell is { triangles, periods }, with a list of one or more triangles");
    }
    requireList("the periods", periods, 2, "two vectors");
    const given = Array.from(periods, (period, k) => parsePair(period, `period ${k}`));
    for (const [t, triangle] of triangles.entries()) {
      requireList(`triangle ${t}`, triangle, 3, "three points");
      for (let k = 0; k < 3; k++) given.push(parsePair(triangle[k], `vertex ${k} of triangle ${t}`));
    }
    const { numerators, denominator } = overOneDenominator(given.flat());
    const pairs = given.map((_, k) => numerators.slice(2 * k, 2 * k + 2));
    this.denominator = denominator;
    this.periods = pairs.splice(0, 2);
    this.triangles = triangles.map((_, t) => pairs.slice(3 * t, 3 * t + 3));
    this.maps = this.triangles.map((_, t) => this.mapOf(t));
    this.requireTiling();

    const vertices = new Map(pairs.map((pair) => [`${pair}`, pair]));
    const numbers = new Map([...vertices.keys()].map((key, number) => [key, number]));
    this.mesh = new Mesh({
      points: [...vertices.values()].map((pair) => pair.map((c) => toDouble(c, denominator))),
      cells: pairs.map((pair) => numbers.get(`${pair}`) as number),
    });
  }

  private written(point: Pair): string {
    return `(${point.map((c) => formatRational(rational(c, this.denominator))).join(", ")})`;
  }

  private mapOf(triangle: number): TriangleMap {
    const corners = this.triangles[triangle];
    const [origin, a, b] = [corners[0], minus(corners[1], corners[0]), minus(corners[2], corners[0])];
    const [determinant, d] = [cross(a, b), this.denominator];
    if (determinant === 0n) {
      const points = corners.map((corner) => this.written(corner)).join(", ");
      throw new Error(`triangle ${triangle} is degenerate: ${points} lie on one line; remove it or move a vertex`);
    }
    return {
      forward: [Polynomial.linear(origin[0], a[0], b[0], d), Polynomial.linear(origin[1], a[1], b[1], d)],
      inverse: [
        Polynomial.linear(cross(b, origin), d * b[1], -d * b[0], determinant),
        Polynomial.linear(cross(origin, a), -d * a[1], d * a[0], determinant),
      ],
      edges: [a, b],
      determinant,
    };
  }

  /**
   * @internal
   * A name for the point of a triangle whose barycentric coordinates are `weights` over their sum. For one sum, two
   * points have the same name just if they differ by whole periods.
   */
  placeOf(triangle: number, weights: readonly number[]): string {
    const point = [0, 1].map((axis) =>
      this.triangles[triangle].reduce((sum, corner, k) => sum + BigInt(weights[k]) * corner[axis], 0n),
    );
    const modulus = abs(cross(this.periods[0], this.periods[1])) * BigInt(weights[0] + weights[1] + weights[2]);
    return `${this.periods.map((period) => modulo(cross(point, period), modulus))}`;
  }

  /**
   * If each edge has one triangle on either side, up to periods, the copies cover every point equally often. The area
   * then says that they cover it once.
   */
  private requireTiling(): void {
    const [first, second] = this.periods;
    const spanned = abs(cross(first, second));
    if (spanned === 0n) {
      throw new Error(
        `the periods ${this.written(first)} and ${this.written(second)} are parallel; they must span the plane`,
      );
    }
    const advice = 'A decimal is read as it is written, so write a third as "1/3".';
    const covered = this.maps.reduce((sum, { determinant }) => sum + abs(determinant), 0n);
    if (covered !== 2n * spanned) {
      const area = (twice: bigint): string => formatRational(rational(twice, 2n * this.denominator ** 2n));
      throw new Error(
        `the triangles do not tile the plane: their area is ${area(covered)}, but the periods span ${area(2n * spanned)}. ` +
          `Give each triangle of one period once. ${advice}`,
      );
    }
    const edges = this.triangles.flatMap((corners, t) =>
      [0, 1, 2].map((k) => {
        const [from, to] = this.maps[t].determinant > 0n ? [k, (k + 1) % 3] : [(k + 1) % 3, k];
        const key = (a: number, b: number): string =>
          `${this.placeOf(t, [+(a === 0), +(a === 1), +(a === 2)])} ${minus(corners[b], corners[a])}`;
        const name = `the edge from ${this.written(corners[from])} to ${this.written(corners[to])} of triangle ${t}`;
        return { triangle: t, name, key: key(from, to), reverse: key(to, from) };
      }),
    );
    const owners = new Map<string, number>();
    for (const { triangle, name, key } of edges) {
      if (owners.has(key)) {
        throw new Error(
          `the triangles do not tile the plane: at ${name}, it overlaps triangle ${owners.get(key)} or a copy of it. ` +
            "Give each triangle of one period once.",
        );
      }
      owners.set(key, triangle);
    }
    const lone = edges.find(({ reverse }) => !owners.has(reverse));
    if (!lone) return;
    throw new Error(
      `the mesh is not conforming: ${lone.name} is not an edge of a neighbour, in the cell or across a period. ` +
        `Opposite sides of the cell need the same vertices, and no vertex may hang on an edge. ${advice}`,
    );
  }
}

/**
 * One period of a pattern, or of your own mesh. Coordinates are exact: whole numbers, decimals, or texts such as "1/3".
 *
 * @example periodicCell({ triangles: [[[0, 0], [2, 0], [2, 1]], [[0, 0], [2, 1], [0, 1]]], periods: [[2, 0], [0, 1]] })
 */
export function periodicCell(cell: TrianglePattern | PeriodicCellData): PeriodicCell {
  return new PeriodicCell(typeof cell === "object" && cell !== null ? cell : choose("pattern", cell, PATTERNS));
}
