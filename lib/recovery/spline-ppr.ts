import { tabulate } from "../element/element";
import { requireKnownKeys } from "../numeric/checks";
import { linearMap } from "../numeric/generate";
import { lagrangeWeights } from "../numeric/interpolation";
import { gaussPoints } from "../numeric/legendre";
import { reportProgress } from "../numeric/progress";
import { CellMap } from "../space/cell-map";
import { Field } from "../space/field";
import type { PhtSpace } from "../space/pht-splines";
import { discontinuous } from "../space/space";
import { SplineFit, type SplineFitOptions } from "./spline-patch";

/** The degree of the polynomials that hold a recovered gradient under a map. */
const MAPPED_DEGREE = 5;

/** The components of a spline at all samples of its fits. */
function sampleValues(field: Field, { mesh }: PhtSpace, { inside }: SplineFit): Float64Array {
  const { components } = field;
  const values = new Float64Array(components * (mesh.vertexCount + inside.length * mesh.cellCount));
  mesh.basisVertices.forEach((vertex, i) => {
    for (let c = 0; c < components; c++) values[components * vertex + c] = field.values[components * 4 * i + c];
  });
  if (inside.length > 0) values.set(field.sampleCells(inside).values, components * mesh.vertexCount);
  return values;
}

/**
 * J⁻ᵀ times a gradient by the parameters, which is no spline. It is interpolated on each cell at the Gauss points, since
 * J may be singular at a corner.
 */
function pushForward(gradient: Field, { mesh, pieces }: PhtSpace): Field {
  const { components, values: given } = gradient.nodal;
  const target = discontinuous(mesh, MAPPED_DEGREE);
  const gauss = gaussPoints(MAPPED_DEGREE + 1).map((s) => (1 + s) / 2);
  const points = gauss.flatMap((y) => gauss.map((x) => [x, y]));
  const weights = target.element.nodes.map((node) => {
    const [across, up] = node.map((c) => lagrangeWeights(gauss, c));
    return up.flatMap((y) => across.map((x) => x * y));
  });
  const [count, size] = [points.length, pieces.dofsPerCell];
  const toNodes = linearMap(count, count, (node, q) => weights[node][q]);
  const table = tabulate(pieces.element, points, 1);
  const map = new CellMap(mesh, points);
  const { duals } = map;
  const values = new Float64Array(components * target.dofCount);
  const [sampled, nodal] = [[new Float64Array(count), new Float64Array(count)], new Float64Array(count)];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    const width = mesh.cellLength(cell, 0);
    const height = mesh.cellLength(cell, 1);
    for (let row = 0; row < components; row += 2) {
      for (let q = 0; q < count; q++) {
        let s = 0;
        let t = 0;
        for (let i = 0, p = components * size * cell + row; i < size; i++, p += components) {
          s += table[size * q + i] * given[p];
          t += table[size * q + i] * given[p + 1];
        }
        for (let i = 0; i < 2; i++) sampled[i][q] = width * s * duals[9 * q + i] + height * t * duals[9 * q + 3 + i];
      }
      for (let i = 0; i < 2; i++) {
        toNodes(sampled[i], nodal);
        for (let node = 0; node < count; node++) values[components * (count * cell + node) + row + i] = nodal[node];
      }
    }
  }
  return new Field(target, values, gradient.shape);
}

/**
 * PPR for PHT-splines (Cai, Chen, Guo, Kang and Zhang): at each basis vertex, the unknowns of both components are those
 * of the gradient of a quartic that is fitted there.
 */
export function splinePpr(field: Field, space: PhtSpace, options: SplineFitOptions = {}): Field {
  requireKnownKeys("option of PPR for PHT-splines", options, ["sampling"]);
  const { mesh } = space;
  const { components } = field;
  const fit = new SplineFit(mesh, options.sampling);
  const samples = sampleValues(field, space, fit);
  const values = new Float64Array(2 * components * space.dofCount);
  mesh.basisVertices.forEach((vertex, i, { length }) => {
    if ((i & 0xfff) === 0xfff) reportProgress("recovering the gradient", i / length);
    fit.moveTo(vertex);
    for (let c = 0; c < components; c++) {
      fit.solve(samples, components, c);
      for (let k = 0; k < 4; k++) {
        const at = 2 * (components * (4 * i + k) + c);
        values[at] = fit.derivative((k & 1) + 1, k >> 1);
        values[at + 1] = fit.derivative(k & 1, (k >> 1) + 1);
      }
    }
  });
  reportProgress("recovering the gradient", 1);
  const gradient = new Field(space, values, [...field.shape, 2]);
  return mesh.map ? pushForward(gradient, space) : gradient;
}
