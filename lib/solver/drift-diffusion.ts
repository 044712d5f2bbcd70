import { tabulate } from "../element/element";
import { SparseMatrix } from "../linalg/sparse";
import type { Mesh } from "../mesh/mesh";
import { choose, requireKnownKeys } from "../numeric/checks";
import type { Scalar } from "../numeric/formula/formula";
import { linearMap } from "../numeric/generate";
import { quadrature } from "../numeric/quadrature";
import { simpleAverage } from "../recovery/average";
import { accurateDegree, assembleMatrix, assembleVector, cellMeasures } from "../space/assemble";
import { Field } from "../space/field";
import { dot } from "../space/form";
import { discontinuous, type Space } from "../space/space";
import { linearDriftMatrix } from "./linear-drift";

/**
 * How the drift term q c ∇u is discretised: `fitted` exponentially along each edge (Scharfetter and Gummel); by
 * `galerkin`'s method; or by that with a `recovered` gradient in place of ∇u.
 */
export type DriftScheme = "fitted" | "galerkin" | "recovered";

/** How the drift is discretised. */
export interface DriftOptions {
  /** By default, `fitted`. */
  drift?: DriftScheme;
  /** The recovery of the scheme `recovered`; by default `simpleAverage`. */
  recovery?: (potential: Field) => Field;
}

/** What moves, with the flux -D (α(c) ∇c + q c ∇u). */
export interface Carrier {
  /** q. */
  charge: number;
  /** D, which counts by its mean over each cell; by default 1. */
  diffusion?: Scalar | Field;
  /** α, a positive function of the concentration; by default 1. */
  nonlinearity?: (concentration: number) => number;
}

/** Bernoulli's function t / (eᵗ - 1). */
function bernoulli(t: number): number {
  return t === 0 ? 1 : t / Math.expm1(t);
}

/** Throws unless the space is that of continuous linear elements on straight simplices. */
export function requireLinearSimplices(space: Space): void {
  if (!space?.element) throw new TypeError("drift and diffusion need a Space, such as lagrange(mesh, 1)");
  const { mesh, element, cellDofs } = space;
  if (mesh.affine && cellDofs === mesh.cells) return;
  throw new Error(
    `drift and diffusion need lagrange(mesh, 1) on straight intervals, triangles or tetrahedra, not ${element.name} ` +
      `on ${mesh.curved ? "curved " : ""}${mesh.cell.shape}s`,
  );
}

/** The mean of a positive coefficient over each cell, which is all that the stiffness of linear elements sees of it. */
export function cellMeans(mesh: Mesh, coefficient: Scalar | Field, what: string): Float64Array {
  const means = new Float64Array(mesh.cellCount);
  if (typeof coefficient === "number") means.fill(coefficient);
  else {
    const degree = coefficient instanceof Field ? coefficient.space.element.degree : undefined;
    const options = { quadratureDegree: degree, names: { [what]: coefficient } };
    const integrals = assembleVector(discontinuous(mesh, 0), (_, at) => at.value(coefficient), options);
    const measures = cellMeasures(mesh);
    for (let cell = 0; cell < means.length; cell++) means[cell] = integrals[cell] / measures[cell];
  }
  const bad = means.findIndex((value) => !(value > 0 && value < Infinity));
  if (bad >= 0) throw new RangeError(`${what} is ${means[bad]} in cell ${bad}; it must be positive`);
  return means;
}

/** The mean of f(c) over each cell, for c in linear elements. */
function meansOf(f: (c: number) => number, { space, values }: Field): Float64Array {
  const { mesh, cellDofs, dofsPerCell: corners } = space;
  const { points, weights } = quadrature(mesh.cell.shape, accurateDegree(space));
  const total = weights.reduce((sum, weight) => sum + weight);
  const table = tabulate(space.element, points, 1);
  const sample = linearMap(points.length, corners, (q, l) => table[corners * q + l]);
  const [local, samples] = [new Float64Array(corners), new Float64Array(points.length)];
  const means = new Float64Array(mesh.cellCount);
  for (let cell = 0; cell < means.length; cell++) {
    for (let l = 0; l < corners; l++) local[l] = values[cellDofs[corners * cell + l]];
    sample(local, samples);
    let sum = 0;
    for (let q = 0; q < samples.length; q++) sum += weights[q] * f(samples[q]);
    means[cell] = sum / total;
  }
  return means;
}

/** The matrix of (a ∇u, ∇v) for linear elements, with one value of a for each cell. */
export function stiffnessMatrix(space: Space, a: Float64Array): SparseMatrix {
  return assembleMatrix(space, (u, v, at) => a[at.cell] * dot(u.grad, v.grad), {
    quadratureDegree: 0,
    symmetric: true,
  });
}

/** The matrices of one carrier in changing potentials. What does not depend on the potential is made once. */
export class DriftDiffusion {
  private readonly charge: number;
  private readonly diffusion: Float64Array;
  private readonly alpha?: (concentration: number) => number;
  private assembled?: SparseMatrix;

