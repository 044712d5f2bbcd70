import { differentiate } from "../numeric/formula/derivative";
import { type Expression, ZERO } from "../numeric/formula/expression";
import {
  describeShape,
  Evaluator,
  type Matrix,
  requireShape,
  type Scalar,
  type Tensor,
  tensorOf,
  type Vector,
} from "../numeric/formula/formula";
import type { CellMap } from "./cell-map";
import { fieldDerivatives, type Operand } from "./derivatives";
import { Field } from "./field";

/** What a field is measured against: a manufactured problem, a function or its derivative, or another field. */
export type Exact = Scalar | Vector | Matrix | Field | { readonly exact: Scalar; readonly gradient?: Vector };

const NAMES = ["value", "gradient", "Hessian"];

function refuse(shape: readonly number[], order: number): never {
  throw new Error(`cannot take the ${NAMES[order]} from ${describeShape(shape)} field here`);
}

/**
 * Derivatives of a field. A vector field is taken to be a gradient already, and a matrix field a Hessian, except that
 * order 0 always means the field itself.
 */
export function fieldOperand(field: Field, orders: readonly number[], map: CellMap): Operand {
  const { shape } = field;
  const missing = orders.map((order) => {
    if (order > 0 && (order < shape.length || shape.some((length) => length !== map.mesh.spaceDim)))
      refuse(shape, order);
    return order === 0 ? 0 : order - shape.length;
  });
  return fieldDerivatives(field, missing, map);
}

/** The entries of the derivative of `order` of `exact`; order 0 is a function of the shape of `field`. */
export function exactEntries(exact: Exclude<Exact, Field>, order: number, field: Field): readonly Expression[] {
  const { spaceDim, points } = field.mesh;
  const axes = [0, 1, 2].slice(0, spaceDim);
  const what = "the exact solution";
  const isProblem = typeof exact === "object" && exact !== null && "exact" in exact;
  const source = isProblem ? (order > 0 && exact.gradient) || exact.exact : exact;
  let tensor: Tensor = tensorOf(
    source,
    what,
    [0, 1, 2].map((i) => (i < spaceDim ? points[i] : 0)),
  );
  if (order === 0)
    return source === 0 ? Array(field.components).fill(ZERO) : requireShape(tensor, what, field.shape).entries;
  // A gradient may be written for three dimensions and used in fewer.
  if (`${tensor.shape}` === "3") tensor = { shape: [spaceDim], entries: tensor.entries.slice(0, spaceDim) };
  const shapes = [[], [spaceDim], [spaceDim, spaceDim]].slice(0, order + 1);
  let { entries } = requireShape(tensor, what, ...shapes);
  for (let rank = tensor.shape.length; rank < order; rank++) {
    entries = entries.flatMap((entry) => axes.map((axis) => differentiate(entry, axis)));
  }
  return entries;
}

/** Derivatives of what `field` is measured against. All are evaluated together, so they share their work. */
export function exactOperand(exact: Exact, orders: readonly number[], field: Field, map: CellMap): Operand {
  if (exact instanceof Field) {
    if (orders.includes(0) && `${exact.shape}` !== `${field.shape}`) {
      throw new Error(`cannot compare ${describeShape(field.shape)} field with ${describeShape(exact.shape)} field`);
    }
    return fieldOperand(exact, orders, map);
  }
  const entries = orders.flatMap((order) => exactEntries(exact, order, field));
  const evaluator = new Evaluator(entries, `the exact ${orders.map((order) => NAMES[order]).join(" or ")}`);
  const values = new Float64Array(entries.length * map.count);
  const refresh = (): void => evaluator.evaluate(map.points, map.count, values);
  return { values, stride: entries.length, offsets: Int32Array.from(entries.keys()), refresh };
}
