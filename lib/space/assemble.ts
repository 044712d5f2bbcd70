import type { SparseMatrix } from "../linalg/sparse";
import type { Mesh } from "../mesh/mesh";
import { formatPoint } from "../numeric/checks";
import { Evaluator, type Scalar, scalarExpression } from "../numeric/formula/formula";
import { linearMap } from "../numeric/generate";
import { BasisFunctions, LackingPartError } from "./basis-functions";
import { BasisValues } from "./basis-values";
import { Field } from "./field";
import type { BilinearForm, LinearForm } from "./form";
import { JetForm } from "./form-jets";
import { type FormPoint, MovingPoint, perMap, readsPoint } from "./form-point";
import {
  CELL_OPTIONS,
  type CellIntegralOptions,
  checkIntegralOptions,
  type IntegralOptions,
  type Integration,
  integration,
  raisedDegree,
} from "./integration";
import { singularParts } from "./singular";
import { Space } from "./space";
import { blockAdder, emptyMatrix } from "./sparsity";
import { extractMatrix, extractVector, piecesOf, SplineSpace } from "./spline-space";
import { addUniformForm } from "./uniform-form";

/** The settings of `assembleVector` and `integrate`. */
export interface FormOptions extends IntegralOptions {
  /** What errors call the coefficients: `{ "the diffusion": a }`. */
  names?: Readonly<Record<string, unknown>>;
}

/** The settings of `assembleMatrix`. */
export interface MatrixOptions extends FormOptions {
  /** The space of `v`, if it is not that of `u`. */
  testSpace?: Space;
  /** A promise that a(u, v) = a(v, u), which halves the work and makes the matrix symmetric to the last bit. */
  symmetric?: boolean;
  /** A promise that the form is the same at every point, so that on straight simplices it need not be called in each cell. */
  uniform?: boolean;
}

const FORM_OPTIONS = [...CELL_OPTIONS, "over", "names"];

function refuseResult(result: number, rule: Integration): never {
  const { cell, points } = rule.sides[0];
  const point = formatPoint(points.subarray(0, rule.mesh.spaceDim));
  throw new Error(`the form gives ${result} in cell ${cell}, near ${point}; it must return a finite number`);
}

/** The degree of the rule for products of functions of two spaces, which on curved cells are not polynomials. */
function productDegree(a: Space, b: Space): number {
  return raisedDegree(a.mesh, a.element.degree + b.element.degree + (a.mesh.curved ? 3 : 0));
}

/** Assembles on the pieces of splines. Second derivatives cost much, so they are supplied only once a form asks for them. */
function onPieces<T>(assemble: (pieces: (space: Space) => Space) => T): T {
  try {
    return assemble(piecesOf);
  } catch (error) {
    if (!(error instanceof LackingPartError && error.part === "hessian")) throw error;
    return assemble((space) =>
      space instanceof SplineSpace ? new Space(space.mesh, { ...space.pieces.element, hessians: true }) : space,
    );
  }
}

/**
 * The matrix of a bilinear form: entry (i, j) is the integral of `form` with basis function j as `u` and i as `v`.
 * The rule has degree 2k, or more on curved cells, unless told otherwise.
 *
 * @example assembleMatrix(space, (u, v, at) => at.value("1 + x^2") * dot(u.grad, v.grad))
 */
