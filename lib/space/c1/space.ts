import { HIGHEST_DEGREE } from "../../element/lagrange";
import { SparseMatrix } from "../../linalg/sparse";
import { Mesh } from "../../mesh/mesh";
import { type TensorGrid, tensorGrid } from "../../mesh/tensor-grid";
import { requireInteger } from "../../numeric/checks";
import { differentiate } from "../../numeric/formula/derivative";
import type { Expression } from "../../numeric/formula/expression";
import { Evaluator, type Scalar } from "../../numeric/formula/formula";
import { type Field, interpolate } from "../field";
import { discontinuous, type Space } from "../space";
import { type FixedUnknowns, SplineSpace } from "../spline-space";
import type { InterpolationOptions } from "../unknowns";
import { type Axis, NO_AXIS, SplineAxis } from "./axis";

type Axes = readonly [Axis, Axis];

/** Where a reference point of a cell lies along an axis of the grid, on [-1, 1]. The cell may be turned or mirrored. */
function alongAxis(mesh: Mesh, grid: TensorGrid, cell: number, reference: readonly number[], axis: number): number {
  const { dim, cells } = mesh;
  if (axis >= dim) return 0;
  const side = (l: number): number =>
    grid.vertexPlaces[dim * cells[mesh.cell.vertexCount * cell + l] + axis] - grid.cellPlaces[dim * cell + axis];
  const t = side(1) !== side(0) ? reference[0] : reference[1];
  return side(0) === 0 ? 2 * t - 1 : 1 - 2 * t;
}

function extractionOf({ mesh, element, dofCount }: Space, grid: TensorGrid, [X, Y]: Axes): SparseMatrix {
  const rowStart = new Int32Array(dofCount + 1);
  const columns = new Int32Array(dofCount * X.shapeCount * Y.shapeCount);
  const values = new Float64Array(columns.length);
  let size = 0;
  for (let cell = 0, row = 0; cell < mesh.cellCount; cell++) {
    const [i, j = 0] = grid.cellPlaces.subarray(mesh.dim * cell, mesh.dim * (cell + 1));
    for (const node of element.nodes) {
      const xs = X.shapes(i, alongAxis(mesh, grid, cell, node, 0));
      const ys = Y.shapes(j, alongAxis(mesh, grid, cell, node, 1));
      for (let b = 0; b < ys.length; b++) {
        for (let a = 0; a < xs.length; a++) {
          columns[size] = X.dofCount * (Y.stride * j + b) + X.stride * i + a;
          values[size] = xs[a][0] * ys[b][0];
          if (values[size] !== 0) size++;
        }
      }
      rowStart[++row] = size;
    }
  }
  return new SparseMatrix(dofCount, X.dofCount * Y.dofCount, rowStart, columns.slice(0, size), values.slice(0, size));
}

/** The products of C1 splines in x and in y. The product of their functions i and j has the unknown `X.dofCount * j + i`. */
export class C1Space extends SplineSpace {
  readonly grid: TensorGrid;
  readonly axes: Axes;

  constructor(mesh: Mesh, degree: number) {
    if (!(mesh instanceof Mesh))
      throw new TypeError('a space is built on a Mesh, such as squareMesh(8, "quadrilateral")');
    requireInteger("the degree of C1 splines", degree, 3, HIGHEST_DEGREE);
    const grid = tensorGrid(mesh, "C1 splines need");
    const [X, Y = NO_AXIS] = grid.lines.map((lines): Axis => new SplineAxis(lines, degree));
    const pieces = discontinuous(mesh, degree, { nodes: "lobatto" });
    const places = new Float64Array(mesh.dim * X.dofCount * Y.dofCount).map((_, p) => {
      const dof = Math.floor(p / mesh.dim);
      return p % mesh.dim === 0 ? X.placeOf(dof % X.dofCount) : Y.placeOf(Math.floor(dof / X.dofCount));
    });
    super(`C1 ${mesh.dim === 1 ? "P" : "Q"}${degree}`, pieces, extractionOf(pieces, grid, [X, Y]), places);
    this.grid = grid;
    this.axes = [X, Y];
  }

