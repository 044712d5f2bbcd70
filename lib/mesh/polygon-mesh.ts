import { requireMemory } from "../linalg/memory";
import { formatPoint, requireKnownKeys } from "../numeric/checks";
import type { Scalar } from "../numeric/formula/formula";
import { Mesh } from "./mesh";
import { pickPoints } from "./points";
import { checkedLoops, type Polygon, polygonArea } from "./polygon";
import { type SizeFunction, sizeFunction } from "./size";
import { usedVertices } from "./transform";
import {
  cellsOf,
  centroid,
  circumcentre,
  cornersOf,
  nextHalfEdge,
  type Segment,
  smooth,
  squaredDistance,
  type Triangulation,
  triangulateDomain,
} from "./triangulation";

/** The settings of `polygonMesh`. */
export interface PolygonMeshOptions {
  /** The length that edges should have, which may vary with position. None is longer than 1.5 times this. */
  size: Scalar;
  /** Polygons inside the outline that are left out; by default none. */
  holes?: readonly Polygon[];
  /** No angle is smaller than this many degrees, except beside a corner below 60 degrees; at most 30, by default 28. */
  minAngle?: number;
}

const SMOOTHING_STEPS = 8;
const MOST_ROUNDS = 500;
/** Generous bytes a vertex, for the plain arrays and the triangulations of one round. */
const BYTES_A_VERTEX = 600;

/** Ruppert's Delaunay refinement, in rounds: each inserts many circumcentres whose cavities do not overlap. */
class Refiner {
  /** x and y of each point; the polygon's corners come first. */
  points: number[];
  /** The boundary point that follows each boundary point. */
  private readonly following = new Map<number, number>();
  /** For each point inside a side of the polygon, the corners at the ends of that side. */
  private readonly sideOf = new Map<number, Segment>();

  constructor(
    loops: readonly Polygon[],
    private readonly size: SizeFunction,
    private readonly minAngle: number,
  ) {
    this.points = loops.flat(2);
    let first = 0;
    for (const { length } of loops) {
      for (let i = 0; i < length; i++) this.following.set(first + i, first + ((i + 1) % length));
      first += length;
    }
    for (const [from, to] of [...this.following]) this.divide(from, to);
  }

  /** Cuts a segment into equal parts of about the wanted size, after halving it while that size varies along it. */
  private divide(from: number, to: number): void {
    const sizes = [0, 0.5, 1].map((t) => this.size(this.between(from, to, t)));
    const length = Math.sqrt(squaredDistance(this.points, from, to));
    const parts = Math.ceil(length / Math.min(...sizes) - 0.25);
    if (parts > 2 && Math.max(...sizes) > 1.2 * Math.min(...sizes)) {
      const middle = this.insert(from, 0.5);
      this.divide(from, middle);
      this.divide(middle, to);
    } else for (let left = parts; left > 1; left--) from = this.insert(from, 1 / left);
  }

  private between(a: number, b: number, t: number): [number, number] {
    const { points } = this;
    const along = (i: number): number => points[2 * a + i] + t * (points[2 * b + i] - points[2 * a + i]);
    return [along(0), along(1)];
  }

  /** Adds a point at the fraction `t` of the segment that starts at `from`. */
  private insert(from: number, t: number): number {
    const to = this.following.get(from) as number;
    const point = this.points.push(...this.between(from, to, t)) / 2 - 1;
    this.following.set(from, point).set(point, to);
    this.sideOf.set(point, this.sideOf.get(from) ?? this.sideOf.get(to) ?? [from, to]);
    return point;
  }

  /** Splits a segment; beside a corner, at a power of two from it, so that its two sides stop splitting each other. */
  private split(from: number): void {
    const to = this.following.get(from) as number;
    const length = Math.sqrt(squaredDistance(this.points, from, to));
    const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
    const [fromCorner, toCorner] = [!this.sideOf.has(from), !this.sideOf.has(to)];
    this.insert(from, fromCorner === toCorner ? 0.5 : fromCorner ? shell : 1 - shell);
  }

  triangulate(): Triangulation {
    return triangulateDomain(Float64Array.from(this.points), [...this.following]);
  }

  /** Whether the edge ab spans a sharp corner of the polygon, where thin triangles cannot be avoided. */
  private spansSharpCorner(a: number, b: number): boolean {
    const [first, second] = [this.sideOf.get(a), this.sideOf.get(b)];
    const corner = first === second ? undefined : first?.find((end) => second?.includes(end));
    if (corner === undefined) return false;
    const [ca, cb] = [squaredDistance(this.points, corner, a), squaredDistance(this.points, corner, b)];
    return ca + cb - squaredDistance(this.points, a, b) > Math.sqrt(ca * cb);
  }

  /** The circumcircle of each triangle that is too large or too thin, the largest first. */
  private badTriangles(triangulation: Triangulation): { t: number; x: number; y: number; radius: number }[] {
    const { points } = triangulation;
    const sine = Math.sin((this.minAngle * Math.PI) / 180);
    const bad = triangulation.inside.flatMap((t) => {
      const corners = cornersOf(triangulation, t);
      const [x, y] = circumcentre(points, ...corners);
      const radius = Math.hypot(x - points[2 * corners[0]], y - points[2 * corners[0] + 1]);
      const lengths = corners.map((v, l) => Math.sqrt(squaredDistance(points, v, corners[(l + 1) % 3])));
      const l = lengths.indexOf(Math.min(...lengths));
      const thin = lengths[l] < 2 * radius * sine && !this.spansSharpCorner(corners[l], corners[(l + 1) % 3]);
      const large = Math.max(...lengths) > 1.5 * this.size(centroid(points, ...corners));
      return thin || large ? [{ t, x, y, radius }] : [];
    });
    return bad.sort((a, b) => b.radius - a.radius);
  }

