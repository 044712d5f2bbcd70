import { LocalFrame, type PointSet } from "./local-frame";

/**
 * A local frame for points of a surface. With a unit normal φ₃ and any orthonormal φ₁, φ₂ across it, a point is
 * origin + ξ φ₁ + η φ₂ + ζ φ₃. The local coordinates are those of (ξ, η), and ζ is the point's height.
 */
export class TangentFrame extends LocalFrame {
  override readonly gradients: Float64Array = new Float64Array(9);
  /** The height of each sample. */
  heights: Float64Array = new Float64Array(0);
  private readonly origin: Float64Array = new Float64Array(3);
  /** φ₁, φ₂ and φ₃, one after the other. */
  private readonly axes: Float64Array = new Float64Array(9);
  /** ξ and η of each sample, and the list of them all. */
  private projected: Float64Array = new Float64Array(0);
  private readonly all = { indices: new Int32Array(0), count: 0 };

  /** @param normals A unit normal for each point that the frame will be centred on. */
  constructor(private readonly normals: Float64Array) {
    super(2, true);
  }

  override moveTo(points: Float64Array, index: number): void {
    const { origin, axes, normals } = this;
    for (let i = 0; i < 3; i++) {
      origin[i] = points[3 * index + i];
      axes[6 + i] = normals[3 * index + i];
    }
    // The images of the x and y axes under the reflection that takes the z axis to ∓φ₃, whichever is farther.
    const x = axes[6];
    const y = axes[7];
    const sign = axes[8] < 0 ? -1 : 1;
    const factor = 1 / (1 + sign * axes[8]);
    axes[0] = 1 - factor * x * x;
    axes[1] = axes[3] = -factor * x * y;
    axes[2] = -sign * x;
    axes[4] = 1 - factor * y * y;
    axes[5] = -sign * y;
  }

  /** Writes ξ and η of a point from `from` on, and returns ζ. */
  private project(points: Float64Array, index: number, out: Float64Array, from: number): number {
    const { origin, axes } = this;
    const x = points[3 * index] - origin[0];
    const y = points[3 * index + 1] - origin[1];
    const z = points[3 * index + 2] - origin[2];
    out[from] = axes[0] * x + axes[1] * y + axes[2] * z;
    out[from + 1] = axes[3] * x + axes[4] * y + axes[5] * z;
    return axes[6] * x + axes[7] * y + axes[8] * z;
  }

  override locate(points: Float64Array, index: number, out: Float64Array): void {
    this.project(points, index, out, 0);
    this.scale(out, 1);
  }

  override adapt(points: Float64Array, { indices, count }: PointSet): boolean {
    if (this.heights.length < count) {
      this.heights = new Float64Array(2 * count);
      this.projected = new Float64Array(4 * count);
      this.all.indices = new Int32Array(2 * count).map((_, s) => s);
    }
    const { heights, projected, all } = this;
    for (let s = 0; s < count; s++) heights[s] = this.project(points, indices[s], projected, 2 * s);
    all.count = count;
    return super.adapt(projected, all);
  }

  /** Makes `gradients` those of the local coordinates in the plane of φ₁ and φ₂. */
  level(): void {
    const { gradients, axes, transform: T } = this;
    for (let i = 0; i < 3; i++) {
      gradients[i] = T[0] * axes[i];
      gradients[3 + i] = T[3] * axes[i] + T[4] * axes[3 + i];
    }
  }

  /**
   * Takes level `gradients` onto the surface whose height has the gradient s, a vector in the plane: each p loses its
   * part along that surface's normal φ₃ - s, and becomes p + t (φ₃ - s) with t = p · s / (1 + s · s).
   */
  tilt(s: Float64Array): void {
    const { gradients, axes } = this;
    const scale = 1 / (1 + s[0] * s[0] + s[1] * s[1] + s[2] * s[2]);
    for (let p = 0; p < 6; p += 3) {
      const t = scale * (gradients[p] * s[0] + gradients[p + 1] * s[1] + gradients[p + 2] * s[2]);
      for (let i = 0; i < 3; i++) gradients[p + i] += t * (axes[6 + i] - s[i]);
    }
  }
}
