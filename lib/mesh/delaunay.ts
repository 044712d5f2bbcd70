import { formatPoint, requireInteger, requireKnownKeys } from "../numeric/checks";
import { flattenRows, Mesh, type Rows, requireRoomFor } from "./mesh";
import { boundingBox } from "./points";
import { checkedLoops, type Polygon, polygonArea } from "./polygon";
import { cellsOf, signedArea, smooth, triangulateHull } from "./triangulation";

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

/** The Delaunay mesh of some points, after `steps` of smoothing that move all but the first `fixed` of them. */
function smoothedMesh(start: number[], fixed: number, steps: number, towards: "circumcentres" | "centroids"): Mesh {
  requireInteger("the number of smoothing steps", steps, 0);
  let points: Float64Array = Float64Array.from(start);
  for (let step = 0; step < steps; step++) points = smooth(triangulateHull(points), (v) => v >= fixed, "area", towards);
  return delaunayMesh(points);
}

/** The settings of `delaunaySquareMesh`. */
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
  requireKnownKeys("option", options, ["freePoints", "smoothing"]);
  requireInteger("the number of edges on a side", n, 2);
  const { freePoints = Math.max(0, Math.round(1.15 * n * (n - 2))), smoothing = 40 } = options;
  requireInteger("the number of free points", freePoints, 0);
  requireRoomFor(2 * freePoints + 4 * n);
  const h = 1 / n;
  const start: number[] = [];
  for (let i = 0; i < n; i++) start.push(i / n, 0, 1, i / n, (n - i) / n, 1, 0, (n - i) / n);
  for (const x of [0.7 * h, 1 - 0.7 * h]) for (const y of [0.7 * h, 1 - 0.7 * h]) start.push(x, y);
  const fixed = start.length / 2;
  for (let i = 1; i <= freePoints; i++) start.push(...[2, 3].map((base) => h / 2 + (1 - h) * radicalInverse(i, base)));
  return smoothedMesh(start, fixed, smoothing, "circumcentres");
}

/** The settings of `delaunayPolygonMesh`. */
export interface DelaunayPolygonOptions {
  /** The number of interior vertices; by default, enough for edges about as long as those on the sides. */
  freePoints?: number;
  /** The number of smoothing steps; by default 50. */
  smoothing?: number;
}

/** Says of a point whether it lies inside a convex polygon, and clear of its sides. Refuses any other polygon. */
function interiorOf(corners: Polygon): (point: readonly number[]) => boolean {
  const n = corners.length;
  const margin = 1e-12 * polygonArea(corners);
  const turn = (i: number, point: readonly number[]): number =>
    signedArea([...corners[i], ...corners[(i + 1) % n], ...point], 0, 1, 2);
  const sense = Math.sign(corners.reduce((sum, _, i) => sum + turn(i, corners[0]), 0));
  const bent = corners.findIndex((_, i) => sense * turn(i, corners[(i + 2) % n]) < -margin);
  if (bent >= 0) {
    throw new Error(`the polygon is not convex at its corner ${formatPoint(corners[(bent + 1) % n])}; use polygonMesh`);
  }
  return (point) => corners.every((_, i) => sense * turn(i, point) > margin);
}

/**
 * An unstructured mesh of a convex polygon with `pieces` edges on every side, or on each in turn: Halton points, moved to
 * the centroids of their triangles and triangulated. The boundary vertices come first, in order from the first corner.
 *
 * @example delaunayPolygonMesh([[-1, -1], [1, -1], [0, 1]], [10, 12, 12], { freePoints: 59 })
 */
export function delaunayPolygonMesh(
  outline: Polygon,
  pieces: number | readonly number[],
  options: DelaunayPolygonOptions = {},
): Mesh {
  requireKnownKeys("option", options, ["freePoints", "smoothing"]);
  const [corners] = checkedLoops(outline, []);
  const isInside = interiorOf(corners);
  const counts = typeof pieces === "number" ? corners.map(() => pieces) : pieces;
  if (counts?.length !== corners.length) {
    throw new Error(`the polygon has ${corners.length} sides; give one number of pieces, or one for each side`);
  }
  const start: number[] = [];
  let perimeter = 0;
  corners.forEach(([x, y], i) => {
    const [dx, dy] = corners[(i + 1) % corners.length].map((c, axis) => c - corners[i][axis]);
    requireInteger("the number of edges on a side", counts[i], 1);
    for (let k = 0; k < counts[i]; k++) start.push(x + (k * dx) / counts[i], y + (k * dy) / counts[i]);
    perimeter += Math.hypot(dx, dy);
  });
  const fixed = start.length / 2;
  // Euler's formula: a mesh has 2 (interior vertices) + (boundary vertices) - 2 triangles.
  const equilaterals = polygonArea(corners) / ((Math.sqrt(3) / 4) * (perimeter / fixed) ** 2);
  const { freePoints = Math.max(0, Math.round((equilaterals - fixed) / 2 + 1)), smoothing = 50 } = options;
  requireInteger("the number of free points", freePoints, 0);
  requireRoomFor(2 * freePoints + fixed);
  const { low, high } = boundingBox(start, 2);
  for (let i = 1; start.length < 2 * (fixed + freePoints); i++) {
    const point = [2, 3].map((base, axis) => low[axis] + (high[axis] - low[axis]) * radicalInverse(i, base));
    if (isInside(point)) start.push(...point);
  }
  return smoothedMesh(start, fixed, smoothing, "centroids");
}
