import { facetsIn, requireSome, type Selection } from "../mesh/region";
import { requireKnownKeys } from "../numeric/checks";
import { requireShape, type Scalar, scalarExpression, tensorOf } from "../numeric/formula/formula";
import type { Space } from "./space";
import { type FixedUnknowns, SplineSpace } from "./spline-space";
import { unknownsOf } from "./unknowns";

/** The value of the solution on the boundary facets whose centre lies in `where`, or on all of them. */
export interface DirichletCondition {
  /** The value of the solution there. */
  value: Scalar;
  /** A condition, a name or a list of facets; by default the whole boundary. */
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
  const conditions = data === undefined || typeof data === "object" ? listOf(data) : [{ value: data }];
  for (const condition of conditions) requireKnownKeys("part of a Dirichlet condition", condition, ["value", "where"]);
  return conditions;
}

function fixedOn(space: Space, facets: Int32Array, value: Scalar): FixedUnknowns {
  const what = "the Dirichlet value";
  if (space instanceof SplineSpace) {
    const first = space.pieces.pointsOf(space.pieces.nodesOn(facets.subarray(0, 1)));
    return space.fixedOn(facets, scalarExpression(value, what, first), what);
  }
  const unknowns = space.nodesOn(facets);
  const tensor = tensorOf(value, what, space.pointsOf(unknowns.subarray(0, 1)));
  const checked = space.element.dual ? tensor : requireShape(tensor, what, []);
  return { unknowns, values: unknownsOf(space, checked, what, {}, unknowns) };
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
    const given = fixedOn(space, where === undefined ? facets : requireSome(facets, "boundary facet"), value);
    for (let k = 0; k < given.unknowns.length; k++) {
      fixed[given.unknowns[k]] = 1;
      values[given.unknowns[k]] = given.values[k];
    }
  }
  return { fixed, values };
}
