import { MonomialBasis, polynomialSpace } from "../numeric/monomials";
import type { Field } from "../space/field";
import type { Space } from "../space/space";
import { blendMatrices, blendValues, type FitScheme } from "./blend";
import { applyRecovery, type Recovery, targetOf } from "./recovery";
import { nodeSamples } from "./samples";
import type { FitOptions } from "./vertex-fits";

export type PprOptions = FitOptions;

export function pprRecovery(space: Space, options: PprOptions): Recovery {
  const scheme: FitScheme = {
    ...options,
    samples: nodeSamples(space),
    basis: new MonomialBasis(
      polynomialSpace(options.fit ?? "complete", space.mesh.dim, options.degree ?? space.element.degree + 1),
    ),
    quantity: "gradient",
    target: targetOf(space),
  };
  return {
    target: scheme.target,
    values: (field) => blendValues(scheme, field.values, field.components),
    matrices: () => blendMatrices(scheme),
  };
}

/**
 * Polynomial preserving recovery (Zhang and Naga, 2005): fits a polynomial of degree k + 1 to the nodal values round
 * each vertex and takes its gradient. It is exact for polynomials of degree k + 1 on any mesh.
 */
export function ppr(field: Field, options: PprOptions = {}): Field {
  return applyRecovery(field, (space) => pprRecovery(space, options));
}
