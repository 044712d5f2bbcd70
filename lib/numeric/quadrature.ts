import { choose, requireInteger } from "./checks";
import { gaussPoints, legendre } from "./legendre";

/** The kinds of cell. Reference simplices have a corner at the origin and unit legs; the square is [0, 1]². */
export type CellShape = "interval" | "triangle" | "quadrilateral" | "tetrahedron";

/** Points of a reference cell, with weights that sum to its measure. */
export interface Quadrature {
  readonly points: readonly (readonly number[])[];
  readonly weights: readonly number[];
}

/** The Gauss rule on [0, 1] that is exact up to `degree`. */
function gaussRule(degree: number): Quadrature {
  const n = Math.floor(degree / 2) + 1;
  const zeros = gaussPoints(n);
  return {
    points: zeros.map((x) => [(1 + x) / 2]),
    weights: zeros.map((x) => 1 / ((1 - x * x) * legendre(n, x).derivative ** 2)),
  };
}

/** `base` swept along a further axis, and shrunk on the way to a point if the result is a simplex. */
function sweep(base: Quadrature, degree: number, simplex: boolean): Quadrature {
  const dim = base.points[0].length;
  const line = gaussRule(simplex ? degree + dim : degree);
  const shrink = (t: number): number => (simplex ? 1 - t : 1);
  return {
    points: line.points.flatMap(([t]) => base.points.map((point) => [...point.map((c) => c * shrink(t)), t])),
    weights: line.points.flatMap(([t], j) => base.weights.map((w) => w * line.weights[j] * shrink(t) ** dim)),
  };
}

/** A weight, and the barycentric point (a, b, 1 - a - b) that stands for its three rotations. */
type Orbit = readonly [weight: number, a: number, b: number];

function rotations(centreWeight: number, ...orbits: Orbit[]): Quadrature {
  const points = centreWeight > 0 ? [[1 / 3, 1 / 3]] : [];
  const weights = centreWeight > 0 ? [centreWeight] : [];
  for (const [weight, a, b] of orbits) {
    points.push([a, b], [b, 1 - a - b], [1 - a - b, a]);
    weights.push(weight, weight, weight);
  }
  return { points, weights };
}

const onMedian = (weight: number, a: number): Orbit => [weight, a, a];
const mirrored = (weight: number, a: number, b: number): Orbit[] => [
  [weight, a, b],
  [weight, b, a],
];
const ROOT_15 = Math.sqrt(15);

/** The classical rules with the fewest points (1, 3, 6, 7, 12, 12, 16), each after the degree that it reaches. */
const TRIANGLE_RULES: readonly [degree: number, rule: Quadrature][] = [
  [1, rotations(1 / 2)],
  [2, rotations(0, onMedian(1 / 6, 1 / 6))],
  [
    4,
    rotations(
      0,
      onMedian(0.054975871827660935, 0.09157621350977074),
      onMedian(0.11169079483900574, 0.4459484909159649),
    ),
  ],
  [5, rotations(9 / 80, ...[-ROOT_15, ROOT_15].map((root) => onMedian((155 + root) / 2400, (6 + root) / 21)))],
  [
    6,
    rotations(
      0,
      onMedian(0.02542245318510341, 0.06308901449150223),
      onMedian(0.058393137863189684, 0.24928674517091043),
      ...mirrored(0.041425537809186785, 0.053145049844816945, 0.3103524510337844),
    ),
  ],
  [
    7,
    rotations(
      0,
      [0.026517028157436253, 0.06238226509440212, 0.06751786707391609],
      [0.043881408714446055, 0.05522545665692661, 0.3215024938519818],
      [0.028775042784981587, 0.03432430294509715, 0.6609491961867356],
      [0.06749318700980278, 0.5158423343535917, 0.2777161669763918],
    ),
  ],
  [
    8,
    rotations(
      0.07215780383889359,
      onMedian(0.05160868526735912, 0.1705693077517602),
      onMedian(0.01622924881159904, 0.05054722831703098),
      onMedian(0.04754581713364231, 0.4592925882927232),
      ...mirrored(0.013615157087217496, 0.008394777409957605, 0.2631128296346381),
    ),
  ],
];

function triangleRule(degree: number): Quadrature {
  return TRIANGLE_RULES.find(([reached]) => reached >= degree)?.[1] ?? sweep(gaussRule(degree), degree, true);
}

const RULES: Record<CellShape, (degree: number) => Quadrature> = {
  interval: gaussRule,
  triangle: triangleRule,
  quadrilateral: (degree) => sweep(gaussRule(degree), degree, false),
  tetrahedron: (degree) =>
    degree <= 1 ? { points: [[0.25, 0.25, 0.25]], weights: [1 / 6] } : sweep(triangleRule(degree), degree, true),
};

/**
 * A rule with positive weights and interior points that integrates polynomials of `degree` exactly over the reference
 * cell. On the quadrilateral, `degree` counts in each variable.
 */
export function quadrature(shape: CellShape, degree: number): Quadrature {
  requireInteger("the degree of a quadrature rule", degree, 0);
  return choose("cell shape", shape, RULES)(degree);
}
