import { hermiteShapes, type Jet1 } from "../../element/hermite";
import { legendre } from "../../numeric/legendre";
import { quadrature } from "../../numeric/quadrature";

/** An unknown as a functional: Σ weights[q] times the function (`order` 0) or its derivative (1) at points[q]. */
export interface Functional {
  readonly order: 0 | 1;
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

/**
 * The C1 splines along one axis. Line i has the unknowns `stride * i`, its value, and the next, its slope; the bubbles of
 * the cell to its right follow. So the shape functions of cell i have the unknowns from `stride * i` on.
 */
export class SplineAxis {
  readonly stride: number;
  readonly dofCount: number;
  readonly cellCount: number;
  readonly shapeCount: number;

  constructor(
    readonly lines: Float64Array,
    readonly degree: number,
  ) {
    this.stride = degree - 1;
    this.cellCount = lines.length - 1;
    this.dofCount = this.stride * this.cellCount + 2;
    this.shapeCount = degree + 1;
  }

  /** The shape functions of a cell at s in [-1, 1]. */
  shapes(cell: number, s: number): Jet1[] {
    return hermiteShapes(this.degree, s, this.lines[cell + 1] - this.lines[cell]);
  }

  /** The point of a cell that s in [-1, 1] stands for. */
  pointAt(cell: number, s: number): number {
    return ((1 - s) * this.lines[cell] + (1 + s) * this.lines[cell + 1]) / 2;
  }

  /** Where an unknown sits: on its line, or in the middle of its cell. */
  placeOf(dof: number): number {
    const line = Math.floor(dof / this.stride);
    return dof % this.stride < 2 ? this.lines[line] : this.pointAt(line, 0);
  }

  /**
   * The unknowns of the Jacobi projection. Its second derivative is the Legendre series of u'' up to degree k - 2, so
   * bubble J_p has the coefficient (2p - 3)/2 ∫ u_ss P_(p-2) ds. Integration by parts leaves only first derivatives.
   */
  functionals(quadratureDegree: number): Functional[] {
    const rule = quadrature("interval", quadratureDegree);
    const inner = rule.points.map(([t]) => 2 * t - 1);
    return Array.from({ length: this.dofCount }, (_, dof) => {
      const [line, local] = [Math.floor(dof / this.stride), dof % this.stride];
      if (local === 0 || local === 1) return { order: local, points: [this.lines[line]], weights: [1] };
      const n = local;
      const scale = ((2 * n + 1) * (this.lines[line + 1] - this.lines[line])) / 4;
      const byParts = [-((-1) ** n), 1, ...inner.map((s, q) => -2 * rule.weights[q] * legendre(n, s).derivative)];
      const points = [-1, 1, ...inner].map((s) => this.pointAt(line, s));
      return { order: 1, points, weights: byParts.map((weight) => scale * weight) };
    });
  }
}

/** What loops over two axes need of each. */
export type Axis = Pick<SplineAxis, Exclude<keyof SplineAxis, "lines" | "degree">>;

/** The y axis of a mesh of intervals: one cell, whose only function is the constant. */
export const NO_AXIS: Axis = {
  stride: 1,
  dofCount: 1,
  cellCount: 1,
  shapeCount: 1,
  shapes: () => [[1, 0, 0]],
  pointAt: () => 0,
  placeOf: () => 0,
  functionals: () => [{ order: 0, points: [0], weights: [1] }],
};
