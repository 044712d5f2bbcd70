import { ONE } from "../numeric/formula/expression";
import { assembleLoad } from "./assemble";
import { dot } from "./form";
import type { Space } from "./space";
import { SplineSpace } from "./spline-space";

/** Data whose mean is a larger share of their size than this are wrong, and not just coarsely integrated. */
const INCOMPATIBLE = 0.2;

/** The constant that a problem leaves free. One unknown is held during the solve, and the mean is set afterwards. */
export class FloatingConstant {
  /** The mean of each basis function. */
  private readonly means: Float64Array;
  /** The unknowns of the function 1. The first of them is 1 in every space. */
  private readonly one: Float64Array;

  constructor(
    space: Space,
    private readonly mean: number,
  ) {
    if (!Number.isFinite(mean)) throw new RangeError(`the mean must be a finite number, not ${mean}`);
    const integrals = assembleLoad(space, 1, space.mesh.affine ? { quadratureDegree: space.element.degree } : {});
    this.one = space instanceof SplineSpace ? space.unknownsOf(ONE, "1", {}) : integrals.map(() => 1);
    const measure = dot(integrals, this.one);
    this.means = integrals.map((integral) => integral / measure);
  }

  /** The load with a constant taken from its source, so that it sums to zero. */
  compatible(load: ArrayLike<number>): Float64Array {
    const given = Float64Array.from(load);
    const total = dot(given, this.one);
    if (Math.abs(total) > INCOMPATIBLE * given.reduce((sum, entry, i) => sum + Math.abs(entry * this.one[i]), 0)) {
      throw new Error(
        `the problem has no solution: the source and the boundary flux must integrate to zero, but give ${total.toPrecision(3)}; ` +
          "subtract the mean from the source, or add a reaction",
      );
    }
    return given.map((entry, i) => entry - total * this.means[i]);
  }

  /** Adds the constant that gives the solution its mean. */
  shift(values: Float64Array): void {
    const gap = this.mean - values.reduce((sum, value, i) => sum + value * this.means[i], 0);
    for (let i = 0; i < values.length; i++) values[i] += gap * this.one[i];
  }
}
