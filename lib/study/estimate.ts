import { isFlux, recoverFlux } from "../recovery/flux";
import { recoverGradient } from "../recovery/operator";
import { Field } from "../space/field";
import { cellErrors, gradientError, type L2Options, valueError } from "../space/norms";
import type { Exact } from "../space/operand";

/** Whether the error that is estimated is that of the field itself, a flux or a moment, and not of its gradient. */
function isEstimatedItself(field: Field): boolean {
  return isFlux(field) || field?.shape?.length === 2;
}

/**
 * The indicators η_T = ‖G - ∇u_h‖ in L2 on each cell, for a recovered gradient G: by default PPR's, or on a surface PPPR's.
 * For a flux or a moment p_h they are ‖R p_h - p_h‖, by default with `recoverFlux`.
 */
export function errorIndicators(
  uh: Field,
  recovered: Field = isFlux(uh) ? recoverFlux(uh) : recoverGradient(uh),
  options: L2Options = {},
): Float64Array {
  if (!(recovered instanceof Field)) throw new TypeError("the second argument is a recovered gradient, such as zz(uh)");
  return cellErrors(uh, recovered, isEstimatedItself(uh) ? 0 : 1, options);
}

/**
 * The estimator ‖G - ∇u_h‖ over the true error ‖∇u - ∇u_h‖; for a flux or a moment, ‖R p_h - p_h‖ over ‖p - p_h‖. It
 * tends to 1 where the recovery superconverges.
 */
export function effectivityIndex(uh: Field, recovered: Field, exact: Exact, options: L2Options = {}): number {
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

export interface MarkingOptions {
  /**
   * Also marks the cells whose squared indicator is within this share of the least one that is marked. With 1e-6, a
   * symmetric problem keeps a symmetric mesh. By default, ties go to the cells of lowest number.
   */
  ties?: number;
}

/** Bulk (Dörfler) marking: the fewest cells whose squared indicators make up `fraction` of the sum of all. */
export function bulkMarking(
  indicators: ArrayLike<number>,
  fraction: number,
  { ties }: MarkingOptions = {},
): Int32Array {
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
