import { compile } from "../numeric/formula/compile";
import { differentiate } from "../numeric/formula/derivative";
import {
  add,
  divide,
  dotProduct,
  type Expression,
  multiply,
  subtract,
  vectorCallback,
  ZERO,
} from "../numeric/formula/expression";
import { requireShape, tensorOf, type Vector } from "../numeric/formula/formula";
import { type SquareOptions, squareMesh } from "./grid";
import { nearestPoint } from "./mesh";
import { mapPoints, withMeans } from "./points";
import { refuseProjection, Surface, unitVector } from "./surface";

/** The search for a closest point starts from the nearest of this many samples along each parameter. */
const SAMPLES = 48;

function cross(a: readonly Expression[], b: readonly Expression[]): Expression[] {
  return [1, 2, 0].map((i) => subtract(multiply(a[i], b[(i + 1) % 3]), multiply(a[(i + 1) % 3], b[i])));
}

class MappedSurface extends Surface {
  protected readonly own: Surface["own"];
  /** The tangential gradients of the two parameters. */
  private readonly duals: Expression[][];

  constructor(map: Vector, ranges: SquareOptions) {
    super();
    const position = requireShape(tensorOf(map, "the map"), "the map", [3]).entries;
    const [s, t] = [0, 1].map((axis) => position.map((entry) => differentiate(entry, axis)));
    const normal = cross(s, t);
    const square = dotProduct(normal, normal);
    this.duals = [cross(t, normal), cross(normal, s)].map((dual) => dual.map((entry) => divide(entry, square)));
    this.own = { position, normal: unitVector(normal), foot: [...this.closestParameters(map, position, ranges), ZERO] };
  }

  /** The Gauss-Newton method for the parameters of the point closest to (x, y, z). */
  private closestParameters(map: Vector, position: readonly Expression[], ranges: SquareOptions): Expression[] {
    const grid = squareMesh(SAMPLES, "regular", ranges);
    // The centres of the grid's cells keep clear of its sides, where a map is often singular.
    const starts = withMeans(grid, [grid.cells, 3]).subarray(grid.points.length);
    const images = mapPoints(map, starts, 2).points;
    const kernel = compile([...position, ...this.duals.flat()]);
    const [p, jet, tolerance] = [new Float64Array(3), new Float64Array(9), 1e-13 * SAMPLES * grid.h];
    return vectorCallback(2, (x, y, z) => {
      const start = nearestPoint(images, 3, [x, y, z]);
      p.set(starts.subarray(2 * start, 2 * start + 2));
      for (let iteration = 0; iteration < 200 && kernel(p, 1, jet); iteration++) {
        const steps = [3, 6].map((k) => jet[k] * (x - jet[0]) + jet[k + 1] * (y - jet[1]) + jet[k + 2] * (z - jet[2]));
        p[0] += steps[0];
        p[1] += steps[1];
        if (Math.hypot(...steps) <= tolerance) return [p[0], p[1]];
      }
      return refuseProjection([x, y, z]);
    });
  }

  gradient(f: Expression): Expression[] {
    const [ds, dt] = [differentiate(f, 0), differentiate(f, 1)];
    return this.duals[0].map((entry, i) => add(multiply(ds, entry), multiply(dt, this.duals[1][i])));
  }
}

/**
 * The image of a rectangle (by default the unit square) under a map of x and y into three dimensions. It projects to the
 * closest point, by a search that is many times slower than a level set's.
 *
 * @example mappedSurface("[x, y, x*y]", { x: [-1, 1] })
 */
export function mappedSurface(map: Vector, options: SquareOptions = {}): Surface {
  return new MappedSurface(map, options);
}
