import Delaunator from "delaunator";
import { boundingBox } from "./points";

/** The part of constrainautor that we use. It ships TypeScript source, not declarations, so it is loaded untyped. */
type ConstrainautorClass = new (
  delaunay: Delaunator<Float64Array>,
  edges: readonly Segment[],
) => { isConstrained(halfEdge: number): boolean };

/** Two points that must be joined by an edge. */
export type Segment = readonly [from: number, to: number];

/** Triangles of points in the plane. Half-edge e runs from `triangles[e]` to the next corner of triangle ⌊e / 3⌋. */
export interface Triangulation {
  /** x and y of each point. */
  readonly points: Float64Array;
  readonly triangles: ArrayLike<number>;
  /** The opposite half-edge, or -1 on the boundary of the domain. */
  readonly opposite: Int32Array;
  /** The triangles of the domain. */
  readonly inside: readonly number[];
}

export function nextHalfEdge(e: number): number {
  return e % 3 === 2 ? e - 2 : e + 1;
}

/** Twice the area of the triangle a, b, c; positive if it is counter-clockwise. */
export function signedArea(points: ArrayLike<number>, a: number, b: number, c: number): number {
  const [x, y] = [points[2 * a], points[2 * a + 1]];
  return (points[2 * b] - x) * (points[2 * c + 1] - y) - (points[2 * c] - x) * (points[2 * b + 1] - y);
}

export function squaredDistance(points: ArrayLike<number>, a: number, b: number): number {
  return (points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2;
}

export function cornersOf({ triangles }: Triangulation, t: number): [number, number, number] {
  return [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
}

export function centroid(points: ArrayLike<number>, a: number, b: number, c: number): [number, number] {
  const mean = (i: number): number => (points[2 * a + i] + points[2 * b + i] + points[2 * c + i]) / 3;
  return [mean(0), mean(1)];
}

export function circumcentre(points: ArrayLike<number>, a: number, b: number, c: number): [number, number] {
  const [x, y] = [points[2 * a], points[2 * a + 1]];
  const [ab, ac] = [squaredDistance(points, a, b), squaredDistance(points, a, c)];
  const scale = 0.5 / signedArea(points, a, b, c);
  return [
    x + (ab * (points[2 * c + 1] - y) - ac * (points[2 * b + 1] - y)) * scale,
    y + (ac * (points[2 * b] - x) - ab * (points[2 * c] - x)) * scale,
  ];
}

/** The Delaunay triangulation of the convex hull, less the flat triangles that round-off makes along a straight side. */
export function triangulateHull(points: Float64Array): Triangulation {
  const { triangles, halfedges: opposite } = new Delaunator(points);
  const removed = new Uint8Array(triangles.length / 3);
  const open: number[] = [];
  for (let e = 0; e < opposite.length; e++) if (opposite[e] < 0) open.push(e);
  for (const e of open) {
    const sides = [e, nextHalfEdge(e), nextHalfEdge(nextHalfEdge(e))];
    const [a, b, c] = sides.map((side) => triangles[side]);
    const t = Math.floor(e / 3);
    if (removed[t] || Math.abs(signedArea(points, a, b, c)) > 1e-10 * squaredDistance(points, a, b)) continue;
    removed[t] = 1;
    for (const side of sides.filter((side) => opposite[side] >= 0)) {
      open.push(opposite[side]);
      opposite[opposite[side]] = -1;
    }
  }
  const inside: number[] = [];
  for (let t = 0; t < removed.length; t++) if (!removed[t]) inside.push(t);
  return { points, triangles, opposite, inside };
}

/** The constrained Delaunay triangulation of the domain that closed chains of `segments` bound. */
export function triangulateDomain(points: Float64Array, segments: readonly Segment[]): Triangulation {
  const Constrainautor = require("@kninnug/constrainautor") as ConstrainautorClass;
  // Four far corners keep the boundary off the convex hull, where collinear points would make flat triangles.
  const { low, high } = boundingBox(points, 2);
  const margin = high[0] - low[0] + high[1] - low[1];
  const [left, right, bottom, top] = [low[0] - margin, high[0] + margin, low[1] - margin, high[1] + margin];
  const framed = new Float64Array(points.length + 8);
  framed.set(points);
  framed.set([left, bottom, right, bottom, right, top, left, top], points.length);
  const delaunay = new Delaunator(framed);
  const constraints = new Constrainautor(delaunay, segments);
  const { triangles, halfedges } = delaunay;

  // Walk in from the frame: each segment crossed leads into the domain or out of it.
  const side = new Int8Array(triangles.length / 3);
  const opposite = halfedges.slice();
  const queue = [Math.floor(halfedges.indexOf(-1) / 3)];
  side[queue[0]] = -1;
  for (const t of queue) {
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      if (halfedges[e] < 0) continue;
      const crossing = constraints.isConstrained(e);
      if (crossing) opposite[e] = -1;
      const next = Math.floor(halfedges[e] / 3);
      if (side[next] !== 0) continue;
      side[next] = crossing ? -side[t] : side[t];
      queue.push(next);
    }
  }
  return { points, triangles, opposite, inside: queue.filter((t) => side[t] > 0) };
}

/** The triangles of the domain, counter-clockwise. */
export function cellsOf({ triangles, inside }: Triangulation): Int32Array {
  const cells = new Int32Array(3 * inside.length);
  inside.forEach((t, k) => {
    for (let l = 0; l < 3; l++) cells[3 * k + l] = triangles[3 * t + 2 - l];
  });
  return cells;
}

/**
 * One step of optimal Delaunay smoothing: each free point goes to the mean of its triangles' circumcentres, a triangle
 * that touches the boundary giving its centroid instead. Weights by area even out the sizes; equal ones keep a grading.
 * With `centroids`, every triangle gives its centroid.
 */
export function smooth(
  triangulation: Triangulation,
  isFree: (point: number) => boolean,
  weights: "area" | "equal",
  towards: "circumcentres" | "centroids" = "circumcentres",
): Float64Array {
  const { points, triangles, opposite, inside } = triangulation;
  const onBoundary = new Uint8Array(points.length / 2);
  for (const t of inside) for (let e = 3 * t; e < 3 * t + 3; e++) if (opposite[e] < 0) onBoundary[triangles[e]] = 1;
  const sums = new Float64Array(points.length);
  const totals = new Float64Array(points.length / 2);
  for (const t of inside) {
    const corners = cornersOf(triangulation, t);
    const [x, y] = (towards === "centroids" || corners.some((v) => onBoundary[v]) ? centroid : circumcentre)(
      points,
      ...corners,
    );
    const weight = weights === "area" ? Math.abs(signedArea(points, ...corners)) : 1;
    for (const v of corners) {
      sums[2 * v] += weight * x;
      sums[2 * v + 1] += weight * y;
      totals[v] += weight;
    }
  }
  const moves = (v: number): boolean => totals[v] > 0 && !onBoundary[v] && isFree(v);
  return points.map((c, p) => (moves(p >> 1) ? sums[p] / totals[p >> 1] : c));
}
