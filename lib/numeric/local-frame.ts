/** Some points of a list: the first `count` of `indices`. */
export interface PointSet {
  readonly indices: Int32Array;
  readonly count: number;
}

/** Samples whose spread across some direction is below this share of their spread along it lie in a line or plane. */
const FLAT = 1e-7;

/**
 * Coordinates T (x - centre) in which some samples have unit spread: in every direction if `shear`, so that a fit is as
 * well conditioned on stretched cells as on round ones, and otherwise along each axis.
 */
export class LocalFrame {
  private readonly centre: Float64Array = new Float64Array(3);
  /** The lower triangular 3 x 3 matrix T, by rows. */
  readonly transform: Float64Array = new Float64Array(9);
  /** The gradient of local coordinate a starts at `gradients[3 * a]`. */
  readonly gradients: Float64Array = this.transform;
  /** The three local coordinates of each sample. */
  coordinates: Float64Array = new Float64Array(0);

  constructor(
    private readonly dim: number,
    private readonly shear: boolean,
  ) {}

  /** Centres the frame on point `index` of `points`. */
  moveTo(points: Float64Array, index: number): void {
    const { centre, dim } = this;
    for (let a = 0; a < dim; a++) centre[a] = points[dim * index + a];
  }

  /** Writes the local coordinates of point `index` of `points`. */
  locate(points: Float64Array, index: number, out: Float64Array): void {
    const { centre, dim } = this;
    for (let a = 0; a < dim; a++) out[a] = points[dim * index + a] - centre[a];
    this.scale(out, 1);
  }

  /** Adapts the frame to the samples of `points`, about its present centre. Says whether they span the space. */
  adapt(points: Float64Array, { indices, count }: PointSet): boolean {
    if (this.coordinates.length < 3 * count) this.coordinates = new Float64Array(6 * count);
    const { coordinates, centre, transform: T, dim, shear } = this;
    let xx = 0,
      xy = 0,
      xz = 0,
      yy = 0,
      yz = 0,
      zz = 0;
    for (let s = 0; s < count; s++) {
      const p = dim * indices[s];
      const x = points[p] - centre[0];
      const y = dim > 1 ? points[p + 1] - centre[1] : 0;
      const z = dim > 2 ? points[p + 2] - centre[2] : 0;
      coordinates[3 * s] = x;
      coordinates[3 * s + 1] = y;
      coordinates[3 * s + 2] = z;
      xx += x * x;
      xy += x * y;
      yy += y * y;
      if (dim < 3) continue;
      xz += x * z;
      yz += y * z;
      zz += z * z;
    }
    // Gram-Schmidt on the three coordinates, as functions on the samples.
    const yOnX = shear ? xy / xx : 0;
    const yRest = dim > 1 ? yy - yOnX * xy : count;
    const zOnX = shear && dim > 2 ? xz / xx : 0;
    const zOnY = shear && dim > 2 ? (yz - yOnX * xz) / yRest : 0;
    const zRest = dim > 2 ? zz - zOnX * xz - zOnY * zOnY * yRest : count;
    if (!(xx > 0 && yRest > FLAT * FLAT * yy && zRest > FLAT * FLAT * zz)) return false;
    const a = Math.sqrt(count / xx);
    const b = Math.sqrt(count / yRest);
    const c = dim > 2 ? Math.sqrt(count / zRest) : 1;
    T[0] = a;
    T[3] = -b * yOnX;
    T[4] = b;
    T[6] = c * (zOnY * yOnX - zOnX);
    T[7] = -c * zOnY;
    T[8] = c;
    this.scale(coordinates, count);
    return true;
  }

  /** Applies T to `count` offsets from the centre. */
  protected scale(offsets: Float64Array, count: number): void {
    const T = this.transform;
    for (let p = 0; p < 3 * count; p += 3) {
      const x = offsets[p];
      const y = offsets[p + 1];
      offsets[p] = T[0] * x;
      offsets[p + 1] = T[3] * x + T[4] * y;
      if (this.dim > 2) offsets[p + 2] = T[6] * x + T[7] * y + T[8] * offsets[p + 2];
    }
  }
}
