import type { ReferencePoint } from "../element/element";
import { cellsIn, requireSome, type Selection } from "../mesh/region";
import { choose, requireInteger } from "../numeric/checks";
import { Evaluator } from "../numeric/formula/formula";
import { accurateDegree } from "./assemble";
import { CellMap } from "./cell-map";
import type { Operand } from "./derivatives";
import { Field } from "./field";
import {
  CELL_OPTIONS,
  type CellIntegralOptions,
  checkIntegralOptions,
  type IntegralOptions,
  integration,
} from "./integration";
import { orderedField } from "./locality";
import { type Exact, exactEntries, exactOperand, fieldOperand } from "./operand";
import { singularParts } from "./singular";
import { type NodeKind, nodesIn } from "./space";

/** Which norm an error is measured in, and where. */
export interface NormOptions extends Pick<IntegralOptions, "singularities" | "rule"> {
  /** `l2` (the default) integrates over cells; `max` is the largest Euclidean length at the points that `at` names. */
  norm?: "l2" | "max";
  /** Only these cells, or, for the maximum over nodes, only these nodes. */
  where?: Selection;
  /** For `max`: a kind of node (by default all), or the same reference points in every cell. */
  at?: NodeKind | readonly ReferencePoint[];
  /** For `l2`: the degree of the quadrature rule, by default 2k + 3. */
  quadratureDegree?: number;
  /** Only this entry of the quantity, counted by rows from 0. In the plane, entry 1 of a Hessian is u_xy. */
  component?: number;
  /** Divides by the same norm of the exact quantity. */
  relative?: boolean;
}

/** The exact quantity and then each field, at the points of `map`: all entries, or the one that `component` names. */
function operands(
  fields: readonly Field[],
  exact: Exact,
  orders: readonly number[],
  map: CellMap,
  component?: number,
): Operand[] {
  const sides = fields.map((field) => fieldOperand(field, orders, map));
  sides.unshift(exactOperand(exact, orders, fields[0], map));
  if (component === undefined) return sides;
  requireInteger("the component", component, 0, sides[0].offsets.length - 1);
  return sides.map((side) => ({ ...side, offsets: side.offsets.subarray(component, component + 1) }));
}

/** Writes Σ weight · (a - b)² for each entry, from `from` on. */
function sumSquares(a: Operand, b: Operand, weights: Float64Array, squares: Float64Array, from: number): void {
  const { values: first, stride: firstStride } = a;
  const { values: second, stride: secondStride } = b;
  for (let k = 0; k < a.offsets.length; k++) {
    let sum = 0;
    for (let q = 0, i = a.offsets[k], j = b.offsets[k]; q < weights.length; q++, i += firstStride, j += secondStride) {
      const difference = first[i] - second[j];
      sum += weights[q] * difference * difference;
    }
    squares[from + k] = sum;
  }
}

/** Calls `visit` for each cell with the integral there of each entry of the squared difference, field after field. */
function squaredDifferences(
  fields: readonly Field[],
  exact: Exact,
  orders: readonly number[],
  options: NormOptions,
  visit: (squares: Float64Array, cell: number) => void,
): void {
  const { mesh } = fields[0];
  const degree = Math.max(...fields.map(({ space }) => accurateDegree(space)));
  for (const part of singularParts(mesh, { ...options, over: "cells" as const }, degree)) {
    const rule = integration(mesh, part, degree);
    const { weights } = rule;
    const [map] = rule.sides;
    const [common, ...sides] = operands(fields, exact, orders, map, options.component);
    const size = common.offsets.length;
    const squares = new Float64Array(size * sides.length);
    rule.forEach("measuring errors", () => {
      common.refresh();
      for (let f = 0; f < sides.length; f++) {
        sides[f].refresh();
        sumSquares(sides[f], common, weights, squares, size * f);
      }
      visit(squares, map.cell);
    });
  }
}