  /** @param name What errors call the carrier. */
  constructor(
    private readonly space: Space,
    { charge, diffusion = 1, nonlinearity }: Carrier,
    name: string,
  ) {
    if (!Number.isFinite(charge)) throw new RangeError(`the charge of ${name} must be a finite number, not ${charge}`);
    if (nonlinearity !== undefined && typeof nonlinearity !== "function") {
      throw new TypeError(`the nonlinearity of ${name} must be a function, such as (c) => 1 + c * c`);
    }
    this.charge = charge;
    this.diffusion = cellMeans(space.mesh, diffusion, `the diffusion of ${name}`);
    this.alpha =
      nonlinearity &&
      ((c) => {
        const value = nonlinearity(c);
        if (value > 0 && value < Infinity) return value;
        throw new RangeError(`the nonlinearity of ${name} is ${value} at the concentration ${c}; it must be positive`);
      });
  }

  /** The matrix of (D ∇c, ∇v). */
  get stiffness(): SparseMatrix {
    this.assembled ??= stiffnessMatrix(this.space, this.diffusion);
    return this.assembled;
  }

  /**
   * The flux along each edge is the one that is exact if it, α and ∇u are constant there. With the stiffness K, entry
   * (a, b) is K_ab α B(q (u_a - u_b) / α), and the diagonal makes each column sum to zero.
   */
  fitted({ values: u }: Field, { values: c }: Field): SparseMatrix {
    const { alpha, charge } = this;
    const { rows, rowStart, columnIndex, values: K } = this.stiffness;
    const values = new Float64Array(K.length);
    const [diagonalAt, columnSums] = [new Int32Array(rows), new Float64Array(rows)];
    for (let a = 0, p = 0; a < rows; a++) {
      for (; p < rowStart[a + 1]; p++) {
        const b = columnIndex[p];
        if (a === b) diagonalAt[a] = p;
        else if (K[p] !== 0) {
          const factor = alpha ? alpha((c[a] + c[b]) / 2) : 1;
          values[p] = K[p] * factor * bernoulli((charge * (u[a] - u[b])) / factor);
          columnSums[b] += values[p];
        }
      }
    }
    for (let a = 0; a < rows; a++) values[diagonalAt[a]] = -columnSums[a];
    return new SparseMatrix(rows, rows, rowStart, columnIndex, values);
  }

  /** Galerkin's matrix, where `drive` is the potential or a vector field that stands for its gradient. */
  galerkin(drive: Field, concentration: Field): SparseMatrix {
    const { space, charge, diffusion } = this;
    const alpha = this.alpha && meansOf(this.alpha, concentration);
    if (drive.space.cellDofs === space.cellDofs) return linearDriftMatrix(space, { diffusion, alpha, charge, drive });
    return assembleMatrix(
      space,
      (c, v, at) => {
        const spread = (alpha?.[at.cell] ?? 1) * dot(c.grad, v.grad);
        return diffusion[at.cell] * (spread + charge * c.value * dot(at.vector(drive), v.grad));
      },
      { quadratureDegree: 1 + drive.space.element.degree },
    );
  }
}

/** Gives the matrix of a carrier whose α is taken at `concentration`. */
type CarrierMatrix = (carrier: DriftDiffusion, concentration: Field) => SparseMatrix;

/** A scheme, as the function that takes a potential to the matrices of all carriers in it. */
export function driftScheme({ drift = "fitted", recovery }: DriftOptions): (potential: Field) => CarrierMatrix {
  const scheme = choose<(potential: Field) => CarrierMatrix>("drift scheme", drift, {
    fitted: (potential) => (carrier, c) => carrier.fitted(potential, c),
    galerkin: (potential) => (carrier, c) => carrier.galerkin(potential, c),
    recovered: (potential) => {
      const gradient = (recovery ?? simpleAverage)(potential);
      if (gradient?.mesh !== potential.mesh || `${gradient.shape}` !== `${potential.mesh.spaceDim}`) {
        throw new TypeError("the recovery must return a vector field on the mesh of the potential, as ppr does");
      }
      return (carrier, c) => carrier.galerkin(gradient, c);
    },
  });
  if (recovery && drift !== "recovered")
    throw new Error(`the scheme "${drift}" recovers nothing; add drift: "recovered"`);
  return scheme;
}

/** The settings of `driftDiffusionMatrix`: the scheme, the charge q and the diffusion D. */
export interface DriftDiffusionOptions extends DriftOptions, Partial<Omit<Carrier, "nonlinearity">> {}

/**
 * The matrix of -div(D (∇c + q c ∇u)) in the linear elements of the potential u, with no flux through the boundary. By
 * default q = D = 1. Its columns sum to zero, and the fitted matrix takes the equilibrium exp(-q u) to zero.
 *
 * @example driftDiffusionMatrix(interpolate(space, "40*x"), { charge: -1 })
 */
export function driftDiffusionMatrix(potential: Field, options: DriftDiffusionOptions = {}): SparseMatrix {
  if (!(potential instanceof Field) || potential.shape.length > 0) {
    throw new TypeError('the potential must be a scalar Field, such as interpolate(lagrange(mesh), "x")');
  }
  requireKnownKeys("option", options, ["charge", "diffusion", "drift", "recovery"]);
  requireLinearSimplices(potential.space);
  const { charge = 1, diffusion } = options;
  const carrier = new DriftDiffusion(potential.space, { charge, diffusion }, "the carrier");
  return driftScheme(options)(potential)(carrier, potential.scaled(0));
}
