import { hermiteShapes } from "../element/hermite";
import { SparseMatrix } from "../linalg/sparse";
import { padToThree, pickPoints } from "../mesh/points";
import { TMesh } from "../mesh/t-mesh";
import { differentiate } from "../numeric/formula/derivative";
import { type Expression, substitute, ZERO } from "../numeric/formula/expression";
import { Evaluator } from "../numeric/formula/formula";
import { discontinuous, type Space } from "./space";
import { type FixedUnknowns, SplineSpace } from "./spline-space";

// The data of a vertex are v, v_x, v_y, v_xy: datum k has a derivative by parameter a if bit a of k is set.

/** The matrix from the data of all vertices to the values of each cell's bicubic at its nodes. */
function hermiteMatrix(mesh: TMesh, pieces: Space): SparseMatrix {
  const { cells, cellCount, vertexCount } = mesh;
  // On a cell of unit size. Hermite's functions 0 and 1 belong to the lower end, and the odd ones to a slope.
  const terms = pieces.element.nodes.flatMap((point, node) => {
    const [across, up] = point.map((c) => hermiteShapes(3, 2 * c - 1, 1).map(([value]) => value));
    const products = up.flatMap((y, j) =>
      across.map((x, i) => {
        const corner = j < 2 ? i >> 1 : 3 - (i >> 1);
        return { node, corner, datum: (i & 1) + 2 * (j & 1), weight: x * y };
      }),
    );
    return products.filter(({ weight }) => weight !== 0);
  });
  const count = terms.length * cellCount;
  const [rows, columns, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  for (let cell = 0, p = 0; cell < cellCount; cell++) {
    const width = mesh.cellLength(cell, 0);
    const height = mesh.cellLength(cell, 1);
    for (const { node, corner, datum, weight } of terms) {
      rows[p] = pieces.dofsPerCell * cell + node;
      columns[p] = 4 * cells[4 * cell + corner] + datum;
      values[p++] = weight * (datum & 1 ? width : 1) * (datum & 2 ? height : 1);
    }
  }
  return SparseMatrix.fromTriplets(pieces.dofCount, 4 * vertexCount, rows, columns, values);
}

/**
 * The matrix that keeps the data of the basis vertices, and gives each T-junction those of the edge that it halves:
 * along that edge the function and its normal derivative are cubics, fixed by the data of the two ends.
 */
function halvingMatrix(mesh: TMesh): SparseMatrix {
  const { parameters, vertexCount } = mesh;
  const [rows, columns, values]: number[][] = [[], [], []];
  const add = (row: number, column: number, value: number): void => {
    rows.push(row);
    columns.push(column);
    values.push(value);
  };
  for (const vertex of mesh.basisVertices) for (let k = 0; k < 4; k++) add(4 * vertex + k, 4 * vertex + k, 1);
  for (const junction of mesh.tJunctions) {
    const ends = mesh.endsOf(junction);
    const axis = parameters[2 * ends[0]] === parameters[2 * ends[1]] ? 1 : 0;
    const along = 1 << axis;
    // The length is negative if the ends are in falling order, which the shape functions allow for.
    const shapes = hermiteShapes(3, 0, parameters[2 * ends[1] + axis] - parameters[2 * ends[0] + axis]);
    for (let k = 0; k < 4; k++) {
      for (let i = 0; i < 4; i++) {
        add(4 * junction + k, 4 * ends[i >> 1] + (i & 1 ? k | along : k & ~along), shapes[i][k & along ? 1 : 0]);
      }
    }
  }
  return SparseMatrix.fromTriplets(4 * vertexCount, 4 * vertexCount, rows, columns, values);
}

/** The matrix from the unknowns to the data of all vertices. */
function constraintMatrix(mesh: TMesh): SparseMatrix {
  const { basisVertices, vertexCount } = mesh;
  const count = 4 * basisVertices.length;
  const unknowns = Int32Array.from({ length: count }, (_, unknown) => unknown);
  const data = unknowns.map((unknown) => 4 * basisVertices[unknown >> 2] + (unknown & 3));
  let matrix = SparseMatrix.fromTriplets(4 * vertexCount, count, data, unknowns, new Float64Array(count).fill(1));
  // The ends of an edge may be T-junctions too. Each product settles one more link of every such chain.
  const links = new Uint8Array(vertexCount);
  for (const junction of mesh.tJunctions) links[junction] = 1 + Math.max(...mesh.endsOf(junction).map((v) => links[v]));
  const halving = halvingMatrix(mesh);
  for (let left = links.reduce((a, b) => Math.max(a, b)); left > 0; left--) matrix = halving.times(matrix);
  return matrix;
}

/** The C1 piecewise bicubics on a T-mesh. Unknowns 4i to 4i + 3 are v, v_x, v_y, v_xy at `mesh.basisVertices[i]`. */
export class PhtSpace extends SplineSpace {
  /** The T-mesh that the splines live on. */
  declare readonly mesh: TMesh;

  /** @internal */
  constructor(mesh: TMesh) {
    const pieces = discontinuous(mesh, 3);
    const { basisVertices } = mesh;
    const owners = Int32Array.from({ length: 4 * basisVertices.length }, (_, unknown) => basisVertices[unknown >> 2]);
    const extraction = hermiteMatrix(mesh, pieces).times(constraintMatrix(mesh));
    super("PHT-splines", pieces, extraction, pickPoints(mesh, owners).points);
  }

  /** Datum k of `f`, as a function of the parameters, at some vertices. */
  private datum(f: Expression, k: number, vertices: Int32Array, what: string): Float64Array {
    const { map, parameters } = this.mesh;
    let [expression] = map ? substitute([f], [...map.entries, ZERO]) : [f];
    for (const axis of [0, 1]) if (k & (1 << axis)) expression = differentiate(expression, axis);
    const { points } = pickPoints({ points: parameters, spaceDim: 2 }, vertices);
    const name = `${k > 0 ? "a derivative of " : ""}${what}${map ? ", as a function of the parameters," : ""}`;
    const values = new Float64Array(vertices.length);
    new Evaluator([expression], name).evaluate(padToThree(points, 2), vertices.length, values);
    return values;
  }

  /** @internal */
  unknownsOf(f: Expression, what: string): Float64Array {
    const data = [0, 1, 2, 3].map((k) => this.datum(f, k, this.mesh.basisVertices, what));
    return new Float64Array(this.dofCount).map((_, unknown) => data[unknown & 3][unknown >> 2]);
  }

  /** @internal At both ends of each facet: the value, and the derivative along the facet. */
  fixedOn(facets: Int32Array, f: Expression, what: string): FixedUnknowns {
    const { mesh } = this;
    const place = new Int32Array(mesh.vertexCount);
    mesh.basisVertices.forEach((vertex, i) => {
      place[vertex] = i;
    });
    // Sides 0 and 2 of a cell run along x, and sides 1 and 3 along y.
    const fixed = [0, 1, 2].flatMap((k) => {
      const sides = [...facets].filter((facet) => k === 0 || facet % 2 === k - 1);
      const vertices = Int32Array.from(new Set(sides.flatMap((facet) => mesh.facetVertices(facet))));
      const values = this.datum(f, k, vertices, what);
      return Array.from(vertices, (vertex, i) => ({ unknown: 4 * place[vertex] + k, value: values[i] }));
    });
    return { unknowns: fixed.map(({ unknown }) => unknown), values: fixed.map(({ value }) => value) };
  }
}

/**
 * PHT-splines: the functions on a hierarchical T-mesh that are bicubic on each cell and have a continuous gradient. The
 * unknowns are v, v_x, v_y and v_xy at each basis vertex; under a map, with derivatives by the parameters.
 *
 * @example solveElliptic(phtSplines(tMesh(4).split("x < y")), problem)
 */
export function phtSplines(mesh: TMesh): PhtSpace {
  if (!(mesh instanceof TMesh)) throw new TypeError("PHT-splines are built on a T-mesh, such as tMesh(8)");
  return new PhtSpace(mesh);
}