/** For each field, the integral of each entry of its squared difference. */
function totalSquares(
  fields: readonly Field[],
  exact: Exact,
  orders: readonly number[],
  options: NormOptions,
): number[][] {
  const ordered = typeof options.where === "object" ? (same: Field): Field => same : orderedField;
  let totals = new Float64Array(0);
  squaredDifferences(
    fields.map(ordered),
    exact instanceof Field ? ordered(exact) : exact,
    orders,
    options,
    (squares) => {
      if (totals.length === 0) totals = new Float64Array(squares.length);
      for (let k = 0; k < squares.length; k++) totals[k] += squares[k];
    },
  );
  const size = totals.length / fields.length;
  return fields.map((_, f) => Array.from(totals.subarray(size * f, size * (f + 1))));
}

const rootOfSum = (squares: readonly number[]): number => Math.sqrt(squares.reduce((a, b) => a + b));

/** The L2 norm of the difference on each cell; zero outside `where`. */
export function cellErrors(field: Field, exact: Exact, order: number, options: CellIntegralOptions): Float64Array {
  checkIntegralOptions(options, CELL_OPTIONS);
  const errors = new Float64Array(field.mesh.cellCount);
  squaredDifferences([field], exact, [order], options, (squares, cell) => {
    let sum = 0;
    for (let k = 0; k < squares.length; k++) sum += squares[k];
    errors[cell] = Math.sqrt(sum);
  });
  return errors;
}

function largestDifference(
  map: CellMap,
  [a, b]: readonly Operand[],
  cells: Int32Array,
  counts: (cell: number, q: number) => boolean,
): number {
  let largest = 0;
  for (const cell of cells) {
    let ready = false;
    for (let q = 0; q < map.count; q++) {
      if (!counts(cell, q)) continue;
      if (!ready) {
        map.moveTo(cell);
        a.refresh();
        b.refresh();
        ready = true;
      }
      let square = 0;
      for (let k = 0; k < a.offsets.length; k++) {
        square += (a.values[a.stride * q + a.offsets[k]] - b.values[b.stride * q + b.offsets[k]]) ** 2;
      }
      largest = Math.max(largest, square);
    }
  }
  return Math.sqrt(largest);
}

/** The exact quantity at some nodes, and zero at the others, where it may well be singular. */
function exactAtNodes(field: Field, exact: Exclude<Exact, Field>, order: number, nodes: Int32Array): Field {
  const { space } = field;
  const entries = exactEntries(exact, order, field);
  const size = entries.length;
  const found = new Float64Array(size * nodes.length);
  new Evaluator(entries, "the exact solution").evaluate(space.pointsOf(nodes), nodes.length, found);
  const values = new Float64Array(size * space.dofCount);
  nodes.forEach((node, k) => {
    for (let c = 0; c < size; c++) values[size * node + c] = found[size * k + c];
  });
  return new Field(space, values, order === 0 ? field.shape : Array(order).fill(field.mesh.spaceDim));
}

function maxError(field: Field, exact: Exact, order: number, { where, at = "all", component }: NormOptions): number {
  const { mesh, space } = field;
  const map = new CellMap(mesh, typeof at === "string" ? space.element.nodes : at);
  const against = (other: Exact): Operand[] => operands([field], other, [order], map, component);
  if (typeof at !== "string") {
    return largestDifference(map, against(exact), requireSome(cellsIn(mesh, where), "cell"), () => true);
  }
  const nodes = requireSome(nodesIn(space, where, at), at === "all" ? "node" : `node of the kind "${at}"`);
  const chosen = new Uint8Array(space.dofCount);
  for (const node of nodes) chosen[node] = 1;
  const other = exact instanceof Field ? exact : exactAtNodes(field, exact, order, nodes);
  const counts = (cell: number, q: number): boolean => chosen[space.cellDofs[space.dofsPerCell * cell + q]] === 1;
  return largestDifference(map, against(other), cellsIn(mesh), counts);
}

function maxErrors(fields: readonly Field[], exact: Exact, order: number, options: NormOptions): number[] {
  return fields.map((field) => maxError(field.nodal, exact, order, options));
}

