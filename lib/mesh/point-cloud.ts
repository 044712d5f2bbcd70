import { formatPoint, requireInteger } from "../numeric/checks";
import { reportProgress } from "../numeric/progress";
import { KdTree } from "./kd-tree";
import { flattenRows, type Rows } from "./mesh";
import { PlaneFit } from "./plane-fit";

/** A plane is fitted to the first number of points, and while they make none to twice as many, up to the second. */
const [FEWEST, MOST] = [12, 3072];

/** Points given as rows or in one array, as x, y, z each. */
function coordinatesOf(points: Rows, what: string): Float64Array {
  const flat = points.length === 0 ? [] : flattenRows(points, 3, "point");
  for (let p = 0; p < flat.length; p++) {
    if (Number.isFinite(flat[p])) continue;
    throw new Error(`point ${Math.floor(p / 3)} ${what} has the coordinate ${flat[p]}; it must be a finite number`);
  }
  return flat instanceof Float64Array ? flat : Float64Array.from(flat);
}

/** Points in three dimensions that sample a surface. A cloud never changes; a Float64Array is kept, not copied. */
export class PointCloud {
  /** x, y, z of each point. */
  readonly points: Float64Array;
  /** The number of coordinates of a point, which is 3. */
  readonly spaceDim: number = 3;
  /** The number of points. */
  readonly count: number;
  private known: KdTree | undefined;

  /** @param points Rows of x, y, z, or the same numbers in one array. */
  constructor(points: Rows) {
    if (!(points?.length > 0)) throw new Error("a cloud needs points, as in new PointCloud([[x, y, z], ...])");
    this.points = coordinatesOf(points, "of the cloud");
    this.count = this.points.length / 3;
  }

  /** @internal Built when it is first needed. */
  get tree(): KdTree {
    this.known ??= new KdTree(this.points);
    return this.known;
  }

  /** The coordinates of a point. */
  point(index: number): number[] {
    requireInteger("the point", index, 0, this.count - 1);
    return Array.from(this.points.subarray(3 * index, 3 * index + 3));
  }

  /** The indices of the `count` points nearest to a point, nearest first. */
  nearest(point: readonly number[], count: number = 1): number[] {
    if (point?.length !== 3 || !point.every(Number.isFinite)) {
      throw new Error(`a point near a cloud is an array of 3 finite coordinates, not ${JSON.stringify(point)}`);
    }
    requireInteger("the number of nearest points", count, 1, this.count);
    this.tree.search(point, 0, count);
    return Array.from(this.tree.found.subarray(0, count));
  }

  /**
   * Projects each point, given as x, y, z, onto the plane fitted to the points of the cloud nearest to it. With this a
   * cloud serves as a surface: `refine(onSurface(mesh, cloud))` follows it.
   */
  project(points: Rows): Float64Array {
    const feet = coordinatesOf(points, "to project").slice();
    const plane = new PlaneFit();
    const { centre, normal } = plane;
    for (let k = 0; 3 * k < feet.length; k++) {
      if ((k & 0x3fff) === 0x3fff) reportProgress("projecting onto the cloud", (3 * k) / feet.length);
      this.fitPlane(plane, feet, k);
      let height = 0;
      for (let i = 0; i < 3; i++) height += (feet[3 * k + i] - centre[i]) * normal[i];
      for (let i = 0; i < 3; i++) feet[3 * k + i] -= height * normal[i];
    }
    reportProgress("projecting onto the cloud", 1);
    return feet;
  }

  private fitPlane(plane: PlaneFit, points: Float64Array, index: number): void {
    const { tree } = this;
    const most = Math.min(MOST, this.count);
    for (let wanted = FEWEST; ; wanted *= 2) {
      const count = Math.min(wanted, most);
      tree.search(points, index, count);
      if (plane.fit(this.points, tree.found, count)) return;
      if (count < most) continue;
      throw new Error(
        `the ${count} points of the cloud nearest to ${formatPoint(points.subarray(3 * index, 3 * index + 3))} lie ` +
          "along a line or fill a volume, so no plane fits them; use a cloud that covers the surface there",
      );
    }
  }
}
