/** The most corners of a polygon. The work on one grows with their square at least. */
export const MAX_CORNERS = 1024;

/** The corners in the plane of the two axes that show the polygon best, counter-clockwise, from its first corner. */
function flatten(corners: readonly (readonly number[])[]): number[][] {
  const offsets = corners.map((corner) => corner.map((c, i) => c - corners[0][i]));
  const areas = [0, 1, 2].map((axis) => {
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    return offsets.reduce((sum, a, k) => {
      const b = offsets[(k + 1) % offsets.length];
      return sum + a[i] * b[j] - a[j] * b[i];
    }, 0);
  });
  const axis = [1, 2].reduce((best, other) => (Math.abs(areas[other]) > Math.abs(areas[best]) ? other : best), 0);
  return offsets.map((a) => [a[(axis + 1) % 3], Math.sign(areas[axis]) * a[(axis + 2) % 3]]);
}

/**
 * Cuts a polygon in space into triangles, by clipping ears: three numbers of corners for each. It need not be convex. One
 * that has no area or crosses itself gets a fan.
 */
export function clipEars(corners: readonly (readonly number[])[]): number[] {
  const flat = flatten(corners);
  const turn = (a: number, b: number, c: number): number =>
    (flat[b][0] - flat[a][0]) * (flat[c][1] - flat[a][1]) - (flat[b][1] - flat[a][1]) * (flat[c][0] - flat[a][0]);
  const apart = (a: number, b: number): number => Math.hypot(flat[a][0] - flat[b][0], flat[a][1] - flat[b][1]);
  const left = corners.map((_, k) => k);
  const triangles: number[] = [];
  // A quadrilateral is cut along its shorter diagonal, if it can be.
  let at = left.length === 4 && apart(0, 2) <= apart(1, 3) ? 1 : 0;
  for (let failures = 0; left.length > 3; ) {
    const [a, b, c] = [left.length - 1, 0, 1].map((step) => left[(at + step) % left.length]);
    const slack = 1e-12 * apart(a, b) * apart(b, c);
    const isOutside = (k: number): boolean =>
      k === a || k === b || k === c || Math.min(turn(a, b, k), turn(b, c, k), turn(c, a, k)) < -slack;
    if (failures >= left.length || (turn(a, b, c) > slack && left.every(isOutside))) {
      triangles.push(a, b, c);
      left.splice(at, 1);
      if (failures <= left.length) failures = 0;
    } else failures++;
    at = (at + 1) % left.length;
  }
  return [...triangles, ...left];
}