  /** The unknowns that are the value at a vertex, ∂/∂x there and, in the plane, ∂/∂y. */
  unknownsAt(vertex: number): number[] {
    const [{ dim }, [X, Y]] = [this.mesh, this.axes];
    const [i, j = 0] = this.grid.vertexPlaces.subarray(dim * vertex, dim * (vertex + 1));
    const value = X.dofCount * Y.stride * j + X.stride * i;
    return [value, value + 1, value + X.dofCount].slice(0, 1 + dim);
  }

  /** Any one unknown of the Jacobi projection of `f`. Each reads only the derivative that it needs, where it needs it. */
  private projector(f: Expression, what: string, options: InterpolationOptions = {}): (dof: number) => number {
    const { quadratureDegree = 2 * this.element.degree + 11 } = options;
    const [xs, ys] = this.axes.map((axis) => axis.functionals(quadratureDegree));
    const derivatives = [f, differentiate(f, 1)].flatMap((g) => [g, differentiate(g, 0)]);
    const names = ["", "∂/∂x of ", "∂/∂y of ", "∂²/∂x∂y of "];
    const evaluators = derivatives.map((derivative, k) => new Evaluator([derivative], names[k] + what));
    const samples = new Float64Array((quadratureDegree + 4) ** 2);
    const points = new Float64Array(3 * samples.length);
    return (dof) => {
      const [x, y] = [xs[dof % xs.length], ys[Math.floor(dof / xs.length)]];
      let count = 0;
      for (const b of y.points) {
        for (const a of x.points) {
          points[3 * count] = a;
          points[3 * count++ + 1] = b;
        }
      }
      evaluators[x.order + 2 * y.order].evaluate(points, count, samples);
      let [sum, q] = [0, 0];
      for (const b of y.weights) for (const a of x.weights) sum += a * b * samples[q++];
      return sum;
    };
  }

  unknownsOf(f: Expression, what: string, options: InterpolationOptions): Float64Array {
    const project = this.projector(f, what, options);
    return new Float64Array(this.dofCount).map((_, dof) => project(dof));
  }

  /** On a facet, the functions along it times the value function across it. */
  fixedOn(facets: Int32Array, f: Expression, what: string): FixedUnknowns {
    const [X] = this.axes;
    const fixed = new Set<number>();
    for (const facet of facets) {
      const [first, last = first] = this.mesh
        .facetVertices(facet)
        .map((vertex) => this.unknownsAt(vertex)[0])
        .sort((a, b) => a - b);
      if (first === last) fixed.add(first);
      else for (let a = 0; a < X.shapeCount; a++) fixed.add(first + (a * (last - first)) / X.stride);
    }
    const unknowns = [...fixed];
    return { unknowns, values: unknowns.map(this.projector(f, what)) };
  }
}

/**
 * The piecewise polynomials of `degree` 3 to 12 with a continuous gradient, on intervals or on a grid of rectangles.
 * Degree 3 is the element of Bogner, Fox and Schmit.
 *
 * @example solveCollocation(c1Splines(squareMesh(8, "quadrilateral"), 4), problem)
 */
export function c1Splines(mesh: Mesh, degree: number = 3): Space {
  return new C1Space(mesh, degree);
}

export function requireC1(space: Space, what: string): C1Space {
  if (space instanceof C1Space) return space;
  const found = space?.element?.name ?? String(space);
  throw new TypeError(`${what} needs a space made by c1Splines(mesh, degree), not ${found}`);
}

/**
 * The Jacobi projection P_h u onto C1 splines. Along each axis it has the value and the slope of u at the ends of a cell,
 * and its second derivative is the L2 projection of u''. It is what `interpolate` gives in such a space.
 */
export function jacobiProjection(space: Space, u: Scalar, options: InterpolationOptions = {}): Field {
  return interpolate(requireC1(space, "the Jacobi projection"), u, options);
}
