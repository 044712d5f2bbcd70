import { Field } from "../space/field";
import { type RecoveryMethod, type RecoveryOptions, recoverGradient } from "./operator";

/** Replaces the 3 × 3 matrix H at each node by P H Pᵀ. */
function project(matrices: Float64Array, projections: Float64Array): void {
  const half = new Float64Array(9);
  const times = (a: Float64Array, from: number, b: Float64Array, to: number): number =>
    a[from] * b[to] + a[from + 1] * b[to + 1] + a[from + 2] * b[to + 2];
  for (let at = 0; at < matrices.length; at += 9) {
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) half[3 * i + j] = times(projections, at + 3 * i, matrices, at + 3 * j);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) matrices[at + 3 * j + i] = times(projections, at + 3 * i, half, 3 * j);
  }
}

/**
 * The symmetric part of the recovered gradient of a recovered gradient. On a surface the gradient also turns with the
 * normal, which is no second derivative, so the covariant Hessian is the tangential part. The projection onto the
 * tangent plane is the recovered gradient of the position.
 */
export function hessianFrom(gradient: Field, recover: (field: Field) => Field): Field {
  const hessian = recover(gradient);
  const { values, space, mesh } = hessian;
  const d = mesh.spaceDim;
  if (mesh.dim < d) project(values, recover(new Field(space, space.nodes, [d])).values);
  for (let at = 0; at < values.length; at += d * d) {
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < i; j++) {
        const mean = (values[at + d * i + j] + values[at + d * j + i]) / 2;
        values[at + d * i + j] = mean;
        values[at + d * j + i] = mean;
      }
    }
  }
  return hessian;
}

/**
 * The Hessian of a scalar field: the symmetric part of the recovered gradient of its recovered gradient. With PPR it is
 * exact for polynomials of degree k + 1 on any mesh. On a surface it is the covariant Hessian.
 *
 * @example hessianError(recoverHessian(uh), problem)
 */
export function recoverHessian<M extends RecoveryMethod = "ppr">(
  field: Field,
  method?: M,
  options?: RecoveryOptions[M],
): Field {
  if (field instanceof Field && field.shape.length > 0) {
    throw new Error("a Hessian is recovered from a scalar field; for a recovered gradient G, use recoverGradient(G)");
  }
  const recover = (of: Field): Field => recoverGradient(of, method, options);
  return hessianFrom(recover(field), recover);
}
