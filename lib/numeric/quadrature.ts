import { choose, requireInteger } from "./checks";
import { gaussPoints, legendre } from "./legendre";

/** The kinds of cell. Reference simplices have a corner at the origin and unit legs; the square is [0, 1]². */
export type CellShape = "interval" | "triangle" | "quadrilateral" | "tetrahedron";

/** Points of a reference cell, with weights that sum to its measure. */
export interface Quadrature {
  /** The coordinates of each point. */
  readonly points: readonly (readonly number[])[];
  /** The weight of each point. */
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

/** A weight, and four barycentric coordinates that stand for all their distinct orders. */
type SolidOrbit = readonly [weight: number, coordinates: number[]];

function orders(values: number[]): number[][] {
  if (values.length === 1) return [values];
  return [...new Set(values)].flatMap((first) =>
    orders(values.filter((_, i) => i !== values.indexOf(first))).map((rest) => [first, ...rest]),
  );
}

function permutations(...orbits: SolidOrbit[]): Quadrature {
  return {
    points: orbits.flatMap(([, coordinates]) => orders(coordinates).map((point) => point.slice(1))),
    weights: orbits.flatMap(([weight, coordinates]) => orders(coordinates).map(() => weight)),
  };
}

const onAxis = (weight: number, a: number): SolidOrbit => [weight, [a, a, a, 1 - 3 * a]];
const betweenEdges = (weight: number, a: number): SolidOrbit => [weight, [a, a, 0.5 - a, 0.5 - a]];
const onMirror = (weight: number, a: number, b: number): SolidOrbit => [weight, [a, a, b, 1 - 2 * a - b]];

/** Fully symmetric rules of 1, 4, 8, 14, 24, 35 and 46 points, each after the degree that it reaches. */
const TETRAHEDRON_RULES: readonly [degree: number, rule: Quadrature][] = [
  [1, permutations(onAxis(1 / 6, 1 / 4))],
  [2, permutations(onAxis(1 / 24, (5 - Math.sqrt(5)) / 20))],
  [3, permutations(onAxis(0.02270297375618123, 0.3281633025163817), onAxis(0.018963692910485438, 0.1080472498984286))],
  [
    5,
    permutations(
      onAxis(0.018781320953002643, 0.3108859192633006),
      onAxis(0.012248840519393659, 0.09273525031089122),
      betweenEdges(0.007091003462846911, 0.04550370412564965),
    ),
  ],
  [
    6,
    permutations(
      onAxis(0.006653791709694582, 0.21460287125915203),
      onAxis(0.001679535175886774, 0.04067395853461135),
      onAxis(0.009226196923942455, 0.3223378901422755),
      onMirror(9 / 1120, 0.06366100187501753, 0.2696723314583158),
    ),
  ],
  [
    7,
    permutations(
      onAxis(0.015914214910688475, 1 / 4),
      onAxis(0.007054930201661171, 0.3157011497782028),
      betweenEdges(0.005316154638809596, 0.05048982259839637),
      onMirror(0.006201188454722437, 0.18883383102600104, 0.5751716375870001),
      onMirror(0.0013517951383172236, 0.021265472541483248, 0.8108302410985485),
    ),
  ],
  [
    8,
    permutations(
      onAxis(0.0010661912966499906, 0.03967542307038389),
      onAxis(0.006698408003493833, 0.3144878006980969),
      onAxis(0.004051329250794463, 0.10198669306269134),
      onAxis(0.009143148735617047, 0.18420369694919017),
      betweenEdges(0.005953268705683006, 0.06343628775453793),
      onMirror(0.0011971984496421035, 0.021690162067728613, 0.7199319220394709),
      onMirror(0.0027286969908868375, 0.2044800806367965, 0.5805771901288025),
    ),
  ],
];

function tetrahedronRule(degree: number): Quadrature {
  return TETRAHEDRON_RULES.find(([reached]) => reached >= degree)?.[1] ?? sweep(triangleRule(degree), degree, true);
}

const RULES: Record<CellShape, (degree: number) => Quadrature> = {
  interval: gaussRule,
  triangle: triangleRule,
  quadrilateral: (degree) => sweep(gaussRule(degree), degree, false),
  tetrahedron: tetrahedronRule,
};

/**
 * A rule with positive weights and interior points that integrates polynomials of `degree` exactly over the reference
 * cell. On the quadrilateral, `degree` counts in each variable.
 *
 * @example quadrature("triangle", 5).points
 */
export function quadrature(shape: CellShape, degree: number): Quadrature {
  requireInteger("the degree of a quadrature rule", degree, 0);
  return choose("cell shape", shape, RULES)(degree);
}
