import { requireKnownKeys } from "../numeric/checks";
import { describeShape } from "../numeric/formula/formula";
import { isFlux, recoverFlux } from "../recovery/flux";
import { recoverGradient } from "../recovery/operator";
import { Field } from "../space/field";
import type { CellIntegralOptions } from "../space/integration";
import { cellErrors, gradientError, valueError } from "../space/norms";
import type { Exact } from "../space/operand";

/** Whether the error that is estimated is that of the field itself, a flux or a moment, and not of its gradient. */
function isEstimatedItself(field: Field): boolean {
  return isFlux(field) || field?.shape?.length === 2;
}

/** The gradient of component `c`, from that of a whole vector or matrix field. */
function rowOf({ nodal: { space, values, components, mesh } }: Field, c: number): Field {
  const d = mesh.spaceDim;
  const row = new Float64Array(d * space.dofCount).map(
    (_, p) => values[components * Math.floor(p / d) + d * c + (p % d)],
  );
  return new Field(space, row, [d]);
}

/** The root of the sum of the squares of several sets of indicators, cell by cell. */
export function joinIndicators(sets: readonly Float64Array[]): Float64Array {
  return sets.reduce((sum, set) => sum.map((indicator, cell) => Math.hypot(indicator, set[cell])));
}

/**
 * The indicators η_T = ‖G - ∇u_h‖ in L2 on each cell, for a recovered gradient G: by default PPR's, or on a surface PPPR's.
 * Those of a vector field take all its components together. For a flux or a moment p_h they are ‖R p_h - p_h‖, by
 * default with `recoverFlux`.
 *
 * @example bisect(mesh, bulkMarking(errorIndicators(uh, zz(uh)), 0.3))
 */
export function errorIndicators(
  uh: Field,
  recovered: Field = isFlux(uh) ? recoverFlux(uh) : recoverGradient(uh),
  options: CellIntegralOptions = {},
): Float64Array {
  if (!(recovered instanceof Field)) throw new TypeError("the second argument is a recovered gradient, such as zz(uh)");
  if (uh.shape.length > 0 && recovered.shape.length > uh.shape.length) {
    if (`${recovered.shape}` !== `${[...uh.shape, uh.mesh.spaceDim]}`) {
      throw new Error(`${describeShape(recovered.shape)} is not the gradient of ${describeShape(uh.shape)} field`);
    }
    const ofComponent = (c: number): Float64Array => cellErrors(uh.component(c), rowOf(recovered, c), 1, options);
    return joinIndicators(Array.from({ length: uh.components }, (_, c) => ofComponent(c)));
  }
  return cellErrors(uh, recovered, isEstimatedItself(uh) ? 0 : 1, options);
}

/**
 * The estimator ‖G - ∇u_h‖ over the true error ‖∇u - ∇u_h‖; for a flux or a moment, ‖R p_h - p_h‖ over ‖p - p_h‖. It
 * tends to 1 where the recovery superconverges.
 */
export function effectivityIndex(uh: Field, recovered: Field, exact: Exact, options: CellIntegralOptions = {}): number {
  const measure = isEstimatedItself(uh) ? valueError : gradientError;
  const problem = isEstimatedItself(uh) ? (exact as { flux?: Exact; moments?: Exact } | undefined) : undefined;
  const error = measure(uh, problem?.flux ?? problem?.moments ?? exact, options);
  if (error === 0) throw new Error("the solution has no error here, so its effectivity index has no meaning");
  return measure(uh, recovered, options) / error;
}

/** The estimator of the whole mesh: the root of the sum of the squared indicators. */
export function totalEstimate(indicators: ArrayLike<number>): number {
  let sum = 0;
  for (let cell = 0; cell < indicators.length; cell++) {
    const indicator = indicators[cell];
    if (!(indicator >= 0 && indicator < Infinity)) {
      throw new Error(`the indicator of cell ${cell} is ${indicator}; it must be a finite number, zero or more`);
    }
    sum += indicator * indicator;
  }
  return Math.sqrt(sum);
}

/** The settings of `bulkMarking`. */
export interface MarkingOptions {
  /**
   * Also marks the cells whose squared indicator is within this share of the least one that is marked. With 1e-6, a
   * symmetric problem keeps a symmetric mesh. By default, ties go to the cells of lowest number.
   */
  ties?: number;
}

/** Bulk (Dörfler) marking: the fewest cells whose squared indicators make up `fraction` of the sum of all. */
export function bulkMarking(indicators: ArrayLike<number>, fraction: number, options: MarkingOptions = {}): Int32Array {
  requireKnownKeys("option", options, ["ties"]);
  const { ties } = options;
  if (!(fraction > 0 && fraction <= 1))
    throw new RangeError(`the fraction to mark must be above 0 and at most 1, not ${fraction}`);
  if (ties !== undefined && !(ties >= 0 && ties < 1))
    throw new RangeError(`ties is a relative tolerance, at least 0 and below 1, not ${ties}`);
  const wanted = fraction * totalEstimate(indicators) ** 2;
  // Indicators that are equal by symmetry differ in round-off. Rounded, they are taken in the order of their cells.
  const keys = Float32Array.from(indicators);
  const order = Int32Array.from(keys.keys()).sort((a, b) => keys[b] - keys[a] || a - b);
  let count = 0;
  for (let sum = 0; sum < wanted && count < order.length && keys[order[count]] > 0; count++)
    sum += indicators[order[count]] ** 2;
  if (ties === undefined || count === 0) return order.slice(0, count).sort();
  const least = order.subarray(0, count).reduce((low, cell) => Math.min(low, indicators[cell]), Infinity);
  return order.filter((cell) => indicators[cell] >= Math.sqrt(1 - ties) * least).sort();
}
