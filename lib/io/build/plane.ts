// Delaunay triangles of points in any plane of space, whatever their position, scale, stretch and rounding.

import {
  cellsOf,
  nextHalfEdge,
  signedArea,
  squaredDistance,
  type Triangulation,
  triangulateHull,
} from "../../mesh/triangulation";
import { cross, dot, unit, type Triple as Vector } from "../../numeric/vectors";

/** The plane through three points that lie far apart. */
export interface Plane {
  /** Two orthogonal vectors in it, of length 1 / (the extent of the points). */
  readonly axes: readonly Vector[];
  /** The point that lies farthest from it, and how far. */
  readonly farthest: number;
  readonly distance: number;
  /** Whether that is no more than rounding explains. */
  readonly holdsAll: boolean;
}

/** Points lie on a line if their width is below this share of their length. */
const LEAST_WIDTH = 1e-11;

/** They lie in a plane if their thickness is below this share of their width. */
const MOST_THICKNESS = 2e-3;

/** A sliver is lower, over its longest side, than this share of its shortest. */
const SLIVER = 0.2;

const times = (factor: number, a: Vector): Vector => a.map((c) => factor * c);
const plus = (a: Vector, b: Vector): Vector => a.map((c, i) => c + b[i]);

/** The products of some vectors with each point's offset from the point `origin`. */
function project(points: Float64Array, origin: number, axes: readonly Vector[]): Float64Array {
  const projected = new Float64Array((axes.length * points.length) / 3);
  for (let p = 0, q = 0; p < points.length; p += 3) {
    for (let a = 0; a < axes.length; a++, q++) {
      for (let i = 0; i < 3; i++) projected[q] += axes[a][i] * (points[p + i] - points[3 * origin + i]);
    }
  }
  return projected;
}

/** The point that is farthest from `origin` in the directions of some orthonormal vectors, and how far. */
function farthestFrom(points: Float64Array, origin: number, axes: readonly Vector[]): [number, number] {
  const projected = project(points, origin, axes);
  let [farthest, most] = [origin, 0];
  for (let point = 0, p = 0; p < projected.length; point++) {
    let squared = 0;
    for (let a = 0; a < axes.length; a++) squared += projected[p++] ** 2;
    if (squared > most) [farthest, most] = [point, squared];
  }
  return [farthest, Math.sqrt(most)];
}

const AXES: readonly Vector[] = [0, 1, 2].map((i) => [0, 1, 2].map((j) => Number(i === j)));

/** Two unit vectors across a third and each other; across the axis z, they are x and y. */
function across(normal: Vector): Vector[] {
  const first = unit(cross(AXES[Math.abs(normal[1]) < 0.9 ? 1 : 2], normal));
  return [first, cross(normal, first)];
}

/** The plane of some points (x, y, z each); `undefined` if they lie on a line. */
export function planeOf(points: Float64Array): Plane | undefined {
  const [a] = farthestFrom(points, 0, AXES);
  const towards = (point: number): Vector => unit([0, 1, 2].map((i) => points[3 * point + i] - points[3 * a + i]));
  const [b, length] = farthestFrom(points, a, AXES);
  const [c, width] = farthestFrom(points, a, across(towards(b)));
  const roundOff = 1e-15 * Math.hypot(...points.subarray(3 * a, 3 * a + 3));
  if (!(width > LEAST_WIDTH * length + roundOff)) return undefined;
  const normal = unit(cross(towards(b), towards(c)));
  const [farthest, distance] = farthestFrom(points, a, [normal]);
  const axes = across(normal[2] < 0 ? times(-1, normal) : normal).map((axis) => times(1 / length, axis));
  return { axes, farthest, distance, holdsAll: distance <= MOST_THICKNESS * width };
}

