import { HIGHEST_DEGREE } from "../element/lagrange";
import { refine } from "../mesh/refine";
import { type Steps, uniformGrid } from "../mesh/tensor-grid";
import { requireInteger, requireKnownKeys } from "../numeric/checks";
import { writeLagrangeWeights } from "../numeric/interpolation";
import { quadrature } from "../numeric/quadrature";
import { Field } from "../space/field";
import { lagrange } from "../space/space";
import { splineKernel } from "./siac-kernel";

/** The settings of the SIAC kernel, for a field of degree k. */
export interface SiacOptions {
  /** The number of B-splines, which is odd; by default 2k + 1. Polynomials of any lower degree are reproduced. */
  splines?: number;
  /** Their order, which is their degree plus one; by default k + 1. */
  order?: number;
}

const MOST_SPLINES = 21;

function kernelSizes(degree: number, options: SiacOptions): Required<SiacOptions> {
  requireKnownKeys("option", options, ["splines", "order"]);
  const { splines = 2 * degree + 1, order = degree + 1 } = options;
  requireInteger("the degree", degree, 0);
  requireInteger("the order of the B-splines", order, 1);
  if (degree + order > HIGHEST_DEGREE) {
    throw new RangeError(
      `filtering degree ${degree} with B-splines of order ${order} gives degree ${degree + order}, ` +
        `but a field has at most ${HIGHEST_DEGREE}; lower the degree or the option order`,
    );
  }
  requireInteger("the number of B-splines", splines, 1, MOST_SPLINES);
  if (splines % 2 === 0) throw new RangeError(`the number of B-splines must be odd, not ${splines}`);
  return { splines, order };
}

/** The kernel that `siac` takes for fields of `degree`, as a function of the distance in cell widths. */
export function siacKernel(degree: number, options: SiacOptions = {}): (x: number) => number {
  const { splines, order } = kernelSizes(degree, options);
  return splineKernel(splines, order);
}

/** The convolution along one axis, from `inputs` equally spaced nodes in each cell to the points p / `outputs` of each. */
class Convolution {
  readonly inputs: number;
  /** The cells on each side that the kernel reaches. */
  private readonly reach: number;
  /** For each point of a cell, the weights of the nodes of all those cells from left to right. */
  private readonly weights: Float64Array[];

  constructor(
    degree: number,
    { splines, order }: Required<SiacOptions>,
    readonly outputs: number,
  ) {
    this.inputs = degree + 1;
    this.reach = Math.ceil((splines + order - 1) / 2);
    const kernel = splineKernel(splines, order);
    const nodes = Float64Array.from({ length: this.inputs }, (_, i) => i / Math.max(degree, 1));
    const basis = new Float64Array(this.inputs);
    const rule = quadrature("interval", degree + order - 1);
    this.weights = Array.from({ length: outputs }, (_, p) => {
      const row = new Float64Array((2 * this.reach + 1) * this.inputs);
      // One knot of the kernel falls in each cell. On either side of it the integrand is a polynomial.
      const knot = (p / outputs + order / 2) % 1;
      for (const [from, to] of [
        [0, knot],
        [knot, 1],
      ]) {
        rule.weights.forEach((weight, q) => {
          const y = from + (to - from) * rule.points[q][0];
          writeLagrangeWeights(nodes, y, basis);
          for (let c = 0; c <= 2 * this.reach; c++) {
            const mass = (to - from) * weight * kernel(p / outputs - (c - this.reach) - y);
            for (let i = 0; i < this.inputs; i++) row[this.inputs * c + i] += mass * basis[i];
          }
        });
      }
      return row;
    });
  }

  /** Filters each periodic row of `count` cells, and transposes the result, so that the next axis runs along its rows. */
  apply(values: Float64Array, count: number): Float64Array {
    const { inputs, outputs, reach, weights } = this;
    const length = count * inputs;
    const rows = values.length / length;
    const result = new Float64Array(rows * count * outputs);
    const wrapped = new Float64Array(length + 2 * reach * inputs);
    for (let row = 0; row < rows; row++) {
      for (let i = 0; i < wrapped.length; i++)
        wrapped[i] = values[length * row + ((i + reach * (length - inputs)) % length)];
      for (let point = 0; point < count * outputs; point++) {
        const stencil = weights[point % outputs];
        const start = inputs * Math.floor(point / outputs);
        let sum = 0;
        for (let i = 0; i < stencil.length; i++) sum += stencil[i] * wrapped[start + i];
        result[rows * point + row] = sum;
      }
    }
    return result;
  }
}

/** The nodal values of a field on a grid, with x running fastest and the components slowest. */
function onGrid({ space, values, components }: Field, steps: readonly Steps[], places: Int32Array): Float64Array {
  const { cellDofs, dofsPerCell, nodes } = space;
  const [dim, { degree }] = [steps.length, space.element];
  const grid = new Float64Array(components * cellDofs.length);
  for (let p = 0; p < cellDofs.length; p++) {
    let index = 0;
    for (let axis = dim - 1; axis >= 0; axis--) {
      const { origin, width, count } = steps[axis];
      const place = places[dim * Math.floor(p / dofsPerCell) + axis];
      const local = Math.round(degree * ((nodes[dim * cellDofs[p] + axis] - origin) / width - place));
      index = (index * count + place) * (degree + 1) + local;
    }
    for (let c = 0; c < components; c++) grid[cellDofs.length * c + index] = values[components * cellDofs[p] + c];
  }
  return grid;
}

/**
 * The smoothness-increasing, accuracy-conserving filter: the exact convolution of a periodic field of degree k, on equal
 * intervals or rectangles, with a symmetric kernel of 2k + 1 B-splines of order k + 1. It lifts the upwind DG solution
 * to order 2k + 1 everywhere. The result is continuous and of degree 2k + 1; for even k its cells are halved.
 *
 * @example valueError(siac(uh), exact, { norm: "max" })
 */
export function siac(field: Field, options: SiacOptions = {}): Field {
  if (!(field instanceof Field))
    throw new TypeError("siac filters a Field, such as the solution of an advection problem");
  const { mesh, components, nodal } = field;
  const { steps, cellPlaces } = uniformGrid(mesh, "the SIAC filter needs");
  const { degree, family, name } = nodal.space.element;
  if (family !== "discontinuous" && family !== "lagrange") {
    throw new Error(`the SIAC filter takes a discontinuous or a Lagrange field, not one in ${name}`);
  }
  const sizes = kernelSizes(degree, options);
  // The knots of a B-spline of odd order lie halfway between those of the mesh.
  const halved = sizes.order % 2 === 1;
  const space = lagrange(halved ? refine(mesh) : mesh, degree + sizes.order);
  const convolution = new Convolution(degree, sizes, (halved ? 2 : 1) * space.element.degree);
  // Each pass moves its axis to the slowest place, so the components end up running fastest.
  const filtered = steps.reduce((grid, { count }) => convolution.apply(grid, count), onGrid(nodal, steps, cellPlaces));

  const [{ nodes, dofCount }, { outputs }] = [space, convolution];
  const values = new Float64Array(components * dofCount);
  for (let node = 0; node < dofCount; node++) {
    let index = 0;
    for (let axis = mesh.dim - 1; axis >= 0; axis--) {
      const { origin, width, count } = steps[axis];
      const point = Math.round((outputs * (nodes[mesh.dim * node + axis] - origin)) / width);
      index = index * count * outputs + (point % (count * outputs));
    }
    for (let c = 0; c < components; c++) values[components * node + c] = filtered[components * index + c];
  }
  return new Field(space, values, field.shape);
}