export function assembleMatrix(space: Space, form: BilinearForm, options: MatrixOptions = {}): SparseMatrix {
  checkIntegralOptions(options, [...FORM_OPTIONS, "testSpace", "symmetric", "uniform"]);
  const { testSpace = space, symmetric = false } = options;
  if (symmetric && testSpace !== space) throw new Error("a form between two spaces cannot be symmetric");
  if (testSpace.mesh !== space.mesh) throw new Error("the test space lies on another mesh; build both on one Mesh");
  if (space instanceof SplineSpace || testSpace instanceof SplineSpace) {
    const broken = onPieces((pieces) =>
      assembleMatrix(pieces(space), form, {
        ...options,
        testSpace: testSpace === space ? undefined : pieces(testSpace),
      }),
    );
    return extractMatrix(testSpace, broken, space, symmetric);
  }
  if (options.singularities) {
    return singularParts(space.mesh, options, productDegree(space, testSpace))
      .map((part) => assembleMatrix(space, form, part))
      .reduce((sum, part) => sum.plus(part));
  }
  const rule = integration(space.mesh, options, productDegree(space, testSpace));
  const matrix = emptyMatrix(testSpace, space, rule.reach);
  const addBlock = blockAdder(matrix, testSpace, space);
  const at = new MovingPoint(rule, options.names);
  const nodal = [space, testSpace].every(({ element }) => !element.dual && !element.hessians);
  if (options.uniform && nodal && space.mesh.affine && (options.over ?? "cells") === "cells") {
    rule.sides[0].moveTo(0);
    rule.position = 0;
    addUniformForm(addBlock, rule, space, testSpace, (u, v) => form(u, v, at), symmetric);
    return matrix;
  }
  const trialOn = perMap((map) => new BasisFunctions(space, map, rule));
  const testOn = testSpace === space ? trialOn : perMap((map) => new BasisFunctions(testSpace, map, rule));
  const [height, width] = [testSpace.dofsPerCell, space.dofsPerCell];
  const [block, mirrored] = [new Float64Array(height * width), new Float64Array(height * width)];
  const { weights, count, sides } = rule;
  const isLarge = nodal && height * width >= 2 * (1 + space.mesh.spaceDim) ** 2;
  const jets = isLarge ? new JetForm(form, rule, at, height, width) : undefined;

  const integrateBlock = (testSide: number, trialSide: number): void => {
    const test = testOn(sides[testSide]);
    const trial = trialOn(sides[trialSide]);
    const vs = test.current();
    const us = trial.current();
    const triangular = symmetric && testSide === trialSide;
    jets?.prepare(trial, test, triangular);
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < (triangular ? i + 1 : width); j++) {
        let sum = 0;
        if (jets) sum = jets.entry(i, j);
        else {
          for (let q = 0; q < count; q++) {
            at.q = q;
            sum += weights[q] * form(us[q * width + j], vs[q * height + i], at);
          }
        }
        if (sum - sum !== 0) refuseResult(sum, rule);
        block[i * width + j] = sum;
        if (symmetric) (triangular ? block : mirrored)[j * width + i] = sum;
      }
    }
  };
  rule.forEach("assembling a matrix", () => {
    for (let a = 0; a < rule.sideCount; a++) {
      for (let b = 0; b < (symmetric ? a + 1 : rule.sideCount); b++) {
        integrateBlock(a, b);
        addBlock(block, sides[a].cell, sides[b].cell);
        if (symmetric && a !== b) addBlock(mirrored, sides[b].cell, sides[a].cell);
      }
    }
  });
  return matrix;
}

/** The degree of the rule for loads and errors, which hold functions that are not polynomials. */
export function accurateDegree(space: Space): number {
  return raisedDegree(space.mesh, 2 * space.element.degree + 3);
}

/** The sum of the vectors that `assemble` gives away from the singularities and at them. */
function sumOfParts(space: Space, options: FormOptions, assemble: (part: FormOptions) => Float64Array): Float64Array {
  return singularParts(space.mesh, options, accurateDegree(space))
    .map(assemble)
    .reduce((sum, part) => sum.map((entry, i) => entry + part[i]));
}

/**
 * The vector of a linear form: entry i is the integral of `form` with basis function i as `v`. The rule has degree
 * 2k + 3 unless told otherwise.
 *
 * @example assembleVector(space, (v, at) => at.value("x*y") * v.value, { over: "boundary", where: "x == 1" })
 */
export function assembleVector(space: Space, form: LinearForm, options: FormOptions = {}): Float64Array {
  checkIntegralOptions(options, FORM_OPTIONS);
  if (space instanceof SplineSpace)
    return extractVector(
      space,
      onPieces((pieces) => assembleVector(pieces(space), form, options)),
    );
  if (options.singularities) return sumOfParts(space, options, (part) => assembleVector(space, form, part));
  const rule = integration(space.mesh, options, accurateDegree(space));
  const vector = new Float64Array(space.dofCount);
  const at = new MovingPoint(rule, options.names);
  const functionsOn = perMap((map) => new BasisFunctions(space, map, rule));
  const { cellDofs, dofsPerCell: size } = space;
  const { weights, count, sides } = rule;
  rule.forEach("assembling a vector", () => {
    for (let side = 0; side < rule.sideCount; side++) {
      const vs = functionsOn(sides[side]).current();
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let q = 0; q < count; q++) {
          at.q = q;
          sum += weights[q] * form(vs[q * size + i], at);
        }
        if (sum - sum !== 0) refuseResult(sum, rule);
        vector[cellDofs[size * sides[side].cell + i]] += sum;
      }
    }
  });
  return vector;
}

