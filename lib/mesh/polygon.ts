import { formatPoint } from "../numeric/checks";
import { signedArea } from "./triangulation";

/** The corners of a simple polygon in order, in either direction. */
export type Polygon = readonly (readonly number[])[];

/** Whether a point lies inside a polygon, by counting the sides that a ray from it crosses. */
function contains(polygon: Polygon, x: number, y: number): boolean {
  let inside = false;
  polygon.forEach(([ax, ay], i) => {
    const [bx, by] = polygon[(i + 1) % polygon.length];
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) inside = !inside;
  });
  return inside;
}

export function polygonArea(polygon: Polygon): number {
  const points = polygon.flat();
  return Math.abs(polygon.reduce((sum, _, i) => sum + signedArea(points, 0, i, (i + 1) % polygon.length), 0)) / 2;
}

/** Whether the closed segments ab and cd have a point in common. */
function meet(a: readonly number[], b: readonly number[], c: readonly number[], d: readonly number[]): boolean {
  for (let i = 0; i < 2; i++) {
    if (Math.max(a[i], b[i]) < Math.min(c[i], d[i]) || Math.max(c[i], d[i]) < Math.min(a[i], b[i])) return false;
  }
  const points = [...a, ...b, ...c, ...d];
  const straddles = (p: number, q: number, r: number, s: number): boolean =>
    Math.sign(signedArea(points, p, q, r)) * Math.sign(signedArea(points, p, q, s)) <= 0;
  return straddles(0, 1, 2, 3) && straddles(2, 3, 0, 1);
}

/** The polygon without repeated corners (such as a last one that closes it). */
function cleaned(polygon: Polygon, name: string): Polygon {
  const bad = polygon.findIndex((corner) => corner.length !== 2 || !corner.every(Number.isFinite));
  if (bad >= 0) throw new Error(`corner ${bad} of ${name} is [${polygon[bad]}]; it must be two finite numbers`);
  const sides = polygon.map(([x, y], i) => {
    const next = polygon[(i + 1) % polygon.length];
    return Math.hypot(next[0] - x, next[1] - y);
  });
  const longest = sides.reduce((a, b) => Math.max(a, b), 0);
  const corners = polygon.filter((_, i) => sides[i] > 1e-12 * longest);
  if (corners.length < 3) throw new Error(`${name} has ${corners.length} distinct corners; it needs three or more`);
  return corners;
}

/** The outline and then the holes, after checking that they bound a domain. */
export function checkedLoops(outline: Polygon, holes: readonly Polygon[]): Polygon[] {
  const nameOf = (k: number): string => (k === 0 ? "the outline" : `hole ${k - 1}`);
  const loops = [outline, ...holes].map((loop, k) => cleaned(loop, nameOf(k)));
  const sides = loops.flatMap((loop, k) => loop.map((from, i) => ({ k, from, to: loop[(i + 1) % loop.length] })));
  sides.forEach((a, i) => {
    for (let j = 0; j < i; j++) {
      const b = sides[j];
      if ((a.k === b.k && (a.from === b.to || a.to === b.from)) || !meet(a.from, a.to, b.from, b.to)) continue;
      const other = a.k === b.k ? "itself" : nameOf(b.k);
      throw new Error(
        `${nameOf(a.k)} crosses or touches ${other} on its side from ${formatPoint(a.from)} to ${formatPoint(a.to)}`,
      );
    }
  });
  loops.forEach((loop, k) => {
    if (polygonArea(loop) === 0) throw new Error(`${nameOf(k)} has zero area`);
    if (k === 0) return;
    const [x, y] = loop[0];
    if (!contains(loops[0], x, y)) throw new Error(`${nameOf(k)} lies outside the outline`);
    const outer = loops.findIndex((other, j) => j > 0 && j !== k && contains(other, x, y));
    if (outer > 0) throw new Error(`${nameOf(k)} lies inside ${nameOf(outer)}`);
  });
  return loops;
}