  /** The start of the boundary segment of half-edge `e`, if (x, y) is beyond it or in the circle that it spans. */
  private encroached({ points, triangles }: Triangulation, e: number, x: number, y: number): number | undefined {
    const [a, b] = [triangles[e], triangles[nextHalfEdge(e)]];
    const [ax, ay, bx, by] = [points[2 * a] - x, points[2 * a + 1] - y, points[2 * b] - x, points[2 * b + 1] - y];
    if (ax * bx + ay * by >= -1e-9 * squaredDistance(points, a, b) && ax * by - ay * bx < 0) return undefined;
    return this.following.get(a) === b ? a : b;
  }

  /** The triangles whose circumcircle holds (x, y), as far as they are seen from triangle `t`. */
  private cavity(triangulation: Triangulation, t: number, x: number, y: number): Set<number> {
    const { points, opposite } = triangulation;
    const cavity = new Set([t]);
    for (const member of cavity) {
      for (let e = 3 * member; e < 3 * member + 3; e++) {
        if (opposite[e] < 0) continue;
        const next = Math.floor(opposite[e] / 3);
        const corners = cornersOf(triangulation, next);
        const [cx, cy] = circumcentre(points, ...corners);
        const squaredRadius = (cx - points[2 * corners[0]]) ** 2 + (cy - points[2 * corners[0] + 1]) ** 2;
        if ((cx - x) ** 2 + (cy - y) ** 2 <= squaredRadius * (1 + 1e-9)) cavity.add(next);
      }
    }
    return cavity;
  }

  /** Adds points that mend bad triangles, and says whether there were any. */
  private improve(triangulation: Triangulation): boolean {
    const { points, triangles, opposite } = triangulation;
    const boundaryOf = (ts: Iterable<number>): number[] =>
      [...ts].flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2].filter((e) => opposite[e] < 0));
    const toSplit = new Set<number>();
    const claimed = new Uint8Array(triangles.length / 3);
    for (const e of boundaryOf(triangulation.inside)) {
      const apex = triangles[nextHalfEdge(nextHalfEdge(e))];
      const segment = this.encroached(triangulation, e, points[2 * apex], points[2 * apex + 1]);
      if (segment === undefined) continue;
      toSplit.add(segment);
      claimed[Math.floor(e / 3)] = 1;
    }
    for (const { t, x, y } of this.badTriangles(triangulation)) {
      if (claimed[t]) continue;
      const cavity = [...this.cavity(triangulation, t, x, y)];
      if (cavity.some((member) => claimed[member])) continue;
      for (const member of cavity) claimed[member] = 1;
      const segments = boundaryOf(cavity).flatMap((e) => this.encroached(triangulation, e, x, y) ?? []);
      for (const segment of segments) toSplit.add(segment);
      if (segments.length === 0) this.points.push(x, y);
    }
    for (const segment of toSplit) this.split(segment);
    return this.points.length > points.length;
  }

  /** Improves until no bad triangle is left. */
  refine(): Triangulation {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      requireMemory(this.points.length * BYTES_A_VERTEX, "this mesh", "ask for a larger size");
      const triangulation = this.triangulate();
      if (!this.improve(triangulation)) return triangulation;
    }
    const last = formatPoint(this.points.slice(-2));
    throw new Error(`the mesh keeps growing near ${last}; ask for a smaller minAngle, or a size that stays above zero`);
  }
}

/**
 * A quality Delaunay mesh of a polygon, which may have holes. The polygon's corners are its first vertices.
 *
 * @example polygonMesh([[0, 0], [2, 0], [2, 1], [0, 1]], { size: "0.02 + 0.1*x" })
 */
export function polygonMesh(outline: Polygon, options: PolygonMeshOptions): Mesh {
  requireKnownKeys("option", options ?? {}, ["size", "holes", "minAngle"]);
  const sizeAt = sizeFunction(options?.size);
  const { size, holes = [], minAngle = 28 } = options;
  if (!(minAngle >= 0 && minAngle <= 30))
    throw new RangeError(`minAngle must be from 0 to 30 degrees, not ${minAngle}`);
  const loops = checkedLoops(outline, holes);
  const area = loops.reduce((sum, loop, k) => sum + (k === 0 ? 1 : -1) * polygonArea(loop), 0);
  if (typeof size === "number")
    requireMemory((area / size ** 2) * BYTES_A_VERTEX, "this mesh", "ask for a larger size");

  const refiner = new Refiner(loops, sizeAt, minAngle);
  let triangulation = refiner.refine();
  for (let step = 0; step < SMOOTHING_STEPS; step++) {
    refiner.points = Array.from(smooth(triangulation, () => true, "equal"));
    triangulation = refiner.triangulate();
  }
  triangulation = refiner.refine();
  const { points } = triangulation;
  const { vertices, cells } = usedVertices(cellsOf(triangulation), points.length / 2);
  return new Mesh({ ...pickPoints({ points, spaceDim: 2 }, vertices), cells });
}
