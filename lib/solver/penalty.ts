import type { Mesh } from "../mesh/mesh";
import { boundingBox } from "../mesh/points";
import { requirePositive } from "../numeric/checks";
import { quadrature } from "../numeric/quadrature";
import { accurateDegree, assembleVector, cellMeasures } from "../space/assemble";
import { CellMap, geometryOf } from "../space/cell-map";
import { Field } from "../space/field";
import type { FormPoint } from "../space/form-point";
import { discontinuous, type Space } from "../space/space";
import type { EllipticForms } from "./elliptic-forms";

/** Jumps across a facet e are penalised with the weight σ / |e|^β, where |e| is its diameter. */
export interface PenaltyOptions {
  /** σ, taken as it is. By default each facet has its own, safe for the degree, its cells and their diffusion. */
  penalty?: number;
  /** β: 1 by default. Above 1 the method is over-penalized, and its solution nearly continuous. */
  exponent?: number;
}

/** The weight of the jumps at a point of a facet. `share` is 1 on the boundary, and less inside. */
type PenaltyWeight = (at: FormPoint, share: number) => number;

/** The default penalty is this multiple of what the trace inequality demands. */
const MARGIN = 2;

/** The measure of each cell if its Jacobian were everywhere the least at its nodes: gradients are steepest there. */
function leastMeasures(mesh: Mesh): Float64Array {
  const nodes = new CellMap(mesh, geometryOf(mesh).nodes);
  const [reference] = quadrature(mesh.cell.shape, 1).weights;
  return new Float64Array(mesh.cellCount).map((_, cell) => {
    nodes.moveTo(cell);
    return reference * Math.min(...nodes.measures);
  });
}

/**
 * For each cell T, the weight C ∫_∂T n · a n / |T| that makes up for its fluxes, where ‖w‖²_e ≤ C |e| / |T| ‖w‖²_T for
 * the gradients w of the space (Warburton and Hesthaven, 2003). That is a proof for constant a on affine cells. Where a
 * is larger on a facet than its harmonic mean over the cell, the weight grows by their ratio.
 */
function safeWeights(space: Space, { diffusive, constant, names }: EllipticForms): Field {
  const { mesh } = space;
  const k = space.element.degree;
  const traceConstant = mesh.cell.simplex ? (k * (k + mesh.dim - 1)) / mesh.dim : (k + 1) ** 2;
  const axes = Array.from({ length: mesh.spaceDim }, (_, i) => new Float64Array(mesh.spaceDim).fill(1, i, i + 1));
  const size = (at: FormPoint, side?: 0 | 1): number => {
    let trace = 0;
    for (const axis of axes) trace += diffusive(at, axis, axis, side);
    return trace;
  };
  const constants = discontinuous(mesh, 0);
  const measures = cellMeasures(mesh);
  const rule = { quadratureDegree: constant ? 1 : accurateDegree(space), names };
  const inverses = assembleVector(constants, (_, at) => (size(at) > 0 ? 1 / size(at) : 0), rule);
  const meanInverse = new Field(
    constants,
    inverses.map((integral, cell) => integral / measures[cell]),
  );
  const fluxes = assembleVector(
    constants,
    ({ side, normal }, at) =>
      diffusive(at, normal, normal, side) * Math.max(1, size(at, side) * at.value(meanInverse, side)),
    { ...rule, over: "facets" },
  );
  const least = mesh.affine ? measures : leastMeasures(mesh);
  return new Field(
    constants,
    fluxes.map((flux, cell) => (MARGIN * traceConstant * flux) / least[cell]),
  );
}

/** The diagonal of the box round a mesh, which no facet exceeds. */
function extentOf({ points, spaceDim }: Mesh): number {
  const { low, high } = boundingBox(points, spaceDim);
  return Math.hypot(...high.map((end, i) => end - low[i]));
}

/** h ↦ h^power. It remembers its last result, since a form asks again for every pair of basis functions. */
function powerOf(power: number): (h: number) => number {
  const last = { h: 1, result: 1 };
  return (h) => {
    if (h !== last.h) [last.h, last.result] = [h, h ** power];
    return last.result;
  };
}

/** The weight σ / |e|^β. The default is the safe weight for β = 1, times (extent of the mesh / |e|)^(β - 1). */
export function penaltyWeight(space: Space, forms: EllipticForms, options: PenaltyOptions): PenaltyWeight {
  const { penalty, exponent = 1 } = options;
  if (!Number.isFinite(exponent)) throw new RangeError(`the exponent of the penalty must be a number, not ${exponent}`);
  if (penalty !== undefined) {
    requirePositive("the penalty", penalty);
    const power = powerOf(-exponent);
    return (at) => penalty * power(at.h);
  }
  if (exponent < 1) {
    throw new RangeError(`no penalty is safe on all meshes with the exponent ${exponent}; give one, or use 1 or more`);
  }
  const [safe, extent, power] = [safeWeights(space, forms), extentOf(space.mesh), powerOf(exponent - 1)];
  return (at, share) =>
    (share < 1 ? (at.value(safe, 0) + at.value(safe, 1)) / 4 : at.value(safe, 0)) * power(extent / at.h);
}
