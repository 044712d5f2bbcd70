import type { AddTerm, DualDefinition } from "../element/dual";
import { PlaneCell } from "../element/plane-cell";
import { padToThree } from "../mesh/points";
import { formatPoint } from "../numeric/checks";
import { compile } from "../numeric/formula/compile";
import { differentiate } from "../numeric/formula/derivative";
import { equals } from "../numeric/formula/expression";
import { Evaluator, requireShape, type Tensor } from "../numeric/formula/formula";
import { quadrature } from "../numeric/quadrature";
import { CellMap } from "./cell-map";
import type { Space } from "./space";
import { SplineSpace } from "./spline-space";

/** The settings of `interpolate`. */
export interface InterpolationOptions {
  /**
   * Where unknowns are means or moments, they are exact for functions of this degree; by default 2k + 3 or more. With
   * 1, the mean over an edge is the value at its midpoint.
   */
  quadratureDegree?: number;
}

/** The means of `f` over some edges, or over all. Edge e of a nonconforming space has the unknown e. */
function edgeMeans({ mesh, dofCount }: Space, f: Evaluator, degree: number, edges?: Int32Array): Float64Array {
  const { points, spaceDim } = mesh;
  const ends = mesh.edges.vertices;
  const rule = quadrature("interval", degree);
  const [along, weights] = [Float64Array.from(rule.points.flat()), Float64Array.from(rule.weights)];
  const [at, values] = [new Float64Array(3 * along.length), new Float64Array(f.size * along.length)];
  const count = edges?.length ?? dofCount;
  const means = new Float64Array(f.size * count);
  for (let k = 0; k < count; k++) {
    const edge = edges ? edges[k] : k;
    for (let i = 0; i < spaceDim; i++) {
      const from = points[spaceDim * ends[2 * edge] + i];
      const to = points[spaceDim * ends[2 * edge + 1] + i];
      for (let q = 0; q < along.length; q++) at[3 * q + i] = from + along[q] * (to - from);
    }
    f.evaluate(at, along.length, values);
    for (let q = 0; q < along.length; q++) {
      for (let c = 0; c < f.size; c++) means[f.size * k + c] += weights[q] * values[f.size * q + c];
    }
  }
  return means;
}

/** The functionals of a dual element (those of `nodes`, or all), applied to a function. */
function moments(space: Space, tensor: Tensor, what: string, degree: number, nodes?: Int32Array): Float64Array {
  const { mesh, cellDofs, dofsPerCell, dofCells } = space;
  const { shape, derivatives, functionals } = space.element.dual as DualDefinition;
  const isZero = tensor.entries.every((entry) => equals(entry, 0));
  const unknowns = new Float64Array(nodes?.length ?? space.dofCount);
  if (isZero) return unknowns;
  const { entries } = requireShape(tensor, what, shape);
  const parts = derivatives ? 3 : 1;
  // Not an Evaluator: a derivative may well be singular at a vertex where only the value is read.
  const kernel = compile(
    entries.flatMap((entry) => (derivatives ? [entry, differentiate(entry, 0), differentiate(entry, 1)] : entry)),
  );
  const { points, terms } = functionals(degree);
  const [map, cell] = [new CellMap(mesh, points), new PlaneCell(mesh)];
  const [read, local] = [new Float64Array(points.length * entries.length * parts), new Float64Array(dofsPerCell)];
  const add: AddTerm = (dof, point, component, part, weight) => {
    local[dof] += weight * read[parts * (entries.length * point + component) + part];
  };
  for (let k = 0; k < unknowns.length; k++) {
    const node = nodes ? nodes[k] : k;
    const owner = dofCells.items[dofCells.start[node]];
    if (owner !== map.cell) {
      map.moveTo(owner);
      cell.moveTo(owner);
      kernel(map.points, map.count, read);
      local.fill(0);
      terms(cell, add);
    }
    unknowns[k] = local[cellDofs.indexOf(node, dofsPerCell * owner) - dofsPerCell * owner];
    if (!Number.isFinite(unknowns[k])) throw new Error(`${what} is not finite near ${formatPoint(space.node(node))}`);
  }
  return unknowns;
}

/** What the unknowns of a space (those of `nodes`, or all) are for a function. `what` names it in errors. */
export function unknownsOf(
  space: Space,
  tensor: Tensor,
  what: string,
  { quadratureDegree }: InterpolationOptions,
  nodes?: Int32Array,
): Float64Array {
  if (space instanceof SplineSpace) {
    const columns = tensor.entries.map((entry) => space.unknownsOf(entry, what, { quadratureDegree }));
    const size = columns.length;
    return new Float64Array(size * space.dofCount).map((_, p) => columns[p % size][Math.floor(p / size)]);
  }
  const { dual, degree } = space.element;
  if (dual) return moments(space, tensor, what, quadratureDegree ?? 2 * degree + 5, nodes);
  const f = new Evaluator(tensor.entries, what);
  if (space.element.family === "nonconforming") return edgeMeans(space, f, quadratureDegree ?? 2 * degree + 3, nodes);
  const points = nodes ? space.pointsOf(nodes) : padToThree(space.nodes, space.mesh.spaceDim);
  const values = new Float64Array((f.size * points.length) / 3);
  f.evaluate(points, points.length / 3, values);
  return values;
}
