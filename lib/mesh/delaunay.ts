import { formatPoint, requireInteger } from "../numeric/checks";
import { flattenRows, Mesh, type Rows } from "./mesh";
import { cellsOf, smooth, triangulateHull } from "./triangulation";

/** The Delaunay triangulation of points in the plane, over their convex hull. The points keep their numbers. */
export function delaunayMesh(points: Rows): Mesh {
  const flat = Float64Array.from(flattenRows(points, 2, "point"));
  const bad = flat.findIndex((c) => !Number.isFinite(c));
  if (bad >= 0) throw new Error(`point ${bad >> 1} has the coordinate ${flat[bad]}; it must be a finite number`);
  const cells = cellsOf(triangulateHull(flat));
  if (cells.length === 0) throw new Error("the points lie on one line, so they span no triangle");
  const used = new Uint8Array(flat.length / 2);
  for (const vertex of cells) used[vertex] = 1;
  const lost = used.indexOf(0);
  if (lost >= 0) {
    const at = formatPoint(flat.subarray(2 * lost, 2 * lost + 2));
    throw new Error(`point ${lost} at ${at} coincides with another; remove the repeated points`);
  }
  return new Mesh({ points: flat, cells });
}

/** Term `index` of van der Corput's sequence: the digits of `index`, mirrored about the point. */
function radicalInverse(index: number, base: number): number {
  let value = 0;
  for (let scale = 1 / base; index > 0; index = Math.floor(index / base), scale /= base)
    value += scale * (index % base);
  return value;
}

export interface DelaunaySquareOptions {
  /** The number of interior vertices besides the four at the corners; by default, enough for edges of about 1/n. */
  freePoints?: number;
  /** The number of smoothing steps; by default 40. */
  smoothing?: number;
}

/**
 * An unstructured mesh of the unit square with `n` edges on a side: Halton points, smoothed and triangulated. A fixed
 * vertex near each corner puts two triangles there. It uses no random numbers, so it is the same on every machine.
 */
export function delaunaySquareMesh(n: number, options: DelaunaySquareOptions = {}): Mesh {
  requireInteger("the number of edges on a side", n, 2);
  const { freePoints = Math.max(0, Math.round(1.15 * n * (n - 2))), smoothing = 40 } = options;
  requireInteger("the number of free points", freePoints, 0);
  requireInteger("the number of smoothing steps", smoothing, 0);
  const h = 1 / n;
  const start: number[] = [];
  for (let i = 0; i < n; i++) start.push(i / n, 0, 1, i / n, (n - i) / n, 1, 0, (n - i) / n);
  for (const x of [0.7 * h, 1 - 0.7 * h]) for (const y of [0.7 * h, 1 - 0.7 * h]) start.push(x, y);
  const fixed = start.length / 2;
  for (let i = 1; i <= freePoints; i++) start.push(...[2, 3].map((base) => h / 2 + (1 - h) * radicalInverse(i, base)));
  let points: Float64Array = Float64Array.from(start);
  for (let step = 0; step < smoothing; step++) points = smooth(triangulateHull(points), (v) => v >= fixed, "area");
  return delaunayMesh(points);
}
