import { blockProducts, invertBlocks, type Product } from "../../linalg/blocks";
import { SparseMatrix } from "../../linalg/sparse";
import { accurateDegree, assembleLoad, assembleMatrix } from "../../space/assemble";
import { dot, jump, mean } from "../../space/form";
import type { Space } from "../../space/space";
import type { TimeOperator } from "../time/system";

/** The weights of the jumps on each facet. */
export interface WavePenalties {
  /** β, on the jumps of v = u_t; by default 1 / `mesh.h`. With 0 the flux is central. */
  velocityPenalty?: number;
  /** γ, on the jumps of u; by default 0. */
  displacementPenalty?: number;
}

/** The facets that carry fluxes. Those on the boundary hold u at 0; without them its normal derivative is 0. */
export type FluxFacets = "facets" | "interior-facets";

/** The matrices of the method. Their rows are the test functions φ. */
interface WaveMatrices {
  /** (w, φ) */
  readonly M: SparseMatrix;
  /** (∇w, ∇φ) on each cell */
  readonly K: SparseMatrix;
  /** K, made regular by adding |cell| mean(w) mean(φ) on each cell */
  readonly A: SparseMatrix;
  /** ⟨{∂w/∂n}, [φ]⟩ on each facet */
  readonly C: SparseMatrix;
  /** ⟨[w], [φ]⟩ on each facet */
  readonly P: SparseMatrix;
}

/** Adds (∫w)(∫φ) / |cell| to the block of each cell. The basis adds up to 1, so its integrals add up to |cell|. */
function withMeans(K: SparseMatrix, space: Space): SparseMatrix {
  const { dofsPerCell: size, dofCount } = space;
  const integrals = assembleLoad(space, 1);
  const values = K.values.slice();
  for (let first = 0, p = 0; first < dofCount; first += size) {
    let measure = 0;
    for (let i = first; i < first + size; i++) measure += integrals[i];
    for (let i = first; i < first + size; i++) {
      for (let j = first; j < first + size; j++) values[p++] += (integrals[i] * integrals[j]) / measure;
    }
  }
  return new SparseMatrix(dofCount, dofCount, K.rowStart, K.columnIndex, values);
}

export function waveMatrices(space: Space, over: FluxFacets): WaveMatrices {
  const degree = accurateDegree(space);
  const K = assembleMatrix(space, (w, phi) => dot(w.grad, phi.grad), { quadratureDegree: degree, symmetric: true });
  return {
    M: assembleMatrix(space, (w, phi) => w.value * phi.value, { quadratureDegree: degree, symmetric: true }),
    K,
    A: withMeans(K, space),
    C: assembleMatrix(space, (w, phi) => mean(w, dot(w.grad, w.normal)) * jump(phi), {
      over,
      quadratureDegree: degree,
    }),
    P: assembleMatrix(space, (w, phi) => jump(w) * jump(phi), { over, symmetric: true }),
  };
}

type Products = Record<"inverseA" | "inverseM" | "laplacian" | "transposedC" | "P", Product>;

/** Assembly can cost more than the steps, so a space keeps its products for other data and other penalties. */
const prepared = new WeakMap<Space, Partial<Record<FluxFacets, Products>>>();

function productsOf(space: Space, over: FluxFacets): Products {
  const known = prepared.get(space)?.[over];
  if (known) return known;
  const size = space.dofsPerCell;
  const { M, K, A, C, P } = waveMatrices(space, over);
  const matrices = [invertBlocks(A, size), invertBlocks(M, size), C.plus(K, -1), C.transpose(), P];
  const [inverseA, inverseM, laplacian, transposedC, penalty] = blockProducts(matrices, size);
  const products = { inverseA, inverseM, laplacian, transposedC, P: penalty };
  prepared.set(space, { ...prepared.get(space), [over]: products });
  return products;
}

/** The penalties β and γ, with their defaults. */
export function checkedPenalties({ mesh }: Space, options: WavePenalties): Required<WavePenalties> {
  const { velocityPenalty = 1 / mesh.h, displacementPenalty = 0 } = options;
  const penalties = { velocityPenalty, displacementPenalty };
  for (const [name, weight] of Object.entries(penalties)) {
    if (Number.isFinite(weight) && weight >= 0) continue;
    throw new RangeError(`${name} must be 0 or a positive number, not ${weight}`);
  }
  return penalties;
}

/** The method as a system of ordinary differential equations, for a vector of all values of u and then all of v. */
export interface WaveScheme extends TimeOperator {
  /** Adds `factor` M⁻¹ F to a vector, for a load F. */
  readonly inverseM: Product;
}

/** u' = v - A⁻¹ (Cᵀ v + γ P u) and v' = M⁻¹ ((C - K) u - β P v). */
export function waveScheme(space: Space, over: FluxFacets, penalties: Required<WavePenalties>): WaveScheme {
  const { velocityPenalty: beta, displacementPenalty: gamma } = penalties;
  const { inverseA, inverseM, laplacian, transposedC, P } = productsOf(space, over);
  const n = space.dofCount;
  const load = new Float64Array(n);
  const apply = (state: Float64Array, out: Float64Array): void => {
    const [u, v] = [state.subarray(0, n), state.subarray(n)];
    out.set(v);
    transposedC(v, load.fill(0), 1);
    if (gamma > 0) P(u, load, gamma);
    inverseA(load, out.subarray(0, n), -1);
    laplacian(u, load.fill(0), 1);
    if (beta > 0) P(v, load, -beta);
    inverseM(load, out.subarray(n).fill(0), 1);
  };
  return { size: 2 * n, apply, inverseM };
}
