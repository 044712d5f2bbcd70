import type { AddTerm } from "../element/dual";
import { type Element, tabulate } from "../element/element";
import { PlaneCell } from "../element/plane-cell";
import { requireMemory } from "../linalg/memory";
import type { Mesh } from "../mesh/mesh";
import { solveDense } from "../numeric/dense";
import { reportProgress } from "../numeric/progress";
import type { Space } from "./space";

/** The basis of a dual element in every cell, as values at the nodes of its Lagrange parent. */
export interface DualBasis {
  readonly parent: Element;
  readonly components: number;
  /** The numbers of one function: component c at node a is at `components * a + c`. */
  readonly width: number;
  /** Function i of cell k starts at `width * (dofsPerCell * k + i)`. */
  readonly values: Float64Array;
}

function findBasis(mesh: Mesh, { dual, nodes, name, degree }: Element): DualBasis {
  if (!dual) throw new TypeError(`${name} is a nodal element`);
  const { parent, shape } = dual;
  const components = shape.reduce((product, length) => product * length, 1);
  const [size, count] = [nodes.length, parent.nodes.length];
  const width = components * count;
  requireMemory(8 * mesh.cellCount * size * width, `the basis of ${name}`, "use a coarser mesh or a lower degree");
  const values = new Float64Array(mesh.cellCount * size * width);

  const cell = new PlaneCell(mesh);
  const { jacobian: J } = cell;
  const functionals = dual.functionals(degree);
  const table = tabulate(parent, functionals.points, 3);
  const [span, rows, matrix] = [size * width, size * width, size * size].map((length) => new Float64Array(length));
  const value = new Float64Array(components);
  // `rows` holds each functional applied to each function of the parent.
  const add: AddTerm = (dof, point, component, part, weight) => {
    const scale = part === 0 ? weight : weight / (J[0] * J[3] - J[1] * J[2]);
    for (let a = 0, p = 3 * count * point; a < count; a++, p += 3) {
      const read =
        part === 0
          ? table[p]
          : part === 1
            ? J[3] * table[p + 1] - J[2] * table[p + 2]
            : J[0] * table[p + 2] - J[1] * table[p + 1];
      rows[width * dof + components * a + component] += scale * read;
    }
  };
  for (let k = 0; k < mesh.cellCount; k++) {
    if ((k & 0x3ff) === 0x3ff) reportProgress("finding the basis", k / mesh.cellCount);
    cell.moveTo(k);
    for (let j = 0, p = 0; j < size; j++) {
      for (let a = 0; a < count; a++) {
        dual.span(cell, j, parent.nodes[a], value);
        for (let c = 0; c < components; c++) span[p++] = value[c];
      }
    }
    rows.fill(0);
    functionals.terms(cell, add);
    // Spanning function j is Σ N_i(function j) times basis function i.
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let p = 0; p < width; p++) sum += span[width * j + p] * rows[width * i + p];
        matrix[size * j + i] = sum;
      }
    }
    if (!solveDense(matrix, size, span, width))
      throw new Error(`${name} has no basis on cell ${k}, which is too distorted`);
    values.set(span, k * span.length);
  }
  reportProgress("finding the basis", 1);
  return { parent, components, width, values };
}

const known = new WeakMap<Mesh, Map<unknown, DualBasis>>();

/** The basis of a space of dual elements. It is found once for a mesh, and serves the broken space too. */
export function dualBasis({ mesh, element }: Space): DualBasis {
  const bases = known.get(mesh) ?? new Map<unknown, DualBasis>();
  const basis = bases.get(element.dual) ?? findBasis(mesh, element);
  known.set(mesh, bases.set(element.dual, basis));
  return basis;
}

/** The values at the parent's nodes, cell by cell, of the function with these unknowns. */
export function parentValues(space: Space, unknowns: Float64Array): Float64Array {
  const { width, values } = dualBasis(space);
  const { cellDofs, dofsPerCell } = space;
  const nodal = new Float64Array(width * space.mesh.cellCount);
  for (let p = 0; p < cellDofs.length; p++) {
    const unknown = unknowns[cellDofs[p]];
    const to = width * Math.floor(p / dofsPerCell);
    for (let k = 0; k < width; k++) nodal[to + k] += unknown * values[width * p + k];
  }
  return nodal;
}
