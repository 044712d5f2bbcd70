import { JET } from "../element/element";
import { flattenRows, type Rows } from "../mesh/mesh";
import { formatPoint } from "../numeric/checks";
import { locate } from "./locate";
import type { Space } from "./space";
import { extractVector, SplineSpace } from "./spline-space";

/**
 * The vector of Σ w_j v(x_j): the load of point sources. The points are rows or one flat array, and one weight may serve
 * them all. In a discontinuous space, a point on a facet loads the cell of lowest number.
 *
 * @example solveSystem(space, stiffness, pointLoad(space, [[0.5, 0.5]]), { dirichlet: 0 })
 */
export function pointLoad(space: Space, points: Rows, weights: number | ArrayLike<number> = 1): Float64Array {
  if (space instanceof SplineSpace) return extractVector(space, pointLoad(space.pieces, points, weights));
  const { mesh, element, cellDofs, dofsPerCell } = space;
  if (element.dual) throw new Error(`a point load needs a nodal space, such as lagrange(mesh), not ${element.name}`);
  const dim = mesh.spaceDim;
  const flat = points.length === 0 ? [] : flattenRows(points, dim, "point");
  const count = flat.length / dim;
  if (typeof weights !== "number" && weights.length !== count) {
    throw new Error(`there are ${count} points, but ${weights.length} weights; give one for each, or one number`);
  }
  const load = new Float64Array(space.dofCount);
  const jet = new Float64Array(JET);
  for (let j = 0; j < count; j++) {
    const point = Array.from({ length: dim }, (_, i) => flat[dim * j + i]);
    const weight = typeof weights === "number" ? weights : weights[j];
    if (!Number.isFinite(weight)) throw new RangeError(`the weight of point ${j} is ${weight}; it must be finite`);
    const place = locate(mesh, point);
    if (!place)
      throw new Error(`point ${j}, ${formatPoint(point)}, lies outside the mesh; move it or enlarge the mesh`);
    for (let i = 0; i < dofsPerCell; i++) {
      element.basis(i, place.reference, jet);
      load[cellDofs[dofsPerCell * place.cell + i]] += weight * jet[0];
    }
  }
  return load;
}
