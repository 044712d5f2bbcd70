import type { SparseMatrix } from "../linalg/sparse";
import { BasisValues } from "../space/basis-values";
import type { Field } from "../space/field";
import { integration } from "../space/integration";
import type { Space } from "../space/space";
import { emptyMatrix } from "../space/sparsity";

/** The coefficients of D (α ∇c + q c g) · ∇v. D and α have one value for each cell. */
interface DriftTerms {
  readonly diffusion: Float64Array;
  readonly alpha?: Float64Array;
  readonly charge: number;
  /** g, or the potential whose gradient it is. */
  readonly drive: Field;
}

const knownOffsets = new WeakMap<Space, Uint8Array | Int32Array>();

/** How far along its row of the matrix each entry of each cell's block lies. An iteration needs them again and again. */
function offsetsOf(space: Space, { rowStart, columnIndex }: SparseMatrix): Uint8Array | Int32Array {
  const known = knownOffsets.get(space);
  if (known) return known;
  const { cellDofs, dofsPerCell: n } = space;
  const areShort = rowStart.every((end, i) => i === 0 || end - rowStart[i - 1] <= 256);
  const offsets = new (areShort ? Uint8Array : Int32Array)(n * cellDofs.length);
  const offsetOf = new Int32Array(space.dofCount);
  const { start, items } = space.dofCells;
  for (let row = 0; row < space.dofCount; row++) {
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++) offsetOf[columnIndex[p]] = p - rowStart[row];
    for (let p = start[row]; p < start[row + 1]; p++) {
      const first = n * items[p];
      let own = first;
      while (cellDofs[own] !== row) own++;
      for (let b = 0; b < n; b++) offsets[n * own + b] = offsetOf[cellDofs[first + b]];
    }
  }
  knownOffsets.set(space, offsets);
  return offsets;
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
  const { rowStart, values: entries } = matrix;
  const offsets = offsetsOf(space, matrix);
  const [map] = rule.sides;
  const basis = new BasisValues(space, map);
  const isPotential = drive.shape.length === 0;
  const share = charge / (isPotential ? n : n * (n + 1));
  const [slopes, fluxes] = [new Float64Array(3 * n), new Float64Array(3 * n)];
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
    for (let a = 0, k = n * first; a < n; a++) {
      const row = rowStart[cellDofs[first + a]];
      const x = slopes[3 * a],
        y = slopes[3 * a + 1],
        z = slopes[3 * a + 2];
      for (let b = 0; b < 3 * n; b += 3)
        entries[row + offsets[k++]] += x * fluxes[b] + y * fluxes[b + 1] + z * fluxes[b + 2];
    }
  });
  return matrix;
}
