/** Points make a plane if their variance along its narrow axis is this share of that along its wide one, or more. */
const LEAST_WIDTH = 1 / 16;

/** Their variance across it may be this share of that along its narrow axis. */
const MOST_THICKNESS = 1 / 4;

/** The plane with the least sum of squared distances from some points, one set of points at a time. */
export class PlaneFit {
  readonly centre: Float64Array = new Float64Array(3);
  readonly normal: Float64Array = new Float64Array(3);
  /** The covariance of the points by rows, scaled to trace 1. */
  private readonly covariance: Float64Array = new Float64Array(9);

  /** Fits the first `count` of the `indices` of `points`. Says whether they make a plane, and not a line or a blob. */
  fit(points: Float64Array, indices: Int32Array, count: number): boolean {
    this.gather(points, indices, count);
    const C = this.covariance;
    // The eigenvalues are 1/3 + 2r cos(φ + 2πj/3), by Viète's solution of the cubic.
    const a = C[0] - 1 / 3;
    const b = C[4] - 1 / 3;
    const c = C[8] - 1 / 3;
    const r = Math.sqrt((a * a + b * b + c * c + 2 * (C[1] ** 2 + C[2] ** 2 + C[5] ** 2)) / 6);
    const determinant = a * b * c + 2 * C[1] * C[2] * C[5] - a * C[5] ** 2 - b * C[2] ** 2 - c * C[1] ** 2;
    const phi = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * r ** 3)))) / 3;
    const largest = 1 / 3 + 2 * r * Math.cos(phi);
    const least = 1 / 3 + 2 * r * Math.cos(phi + (2 * Math.PI) / 3);
    const middle = 1 - largest - least;
    if (!(middle >= LEAST_WIDTH * largest && least <= MOST_THICKNESS * middle)) return false;
    for (let i = 0; i < 3; i++) C[4 * i] -= least;
    this.findNormal();
    return true;
  }

  private gather(points: Float64Array, indices: Int32Array, count: number): void {
    const { centre, covariance } = this;
    centre.fill(0);
    covariance.fill(0);
    for (let k = 0; k < count; k++) for (let i = 0; i < 3; i++) centre[i] += points[3 * indices[k] + i] / count;
    for (let k = 0; k < count; k++) {
      for (let i = 0, p = 3 * indices[k]; i < 3; i++) {
        for (let j = 0; j < 3; j++) covariance[3 * i + j] += (points[p + i] - centre[i]) * (points[p + j] - centre[j]);
      }
    }
    const trace = covariance[0] + covariance[4] + covariance[8];
    for (let p = 0; p < 9; p++) covariance[p] /= trace;
  }

  /** Less its least eigenvalue, the covariance has its rows in the plane. The normal is their longest cross product. */
  private findNormal(): void {
    const { covariance: C, normal } = this;
    for (let p = 0, longest = 0; p < 9; p += 3) {
      const q = (p + 3) % 9;
      const x = C[p + 1] * C[q + 2] - C[p + 2] * C[q + 1];
      const y = C[p + 2] * C[q] - C[p] * C[q + 2];
      const z = C[p] * C[q + 1] - C[p + 1] * C[q];
      const length = Math.sqrt(x * x + y * y + z * z);
      if (length <= longest) continue;
      longest = length;
      normal[0] = x / length;
      normal[1] = y / length;
      normal[2] = z / length;
    }
  }
}
