import { LeastSquares } from "./least-squares";
import { LocalFrame, type PointSet } from "./local-frame";
import { MonomialBasis, monomials } from "./monomials";
import { MOST_MONOMIALS, type NormalEquations, normalEquations } from "./normal-equations";

/** What is read off a fitted polynomial. */
export type Quantity = "value" | "gradient";

/**
 * Least squares fits of a polynomial to scattered samples, one set of samples at a time, in centred and scaled
 * coordinates. Small, well conditioned fits go through the normal equations, and all others through QR.
 */
export class PolynomialFit {
  /** The result of `solve` or `weights`. */
  result: Float64Array = new Float64Array(0);
  /** The first monomial that is fitted: an anchored fit leaves out the constant. */
  private readonly first: number;
  /** The index of the present centre. */
  private centre: number = 0;
  private readonly qr: LeastSquares;
  private readonly normal?: NormalEquations;
  private readonly factors: Float64Array;
  private count: number = 0;
  private byQr: boolean = false;
  /** The local coordinates of the point aimed at, and of the one that `functionals` were last filled for. */
  private readonly aim: Float64Array = new Float64Array(3);
  private readonly aimed: Float64Array = new Float64Array(3).fill(NaN);
  /** The value of every monomial there, then its derivative by each local coordinate. */
  private readonly functionals: Float64Array;

  /**
   * @param anchored Whether the polynomial takes the value at the centre exactly. Centre i must then be sample i.
   * @param frame By default sheared only for a complete basis, as no other spans the same polynomials then.
   * @param spaceDim The number of coordinates of a point, and of components of a gradient.
   */
  constructor(
    readonly basis: MonomialBasis,
    anchored: boolean = false,
    private readonly frame: LocalFrame = new LocalFrame(basis.dim, basis.complete),
    private readonly spaceDim: number = basis.dim,
  ) {
    const { size, dim } = basis;
    this.first = anchored ? 1 : 0;
    this.qr = new LeastSquares(size - this.first);
    this.normal = size <= MOST_MONOMIALS ? normalEquations(basis, this.first) : undefined;
    this.factors = new Float64Array(size * size);
    this.functionals = new Float64Array((1 + dim) * size);
  }

  /** Prepares fits to the `samples` of `points`, about point `index` of `centres`. Says whether they determine one. */
  prepare(points: Float64Array, samples: PointSet, centres: Float64Array, index: number): boolean {
    const { frame } = this;
    const { size } = this.basis;
    const { count } = samples;
    if (count < size) return false;
    if (this.result.length < count) this.result = new Float64Array(2 * count);
    frame.moveTo(centres, index);
    this.centre = index;
    if (!frame.adapt(points, samples) && size > 1) return false;
    this.count = count;
    this.byQr = false;
    return this.normal?.factor(frame.coordinates, count, this.factors) || this.factorByQr();
  }

  private factorByQr(): boolean {
    const { qr, count, first } = this;
    const { size, parent, axis } = this.basis;
    const { coordinates } = this.frame;
    qr.resize(count);
    const { matrix } = qr;
    if (first === 0) matrix.fill(1, 0, count);
    for (let j = 1; j < size; j++) {
      const to = count * (j - first);
      const from = count * (parent[j] - first);
      for (let s = 0; s < count; s++) matrix[to + s] = (from < 0 ? 1 : matrix[from + s]) * coordinates[3 * s + axis[j]];
    }
    this.byQr = true;
    return qr.factor();
  }

  /** Fits component `component` of `data`, which has `components` to a point. The coefficients go to `result`. */
  solve(data: Float64Array, components: number, component: number, { indices, count }: PointSet): void {
    const { result, first } = this;
    // Differences from one sample are fitted, so that round-off scales with them and not with the data.
    const shift = data[components * (first > 0 ? this.centre : indices[0]) + component];
    for (let s = 0; s < count; s++) result[s] = data[components * indices[s] + component] - shift;
    this.solveInPlace(result);
    result[0] += shift;
  }

  /** Replaces values at the samples by the coefficients of their fit. If that is anchored, the centre's value must be 0. */
  protected solveInPlace(values: Float64Array): void {
    if (this.byQr) this.qr.solve(values);
    else this.normal?.solve(this.frame.coordinates, this.count, this.factors, values);
    if (this.first === 0) return;
    if (this.byQr) values.copyWithin(1, 0, this.qr.columns);
    values[0] = 0;
  }

  /** Makes point `index` of `points` the one that `read` and `weights` are about. */
  aimAt(points: Float64Array, index: number): void {
    const { aim, aimed, frame, functionals } = this;
    const { size, dim, parent, axis, powers, lowered } = this.basis;
    frame.locate(points, index, aim);
    if (aim[0] === aimed[0] && aim[1] === aimed[1] && aim[2] === aimed[2]) return;
    for (let a = 0; a < 3; a++) aimed[a] = aim[a];
    functionals[0] = 1;
    for (let j = 1; j < size; j++) {
      functionals[j] = functionals[parent[j]] * aim[axis[j]];
      for (let a = 0; a < dim; a++)
        functionals[size * (1 + a) + j] = powers[dim * j + a] * functionals[lowered[dim * j + a]];
    }
  }

  /** Adds `factor` times the value or the gradient of a polynomial to `out`, from `from` on. */
  read(
    quantity: Quantity,
    factor: number,
    out: Float64Array,
    from: number,
    coefficients: Float64Array = this.result,
  ): void {
    const { functionals, spaceDim } = this;
    const { size, dim } = this.basis;
    const { gradients } = this.frame;
    for (let row = quantity === "value" ? 0 : 1; row <= (quantity === "value" ? 0 : dim); row++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += functionals[size * row + j] * coefficients[j];
      if (row === 0) out[from] += factor * sum;
      else for (let i = 0; i < spaceDim; i++) out[from + i] += factor * sum * gradients[3 * (row - 1) + i];
    }
  }

  /** Writes to `result` the weight of each sample in the value, or in the derivative along `axis`. */
  weights(quantity: Quantity, axis: number, { indices, count }: PointSet): void {
    const { functionals, result, first } = this;
    const { size, dim } = this.basis;
    if (!this.byQr) this.factorByQr();
    for (let j = first; j < size; j++) {
      result[j - first] = quantity === "value" ? functionals[j] : 0;
      for (let a = 0; quantity === "gradient" && a < dim; a++) {
        result[j - first] += this.frame.gradients[3 * a + axis] * functionals[size * (1 + a) + j];
      }
    }
    this.qr.weights(result);
    if (first === 0) return;
    // The centre's value is taken from every other one, and is itself the constant term.
    let rest = quantity === "value" ? 1 : 0;
    for (let s = 0; s < count; s++) rest -= result[s];
    result[indices.indexOf(this.centre)] += rest;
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
