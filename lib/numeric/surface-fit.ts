import type { PointSet } from "./local-frame";
import type { MonomialBasis } from "./monomials";
import { PolynomialFit } from "./polynomial-fit";
import { TangentFrame } from "./tangent-frame";

/**
 * Fits to samples on a surface, by polynomials over the plane across a normal at the centre. A gradient lies in that
 * plane, unless the fit is parametric: then the samples' heights are fitted too, and it is tangent to their graph.
 */
export class SurfaceFit extends PolynomialFit {
  private readonly plane: TangentFrame;
  private readonly parametric: boolean;
  /** The gradient of the fitted height at the point aimed at. */
  private readonly slope: Float64Array = new Float64Array(3);

  /** @param normals A unit normal for each centre. */
  constructor(basis: MonomialBasis, normals: Float64Array, options: { anchored: boolean; parametric: boolean }) {
    if (!basis.complete) {
      throw new Error('a tangent plane has no axes of its own, so the fitted space on a surface must be "complete"');
    }
    const plane = new TangentFrame(normals);
    super(basis, options.anchored, plane, 3);
    this.plane = plane;
    this.parametric = options.parametric;
  }

  override prepare(points: Float64Array, samples: PointSet, centres: Float64Array, index: number): boolean {
    if (!super.prepare(points, samples, centres, index)) return false;
    // From here on, the heights give way to the coefficients of their fit.
    if (this.parametric) this.solveInPlace(this.plane.heights);
    return true;
  }

  override aimAt(points: Float64Array, index: number): void {
    const { plane, slope } = this;
    super.aimAt(points, index);
    plane.level();
    if (!this.parametric) return;
    slope[0] = slope[1] = slope[2] = 0;
    this.read("gradient", 1, slope, 0, plane.heights);
    plane.tilt(slope);
  }
}
