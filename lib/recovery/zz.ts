import type { Element, ReferencePoint } from "../element/element";
import { requireKnownKeys } from "../numeric/checks";
import { MonomialBasis, polynomialSpace } from "../numeric/monomials";
import { quadrature } from "../numeric/quadrature";
import type { Field } from "../space/field";
import type { Space } from "../space/space";
import { blendMatrices, blendValues, type FitScheme } from "./blend";
import { type NormalOptions, nodeNormals, tangentialRecovery } from "./normals";
import { FIT_OPTIONS, type FitOptions } from "./patch-fits";
import { applyRecovery, type Recovery, targetOf } from "./recovery";
import { cellSamples, gradientMatrices } from "./samples";

/** The settings of `zz`. */
export interface ZzOptions extends FitOptions, NormalOptions {
  /**
   * The reference points at which the gradient is sampled. By default: the centroid for P1, the edge midpoints for P2,
   * the points of the rule of degree 2k - 2 for higher P_k, and the k x k Gauss points on quadrilaterals.
   */
  samples?: readonly ReferencePoint[];
}

function samplingPoints({ cell, degree }: Element): readonly ReferencePoint[] {
  if (cell.shape !== "triangle" || degree !== 2) return quadrature(cell.shape, Math.max(0, 2 * degree - 2)).points;
  return cell.edges.map(([a, b]) => cell.vertices[a].map((c, axis) => (c + cell.vertices[b][axis]) / 2));
}

export function zzRecovery(space: Space, options: ZzOptions): Recovery {
  requireKnownKeys("option", options, [...FIT_OPTIONS, "normal", "areaPower", "samples"]);
  const reference = options.samples ?? samplingPoints(space.element);
  const target = targetOf(space);
  const normals = nodeNormals(target, options);
  const scheme: FitScheme = {
    rings: options.rings,
    layers: options.layers,
    widen: options.widen,
    boundary: options.boundary ?? "average",
    samples: cellSamples(space, reference),
    basis: new MonomialBasis(
      polynomialSpace(options.fit ?? "complete", space.mesh.dim, options.degree ?? space.element.degree),
    ),
    quantity: "value",
    target,
    normals,
  };
  const recovery: Recovery = {
    target,
    values: (field) =>
      blendValues(scheme, field.sampleCells(reference, "gradient").values, field.components * space.mesh.spaceDim),
    matrices: () => {
      const [fit] = blendMatrices(scheme);
      return gradientMatrices(space, reference).map((derivative) => fit.times(derivative));
    },
  };
  return normals ? tangentialRecovery(recovery, normals) : recovery;
}

/**
 * Zienkiewicz-Zhu patch recovery: fits a polynomial of degree k to the gradient at sampling points round each vertex.
 * A boundary vertex takes the mean of the nearest interior vertices' polynomials, unless `boundary` says otherwise.
 * On a surface it fits over the plane across `normal`, and keeps the part of the result that lies in that plane.
 *
 * @example gradientError(zz(uh), problem)
 */
export function zz(field: Field, options: ZzOptions = {}): Field {
  return applyRecovery(field, (space) => zzRecovery(space, options));
}