/** Axes in which the points have the same variance in every direction, if that differs much in the given ones. */
function unstretched(flat: Float64Array, [u, v]: readonly Vector[]): Vector[] | undefined {
  const mean = (term: (x: number, y: number) => number): number => {
    let sum = 0;
    for (let p = 0; p < flat.length; p += 2) sum += term(flat[p], flat[p + 1]);
    return (2 * sum) / flat.length;
  };
  const [x0, y0] = [mean((x) => x), mean((_, y) => y)];
  const [xx, yy] = [mean((x) => (x - x0) ** 2), mean((_, y) => (y - y0) ** 2)];
  // Gram-Schmidt on the two coordinates, as functions on the points.
  const slope = mean((x, y) => (x - x0) * (y - y0)) / xx;
  const rest = mean((x, y) => (y - y0 - slope * (x - x0)) ** 2);
  if (xx * rest > 0.1 * (xx + yy) ** 2) return undefined;
  return [times(xx ** -0.5, u), times(rest ** -0.5, plus(v, times(-slope, u)))];
}

/** The last place of each of x, y and z, to judge by the digits of some points; at least that of single precision. */
function roundingOf(points: Float64Array): Vector {
  const step = 3 * Math.ceil(points.length / 3000);
  return [0, 1, 2].map((axis) => {
    let [digits, largest] = [1, 0];
    for (let p = axis; p < points.length; p += step) {
      while (digits < 9 && Number(points[p].toPrecision(digits)) !== points[p]) digits++;
      largest = Math.max(largest, Math.abs(points[p]));
    }
    return Math.max(10 ** (Math.ceil(Math.log10(largest)) - digits), 2 ** -23 * largest);
  });
}

/**
 * The Delaunay triangles in the coordinates of `axes`, less the slivers that `rounding` makes along a straight side. One
 * goes only if its tip is not yet on the boundary, so no point is lost and the domain stays in one piece.
 */
function trimmedDelaunay(points: Float64Array, axes: readonly Vector[], rounding: Vector): Triangulation {
  const hull = triangulateHull(project(points, 0, axes));
  const { points: flat, triangles, opposite } = hull;
  const [onBoundary, removed] = [new Uint8Array(flat.length / 2), new Uint8Array(triangles.length / 3)];
  const open: number[] = [];
  for (const t of hull.inside) for (let e = 3 * t; e < 3 * t + 3; e++) if (opposite[e] < 0) open.push(e);
  for (const e of open) onBoundary[triangles[e]] = 1;
  for (const e of open) {
    const others = [nextHalfEdge(e), nextHalfEdge(nextHalfEdge(e))];
    const [a, b, tip] = [e, ...others].map((side) => triangles[side]);
    const [base, left, right] = [
      squaredDistance(flat, a, b),
      squaredDistance(flat, a, tip),
      squaredDistance(flat, b, tip),
    ];
    const area = Math.abs(signedArea(flat, a, b, tip));
    if (onBoundary[tip] || base < Math.max(left, right) || area ** 2 > SLIVER ** 2 * base * Math.min(left, right))
      continue;
    // The gradient of the area with respect to the tip's x, y and z.
    const gradient = plus(times(flat[2 * a + 1] - flat[2 * b + 1], axes[0]), times(flat[2 * b] - flat[2 * a], axes[1]));
    if (area > 2 * dot(gradient.map(Math.abs), rounding)) continue;
    removed[Math.floor(e / 3)] = onBoundary[tip] = 1;
    for (const side of others) {
      open.push(opposite[side]);
      opposite[opposite[side]] = -1;
    }
  }
  return { ...hull, inside: hull.inside.filter((t) => !removed[t]) };
}

/** The mean over the triangles of area / (sum of squared sides), which is greatest for equilateral ones. */
function roundness({ points, triangles, inside }: Triangulation): number {
  let sum = 0;
  for (const t of inside) {
    const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
    const sides = squaredDistance(points, a, b) + squaredDistance(points, b, c) + squaredDistance(points, c, a);
    sum += Math.abs(signedArea(points, a, b, c)) / sides;
  }
  return sum / Math.max(1, inside.length);
}

/**
 * Three points for each triangle. A long domain may be a stretched copy of a round one, or be filled evenly; so it is
 * triangulated both ways, and the stretch is undone if that gives clearly rounder triangles.
 */
export function triangulatePlane(points: Float64Array, { axes }: Plane): Int32Array {
  const rounding = roundingOf(points);
  const plain = trimmedDelaunay(points, axes, rounding);
  const evenAxes = unstretched(plain.points, axes);
  const even = evenAxes && trimmedDelaunay(points, evenAxes, rounding);
  return cellsOf(even && roundness(even) > 1.1 * roundness(plain) ? even : plain);
}
