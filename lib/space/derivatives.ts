import { TMesh } from "../mesh/t-mesh";
import { formatPoint } from "../numeric/checks";
import { BasisValues } from "./basis-values";
import type { CellMap } from "./cell-map";
import type { Field } from "./field";
import { HessianValues } from "./hessians";

/** Some quantities at the points of a cell map. Entry k at point q is `values[stride * q + offsets[k]]`. */
export interface Operand {
  readonly values: Float64Array;
  readonly stride: number;
  readonly offsets: Int32Array;
  /** Evaluates it in the map's present cell. */
  refresh(): void;
}

export function refuseSingular(point: readonly number[]): never {
  throw new Error(
    `the map of the mesh is singular at ${formatPoint(point)}, so a field has no derivatives there; ` +
      "use points inside the cells, or a region that leaves out the cell at that vertex",
  );
}

/** `refresh`, which first refuses a cell that has one of the map's points at a singular vertex. */
function avoidingSingular(map: CellMap, refresh: () => void): () => void {
  const { mesh, reference } = map;
  if (!(mesh instanceof TMesh) || mesh.singularVertices.length === 0) return refresh;
  const corners = [0, 1, 2, 3].filter((l) => reference.some((point) => `${point}` === `${mesh.cell.vertices[l]}`));
  return () => {
    for (const l of corners) {
      const vertex = mesh.cells[4 * map.cell + l];
      if (mesh.singularVertices.includes(vertex)) refuseSingular(mesh.vertex(vertex));
    }
    refresh();
  };
}

/** The derivatives of each component of a field: of the orders 0 and 1 in any mix, or of order 2 alone. */
export function fieldDerivatives(given: Field, orders: readonly number[], map: CellMap): Operand {
  const field = given.nodal;
  const { components } = field;
  const axes = [0, 1, 2].slice(0, map.mesh.spaceDim);
  if (orders.includes(2)) {
    if (components > 1) throw new Error("second derivatives are taken of a scalar field; choose one with component()");
    const hessians = new HessianValues(field.space, map);
    const values = new Float64Array(9 * map.count);
    const offsets = Int32Array.from(axes.flatMap((i) => axes.map((j) => 3 * i + j)));
    return {
      values,
      stride: 9,
      offsets,
      refresh: avoidingSingular(map, () => hessians.evaluate(field.values, values)),
    };
  }
  const offsets = orders.flatMap((order) =>
    Array.from({ length: components }, (_, c) => (order === 0 ? 4 * c : axes.map((i) => 4 * c + 1 + i))).flat(),
  );
  const basis = new BasisValues(field.space, map);
  const values = new Float64Array(4 * components * map.count);
  const evaluate = (): void => basis.evaluate(field.values, components, values);
  const refresh = orders.includes(1) ? avoidingSingular(map, evaluate) : evaluate;
  return { values, stride: 4 * components, offsets: Int32Array.from(offsets), refresh };
}
