import { facetsIn, requireSome, type Selection } from "../mesh/region";
import { requireShape, type Scalar, tensorOf } from "../numeric/formula/formula";
import type { Space } from "./space";
import { unknownsOf } from "./unknowns";

/** The value of the solution on the boundary facets whose centre lies in `where`, or on all of them. */
export interface DirichletCondition {
  value: Scalar;
  where?: Selection;
}

/** One value for the whole boundary, or conditions on parts of it. Where parts meet, the later one holds. */
export type DirichletData = Scalar | DirichletCondition | readonly DirichletCondition[];

/** One condition, several or none, as a list. */
export function listOf<T>(conditions: T | readonly T[] | undefined): readonly T[] {
  if (conditions === undefined) return [];
  return Array.isArray(conditions) ? conditions : [conditions as T];
}

export function dirichletConditions(data: DirichletData | undefined): readonly DirichletCondition[] {
  return data === undefined || typeof data === "object" ? listOf(data) : [{ value: data }];
}

/** Which unknowns are fixed (1) or free (0), and the values of the fixed ones. */
export function fixedValues(
  space: Space,
  data: DirichletData | undefined,
): { fixed: Uint8Array; values: Float64Array } {
  const { mesh, dofCount } = space;
  const [fixed, values] = [new Uint8Array(dofCount), new Float64Array(dofCount)];
  for (const { value, where } of dirichletConditions(data)) {
    const facets = facetsIn(mesh, mesh.boundaryFacets, where);
    const nodes = space.nodesOn(where === undefined ? facets : requireSome(facets, "boundary facet"));
    const what = "the Dirichlet value";
    const tensor = tensorOf(value, what, space.pointsOf(nodes.subarray(0, 1)));
    const given = unknownsOf(space, space.element.dual ? tensor : requireShape(tensor, what, []), what, {}, nodes);
    nodes.forEach((node, k) => {
      fixed[node] = 1;
      values[node] = given[k];
    });
  }
  return { fixed, values };
}