/** The vector of ∫ f v over the cells: what `assembleVector` gives for that form, several times faster. */
export function assembleLoad(space: Space, f: Scalar | Field, options: CellIntegralOptions = {}): Float64Array {
  checkIntegralOptions(options, CELL_OPTIONS);
  if (space instanceof SplineSpace) return extractVector(space, assembleLoad(space.pieces, f, options));
  if (options.singularities) return sumOfParts(space, options, (part) => assembleLoad(space, f, part));
  if (space.element.dual && !(f instanceof Field)) {
    return assembleVector(space, (v, at) => at.value(f) * v.value, { ...options, names: { "the source": f } });
  }
  if (f instanceof Field) {
    const degree = options.quadratureDegree ?? productDegree(space, f.space) + (space.mesh.cell.simplex ? 0 : 1);
    return assembleVector(space, (v, at) => at.value(f) * v.value, { ...options, quadratureDegree: degree });
  }
  const rule = integration(space.mesh, { ...options, over: "cells" }, accurateDegree(space));
  const { weights, count } = rule;
  const [map] = rule.sides;
  const { table, size } = new BasisValues(space, map);
  map.moveTo(0);
  const source = new Evaluator([scalarExpression(f, "the source", map.points)], "the source");
  const { cellDofs } = space;
  const vector = new Float64Array(space.dofCount);
  const [values, local] = [new Float64Array(count), new Float64Array(size)];
  const test = linearMap(size, count, (i, q) => table[4 * (q * size + i)]);
  rule.forEach("assembling the load", () => {
    source.evaluate(map.points, count, values);
    for (let q = 0; q < count; q++) values[q] *= weights[q];
    test(values, local);
    for (let i = 0, p = size * map.cell; i < size; i++) vector[cellDofs[p++]] += local[i];
  });
  return vector;
}

/**
 * The integral over the cells or facets of a mesh of a function of the quadrature point. The rule has degree 8 unless
 * told otherwise.
 *
 * @example integrate(mesh, (at) => dot(at.gradient(uh), at.normal), { over: "boundary" })
 */
export function integrate(mesh: Mesh, integrand: (at: FormPoint) => number, options?: FormOptions): number;
/** The integral of a formula, or of a plain function `(x, y) => ...`. */
export function integrate(mesh: Mesh, integrand: Scalar, options?: FormOptions): number;
export function integrate(
  mesh: Mesh,
  integrand: Scalar | ((at: FormPoint) => number),
  options: FormOptions = {},
): number {
  checkIntegralOptions(options, FORM_OPTIONS);
  if (options.singularities) {
    return singularParts(mesh, options, 8).reduce((sum, part) => sum + integrate(mesh, integrand as Scalar, part), 0);
  }
  const rule = integration(mesh, options, 8);
  const at = new MovingPoint(rule, options.names);
  const form = readsPoint(integrand)
    ? (integrand as (at: FormPoint) => number)
    : (): number => at.value(integrand as Scalar);
  let total = 0;
  rule.forEach("integrating", () => {
    let sum = 0;
    for (at.q = 0; at.q < rule.count; at.q++) sum += rule.weights[at.q] * form(at);
    if (sum - sum !== 0) refuseResult(sum, rule);
    total += sum;
  });
  return total;
}

/** The length, area or volume of each cell. */
export function cellMeasures(mesh: Mesh): Float64Array {
  const rule = integration(mesh, {}, 1);
  const measures = new Float64Array(mesh.cellCount);
  rule.forEach("measuring cells", () => {
    for (let q = 0; q < rule.count; q++) measures[rule.position] += rule.weights[q];
  });
  return measures;
}
