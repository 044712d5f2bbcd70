import { Field } from "../space/field";
import { type RecoveryMethod, type RecoveryOptions, recoverGradient } from "./operator";

/**
 * The Hessian of a scalar field: the symmetric part of the recovered gradient of its recovered gradient. With PPR it is
 * exact for polynomials of degree k + 1 on any mesh.
 */
export function recoverHessian<M extends RecoveryMethod = "ppr">(
  field: Field,
  method?: M,
  options?: RecoveryOptions[M],
): Field {
  if (field instanceof Field && field.shape.length > 0) {
    throw new Error("a Hessian is recovered from a scalar field; for a recovered gradient G, use recoverGradient(G)");
  }
  const { space, values, shape } = recoverGradient(recoverGradient(field, method, options), method, options);
  const [dim] = shape;
  const transposed = (p: number): number => p - (p % dim ** 2) + (p % dim) * dim + Math.floor((p % dim ** 2) / dim);
  return new Field(
    space,
    values.map((value, p) => (value + values[transposed(p)]) / 2),
    shape,
  );
}
