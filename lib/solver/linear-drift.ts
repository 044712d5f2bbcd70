import type { SparseMatrix } from "../linalg/sparse";
import { BasisValues } from "../space/basis-values";
import type { Field } from "../space/field";
import { integration } from "../space/integration";
import type { Space } from "../space/space";
import { blockAdder, emptyMatrix } from "../space/sparsity";

/** The coefficients of D (α ∇c + q c g) · ∇v. D and α have one value for each cell. */
export interface DriftTerms {
  readonly diffusion: Float64Array;
  readonly alpha?: Float64Array;
  readonly charge: number;
  /** g, or the potential whose gradient it is. */
  readonly drive: Field;
}

/**
 * The matrix of that form for a drive in the linear elements of `space`, in closed form. On a simplex τ with n vertices
 * and barycentric coordinates λ, entry (a, b) is D |τ| ∇λ_a · (α ∇λ_b + q m_b), where m_b is the mean of g λ_b: that is
 * g / n for a constant g, and (g_b + Σ g_c) / (n (n + 1)) for a linear one.
 */
export function linearDriftMatrix(space: Space, { diffusion, alpha, charge, drive }: DriftTerms): SparseMatrix {
  const { cellDofs, dofsPerCell: n, mesh } = space;
  const { values, components } = drive;
  const rule = integration(mesh, {}, 0);
  const matrix = emptyMatrix(space, space, rule.reach);
  const addBlock = blockAdder(matrix, space, space);
  const [map] = rule.sides;
  const basis = new BasisValues(space, map);
  const isPotential = drive.shape.length === 0;
  const share = charge / (isPotential ? n : n * (n + 1));
  const [slopes, fluxes, block] = [new Float64Array(3 * n), new Float64Array(3 * n), new Float64Array(n * n)];
  rule.forEach("assembling a matrix", () => {
    const { cell } = map;
    const first = n * cell;
    const weight = diffusion[cell] * rule.weights[0];
    const spread = alpha ? alpha[cell] : 1;
    basis.gradients(slopes);
    for (let i = 0; i < mesh.spaceDim; i++) {
      let sum = 0;
      for (let c = 0; c < n; c++) {
        const node = cellDofs[first + c];
        sum += isPotential ? values[node] * slopes[3 * c + i] : values[components * node + i];
      }
      for (let b = 0; b < n; b++) {
        const own = isPotential ? 0 : values[components * cellDofs[first + b] + i];
        fluxes[3 * b + i] = weight * (spread * slopes[3 * b + i] + share * (sum + own));
      }
    }
    for (let a = 0, k = 0; a < 3 * n; a += 3) {
      for (let b = 0; b < 3 * n; b += 3) {
        block[k++] = slopes[a] * fluxes[b] + slopes[a + 1] * fluxes[b + 1] + slopes[a + 2] * fluxes[b + 2];
      }
    }
    addBlock(block, cell, cell);
  });
  return matrix;
}
