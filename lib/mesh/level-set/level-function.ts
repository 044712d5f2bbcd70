import { compile, type Kernel } from "../../numeric/formula/compile";
import { differentiate } from "../../numeric/formula/derivative";
import { Evaluator, scalarExpression } from "../../numeric/formula/formula";
import { type Enclosure, enclosure, holdsZero, type Interval } from "../../numeric/formula/interval";
import { type LevelSet, newtonProjection } from "../surface";

/** The ranges of x, y and z. */
export type Box = readonly Interval[];

export function centreOf(box: Box): number[] {
  return box.map(([from, to]) => (from + to) / 2);
}

/** Which end of each axis a corner of a box is at. */
export const CORNERS: readonly (readonly number[])[] = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [
  k & 1,
  (k >> 1) & 1,
  k >> 2,
]);

/** The function Φ of a level set, as the mesher asks about it: at points, and over boxes. */
export class LevelFunction {
  private readonly evaluator: Evaluator;
  private readonly kernel: Kernel;
  private readonly ranges?: { value: Enclosure; slope: Enclosure };
  private readonly point = new Float64Array(3);
  private readonly jet = new Float64Array(4);

  constructor({ level }: LevelSet) {
    const what = "the level set function";
    const phi = scalarExpression(level, what);
    const gradient = [0, 1, 2].map((axis) => differentiate(phi, axis));
    this.evaluator = new Evaluator([phi], what);
    this.kernel = compile([phi, ...gradient]);
    const [value, slope] = [enclosure([phi]), enclosure(gradient)];
    this.ranges = value && slope && { value, slope };
  }

  /** Whether Φ can be bounded over a box by interval arithmetic. */
  get hasRanges(): boolean {
    return this.ranges !== undefined;
  }

  value(point: readonly number[]): number {
    this.point.set(point);
    this.evaluator.evaluate(this.point, 1, this.jet);
    return this.jet[0];
  }

  /** ∇Φ / |∇Φ|, which is NaN where there is no such direction. */
  direction(point: readonly number[]): number[] {
    this.point.set(point);
    this.kernel(this.point, 1, this.jet);
    return this.lastDirection();
  }

  /** The projection of a point and the direction of ∇Φ there, unless Newton's method fails. */
  project(start: readonly number[]): { point: number[]; normal: number[] } | undefined {
    const { point } = this;
    point.set(start);
    if (!newtonProjection(this.kernel, point, this.jet)) return undefined;
    return { point: [point[0], point[1], point[2]], normal: this.lastDirection() };
  }

  private lastDirection(): number[] {
    const { jet } = this;
    const length = Math.hypot(jet[1], jet[2], jet[3]);
    return [jet[1] / length, jet[2] / length, jet[3] / length];
  }

  /** Whether Φ is small at a corner of the box, for how much it varies between them. */
  private seemsToVanish(box: Box): boolean {
    const values = CORNERS.map((corner) => this.value(corner.map((end, i) => box[i][end])));
    return Math.min(...values.map(Math.abs)) <= 2 * (Math.max(...values) - Math.min(...values));
  }

  /** False only if the surface misses the box. Without ranges, that is a guess. */
  mayVanish(box: Box): boolean {
    const { ranges } = this;
    if (!ranges) return this.seemsToVanish(box);
    if (!holdsZero(ranges.value(box)[0])) return false;
    // The mean value theorem gives the better bound in a small box.
    const reach = ranges
      .slope(box)
      .reduce((sum, [from, to], i) => sum + Math.max(-from, to) * (box[i][1] - box[i][0]), 0);
    this.point.set(centreOf(box));
    this.kernel(this.point, 1, this.jet);
    return !(Math.abs(this.jet[0]) > reach / 2);
  }

  /** Whether the ranges leave room for ∇Φ = 0 in the box, as there must be inside any closed part of the surface. */
  mayBeStationary(box: Box): boolean {
    return this.ranges?.slope(box).every(holdsZero) ?? false;
  }
}
