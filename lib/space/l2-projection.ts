import { factorize } from "../linalg/solve";
import { formatPoint, requireKnownKeys } from "../numeric/checks";
import { solveDense } from "../numeric/dense";
import { describeShape, type Matrix, type Scalar, tensorOf, type Vector } from "../numeric/formula/formula";
import { accurateDegree, assembleMatrix } from "./assemble";
import { BasisFunctions } from "./basis-functions";
import { Field } from "./field";
import { type BasisFunction, dot } from "./form";
import { type FormPoint, MovingPoint, readsPoint } from "./form-point";
import { type Integration, integration } from "./integration";
import { Space } from "./space";
import { extractVector, piecesOf } from "./spline-space";

/** A scalar, a vector or the rows of a matrix, as a function of the quadrature point. */
export type PointFunction = (at: FormPoint) => number | ArrayLike<number> | readonly ArrayLike<number>[];

/** The settings of `l2Projection`. */
export interface L2ProjectionOptions {
  /** The degree of the rule; by default 2k + 3. */
  quadratureDegree?: number;
  /** The shape of the result, for a function that gives a matrix as one flat array: `[2, 2]` for `at.hessian(uh)`. */
  shape?: readonly number[];
}

const WHAT = "the function to project";

const sizeOf = (shape: readonly number[]): number => shape.reduce((product, length) => product * length, 1);

function shapeOfResult(result: unknown): number[] {
  if (typeof result === "number") return [];
  if (!Array.isArray(result) && !ArrayBuffer.isView(result)) {
    throw new TypeError(`${WHAT} returns ${String(result)}; it must return a number or an array`);
  }
  const list = result as ArrayLike<unknown>;
  return [list.length, ...shapeOfResult(list[0])];
}

/** Writes the numbers of a result to `out` from `from` on, and says where they end. */
function flattenInto(result: ReturnType<PointFunction>, out: Float64Array, from: number): number {
  if (typeof result !== "object") out[from++] = result;
  else for (let k = 0; k < result.length; k++) from = flattenInto(result[k], out, from);
  return from;
}

/** Any function as one of the quadrature point, with the shape that it has at the rule's first point. */
function pointwise(f: unknown, rule: Integration, at: MovingPoint): [PointFunction, readonly number[]] {
  const [map] = rule.sides;
  map.moveTo(0);
  rule.position = 0;
  if (readsPoint(f)) return [f as PointFunction, shapeOfResult((f as PointFunction)(at))];
  return [() => at.vector(f as Vector), (f instanceof Field ? f : tensorOf(f, WHAT, map.points)).shape];
}

/** The integrals of `f` against the basis on one cell after another: `columns` of them for each basis function. */
function eachLoad(
  space: Space,
  f: PointFunction,
  shape: readonly number[],
  rule: Integration,
  at: MovingPoint,
  visit: (load: Float64Array, functions: readonly BasisFunction[], cell: number) => void,
): void {
  const { dofsPerCell: size } = space;
  const { weights, count } = rule;
  const [map] = rule.sides;
  const basis = new BasisFunctions(space, map, rule);
  const value = new Float64Array(sizeOf(shape));
  const vectorBasis = hasVectorBasis(space);
  const load = new Float64Array(vectorBasis ? size : size * value.length);
  rule.forEach("projecting", () => {
    const functions = basis.current();
    load.fill(0);
    for (let q = 0; q < count; q++) {
      at.q = q;
      if (flattenInto(f(at), value, 0) !== value.length || !Number.isFinite(dot(value, value))) {
        const point = formatPoint(map.points.subarray(3 * q, 3 * q + space.mesh.spaceDim));
        throw new Error(`${WHAT} gives ${f(at)} at ${point}; it must give ${describeShape(shape)}, finite throughout`);
      }
      for (let i = 0, p = 0; i < size; i++) {
        const v = functions[q * size + i];
        if (vectorBasis) load[i] += weights[q] * dot(value, v.vector);
        else for (let c = 0; c < value.length; c++) load[p++] += weights[q] * value[c] * v.value;
      }
    }
    visit(load, functions, map.cell);
  });
}