function l2Errors(fields: readonly Field[], exact: Exact, order: number, options: NormOptions): number[] {
  if (options.at !== undefined) throw new Error('"at" chooses the points of the maximum norm; add norm: "max"');
  return totalSquares(fields, exact, [order], options).map(rootOfSum);
}

function requireField(field: Field): void {
  if (!(field instanceof Field))
    throw new TypeError("an error is measured on a Field; the exact solution comes second");
}

/** The norm of the difference between the derivatives of `order` of each field and of `exact`. */
function derivativeErrors(fields: readonly Field[], exact: Exact, order: number, options: NormOptions): number[] {
  fields.forEach(requireField);
  checkIntegralOptions(options, [...CELL_OPTIONS, "norm", "at", "component", "relative"]);
  const measure = choose("norm", options.norm ?? "l2", { l2: l2Errors, max: maxErrors });
  const errors = measure(fields, exact, order, options);
  if (!options.relative) return errors;
  const sizes = measure(
    fields.map((field) => field.scaled(0)),
    exact,
    order,
    options,
  );
  if (sizes.includes(0)) throw new Error("the exact quantity is zero here, so an error relative to it has no meaning");
  return errors.map((error, f) => error / sizes[f]);
}

/**
 * The norm of u - u_h, by default in L2. Against 0, it is the norm of the field.
 *
 * @example valueError(uh, problem, { norm: "max", at: "vertices" })
 */
export function valueError(field: Field, exact: Exact, options: NormOptions = {}): number {
  return derivativeErrors([field], exact, 0, options)[0];
}

/**
 * The norm of ∇u - ∇u_h for a scalar field, and of ∇u - G for a recovered gradient G. Where cells disagree about the
 * gradient at a node, the maximum norm takes the worst of them.
 *
 * @example gradientError(ppr(uh), problem, { norm: "max", at: "vertices", where: box([0.1, 0.9], [0.1, 0.9]) })
 */
export function gradientError(field: Field, exact: Exact, options: NormOptions = {}): number {
  return derivativeErrors([field], exact, 1, options)[0];
}

/**
 * The `gradientError` of several fields on one mesh, by name. The L2 norm takes them in one pass, so that a costly exact
 * gradient is evaluated once; its default rule is that of the field of highest degree.
 *
 * @example gradientErrors({ raw: uh, zz: zz(uh), ppr: ppr(uh) }, problem)
 */
export function gradientErrors<Name extends string>(
  fields: Readonly<Record<Name, Field>>,
  exact: Exact,
  options: NormOptions = {},
): Record<Name, number> {
  const names = Object.keys(fields ?? {}) as Name[];
  if (fields instanceof Field || names.length === 0) {
    throw new TypeError("gradientErrors takes fields by name, such as { raw: uh, ppr: ppr(uh) }");
  }
  const errors = derivativeErrors(Object.values(fields), exact, 1, options);
  return Object.fromEntries(names.map((name, f) => [name, errors[f]])) as Record<Name, number>;
}

/**
 * The Frobenius norm of ∇²u - H, where H is a recovered Hessian, the gradient of a recovered gradient, or the second
 * derivatives of a scalar field cell by cell.
 */
export function hessianError(field: Field, exact: Exact, options: NormOptions = {}): number {
  return derivativeErrors([field], exact, 2, options)[0];
}

/** The errors of a scalar field in L2 and in the H1 seminorm, in one pass over the cells. */
export function errorNorms(field: Field, exact: Exact, options: CellIntegralOptions = {}): { l2: number; h1: number } {
  requireField(field);
  if (field.shape.length > 0)
    throw new Error("errorNorms takes a scalar field; use gradientError for a recovered gradient");
  checkIntegralOptions(options, CELL_OPTIONS);
  const [[l2, ...h1]] = totalSquares([field], exact, [0, 1], options);
  return { l2: Math.sqrt(l2), h1: rootOfSum(h1) };
}
