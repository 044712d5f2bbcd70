import { requireKnownKeys } from "../numeric/checks";
import { MonomialBasis, polynomialSpace } from "../numeric/monomials";
import type { Field } from "../space/field";
import { PhtSpace } from "../space/pht-splines";
import type { Space } from "../space/space";
import { blendMatrices, blendValues, type FitScheme } from "./blend";
import { type NormalOptions, nodeNormals } from "./normals";
import { FIT_OPTIONS, type FitOptions, fitsAtMidpoints } from "./patch-fits";
import { applyRecovery, type Recovery, targetOf } from "./recovery";
import { nodeSamples } from "./samples";
import type { SplineFitOptions } from "./spline-patch";
import { splinePpr } from "./spline-ppr";

/** The settings of `ppr` and `pppr`. */
export interface PprOptions extends FitOptions, NormalOptions, SplineFitOptions {
  /** Whether a fit takes the value at its centre exactly. By default only those of PPPR at vertices do. */
  anchored?: boolean;
}

export function pprRecovery(space: Space, options: PprOptions, parametric: boolean = false): Recovery {
  requireKnownKeys("option", options, [...FIT_OPTIONS, "normal", "areaPower", "anchored", "sampling"]);
  if (options.sampling !== undefined) {
    throw new Error("the option sampling is for ppr of a PHT-spline; other fields are sampled at their nodes");
  }
  if (options.anchored && space.element.family === "discontinuous") {
    throw new Error("a discontinuous field has several values at a vertex, so its fits cannot be anchored");
  }
  const target = fitsAtMidpoints(space) ? space : targetOf(space);
  const scheme: FitScheme = {
    ...options,
    samples: nodeSamples(space),
    basis: new MonomialBasis(
      polynomialSpace(options.fit ?? "complete", space.mesh.dim, options.degree ?? space.element.degree + 1),
    ),
    quantity: "gradient",
    target,
    normals: nodeNormals(target, options),
    parametric,
  };
  return {
    target,
    values: (field) => blendValues(scheme, field.values, field.components),
    matrices: () => blendMatrices(scheme),
  };
}

export function ppprRecovery(space: Space, options: PprOptions): Recovery {
  const { anchored = space.element.shared.vertex > 0 } = options;
  return pprRecovery(space, { ...options, anchored }, true);
}

/**
 * Polynomial preserving recovery (Zhang and Naga, 2005): fits a polynomial of degree k + 1 to the nodal values round
 * each vertex and takes its gradient. It is exact for polynomials of degree k + 1 on any mesh. A Crouzeix-Raviart field
 * is fitted round each edge midpoint. On a surface the gradient lies in the plane across `normal`; see `pppr`.
 * A PHT-spline is fitted by quartics round its basis vertices, and its gradient is a PHT-spline too.
 *
 * @example gradientError(ppr(uh), problem)
 */
export function ppr(field: Field, options: PprOptions = {}): Field {
  if (field?.space instanceof PhtSpace) return splinePpr(field, field.space, options);
  return applyRecovery(field, (space) => pprRecovery(space, options));
}

/**
 * Parametric polynomial preserving recovery (Dong and Guo, 2020): fits both the field and the surface over a plane at
 * each vertex, and takes the gradient of the one on the other. It needs no exact normals. A Crouzeix-Raviart field is
 * fitted round each edge midpoint (Guo, 2020), and its gradient is a Crouzeix-Raviart field too.
 *
 * @example gradientError(pppr(uh), problem)
 */
export function pppr(field: Field, options: PprOptions = {}): Field {
  return applyRecovery(field, (space) => ppprRecovery(space, options));
}
