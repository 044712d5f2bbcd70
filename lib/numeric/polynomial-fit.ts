import { LeastSquares } from "./least-squares";
import { MonomialBasis, monomials } from "./monomials";

/** Some points of a list: the first `count` of `indices`. */
export interface PointSet {
  readonly indices: Int32Array;
  readonly count: number;
}

/**
 * Least squares fits of a polynomial to scattered samples, one set of samples at a time. Coordinates are centred and
 * scaled to unit spread: in every direction for a complete basis, so that the fit is as well conditioned on stretched
 * cells as on round ones, and along each axis for another.
 */
export class PolynomialFit {
  private readonly qr: LeastSquares;
  private readonly centre: Float64Array;
  /** The lower triangular T, by rows, of the local coordinates T (x - centre). */
  private readonly transform: Float64Array;
  private readonly local: Float64Array;
  private readonly monomials: Float64Array;
  /** The local coordinates of the samples, axis by axis. */
  private coordinates: Float64Array = new Float64Array(0);
  /** The result of `solve` or `weights`. */
  result: Float64Array = new Float64Array(0);
  /** After `aimAt`: the value, or the derivative by each axis in turn, of every monomial there. */
  readonly functionals: Float64Array;

  constructor(readonly basis: MonomialBasis) {
    const { size, dim } = basis;
    this.qr = new LeastSquares(size);
    this.centre = new Float64Array(dim);
    this.transform = new Float64Array(dim * dim);
    this.local = new Float64Array(dim);
    this.monomials = new Float64Array(size);
    this.functionals = new Float64Array(dim * size);
  }

  /** Scales the centred coordinates by Gram-Schmidt, recording each step in `transform`. */
  private normalise(count: number): boolean {
    const { coordinates, transform } = this;
    const { dim, complete } = this.basis;
    for (let a = 0; a < dim; a++) {
      for (let i = 0; i < dim; i++) transform[dim * a + i] = +(i === a);
      let removed = 0;
      for (let b = 0; complete && b < a; b++) {
        let overlap = 0;
        for (let s = 0; s < count; s++) overlap += coordinates[count * a + s] * coordinates[count * b + s];
        overlap /= count;
        removed += overlap * overlap;
        for (let s = 0; s < count; s++) coordinates[count * a + s] -= overlap * coordinates[count * b + s];
        for (let i = 0; i <= b; i++) transform[dim * a + i] -= overlap * transform[dim * b + i];
      }
      let square = 0;
      for (let s = 0; s < count; s++) square += coordinates[count * a + s] * coordinates[count * a + s];
      if (!(square > 1e-20 * count * removed)) return false;
      const scale = Math.sqrt(count / square);
      for (let s = 0; s < count; s++) coordinates[count * a + s] *= scale;
      for (let i = 0; i <= a; i++) transform[dim * a + i] *= scale;
    }
    return true;
  }

  /** Prepares fits to the `samples` of `points`, about point `index` of `centres`. Says whether they determine one. */
  prepare(points: Float64Array, { indices, count }: PointSet, centres: Float64Array, index: number): boolean {
    const { size, dim, parent, axis } = this.basis;
    if (count < size) return false;
    if (this.result.length < count) {
      this.result = new Float64Array(2 * count);
      this.coordinates = new Float64Array(2 * count * dim);
    }
    const { coordinates, centre, qr } = this;
    for (let a = 0; a < dim; a++) {
      centre[a] = centres[dim * index + a];
      for (let s = 0; s < count; s++) coordinates[count * a + s] = points[dim * indices[s] + a] - centre[a];
    }
    if (size > 1 && !this.normalise(count)) return false;
    qr.resize(count);
    const { matrix } = qr;
    for (let s = 0; s < count; s++) matrix[s] = 1;
    for (let j = 1; j < size; j++) {
      const from = count * parent[j];
      const along = count * axis[j];
      for (let s = 0; s < count; s++) matrix[count * j + s] = matrix[from + s] * coordinates[along + s];
    }
    return qr.factor();
  }

  /** Fits component `component` of `data`, which has `components` to a point. The coefficients go to `result`. */
  solve(data: Float64Array, components: number, component: number, { indices, count }: PointSet): void {
    const { result } = this;
    // Differences from one sample are fitted, so that round-off scales with them and not with the data.
    const shift = data[components * indices[0] + component];
    for (let s = 0; s < count; s++) result[s] = data[components * indices[s] + component] - shift;
    this.qr.solve(result);
    result[0] += shift;
  }

  /** Fills `functionals` for the value or the gradient at point `index` of `points`. */
  aimAt(points: Float64Array, index: number, quantity: "value" | "gradient"): void {
    const { local, transform, functionals } = this;
    const { size, dim, parent, axis, powers, lowered } = this.basis;
    for (let a = 0; a < dim; a++) {
      local[a] = 0;
      for (let i = 0; i <= a; i++) local[a] += transform[dim * a + i] * (points[dim * index + i] - this.centre[i]);
    }
    const values = quantity === "value" ? functionals : this.monomials;
    values[0] = 1;
    for (let j = 1; j < size; j++) values[j] = values[parent[j]] * local[axis[j]];
    if (quantity === "value") return;
    for (let i = 0; i < dim; i++) {
      for (let j = 0; j < size; j++) {
        let slope = 0;
        for (let a = i; a < dim; a++)
          slope += transform[dim * a + i] * powers[dim * j + a] * values[lowered[dim * j + a]];
        functionals[size * i + j] = slope;
      }
    }
  }

  /** Writes to `result` the weight of each sample in functional `k`. */
  weights(k: number): void {
    const { size } = this.basis;
    for (let j = 0; j < size; j++) this.result[j] = this.functionals[size * k + j];
    this.qr.weights(this.result);
  }
}

/**
 * The matrix (AᵀA)⁻¹Aᵀ of the least squares fit of a polynomial of `degree` to values at `points`. Row j holds the
 * weight of each value in the coefficient of monomial j, in the order 1, x, y, x², xy, y², ...
 */
export function leastSquaresWeights(points: readonly (readonly number[])[], degree: number): number[][] {
  const dim = points[0]?.length ?? 0;
  if (dim === 0 || points.some((point) => point.length !== dim || !point.every(Number.isFinite))) {
    throw new Error("the points of a fit must all have the same number of finite coordinates");
  }
  const basis = new MonomialBasis(monomials(dim, degree));
  const radius = Math.max(...points.map((point) => Math.hypot(...point))) || 1;
  const qr = new LeastSquares(basis.size);
  qr.resize(points.length);
  const monomial = (powers: readonly number[], point: readonly number[]): number =>
    powers.reduce((product, power, a) => product * (point[a] / radius) ** power, 1);
  qr.matrix.set(basis.exponents.flatMap((powers) => points.map((point) => monomial(powers, point))));
  if (!qr.factor()) {
    throw new Error(
      `these ${points.length} points do not determine a polynomial of degree ${degree}, which has ${basis.size} coefficients`,
    );
  }
  return basis.exponents.map((powers, j) => {
    const row = new Float64Array(points.length);
    row[j] = monomial(powers, Array(dim).fill(1));
    qr.weights(row);
    return Array.from(row);
  });
}
