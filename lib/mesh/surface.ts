import { formatPoint, requirePositive } from "../numeric/checks";
import { compile, type Kernel } from "../numeric/formula/compile";
import { differentiate } from "../numeric/formula/derivative";
import {
  COORDINATES,
  call,
  divide,
  dotProduct,
  type Expression,
  multiply,
  substitute,
  subtract,
  vectorCallback,
} from "../numeric/formula/expression";
import {
  Evaluator,
  type Formula,
  formulaOf,
  type Scalar,
  scalarExpression,
  tensorOf,
} from "../numeric/formula/formula";
import { flattenRows, type Rows } from "./mesh";

// The calculus of a surface is done in coordinates of its own, which are x, y, z for a level set and the two parameters
// for a map; `atFoot` turns the result into a function of the points near the surface.

/** A smooth surface in three dimensions. `sphere`, `torus`, `levelSet` and `mappedSurface` make one. */
export abstract class Surface {
  /** @internal The position, the unit normal, and the coordinates of the foot of (x, y, z) on the surface. */
  protected abstract readonly own: {
    position: readonly Expression[];
    normal: readonly Expression[];
    foot: readonly Expression[];
  };

  /** @internal The tangential gradient of a function of the surface's own coordinates. */
  abstract gradient(f: Expression): Expression[];

  /** @internal The part of a vector that lies in the tangent plane. */
  tangential(vector: readonly Expression[]): Expression[] {
    const { normal } = this.own;
    const across = dotProduct(vector, normal);
    return vector.map((entry, i) => subtract(entry, multiply(across, normal[i])));
  }

  /** @internal A function of x, y, z in the surface's own coordinates. */
  restrict(f: Expression): Expression {
    return substitute([f], this.own.position)[0];
  }

  /** @internal Functions of the surface's own coordinates, evaluated at the foot of (x, y, z). */
  atFoot(fs: readonly Expression[]): Expression[] {
    return substitute(fs, this.own.foot);
  }

  /** The point of the surface that a point near it is projected to, as three formulas. */
  get projection(): Formula[] {
    return this.atFoot(this.own.position).map(formulaOf);
  }

  /** The unit normal at that point, as three formulas. */
  get normal(): Formula[] {
    return this.atFoot(this.own.normal).map(formulaOf);
  }

  /** The projections of points, which are rows of x, y, z or the same numbers in one array. */
  project(points: Rows): Float64Array {
    const flat = Float64Array.from(points.length === 0 ? [] : flattenRows(points, 3, "point near a surface"));
    const feet = new Float64Array(flat.length);
    new Evaluator(this.atFoot(this.own.position), "the projection onto the surface").evaluate(
      flat,
      flat.length / 3,
      feet,
    );
    return feet;
  }
}

export function unitVector(vector: readonly Expression[]): Expression[] {
  const length = call("sqrt", dotProduct(vector, vector));
  return vector.map((entry) => divide(entry, length));
}

export function refuseProjection(point: readonly number[]): never {
  throw new Error(
    `the projection of ${formatPoint(point)} onto the surface does not converge; start nearer to it, with a finer mesh`,
  );
}

/**
 * Moves `p` onto Φ = 0 by Newton's method along the gradient, p ← p - Φ ∇Φ / |∇Φ|², and says whether that converged.
 * `kernel` writes Φ and ∇Φ to `jet`, where those of the last step are left.
 */
export function newtonProjection(kernel: Kernel, p: Float64Array, jet: Float64Array): boolean {
  const scale = Math.abs(p[0]) + Math.abs(p[1]) + Math.abs(p[2]);
  for (let iteration = 0, first = 0; iteration < 60 && kernel(p, 1, jet); iteration++) {
    const square = jet[1] * jet[1] + jet[2] * jet[2] + jet[3] * jet[3];
    const factor = jet[0] / square;
    for (let i = 0; i < 3; i++) p[i] -= factor * jet[1 + i];
    const step = Math.abs(factor) * Math.sqrt(square);
    first ||= step;
    // Convergence is quadratic, so after a step this small the next would be round-off.
    if (step <= 1e-9 * first + 1e-14 * scale) return true;
    // Cancellation in Φ can keep the steps above that for ever.
    if (iteration > 50 && step <= 1e-11 * (1 + scale)) return true;
  }
  return false;
}

/** That projection as a function of (x, y, z). */
function newtonFoot(phi: Expression, slope: readonly Expression[]): Expression[] {
  const kernel = compile([phi, ...slope]);
  const [p, jet] = [new Float64Array(3), new Float64Array(4)];
  return vectorCallback(3, (x, y, z) => {
    p[0] = x;
    p[1] = y;
    p[2] = z;
    return newtonProjection(kernel, p, jet) ? [p[0], p[1], p[2]] : refuseProjection([x, y, z]);
  });
}

/** The surface Φ = 0. Its normal points to where Φ is positive. */
export class LevelSet extends Surface {
  /** The function Φ. */
  readonly level: Formula;
  /** @internal */
  protected readonly own: Surface["own"];

  /** @internal `foot` is the projection in closed form, if it has one. */
  constructor(phi: Expression, foot?: readonly Expression[]) {
    super();
    const slope = [0, 1, 2].map((axis) => differentiate(phi, axis));
    this.level = formulaOf(phi);
    this.own = { position: COORDINATES, normal: unitVector(slope), foot: foot ?? newtonFoot(phi, slope) };
  }

  /** @internal */
  gradient(f: Expression): Expression[] {
    return this.tangential([0, 1, 2].map((axis) => differentiate(f, axis)));
  }
}

/**
 * The surface on which a function of x, y and z is zero. A point is projected onto it by Newton's method along the
 * gradient, which ends near the closest point but not exactly on it.
 *
 * @example levelSet("(x - z^2)^2 + y^2 + z^2 - 1")
 */
export function levelSet(phi: Scalar): LevelSet {
  return new LevelSet(scalarExpression(phi, "the level set function"));
}

/** A level set that may be given by its function alone. */
export function toLevelSet(surface: LevelSet | Scalar): LevelSet {
  if (surface instanceof LevelSet) return surface;
  if ((surface as unknown) instanceof Surface) {
    throw new TypeError("this needs a level set; mesh a mapped surface with parametricMesh");
  }
  return levelSet(surface);
}

function closedForm(definitions: string, phi: string, foot: string): LevelSet {
  const [level, ...closest] = tensorOf(`${definitions}; [${phi}, ${foot}]`, "the surface").entries;
  return new LevelSet(level, closest);
}

/** The sphere about the origin, by default of radius 1. It projects to the closest point. */
export function sphere(radius: number = 1): LevelSet {
  requirePositive("the radius", radius);
  return closedForm(`r = hypot(x, y, z); s = ${radius} / r`, `x^2 + y^2 + z^2 - ${radius}^2`, "s*x, s*y, s*z");
}

/**
 * The torus about the z axis, whose tube of radius `minor` (by default 1) follows a circle of radius `major` (by default
 * 4). It projects to the closest point.
 */
export function torus(major: number = 4, minor: number = 1): LevelSet {
  requirePositive("the radius of the tube", minor);
  if (!(major > minor && major < Infinity))
    throw new RangeError(`the major radius must exceed the minor one, ${minor}, but is ${major}`);
  const definitions = `r = hypot(x, y); d = r - ${major}; s = ${minor} / hypot(d, z); w = (${major} + s*d) / r`;
  return closedForm(definitions, `d^2 + z^2 - ${minor}^2`, "w*x, w*y, s*z");
}