/** Whether the basis functions are vectors or matrices themselves. If not, each component is projected apart. */
function hasVectorBasis({ element }: Space): boolean {
  return (element.dual?.shape.length ?? 0) > 0;
}

/**
 * The field of `space` that is nearest in L2 to a formula, a field or a function of the quadrature point, with no
 * boundary condition. Where cells share no unknown it is found cell by cell.
 *
 * @example l2Projection(discontinuous(mesh, 0), (at) => at.divergence(flux))
 */
export function l2Projection(space: Space, f: PointFunction, options?: L2ProjectionOptions): Field;
/** The projection of a field, a formula or a plain function `(x, y) => ...`. */
export function l2Projection(space: Space, f: Field | Scalar | Vector | Matrix, options?: L2ProjectionOptions): Field;
export function l2Projection(space: Space, f: unknown, options: L2ProjectionOptions = {}): Field {
  if (!(space instanceof Space)) throw new TypeError("l2Projection takes the space first, such as lagrange(mesh, 1)");
  requireKnownKeys("option", options, ["quadratureDegree", "shape"]);
  const pieces = piecesOf(space);
  const { mesh, element, cellDofs, dofCount, dofsPerCell: size } = pieces;
  const { quadratureDegree = Math.max(accurateDegree(space), f instanceof Field ? accurateDegree(f.space) : 0) } =
    options;
  const isLocal = pieces === space && dofCount === cellDofs.length;
  // The cells' own mass matrices come from the same rule, so it must integrate them.
  const rule = integration(mesh, {}, Math.max(quadratureDegree, isLocal ? 2 * element.degree : 0));
  const at = new MovingPoint(rule, { [WHAT]: f });
  const [integrand, found] = pointwise(f, rule, at);
  const shape = element.dual?.shape ?? options.shape ?? found;
  if (sizeOf(shape) !== sizeOf(found)) {
    throw new Error(`${WHAT} must be ${describeShape(shape)} here, but is ${describeShape(found)}`);
  }
  const vectorBasis = hasVectorBasis(space);
  const product = (u: BasisFunction, v: BasisFunction): number =>
    vectorBasis ? dot(u.vector, v.vector) : u.value * v.value;
  const columns = vectorBasis ? 1 : sizeOf(shape);
  const values = new Float64Array(columns * dofCount);
  const mass = new Float64Array(size * size);
  eachLoad(pieces, integrand, shape, rule, at, (load, functions, cell) => {
    if (isLocal) {
      for (let i = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let q = 0; q < rule.count; q++)
            sum += rule.weights[q] * product(functions[q * size + i], functions[q * size + j]);
          mass[size * i + j] = mass[size * j + i] = sum;
        }
      }
      solveDense(mass, size, load, columns);
    }
    for (let i = 0, p = 0; i < size; i++) {
      for (let c = 0; c < columns; c++) values[columns * cellDofs[size * cell + i] + c] += load[p++];
    }
  });
  if (isLocal) return new Field(space, values, shape);

  // On a quadrilateral the Jacobian adds a degree.
  const degree = mesh.affine ? undefined : accurateDegree(space);
  const solver = factorize(
    assembleMatrix(space, product, { symmetric: true, uniform: true, quadratureDegree: degree }),
    {
      symmetric: true,
      solver: pieces === space ? "auto" : "direct",
      coordinates: { points: space.nodes, dim: mesh.spaceDim },
    },
  );
  const solutions = Array.from({ length: columns }, (_, c) =>
    solver.solve(
      extractVector(
        space,
        new Float64Array(dofCount).map((_, node) => values[columns * node + c]),
      ),
    ),
  );
  const joined = new Float64Array(columns * space.dofCount).map(
    (_, p) => solutions[p % columns][Math.floor(p / columns)],
  );
  return new Field(space, joined, shape);
}
